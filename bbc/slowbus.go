package bbc

import (
	"github.com/revs-emu/revs/bbc/internal/sound"
	"github.com/revs-emu/revs/bbc/internal/via"
)

// The system VIA's port A is the "slow bus", shared by the keyboard and the
// sound chip. The low half of port B sets one bit of an addressable latch,
// which chooses between them.

// The system VIA's control inputs.
const (
	lineVSync    = via.CA1
	lineKeyboard = via.CA2
	lineADC      = via.CB1
)

// The bits of port B.
const (
	portLatchBit   = 0x07 // which bit of the latch to set
	portLatchValue = 0x08 // the value to set it to
	portFirstFire  = 0x10 // low while the first fire button is pressed; the next bit is the second button
)

// The bits of the latch.
const (
	latchSoundOff    = 0x01 // the sound chip ignores the bus
	latchKeysScan    = 0x08 // the keyboard scans itself and leaves the bus alone
	latchScreenSize  = 0x30 // chooses one of screenSizes
	latchCapsLockOff = 0x40
)

// keyDownBit is the line of the slow bus on which the keyboard answers.
const keyDownBit = 0x80

// writeSystemVIA writes a register of the system VIA, and passes any change on
// its ports to the latch, the keyboard and the sound chip.
func (m *Machine) writeSystemVIA(reg, value byte) {
	s := &m.state
	oldLatch, oldBus := s.latch, s.system.A.Pins()
	m.via(addrSystemVIA).Write(reg, value)

	pins := s.system.B.Pins()
	bit := byte(1) << (pins & portLatchBit)
	latch := oldLatch &^ bit
	if pins&portLatchValue != 0 {
		latch |= bit
	}
	if (latch^oldLatch)&latchScreenSize != 0 {
		m.syncVideo()
		m.videoDue = m.Cycles() // other memory may need guarding now
		m.schedule()
	}
	s.latch = latch
	m.driveKeyboard()

	// The sound chip takes a byte when it is enabled, and whenever the bus changes while it stays enabled.
	data := s.system.A.Pins()
	enabled := latch&latchSoundOff == 0
	wasEnabled := oldLatch&latchSoundOff == 0
	if enabled && (!wasEnabled || data != oldBus) {
		m.writeSound(data)
	}
}

func (m *Machine) writeSound(data byte) {
	m.syncSound()
	var out *sound.Synth
	if m.onSound != nil {
		out = &m.synth
	}
	m.state.sound.Write(data, out)
}

// driveKeyboard updates the keyboard's two outputs: its interrupt line, and its
// answer on the slow bus about the key whose number is on that bus.
func (m *Machine) driveKeyboard() {
	s := &m.state
	s.system.A.PulledLow = 0
	if s.latch&latchKeysScan != 0 {
		s.system.SetLine(lineKeyboard, s.keys.Interrupts())
		return
	}
	key := s.system.A.Pins()
	if !s.keys.Down(key) {
		s.system.A.PulledLow = keyDownBit
	}
	s.system.SetLine(lineKeyboard, s.keys.ColumnInterrupts(key))
}

// SetKey presses or releases a key.
func (m *Machine) SetKey(key Key, down bool) {
	m.state.keys.Set(byte(key), down)
	m.driveKeyboard()
	m.schedule()
}

// CapsLock reports whether the caps lock light is on.
func (m *Machine) CapsLock() bool { return m.state.latch&latchCapsLockOff == 0 }

// SetAnalogue sets one of the four joystick axes, 0 to 3. Axes 0 and 1 belong to
// the first stick, and read &FFFF when it is at the left and at the top.
func (m *Machine) SetAnalogue(axis int, value uint16) { m.state.adc.Inputs[axis&3] = value }

// SetFire presses or releases the fire button of joystick 0 or 1.
func (m *Machine) SetFire(stick int, down bool) {
	port := &m.state.system.B
	bit := byte(portFirstFire) << (stick & 1)
	port.PulledLow &^= bit
	if down {
		port.PulledLow |= bit
	}
}
