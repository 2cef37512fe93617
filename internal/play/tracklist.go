package play

import (
	"slices"
	"strings"
	"time"

	"github.com/revs-emu/revs/internal/editor/document"
	"github.com/revs-emu/revs/internal/game/replay"
	"github.com/revs-emu/revs/internal/library"
)

// entry is a track in the picker.
type entry struct {
	library.Track
	digest    string
	best      [lapKinds]time.Duration
	bestKnown bool // the best laps have been looked for
}

func newEntry(t library.Track) *entry { return &entry{Track: t, digest: replay.Digest(t.Bytes())} }

// trackList is the tracks that can be picked: those that have been opened, then the installed ones, then
// those that the editor has saved in the library, then ours.
type trackList struct {
	library *library.Library
	designs document.Store
	notices *notices
	entries []*entry
	listed  bool // the library's tracks and ours have been added
	row     int  // of the chosen track
}

// all returns the entries. Our own circuits are built on the first call, so that a game that never opens
// the picker does not wait for them.
func (l *trackList) all() []*entry {
	if l.listed {
		return l.entries
	}
	l.listed = true
	installed := l.library.Tracks
	if i := slices.IndexFunc(installed, func(t library.Track) bool { return t.Name == "Silverstone" }); i > 0 {
		installed = slices.Concat(installed[i:i+1], installed[:i], installed[i+1:])
	}
	var designed []library.Track
	for _, doc := range document.Designs(l.designs) {
		t, err := doc.Build()
		l.notices.complain(err)
		if err == nil {
			designed = append(designed, t)
		}
	}
	for _, t := range slices.Concat(installed, designed, library.BuiltIn()) {
		if e := newEntry(t); l.find(e.digest) < 0 {
			l.entries = append(l.entries, e)
		}
	}
	return l.entries
}

// matching returns the entries whose names have every word of some text, in capitals or not.
func (l *trackList) matching(text string) []*entry {
	words := strings.Fields(strings.ToLower(text))
	return slices.DeleteFunc(slices.Clone(l.all()), func(e *entry) bool {
		name := strings.ToLower(e.Name)
		return slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(name, word) })
	})
}

// tracks returns every entry's track.
func (l *trackList) tracks() (tracks []library.Track) {
	for _, e := range l.all() {
		tracks = append(tracks, e.Track)
	}
	return tracks
}

func (l *trackList) find(digest string) int {
	return slices.IndexFunc(l.entries, func(e *entry) bool { return e.digest == digest })
}

// rowOf returns the row of a track, or -1 if it is not in the list.
func (l *trackList) rowOf(t library.Track) int {
	l.all()
	return l.find(replay.Digest(t.Bytes()))
}

func (l *trackList) chosen() library.Track { return l.all()[l.row].Track }

// choose chooses a track. One that is not in the list goes at the top, in place of any earlier build of it.
func (l *trackList) choose(t library.Track) {
	added := newEntry(t)
	l.row = l.find(added.digest)
	if l.row >= 0 {
		return
	}
	l.entries = slices.DeleteFunc(l.entries, func(e *entry) bool { return e.From == t.From && e.Name == t.Name })
	l.entries = slices.Insert(l.entries, 0, added)
	l.row = 0
}

// replace chooses a track that has been saved. It takes the place of any that came from the same file,
// whatever that was called, and of any that has the same bytes.
func (l *trackList) replace(t library.Track) {
	added := newEntry(t)
	isReplaced := func(e *entry) bool { return e.From == t.From || e.digest == added.digest }
	l.entries = slices.DeleteFunc(l.entries, isReplaced)
	l.choose(t)
}

// forgetBest has a track's best laps looked up again.
func (l *trackList) forgetBest(t library.Track) {
	if i := l.find(replay.Digest(t.Bytes())); i >= 0 {
		l.entries[i].bestKnown = false
	}
}

// refresh has the library's tracks listed again, ahead of ours. Tracks that have been opened stay.
func (l *trackList) refresh() {
	l.entries = slices.DeleteFunc(l.entries, func(e *entry) bool { return e.BuiltIn })
	l.listed = false
	l.row = 0
}
