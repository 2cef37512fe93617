package aids

import (
	"math"
	"slices"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/replay"
)

// The joystick's measures, as the game reads them.
const (
	// usualTravel is the sideways travel that gives the lock for the tightest hairpin, with SPACE held.
	usualTravel = 100
	// The pedal does nothing short of leastPedal, and no more beyond fullPedal.
	leastPedal, fullPedal = 10, 100
	// The fire button changes up if the throttle is at upPedal or more, and otherwise down.
	upPedal = 80
)

// pressed is the share of a control's travel beyond which it counts as a key that is down.
const pressed = 0.4

// decision is how the controls are to be held through one driving loop.
type decision struct {
	joystick bool    // the game is to read the joystick, and not the keys
	steer    int8    // the joystick's travel, or -1, 0 or 1 for the keys; right is positive
	harder   bool    // SPACE is held
	pedal    float64 // from -1 for full brake to 1 for full throttle
	change   int     // 1 to change up and -1 to change down
	starter  bool
	// switching says that the game has yet to be told whether to read the joystick or the keys.
	switching bool
}

// keys returns the keys that are to be down.
func (d decision) keys() []bbc.Key {
	var keys []bbc.Key
	add := func(wanted bool, key bbc.Key) {
		if wanted {
			keys = append(keys, key)
		}
	}
	add(d.switching, bbc.KeyShift)
	add(d.switching && d.joystick, bbc.KeyF2)
	add(d.switching && !d.joystick, bbc.KeyF1)
	add(d.starter, game.KeyFor('t'))
	add(d.harder, game.KeyFor(' '))
	if !d.joystick {
		add(d.steer < 0, game.KeyFor('l'))
		add(d.steer > 0, game.KeyFor(';'))
		add(d.pedal > pressed, game.KeyFor('s'))
		add(d.pedal < -pressed, game.KeyFor('a'))
		add(d.change > 0, game.KeyFor('q'))
		add(d.change < 0, bbc.KeyTab)
	}
	return keys
}

// pedalTravel returns the joystick's travel forwards. No power reaches the wheels during a change of gear,
// so the throttle is then free to say which way the change goes.
func (d decision) pedalTravel() int8 {
	if d.change > 0 {
		return fullPedal
	}
	if d.pedal == 0 {
		return 0
	}
	travel := math.Copysign(clamp(math.Abs(d.pedal)*fullPedal, leastPedal, fullPedal), d.pedal)
	if d.change < 0 {
		travel = min(travel, upPedal-2)
	}
	return int8(math.Round(travel))
}

// hands holds the machine's keys and joystick, and makes an input only when one of them must move.
type hands struct {
	input func(replay.Input)
	down  []bbc.Key
	fire  bool

	known        bool // steer and pedal are where the machine's joystick is
	steer, pedal int8
}

// hold moves the keys and the joystick as a decision says.
func (h *hands) hold(d decision) {
	h.holdKeys(d.keys(), d.joystick && d.change != 0)
	if !d.joystick {
		return
	}
	if !h.known || d.steer != h.steer {
		h.input(game.Steer(d.steer))
	}
	if !h.known || d.pedalTravel() != h.pedal {
		h.input(game.Pedal(d.pedalTravel()))
	}
	h.known = true
	h.steer = d.steer
	h.pedal = d.pedalTravel()
}

// holdKeys presses some keys and perhaps the fire button, and releases the others that it had pressed.
func (h *hands) holdKeys(keys []bbc.Key, fire bool) {
	for _, key := range h.down {
		if !slices.Contains(keys, key) {
			h.input(replay.Switch(replay.Key, byte(key), false))
		}
	}
	for _, key := range keys {
		// The driver uses SHIFT too, and may have released it.
		if key == bbc.KeyShift || !slices.Contains(h.down, key) {
			h.input(replay.Switch(replay.Key, byte(key), true))
		}
	}
	if fire != h.fire {
		h.input(replay.Switch(replay.Fire, 0, fire))
	}
	h.down = keys
	h.fire = fire
}

// release lets go of every key and the fire button.
func (h *hands) release() { h.holdKeys(nil, false) }
