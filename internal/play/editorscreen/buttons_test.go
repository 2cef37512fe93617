package editorscreen

import (
	"math"
	"math/cmplx"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/play/ui"
)

// openTab clicks on one of the three tabs of a large window.
func (r *rig) openTab(t tab) {
	tabs := r.layer("tabs").Box
	r.drag(tabs.At(tabs.Width*(float64(t)+0.5)/3, tabs.Height/2))
	require.Equal(r.t, t, r.tab)
}

// rowParts scrolls to the sheet's row with a label, and returns the middles of its three parts.
func (r *rig) rowParts(label string) (less, value, more complex128) {
	r.t.Helper()
	rows := r.pieceRows()
	if r.tab == trackTab {
		rows = r.trackRows()
	}
	box := r.layer("form").Box
	placed, _ := placeRows(&r.page, box, rows)
	i := slices.IndexFunc(placed, func(row placedRow) bool { return row.label == label })
	require.GreaterOrEqual(r.t, i, 0, "there is no %q in %s", label, r.layer("form").Key)
	r.form.offset = placed[i].box.Y - box.Y
	r.frame(ui.Input{})
	placed[i].box.Y -= r.form.offset
	a, b, c := placed[i].parts()
	return middle(a), middle(b), middle(c)
}

func (r *rig) click(label string) {
	r.t.Helper()
	_, value, _ := r.rowParts(label)
	r.drag(value)
}

func (r *rig) clickMore(label string) {
	r.t.Helper()
	_, _, more := r.rowParts(label)
	r.drag(more)
}

func (r *rig) clickLess(label string) {
	r.t.Helper()
	less, _, _ := r.rowParts(label)
	r.drag(less)
}

func (r *rig) undoAll() {
	for r.doc.CanUndo() {
		r.press("ctrl+z")
	}
}

func TestButtonsAddAndDeletePieces(t *testing.T) {
	r := newRig(t, 1280, 720, example)
	count := len(r.lap.Pieces)
	for _, c := range []struct {
		label        string
		piece, added int
	}{
		{"Add a corner here", 0, 2}, {"Add a chicane here", 0, 4}, {"Split it here", 0, 1},
		{"Add a straight here", 7, 2}, {"Delete this piece", 4, -1},
	} {
		r.drag(r.apex(c.piece))
		r.click(c.label)
		assert.Len(t, r.lap.Pieces, count+c.added, "%s: %s", c.label, r.said)
		r.press("ctrl+z")
		assert.Equal(t, example, r.Source(), c.label)
	}
	r.drag(r.apex(4))
	r.press("delete")
	assert.Len(t, r.lap.Pieces, count-1)
}

func TestButtonsSetAPiecesOptions(t *testing.T) {
	r := newRig(t, 1280, 720, example)
	r.drag(r.apex(1))
	r.clickMore("Kerbs")
	r.clickLess("Markers")
	r.clickMore("Gradient")
	r.click("Fixed")
	piece := r.lap.Pieces[1]
	assert.Equal(t, "left", piece.Kerbs)
	assert.Equal(t, "none", piece.Markers)
	assert.InDelta(t, 0.5, piece.Gradient, 0.2)
	assert.True(t, piece.Fixed)
	r.undoAll()
	assert.Equal(t, example, r.Source())
}

func TestButtonsAddChangeAndDeleteSigns(t *testing.T) {
	r := newRig(t, 1280, 720, example)
	count := len(r.lap.Signs)
	r.drag(r.apex(0))
	r.click("Add a sign here")
	require.Len(t, r.lap.Signs, count+1, r.said)
	assert.Equal(t, "right", r.lap.Signs[count].Shows, "it warns of the next corner")
	r.clickMore("Sign shows")
	r.clickMore("Side")
	r.click("At")
	r.enter("120")
	assert.Contains(t, string(r.Source()), `{ at = 120, shows = "chicane", side = "right" }`)
	r.click("Delete this sign")
	assert.Len(t, r.lap.Signs, count)
	r.openTab(trackTab)
	r.click("Use automatic signs")
	assert.Equal(t, string(example), string(r.Source()))
}

func TestButtonsSetTheTracksSettings(t *testing.T) {
	r := newRig(t, 1280, 720, example)
	r.drag(r.apex(0))
	r.openTab(trackTab)
	r.click("Name")
	r.enter("Clear Vale")
	r.clickLess("Width")
	r.click("Put the start line here")
	assert.InDelta(t, 250, r.lap.Start, 5)
	r.click("Start line")
	r.enter("400")
	for _, line := range []string{`name = "Clear Vale"`, "width = 13", "start = 400"} {
		assert.Regexp(t, `(?m)^`+line+`\s`, string(r.Source()))
	}
	r.click("Direction")
	assert.False(t, r.lap.Clockwise)
	r.click("Another random circuit")
	assert.NotEqual(t, "Clear Vale", r.lap.Name)
	r.undoAll()
	assert.Equal(t, example, r.Source())
}

func TestDrawingALoopCanBeUndoneUntilItIsSaved(t *testing.T) {
	r := newRig(t, 1280, 720, nil)
	var path []complex128
	for angle := 0.0; angle < 2*math.Pi; angle += 0.1 {
		path = append(path, r.camera.toPage(cmplx.Rect(400, angle)))
	}
	r.drag(path...)
	drawn := r.Source()
	require.NotNil(t, drawn)
	r.press("ctrl+z")
	assert.Nil(t, r.Source())
	assert.Empty(t, r.sketch.places)
	r.press("ctrl+y")
	assert.Equal(t, drawn, r.Source())
	assert.Equal(t, 3, r.changes)

	r.file.Unsaved = false
	r.press("ctrl+z")
	assert.Equal(t, drawn, r.Source())
}

func TestANarrowBarStillSaysThatTheCircuitIsNotSaved(t *testing.T) {
	r := newRig(t, 590, 416, example)
	r.file.Name = "a-rather-long-name.toml"
	r.frame(ui.Input{})
	assert.Regexp(t, "^Not saved", r.layer("title").Key)
}

func TestAnExactTrackSaysWhyItHasNoBudgets(t *testing.T) {
	source, err := os.ReadFile("../../../testdata/source-v1/exact.toml")
	require.NoError(t, err)
	r := newRig(t, 1280, 720, source)
	assert.Contains(t, r.layer("budgets").Key, "byte for byte")
}
