package bbc

import (
	"strings"

	"github.com/revs-emu/revs/bbc/internal/teletext"
	"github.com/revs-emu/revs/emu"
)

// The CRTC runs behind the processor. It is brought up to date before anything
// changes that it or the picture depends on, and for each edge of vertical
// sync, which is found by running a copy of it ahead.

// lookAheadLines bounds the search for the next vertical sync.
const lookAheadLines = 320

// The lines of a CRTC address that the address decoder treats specially.
const (
	screenTeletext = 0x2000 // one byte a character, in one of two 1 KiB blocks
	screenHighBank = 0x0800 // the block at &7C00, not &3C00
	screenWrapped  = 0x1000 // past the end of RAM
)

// screenSizes is what the decoder takes off a wrapped address, by latch bits 4 and 5.
var screenSizes = [4]uint16{0x4000, 0x2000, 0x5000, 0x2800}

// screenAddress turns a CRTC address and raster into an address in RAM.
func (s *State) screenAddress(addr uint16, raster byte) uint16 {
	if addr&screenTeletext != 0 {
		return 0x3C00 | addr&screenHighBank<<3 | addr&0x3FF
	}
	ram := addr<<3 | uint16(raster&7)
	if addr&screenWrapped != 0 {
		ram -= screenSizes[s.latch&latchScreenSize>>4]
	}
	return ram % RAMSize
}

// charactersUntil counts the CRTC's clocks from its time to a later one. At
// 1 MHz they fall on odd cycles.
func (s *State) charactersUntil(cycle uint64) int {
	if s.ula.CharacterCycles() == 1 {
		return int(cycle - s.videoCycle)
	}
	return int((cycle+1)/2 - (s.videoCycle+1)/2)
}

// cycleOfCharacter is the time of the CRTC's nth clock from now.
func (s *State) cycleOfCharacter(n int) uint64 {
	if s.ula.CharacterCycles() == 1 {
		return s.videoCycle + uint64(n)
	}
	return (s.videoCycle+1)&^1 + 2*uint64(n) - 1
}

func (m *Machine) syncVideo() {
	s := &m.state
	if m.display == nil && s.videoCycle < m.aheadCycle && m.aheadCycle <= m.Cycles() {
		s.crtc, s.videoCycle = m.ahead, m.aheadCycle
		s.system.SetLine(lineVSync, s.crtc.VSync())
	}
	for left := s.charactersUntil(m.Cycles()); left > 0; {
		if m.display == nil {
			left -= s.crtc.Skip(left)
		} else {
			left -= m.display.draw(s, left)
		}
		s.system.SetLine(lineVSync, s.crtc.VSync())
	}
	s.videoCycle = m.Cycles()
}

// planVideo decides when the video hardware, now up to date, is next due.
func (m *Machine) planVideo() {
	s := &m.state
	limit := lookAheadLines * s.crtc.LineLength()
	if m.display != nil {
		limit = m.guardScreen()
	}
	m.ahead = s.crtc
	m.aheadCycle = s.cycleOfCharacter(m.ahead.Skip(limit))
	m.videoDue = m.aheadCycle
}

// guardScreen sends writes to the bus if they fall in the pages that the beam
// is about to show, so that each is drawn before or after it as it should be.
// It returns the number of characters for which those pages are enough.
func (m *Machine) guardScreen() int {
	m.unguardScreen()
	first, count, chars := m.state.crtc.Coming()
	const charactersPerPage = 256 / 8
	for addr := int(first) &^ (charactersPerPage - 1); count > 0 && addr < int(first)+count; addr += charactersPerPage {
		page := byte(m.state.screenAddress(uint16(addr), 0) >> 8)
		m.core.SetPage(page, emu.Guarded)
		m.display.guarded = append(m.display.guarded, page)
	}
	return chars
}

func (m *Machine) unguardScreen() {
	for _, page := range m.display.guarded {
		m.core.SetPage(page, emu.RAM)
	}
	m.display.guarded = m.display.guarded[:0]
}

func (m *Machine) writeCRTC(data bool, value byte) {
	if !data {
		m.state.crtc.Select(value)
		m.ahead.Select(value)
		return
	}
	m.syncVideo()
	m.state.crtc.Write(value)
	m.planVideo()
	m.schedule()
}

func (m *Machine) writeULA(palette bool, value byte) {
	chip := &m.state.ula
	after := *chip
	if palette {
		after.WritePalette(value)
	} else {
		after.Control = value
	}
	retimed := after.CharacterCycles() != chip.CharacterCycles()
	if retimed || m.display != nil {
		m.syncVideo()
	}
	*chip = after
	if retimed {
		m.planVideo()
		m.schedule()
	}
}

// Teletext says whether the screen is in mode 7.
func (m *Machine) Teletext() bool { return m.state.ula.Teletext() }

// Text gives the 25 rows of the mode 7 screen, without their trailing spaces.
// Control codes and mosaics are spaces. In any other mode there are no rows.
func (m *Machine) Text() []string {
	const columns, rows = 40, 25
	text, s := []string{}, &m.state
	if !m.Teletext() {
		return text
	}
	for y := range uint16(rows) {
		var row [columns]byte
		for x := range uint16(columns) {
			row[x] = s.cpu.Mem[s.screenAddress(s.crtc.Start()+y*columns+x, 0)]
		}
		text = append(text, strings.TrimRight(teletext.Text(row[:]), " "))
	}
	return text
}
