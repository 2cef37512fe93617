package game

import (
	"fmt"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/emu"
	"github.com/revs-emu/revs/internal/game/probe"
	"github.com/revs-emu/revs/internal/game/replay"
	"github.com/revs-emu/revs/internal/game/typist"
	"github.com/revs-emu/revs/roms"
	"github.com/revs-emu/revs/trackfile"
)

const (
	addrOSRDCH      = 0xFFE0
	addrOSWORD      = 0xFFF1
	addrOSBYTE      = 0xFFF4
	addrResetVector = 0xFFFC
	stackPage       = probe.StackPage
)

// Config is what a session runs.
type Config struct {
	Engine *Engine
	Track  *trackfile.Track
	OS     []byte // nil for our own
}

// event is something that the session watches for at an address. Saved states hold these, so add only at the end.
type event uint16

const (
	atUser     event = 1 << iota // the caller's breakpoint
	atReady                      // the operating system has started
	atHook                       // the engine has accepted the track
	atRejected                   // or has not
	atLoop
	atReset
	atMissingCall
	atOSCall    // a sign of life
	atReadKey   // the program waits for a character,
	atKeyIsRead // and has it
	atFence
	atSwapped
	atUnpacked
)

// Session is a machine running an engine on a track.
//
// What the session does by itself, such as typing, it does at fixed cycle
// counts, so that a run does not depend on how it is sliced.
type Session struct {
	Config
	Machine *bbc.Machine
	Typist  typist.Typist
	// Patient stops a hang from being a fault.
	Patient bool
	// OnInput, if set, is told of each input.
	OnInput func(replay.Event)
	// OnLoop, if set, is called on arriving at the head of the driving loop.
	OnLoop func()

	watches   map[uint16]event
	source    replay.Source
	nextInput replay.Event
	monitor   *Monitor
	progress
}

// progress is the part of a session that a snapshot can copy by assignment.
type progress struct {
	saved    uint64 // the cycle of the last snapshot
	noticed  uint64 // the cycle of the last arrival that has been dealt with
	nextTick uint64
	script   []scriptStep
	stepAge  int // ticks since the first step of the script began

	phase      Phase
	loops      int
	lastLoop   uint64
	loopCycles uint64
	lastAlive  uint64
	readingKey bool
	crashes    int
	held       Controls
	fault      *Fault
}

// Start switches a machine on. The engine and track are loaded as soon as its
// operating system has started.
func Start(c Config) (*Session, error) {
	if EngineAddress+len(c.Engine.Code) > trackfile.LoadAddress {
		return nil, fmt.Errorf("an engine has at most %d bytes, but this has %d",
			trackfile.LoadAddress-EngineAddress, len(c.Engine.Code))
	}
	os := c.OS
	if os == nil {
		os = roms.OS().Code
	}
	m, err := bbc.New(os, roms.Launcher().Code)
	if err != nil {
		return nil, err
	}
	m.StopAtOddOpcodes(true)
	s := &Session{Config: c, Machine: m, watches: map[uint16]event{}}
	s.nextTick, s.nextInput.Cycle = typist.Interval, never
	s.watch(roms.Launcher().Symbols["ready"], atReady, true)
	if c.OS == nil {
		s.watch(roms.OS().Symbols["missingReported"], atMissingCall, true)
	}
	return s, nil
}

// Loops counts arrivals at the head of the driving loop.
func (s *Session) Loops() int { return s.loops }

// LoopCycles is the time between the last two, or 0 outside the driving loop.
func (s *Session) LoopCycles() uint64 {
	if s.Machine.Teletext() {
		return 0
	}
	return s.loopCycles
}

// Fault is what has stopped the session for good, or nil.
func (s *Session) Fault() *Fault { return s.fault }

// Cycles is the machine's cycle count.
func (s *Session) Cycles() uint64 { return s.Machine.Cycles() }

// SetBreakpoint makes Run stop, or no longer stop, before the instruction at addr.
func (s *Session) SetBreakpoint(addr uint16, on bool) { s.watch(addr, atUser, on) }

func (s *Session) watch(addr uint16, e event, on bool) {
	events := s.watches[addr] &^ e
	if on {
		events |= e
	}
	s.watches[addr] = events
	s.Machine.SetBreakpoint(addr, events != 0 || s.monitor.watches(addr))
}

// Run runs until the cycle count is at least until, and returns true. It
// returns false if it first comes to a breakpoint or a fault.
func (s *Session) Run(until uint64) bool {
	m := s.Machine
	for s.fault == nil && m.Cycles() < until {
		if !m.Run(min(until, s.nextTick, s.nextInput.Cycle)) {
			s.notice()
			if s.fault != nil || s.watches[m.Registers().PC]&atUser != 0 {
				return false
			}
			m.Step()
		}
		s.tick()
	}
	return s.fault == nil
}

// Step runs one instruction, ignoring breakpoints.
func (s *Session) Step() {
	if s.notice(); s.fault == nil {
		s.Machine.Step()
		s.tick()
	}
}

// Settle does now what the session would do before the next instruction, so
// that the machine is seen as that instruction will find it.
func (s *Session) Settle() { s.notice() }

// Reconsider looks again for a fault at that instruction, once the caller has changed the machine.
func (s *Session) Reconsider() {
	pc := s.Machine.Registers().PC
	s.fault = s.findFault(pc, s.watches[pc])
}

// notice deals, once, with the instruction that is about to run.
func (s *Session) notice() {
	m := s.Machine
	if s.noticed == m.Cycles() || s.fault != nil {
		return
	}
	if s.watches[m.Registers().PC]&atReady != 0 {
		s.load()
	}
	s.noticed = m.Cycles()
	pc := m.Registers().PC
	events := s.watches[pc]
	switch {
	case events&atSwapped != 0:
		s.phase = Swapped
		s.watch(pc, atSwapped, false)
		s.watch(s.Engine.Symbols()["SetupGame"], atUnpacked, true)
	case events&(atUnpacked|atHook) != 0:
		s.phase = Running
		s.watch(pc, atUnpacked, false)
	}
	if events&atHook != 0 {
		s.watch(pc, atHook, false)
		s.watch(s.Engine.rejected, atRejected, false)
	}
	if events&atLoop != 0 {
		s.loops++
		s.loopCycles, s.lastLoop, s.lastAlive = m.Cycles()-s.lastLoop, m.Cycles(), m.Cycles()
	}
	if events&(atOSCall|atKeyIsRead) != 0 {
		s.watch(pc, atOSCall|atKeyIsRead, false)
		s.readingKey, s.lastAlive = false, m.Cycles()
	}
	if events&atReadKey != 0 {
		s.readingKey = true
		s.watch(s.returnAddress(), atKeyIsRead, true)
	}
	if events&atFence != 0 {
		s.crashes++
	}
	if s.fault = s.findFault(pc, events); s.fault == nil && s.monitor != nil {
		s.fault = s.monitor.notice(pc, events)
	}
	if events&atLoop != 0 && s.OnLoop != nil {
		s.OnLoop()
	}
}

func (s *Session) peekWord(addr uint16) uint16 { return probe.Word(s.Machine, addr) }

// returnAddress is where an RTS would go.
func (s *Session) returnAddress() uint16 {
	return s.peekWord(stackPage+uint16(s.Machine.Registers().S)+1) + 1
}

// load does what *LOAD and *RUN would.
func (s *Session) load() {
	m := s.Machine
	s.watch(m.Registers().PC, atReady, false)
	// Start has checked that the engine fits, and every track does.
	_ = m.Load(trackfile.LoadAddress, s.Track.Bytes())
	_ = m.Load(EngineAddress, s.Engine.Code)
	m.SetRegisters(emu.Registers{PC: EngineAddress, S: m.Registers().S})
	s.phase, s.lastAlive = Loaded, m.Cycles()

	s.watch(trackfile.HookAddress, atHook, true)
	s.watch(s.Engine.rejected, atRejected, true)
	s.watch(s.Engine.loop, atLoop, true)
	s.watch(s.peekWord(addrResetVector), atReset, true)
	s.watch(addrOSRDCH, atReadKey, true)
	if s.Engine.Name != Scout {
		s.watch(addrHitFence, atFence, true)
		s.watch(addrMoveCode, atSwapped, true)
	}
}

// tick does the session's own work, if it is due.
func (s *Session) tick() {
	s.takeInputs()
	if s.Cycles() < s.nextTick {
		return
	}
	s.nextTick += typist.Interval
	s.followScript()
	s.Typist.Tick(s)
	if !s.Patient {
		s.checkAlive()
	}
}
