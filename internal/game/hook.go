package game

import (
	"fmt"
	"maps"
	"slices"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/emu"
	"github.com/revs-emu/revs/internal/game/probe"
	"github.com/revs-emu/revs/trackfile"
)

// engineStart is the lowest address of the engine's code once it has unpacked itself.
const engineStart = 0x0B00

// maxHookSteps bounds the memory that is spent on a hook that never returns.
const maxHookSteps = 20_000

// Write is a byte that the hook has written, other than on the stack.
type Write struct {
	Address uint16 `json:"address"`
	Old     byte   `json:"old"`
	New     byte   `json:"new"`
}

// Patches reports whether the write changes the engine's code or tables.
func (w Write) Patches() bool {
	return w.Old != w.New && w.Address >= engineStart && w.Address < bbc.RAMSize && !InTrack(w.Address)
}

// HookRun is what CallTrackHook did, from its first instruction to its last RTS. Interrupts are left out.
type HookRun struct {
	Instructions, Cycles int
	Writes               []Write // one for each address, in order of address
	Before, After        []byte  // copies of RAM
	// Steps holds the first instructions that ran, up to maxHookSteps.
	Steps []probe.Step
}

// Patches returns the writes that change the engine.
func (r *HookRun) Patches() []Write {
	return slices.DeleteFunc(slices.Clone(r.Writes), func(w Write) bool { return !w.Patches() })
}

// RunHook runs a new session as far as CallTrackHook, and then steps through the hook. The error is a
// [*Fault]. If the fault is in the hook, what the hook had done by then is returned too.
func RunHook(s *Session) (*HookRun, error) {
	s.SetBreakpoint(trackfile.HookAddress, true)
	err := runToBreakpoint(s, "call the track's hook", loopSeconds)
	s.SetBreakpoint(trackfile.HookAddress, false)
	if err != nil {
		return nil, err
	}

	run := &HookRun{Before: s.Machine.RAM(), Writes: []Write{}}
	writes := map[uint16]Write{}
	checker := newReturnChecker(s)
	var interrupts probe.Nesting
	for s.fault == nil && !checker.returned() {
		s.fault = checker.check()
		step := probe.Before(s.Machine)
		s.Step()
		step.After(s.Machine)
		if interrupts.Depth() == 0 {
			run.Instructions++
			run.Cycles += step.Cycles
			noteWrite(writes, step, s.Machine)
			if len(run.Steps) < maxHookSteps {
				run.Steps = append(run.Steps, step)
			}
		}
		interrupts.Follow(step)
	}
	for _, addr := range slices.Sorted(maps.Keys(writes)) {
		run.Writes = append(run.Writes, writes[addr])
	}
	run.After = s.Machine.RAM()

	if s.fault == nil {
		return run, nil
	}
	if checker.unmatchedRTS != nil {
		s.fault = checker.unmatchedRTS
	}
	return run, s.fault
}

// noteWrite records any write by a step that has just run. An address keeps the first Old that it had.
func noteWrite(writes map[uint16]Write, step probe.Step, m *bbc.Machine) {
	if step.Access&probe.Write == 0 {
		return
	}
	w, seen := writes[step.Address]
	if !seen {
		w = Write{Address: step.Address, Old: step.Old}
	}
	w.New = m.Peek(step.Address)
	writes[step.Address] = w
}

// returnAddressSize is the number of bytes that a JSR pushes.
const returnAddressSize = 2

// returnChecker follows a hook's calls and returns, to see that it gets back to the engine in good time
// and with the stack as it found it.
type returnChecker struct {
	session  *Session
	returnPC uint16 // the engine's instruction after its call to the hook
	returnS  byte   // the stack pointer that the engine expects there
	deadline uint64
	calls    []byte // the stack pointer just after each JSR, starting with the engine's
	lastPC   uint16 // the last instruction that ran in RAM

	// unmatchedRTS blames the first RTS that matches no JSR. That may be a deliberate computed jump, so it is
	// reported only if the hook then goes wrong.
	unmatchedRTS *Fault
}

// newReturnChecker returns a checker for a session that is at the hook's first instruction.
func newReturnChecker(s *Session) *returnChecker {
	r := s.Machine.Registers()
	return &returnChecker{
		session:  s,
		returnPC: returnAddress(s.Machine),
		returnS:  r.S + returnAddressSize,
		deadline: s.Cycles() + 2*hangSeconds*bbc.ClockRate,
		calls:    []byte{r.S},
		lastPC:   r.PC,
	}
}

// returned reports whether the hook has returned properly.
func (c *returnChecker) returned() bool {
	r := c.session.Machine.Registers()
	return r.PC == c.returnPC && r.S == c.returnS
}

// check looks at the instruction that is about to run, in a hook that has not returned properly. It
// returns a fault, or nil.
func (c *returnChecker) check() *Fault {
	s := c.session
	r := s.Machine.Registers()
	switch {
	case r.PC == c.returnPC:
		return faultf(FaultStack, c.lastPC, "the hook returned from %s %s",
			s.phase.describe(c.lastPC), describeImbalance(c.returnS, r.S))
	case s.Cycles() > c.deadline:
		return faultf(FaultHang, c.lastPC, "hung: the hook does not return; it is at %s", s.phase.describe(c.lastPC))
	case r.PC >= bbc.RAMSize:
		return nil // The operating system's use of the stack is not checked.
	case stackPage+uint16(r.S) < stackFloor:
		return faultf(FaultStack, c.lastPC, "%s, at %s", overflowMessage, s.phase.describe(c.lastPC))
	}
	switch s.Machine.Peek(r.PC) {
	case probe.JSR:
		c.calls = append(c.calls, r.S-returnAddressSize)
	case probe.RTS:
		c.matchRTS(r)
	}
	c.lastPC = r.PC
	return nil
}

// matchRTS checks that the RTS that is about to run has the stack pointer that a JSR left.
func (c *returnChecker) matchRTS(r emu.Registers) {
	if c.unmatchedRTS != nil {
		return
	}
	// Drop the calls that have already returned. Those to the operating system return unseen.
	for len(c.calls) > 1 && c.calls[len(c.calls)-1] < r.S {
		c.calls = c.calls[:len(c.calls)-1]
	}
	if want := c.calls[len(c.calls)-1]; want != r.S {
		c.unmatchedRTS = faultf(FaultStack, r.PC, "the hook came to the RTS at %s %s",
			c.session.phase.describe(r.PC), describeImbalance(want, r.S))
	}
}

// describeImbalance says how the stack pointer came to be got, when it should be want.
func describeImbalance(want, got byte) string {
	if got < want {
		return fmt.Sprintf("having pushed %d more than it pulled", want-got)
	}
	return fmt.Sprintf("having pulled %d more than it pushed", got-want)
}

// Trail is what [Follow] finds out about the instructions that led to a fault.
type Trail struct {
	// LastInTrack is the address of the last of the track's instructions to have run, or 0.
	LastInTrack uint16
	// Overflow is the address of the first instruction that pushed into the stack's last bytes, or 0. An
	// instruction of the track's is preferred to an earlier one elsewhere, such as in an interrupt handler.
	Overflow uint16
}

// Follow runs a session an instruction at a time, until a cycle or a fault. It is slow, so it is meant for
// repeating the last moments of a run that has failed.
func Follow(s *Session, until uint64) Trail {
	var t Trail
	for s.Cycles() < until && s.fault == nil {
		before := s.Machine.Registers()
		s.Step()
		after := s.Machine.Registers()
		if InTrack(before.PC) {
			t.LastInTrack = before.PC
		}
		lastPushed := stackPage + uint16(after.S) + 1
		overflowed := after.S < before.S && lastPushed < stackFloor+stackGuardSize
		betterSuspect := t.Overflow == 0 || InTrack(before.PC) && !InTrack(t.Overflow)
		if overflowed && betterSuspect {
			t.Overflow = before.PC
		}
	}
	return t
}
