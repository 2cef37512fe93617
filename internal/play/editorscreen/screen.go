// Package editorscreen is the screen of the track editor. It shows an [editor.Editor], and turns what the
// pointer does into edits. Files, driving and testing belong to its [Host].
//
// Start reading at [Screen.Update]. Until there is a circuit, start.go takes a freehand loop, perhaps over a
// picture. After that the parts are the plan (plan.go), the graph of heights (profile.go), the smooth view
// (view.go), the figures (figures.go) and a sheet with tabs (rows.go). A press on the plan or the graph starts
// a gesture (gesture.go), and drags.go ties those to the document. Everything is drawn from a lap (lap.go),
// which is made anew whenever the document changes.
//
// The plan, the graph and the view change in every frame of a drag, so they are triangles for the graphics
// card. The rest is painted, and only when it changes.
package editorscreen

import (
	"fmt"
	"math/cmplx"

	"github.com/revs-emu/revs/internal/editor"
	"github.com/revs-emu/revs/internal/play/ui"
)

// Screen is the editor's screen.
type Screen struct {
	host Host
	// doc and lap are nil until a circuit has been started. ghost is the lap as it was when a drag began, or nil.
	doc        *editor.Editor
	lap, ghost *lap
	// laps counts the laps that have been made.
	laps int
	// place is the selected place, and looking the one that the view shows, in metres along the lap.
	place, looking float64

	// sign is the selected sign, or -1.
	sign int
	// beforeDrag is the source as it was when the last drag began.
	beforeDrag []byte
	// lastDrag is that drag, or nil.
	lastDrag *editor.Drag
	// drawing is the sketch that the circuit was made from, for as long as that can be undone, or else nil.
	// undone is the circuit once it has been undone.
	drawing *sketch
	undone  *editor.Editor

	camera   camera
	backdrop *backdrop
	sketch   sketch
	profile  profile
	view     view
	tab      tab
	form     form
	dialog   *dialog

	test Test

	gesture *gesture
	hover   handle
	// before is the pointer as it was in the last update, and touch says that it is a finger.
	before ui.Pointer
	touch  bool
	// pending is what is to be done once the widgets have been run, since it may change what they show.
	pending []func()

	// help is about what is under the pointer. said is a message that came while the pointer was at saidAt.
	help, said string
	saidAt     complex128
	// During a drag, tag is a figure beside the pointer, and stopped says why the road does not follow.
	tag, stopped string
}

// New returns a screen with no circuit, which offers the ways to start one.
func New(host Host) *Screen {
	s := &Screen{host: host}
	s.Clear()
	return s
}

// Clear drops the circuit, and offers the ways to start one.
func (s *Screen) Clear() {
	*s = Screen{host: s.host, laps: s.laps, before: s.before, touch: s.touch, sign: -1}
	s.camera = camera{zoom: 1, fitted: true}
}

// Select selects the place that is some metres from the start of the first piece.
func (s *Screen) Select(at float64) {
	if s.lap != nil {
		s.place = s.lap.wrap(at)
		s.looking = s.place
	}
}

// fit shows the whole of the circuit, or else of the picture, or else enough ground for a circuit.
func (s *Screen) fit() {
	const halfSpan = 450
	switch {
	case s.lap != nil:
		s.camera.fit([]complex128{placeOf(s.lap.Min), placeOf(s.lap.Max)})
	case s.backdrop != nil:
		s.camera.fit(s.backdrop.corners())
	default:
		s.camera.fit([]complex128{-halfSpan - halfSpan*1i, halfSpan + halfSpan*1i})
	}
}

func (s *Screen) later(do func()) { s.pending = append(s.pending, do) }

func (s *Screen) say(words string) { s.said = words }

// report shows why something could not be done. The error may be nil.
func (s *Screen) report(err error) {
	if err != nil {
		s.say(sentence(err.Error()))
	}
}

// Update acts on the page's input, and adds the screen's layers to the page. If there was any input, the
// layers may be out of date, so it is to be called again with none.
func (s *Screen) Update(p *ui.Page) {
	const readingReach = 250 // A message goes once the pointer has gone this far, to make way for help.
	s.touch = p.Touch
	if s.drawing != nil && s.doc != nil && !s.host.File().Unsaved {
		s.drawing = nil // Once the circuit is in a file, there is no going back to an empty plan.
	}
	if s.said == "" {
		s.saidAt = p.Pointer.At
	} else if cmplx.Abs(p.Pointer.At-s.saidAt) > readingReach && s.dialog == nil {
		s.said = ""
	}
	input := p.Input
	if input.Pointer.Down && !s.before.Down || len(input.Shortcuts) > 0 && s.gesture == nil {
		s.said = ""
	}
	asking := s.dialog != nil
	if asking {
		p.Input = ui.Input{Pointer: ui.Pointer{At: -1 - 1i}}
	}
	s.showParts(p)
	if asking {
		p.Input = input
		s.showDialog(p)
	} else if p.Back {
		s.later(s.showMenu)
	}
	s.before = input.Pointer
	pending := s.pending
	s.pending = nil
	for _, do := range pending {
		do()
	}
}

// showParts runs everything but a dialog.
func (s *Screen) showParts(p *ui.Page) {
	l := layOut(p, s.doc != nil)
	if l.plan != s.camera.box {
		s.camera.box = l.plan
		if s.camera.fitted {
			s.fit()
		}
	}
	s.followGesture(p)
	s.steerCamera(p)
	p.AddDrawing("background", "", p.Box, ui.Drawing{Ground: ui.Background})
	if s.doc == nil {
		s.showStart(p, l)
	} else {
		s.showCircuit(p, l)
	}
	s.showToolbar(p, l.bar)
	s.showHelp(p, l.help)
}

func (s *Screen) showCircuit(p *ui.Page, l layout) {
	if s.gesture == nil {
		s.help = s.usualHelp()
		s.looking = s.place
	}
	if !l.compact {
		s.showProfile(p, l.profile)
	}
	s.showSheet(p, l)
	s.runPlan(p)
	figures := l.figures
	s.showFigures(p, figures.TakeTop(figuresHeight, 0))
	if !l.compact {
		s.showBudgets(p, figures)
		s.showView(p, l.view)
	}
}

// tab is a page of the sheet.
type tab int

const (
	pieceTab tab = iota
	trackTab
	notesTab
	// These two are only for a compact screen.
	hillsTab
	viewTab
)

func (s *Screen) showTab(t tab) {
	s.tab = t
	s.form = form{}
}

// showSheet runs the tabs, and the page that they have chosen.
func (s *Screen) showSheet(p *ui.Page, l layout) {
	tabs := []command{
		pieceTab: {label: "Piece", help: "Type the selected piece's numbers, set its kerbs, or add and delete pieces."},
		trackTab: {label: "Track", help: "Set the name, the width, the start line, the direction and the signs."},
		notesTab: {label: "Notes", help: "See the track's problems, with their cures, and the results of a test."},
		hillsTab: {label: "Hills", help: "See the lap from the side, and drag its heights."},
		viewTab:  {label: "View", help: "See the view from the selected place, and the engine's budgets."},
	}
	if count := len(s.notes()); count > 0 {
		tabs[notesTab].label = fmt.Sprint("Notes ", count)
	}
	if !l.compact {
		tabs = tabs[:hillsTab]
	}
	if int(s.tab) >= len(tabs) {
		s.showTab(pieceTab)
	}
	for i := range tabs {
		tabs[i].lit = s.tab == tab(i)
		tabs[i].do = func() { s.showTab(tab(i)) }
	}
	s.showBar(p, "tabs", l.tabs, tabs)
	if s.pressed(p, "delete", "backspace") {
		s.later(s.deleteSelection)
	}
	switch sheet := l.sheet; s.tab {
	case pieceTab:
		s.showForm(p, sheet, s.pieceRows())
	case trackTab:
		s.showForm(p, sheet, s.trackRows())
	case notesTab:
		s.showForm(p, sheet, s.noteRows())
	case hillsTab:
		s.showProfile(p, sheet)
	case viewTab:
		s.showBudgets(p, sheet.TakeBottom(budgetsHeight, 0))
		s.showView(p, sheet)
	}
}
