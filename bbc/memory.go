package bbc

import (
	"bytes"
	"fmt"

	"github.com/revs-emu/revs/bbc/internal/via"
	"github.com/revs-emu/revs/emu"
)

// The memory map above RAM. Each region runs up to the start of the next.
const (
	addrSideways  = 0x8000
	addrOS        = 0xC000
	addr1MHzBus   = 0xFC00 // two pages for add-on hardware, of which there is none
	addrCRTC      = 0xFE00
	addrACIA      = 0xFE08 // the serial chip
	addrSerial    = 0xFE10 // the serial ULA
	addrULA       = 0xFE20 // the video ULA
	addrPalette   = 0xFE21 // its second register
	addrROMSlot   = 0xFE30
	addrSystemVIA = 0xFE40
	addrUserVIA   = 0xFE60
	addrDisc      = 0xFE80
	addrADC       = 0xFEC0
	addrTube      = 0xFEE0
	addrIOEnd     = 0xFF00 // the last page of the operating system follows
)

const (
	pulledUp = 0xFF // what the 1 MHz bus and an empty ROM slot read as
	// aciaIdle is the serial chip's status with nothing plugged in: not clear to send.
	aciaIdle = 0x08
)

// emptySlot is the content of a sideways slot that has no ROM in it.
var emptySlot = (*[ROMSize]byte)(bytes.Repeat([]byte{pulledUp}, ROMSize))

// mapMemory puts the ROMs in the processor's memory, and tells the core which
// pages are not RAM. ROM pages are guarded so that writes to them can be ignored.
func (m *Machine) mapMemory(os []byte) {
	copy(m.state.cpu.Mem[addrOS:], os)
	m.pageIn(0)
	for page := RAMSize >> 8; page <= 0xFF; page++ {
		kind := emu.Guarded
		if isIO(uint16(page << 8)) {
			kind = emu.Device
		}
		m.core.SetPage(byte(page), kind)
	}
	// The palette takes sixteen writes to set, and only the picture depends on it.
	m.core.DeferWrites(addrPalette)
}

// isIO reports whether addr is in the three pages that belong to devices.
func isIO(addr uint16) bool { return addr >= addr1MHzBus && addr < addrIOEnd }

func isVIA(addr uint16) bool { return addr >= addrSystemVIA && addr < addrDisc }

func isADC(addr uint16) bool { return addr >= addrADC && addr < addrTube }

// pageIn copies a sideways ROM into the processor's flat memory.
func (m *Machine) pageIn(slot byte) {
	rom := m.roms[slot]
	if rom == nil {
		rom = emptySlot
	}
	m.state.romSlot = slot
	copy(m.state.cpu.Mem[addrSideways:], rom[:])
	m.core.MemoryChanged(addrSideways, addrOS-1)
}

// Peek returns the byte that the processor would read, and disturbs nothing.
func (m *Machine) Peek(addr uint16) byte {
	if addr < addr1MHzBus {
		return m.state.cpu.Mem[addr]
	}
	return m.peekTopPages(addr)
}

// peekTopPages is apart from Peek so that Peek is small enough to be inlined.
func (m *Machine) peekTopPages(addr uint16) byte {
	s := &m.state
	switch {
	case addr >= addrIOEnd:
		return s.cpu.Mem[addr]
	case addr < addrCRTC:
		return pulledUp
	case addr < addrACIA:
		if addr&1 == 0 { // the CRTC's address register cannot be read
			return 0
		}
		return s.crtc.Read()
	case addr < addrSerial:
		if addr&1 == 0 { // the status register
			return aciaIdle
		}
		return 0
	case isVIA(addr):
		return m.via(addr).Peek(byte(addr))
	case isADC(addr):
		return s.adc.Read(byte(addr))
	default: // nothing drives the bus, which still holds the address's high byte
		return byte(addr >> 8)
	}
}

// RAM returns a copy of RAM.
func (m *Machine) RAM() []byte { return bytes.Clone(m.state.cpu.Mem[:RAMSize]) }

// Load copies data into RAM at addr.
func (m *Machine) Load(addr uint16, data []byte) error {
	if int(addr)+len(data) > RAMSize {
		return fmt.Errorf("%d bytes at &%04X run past the end of RAM at &%04X", len(data), addr, RAMSize-1)
	}
	m.syncVideo()
	copy(m.state.cpu.Mem[addr:], data)
	m.core.MemoryChanged(addr, addr+uint16(len(data)))
	return nil
}

// via brings the VIA at an address up to date, and returns it.
func (m *Machine) via(addr uint16) *via.VIA {
	chip := &m.state.user
	if addr < addrUserVIA {
		chip = &m.state.system
	}
	chip.Sync(m.Cycles())
	return chip
}

// schedule sets the processor's interrupt line from the VIAs, and asks for a
// wake on the next cycle at which any device has something to do.
func (m *Machine) schedule() {
	s := &m.state
	m.updateIRQ()
	m.core.WakeAt(min(s.system.NextInterrupt(), s.user.NextInterrupt(), s.adc.Done(), m.videoDue))
}

func (m *Machine) updateIRQ() { m.state.cpu.IRQ = m.state.system.IRQ() || m.state.user.IRQ() }

// afterVIAWrite does as much of what schedule does as a write to a register can have made necessary.
func (m *Machine) afterVIAWrite(reg byte) {
	if via.DecidesTiming(reg) {
		m.schedule()
	} else {
		m.updateIRQ()
	}
}

// bus is the machine as the processor sees it.
type bus Machine

// Stretch returns the extra cycles for which an access holds the clock. A 1 MHz
// device must have a whole cycle of its own, and those end on odd cycle counts.
func (b *bus) Stretch(addr uint16) uint64 {
	if addr < addrULA || isVIA(addr) || isADC(addr) {
		return 2 - b.state.cpu.Cycles&1
	}
	return 0
}

// Read reads a device. Only the VIAs are changed by being read.
func (b *bus) Read(addr uint16) byte {
	m := (*Machine)(b)
	if !isVIA(addr) {
		return m.Peek(addr)
	}
	value := m.via(addr).Read(byte(addr))
	m.updateIRQ() // A read can clear a flag, but cannot change when anything is next due.
	return value
}

// Write handles a write to a device, to ROM, or to a guarded page of RAM.
func (b *bus) Write(addr uint16, value byte) {
	m := (*Machine)(b)
	s := &m.state
	switch {
	case addr < RAMSize: // the beam is about to show this page, so draw up to now first
		m.syncVideo()
		s.cpu.Mem[addr] = value
	case addr < addrCRTC: // ROM and the empty 1 MHz bus ignore writes
	case addr < addrACIA:
		m.writeCRTC(addr&1 != 0, value)
	case addr < addrULA: // the serial hardware is not emulated
	case addr < addrROMSlot && addr&1 != 0:
		m.writePalette(value)
	case addr < addrROMSlot:
		m.writeULAControl(value)
	case addr < addrSystemVIA:
		if slot := value % romSlots; slot != s.romSlot {
			m.pageIn(slot)
		}
	case addr < addrUserVIA:
		m.writeSystemVIA(byte(addr), value)
		m.afterVIAWrite(byte(addr))
	case addr < addrDisc:
		m.via(addr).Write(byte(addr), value)
		m.afterVIAWrite(byte(addr))
	case isADC(addr):
		s.adc.Write(byte(addr), value, m.Cycles())
		s.system.SetLine(lineADC, s.adc.Busy())
		m.schedule()
	}
}

// Wake brings the devices up to date on the cycle that schedule asked for.
func (b *bus) Wake() {
	m := (*Machine)(b)
	s := &m.state
	now := m.Cycles()
	s.system.Sync(now)
	s.user.Sync(now)
	s.adc.Sync(now)
	s.system.SetLine(lineADC, s.adc.Busy())
	if now >= m.videoDue {
		m.syncVideo()
		m.planVideo()
	}
	m.schedule()
}
