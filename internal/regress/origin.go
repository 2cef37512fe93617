package regress

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/revs-emu/revs/emu/asm"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/trackfile"
)

// This file puts what a test found into the author's terms: metres round the lap, lines and settings of
// the track's source, and labels and lines of its hook.

// Origin is where a failure comes from in a track's source.
type Origin struct {
	File string `json:"file"`
	// Line has the piece of road at the failure's place or, if there is no place, the setting.
	Line int `json:"line,omitempty"`
	// Setting decides the faulty byte. SettingLine is 0 if the setting was left at its default.
	Setting     string `json:"setting,omitempty"`
	SettingLine int    `json:"setting_line,omitempty"`
}

// String returns the origin in words, such as "loop.toml:5; race.slowdown at loop.toml:12".
func (o *Origin) String() string {
	var parts []string
	if o.Line != 0 && o.Line != o.SettingLine {
		parts = append(parts, fmt.Sprintf("%s:%d", o.File, o.Line))
	}
	switch {
	case o.SettingLine != 0:
		parts = append(parts, fmt.Sprintf("%s at %s:%d", o.Setting, o.File, o.SettingLine))
	case o.Setting != "":
		parts = append(parts, fmt.Sprintf("%s, which %s leaves at its default", o.Setting, o.File))
	}
	return strings.Join(parts, "; ")
}

// describeCode returns an address, followed by its place in the hook's source if that is known.
func describeCode(address uint16, code *game.CodeLine) string {
	if code == nil {
		return fmt.Sprintf("&%04X", address)
	}
	return fmt.Sprintf("&%04X (%v)", address, code)
}

func describeMetres(metres int) string { return fmt.Sprintf("%d m round the lap", metres) }

// locator finds the places and addresses of a track in its source.
type locator struct {
	track *trackfile.Track
	file  string
	// source is nil unless the track was built from a source that its author can edit.
	source *library.Source
}

func newLocator(job Job) locator {
	l := locator{track: job.Track, file: job.From}
	if l.file == "" {
		l.file = job.Name
	}
	// An imported track's source was never written to a file, so its lines would mean nothing.
	if s := job.Source; s != nil && s.Result != nil && s.Imported == nil {
		l.source = s
	}
	return l
}

// metres returns how far a place is from the start line, in whole metres.
func (l locator) metres(place game.Place) int {
	return int(math.Round(game.MetresFromLine(l.track, place)))
}

// origin returns the source of a place and of a byte, either of which may be nil. It returns nil if
// neither is known.
func (l locator) origin(place *game.Place, address *uint16) *Origin {
	if l.source == nil {
		return nil
	}
	o := &Origin{File: l.file}
	if address != nil {
		o.Setting, o.SettingLine = l.source.Setting(*address)
	}
	if place != nil {
		o.Line = l.source.Line(place.Section, place.Segment)
	}
	if o.Line == 0 {
		o.Line = o.SettingLine
	}
	if o.Line == 0 && o.Setting == "" {
		return nil
	}
	return o
}

// code returns the place in the hook's source that made the byte at an address, or nil if none did.
func (l locator) code(address uint16) *game.CodeLine {
	if l.source == nil || l.source.Hook == nil {
		return nil
	}
	var code *game.CodeLine
	for b := range l.source.Hook.Bytes() {
		if b.Address == address {
			code = &game.CodeLine{
				Label: labelBefore(l.source.Hook, address),
				File:  filepath.Join(l.source.Dir, filepath.FromSlash(b.File)),
				Line:  b.Line,
			}
		}
	}
	return code
}

// labelBefore names an address by the nearest label at or before it, as in count+&5. It returns "" if
// there is none in the same page, since each of a hook's rooms is in a page of its own.
func labelBefore(hook *asm.Program, address uint16) string {
	const pageMask = 0xFF00
	name := ""
	nearest := address & pageMask
	for _, label := range hook.Labels {
		if at := hook.Symbols[label]; at >= nearest && at <= address {
			name = game.Offset(label, at, address)
			nearest = at
		}
	}
	return name
}

// locate fills in the parts of a failure that are in the author's terms.
func (l locator) locate(f *Failure) {
	if f.Place != nil {
		f.Metres = new(l.metres(*f.Place))
	}
	switch {
	case f.PC != nil:
		f.Code = l.code(*f.PC)
	case f.Address != nil:
		f.Code = l.code(*f.Address)
	}
	if f.LastInTrack != 0 {
		f.LastCode = l.code(f.LastInTrack)
	}
	if o := f.Overwrite; o != nil {
		o.Code = l.code(o.Address)
		o.StoreCode = l.code(o.Store)
	}
	f.Source = l.origin(f.Place, f.Address)
	if f.Source == nil && f.Code != nil {
		f.Source = l.origin(nil, f.PC) // This is the line that names the hook.
	}
}

// noteText returns a note about a byte, and about a place unless that is nil. The note ends with whatever
// is known of them in the author's terms.
func (l locator) noteText(address uint16, place *game.Place, message string) string {
	var where []string
	if place != nil {
		where = append(where, describeMetres(l.metres(*place)))
	}
	if code := l.code(address); code != nil {
		where = append(where, code.String())
	} else if origin := l.origin(place, &address); origin != nil {
		where = append(where, origin.String())
	}
	text := fmt.Sprintf("&%04X: %s", address, message)
	if len(where) > 0 {
		text += " (" + strings.Join(where, "; ") + ")"
	}
	return text
}

// buildWarnings returns the warnings that the track's source gave when it was built.
func (t *test) buildWarnings() []string {
	if t.job.Source == nil || t.job.Source.Result == nil {
		return nil
	}
	return t.job.Source.Warnings
}

// noteProblem notes a warning from the static checks, unless the build has already given it.
func (t *test) noteProblem(p trackfile.Problem) {
	repeats := func(warning string) bool { return strings.Contains(warning, p.Message) }
	if slices.ContainsFunc(t.buildWarnings(), repeats) {
		return
	}
	var place *game.Place
	if p.Section >= 0 {
		place = &game.Place{Section: p.Section, Segment: p.Segment}
	}
	t.note(newLocator(t.job).noteText(p.Address, place, p.Message))
}

// addOrigins is the last pass over a result. It puts the failures and the gaps in the coverage into the
// author's terms, and adds the notes about the hook and the build.
func (t *test) addOrigins() {
	if t.job.Track == nil {
		return
	}
	l := newLocator(t.job)
	for _, f := range t.Failures {
		l.locate(f)
	}
	if t.Coverage != nil {
		for i, gap := range t.Coverage.Gaps {
			t.Coverage.Gaps[i].Code = l.code(gap.Address)
		}
	}
	for _, w := range t.hookWarnings {
		reported := func(f *Failure) bool { return f.Kind == string(game.FaultStrayJump) && *f.PC == w.Address }
		if !slices.ContainsFunc(t.Failures, reported) {
			t.note(l.noteText(w.Address, nil, w.Message))
		}
	}
	for _, warning := range t.buildWarnings() {
		if !slices.Contains(t.Warnings, warning) {
			t.Warnings = append(t.Warnings, warning)
		}
	}
	t.Notes = slices.Insert(t.Notes, 0, t.Warnings...)
}
