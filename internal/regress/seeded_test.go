package regress_test

import (
	"fmt"
	"slices"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/emu/asm"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/replay"
	"github.com/revs-emu/revs/internal/regress"
	"github.com/revs-emu/revs/internal/testkit/gametest"
	"github.com/revs-emu/revs/trackfile"
)

// seed plants a fault in a track. memory holds the track at its own address.
type seed func(t *testing.T, memory []byte)

func poke(addr int, with ...byte) seed {
	return func(_ *testing.T, memory []byte) { copy(memory[addr:], with) }
}

func add(addr int, amount byte) seed {
	return func(_ *testing.T, memory []byte) { memory[addr] += amount }
}

// code assembles source at an address, with names for three of the engine's variables.
func code(addr int, source string) seed {
	return func(t *testing.T, memory []byte) {
		text := fmt.Sprintf("section = &6E8 : facing = &25 : gear = &40\nORG %d\n%s\n", addr, source)
		program, err := asm.Assemble(fstest.MapFS{"seed": {Data: []byte(text)}}, "seed")
		require.NoError(t, err)
		copy(memory[addr:], program.Code)
	}
}

func all(seeds ...seed) seed {
	return func(t *testing.T, memory []byte) {
		for _, s := range seeds {
			s(t, memory)
		}
	}
}

// Silverstone has two sections to spare, which make room for 16 bytes of code at each of these.
const roomA, roomB = 0x53C0, 0x59C0

// atStart makes some code Silverstone's hook.
func atStart(source string) seed {
	return all(code(trackfile.HookAddress, "JMP &53C0"), code(roomA, source))
}

// eachLoop has the engine call some code, at &53C0, in place of a call that only makes sound.
func eachLoop(source string) seed {
	patch := code(roomB, "LDA #&C0 : STA &171A : LDA #&53 : STA &171B : RTS")
	return all(code(trackfile.HookAddress, "JMP &59C0"), patch, code(roomA, source))
}

// inSection runs up to eight bytes of code, at &53C8, while the car is in a section.
func inSection(section int, source string) seed {
	return eachLoop(fmt.Sprintf("LDA section : CMP #%d * 8 : BEQ go : RTS\n.go %s", section, source))
}

// seeded returns a released track with a fault planted in it, and its checksum mended.
func seeded(t *testing.T, name string, s seed) *trackfile.Track {
	t.Helper()
	memory := append(make([]byte, trackfile.Base), gametest.Track(t, name).Bytes()...)
	s(t, memory)
	track, err := trackfile.Parse(memory[trackfile.Base:])
	require.NoError(t, err)
	track.FixChecksum()
	return track
}

func run(t *testing.T, job regress.Job) *regress.Result {
	t.Helper()
	if job.Engine == nil {
		job.Engine = gametest.Engine(t, game.Acornsoft)
	}
	result, err := regress.Run(t.Context(), job)
	require.NoError(t, err)
	return result
}

// describe lists a result's failures, for a test's message.
func describe(r *regress.Result) (text string) {
	for _, f := range r.Failures {
		text += fmt.Sprintf("%s %s: %s [%s]\n", f.Step, f.Kind, f.Message, f.Where())
	}
	return text + r.Error
}

func TestSeededFaultsAreCaughtAndPlaced(t *testing.T) {
	const s, b, o = "Silverstone", "Brands Hatch", "Oulton Park"
	const checks, start, lap = regress.StepChecks, regress.StepStartUp, regress.StepLap
	for _, c := range []struct {
		name, track string
		seed        seed
		step, kind  string
		where       []string
	}{
		// Data.
		{"a wrong lap length", s, add(0x59FC, 9), checks, "lap-length", []string{"byte &59FC"}},
		{"a class time that is not BCD", b, poke(0x5A01, 0x2C), checks, "bcd", []string{"byte &5A01"}},
		{"half a section", s, add(0x59FA, 4), checks, "section-count", []string{"byte &59FA"}},
		{"no sections", s, poke(0x59FA, 0), checks, "section-count", []string{"byte &59FA"}},
		{"a start line off the lap", s, poke(0x59FF, 9), checks, "start-line", []string{"byte &59FE"}},
		{"a sign with no picture", s, add(0x59ED, 3), checks, "sign-object", []string{"byte &59ED"}},
		{
			"a sub-section out of range", b, poke(0x5882+9, 0xFC),
			checks, "sub-section", []string{"section 9,", "byte &588B"},
		},
		{"gears with no power", s, poke(0x5A0D, 0, 0, 0, 0, 0, 0, 0), lap, "stuck", []string{"section 23,"}},
		{
			"other cars slowed to a halt", s, poke(0x5A1A, 140),
			regress.StepRace, "rival-stuck", []string{"section 4, segment"},
		},

		// Geometry. Section 5 starts at vector 56.
		{
			"a section moved east", s, all(add(0x5301+7*8, 1), add(0x5304+7*8, 1)),
			checks, "gap", []string{"section 7, segment 0", "byte &5939"},
		},
		{"a section raised", o, add(0x5302+12*8, 2), checks, "gap", []string{"section 12, segment 0", "byte &5962"}},
		{
			"a vector turned aside", s, poke(0x5600+70, 84),
			checks, "kink", []string{"section 5, segment 14", "byte &5446"},
		},
		{
			"a step in the road", s, poke(0x5500+70, 100),
			checks, "crest", []string{"section 5, segment 14", "byte &5546"},
		},
		{"a curve that turns too fast", b, add(0x5428, 1), checks, "gap", []string{"section 1, segment 0"}},
		{
			"a sign on the road", s, all(poke(0x53D0+3, 1), poke(0x53E0+3, 1), poke(0x59EA+3, 8*5)),
			checks, "sign-on-road", []string{"section 5, segment 0", "byte &53D3"},
		},

		// The hook, as the game starts.
		{"a BRK", s, atStart("NOP : BRK"), start, "brk", []string{"PC &53C1 (trackData+&C1)"}},
		{"a jam", b, poke(0x5702, 0x02), start, "jam", []string{"PC &5702"}},
		{"an endless loop", s, atStart("NOP\n.loop JMP loop"), start, "hang", []string{"PC &53C1"}},
		{"a byte left on the stack", s, atStart("PHA : RTS"), start, "stack", []string{"PC &53C1"}},
		{"a byte too many pulled", s, atStart("JSR sub : RTS\n.sub PLA : RTS"), start, "stack", []string{"PC &53C5"}},
		{"endless recursion", s, atStart("NOP\n.again JSR again"), start, "stack", []string{"PC &53C1"}},
		{
			"an undocumented opcode", s, atStart("NOP : LAX &70 : RTS"),
			start, "undocumented-opcode", []string{"PC &53C1"},
		},
		{"a jump into the vectors", s, atStart("JMP &5410"), start, "data-as-code", []string{"PC &5410"}},
		{"a call that is not provided", s, atStart("JMP &FFF7"), start, "os-call", []string{"last ran at &53C0"}},
		{
			"a patch that misses", s, atStart("LDA #0 : STA &1579 : RTS"),
			start, "brk", []string{"PC &1579 (ProcessDrivingKeys)"},
		},

		// The hook, while driving.
		{"a BRK in one section", s, inSection(12, "BRK"), lap, "brk", []string{"section 12, segment", "PC &53C8"}},
		{
			"a jump into zero page", s, inSection(3, "JMP &70"),
			lap, "data-as-code", []string{"section 3,", "PC &0070", "last ran at &53C8"},
		},
		{
			"waiting for a key", s, inSection(6, "LDX #&9D : JSR &0E50 : BNE go : RTS"),
			lap, "hang", []string{"section 6,"},
		},
		{
			"a deep stack", s,
			all(inSection(9, "LDX #38 : JMP &5A1B"), code(0x5A1B, ".in DEX : BEQ out : JSR in\n.out RTS")),
			lap, "stack", []string{"section 9,", "PC &5A1E"},
		},
		{"a leaking stack", s, inSection(2, "JMP &171C"), lap, "stack", []string{"section 2,", "last ran at &53C8"}},
		{"a car moved", s, inSection(14, "INC &6283 : RTS"), lap, "car-jump", []string{"section 14,"}},
		{"a road moved", s, inSection(8, "LDX &22 : INC &0A00,X : RTS"), lap, "road-jump", []string{"section 8,"}},
		{"a BRK as the road is made", b, poke(0x5572, 0), start, "brk", []string{"PC &5572"}},
		// The car turns round in section 0, which is a curve.
		{
			"curves counted wrongly going backwards", b, add(0x55A1, 1),
			regress.StepWrongWay, "road-jump", []string{"section 0,"},
		},
		{
			"a BRK the wrong way", s,
			eachLoop("LDA facing : BPL out : LDA section : CMP #17 * 8 : BNE out : BRK\n.out RTS"),
			regress.StepWrongWay, "brk", []string{"section 17,", "PC &53CB"},
		},
		{
			"a BRK at the fence", s, eachLoop("LDA &11 : CMP #2 : BCC out : BRK\n.out RTS"),
			regress.StepCrash, "brk", []string{"PC &53C6"},
		},
		{
			"a BRK reversing over the end of the tables", s,
			eachLoop("LDA section : EOR #23 * 8 : ORA gear : BNE out : BRK\n.out RTS"),
			regress.StepReverse, "brk", []string{"section 23,", "PC &53C9"},
		},
		{
			"a BRK in a race", s, eachLoop("BIT &6C : BPL out : BRK\n.out RTS"),
			regress.StepRace, "brk", []string{"PC &53C4"},
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			config := game.Config{Engine: gametest.Engine(t, game.Acornsoft), Track: seeded(t, c.track, c.seed)}
			r := run(t, regress.Job{Config: config})
			at := slices.IndexFunc(r.Failures, func(f *regress.Failure) bool {
				return f.Step == c.step && f.Kind == c.kind
			})
			require.GreaterOrEqual(t, at, 0, describe(r))
			f := r.Failures[at]
			assert.False(t, r.OK)
			assert.Equal(t, c.step, r.Failures[0].Step, describe(r))
			assert.Equal(t, regress.BlameTrack, f.Blame)
			for _, where := range c.where {
				assert.Contains(t, f.Where(), where, describe(r))
			}
			requireEvidence(t, config, f)
		})
	}
}

// requireEvidence replays a failure's recording, in a session with no monitor.
func requireEvidence(t *testing.T, config game.Config, f *regress.Failure) {
	t.Helper()
	requirePictureOfTheScreen(t, config, f)
	recording, err := replay.Parse("evidence", f.Recording)
	require.NoError(t, err)
	s, err := game.Start(config)
	require.NoError(t, err)
	s.Inputs.Replay(recording.Source())
	switch f.Kind {
	case "brk", "jam", "os-call":
		s.Run(recording.End)
		require.NotNil(t, s.Fault())
		assert.Equal(t, f.Message, s.Fault().Message)
	case "undocumented-opcode", "data-as-code":
		s.Run(f.Cycle)
		assert.Equal(t, *f.PC, s.Machine.Registers().PC)
	case "stuck":
		s.Run(f.Cycle)
		assert.Equal(t, *f.Place, s.Telemetry.Car().Place)
	}
}
