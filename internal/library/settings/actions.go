package settings

// Action is something that a key or a button can do. Its value is its name in the file.
type Action string

// The actions that work the car.
const (
	SteerLeft   Action = "steer_left"
	SteerRight  Action = "steer_right"
	SteerHarder Action = "steer_harder"
	Throttle    Action = "throttle"
	Brake       Action = "brake"
	GearUp      Action = "gear_up"
	GearDown    Action = "gear_down"
	Starter     Action = "starter"
)

// The actions that are the engine's own commands.
const (
	Pits       Action = "pits"
	Retire     Action = "retire"
	FirstMenu  Action = "first_menu"
	AssistOff  Action = "assist_off"
	AssistOn   Action = "assist_on"
	VolumeDown Action = "volume_down"
	VolumeUp   Action = "volume_up"
)

// The other actions while a game is on.
const (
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
	View        Action = "view"
	Camera      Action = "camera"
	Ghost       Action = "ghost"
	Edit        Action = "edit"
)

// The actions in the track picker and the menus.
const (
	Up          Action = "up"
	Down        Action = "down"
	Left        Action = "left"
	Right       Action = "right"
	Accept      Action = "accept"
	Back        Action = "back"
	Competition Action = "competition"
	BestLap     Action = "best_lap"
	Autopilot   Action = "autopilot"
	Engine      Action = "engine"
	Download    Action = "download"
	Race        Action = "race"
	Scout       Action = "scout"
	Search      Action = "search"
	Options     Action = "settings"
)

// binding is an action and its usual keys, as they would be written in the file.
type binding struct {
	action Action
	keys   string
}

// GameActions returns the actions that can be done during a game, in the order of the file.
func GameActions() (actions []Action) {
	for _, b := range gameKeys {
		actions = append(actions, b.action)
	}
	return actions
}

var gameKeys = []binding{
	{SteerLeft, "l left"},
	{SteerRight, "; right"},
	{SteerHarder, "space pad:left_stick"},
	{Throttle, "s up mouse:left"},
	{Brake, "a down mouse:right"},
	{GearUp, "q pad:rb pad:a button:4 mouse:wheel_up"},
	{GearDown, "tab pad:lb pad:x button:5 mouse:wheel_down"},
	{Starter, "t pad:y button:3 mouse:middle"},
	{Pits, "b shift+f10"},
	{Retire, "shift+x shift+f7"},
	{FirstMenu, "shift+n"},
	{AssistOff, "7 shift+f3"},
	{AssistOn, "8 shift+f6"},
	{VolumeDown, "- shift+f4"},
	{VolumeUp, "= shift+f5"},
	{Menu, "escape pad:start button:9"},
	{Help, "h f1"},
	{Pause, "p pause shift+end"},
	{Rewind, "r pad:b button:1"},
	{FastForward, "f pad:right"},
	{SaveState, "5"},
	{LoadState, "9"},
	{Screenshot, "c"},
	{FullScreen, "alt+enter f11"},
	{Mute, "m"},
	{Overlay, "o pad:back button:8"},
	{Mouse, "shift+m shift+f2"},
	{View, "v pad:left"},
	{Camera, "n pad:right_stick"},
	{Ghost, "g"},
	{Edit, "e"},
}

var menuKeys = []binding{
	{Up, "up pad:up button:5 mouse:wheel_up"},
	{Down, "down pad:down button:4 mouse:wheel_down"},
	{Left, "left pad:left"},
	{Right, "right pad:right"},
	{Accept, "enter space pad:a button:0"},
	{Back, "escape pad:b pad:start button:1 button:9"},
	{Competition, "c pad:x button:2"},
	{BestLap, "w pad:y button:3"},
	{Autopilot, "a pad:rb"},
	{Engine, "e pad:lb"},
	{Download, "d pad:back button:8"},
	{Race, "r"},
	{Scout, "l"},
	{Search, "/ control+f"},
	{Options, "s"},
}
