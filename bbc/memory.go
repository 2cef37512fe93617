package bbc

import (
	"bytes"
	"fmt"

	"github.com/revs-emu/revs/bbc/internal/via"
	"github.com/revs-emu/revs/emu"
)

// The memory map.
const (
	addrSideways = 0x8000
	addrOS       = 0xC000
	addrFred     = 0xFC00 // the 1 MHz bus's two pages, with nothing on them
	addrCRTC     = 0xFE00
	addrACIA     = 0xFE08
	addrSerial   = 0xFE10
	addrULA      = 0xFE20
	addrROMSlot  = 0xFE30
	addrSystem   = 0xFE40
	addrUser     = 0xFE60
	addrDisc     = 0xFE80
	addrADC      = 0xFEC0
	addrTube     = 0xFEE0
	addrIOEnd    = 0xFF00
)

const (
	pulledUp = 0xFF // what the 1 MHz bus and an empty ROM slot read as
	// aciaIdle is the serial chip's status with nothing plugged in: not clear to send.
	aciaIdle = 0x08
)

var emptySlot = (*[ROMSize]byte)(bytes.Repeat([]byte{pulledUp}, ROMSize))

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
}

func isIO(addr uint16) bool { return addr >= addrFred && addr < addrIOEnd }

// pageIn copies a sideways ROM into the processor's flat memory.
func (m *Machine) pageIn(slot byte) {
	rom := m.roms[slot]
	if rom == nil {
		rom = emptySlot
	}
	m.state.romSlot = slot
	copy(m.state.cpu.Mem[addrSideways:], rom[:])
}

// Peek gives the byte that the processor would read, and disturbs nothing.
func (m *Machine) Peek(addr uint16) byte {
	s := &m.state
	switch {
	case !isIO(addr):
		return s.cpu.Mem[addr]
	case addr < addrCRTC:
		return pulledUp
	case addr < addrACIA:
		return s.crtc.Read() * byte(addr&1)
	case addr < addrSerial:
		return aciaIdle * byte(^addr&1)
	case addr >= addrSystem && addr < addrDisc:
		return m.via(addr).Peek(byte(addr))
	case addr >= addrADC && addr < addrTube:
		return s.adc.Read(byte(addr))
	default: // nothing drives the bus, which still holds the address's high byte
		return byte(addr >> 8)
	}
}

// RAM gives a copy of RAM.
func (m *Machine) RAM() []byte { return bytes.Clone(m.state.cpu.Mem[:RAMSize]) }

// Load copies data into RAM at addr.
func (m *Machine) Load(addr uint16, data []byte) error {
	if int(addr)+len(data) > RAMSize {
		return fmt.Errorf("%d bytes at &%04X run past the end of RAM at &%04X", len(data), addr, RAMSize-1)
	}
	m.syncVideo()
	copy(m.state.cpu.Mem[addr:], data)
	return nil
}

// via gives the VIA at an address, brought up to date.
func (m *Machine) via(addr uint16) *via.VIA {
	chip := &m.state.user
	if addr < addrUser {
		chip = &m.state.system
	}
	chip.Sync(m.Cycles())
	return chip
}

// schedule sets the interrupt line, and tells the processor when it may next
// change by itself.
func (m *Machine) schedule() {
	s := &m.state
	s.cpu.IRQ = s.system.IRQ() || s.user.IRQ()
	m.core.WakeAt(min(s.system.NextInterrupt(), s.user.NextInterrupt(), s.adc.Done(), m.videoDue))
}

// bus is the machine as the processor sees it.
type bus Machine

// Stretch holds the clock until a 1 MHz device has had a whole cycle of its
// own. Those cycles end on odd counts.
func (b *bus) Stretch(addr uint16) uint64 {
	if addr < addrULA || addr >= addrSystem && addr < addrDisc || addr >= addrADC && addr < addrTube {
		return 2 - b.state.cpu.Cycles&1
	}
	return 0
}

func (b *bus) Read(addr uint16) byte {
	m := (*Machine)(b)
	if addr < addrSystem || addr >= addrDisc {
		return m.Peek(addr)
	}
	value := m.via(addr).Read(byte(addr))
	m.schedule()
	return value
}

func (b *bus) Write(addr uint16, value byte) {
	m, s := (*Machine)(b), &b.state
	switch {
	case addr < RAMSize: // guarded because the beam is near
		m.syncVideo()
		s.cpu.Mem[addr] = value
	case addr < addrCRTC:
	case addr < addrACIA:
		m.writeCRTC(addr&1 != 0, value)
	case addr < addrULA:
	case addr < addrROMSlot:
		m.writeULA(addr&1 != 0, value)
	case addr < addrSystem:
		if slot := value % romSlots; slot != s.romSlot {
			m.pageIn(slot)
		}
	case addr < addrUser:
		m.writeSystemVIA(byte(addr), value)
		m.schedule()
	case addr < addrDisc:
		m.via(addr).Write(byte(addr), value)
		m.schedule()
	case addr >= addrADC && addr < addrTube:
		s.adc.Write(byte(addr), value, m.Cycles())
		s.system.SetLine(lineADC, s.adc.Busy())
		m.schedule()
	}
}

func (b *bus) Wake() {
	m, s := (*Machine)(b), &b.state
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
