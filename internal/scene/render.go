package scene

import (
	"math"
	"slices"

	"github.com/revs-emu/revs/internal/scene/flat"
)

// Renderer draws frames of a world. It keeps its memory from frame to frame, so it is for one goroutine.
type Renderer struct {
	// LeastUnit keeps the words along the top readable in a small picture. It is the display's pixels to
	// each of the system's own, or 0.
	LeastUnit float64
	// Guide, if it is not nil, has the racing line shown. It is the advised speed at each segment, in km/h.
	Guide []float64

	boardBottom float64

	world *World
	lens  lens
	sight sight

	// queue is what is in sight. Each entry has a distance in its upper half, and a kind and an index below.
	queue  []uint64
	pieces []piece
}

// sight is how much a view shows.
type sight struct {
	reach float64
	// coarseness multiplies distances when detail is chosen. It is small when zoomed in, and large in a mirror.
	coarseness float64
}

// NewRenderer returns a renderer for a world.
func NewRenderer(w *World) *Renderer { return &Renderer{world: w} }

// itemKind is a kind of thing in the queue.
type itemKind uint8

const (
	landItem itemKind = iota
	grassItem
	roadItem
	bridgeItem
	fenceItem
	treeItem
	propItem
	rivalItem
	playerItem
	ghostItem
)

// Ground is drawn in layers: the land, then the mown grass, then the road. Each is queued as if it were
// this many metres further away, so a crest still hides whatever is well beyond it.
const (
	grassSetBack = 12
	landSetBack  = 50
)

const indexBits = 24

func (r *Renderer) enqueue(kind itemKind, index int, distance float64) {
	// The bits of numbers that are not negative sort as the numbers do.
	key := math.Float32bits(float32(max(distance, 0)))
	r.queue = append(r.queue, uint64(key)<<32|uint64(kind)<<indexBits|uint64(index))
}

// Draw fills a list with a picture of some size. It allocates nothing once the list has grown.
func (r *Renderer) Draw(out *flat.List, width, height int, m *Moment, camera Camera) {
	const horizon = 0.44 // as a share of the picture's height
	out.Reset(width, height)
	screen := newScreen(out)
	shot := r.world.Shot(camera, m)
	r.lens.out = out
	r.lens.engine = nil
	// A tall picture shows more sky, and keeps the car near the bottom.
	axis := 1 - (1-horizon)*screen.stage/screen.height
	r.lens.aim(shot.axes(), screen.focal()*shot.Zoom, viewport{0, 0, screen.width, screen.height}, axis)
	r.sight = sight{reach: farthest, coarseness: 1 / shot.Zoom}
	r.drawView(m, camera != Cockpit)

	if camera == Cockpit {
		r.drawCockpit(screen, m)
	} else if m.HasMotor {
		screen.drawCornerInstruments(m)
	}
	if m.Board.Message != "" {
		screen.drawMessage(m.Board.Message)
	}
	screen.unit = max(screen.unit, 0.9*r.LeastUnit)
	r.boardBottom = screen.unit * screen.drawBoard(&m.Board, m.Lights)
}

// BoardBottom returns the row of pixels at which the figures and lights along the top of the last picture end.
func (r *Renderer) BoardBottom() float64 { return r.boardBottom }

// drawView draws all that the lens can see.
func (r *Renderer) drawView(m *Moment, withPlayer bool) {
	r.drawSky()
	r.queue = r.queue[:0]
	r.queueLand()
	r.queueRoad()
	r.queueTrees()
	r.queueProps()
	for i := range m.RivalCount {
		r.queueCar(rivalItem, i, &m.Rivals[i])
	}
	if m.HasGhost {
		r.queueCar(ghostItem, 0, &m.Ghost)
	}
	if withPlayer {
		r.queueCar(playerItem, 0, &m.Player)
	}
	r.drawQueue(m)
}

func (r *Renderer) queueCar(kind itemKind, index int, car *Car) {
	distance := r.lens.distanceTo(car.At)
	if distance < r.sight.reach && r.lens.sees(car.At, carRadius) {
		// Cars that are very close must still come after the road under them, and in order among themselves.
		r.enqueue(kind, index, max(distance-carRadius, distance/carRadius/10))
	}
}

// drawQueue draws the queue from far to near. The moment may be nil if only ground is queued.
func (r *Renderer) drawQueue(m *Moment) {
	slices.Sort(r.queue)
	for _, item := range slices.Backward(r.queue) {
		index := int(item & (1<<indexBits - 1))
		switch itemKind(item >> indexBits) {
		case landItem:
			r.drawLand(index)
		case grassItem:
			r.drawGrass(&r.pieces[index/2], index%2)
		case roadItem:
			r.drawRoad(&r.pieces[index])
			if r.Guide != nil && m != nil {
				r.drawGuide(&r.pieces[index], m)
			}
		case bridgeItem:
			r.drawBridge(&r.pieces[index])
		case fenceItem:
			r.drawLimit(&r.pieces[index/2], index%2, m)
		case treeItem:
			r.drawTree(index)
		case propItem:
			r.drawProp(index, m.Lights)
		case rivalItem:
			r.drawCar(&m.Rivals[index], liveryOf(m.Rivals[index].Driver), 1)
		case playerItem:
			r.drawCar(&m.Player, playerLivery, 1)
		case ghostItem:
			r.drawGhost(&m.Ghost)
		}
	}
}

// drawGhost draws a car that can be seen through. It fades as it comes close, so that it hides nothing.
func (r *Renderer) drawGhost(ghost *Car) {
	if opacity := 0.45 * ramp(r.lens.distanceTo(ghost.At), 2, 7); opacity > 0 {
		r.drawCar(ghost, ghostLivery, opacity)
	}
}
