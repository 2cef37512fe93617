package bbc

import (
	"errors"

	"github.com/revs-emu/revs/internal/base/wire"
)

// stateVersion is the first number of a stored state. Code that changes the
// format must still read every earlier version.
const stateVersion = 1

// maxStoredCycles keeps a damaged cycle count far enough from overflow for times to be added to it.
const maxStoredCycles = 1 << 62

// code writes the state to c, or reads it from c. The order of the fields is the stored format.
func (s *State) code(c *wire.Coder) {
	cpu := &s.cpu
	version := stateVersion
	wire.Numbers(c, &version)
	c.Require(version == stateVersion)
	wire.Numbers(c, &cpu.PC)
	wire.Numbers(c, &cpu.A, &cpu.X, &cpu.Y, &cpu.S, &cpu.P, &s.latch, &s.romSlot)
	wire.Numbers(c, &cpu.Cycles, &s.videoCycle)
	c.Flags(&cpu.IRQ, &cpu.NMI)
	c.Require(s.romSlot < romSlots && s.videoCycle == cpu.Cycles && cpu.Cycles < maxStoredCycles)
	s.system.Code(c, cpu.Cycles)
	s.user.Code(c, cpu.Cycles)
	s.crtc.Code(c)
	s.ula.Code(c)
	s.sound.Code(c, cpu.Cycles)
	s.adc.Code(c)
	c.Bytes(s.keys[:])
	c.Bytes(cpu.Mem[:])
}

// MarshalBinary returns the snapshot in a form that later releases can read. That
// form holds the processor's whole memory, with the operating system and the sideways
// ROM that is paged in. It does not hold the sound that was on its way to the speaker.
func (s *Snapshot) MarshalBinary() ([]byte, error) {
	var c wire.Coder
	s.code(&c)
	return c.Data(), nil
}

// UnmarshalBinary reads what [Snapshot.MarshalBinary] wrote. After an error the snapshot is unchanged.
func (s *Snapshot) UnmarshalBinary(data []byte) error {
	var state State
	c := wire.NewReader(data)
	state.code(c)
	if !c.OK() {
		return errors.New("the machine's state is damaged, or from a later release")
	}
	*s = Snapshot{State: state}
	return nil
}
