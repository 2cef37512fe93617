package play

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/revs-emu/revs/bbc/media"
	"github.com/revs-emu/revs/internal/base/textfile"
	"github.com/revs-emu/revs/internal/game/replay"
	"github.com/revs-emu/revs/internal/library"
)

// File is one that has been dropped or chosen. It has Data, or else Name is its path on the host.
type File struct {
	Name string
	Data []byte
	Err  error
}

// Open installs any game in some files, and plays any track, source, import or recording.
func (f *Front) Open(files ...File) {
	for _, file := range files {
		f.Complain(f.open(file))
	}
}

// Offer plays a track that has come with a page or, until there is a game, only puts it first in the picker.
func (f *Front) Offer(file File) {
	var found library.Found
	if len(f.Library.Engines) > 0 {
		f.Open(file)
	} else if found.SearchData(file.Name, file.Data) == nil && len(found.Tracks) > 0 {
		f.picker.note(found.Tracks[0], nil)
	}
}

func (f *Front) open(file File) (err error) {
	const sniffed = 256
	found, data := new(library.Found), file.Data
	if file.Err != nil {
		return file.Err
	}
	if data == nil {
		data, _ = media.ReadFile(file.Name) // it may be a folder
		err = found.Search(file.Name)
	} else {
		err = found.SearchData(file.Name, data)
	}
	switch {
	case strings.Contains(textfile.Decode(data[:min(len(data), sniffed)]), "revs recording "):
		return f.openRecording(file.Name, data)
	case err != nil:
		return fmt.Errorf("%s: %w", file.Name, err)
	case len(found.Engines) > 0:
		return f.install(found)
	}
	tracks, err := found.Playable(file.Name)
	if err != nil {
		return err
	}
	for _, t := range slices.Backward(tracks) {
		f.picker.note(t, nil)
	}
	if len(tracks) > 1 {
		f.show(pickerScreen)
		f.say(fmt.Sprintf("%d tracks have been added to the list", len(tracks)))
		return nil
	}
	if err = f.Practise(tracks[0]); err == nil && tracks[0].Source != nil && tracks[0].Source.Imported != nil {
		r := tracks[0].Source.Imported
		f.say(strings.Join(append([]string{fmt.Sprintf("%s, from %s, keeps within %g m of the original", r.Name, r.Format, r.Deviation)}, r.Notes...), "; "))
	}
	return err
}

func (f *Front) openRecording(name string, data []byte) error {
	r, err := replay.Parse(name, data)
	if err != nil {
		return err
	}
	for _, e := range f.entries() {
		if !r.Track.Fits(replay.Part{Name: e.Name, Digest: e.digest}) {
			continue
		} else if err := f.replay(e.Track, r); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		return nil
	}
	return fmt.Errorf("%s is of the track %v; open that first", name, r.Track)
}

func (f *Front) install(found *library.Found) error {
	err := f.Install(found)
	// The list is made afresh, but for the tracks that have been opened.
	f.picker = picker{entries: slices.DeleteFunc(f.picker.entries, func(e *entry) bool { return e.BuiltIn })}
	if f.show(pickerScreen); err == nil {
		f.say("Revs is installed")
	}
	return err
}

func (f *Front) download() error {
	if f.Download == nil {
		return errors.New("drop a disc image of Revs on the window")
	} else if f.picker.downloading {
		return nil
	}
	f.picker.downloading = true
	go func() {
		found, err := f.Download(f.ctx)
		f.Post(func() {
			if f.picker.downloading = false; err == nil {
				err = f.install(found)
			}
			f.Complain(err)
		})
	}()
	return nil
}
