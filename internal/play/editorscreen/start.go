package editorscreen

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"github.com/revs-emu/revs/internal/editor/random"
	"github.com/revs-emu/revs/internal/play/ui"
	"github.com/revs-emu/revs/internal/scene/flat"
	"github.com/revs-emu/revs/trackfile/design"
)

// sketch is a loop that is being drawn by hand. It may take several strokes.
type sketch struct {
	places []complex128
	// strokes has the number of places that there were before each stroke.
	strokes []int
	// measuring says that the next drag marks a known distance on the picture. ruler has that drag's two ends.
	measuring bool
	ruler     []complex128
}

// closingReach is how near to its start, on the page, a stroke must end to close the loop for certain.
const closingReach = 22

func (k *sketch) length() (metres float64) {
	for i := 1; i < len(k.places); i++ {
		metres += cmplx.Abs(k.places[i] - k.places[i-1])
	}
	return metres
}

// undo rubs out the last stroke.
func (k *sketch) undo() {
	if last := len(k.strokes) - 1; last >= 0 {
		k.places = k.places[:k.strokes[last]]
		k.strokes = k.strokes[:last]
	}
}

// Trace puts a picture under the plan. If there is no circuit yet, it asks for a known distance to be marked.
func (s *Screen) Trace(name string, data []byte) error {
	b, err := readBackdrop(name, data, s.camera.centre)
	if err != nil {
		return err
	}
	s.finishGesture()
	s.backdrop = b
	s.sketch = sketch{measuring: true}
	s.camera.fitted = true
	s.camera.box = ui.Box{} // The next frame fits the camera.
	return nil
}

// startRandom starts from a made-up circuit.
func (s *Screen) startRandom() {
	const seeds = 100_000
	seed := rand.Uint64N(seeds)
	source := random.Source(seed, "")
	var err error
	if s.doc == nil {
		err = s.Open("", source, design.Options{})
	} else {
		err = s.Replace(source)
	}
	s.report(err)
	if err == nil {
		s.backdrop = nil
		s.fit()
		s.say(fmt.Sprintf("This is random circuit %d. The Track tab can make up another.", seed))
		s.host.Changed()
	}
}

// showStart runs the screen that has no circuit yet.
func (s *Screen) showStart(p *ui.Page, l layout) {
	k := &s.sketch
	s.help = "Draw a loop in one stroke, and let go near where you began. It becomes straights and corners."
	if len(k.places) > 0 && s.gesture == nil {
		s.help = "Carry on with more strokes or clicks. End at the yellow ring to close the loop."
	}
	s.showSketch(p)

	title := "A new circuit"
	rows := []row{{label: "Draw a loop on the plan. A good lap is 2 to 5 km long.", ink: ui.Bright}}
	if len(k.places) > 2 {
		rows = append(rows, row{label: "Close the loop", help: "Join the two ends (Enter).", do: s.closeLoop})
		if s.pressed(p, "enter") {
			s.later(s.closeLoop)
		}
	}
	rows = append(rows, s.pictureRows()...)
	rows = append(rows,
		row{label: "Make up a random circuit", help: "Start from a made-up circuit (R).", do: s.startRandom},
		row{label: "Open a track or a picture…", help: "Open a track to change, or a picture to trace.",
			do: s.host.ChooseFile},
		row{label: "To trace a map, drop its picture on this window.", ink: ui.Dim})
	if s.pressed(p, "r") {
		s.later(s.startRandom)
	}
	side := l.side
	heading := side.TakeTop(30, 2)
	p.AddLayer("heading", title, heading, func(c *ui.Canvas) {
		c.Heading(ui.Yellow, 20, heading.At(formMargin, 21), title)
	})
	s.showForm(p, side, rows)
}

// pictureRows returns the rows for any picture that is being traced.
func (s *Screen) pictureRows() []row {
	if s.backdrop == nil {
		return nil
	}
	k := &s.sketch
	measure := row{label: "Set the picture's scale", help: "Mark a distance that you know on the picture."}
	if k.measuring {
		measure.label, measure.help = "Keep the picture's scale", "Go on without marking a distance."
	}
	measure.do = func() { k.measuring = !k.measuring }
	remove := func() {
		s.backdrop = nil
		k.measuring = false
	}
	return []row{measure, {label: "Remove the picture", help: "The picture is never saved with the track.", do: remove}}
}

// showSketch runs the plan while a loop is being drawn on it, or a picture is being measured.
func (s *Screen) showSketch(p *ui.Page) {
	k := &s.sketch
	if k.measuring {
		s.help = "First set the scale: drag along something whose length you know, such as the map's scale bar."
	}
	if !s.runZoomButtons(p) && s.justPressed(p, s.camera.box) {
		s.gesture = s.strokeGesture(p.Pointer.At)
		if k.measuring {
			s.gesture = s.rulerGesture(p.Pointer.At)
		}
	}
	s.showGround(p, fmt.Sprint("sketch ", len(k.places), k.measuring, k.ruler, s.gesture != nil), s.drawSketch)
}

func (s *Screen) strokeGesture(from complex128) *gesture {
	const mostPlaces, leastStep = 20_000, 2
	k := &s.sketch
	add := func(at complex128) {
		last := len(k.places) - 1
		if last < 0 || last < mostPlaces && cmplx.Abs(s.camera.toPage(k.places[last])-at) > leastStep {
			k.places = append(k.places, s.camera.toGround(at))
		}
	}
	begin := func() {
		s.drawing, s.undone = nil, nil
		k.strokes = append(k.strokes, len(k.places))
		add(from)
	}
	finish := func() {
		if s.loopIsClosed() {
			s.later(s.closeLoop)
		}
	}
	tap := func() {
		begin()
		finish()
	}
	return &gesture{begin: begin, move: add, finish: finish, cancel: k.undo, tap: tap}
}

// loopIsClosed reports whether the sketch has come back to its start. A loop that is drawn in one stroke need
// only come fairly near.
func (s *Screen) loopIsClosed() bool {
	const nearShare = 0.15
	k := &s.sketch
	length := k.length() * s.camera.zoom
	if length < 6*closingReach {
		return false
	}
	miss := cmplx.Abs(k.places[len(k.places)-1]-k.places[0]) * s.camera.zoom
	return miss < closingReach || len(k.strokes) == 1 && s.backdrop == nil && miss < nearShare*length
}

func (s *Screen) rulerGesture(from complex128) *gesture {
	k := &s.sketch
	move := func(at complex128) { k.ruler = []complex128{s.camera.toGround(from), s.camera.toGround(at)} }
	finish := func() {
		ends := k.ruler
		k.ruler = nil
		if len(ends) == 2 && cmplx.Abs(ends[1]-ends[0])*s.camera.zoom > 5 {
			s.later(func() { s.askDistance(ends[0], ends[1]) })
		}
	}
	return &gesture{move: move, finish: finish, cancel: func() { k.ruler = nil }}
}

func (s *Screen) askDistance(from, to complex128) {
	const leastSpan, mostSpan = 100, 30_000
	b := s.backdrop
	marked := cmplx.Abs(to - from)
	s.askText("The distance that you marked", "How long is it on the ground, in metres?", "", func(text string) error {
		metres, err := parseNumber(text, "m")
		if err != nil {
			return err
		}
		if span := cmplx.Abs(b.diagonal()) * metres / marked; span < leastSpan || span > mostSpan {
			return errors.New("the picture would then be under 100 m or over 30 km across; type the distance in metres")
		}
		b.rescale(from, to, metres)
		s.sketch = sketch{}
		s.fit()
		return nil
	})
}

func (s *Screen) drawSketch(p pen) {
	k := &s.sketch
	onPage := func(places []complex128) []complex128 {
		places = slices.Clone(places)
		for i, place := range places {
			places[i] = s.camera.toPage(place)
		}
		return places
	}
	if ends := onPage(k.ruler); len(ends) == 2 {
		p.line(dark, 5, ends...)
		p.line(blue, 2.5, ends...)
		p.knob(blue, ends[0], 4)
		p.knob(blue, ends[1], 4)
	}
	line := onPage(k.places)
	if len(line) == 0 {
		if s.backdrop == nil {
			drawInvitation(p)
		}
		return
	}
	end := line[len(line)-1]
	p.list.Arc(yellow, 2*p.scale, p.point(line[0]), (closingReach-6)*p.scale, 0, 2*math.Pi)
	p.line(white.Faded(0.25), 1.5, end, line[0])
	p.line(dark, 8, line...)
	p.line(white, 5, line...)
	p.knob(yellow, end, 4)
	if length := k.length(); length < design.MinLap {
		p.tag(orange, end, distance(length)+", too short so far")
	} else {
		p.tag(white, end, distance(length))
	}
}

// drawInvitation draws a faint dotted loop, to show what is wanted.
func drawInvitation(p pen) {
	const dots = 84
	size := 0.3 * min(p.box.Width/1.3, p.box.Height)
	place := func(i int) complex128 {
		angle := 2 * math.Pi * float64(i) / dots
		at := cmplx.Rect(size*(1+0.16*math.Sin(3*angle+1)+0.07*math.Sin(2*angle)), angle+2)
		return middle(p.box) + complex(1.35*real(at), imag(at))
	}
	for i := range dots - 4 {
		p.disc(white.Faded(0.3), place(i), 2)
	}
	p.arrow(white.Faded(0.5), place(dots-4), place(dots-3)-place(dots-4), 8)
	p.label(white.Faded(0.7), min(size/9, 14), middle(p.box), flat.Centre, "Draw a loop")
}
