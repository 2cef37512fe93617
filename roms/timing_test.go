package roms_test

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"hash"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/emu"
	"github.com/revs-emu/revs/emu/disasm"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/testkit/gametest"
	"github.com/revs-emu/revs/roms"
	"github.com/revs-emu/revs/trackfile"
)

// The digests in this file were measured from the programs of the first release. Users' recordings
// depend on that timing, so a change that alters one of them is wrong. Do not update them.

// tracer runs a machine an instruction at a time, and keeps a digest of all that another program
// or the sound chip could notice.
type tracer struct {
	machine *bbc.Machine
	hash    hash.Hash
	// exits holds, for each instruction that has run, the addresses that it has gone on to.
	exits map[uint16]map[uint16]bool
}

func newTracer(machine *bbc.Machine) *tracer {
	return &tracer{machine: machine, hash: sha256.New(), exits: map[uint16]map[uint16]bool{}}
}

// step runs one instruction. An interrupt is taken only between instructions, and a branch of three
// cycles looks for one a cycle sooner than other instructions do, so the digest has both facts.
func (tr *tracer) step() {
	m := tr.machine
	pc, began := m.Registers().PC, m.Cycles()
	isBranch := emu.Decode(m.Peek(pc)).Mode == emu.Relative
	m.Step()

	record := binary.LittleEndian.AppendUint64(nil, m.Cycles())
	record = append(record, m.Peek(systemPortA), m.Peek(systemPortB))
	if isBranch && m.Cycles()-began == 3 {
		record = append(record, 'b')
	}
	tr.hash.Write(record)

	if tr.exits[pc] == nil {
		tr.exits[pc] = map[uint16]bool{}
	}
	tr.exits[pc][m.Registers().PC] = true
}

func (tr *tracer) stepTo(addr uint16) {
	for tr.machine.Registers().PC != addr {
		tr.step()
	}
}

func (tr *tracer) digest() string { return hex.EncodeToString(tr.hash.Sum(nil)[:8]) }

// assertCovered checks that each instruction from start up to end has run, and each branch both ways.
func (tr *tracer) assertCovered(t *testing.T, start, end uint16) {
	t.Helper()
	os := roms.OS()
	for addr := start; addr < end; {
		in := disasm.Decode(os.Code[addr-os.Origin:], addr)
		next := addr + uint16(len(in.Bytes))
		if in.Name == "BRK" { // The routine has ended, and this is the gap after it.
			return
		}
		assert.NotEmpty(t, tr.exits[addr], "&%04X %v never runs", addr, in)
		if in.Mode == emu.Relative {
			assert.True(t, tr.exits[addr][in.Operand] && tr.exits[addr][next], "&%04X %v goes only one way", addr, in)
		}
		addr = next
	}
}

// composer makes random calls to the sound system, with the extreme values far more often than chance would.
type composer struct {
	host
	random *rand.Rand
	queued [4]int // the notes given to each channel since it was last flushed
}

// oneOf returns one of the given values or, just as often as each, any byte at all.
func (c *composer) oneOf(values ...byte) byte {
	i := c.random.IntN(len(values) + 1)
	if i == len(values) {
		return byte(c.random.Uint32())
	}
	return values[i]
}

// envelopeNumber favours two envelopes. Envelope 9 costs more to read, since it lies across a page from the first.
func (c *composer) envelopeNumber() byte { return c.oneOf(0, 8)%16 + 1 }

func (c *composer) defineEnvelope() {
	parameters := []byte{c.envelopeNumber(), c.oneOf(0, 1, 1, 2, 0x80, 0x81, 0x81)}
	for range 3 { // The changes of pitch.
		parameters = append(parameters, c.oneOf(0))
	}
	for range 3 { // The numbers of steps.
		parameters = append(parameters, c.oneOf(0, 0, 1, 1, 2, 3, 255))
	}
	for range 6 { // The rates and targets of the level.
		parameters = append(parameters, c.oneOf(0, 0xF0))
	}
	c.word(8, parameters...)
}

func (c *composer) queueNote() {
	const flush, queueLength = 0x10, 5
	channel := byte(c.random.IntN(4))
	if c.queued[channel] == queueLength || c.random.IntN(4) == 0 { // A full queue might wait for ever.
		c.queued[channel] = 0
		channel |= flush
	}
	c.queued[channel%4]++
	holdAndSync := c.oneOf(0, 0, 0, 0, 0x10)
	amplitude := c.oneOf(0, 0xF1, c.envelopeNumber(), c.envelopeNumber(), c.envelopeNumber())
	c.word(7, channel, holdAndSync, amplitude, 0, c.oneOf(), 0, c.oneOf(0, 1, 1, 2, 5, 254, 255), 0)
}

func (c *composer) makeCall() {
	const firstSoundBuffer = 4
	switch c.random.IntN(10) {
	case 0:
		c.call(osbyte, 21, byte(firstSoundBuffer+c.random.IntN(4)), 0)
	case 1, 2, 3:
		c.defineEnvelope()
	default:
		c.queueNote()
	}
}

// traceRandomSounds traces the sound routines through some random calls, with up to 20 ticks after each.
func traceRandomSounds(t *testing.T, os []byte, seed uint64, calls int) *tracer {
	t.Helper()
	c := composer{host: start(t, os), random: rand.New(rand.NewPCG(seed, 0))}
	tr := newTracer(c.Machine)
	for range calls {
		c.makeCall()
		for range c.random.IntN(20) {
			c.runTo(roms.OS().Symbols["soundTick"])
			tr.stepTo(roms.OS().Symbols["keyboardTick"])
		}
	}
	return tr
}

func TestSoundKeepsItsReleasedTiming(t *testing.T) {
	tr := traceRandomSounds(t, roms.OS().Code, 1, 2000)
	assert.Equal(t, "20f0c78ded229d23", tr.digest())

	symbols := roms.OS().Symbols
	for _, routine := range []string{"sendPitch", "setPitch", "stepPitch"} {
		tr.assertCovered(t, symbols[routine], firstEntryPoint)
	}
	tr.assertCovered(t, symbols["timeNote"], symbols["nextNote"])
}

// traceScout traces scout from its entry until it has moved the track and called the track's hook.
func traceScout(t *testing.T, os, scout []byte) *tracer {
	t.Helper()
	h := start(t, os)
	require.NoError(t, h.Load(trackfile.LoadAddress, gametest.Track(t, "Pinwheel").Bytes()))
	require.NoError(t, h.Load(game.EngineAddress, scout))
	h.SetRegisters(emu.Registers{PC: game.EngineAddress, S: 0xFF})
	tr := newTracer(h.Machine)
	tr.stepTo(trackfile.HookAddress)
	tr.hash.Write(h.RAM()[trackfile.Base:roms.Scout().Symbols["home"]])
	tr.hash.Write(h.RAM()[trackfile.LoadAddress:])
	return tr
}

func TestScoutKeepsItsReleasedTiming(t *testing.T) {
	assert.Equal(t, "f582fe7bed9bcab2", traceScout(t, roms.OS().Code, game.FirstScoutEngine().Code).digest())
}

// driveWildly drives for a minute with the throttle open, swerving so that the tyres squeal and the car
// crashes. It returns a digest of the cycle count and of the game's memory, taken every second.
func driveWildly(t *testing.T, engine string, os []byte) string {
	t.Helper()
	const zeroPageEnd, soundWorkspaceEnd = 0x90, 0x880
	g := gametest.Start(t, engine, "Silverstone", os).Practice()
	digest := sha256.New()
	for second := range 60 {
		if !g.Telemetry.Car().Running {
			g.DriveOff()
		}
		if second%8 == 7 {
			g.Hold(1, game.KeyFor(';'), game.KeyFor(' '))
		} else {
			g.Wait(1)
		}
		ram := g.Machine.RAM()
		digest.Write(binary.LittleEndian.AppendUint64(nil, g.Cycles()))
		digest.Write(ram[:zeroPageEnd])
		digest.Write(ram[soundWorkspaceEnd:])
	}
	require.Positive(t, g.Telemetry.Car().Crashes)
	return hex.EncodeToString(digest.Sum(nil)[:8])
}

func TestTheGameRunsAsUnderTheReleasedOS(t *testing.T) {
	assert.Equal(t, "843777654856fc8c", driveWildly(t, game.Acornsoft, nil))
	assert.Equal(t, "6e8afec4baca5c4e", driveWildly(t, game.Superior, nil))
}
