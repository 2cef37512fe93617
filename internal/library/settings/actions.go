package settings

import (
	"slices"
	"strconv"
	"strings"
)

// Action is something that a key or a button can do. The names are those in the file.
type Action string

// The actions while a game is on.
const (
	SteerLeft   Action = "steer_left"
	SteerRight  Action = "steer_right"
	SteerHarder Action = "steer_harder"
	Throttle    Action = "throttle"
	Brake       Action = "brake"
	GearUp      Action = "gear_up"
	GearDown    Action = "gear_down"
	Starter     Action = "starter"

	Pits       Action = "pits"
	Retire     Action = "retire"
	FirstMenu  Action = "first_menu"
	AssistOff  Action = "assist_off"
	AssistOn   Action = "assist_on"
	VolumeDown Action = "volume_down"
	VolumeUp   Action = "volume_up"

	Menu        Action = "menu"
	Help        Action = "help"
	Pause       Action = "pause"
	Rewind      Action = "rewind"
	FastForward Action = "fast_forward"
	SaveState   Action = "save_state"
	LoadState   Action = "load_state"
	Screenshot  Action = "screenshot"
	FullScreen  Action = "full_screen"
	Mute        Action = "mute"
	Overlay     Action = "overlay"
	Mouse       Action = "mouse"
)

// The actions in the track picker and the menus.
const (
	Up          Action = "up"
	Down        Action = "down"
	Accept      Action = "accept"
	Back        Action = "back"
	Competition Action = "competition"
	BestLap     Action = "best_lap"
	Autopilot   Action = "autopilot"
	Engine      Action = "engine"
	Download    Action = "download"
)

type binding struct {
	action Action
	keys   string
}

var (
	gameKeys = []binding{
		{SteerLeft, "l left"}, {SteerRight, "; right"}, {SteerHarder, "space pad:left_stick"},
		{Throttle, "s up mouse:left"}, {Brake, "a down mouse:right"},
		{GearUp, "q pad:rb pad:a button:4 mouse:wheel_up"}, {GearDown, "tab pad:lb pad:x button:5 mouse:wheel_down"},
		{Starter, "t pad:y button:3 mouse:middle"},
		{Pits, "b shift+f10"}, {Retire, "shift+x shift+f7"}, {FirstMenu, "shift+n shift+right"},
		{AssistOff, "7 shift+f3"}, {AssistOn, "8 shift+f6"}, {VolumeDown, "- shift+f4"}, {VolumeUp, "= shift+f5"},
		{Menu, "escape pad:start button:9"}, {Help, "h f1"}, {Pause, "p pause shift+end"},
		{Rewind, "r pad:b button:1"}, {FastForward, "f pad:right"}, {SaveState, "5"}, {LoadState, "9"},
		{Screenshot, "c"}, {FullScreen, "alt+enter f11"}, {Mute, "m"}, {Overlay, "o pad:back button:8"}, {Mouse, "shift+m shift+f2"},
	}
	menuKeys = []binding{
		{Up, "up pad:up button:5 mouse:wheel_up"}, {Down, "down pad:down button:4 mouse:wheel_down"},
		{Accept, "enter space pad:a button:0"}, {Back, "escape pad:b pad:start button:1 button:9"},
		{Competition, "c pad:x button:2"}, {BestLap, "w pad:y button:3"}, {Autopilot, "a pad:rb"}, {Engine, "e pad:lb"}, {Download, "d pad:back button:8"},
	}
)

// Keyboard names the keys, by what they are on a US layout.
var Keyboard = strings.Fields("a b c d e f g h i j k l m n o p q r s t u v w x y z 0 1 2 3 4 5 6 7 8 9 ; ' , . / \\ [ ] - = ` " +
	"space tab enter escape backspace delete insert home end pageup pagedown left right up down pause shift control alt " +
	"f1 f2 f3 f4 f5 f6 f7 f8 f9 f10 f11 f12 numpad0 numpad1 numpad2 numpad3 numpad4 numpad5 numpad6 numpad7 numpad8 numpad9")

// PadButtons names a gamepad's, in the order of the W3C's standard layout.
var PadButtons = strings.Fields("a b x y lb rb lt rt back start left_stick right_stick up down left right")

// Key is a key or a button, and any modifier that must be held as it is pressed.
type Key struct{ Modifier, Name string }

func parseKey(text string) (k Key, ok bool) {
	if k.Modifier, k.Name, ok = strings.Cut(text, "+"); !ok {
		k = Key{Name: text}
	}
	device, button, _ := strings.Cut(k.Name, ":")
	number, err := strconv.ParseUint(button, 10, 7)
	return k, slices.Contains([]string{"", "shift", "control", "alt"}, k.Modifier) && (slices.Contains(Keyboard, k.Name) ||
		device == "pad" && slices.Contains(PadButtons, button) ||
		device == "button" && err == nil && strconv.FormatUint(number, 10) == button ||
		device == "mouse" && slices.Contains([]string{"left", "right", "middle", "wheel_up", "wheel_down"}, button))
}

// Device is "pad", "button" or "mouse", or "" for the keyboard.
func (k Key) Device() string {
	if device, _, found := strings.Cut(k.Name, ":"); found {
		return device
	}
	return ""
}

// String names a key for people.
func (k Key) String() string {
	name := strings.ReplaceAll(strings.TrimPrefix(strings.TrimPrefix(k.Name, "pad:"), "mouse:"), "_", " ")
	if name == "left stick" || name == "right stick" {
		return strings.ToUpper(name[:1]) + "3" // as pads' makers call a press of the stick
	}
	if arrow := map[string]string{"left": "←", "right": "→", "up": "↑", "down": "↓"}[name]; arrow != "" && k.Device() != "mouse" {
		name = arrow
	} else if len(name) <= len("f10") && !slices.Contains([]string{"tab", "end", "alt"}, name) {
		name = strings.ToUpper(name)
	} else {
		name = strings.ToUpper(name[:1]) + strings.Replace(name[1:], ":", " ", 1)
	}
	if k.Modifier != "" {
		return Key{Name: k.Modifier}.String() + "+" + name
	}
	return name
}
