//go:build crosscheck

package crosscheck

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"image"
	"os"
	"os/exec"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/emu"
	"github.com/revs-emu/revs/internal/base/picture"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/roms"
	"github.com/revs-emu/revs/trackfile"
)

const second = bbc.ClockRate

// Addresses in the engine.
const (
	drivingLoop  = 0x1701
	motorAddr    = 0x61   // the motor's state, which is not zero while it runs
	speedAddr    = 0x63   // the high byte of the car's speed
	playerAddr   = 0x6F   // the number of the player's car
	segmentsAddr = 0x0880 // each car's place within its section
)

// job is a run for peer.mjs to repeat in jsbeeb.
type job struct {
	OS        []byte  `json:"os,omitempty"`
	Language  []byte  `json:"language,omitempty"`
	Disc      []byte  `json:"disc,omitempty"` // a disc to boot with jsbeeb's own ROMs, in place of those two
	Events    []event `json:"events"`
	End       uint64  `json:"end"`
	Loop      uint16  `json:"loop"`      // the address at which to note each arrival
	View      *view   `json:"view"`      // the part of each field to note
	WatchFrom uint64  `json:"watchFrom"` // the cycle from which to note fields
}

// event either loads files and jumps to an address, or presses or releases a key.
type event struct {
	Cycle uint64  `json:"cycle"`
	Loads []load  `json:"loads"`
	Jump  uint16  `json:"jump"`
	Key   bbc.Key `json:"key"`
	Down  bool    `json:"down"`
}

// load is some bytes to put in RAM.
type load struct {
	Addr uint16 `json:"addr"`
	Data []byte `json:"data"`
}

// view is a rectangle of jsbeeb's frame buffer.
type view struct {
	X      int `json:"x"`
	Y      int `json:"y"`
	Width  int `json:"width"`
	Height int `json:"height"`
}

var (
	drivingView = &view{X: 200, Y: 112, Width: 640, Height: 416}
	menuView    = &view{X: 216, Y: 64, Width: 640, Height: 500}
)

// arrival is the state of a machine as it comes to the driving loop.
type arrival struct {
	Cycle         uint64
	A, X, Y, S, P byte
	RAM           string // a digest
}

// result is what an emulator noted while it ran a job.
type result struct {
	Arrivals []arrival
	Fields   []string // a digest of each field
	Picture  []byte   // the last field
	RAM      []byte
	Seconds  float64 // the host's time from the last event to the end
}

// inPeer runs the job in jsbeeb.
func (j job) inPeer(t testing.TB) (r result) {
	t.Helper()
	peer := os.Getenv("REVS_JSBEEB")
	require.NotEmpty(t, peer, `REVS_JSBEEB must name jsbeeb's package; "make crosscheck" installs it`)
	input, err := json.Marshal(j)
	require.NoError(t, err)
	cmd := exec.CommandContext(t.Context(), "node", "peer.mjs", peer)
	cmd.Stdin = bytes.NewReader(input)
	cmd.Stderr = os.Stderr
	output, err := cmd.Output()
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal(output, &r))
	return r
}

func digest(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])
}

// recorder runs our machine, and writes down a job that does the same.
type recorder struct {
	*bbc.Machine
	job  job
	ours result
	keys map[bbc.Key]bool
}

// record starts our machine, loads a track and an engine, and runs the engine for a second.
func record(t testing.TB, os []byte, engine *game.Engine, track *trackfile.Track) *recorder {
	t.Helper()
	r := &recorder{job: job{OS: os, Language: roms.Launcher().Code, Loop: drivingLoop}, keys: map[bbc.Key]bool{}}
	var err error
	r.Machine, err = bbc.New(os, r.job.Language)
	require.NoError(t, err)
	ready := roms.Launcher().Symbols["ready"]
	r.SetBreakpoint(ready, true)
	require.False(t, r.Run(5*second))
	loads := []load{{trackfile.LoadAddress, track.Bytes()}, {game.EngineAddress, engine.Code}}
	for _, l := range loads {
		require.NoError(t, r.Load(l.Addr, l.Data))
	}
	r.SetRegisters(emu.Registers{PC: game.EngineAddress, S: r.Registers().S})
	r.job.Events = []event{{Cycle: r.Cycles(), Loads: loads, Jump: game.EngineAddress}}
	r.SetBreakpoint(drivingLoop, true)
	r.wait(second)
	return r
}

// wait runs for some cycles, and notes each arrival at the driving loop.
func (r *recorder) wait(cycles uint64) {
	end := r.Cycles() + cycles
	for !r.Run(end) {
		regs := r.Registers()
		r.ours.Arrivals = append(r.ours.Arrivals, arrival{
			Cycle: r.Cycles(),
			A:     regs.A, X: regs.X, Y: regs.Y, S: regs.S, P: regs.P,
			RAM: digest(r.RAM()),
		})
		r.Step()
	}
	r.job.End = r.Cycles()
}

// key presses or releases the key for a character, if it is not in that state already.
func (r *recorder) key(char rune, down bool) {
	if key := game.KeyFor(char); r.keys[key] != down {
		r.keys[key] = down
		r.SetKey(key, down)
		r.job.Events = append(r.job.Events, event{Cycle: r.Cycles(), Key: key, Down: down})
	}
}

func (r *recorder) typeSlowly(text string) {
	for _, char := range text {
		r.key(char, true)
		r.wait(second / 8)
		r.key(char, false)
		r.wait(second / 8)
	}
}

// practiceKeys work the menus into a practice lap.
const practiceKeys = "1 20\n20\n "

// watch notes every field that ends from now on.
func (r *recorder) watch(v *view) {
	var still picture.Still
	wanted := false
	r.OnField(func(field *image.Paletted) {
		still.Keep(field)
		if wanted {
			r.ours.Picture = still.Pix
			r.ours.Fields = append(r.ours.Fields, digest(still.Pix))
		}
	})
	r.wait(second / 10)
	wanted = true
	r.job.View = v
	r.job.WatchFrom = r.Cycles()
}
