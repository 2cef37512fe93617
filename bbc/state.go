package bbc

import (
	"errors"

	"github.com/revs-emu/revs/internal/base/wire"
)

// stateVersion starts a stored state. Code that changes the format must still read every earlier one.
const stateVersion = 1

func (s *State) code(c *wire.Coder) {
	version, cpu := stateVersion, &s.cpu
	wire.Numbers(c, &version)
	c.Require(version == stateVersion)
	wire.Numbers(c, &cpu.PC)
	wire.Numbers(c, &cpu.A, &cpu.X, &cpu.Y, &cpu.S, &cpu.P, &s.latch, &s.romSlot)
	wire.Numbers(c, &cpu.Cycles, &s.videoCycle)
	c.Flags(&cpu.IRQ, &cpu.NMI)
	c.Require(s.romSlot < romSlots && s.videoCycle == cpu.Cycles && cpu.Cycles < 1<<62)
	s.system.Code(c, cpu.Cycles)
	s.user.Code(c, cpu.Cycles)
	s.crtc.Code(c)
	s.ula.Code(c)
	s.sound.Code(c, cpu.Cycles)
	s.adc.Code(c)
	c.Bytes(s.keys[:])
	c.Bytes(cpu.Mem[:])
}

// MarshalBinary gives the snapshot in a form that later releases can read. It holds
// the operating system ROM, but not the sound that was on its way to the speaker.
func (s *Snapshot) MarshalBinary() ([]byte, error) {
	var c wire.Coder
	s.code(&c)
	return c.Data(), nil
}

// UnmarshalBinary reads that form.
func (s *Snapshot) UnmarshalBinary(data []byte) error {
	var state State
	c := wire.NewReader(data)
	if state.code(c); !c.OK() {
		return errors.New("the machine's state is damaged, or from a later release")
	}
	*s = Snapshot{State: state}
	return nil
}
