package bbc

import "fmt"

// Chip is a chip's state, for people to read. The wording may change.
type Chip struct{ Name, State string }

// Chips describes each chip, and disturbs nothing.
func (m *Machine) Chips() []Chip {
	m.syncVideo()
	m.syncSound()
	s := &m.state
	return []Chip{
		{"system VIA", m.via(addrSystem).String()}, {"user VIA", m.via(addrUser).String()},
		{"CRTC", s.crtc.String()}, {"video ULA", s.ula.String()}, {"sound", s.sound.String()},
		{"ADC", fmt.Sprintf("status %02X, inputs %04X", s.adc.Read(0), s.adc.Inputs)},
		{"latches", fmt.Sprintf("addressable %02X, ROM slot %d", s.latch, s.romSlot)},
	}
}

// InVSync says whether the CRTC is giving vertical sync, which ends each field.
func (m *Machine) InVSync() bool {
	m.syncVideo()
	return m.state.crtc.VSync()
}
