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

const (
	second      = bbc.ClockRate
	drivingLoop = 0x1701
)

// job is what peer.mjs is to do.
type job struct {
	OS        []byte  `json:"os,omitempty"`
	Language  []byte  `json:"language,omitempty"`
	Disc      []byte  `json:"disc,omitempty"` // boot this with jsbeeb's own ROMs instead
	Events    []event `json:"events"`
	End       uint64  `json:"end"`
	Loop      uint16  `json:"loop"` // note each arrival here
	View      *view   `json:"view"` // note this part of each field,
	WatchFrom uint64  `json:"watchFrom"`
}

// event loads files and jumps, or else moves a key.
type event struct {
	Cycle uint64  `json:"cycle"`
	Loads []load  `json:"loads"`
	Jump  uint16  `json:"jump"`
	Key   bbc.Key `json:"key"`
	Down  bool    `json:"down"`
}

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
	drivingView = &view{200, 112, 640, 416}
	menuView    = &view{216, 64, 640, 500}
)

type arrival struct {
	Cycle         uint64
	A, X, Y, S, P byte
	RAM           string // its digest
}

type result struct {
	Arrivals []arrival
	Fields   []string // their digests
	Picture  []byte   // the last of them
	RAM      []byte
	Seconds  float64 // of the host's time, from the last event to the end
}

func (j job) inPeer(t testing.TB) (r result) {
	t.Helper()
	peer := os.Getenv("REVS_JSBEEB")
	require.NotEmpty(t, peer, `REVS_JSBEEB must name jsbeeb's package; "make crosscheck" installs it`)
	input, err := json.Marshal(j)
	require.NoError(t, err)
	cmd := exec.CommandContext(t.Context(), "node", "peer.mjs", peer)
	cmd.Stdin, cmd.Stderr = bytes.NewReader(input), os.Stderr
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

func (r *recorder) wait(cycles uint64) {
	for end := r.Cycles() + cycles; !r.Run(end); r.Step() {
		g := r.Registers()
		r.ours.Arrivals = append(r.ours.Arrivals, arrival{r.Cycles(), g.A, g.X, g.Y, g.S, g.P, digest(r.RAM())})
	}
	r.job.End = r.Cycles()
}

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

const practiceKeys = "1 20\n20\n "

// watch notes every field that ends from now on.
func (r *recorder) watch(v *view) {
	var still picture.Still
	wanted := false
	r.OnField(func(field *image.Paletted) {
		if still.Keep(field); wanted {
			r.ours.Picture = still.Pix
			r.ours.Fields = append(r.ours.Fields, digest(still.Pix))
		}
	})
	r.wait(second / 10)
	wanted, r.job.View, r.job.WatchFrom = true, v, r.Cycles()
}
