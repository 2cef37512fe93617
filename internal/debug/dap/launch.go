package dap

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	protocol "github.com/google/go-dap"

	"github.com/revs-emu/revs/internal/base/textfile"
	"github.com/revs-emu/revs/internal/debug"
	"github.com/revs-emu/revs/internal/debug/console"
	"github.com/revs-emu/revs/internal/debug/hookfile"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/launch"
)

// Launch is the arguments of a launch request. They mean the same as the flags of "revs debug".
type Launch struct {
	// Track may also be a hook's source, which stands for the track's source that names it.
	Track       string   `json:"track"`
	Engine      string   `json:"engine"`
	OS          string   `json:"os"`
	Input       string   `json:"input"`
	Until       string   `json:"until"`
	Symbols     []string `json:"symbols"`
	Autopilot   bool     `json:"autopilot"`
	FixChecksum bool     `json:"fixChecksum"`
	// NoDebug runs the game without stopping, until it fails or reaches the time limit.
	NoDebug bool `json:"noDebug"`
}

// editorKeys are the keys that editors keep for themselves in a launch configuration, apart from
// those that start with an underscore.
var editorKeys = []string{
	"type", "request", "name", "preLaunchTask", "postDebugTask", "presentation", "internalConsoleOptions",
	"debugServer", "serverReadyAction", "suppressMultipleSessionWarning", "linux", "osx", "windows",
}

// parseLaunch reads a launch configuration, and warns the client of each key that will have no effect.
func parseLaunch(arguments json.RawMessage, client *connection) (Launch, error) {
	var l Launch
	var given map[string]json.RawMessage
	if err := errors.Join(json.Unmarshal(arguments, &l), json.Unmarshal(arguments, &given)); err != nil {
		if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok && wrong.Field != "" {
			return l, fmt.Errorf("%q in the launch configuration must be %s", wrong.Field, jsonKind(wrong))
		}
		return l, errors.New(`the launch configuration must be an object, such as {"track": "mytrack.toml"}`)
	}
	var ours []string
	for field := range reflect.TypeFor[Launch]().Fields() {
		ours = append(ours, field.Tag.Get("json"))
	}
	for _, key := range slices.Sorted(maps.Keys(given)) {
		isKey := func(known string) bool { return strings.EqualFold(known, key) }
		if !strings.HasPrefix(key, "_") && !slices.ContainsFunc(slices.Concat(ours, editorKeys), isKey) {
			client.say(fmt.Sprintf("Warning: %s in the launch configuration has no effect; the settings are %s.",
				textfile.Quote(key), strings.Join(ours, ", ")))
		}
	}
	return l, nil
}

// jsonKind describes the value that was wanted in place of a wrong one.
func jsonKind(wrong *json.UnmarshalTypeError) string {
	switch {
	case wrong.Field == "symbols":
		return `a list of files, such as ["hook.asm"]`
	case wrong.Type.Kind() == reflect.Bool:
		return "true or false"
	default:
		return "text in quotes"
	}
}

// launched is a game that the client has launched.
type launched struct {
	config    Launch
	console   *console.Console
	firstStop debug.Stop
	// session is the one for which the client's breakpoints were last set.
	session *game.Session
	// quit is set by the quit command.
	quit bool
	// stop ends any autopilot.
	stop context.CancelFunc
}

func (g *launched) close() error {
	g.stop()
	return g.console.Close()
}

// open starts a game, and runs it to its first stop.
func (s *server) open(ctx context.Context, config Launch) (*launched, error) {
	launcher, err := s.newLauncher(s.client)
	if err != nil {
		return nil, err
	}
	track, err := hookfile.TrackFor(config.Track)
	if err != nil {
		return nil, err
	}
	if track != config.Track {
		s.client.say(fmt.Sprintf("The track is %s, whose hook has this file.", track))
	}
	request := console.Request{Until: config.Until, Symbols: config.Symbols, Game: launch.Request{
		Options:   launch.Options{Engine: config.Engine, OS: config.OS, FixChecksum: config.FixChecksum},
		Practice:  config.Input == "",
		Autopilot: config.Autopilot,
		Input:     config.Input,
	}}
	if track != "" {
		request.Game.Track = &track
	}
	g := &launched{config: config}
	ctx, g.stop = context.WithCancel(ctx)
	g.console, g.firstStop, err = console.Open(ctx, launcher, request, s.client)
	if err != nil {
		g.stop()
		return nil, err
	}
	g.session = g.console.Debugger.Session
	return g, nil
}

// followRestart reports whether the console has started a new game since it was last called.
func (g *launched) followRestart() bool {
	previous := g.session
	g.session = g.console.Debugger.Session
	return g.session != previous
}

// use makes a game the one that requests are about.
func (s *server) use(g *launched) {
	s.game = g
	s.sources.use(g.console.Debugger.Symbols)
	s.breakpoints.noDebug = g.config.NoDebug
	s.breakpoints.renew(g.console.Debugger)
}

func (s *server) launch(ctx context.Context, arguments json.RawMessage) (reply, error) {
	if s.game != nil {
		return reply{}, errors.New("a track has been launched already")
	}
	config, err := parseLaunch(arguments, s.client)
	if err != nil {
		return reply{}, err
	}
	g, err := s.open(ctx, config)
	if err != nil {
		return reply{}, err
	}
	s.use(g)
	// The client waits for this event before it sets its breakpoints, which need the symbols.
	return reply{afterwards: func() { s.client.sendEvent("initialized", new(protocol.InitializedEvent)) }}, nil
}

// begin tells the client of the first stop or, if the game is not to be debugged, lets it run on.
func (s *server) begin(ctx context.Context) {
	if s.game.config.NoDebug && s.game.firstStop.Reason == debug.Done {
		s.runner.start(ctx, move{run: s.game.console.Debugger.Continue})
		return
	}
	s.announce(s.game.firstStop, "entry")
}

// restart builds the track again and starts a new game, with the same breakpoints. After an error, the
// old game is as it was.
func (s *server) restart(ctx context.Context, arguments json.RawMessage) (reply, error) {
	if s.game == nil {
		return reply{}, errNotLaunched
	}
	var wrapper struct {
		Latest json.RawMessage `json:"arguments"`
	}
	_ = json.Unmarshal(arguments, &wrapper) // The arguments are optional.
	config := s.game.config
	if wrapper.Latest != nil {
		latest, err := parseLaunch(wrapper.Latest, s.client)
		if err != nil {
			return reply{}, err
		}
		config = latest
	}
	var err error
	if reflect.DeepEqual(config, s.game.config) {
		err = s.restartConsole(ctx)
	} else {
		err = s.replaceGame(ctx, config)
	}
	if err != nil {
		return reply{}, err
	}
	s.terminated = false
	s.configured = true
	return reply{afterwards: func() { s.begin(ctx) }}, nil
}

// restartConsole starts the same configuration again. It keeps all that was set in the debug console.
func (s *server) restartConsole(ctx context.Context) error {
	g := s.game
	s.breakpoints.unsetAll() // The client is told of any that move, so the console need not print that.
	defer s.breakpoints.renew(g.console.Debugger)
	stop, err := g.console.Restart(ctx)
	if err != nil {
		return err
	}
	g.firstStop = stop
	g.quit = false
	g.followRestart()
	return nil
}

// replaceGame starts another configuration, with a new debug console.
func (s *server) replaceGame(ctx context.Context, config Launch) error {
	g, err := s.open(ctx, config)
	if err != nil {
		return err
	}
	if err := s.game.close(); err != nil {
		s.client.say("Error: " + err.Error())
	}
	s.use(g)
	return nil
}
