//go:build crosscheck

package crosscheck

import (
	"encoding/binary"
	"image"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"testing"
	"time"
	"unicode"

	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/emu/asm"
	"github.com/revs-emu/revs/internal/base/memfs"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/testkit/gametest"
)

// BenchmarkSideBySide gives each emulator the same work: OS 1.20, the Acornsoft
// engine, and the driving loop of Silverstone practice, with the motor running and with it off.
// Starting up is not timed. beebjit takes part if BEEBJIT names its program.
func BenchmarkSideBySide(b *testing.B) {
	b.Run("motor running", func(b *testing.B) { sideBySide(b, true) })
	b.Run("motor off", func(b *testing.B) { sideBySide(b, false) })
}

func sideBySide(b *testing.B, startsMotor bool) {
	b.Helper()
	r := record(b, gametest.OS120(b), gametest.Engine(b, game.Acornsoft), gametest.Track(b, "Silverstone"))
	r.wait(second) // beebjit's loader needs the time.
	r.typeSlowly(practiceKeys)
	r.key('t', startsMotor)
	r.wait(5 * second)
	r.key('t', false)
	require.Equal(b, startsMotor, r.Peek(motorAddr) != 0, "whether the motor is running")
	r.SetBreakpoint(drivingLoop, false)

	type contender struct {
		name   string
		cycles uint64
		run    func(cycles uint64) time.Duration
	}
	ours := func(cycles uint64) time.Duration {
		start := time.Now()
		for end := r.Cycles() + cycles; r.Cycles() < end; {
			r.Run(r.Cycles() + second/50)
		}
		return time.Since(start)
	}
	// Our time includes translating, which starts afresh in each turn.
	on := func(native bool, run func(uint64) time.Duration) func(uint64) time.Duration {
		return func(cycles uint64) time.Duration {
			require.NoError(b, r.UseNative(native))
			return run(cycles)
		}
	}
	contenders := []contender{
		{"revs-interpreter", 300 * second, on(false, ours)},
		{"revs-native", 1000 * second, on(true, ours)},
	}
	if program := os.Getenv("BEEBJIT"); program != "" {
		for _, mode := range []string{"interp", "jit"} {
			cycles := map[string]uint64{"interp": 300 * second, "jit": 1000 * second}[mode]
			beebjit := func(cycles uint64) time.Duration {
				return r.job.inBeebjit(b, program, mode, cycles) - r.job.inBeebjit(b, program, mode, 0)
			}
			contenders = append(contenders, contender{"beebjit-" + mode, cycles, beebjit})
		}
	}
	oursDrawing := func(cycles uint64) time.Duration {
		r.OnField(func(*image.Paletted) {})
		r.OnSound(func([]int16) {})
		defer r.OnField(nil)
		defer r.OnSound(nil)
		return ours(cycles)
	}
	jsbeeb := func(cycles uint64) time.Duration {
		j := r.job
		j.Loop = 0
		j.End += cycles
		return time.Duration(j.inPeer(b).Seconds * float64(time.Second))
	}
	contenders = append(contenders,
		contender{"revs-drawing", 100 * second, oursDrawing},
		contender{"jsbeeb-drawing", 10 * second, jsbeeb},
	)

	// They take turns, so that a busy host slows them all alike.
	speeds := map[string][]float64{}
	for b.Loop() {
		for _, c := range contenders {
			speeds[c.name] = append(speeds[c.name], float64(c.cycles)/c.run(c.cycles).Seconds()/1e6)
		}
	}
	b.ReportMetric(0, "ns/op")
	for _, c := range contenders {
		all := slices.Sorted(slices.Values(speeds[c.name]))
		b.ReportMetric(all[len(all)/2], c.name+"-MHz")
		b.Logf("%-16s median %6.1f MHz, from %.1f to %.1f", c.name, all[len(all)/2], all[0], all[len(all)-1])
	}
}

// loaderSource is a language ROM for slot 15 that copies &1200 to &7AFF from
// slots 14 and 13, for an emulator that cannot be told to load a file.
const loaderSource = `
	ORG &8000
	JMP start : RTS : EQUW 0 : EQUB &42, 8, 0 : EQUS "(C)", 0
	.start LDX #&FF : TXS : LDY #0
	.move LDA mover,Y : STA &900,Y : INY : BNE move
	JMP &900
	.mover
	LDA #&12 : STA &73 : STY &72 : STY &70 : LDX #14
	.slot STX &F4 : STX &FE30 : LDA #&80 : STA &71
	.byte LDA (&70),Y : STA (&72),Y : INY : BNE byte
	INC &73 : LDA &73 : CMP #&7B : BEQ go
	INC &71 : BIT &71 : BVC byte
	DEX : BNE slot
	.go CLI : JMP &1200
	SAVE &8000, &C000`

// inBeebjit runs the job and then some more cycles, and returns the time that both took.
func (j job) inBeebjit(b *testing.B, program, mode string, more uint64) time.Duration {
	b.Helper()
	loader, err := asm.Assemble(memfs.FS{"loader": []byte(loaderSource)}, "loader")
	require.NoError(b, err)
	memory := make([]byte, game.EngineAddress+2*bbc.ROMSize)
	for _, l := range j.Events[0].Loads {
		copy(memory[l.Addr:], l.Data)
	}
	dir := b.TempDir()
	file := func(name string, data []byte) string {
		require.NoError(b, os.WriteFile(filepath.Join(dir, name), data, 0o600))
		return filepath.Join(dir, name)
	}
	args := []string{
		"-headless", "-fast", "-accurate", "-no-dfs",
		"-mode", mode,
		"-expect", "FFFFFFFE",
		"-opt", "sound:off,bbc:cycles-per-run=10000000",
		"-os", file("os", j.OS),
		"-rom", "f", file("f", loader.Code),
		"-rom", "e", file("e", memory[game.EngineAddress:][:bbc.ROMSize]),
		"-rom", "d", file("d", memory[game.EngineAddress+bbc.ROMSize:]),
		"-replay", file("keys", j.beebjitKeys()),
		"-cycles", strconv.FormatUint(j.End+more, 10),
	}
	// beebjit's JIT needs a fixed address, which is sometimes taken. So it gets several tries.
	for tries := 1; ; tries++ {
		cmd := exec.CommandContext(b.Context(), program, args...)
		cmd.Dir = filepath.Dir(program) // where it keeps its ROMs
		start := time.Now()
		output, err := cmd.CombinedOutput()
		if err == nil || tries == 5 {
			require.NoError(b, err, "%s", output)
			return time.Since(start)
		}
	}
}

// beebjitKeys returns the job's keys as a beebjit replay file, which names keys by
// their capitals.
func (j job) beebjitKeys() []byte {
	const (
		headerSize  = 32
		keysInEntry = 1
		enter       = 131 // beebjit's code for the key
	)
	codes := map[bbc.Key]byte{bbc.KeyReturn: enter}
	for _, char := range "012t " {
		codes[game.KeyFor(char)] = byte(unicode.ToUpper(char))
	}
	file := make([]byte, headerSize)
	copy(file, "beebjit-capture")
	// beebjit drops to real time when a replay ends, so the file ends with a key that is never reached.
	for _, e := range slices.Concat(j.Events[1:], []event{{Cycle: 1 << 50, Key: bbc.KeyReturn}}) {
		var down byte
		if e.Down {
			down = 1
		}
		file = binary.LittleEndian.AppendUint64(file, e.Cycle)
		file = append(file, keysInEntry, codes[e.Key], down)
	}
	return file
}
