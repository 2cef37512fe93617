package main

import (
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/bbc/media"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/library"
)

// machineFlags go with every command that runs the machine.
type machineFlags struct {
	engine, os  string
	fixChecksum bool
}

func (f *machineFlags) registerFix(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.fixChecksum, "fix-checksum", false, "mend the track's checksum in memory, leaving its file alone")
}

func (f *machineFlags) register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.engine, "engine", "", "run `ENGINE`: acornsoft, superior, scout or a file (default: the first of those that is installed)")
	cmd.Flags().StringVar(&f.os, "os", "", "use the operating system ROM in `FILE` and not our own")
}

// readOS gives nil for our own.
func (f *machineFlags) readOS() ([]byte, error) {
	if f.os == "" {
		return nil, nil
	}
	data, err := media.ReadFile(f.os)
	if err == nil && len(data) != bbc.ROMSize {
		err = fmt.Errorf("%s is not an operating system ROM: it has %d bytes, not %d", f.os, len(data), bbc.ROMSize)
	}
	return data, err
}

// choice is the track and the machine that a command has been asked for.
type choice struct {
	game.Config
	track library.Track
}

// label names the track in messages.
func (c *choice) label() string { return label(c.track) }

func label(t library.Track) string {
	if t.BuiltIn {
		return t.Name
	}
	return t.From
}

func checksumCure(t library.Track) string {
	command := "revs track fix " + shellWord(t.From)
	if t.InContainer() {
		command += " -o FILE"
	}
	return `run "` + command + `", or add --fix-checksum`
}

func (a *app) openLibrary() (*library.Library, error) {
	lib, err := library.Open()
	if err == nil {
		a.warn(lib.Problems...)
	}
	return lib, err
}

// choose finds the track that args name, or the default one, and its machine.
func (a *app) choose(lib *library.Library, flags machineFlags, args []string) (c choice, err error) {
	beside := new(library.Found)
	if len(args) == 0 {
		c.track = lib.DefaultTrack()
	} else if c.track, beside, err = a.findTrack(lib, args[0]); err != nil {
		return c, err
	}
	if c.Track = c.track.Track; flags.fixChecksum {
		c.Track.FixChecksum()
	}
	if c.OS, err = flags.readOS(); err != nil {
		return c, err
	}
	c.Engine, err = a.findEngine(lib, beside, flags.engine)
	return c, err
}

func (a *app) findTrack(lib *library.Library, spec string) (library.Track, *library.Found, error) {
	track, beside, err := lib.FindTrack(spec)
	if a.warn(beside.Problems...); track.Source != nil {
		a.warn(track.Source.Warnings...)
	}
	if track.Source != nil && track.Source.Imported != nil {
		a.notef("%s", importReport(track.Source.Imported))
	}
	return track, beside, err
}

// findEngine looks in the library and then beside the track. With nothing asked
// for and nothing found, it gives scout.
func (a *app) findEngine(lib *library.Library, beside *library.Found, asked string) (*game.Engine, error) {
	var found *library.Engine
	switch name := strings.ToLower(asked); name {
	case game.Scout:
		return game.ScoutEngine(), nil
	case "", game.Acornsoft, game.Superior, game.Other:
		if found = lib.Engine(name); found == nil {
			found = beside.Engine(name)
		}
		if found == nil && name == "" {
			return game.ScoutEngine(), nil
		} else if found == nil {
			return nil, fmt.Errorf("the %s engine is not installed; run \"revs setup --download\", or \"revs setup\" on a disc that has it", name)
		}
	default:
		var err error
		if found, err = a.engineInFile(asked); err != nil {
			return nil, err
		}
	}
	if found.Name == game.Other {
		a.warn(found.From + " is not an engine that we recognise; it is taken to be laid out as Revs is")
	}
	return found.Engine, nil
}

func (a *app) engineInFile(path string) (*library.Engine, error) {
	var found library.Found
	if err := found.Search(path); errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("--engine takes acornsoft, superior, scout or a file, and there is no file %s", path)
	} else if err != nil {
		return nil, err
	}
	a.warn(found.Problems...)
	if engine := found.EngineOrProgram(); engine != nil {
		return engine, nil
	}
	return nil, found.ExplainMissing(path, "engine")
}

// noteScout says why the game is not what is running.
func (a *app) noteScout(c choice, flags machineFlags) {
	if c.Engine.Name == game.Scout && flags.engine == "" {
		a.notef("revs: Revs is not installed, so this is scout, our stand-in; \"revs setup --download\" installs the game\n")
	}
}

// faultError gives a session's fault as the command's error, or nil.
func (c *choice) faultError(fault *game.Fault) error {
	switch {
	case fault == nil:
		return nil
	case fault.Kind == game.FaultOSStart:
		return fault
	case fault.Kind == game.FaultChecksum:
		return failure{fmt.Errorf("%s: %w; %s", c.label(), fault, checksumCure(c.track))}
	default:
		return failure{fmt.Errorf("%s: %w", c.label(), fault)}
	}
}
