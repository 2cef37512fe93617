package launch

import (
	"fmt"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/library"
)

// Export is some tracks that are to run on a real machine or in another emulator.
type Export struct {
	Tracks []game.DiscTrack

	engine string        // as in Options
	beside library.Found // the engines that were found with the tracks
}

// GatherExport finds every track that specs name. A wrong checksum is an error unless the options say to
// mend it, since the game would refuse the track.
func (l *Launcher) GatherExport(specs []string, o Options) (*Export, error) {
	e := &Export{engine: o.Engine}
	for _, spec := range specs {
		tracks, found, err := l.Library.FindTracks(spec)
		l.Warn(found.Problems...)
		if err != nil {
			return nil, err
		}
		e.beside.Engines = append(e.beside.Engines, found.Engines...)
		for _, t := range tracks {
			if o.FixChecksum {
				t.FixChecksum()
			}
			if !t.ChecksumOK() {
				return nil, TrackError{fmt.Errorf("%s: its checksum is wrong, so the game would not start; %s",
					Label(t), ChecksumCure(t))}
			}
			e.Tracks = append(e.Tracks, game.DiscTrack{Title: t.Name, Track: t.Track})
		}
	}
	return e, nil
}

// MakeDisc returns a bootable disc image of an export, and the engine that is on it. The engine is scout
// only if the user asked for that by name.
func (l *Launcher) MakeDisc(e *Export) ([]byte, *game.Engine, error) {
	engine, err := l.FindEngine(e.engine, &e.beside)
	if err != nil {
		return nil, nil, err
	}
	if engine.Name == game.Scout && e.engine == "" {
		return nil, nil, fmt.Errorf("cannot make a disc: %w", game.ErrNeedsEngine)
	}
	disc, err := game.MakeDisc(engine, e.Tracks)
	return disc, engine, err
}
