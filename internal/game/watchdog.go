package game

import (
	"fmt"

	"github.com/revs-emu/revs/bbc"
)

// hangSeconds is how long a program may go without a sign of life. Revs' longest silence is the two
// seconds after the car hits the fence.
const hangSeconds = 5

// Watchdog declares a hang when a program has shown no sign of life for too long. The signs are coming
// round the driving loop, calling OSBYTE (as the game does to read a key) or OSWORD, and waiting for a
// character.
type Watchdog struct {
	// IgnoreHangs stops a hang from being a fault.
	IgnoreHangs bool

	session *Session
	liveness
}

// liveness is the part of a watchdog that a snapshot copies.
type liveness struct {
	lastAlive  uint64 // the cycle of the last sign of life
	readingKey bool   // the program is waiting for a character
}

// Suspicious reports whether the program has been quiet for so long that it may soon be declared hung.
func (w *Watchdog) Suspicious() bool {
	const longQuiet = bbc.ClockRate * 3 / 2
	return !w.readingKey && w.session.Cycles()-w.lastAlive > longQuiet
}

// notice looks for signs of life among the events at the instruction that is about to run.
func (w *Watchdog) notice(pc uint16, events event) {
	s := w.session
	if events&atLoop != 0 {
		w.lastAlive = s.Cycles()
	}
	if events&(atOSCall|atKeyIsRead) != 0 {
		s.watch(pc, atOSCall|atKeyIsRead, false)
		w.readingKey = false
		w.lastAlive = s.Cycles()
	}
	if events&atReadKey != 0 {
		w.readingKey = true
		s.watch(returnAddress(s.Machine), atKeyIsRead, true)
	}
}

// check declares a hang if it is time to. Menus call the operating system all the time, and stopping at
// every call would be slow, so calls are watched for only after a quiet second.
func (w *Watchdog) check() {
	s := w.session
	quiet := s.Cycles() - w.lastAlive
	if w.IgnoreHangs || w.readingKey || quiet < bbc.ClockRate {
		return
	}
	if quiet >= hangSeconds*bbc.ClockRate {
		pc := findStuckAddress(s.Machine)
		message := fmt.Sprintf("hung: looping for %d seconds at %s", hangSeconds, s.phase.describe(pc))
		s.fault = s.phase.blame(FaultHang, pc, message)
	} else if s.phase != Booting {
		s.watch(addrOSBYTE, atOSCall, true)
		s.watch(addrOSWORD, atOSCall, true)
	}
}

// findStuckAddress runs on a little, and stops at the instruction that ran most often. It prefers the
// program's instructions to the operating system's.
func findStuckAddress(m *bbc.Machine) uint16 {
	const steps = 20_000
	scores := map[uint16]int{}
	for range steps {
		pc := m.Registers().PC
		if pc < bbc.RAMSize && scores[pc] == 0 {
			scores[pc] = steps // No address in ROM can score more than this.
		}
		scores[pc]++
		m.Step()
	}
	stuck := m.Registers().PC
	for pc, score := range scores {
		if score > scores[stuck] || score == scores[stuck] && pc < stuck {
			stuck = pc
		}
	}
	for i := 0; i < steps && m.Registers().PC != stuck; i++ {
		m.Step()
	}
	return stuck
}
