package play

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/revs-emu/revs/internal/launch"
	"github.com/revs-emu/revs/internal/library"
)

// opener takes the files that come from outside: those that are dropped, and the downloaded game.
type opener struct {
	app         *App
	ctx         context.Context
	downloading bool
}

func (o *opener) open(file launch.File) error {
	content, err := launch.Identify(file)
	switch {
	case err != nil:
		return err
	case content.Recording != nil:
		return o.openRecording(content.Recording)
	case content.Game != nil:
		return o.install(content.Game)
	}
	return o.openTracks(content.Tracks)
}

func (o *opener) openRecording(r *launch.Recording) error {
	track, found := r.FindTrack(o.app.tracks.tracks())
	if !found {
		return fmt.Errorf("%s is of the track %v; open that first", r.Name, r.Track)
	}
	return o.app.starter.replay(track, r)
}

// list puts some tracks at the top of the picker.
func (o *opener) list(tracks []library.Track) {
	for _, t := range slices.Backward(tracks) {
		o.app.tracks.choose(t)
	}
}

// openTracks plays a track that has come alone, and lists several in the picker.
func (o *opener) openTracks(tracks []library.Track) error {
	a := o.app
	o.list(tracks)
	if len(tracks) > 1 {
		a.show(a.picker)
		a.notices.say(fmt.Sprintf("%d tracks have been added to the list.", len(tracks)))
		return nil
	}
	if err := a.starter.practise(tracks[0]); err != nil {
		return err
	}
	if source := tracks[0].Source; source != nil && source.Imported != nil {
		r := source.Imported
		summary := fmt.Sprintf("%s, from %s, keeps within %g m of the original", r.Name, r.Format, r.Deviation)
		a.notices.say(strings.Join(slices.Concat([]string{summary}, r.Warnings, r.Notes), "; "))
	}
	return nil
}

func (o *opener) install(found *library.Found) error {
	a := o.app
	err := a.Install(found)
	a.tracks.refresh()
	a.starter.chosen = nil
	a.showFirstScreen()
	if err != nil {
		return err
	}
	a.notices.say("Revs is installed.")
	return nil
}

// download starts to fetch the game, and installs it when it comes.
func (o *opener) download() {
	if o.downloading || o.app.Download == nil {
		return
	}
	o.downloading = true
	o.app.notices.say("Downloading…")
	go func() {
		found, err := o.app.Download(o.ctx)
		o.app.Post(func() {
			o.downloading = false
			if err != nil {
				const words = "The download failed. Check your connection and try again, or use a disc image."
				o.app.Complain(plainError{words, err})
				return
			}
			o.app.Complain(o.install(found))
		})
	}()
}
