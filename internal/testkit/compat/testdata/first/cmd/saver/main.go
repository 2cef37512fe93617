// Command saver is compiled into the first release, to store and read what only its window would.
//
//	saver template            prints the settings file that the window writes
//	saver settings FILE       prints, as JSON, what a settings file means
//	saver drive TRACK ENGINE  drives, and stores a state and a best lap in the library
package main

import (
	"context"
	"encoding/json"
	"errors"
	"log"
	"os"

	"github.com/pelletier/go-toml/v2"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/autopilot"
	"github.com/revs-emu/revs/internal/front"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/laps"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/replay"
	"github.com/revs-emu/revs/internal/settings"
	"github.com/revs-emu/revs/internal/store"
)

func main() {
	var err error
	switch os.Args[1] {
	case "template":
		_, err = os.Stdout.Write(settings.Template())
	case "settings":
		err = printSettings(os.Args[2])
	case "drive":
		err = drive(os.Args[2], os.Args[3])
	default:
		err = errors.New("unknown command")
	}
	if err != nil {
		log.Fatal(err)
	}
}

// printSettings prints every setting under its name in the file, and the keys of every action.
func printSettings(name string) error {
	text, err := os.ReadFile(name)
	if err != nil {
		return err
	}
	parsed, err := settings.Parse(name, text)
	if err != nil {
		return err
	}
	text, err = toml.Marshal(parsed)
	if err != nil {
		return err
	}
	described := map[string]any{"bindings": parsed.Bindings}
	if err := toml.Unmarshal(text, &described); err != nil {
		return err
	}
	return json.NewEncoder(os.Stdout).Encode(described)
}

// drive stores a state in the middle of a practice lap and, unless the engine is scout, a best lap.
func drive(trackName, engineName string) error {
	lib, err := library.Open()
	if err != nil {
		return err
	}
	track, _, err := lib.FindTrack(trackName)
	if err != nil {
		return err
	}
	config := game.Config{Engine: game.ScoutEngine(), Track: track.Track}
	if engineName != game.Scout {
		config.Engine = lib.Engine(engineName).Engine
	}
	session, err := game.Start(config)
	if err != nil {
		return err
	}

	saves := store.Dir(lib.Dir)
	if engineName == game.Scout {
		session.Practice()
	} else {
		lap, err := driveLap(session)
		if err != nil {
			return err
		}
		if err := front.StoreLap(saves, track, lap); err != nil {
			return err
		}
	}
	session.Run(session.Cycles() + 20*bbc.ClockRate)
	var snapshot game.Snapshot
	session.Save(&snapshot)
	return front.StoreState(saves, track, session.Recording(&snapshot))
}

// driveLap lets the autopilot drive until the window's lap timer has a best lap.
func driveLap(session *game.Session) (*replay.Recording, error) {
	inputs, err := autopilot.Drive(context.Background(), session.Config, func(m *autopilot.Mishap, _ game.Place) {
		log.Fatal(m)
	})
	if err != nil {
		return nil, err
	}
	timer := laps.New(session, nil, func(*replay.Recording) {})
	session.OnInput = timer.Input
	session.OnLoop = timer.Loop
	session.Replay(inputs)
	for timer.Best == nil {
		if session.Fault() != nil || session.Cycles() > 600*bbc.ClockRate {
			return nil, errors.New("no lap was timed")
		}
		session.Run(session.Cycles() + bbc.ClockRate)
	}
	return timer.Best, nil
}
