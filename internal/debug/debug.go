// Package debug is the debugger's core, which its front ends share. It goes
// backwards by replaying from a snapshot, so that is as exact as going forwards.
// docs/debugger.md is the manual.
package debug

import (
	"context"
	"errors"
	"fmt"
	"image"
	"slices"
	"testing/fstest"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/emu"
	"github.com/revs-emu/revs/emu/asm"
	"github.com/revs-emu/revs/internal/base/picture"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/history"
	"github.com/revs-emu/revs/internal/game/replay"
	"github.com/revs-emu/revs/internal/game/symbols"
	"github.com/revs-emu/revs/trackfile"
)

// DefaultLimit is the emulated seconds after which a command that runs the machine gives up.
const DefaultLimit = 600

// Debugger controls a session. It must be used by one goroutine at a time.
type Debugger struct {
	Session *game.Session
	Symbols *symbols.Table
	// IntoInterrupts makes stepping go into interrupt handlers.
	IntoInterrupts bool
	// Limit is in emulated seconds; 0 is none.
	Limit int
	// Pace, if set, makes Continue go in real time. It calls run with ever later
	// cycles until that returns false.
	Pace func(ctx context.Context, run func(until uint64) bool)

	history     *history.History
	breakpoints []*Breakpoint
	lastID      int
	observers   observers
	hook        *game.HookRun // as it goes when left alone
}

// New takes over a session that has not yet run. inputs may be nil.
func New(s *game.Session, inputs replay.Source) *Debugger {
	s.Watchdog.IgnoreHangs = true
	return &Debugger{Session: s, Symbols: symbols.New(s), Limit: DefaultLimit, history: history.New(s, inputs)}
}

// Open runs to where debugging starts: a place if one is given, or else the end
// of a recording if that is given, or else CallTrackHook.
func (d *Debugger) Open(ctx context.Context, where string, end uint64) (Stop, error) {
	if where == "" && end != 0 {
		// A recording of a failure ends one cycle into the instruction that failed.
		for d.Session.Cycles() < end-1 && d.Session.Fault() == nil && ctx.Err() == nil {
			d.history.Run(end - 1)
		}
		return d.stop(ctx, Stop{Reason: Done, Message: "The end of the recording."}), nil
	}
	place := Place{Low: trackfile.HookAddress, High: trackfile.HookAddress, First: game.Swapped, Last: game.Running}
	if where != "" {
		var err error
		if place, err = d.Locate(where); err != nil {
			return Stop{}, err
		}
	}
	return d.RunTo(ctx, place), nil
}

// PC is the address of the next instruction.
func (d *Debugger) PC() uint16 { return d.Session.Machine.Registers().PC }

// Peek reads memory, and disturbs nothing.
func (d *Debugger) Peek(addr uint16) byte { return d.Session.Machine.Peek(addr) }

// Reach is the emulated seconds for which the debugger can go back.
func (d *Debugger) Reach() float64 {
	return float64(d.Session.Cycles()-d.history.Start()) / bbc.ClockRate
}

// Poke changes RAM.
func (d *Debugger) Poke(addr uint16, data []byte) error {
	return d.PokeAll(map[uint16][]byte{addr: data})
}

// PokeAll changes RAM in several places, or in none if any is not RAM.
func (d *Debugger) PokeAll(changes map[uint16][]byte) error {
	for addr, data := range changes {
		if int(addr)+len(data) > bbc.RAMSize {
			return fmt.Errorf("&%04X is not in RAM, which ends at &7FFF", max(addr, bbc.RAMSize))
		}
	}
	d.history.Edit(func() {
		for addr, data := range changes {
			_ = d.Session.Machine.Load(addr, data) // checked above
		}
	})
	d.Symbols.Refresh()
	return nil
}

// Assemble puts instructions, separated by colons, into memory, and gives the address after them.
func (d *Debugger) Assemble(addr uint16, text string) (uint16, error) {
	source := fmt.Sprintf("ORG %d : %s\n", addr, text)
	for _, word := range slices.Compact(slices.Sorted(slices.Values(identifiers.FindAllString(text, -1)))) {
		if n, ok := d.Symbols.Lookup(word); ok && n.Name == word {
			source += fmt.Sprintf("%s = %d\n", word, n.Start)
		}
	}
	program, err := asm.Assemble(fstest.MapFS{"line": {Data: []byte(source)}}, "line")
	if located := new(asm.Error); errors.As(err, &located) {
		return addr, errors.New(located.Message)
	} else if err != nil {
		return addr, err
	}
	if len(program.Code) == 0 {
		return addr, errors.New("that makes no bytes")
	}
	return program.Origin + uint16(len(program.Code)), d.Poke(program.Origin, program.Code)
}

// SetRegister changes a register or a flag.
func (d *Debugger) SetRegister(name string, value int) error {
	r := d.Session.Machine.Registers()
	name, limit := registerName(name), 0xFF
	bytes := map[string]*byte{"a": &r.A, "x": &r.X, "y": &r.Y, "s": &r.S, "p": &r.P}
	switch flag, isFlag := flags[name]; {
	case name == "pc":
		r.PC, limit = uint16(value), 0xFFFF
	case bytes[name] != nil:
		*bytes[name] = byte(value)
		r.P &= emu.FlagN | emu.FlagV | emu.FlagD | emu.FlagI | emu.FlagZ | emu.FlagC
	case isFlag:
		r.P, limit = r.P&^flag|flag*byte(value), 1
	default:
		return fmt.Errorf("%s is not a register or a flag; change memory with: set *%[1]s = VALUE", name)
	}
	if value < 0 || value > limit {
		return fmt.Errorf("%s holds from 0 to %d, not %d", name, limit, value)
	}
	d.history.Edit(func() { d.Session.Machine.SetRegisters(r) })
	return nil
}

// Input changes a key or a joystick, in place of any inputs that were to come.
func (d *Debugger) Input(in replay.Input) { d.history.Input(in) }

// Screenshot gives the last complete field. It replays that, so nothing is drawn until it is wanted.
func (d *Debugger) Screenshot() *image.Paletted {
	const threeFields = bbc.ClockRate * 3 / 50
	now, still := d.Session.Cycles(), picture.Blank()
	d.history.Seek(now - min(now, threeFields))
	d.Session.Machine.OnField(still.Keep)
	d.history.Seek(now)
	d.Session.Machine.OnField(nil)
	return &still.Paletted
}

// Patches gives the bytes of the engine that the hook has changed so far.
func (d *Debugger) Patches() (patches []game.Write) {
	if d.hook == nil {
		d.hook = new(game.HookRun)
		if s, err := game.Start(d.Session.Config); err == nil {
			if run, _ := game.RunHook(s); run != nil { // a hook that fails has still made some
				d.hook = run
			}
		}
	}
	for _, w := range d.hook.Patches() {
		if w.New = d.Peek(w.Address); w.New != w.Old && d.Session.Phase() == game.Running {
			patches = append(patches, w)
		}
	}
	return patches
}
