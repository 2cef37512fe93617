package bbc

import (
	"strings"

	"github.com/revs-emu/revs/bbc/internal/teletext"
	"github.com/revs-emu/revs/emu"
)

// The CRTC lags behind the processor. It is brought up to date before any change
// to something that it or the picture depends on, and at each edge of vertical
// sync. The time of the next edge is found by running a copy of the CRTC ahead.

// lookAheadLines bounds the search for the next vertical sync.
const lookAheadLines = 320

// The lines of a CRTC address that the address decoder treats specially.
const (
	screenTeletext = 0x2000 // one byte a character, in one of two 1 KiB blocks
	screenHighBank = 0x0800 // the block at &7C00, not &3C00
	screenWrapped  = 0x1000 // past the end of RAM
)

// Teletext addresses fall in a 1 KiB block of RAM.
const (
	teletextLowBank    = 0x3C00
	teletextOffsetMask = 0x03FF
)

// screenSizes holds what the decoder subtracts from a wrapped address, for each value of latchScreenSize.
var screenSizes = [4]uint16{0x4000, 0x2000, 0x5000, 0x2800}

// screenAddress turns a CRTC address and raster into an address in RAM.
func (s *State) screenAddress(addr uint16, raster byte) uint16 {
	if addr&screenTeletext != 0 {
		return teletextLowBank | (addr&screenHighBank)<<3 | addr&teletextOffsetMask
	}
	// A character is eight bytes, one for each raster.
	ram := addr<<3 | uint16(raster&7)
	if addr&screenWrapped != 0 {
		ram -= screenSizes[(s.latch&latchScreenSize)>>4]
	}
	return ram % RAMSize
}

// charactersUntil returns the number of CRTC clocks from videoCycle to a later
// cycle. When the CRTC runs at 1 MHz, its clocks fall on odd cycles.
func (s *State) charactersUntil(cycle uint64) int {
	if s.ula.CharacterCycles() == 1 {
		return int(cycle - s.videoCycle)
	}
	return int((cycle+1)/2 - (s.videoCycle+1)/2)
}

// cycleOfCharacter returns the cycle of the CRTC's nth clock after videoCycle.
func (s *State) cycleOfCharacter(n int) uint64 {
	if s.ula.CharacterCycles() == 1 {
		return s.videoCycle + uint64(n)
	}
	return (s.videoCycle+1)&^1 + 2*uint64(n) - 1
}

// syncVideo brings the CRTC up to date, and draws what it passes if someone is watching.
func (m *Machine) syncVideo() {
	s := &m.state
	// With nothing to draw, the copy that planVideo ran ahead saves doing the same work twice.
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

// planVideo decides when the video hardware must next be brought up to date: at
// the next edge of vertical sync, or sooner if the beam will leave the guarded
// pages. The video hardware must be up to date when planVideo is called.
func (m *Machine) planVideo() {
	s := &m.state
	limit := lookAheadLines * s.crtc.LineLength()
	if m.display != nil {
		limit = m.guardScreen()
	}
	var characters int
	m.ahead, characters = m.lookAhead.Skip(s.crtc, limit)
	m.aheadCycle = s.cycleOfCharacter(characters)
	m.videoDue = m.aheadCycle
}

// guardScreen guards the pages that the beam is about to show. A write to one of
// them then goes to the bus, which draws up to that moment before it changes
// memory. guardScreen returns the number of characters for which the beam stays
// within those pages.
func (m *Machine) guardScreen() int {
	m.unguardScreen()
	first, count, chars := m.state.crtc.Coming()
	const charactersPerPage = 256 / 8
	start := int(first) &^ (charactersPerPage - 1)
	end := int(first) + count
	for addr := start; count > 0 && addr < end; addr += charactersPerPage {
		page := byte(m.state.screenAddress(uint16(addr), 0) >> 8)
		m.core.SetPage(page, emu.Guarded)
		m.display.guarded = append(m.display.guarded, page)
	}
	return chars
}

// unguardScreen turns the pages that guardScreen guarded back into plain RAM.
func (m *Machine) unguardScreen() {
	for _, page := range m.display.guarded {
		m.core.SetPage(page, emu.RAM)
	}
	m.display.guarded = m.display.guarded[:0]
}

// writeCRTC writes the CRTC's selected register if data is true, and otherwise selects a register.
func (m *Machine) writeCRTC(data bool, value byte) {
	if !data {
		m.state.crtc.Select(value)
		m.ahead.Select(value)
		return
	}
	m.syncVideo()
	m.state.crtc.Write(value)
	if m.state.crtc.SelectsCursor() { // The cursor moves for every character that is printed, and changes no timing.
		m.ahead.Write(value)
		return
	}
	m.planVideo()
	m.schedule()
}

// writePalette writes the video ULA's palette.
func (m *Machine) writePalette(value byte) {
	if m.display != nil && m.state.ula.ChangesPalette(value) {
		m.syncVideo()
	}
	m.state.ula.WritePalette(value)
}

// writeULAControl writes the video ULA's control register.
func (m *Machine) writeULAControl(value byte) {
	chip := &m.state.ula
	after := *chip
	after.Control = value
	clockChanges := after.CharacterCycles() != chip.CharacterCycles()
	if clockChanges || m.display != nil {
		m.syncVideo()
	}
	*chip = after
	if clockChanges {
		m.planVideo()
		m.schedule()
	}
}

// Teletext reports whether the screen is in mode 7.
func (m *Machine) Teletext() bool { return m.state.ula.Teletext() }

// Text returns the 25 rows of the mode 7 screen, without their trailing spaces.
// Control codes and mosaics are spaces. In any other mode there are no rows.
func (m *Machine) Text() []string {
	const columns, rows = 40, 25
	s := &m.state
	text := []string{}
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
