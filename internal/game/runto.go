package game

import (
	"fmt"

	"github.com/revs-emu/revs/bbc"
)

// addrControlPoint is the place in the driving loop where the car has moved and nothing is yet drawn.
// A joystick that is moved there has always been converted by the time that the next loop reads it.
const addrControlPoint = 0x1716

// The emulated seconds allowed for the driving loop to come round, and for getting through menus.
const (
	loopSeconds = 10
	menuSeconds = 60
)

// RunToNextLoop runs to the next moment at which a driver decides, through any menus that the session is
// working. The caller must have no breakpoints set. The error is a [*Fault].
func RunToNextLoop(s *Session) error {
	s.SetBreakpoint(addrControlPoint, true)
	s.Step()
	if len(s.Menus.steps) > 0 {
		return runToBreakpoint(s, "reach the track", menuSeconds)
	}
	return runToBreakpoint(s, "come round the driving loop", loopSeconds)
}

// RunToMenus runs until the game has left the track. The error is a [*Fault].
func RunToMenus(s *Session) error {
	s.SetBreakpoint(addrControlPoint, false)
	s.SetBreakpoint(addrLeaveTrack, true)
	defer s.SetBreakpoint(addrLeaveTrack, false)
	return runToBreakpoint(s, "leave the track when asked", menuSeconds)
}

// runToBreakpoint runs to a breakpoint. If none comes in time, it declares a hang that names the goal.
func runToBreakpoint(s *Session, goal string, seconds uint64) error {
	if s.Run(s.Cycles() + seconds*bbc.ClockRate) {
		pc := findStuckAddress(s.Machine)
		where := s.phase.describe(pc)
		message := fmt.Sprintf("hung: the game does not %s in %d seconds; it is at %s", goal, seconds, where)
		s.fault = &Fault{FaultHang, pc, message}
	}
	if s.fault != nil {
		return s.fault
	}
	return nil
}
