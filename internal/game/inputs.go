package game

import (
	"math"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game/replay"
	"github.com/revs-emu/revs/internal/game/typist"
)

// never is the cycle of an input that does not come.
const never = math.MaxUint64

// Inputs works a session's keys and joystick. Whatever is to be recorded must go through it.
type Inputs struct {
	// Typist types text, a key at a time, as the session runs.
	Typist typist.Typist
	// OnInput, if set, is told of each input.
	OnInput func(replay.Event)

	machine *bbc.Machine
	held    Controls      // as the last call to Hold left them
	source  replay.Source // being replayed, or nil
	next    replay.Event  // the source's next event
}

// Apply changes a key or a joystick now.
func (in *Inputs) Apply(input replay.Input) {
	if input.Kind == replay.Type {
		_ = in.Typist.Type(string(rune(input.Value))) // A recording holds only what can be typed.
		return
	}
	input.Apply(in.machine)
	if in.OnInput != nil {
		in.OnInput(replay.Event{Cycle: in.machine.Cycles(), Input: input})
	}
}

// SetKey presses or releases a key.
func (in *Inputs) SetKey(key bbc.Key, down bool) {
	in.Apply(replay.Switch(replay.Key, byte(key), down))
}

// CapsLock reports whether the caps lock light is on.
func (in *Inputs) CapsLock() bool { return in.machine.CapsLock() }

// Hold moves the joystick and keys from where the last call left them.
func (in *Inputs) Hold(c Controls) {
	was := in.held
	in.held = c
	if c.Steer != was.Steer {
		in.Apply(Steer(c.Steer))
	}
	if c.Pedal != was.Pedal {
		in.Apply(Pedal(c.Pedal))
	}
	if (c.Buttons^was.Buttons)&Fire != 0 {
		in.Apply(replay.Switch(replay.Fire, 0, c.Buttons&Fire != 0))
	}
	for _, b := range buttonKeys {
		down := c.Buttons&b.buttons != 0
		wasDown := was.Buttons&b.buttons != 0
		if down != wasDown {
			in.SetKey(b.key, down)
		}
	}
}

// Replay has the session take inputs from a source as it runs, each on its own cycle.
func (in *Inputs) Replay(source replay.Source) {
	in.source = source
	in.fetch()
	in.applyDue()
}

// fetch takes the next event from the source.
func (in *Inputs) fetch() {
	next, more := in.source()
	if !more {
		in.source = nil
		next.Cycle = never
	}
	in.next = next
}

// applyDue applies every event of the source whose cycle has come.
func (in *Inputs) applyDue() {
	for in.next.Cycle <= in.machine.Cycles() {
		in.Apply(in.next.Input)
		in.fetch()
	}
}
