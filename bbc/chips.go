package bbc

import "fmt"

// Chip is a chip's state, for people to read. The wording may change.
type Chip struct{ Name, State string }

// Chips describes each chip, without changing what the machine will do.
func (m *Machine) Chips() []Chip {
	m.syncVideo()
	m.syncSound()
	s := &m.state
	return []Chip{
		{"system VIA", m.via(addrSystemVIA).String()},
		{"user VIA", m.via(addrUserVIA).String()},
		{"CRTC", s.crtc.String()},
		{"video ULA", s.ula.String()},
		{"sound", s.sound.String()},
		{"ADC", fmt.Sprintf("status %02X, inputs %04X", s.adc.Read(0), s.adc.Inputs)},
		{"latches", fmt.Sprintf("addressable %02X, ROM slot %d", s.latch, s.romSlot)},
	}
}

// InVSync reports whether the CRTC is in its vertical sync pulse, which ends each field.
func (m *Machine) InVSync() bool {
	m.syncVideo()
	return m.state.crtc.VSync()
}
