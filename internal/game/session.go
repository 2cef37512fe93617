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

// pauseInterval is the number of cycles between calls to [Config.Pause].
const pauseInterval = 10 * typist.Interval

// Config is what a session runs.
type Config struct {
	Engine *Engine
	Track  *trackfile.Track
	OS     []byte // the operating system ROM, or nil for our own
	// Pause, if set, is called after every tenth of an emulated second. It lets a long run share its thread.
	Pause func()
}

// Setup returns the names and digests by which recordings and baselines know a configuration.
func (c Config) Setup() replay.Setup {
	os := replay.Part{Name: "revs", Digest: replay.Digest(roms.OS().Code)}
	if c.OS != nil {
		os = replay.Part{Name: "other", Digest: replay.Digest(c.OS)}
	}
	return replay.Setup{
		Track:  replay.Part{Name: c.Track.Name(), Digest: replay.Digest(c.Track.Bytes())},
		Engine: replay.Part{Name: c.Engine.Name, Digest: replay.Digest(c.Engine.Code)},
		OS:     os,
	}
}

// event is a set of things that the session watches for at an address.
// Saved states hold these values, so a new one must be added at the end.
type event uint16

const (
	atUser        event = 1 << iota // the caller has set a breakpoint
	atReady                         // the operating system has started
	atHook                          // the engine has accepted the track, and calls its hook
	atRejected                      // the engine has rejected the track
	atLoop                          // the driving loop has come round
	atReset                         // the program has jumped to the reset routine
	atMissingCall                   // the program has made a call that our operating system lacks
	atOSCall                        // the program has called the operating system, so it is alive
	atReadKey                       // the program has begun to wait for a character
	atKeyIsRead                     // the character has come
	atFence                         // the car has hit the fence
	atSwapped                       // the track has been swapped into place
	atUnpacked                      // the engine has unpacked itself
)

// Session is a machine running an engine on a track.
//
// Whatever the session does by itself, such as typing, it does at fixed cycle counts. A run therefore
// does not depend on how the caller slices it up.
type Session struct {
	Config
	Machine   *bbc.Machine
	Inputs    Inputs
	Menus     Menus
	Telemetry Telemetry
	Watchdog  Watchdog
	// OnLoop, if set, is called on arriving at the head of the driving loop.
	OnLoop func()

	watches map[uint16]event
	monitor *Monitor
	progress
}

// progress is how far a session has got. A snapshot copies it by assignment.
type progress struct {
	noticed  uint64 // the cycle of the last instruction that notice has dealt with
	nextTick uint64 // the cycle on which tick next has work to do

	phase      Phase
	loops      int
	lastLoop   uint64 // the cycle of the last arrival at the driving loop
	loopCycles uint64
	crashes    int
	fault      *Fault
}

// Start switches a machine on. The engine and track are loaded as soon as its operating system has started.
func Start(c Config) (*Session, error) {
	const room = trackfile.LoadAddress - EngineAddress
	if len(c.Engine.Code) > room {
		return nil, fmt.Errorf("an engine has at most %d bytes, but this has %d", room, len(c.Engine.Code))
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
	s.Inputs = Inputs{machine: m, next: replay.Event{Cycle: never}}
	s.Menus = Menus{machine: m, typist: &s.Inputs.Typist, scout: c.Engine.Name == Scout}
	s.Telemetry = Telemetry{machine: m, engine: c.Engine, track: c.Track, progress: &s.progress}
	s.Watchdog = Watchdog{session: s}
	s.nextTick = typist.Interval
	s.watch(roms.Launcher().Symbols["ready"], atReady, true)
	if c.OS == nil {
		s.watch(roms.OS().Symbols["missingReported"], atMissingCall, true)
	}
	return s, nil
}

// Phase returns how far the engine has got in starting.
func (s *Session) Phase() Phase { return s.phase }

// Loops returns the number of arrivals at the head of the driving loop.
func (s *Session) Loops() int { return s.loops }

// Fault returns what has stopped the session for good, or nil.
func (s *Session) Fault() *Fault { return s.fault }

// Cycles returns the machine's cycle count.
func (s *Session) Cycles() uint64 { return s.Machine.Cycles() }

// SetBreakpoint makes Run stop, or no longer stop, before the instruction at addr.
func (s *Session) SetBreakpoint(addr uint16, on bool) { s.watch(addr, atUser, on) }

// watch starts or stops watching for some events at an address.
func (s *Session) watch(addr uint16, e event, on bool) {
	events := s.watches[addr] &^ e
	if on {
		events |= e
	}
	s.watches[addr] = events
	s.Machine.SetBreakpoint(addr, events != 0 || s.monitor.watches(addr))
}

// Run runs until the cycle count is at least until, and returns true.
// It returns false if it first comes to a breakpoint or a fault.
func (s *Session) Run(until uint64) bool {
	m := s.Machine
	for s.fault == nil && m.Cycles() < until {
		if !m.Run(min(until, s.nextTick, s.Inputs.next.Cycle)) {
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
	s.notice()
	if s.fault == nil {
		s.Machine.Step()
		s.tick()
	}
}

// PrepareStep does now whatever the session would do just before the next instruction, such as loading
// the engine. The caller then sees the machine as that instruction will find it.
func (s *Session) PrepareStep() { s.notice() }

// RecheckFault looks again for a fault at the next instruction. Call it after changing the machine.
func (s *Session) RecheckFault() {
	pc := s.Machine.Registers().PC
	s.fault = findFault(s, pc, s.watches[pc])
}

// notice deals with the events at the instruction that is about to run. It does so only once.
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
	s.followStartUp(pc, events)
	s.Watchdog.notice(pc, events)
	if events&atLoop != 0 {
		s.loops++
		s.loopCycles = m.Cycles() - s.lastLoop
		s.lastLoop = m.Cycles()
	}
	if events&atFence != 0 {
		s.crashes++
	}
	s.fault = findFault(s, pc, events)
	if s.fault == nil && s.monitor != nil {
		s.fault = s.monitor.notice(pc, events)
	}
	if events&atLoop != 0 && s.OnLoop != nil {
		s.OnLoop()
	}
}

// followStartUp moves the phase on. The engine reuses its start-up code's memory, so each of these
// addresses is watched only while it means what it did.
func (s *Session) followStartUp(pc uint16, events event) {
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
}

// returnAddress returns the address to which an RTS would now go.
func returnAddress(m *bbc.Machine) uint16 {
	return probe.Word(m, stackPage+uint16(m.Registers().S)+1) + 1
}

// load does what *LOAD would do with the track, and *RUN with the engine.
func (s *Session) load() {
	m := s.Machine
	s.watch(m.Registers().PC, atReady, false)
	// Start has checked that the engine fits, and every track does.
	_ = m.Load(trackfile.LoadAddress, s.Track.Bytes())
	_ = m.Load(EngineAddress, s.Engine.Code)
	m.SetRegisters(emu.Registers{PC: EngineAddress, S: m.Registers().S})
	s.phase = Loaded
	s.Watchdog.lastAlive = m.Cycles()

	s.watch(trackfile.HookAddress, atHook, true)
	s.watch(s.Engine.rejected, atRejected, true)
	s.watch(s.Engine.loop, atLoop, true)
	s.watch(probe.Word(m, addrResetVector), atReset, true)
	s.watch(addrOSRDCH, atReadKey, true)
	if s.Engine.Name != Scout {
		s.watch(addrHitFence, atFence, true)
		s.watch(addrMoveCode, atSwapped, true)
	}
}

// tick applies any inputs that are due. A hundred times a second it also works the menus and the
// watchdog.
func (s *Session) tick() {
	s.Inputs.applyDue()
	if s.Cycles() < s.nextTick {
		return
	}
	s.nextTick += typist.Interval
	if s.phase != Booting {
		s.Menus.followScript()
	}
	s.Inputs.Typist.Tick(&s.Inputs)
	s.Watchdog.check()
	if s.Pause != nil && s.nextTick%pauseInterval == 0 {
		s.Pause()
	}
}
