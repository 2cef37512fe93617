package bbc

import (
	"fmt"
	"math"

	"github.com/revs-emu/revs/bbc/internal/adc"
	"github.com/revs-emu/revs/bbc/internal/crtc"
	"github.com/revs-emu/revs/bbc/internal/keyboard"
	"github.com/revs-emu/revs/bbc/internal/sound"
	"github.com/revs-emu/revs/bbc/internal/ula"
	"github.com/revs-emu/revs/bbc/internal/via"
	"github.com/revs-emu/revs/emu"
	"github.com/revs-emu/revs/internal/base/backend"
)

const (
	// ClockRate is the number of cycles in an emulated second.
	ClockRate = 2_000_000
	// SampleRate is the number of sound samples in an emulated second.
	SampleRate = sound.SampleRate
	// RAMSize is the size of RAM, which starts at address 0.
	RAMSize = 0x8000
	// ROMSize is the size of the operating system ROM and of a sideways slot.
	ROMSize = 0x4000
)

const romSlots = 16

// State is everything that decides what a machine does next, other than the
// sideways ROMs that it was made with. It is a plain value: copy it with = and
// compare it with ==.
type State struct {
	cpu          emu.CPU
	system, user via.VIA
	crtc         crtc.CRTC
	ula          ula.ULA
	sound        sound.Chip
	adc          adc.ADC
	keys         keyboard.Matrix
	latch        byte   // the addressable latch, described in slowbus.go
	romSlot      byte   // the sideways ROM that is paged in
	videoCycle   uint64 // the cycle that the CRTC has been brought up to
}

// Snapshot is a machine at one moment. It also holds the sound that was on its
// way to the speaker, so that a restored machine goes on without a click.
type Snapshot struct {
	State
	synth sound.Synth
}

// Machine is a Model B. It must be used by one goroutine at a time.
type Machine struct {
	state State
	core  *emu.Core
	roms  [romSlots]*[ROMSize]byte

	videoDue   uint64    // when the video hardware must next be brought up to date
	display    *display  // nil unless someone is watching
	ahead      crtc.CRTC // the CRTC as it will be at aheadCycle, unless a register is written first
	aheadCycle uint64
	lookAhead  crtc.LookAhead

	onSound func([]int16) // nil unless someone is listening
	synth   sound.Synth
	samples []int16 // made but not yet given to onSound
}

// New returns a machine that has just been switched on. os is the operating
// system ROM. The sideways ROMs, of up to 16 KiB each, go in slots 15, 14 and so on down.
func New(os []byte, roms ...[]byte) (*Machine, error) {
	if len(os) != ROMSize {
		return nil, fmt.Errorf("an operating system ROM has %d bytes, but this has %d", ROMSize, len(os))
	}
	if len(roms) > romSlots {
		return nil, fmt.Errorf("%d sideways ROMs do not fit in %d slots", len(roms), romSlots)
	}
	m := &Machine{state: State{
		system: via.New(),
		user:   via.New(),
		ula:    ula.New(),
		sound:  sound.New(),
		adc:    adc.New(),
	}}
	for i, rom := range roms {
		if len(rom) > ROMSize {
			return nil, fmt.Errorf("a sideways ROM has at most %d bytes, but this has %d", ROMSize, len(rom))
		}
		slot := *emptySlot
		copy(slot[:], rom)
		if len(rom) == ROMSize/2 { // an 8 KiB chip appears twice
			copy(slot[len(rom):], rom)
		}
		m.roms[romSlots-1-i] = &slot
	}
	m.core = emu.NewCore(&m.state.cpu, (*bus)(m))
	m.mapMemory(os)
	m.state.cpu.Reset()
	m.planVideo()
	m.schedule()
	_ = m.UseNative(backend.WantsNative()) // Where native code is refused, the interpreter gives the same results.
	return m, nil
}

// UseNative makes the machine translate its program into the host's own code, or interpret it. The results are
// the same. A new machine uses native code if it can, which is on Linux for amd64, unless the environment has
// REVS_CPU=interpreter. The error says why native code cannot be used.
func (m *Machine) UseNative(on bool) error { return m.core.UseNative(on) }

// Run runs until the cycle count is at least until, and returns true. It returns
// false if it first comes to a breakpoint, or to an opcode that
// [Machine.StopAtOddOpcodes] stops at. Call [Machine.Step] to go past either.
func (m *Machine) Run(until uint64) bool {
	finished := m.core.Run(until)
	m.deliverSound()
	return finished
}

// Step runs one instruction, ignoring breakpoints, and enters the interrupt
// handler if an interrupt is then due.
func (m *Machine) Step() { m.core.Step() }

// SetBreakpoint makes Run stop, or no longer stop, before the instruction at addr.
func (m *Machine) SetBreakpoint(addr uint16, on bool) { m.core.SetBreakpoint(addr, on) }

// StopAtOddOpcodes makes Run stop, or no longer stop, before every BRK and
// undocumented opcode.
func (m *Machine) StopAtOddOpcodes(on bool) { m.core.StopAtOddOpcodes(on) }

// Cycles returns the number of cycles since the machine was switched on.
func (m *Machine) Cycles() uint64 { return m.state.cpu.Cycles }

// Registers returns the processor's registers.
func (m *Machine) Registers() emu.Registers { return m.state.cpu.Registers }

// SetRegisters sets the processor's registers.
func (m *Machine) SetRegisters(r emu.Registers) { m.state.cpu.Registers = r }

// Save copies the machine into a snapshot.
func (m *Machine) Save(into *Snapshot) {
	m.syncVideo()
	m.syncSound()
	m.state.system.Sync(m.Cycles())
	m.state.user.Sync(m.Cycles())
	into.State, into.synth = m.state, m.synth
}

// Restore puts the machine in the state of a snapshot. The snapshot must come from
// a machine with the same sideways ROMs. The field that was being drawn is not delivered.
func (m *Machine) Restore(from *Snapshot) {
	m.state, m.synth = from.State, from.synth
	m.core.MemoryChanged(0, math.MaxUint16)
	m.samples = m.samples[:0]
	if m.display != nil {
		m.display.seenFromStart = false
	}
	m.planVideo()
	m.schedule()
}

// OnSound arranges for listen to be called with the mono samples made during
// each Run. listen must not keep the slice or use the machine. If listen is nil,
// no sound is made.
func (m *Machine) OnSound(listen func(samples []int16)) {
	m.deliverSound()
	m.syncSound()
	m.onSound = listen
	if listen == nil {
		m.synth = sound.Synth{}
	}
}

// syncSound brings the sound chip up to date, making samples if someone is listening.
func (m *Machine) syncSound() {
	if m.onSound == nil {
		m.state.sound.Skip(m.Cycles())
		return
	}
	m.samples = m.state.sound.Play(m.Cycles(), &m.synth, m.samples)
}

// deliverSound gives the listener, if there is one, all the samples up to now.
func (m *Machine) deliverSound() {
	if m.onSound != nil {
		m.syncSound()
		m.onSound(m.samples)
		m.samples = m.samples[:0]
	}
}
