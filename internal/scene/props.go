package scene

import (
	"slices"

	"github.com/revs-emu/revs/internal/scene/flat"
	"github.com/revs-emu/revs/trackfile"
)

// prop is something that stands by the road. Its model's z is the way that the cars go.
type prop struct {
	axes   axes
	radius float64
	model  *model
	// distant, if it is set, is a simpler model for when the prop is far away.
	distant *model
	// setBack is how much further away it is queued than it is. A building must come before the fence in
	// front of it, and anything else after the ground under it.
	setBack float64
}

func (w *World) addProp(m *model, radius float64, at Vec, beside *station) {
	pose := Pose{At: at, Yaw: beside.forward.Yaw()}
	w.props = append(w.props, prop{axes: pose.axes(), radius: radius, model: m, setBack: -min(radius, 2)})
}

// makeBoard returns a board on two legs, with something painted on its front.
func makeBoard(colour flat.Colour, halfWidth, bottom, top float64, painted ...shape) *model {
	const thickness = 0.06
	leg := func(x float64) shape {
		return box(plain(rubber), Vec{x - 0.035, 0, 0}, Vec{x + 0.035, bottom, thickness})
	}
	board := box(plain(colour), Vec{-halfWidth, bottom, 0}, Vec{halfWidth, top, thickness})
	return leaf(leg(-0.65*halfWidth), leg(0.65*halfWidth), board, slices.Concat(painted...))
}

func makeMarker(colour flat.Colour) *model { return makeBoard(colour.Lit(1.1), 0.4, 0.3, 1.05) }

// placeSigns puts up each sign that the engine can show.
func (w *World) placeSigns(track *trackfile.Track) {
	if track.Layout() == trackfile.Custom { // There is no knowing where its signs are kept.
		return
	}
	for _, number := range track.SignsShown() {
		sign := track.Sign(number)
		if int(sign.Section) >= len(w.sectionStarts) {
			continue
		}
		at := FromTrack(w.road[w.sectionStarts[sign.Section]].Inner.Add(sign.Offset))
		segment, _ := w.Nearest(at)
		at.Y = w.Height(at, float64(segment))
		w.addProp(makeSign(sign.Object), 2, at, w.station(segment*stationsPerSegment))
	}
}

func makeSign(object trackfile.Object) *model {
	const half, middle = 0.95, 1.75
	// arrow paints a line with a head. Its points are measured from the middle of the board.
	arrow := func(points ...Vec) shape {
		const width, head = 0.22, 0.36
		for i := range points {
			points[i].Y += middle
		}
		tip := points[len(points)-1]
		along := tip.Sub(points[len(points)-2]).unit().Times(head)
		aside := Vec{-along.Y, along.X, 0}
		point := newFace(plain(black), zAxis, tip.Sub(aside), tip.Add(along.Times(1.1)), tip.Add(aside))
		return append(stroke(plain(black), width, points...), point)
	}
	turn := func(x float64) shape {
		return arrow(Vec{-0.4 * x, -0.65, 0}, Vec{-0.4 * x, 0, 0}, Vec{-0.15 * x, 0.28, 0}, Vec{0.3 * x, 0.28, 0})
	}
	const inner = half - 0.1
	painted := shape{panel(plain(white.Lit(1.1)), -inner, middle-inner, inner, middle+inner, 0)}
	switch object {
	case trackfile.SignStraight:
		painted = append(painted, arrow(Vec{0, -0.65, 0}, Vec{0, 0.3, 0})...)
	case trackfile.SignRightTurn:
		painted = append(painted, turn(1)...)
	case trackfile.SignLeftTurn:
		painted = append(painted, turn(-1)...)
	case trackfile.SignChicane:
		bends := arrow(Vec{0.3, -0.68, 0}, Vec{0.3, -0.3, 0}, Vec{-0.25, 0, 0}, Vec{-0.25, 0.35, 0})
		painted = append(painted, bends...)
	case trackfile.SignStartFlag:
		painted = append(painted, chequers(-inner, middle-inner, inner/2, 4, 4, 0)...)
	case trackfile.SignBlank:
	}
	return makeBoard(red, half, middle-half, middle+half, painted)
}

// chequers returns the black squares of a chequered panel.
func chequers(left, bottom, side float64, columns, rows int, z float64) (s shape) {
	for row := range rows {
		for column := row % 2; column < columns; column += 2 {
			x, y := left+float64(column)*side, bottom+float64(row)*side
			s = append(s, panel(plain(black), x, y, x+side, y+side, z))
		}
	}
	return s
}

func (r *Renderer) queueProps() {
	for i := range r.world.props {
		p := &r.world.props[i]
		if !r.lens.sees(p.axes.origin, p.radius) {
			continue
		}
		// A small prop is not worth drawing from as far away as a large one.
		distance := r.lens.distanceTo(p.axes.origin)
		if distance < r.sight.reach && distance*r.sight.coarseness < 350*p.radius {
			r.enqueue(propItem, i, distance+p.setBack)
		}
	}
}

func (r *Renderer) drawProp(i int, lights Lights) {
	p := r.place(r.world.props[i].axes)
	p.lamp = lights.colour()
	m := r.world.props[i].model
	if distant := r.world.props[i].distant; distant != nil && p.eye.Length()*r.sight.coarseness > 220 {
		m = distant
	}
	r.drawModel(m, &p)
}
