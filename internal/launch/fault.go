package launch

import (
	"fmt"

	"github.com/revs-emu/revs/internal/base/words"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/library"
)

// TrackError is an error that is the track's fault, and not the user's.
type TrackError struct{ Err error }

func (e TrackError) Error() string { return e.Err.Error() }

// Label names a track in messages: by its file, unless it is built in.
func Label(t library.Track) string {
	if t.BuiltIn {
		return t.Name
	}
	return t.From
}

// ChecksumCure says how to mend a track's checksum.
func ChecksumCure(t library.Track) string {
	command := "revs track fix " + words.ForShell(t.From)
	if t.InContainer() {
		command += " -o FILE"
	}
	return `run "` + command + `", or add --fix-checksum`
}

// Explain turns a session's fault into an error that names the track. It returns nil for no fault.
// The error is a [TrackError] unless the operating system ROM is to blame.
func (c Choice) Explain(fault *game.Fault) error {
	switch {
	case fault == nil:
		return nil
	case fault.Kind == game.FaultOSStart:
		return fault
	case fault.Kind == game.FaultChecksum:
		return TrackError{fmt.Errorf("%s: %w; %s", Label(c.Track), fault, ChecksumCure(c.Track))}
	default:
		return TrackError{fmt.Errorf("%s: %w", Label(c.Track), fault)}
	}
}
