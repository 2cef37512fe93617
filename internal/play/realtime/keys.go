package realtime

import (
	"slices"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/replay"
)

// Controls are what the player is doing to the car.
type Controls struct {
	// Analogue says that the steering is not by keys, so the game should read the joystick.
	Analogue bool
	// Steer is from -1 to 1 for the usual travel, and the pedals are from 0 to 1.
	Steer, Throttle, Brake            float64
	Harder, Starter, GearUp, GearDown bool
	// Shifted is any of the game's own keys that are wanted with SHIFT.
	Shifted []bbc.Key
}

// Revs reads the keys once in a driving loop, about ten times a second, so a brisk tap could fall between
// two looks. Every press is therefore made to last a loop, within these limits.
const (
	shortestPress = bbc.ClockRate / 25
	longestPress  = bbc.ClockRate / 5
)

// mostTypedAhead is the most characters that may wait to be typed.
const mostTypedAhead = 40

// driver is what the player's hands have done to the machine.
type driver struct {
	input     func(replay.Input)
	byHand    bool // the player has touched the controls
	inherited bool // a saved state or a recording may have left keys down
	presses   []press
	stick     stick
	lastTyped rune
	repeats   int // how many times in a row that has been typed
}

// press is a key that is down in the machine.
type press struct {
	key   bbc.Key
	until uint64 // the cycle before which it is not released
	held  bool   // the player is still holding it
}

// listening reports whether the player's controls do anything now.
func (p *Player) listening() bool {
	return (p.motion == Normal || p.motion == Fast) && !p.watching() && !p.preparing
}

// Drive works the car by the keys or the joystick, and puts the game in the mode for that.
func (p *Player) Drive(c Controls) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if !p.listening() {
		return
	}
	if p.inherited {
		p.letGo()
	}
	if p.assisting() {
		p.driveWithAids(c)
		return
	}
	s := p.session
	onTrack := !s.Machine.Teletext()
	analogue := c.Analogue && s.Engine.Name != game.Scout
	readingJoystick := s.Telemetry.Car().Joystick

	keys := slices.Clone(c.Shifted)
	add := func(wanted bool, key bbc.Key) {
		if wanted && onTrack {
			keys = append(keys, key)
		}
	}
	add(analogue && !readingJoystick, bbc.KeyF2)
	add(!analogue && readingJoystick, bbc.KeyF1)
	if len(keys) > 0 {
		keys = append(keys, bbc.KeyShift)
	}
	add(c.Starter, game.KeyFor('t'))
	if analogue {
		// SPACE makes the joystick four times as strong. It is held throughout, since changing it along
		// with the joystick would jerk the wheel.
		add(true, game.KeyFor(' '))
		p.moveStick(c, readingJoystick && onTrack)
	} else {
		const pressed = 0.4 // of a control's travel
		add(c.Steer < -pressed, game.KeyFor('l'))
		add(c.Steer > pressed, game.KeyFor(';'))
		add(c.Harder, game.KeyFor(' '))
		add(c.Throttle > pressed, game.KeyFor('s'))
		add(c.Brake > pressed, game.KeyFor('a'))
		add(c.GearUp, game.KeyFor('q'))
		add(c.GearDown, bbc.KeyTab)
	}
	p.hold(keys)
}

// pressCycles returns how long a press must last for the game to be sure of seeing it.
func (p *Player) pressCycles() uint64 {
	return min(max(p.session.Telemetry.LoopCycles()*9/8, shortestPress), longestPress)
}

// hold says which keys are to be down. Every other is released once it has been down for long enough.
func (p *Player) hold(keys []bbc.Key) {
	for i := range p.presses {
		p.presses[i].held = slices.Contains(keys, p.presses[i].key)
	}
	for _, key := range keys {
		if !slices.ContainsFunc(p.presses, func(down press) bool { return down.key == key }) {
			p.input(replay.Switch(replay.Key, byte(key), true))
			p.presses = append(p.presses, press{key: key, until: p.session.Cycles() + p.pressCycles(), held: true})
		}
	}
}

func (p *Player) releaseKeys() {
	p.presses = slices.DeleteFunc(p.presses, func(down press) bool {
		over := !down.held && p.session.Cycles() >= down.until
		if over {
			p.input(replay.Switch(replay.Key, byte(down.key), false))
		}
		return over
	})
}

// letGo releases whatever the machine has held, since the player may no longer be holding it.
func (p *Player) letGo() {
	for _, in := range replay.ReleaseAll() {
		p.input(in)
	}
	p.presses = nil
	p.stick = stick{}
	p.inherited = false
	if p.assistant != nil {
		p.assistant.Forget()
		p.steadyWheel()
	}
}

// Type types a character, if the BBC Micro has it. The repeats of a held key are dropped when they come
// faster than they can be typed.
func (p *Player) Type(char rune) {
	const repeatsAhead = 12 // enough to rub out a whole name
	p.mu.Lock()
	defer p.mu.Unlock()
	if !p.listening() {
		return
	}
	if char != p.lastTyped {
		p.repeats = 0
	}
	p.lastTyped = char
	p.repeats++
	waiting := p.session.Inputs.Typist.Waiting()
	if waiting >= mostTypedAhead || p.repeats > repeatsAhead && waiting > 0 {
		return
	}
	if _, _, ok := bbc.KeyFor(char); ok {
		p.input(replay.Input{Kind: replay.Type, Value: uint16(char)})
	}
}
