package play_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/editor/document"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/library/settings"
	"github.com/revs-emu/revs/internal/play"
	"github.com/revs-emu/revs/internal/play/controls"
	"github.com/revs-emu/revs/internal/play/editorscreen"
	"github.com/revs-emu/revs/internal/regress"
	"github.com/revs-emu/revs/trackfile/design"
)

var ring = design.Example("Test Ring")

// editFile opens a file in the editor, in a window of the usual size.
func (r *rig) editFile(file string) {
	r.t.Helper()
	r.Width, r.Height = 960, 624
	doc, err := document.Open(r.Designs, file)
	require.NoError(r.t, err)
	r.Edit(doc)
	r.wait(0.1)
}

func sourceFile(t testing.TB, text []byte) string {
	t.Helper()
	file := filepath.Join(t.TempDir(), "ring.toml")
	require.NoError(t, os.WriteFile(file, text, 0o600))
	return file
}

func corvane(t testing.TB) library.Track {
	t.Helper()
	tracks := library.BuiltIn()
	i := slices.IndexFunc(tracks, func(t library.Track) bool { return t.Name == "Corvane" })
	require.GreaterOrEqual(t, i, 0)
	return tracks[i]
}

func (r *rig) source() string {
	source, _ := r.Editing()
	return string(source)
}

func (r *rig) inEditor() bool {
	_, inFront := r.Editing()
	return inFront
}

func TestADriveFromTheEditorStartsAtThePlaceAndKeepsNothing(t *testing.T) {
	r := withAids(t)
	track := corvane(t)
	r.editFile(sourceFile(t, track.Source.Text))
	const at = 2000
	r.EditorHost().Drive(at)
	r.wait(0.1)
	require.True(t, r.Status().OnTrack)
	assert.True(t, r.ShowsSmoothView())
	fromLine := game.MetresFromLine(track.Track, r.Status().Car.Place)
	assert.InDelta(t, at, fromLine+float64(track.StartSegment())*game.SegmentMetres, 40)

	r.Held = []string{"up"}
	r.until("the aids to drive off", 20, func() bool { return r.Status().Car.Speed > 8 })
	r.Held = nil
	r.tap("5")
	assert.Empty(t, r.files("states/*"))
	r.tap("e")
	assert.True(t, r.inEditor())
	assert.False(t, r.Status().OnTrack)
}

func TestTheEditorDrivesInScoutAndSaysThatATestNeedsTheGame(t *testing.T) {
	r := newRig(t, "", settings.Default())
	r.editFile(sourceFile(t, ring))
	r.EditorHost().Test()
	r.until("the reason", 1, r.says("needs the game"))
	r.EditorHost().Drive(500)
	r.wait(0.1)
	assert.Contains(t, r.out.Title, "scout")
	r.tap("escape")
	r.choose("Back to the editor")
	assert.True(t, r.inEditor())
}

func TestTheEditorTestsInTheBackground(t *testing.T) {
	r := withAids(t)
	r.editFile(sourceFile(t, ring))
	r.EditorHost().Test()
	r.await("the result", r.says("Passed, with a lap of"))
}

func TestTheEditorFollowsAFileThatDoesNotBuild(t *testing.T) {
	r := newRig(t, "", settings.Default())
	broken := append([]byte("colour = 1\n"), ring...)
	file := sourceFile(t, broken)
	r.editFile(file)
	for range 2 {
		r.until("the error", 1, r.says("colour"))
		require.NoError(t, os.WriteFile(file, ring, 0o600))
		r.until("the plan", 1, func() bool { return !r.says("does not build")() })
		assert.Equal(t, string(ring), r.source())
		require.NoError(t, os.WriteFile(file, broken, 0o600))
	}
}

func TestUnsavedWorkSurvivesACrashAndAChangeToItsFile(t *testing.T) {
	r := newRig(t, "", settings.Default())
	file := sourceFile(t, ring)
	r.editFile(file)
	mine := bytes.ReplaceAll(ring, []byte("Test Ring"), []byte("My Ring"))
	r.EditSource(mine)
	theirs := append([]byte("# theirs\n"), ring...)
	require.NoError(t, os.WriteFile(file, theirs, 0o600))

	r = r.onAnotherDay()
	r.until("a reminder", 1, r.says("unsaved work"))
	r.editFile(file)
	r.until("the offer", 1, r.says("Carry on with ring.toml?"))
	r.tap("enter")
	assert.Equal(t, string(mine), r.source())
	r.until("the question", 1, r.says("changed on both sides"))
	r.tap("enter")
	for name, want := range map[string][]byte{"ring.toml": mine, "ring-other.toml": theirs} {
		got, err := os.ReadFile(filepath.Join(filepath.Dir(file), name))
		require.NoError(t, err)
		assert.Equal(t, string(want), string(got))
	}
	assert.Empty(t, r.files("drafts/*"))
}

func TestACircuitFromThePickerIsSavedInTheLibraryAndListed(t *testing.T) {
	r := newRig(t, "", settings.Default())
	r.Width, r.Height = 960, 624
	r.tap("left", "left", "left", "enter")
	r.choose("Make up a random circuit")
	require.True(t, r.inEditor())
	r.EditSource(ring)
	r.EditorHost().Close()
	r.until("the question", 1, r.says("Save this circuit first?"))
	r.tap("enter")
	assert.False(t, r.inEditor())
	assert.Len(t, r.files("designs/test-ring.toml"), 1)
	r.until("the picker's row", 1, r.says("> Test Ring"))
	r.onAnotherDay().moveTo("Test Ring")
}

func TestATrackDroppedOnTheEditorIsSharedInEachForm(t *testing.T) {
	r := newRig(t, "", settings.Default())
	r.editFile(filepath.Join(t.TempDir(), "new.toml"))
	r.drop("ring.toml", ring)
	require.Equal(t, string(ring), r.source())

	r.EditorHost().Share(editorscreen.AsLink)
	r.until("advice", 1, r.says("--page ADDRESS"))
	r.tap("enter")
	r.Settings.Share.Page = "https://example.org/revs/"
	var clipboard string
	r.Copy = func(text string) error {
		clipboard = text
		return nil
	}
	r.EditorHost().Share(editorscreen.AsLink)
	r.await("the link", r.says("on the clipboard"))
	r.EditorHost().Share(editorscreen.AsTrack)
	r.EditorHost().Share(editorscreen.AsSource)
	assert.Len(t, r.files("*/test-ring*"), 3)

	friend := newRig(t, "", settings.Default())
	friend.OfferLink(clipboard)
	friend.until("the track", 1, friend.says("> Test Ring"))
}

// BenchmarkDriveFromTheEditor times all from the key to the first frame of a car that can be driven. The
// source is changed before each drive, so that nothing is left over from the last.
func BenchmarkDriveFromTheEditor(b *testing.B) {
	track := corvane(b)
	line := float64(track.StartSegment()) * game.SegmentMetres
	// The engine places its cars by moving each back from the line, so the worst place is just after the line.
	for _, metres := range []float64{60, 1000, 2500, 1000*track.Kilometres() - line - 50} {
		b.Run(fmt.Sprintf("%.0fm", metres), func(b *testing.B) {
			r := withAids(b)
			r.editFile(sourceFile(b, track.Source.Text))
			for i := 0; b.Loop(); i++ {
				b.StopTimer()
				r.tap("e")
				r.EditSource(bytes.ReplaceAll(track.Source.Text, []byte("Corvane"), fmt.Append(nil, "Corvane ", i)))
				b.StartTimer()
				r.EditorHost().Drive(line + metres)
				r.pass(frame)
				require.True(b, r.Status().OnTrack && r.ShowsSmoothView())
			}
		})
	}
}

func TestAFailureIsPinnedWhereItHappened(t *testing.T) {
	track := corvane(t)
	place := game.Place{Section: 1, Segment: 2}
	result := &regress.Result{Failures: []*regress.Failure{
		{Step: regress.StepLap, Message: "the car left the road", Cure: "open out the corner", Place: &place},
		{Step: regress.StepStartUp, Message: "the game hung"},
	}}
	test := play.DescribeTest(result, track.Track)
	assert.True(t, test.Failed)
	require.Len(t, test.Pins, 2)
	want := float64(int(track.Section(0).Length)+place.Segment) * game.SegmentMetres
	assert.InDelta(t, want, test.Pins[0].At, 10)
	assert.Equal(t, "open out the corner", test.Pins[0].Cure)
	assert.Negative(t, test.Pins[1].At)
}

func TestALapFromTheEditorIsTimedButNotKept(t *testing.T) {
	const speed = 40
	r := withAids(t)
	r.editFile(sourceFile(t, ring))
	r.Width, r.Height = 0, 0
	built, err := design.Build("ring.toml", ring, design.Options{})
	require.NoError(t, err)
	r.Pads = []controls.Pad{{Standard: true}}
	r.EditorHost().Drive(1300)
	r.driveAt(built.Track, speed, r.says("Your best lap of this drive"))
	// At this pace the whole lap takes well over a minute, and the part from the place to the line does not.
	assert.Greater(t, r.Status().Best, time.Minute)
	assert.Empty(t, r.files("*laps/*"))
}

// The hook takes the power from every gear, so the car never leaves the place where practice starts.
func TestARealFailureIsPinnedOnThePlanUntilTheNextEdit(t *testing.T) {
	const hook = "LDA #1\nLDX #4\n.next\nSTA gear1Power,X\nDEX\nBPL next\nRTS\n"
	r := withAids(t)
	file := sourceFile(t, append([]byte("hook = \"weak.asm\"\n"), ring...))
	require.NoError(t, os.WriteFile(filepath.Join(filepath.Dir(file), "weak.asm"), []byte(hook), 0o600))
	r.editFile(file)
	r.tap("t")
	r.await("the result", r.says("Failed, with 1 problem"))
	assert.Contains(t, r.words(), "no progress")
	assert.Contains(t, r.words(), "what the hook does")

	// Only a failure that has a place offers to go there.
	r.click(r.box("form").At(40, 50))
	assert.Contains(t, r.words(), "Click to go to this place")

	r.EditSource(ring)
	r.wait(0.1)
	assert.NotContains(t, r.words(), "no progress")
}

func TestAnEditTakesAwayTheWordThatTheCircuitIsSaved(t *testing.T) {
	r := newRig(t, "", settings.Default())
	r.editFile(sourceFile(t, ring))
	r.EditorHost().Save()
	r.until("the message", 1, r.says("Saved as"))
	r.EditSource(append([]byte("# more\n"), ring...))
	r.wait(0.1)
	assert.NotContains(t, r.words(), "Saved as")
}
