package launch

import (
	"fmt"
	"strings"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/bbc/media"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/typist"
	"github.com/revs-emu/revs/roms"
)

// Bare describes a plain Model B with no game.
type Bare struct {
	// OS is the file of an operating system ROM, or empty for our own.
	OS string
	// ROMs are the files for the sideways slots, from slot 15 down.
	ROMs []string
	// Loads are the files to put in RAM once the machine has started. Each is written FILE@WHERE.
	Loads []string
	// Text is typed after the files have been loaded. A newline is RETURN.
	Text string
}

// NewBareRun switches on a machine with no game, and prepares to run it as far as a goal.
func NewBareRun(b Bare, goal RunGoal) (*Run, error) {
	m, err := newBareMachine(b)
	if err != nil {
		return nil, err
	}
	r := &Run{Machine: m.Machine, runner: m, goal: goal}
	var typingCycles uint64
	if b.Text != "" {
		typingCycles = m.typist.Duration()
	}
	if err := r.setEnd(game.OSSymbols(), typingCycles); err != nil {
		return nil, err
	}
	return r, nil
}

// bareStartCycle is when a bare machine is given its files and its first key. The delay lets its
// operating system start.
const bareStartCycle = 1.5 * bbc.ClockRate

// bareMachine is a machine that loads its files and types its text as it runs.
type bareMachine struct {
	*bbc.Machine
	loads    []ramLoad
	typist   typist.Typist
	nextTick uint64 // the cycle at which the typist next moves
}

func newBareMachine(b Bare) (*bareMachine, error) {
	os, err := ReadOS(b.OS)
	if err != nil {
		return nil, err
	}
	if os == nil {
		os = roms.OS().Code
	}
	sideways, err := readSidewaysROMs(b.ROMs)
	if err != nil {
		return nil, err
	}
	machine, err := bbc.New(os, sideways...)
	if err != nil {
		return nil, err
	}
	m := &bareMachine{Machine: machine, nextTick: bareStartCycle}
	for _, spec := range b.Loads {
		load, err := readLoad(spec)
		if err != nil {
			return nil, fmt.Errorf("--load: %w", err)
		}
		m.loads = append(m.loads, load)
	}
	text := strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(b.Text)
	if err := m.typist.Type(text); err != nil {
		return nil, fmt.Errorf("--type: %w", err)
	}
	return m, nil
}

func readSidewaysROMs(paths []string) ([][]byte, error) {
	var images [][]byte
	for _, path := range paths {
		image, err := media.ReadFile(path)
		if err != nil {
			return nil, err
		}
		if len(image) == 0 || len(image) > bbc.ROMSize {
			return nil, fmt.Errorf("%s is not a sideways ROM: it has %d bytes, and a slot holds %d",
				path, len(image), bbc.ROMSize)
		}
		images = append(images, image)
	}
	return images, nil
}

// ramLoad is a file's bytes and the address at which they go.
type ramLoad struct {
	addr uint16
	data []byte
}

// readLoad reads the file of a FILE@WHERE, and checks that it fits in RAM.
func readLoad(spec string) (ramLoad, error) {
	at := strings.LastIndex(spec, "@")
	if at < 1 {
		return ramLoad{}, fmt.Errorf("%q is not FILE@WHERE, as in code.bin@0x2000", spec)
	}
	path, where := spec[:at], spec[at+1:]
	addr, err := game.OSSymbols().Resolve(where)
	if err != nil {
		return ramLoad{}, err
	}
	data, err := media.ReadFile(path)
	if err != nil {
		return ramLoad{}, err
	}
	if int(addr)+len(data) > bbc.RAMSize {
		return ramLoad{}, fmt.Errorf("%s has %d bytes, which from &%04X run past the end of RAM at &7FFF",
			path, len(data), addr)
	}
	return ramLoad{addr: addr, data: data}, nil
}

// Run runs until a cycle and returns true, or until a breakpoint and returns false.
func (m *bareMachine) Run(until uint64) bool {
	for m.Cycles() < until {
		if !m.Machine.Run(min(until, m.nextTick)) {
			return false
		}
		m.tick()
	}
	return true
}

// Step runs one instruction, ignoring breakpoints.
func (m *bareMachine) Step() {
	m.Machine.Step()
	m.tick()
}

// tick loads the files and moves the typist on, if it is time to.
func (m *bareMachine) tick() {
	if m.Cycles() < m.nextTick {
		return
	}
	m.nextTick += typist.Interval
	for _, load := range m.loads {
		_ = m.Load(load.addr, load.data) // readLoad has checked that it fits.
	}
	m.loads = nil
	m.typist.Tick(m.Machine)
}

// Fault returns nil. Without a game nothing is a fault: a BRK is only how BASIC reports an error.
func (*bareMachine) Fault() *game.Fault { return nil }
