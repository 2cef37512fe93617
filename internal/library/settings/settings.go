// Package settings reads and changes the player's settings file, which docs/playing.md describes.
//
// Start reading at [Parse]. A file need hold only what differs from the defaults. One with a fault is never
// half used: the error names it, and the defaults apply. actions.go lists what can be bound to keys, and
// keys.go names the keys. A [Change] edits the text one line at a time, so the player's comments survive.
package settings

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"github.com/revs-emu/revs/internal/base/textfile"
)

const version, maxSize = 1, 64 << 10

// Settings are what the player has chosen.
type Settings struct {
	Version int `toml:"version"`
	Window  struct {
		FullScreen bool `toml:"full_screen"`
		Mute       bool `toml:"mute"`
		Overlay    bool `toml:"overlay"`
		Hints      bool `toml:"hints"`
	} `toml:"window"`
	Picture struct {
		View      string `toml:"view"`
		Camera    string `toml:"camera"`
		Ghost     bool   `toml:"ghost"`
		Scanlines bool   `toml:"scanlines"`
	} `toml:"picture"`
	Aids struct {
		// Asked says that the player has answered the question at the first start.
		Asked    bool `toml:"asked"`
		Starter  bool `toml:"starter"`
		Gears    bool `toml:"gears"`
		Brakes   bool `toml:"brakes"`
		Steering bool `toml:"steering"`
		Line     bool `toml:"line"`
	} `toml:"aids"`
	// Game is the engine, and the last quick race.
	Game struct {
		Engine string `toml:"engine"`
		Class  string `toml:"class"`
		Laps   int    `toml:"laps"`
		Grid   int    `toml:"grid"`
	} `toml:"game"`
	Steering struct {
		DeadZone    float64 `toml:"dead_zone"`
		Sensitivity float64 `toml:"sensitivity"`
		Mouse       bool    `toml:"mouse"`
	} `toml:"steering"`
	// Wheel is for any device that is not a gamepad. Steer, Throttle and Brake are the numbers of axes.
	Wheel struct {
		Steer    int `toml:"steer"`
		Throttle int `toml:"throttle"`
		Brake    int `toml:"brake"`
		Rest     int `toml:"pedals_rest_at"`
		// These are set when the axes are chosen by moving them. An empty device is any that looks like a wheel.
		SteerDevice    string `toml:"steer_device"`
		ThrottleDevice string `toml:"throttle_device"`
		BrakeDevice    string `toml:"brake_device"`
		SteerReversed  bool   `toml:"steer_reversed"`
		// BrakeReversed says that the brake rests at the other end from the throttle.
		BrakeReversed bool    `toml:"brake_reversed"`
		DeadZone      float64 `toml:"dead_zone"`
	} `toml:"wheel"`
	Share struct {
		// Page is the address of the browser player, for the editor's links.
		Page string `toml:"page"`
	} `toml:"share"`
	Keys     map[Action]string `toml:"keys"`
	MenuKeys map[Action]string `toml:"menu_keys"`

	// Bindings has every action's keys.
	Bindings map[Action][]Key `toml:"-"`
}

const template = `# Settings for revs. Change them in the window, or take the # from the start of a line here.
version = 1

[window]
# full_screen = false
# mute = false
# overlay = false     # the map, and the gap to your best lap
# hints = true        # how to start the car

[picture]
# view = "smooth"     # or "original"
# camera = "cockpit"  # or "chase" or "trackside"
# ghost = true        # your best lap runs beside you
# scanlines = false   # on the original picture

[aids]
# asked = false       # whether you have been asked if you are new to Revs
# starter = false
# gears = false
# brakes = false
# steering = false
# line = false        # the racing line, in the smooth view

[game]
# engine = ""         # "acornsoft" or "superior"; otherwise the first that is installed
# class = "novice"    # of a quick race; or "amateur" or "professional"
# laps = 5            # or 10 or 20
# grid = 20           # your place on its grid

[steering]
# dead_zone = 0.08    # the share of a stick's travel that does nothing
# sensitivity = 1.0   # from 0.2 to 4
# mouse = false       # steer with the mouse

[wheel]               # the window's settings choose these as you move them
# steer = 0
# throttle = 1
# brake = 2           # or the same as throttle, if one axis has both
# pedals_rest_at = 1  # or -1
# dead_zone = 0.0
# steer_device = ""   # a device's name, if the wheel and pedals are separate
# throttle_device = ""
# brake_device = ""
# steer_reversed = false
# brake_reversed = false

[share]
# page = ""           # the address of the browser player, for the editor's links

# Keys go by their place on a US keyboard. Separate several with spaces. docs/playing.md
# has all their names. A key that you give to one action is taken from any other. An action
# keeps its usual keys on any kind of device that you do not mention.
`

// Template returns a file that sets nothing, and shows everything that can be set.
func Template() []byte {
	return []byte(template + "[keys]\n" + examples(gameKeys) + "\n[menu_keys]\n" + examples(menuKeys))
}

func examples(bindings []binding) string {
	var text strings.Builder
	for _, b := range bindings {
		fmt.Fprintf(&text, "# %s = %q\n", b.action, b.keys)
	}
	return text.String()
}

// The names of the two views.
const (
	SmoothView   = "smooth"
	OriginalView = "original"
)

// defaults returns the usual settings, with no keys bound yet.
func defaults() *Settings {
	s := new(Settings)
	s.Window.Hints = true
	s.Picture.View = SmoothView
	s.Picture.Camera = "cockpit"
	s.Picture.Ghost = true
	s.Game.Class = "novice"
	s.Game.Laps = 5
	s.Game.Grid = 20
	s.Steering.DeadZone = 0.08
	s.Steering.Sensitivity = 1
	s.Wheel.Throttle = 1
	s.Wheel.Brake = 2
	s.Wheel.Rest = 1
	return s
}

// Default returns the settings of someone who has no file.
func Default() *Settings {
	s := defaults()
	_ = s.bind() // The tests rule out an error.
	return s
}

// Parse reads a file. If it is at fault, the error names it and the settings are the defaults.
func Parse(name string, data []byte) (*Settings, error) {
	s, err := parse(data)
	if err != nil {
		return Default(), fmt.Errorf("%s: %w; it has been left alone, and the usual settings are used", name, err)
	}
	return s, nil
}

func parse(data []byte) (*Settings, error) {
	const mostBrackets = 500 // The parser would run out of stack on a file that is nested very deeply.
	s := defaults()
	text := textfile.DecodeTOML(data[:min(len(data), maxSize)])
	if len(data) > maxSize || strings.Count(text, "[")+strings.Count(text, "{") > mostBrackets {
		return nil, errors.New("it is too large to be a settings file")
	}
	err := toml.NewDecoder(strings.NewReader(text)).DisallowUnknownFields().Decode(s)
	unknown, malformed := new(toml.StrictMissingError), new(toml.DecodeError)
	switch {
	case s.Version > version:
		return nil, fmt.Errorf("it is version %d, and this revs reads up to %d", s.Version, version)
	case errors.As(err, &unknown):
		line, _ := unknown.Errors[0].Position()
		name := strings.Join(unknown.Errors[0].Key(), ".")
		return nil, fmt.Errorf("line %d: there is no setting %s", line, textfile.Quote(name))
	case errors.As(err, &malformed):
		line, _ := malformed.Position()
		cause := strings.TrimPrefix(malformed.Error(), "toml: ")
		if strings.HasPrefix(cause, "cannot ") { // The parser has no type for this error, and its words are Go's.
			cause = `this value is of the wrong kind (keys go in one pair of quotes, as in "w up")`
		}
		return nil, fmt.Errorf("line %d: %s", line, cause)
	case err != nil:
		return nil, err
	case s.Version < 1:
		return nil, errors.New(`it lacks the line "version = 1"`)
	}
	return s, errors.Join(s.check(), s.bind())
}

func (s *Settings) check() error {
	for _, c := range []struct {
		name             string
		value, low, high float64
	}{
		{"steering.dead_zone", s.Steering.DeadZone, 0, 0.9},
		{"steering.sensitivity", s.Steering.Sensitivity, 0.2, 4},
		{"wheel.dead_zone", s.Wheel.DeadZone, 0, 0.9},
		{"game.grid", float64(s.Game.Grid), 1, 20},
		{"wheel.steer", float64(s.Wheel.Steer), 0, 63},
		{"wheel.throttle", float64(s.Wheel.Throttle), 0, 63},
		{"wheel.brake", float64(s.Wheel.Brake), 0, 63},
	} {
		if !(c.value >= c.low && c.value <= c.high) {
			return fmt.Errorf("%s is %g, and should be from %g to %g", c.name, c.value, c.low, c.high)
		}
	}
	if s.Wheel.Rest != 1 && s.Wheel.Rest != -1 {
		return errors.New("wheel.pedals_rest_at should be 1 or -1")
	}
	if !slices.Contains([]int{5, 10, 20}, s.Game.Laps) {
		return errors.New("game.laps should be 5, 10 or 20")
	}
	return errors.Join(
		checkChoice("picture.view", s.Picture.View, SmoothView, OriginalView),
		checkChoice("picture.camera", s.Picture.Camera, "cockpit", "chase", "trackside"),
		checkChoice("game.engine", s.Game.Engine, "acornsoft", "superior", "other", ""),
		checkChoice("game.class", s.Game.Class, "novice", "amateur", "professional"))
}

func checkChoice(name, value string, choices ...string) error {
	if slices.Contains(choices, value) {
		return nil
	}
	return fmt.Errorf(`%s is %s, and should be one of "%s"`, name, textfile.Quote(value), strings.Join(choices, `", "`))
}

func (s *Settings) bind() error {
	s.Bindings = map[Action][]Key{}
	return errors.Join(s.bindTable("keys", gameKeys, s.Keys), s.bindTable("menu_keys", menuKeys, s.MenuKeys))
}
