package design

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/revs-emu/revs/internal/racing"
	"github.com/revs-emu/revs/trackfile"
)

const (
	// defaultSignDistance is the distance from the verge to a sign, in metres.
	defaultSignDistance = 9.0
	// mostSigns is the number of signs that there is room for besides the start flag.
	mostSigns = trackfile.SignCount - 1
)

// wantedSign is a sign that should stand beside a segment.
type wantedSign struct {
	segment  int
	side     side
	object   trackfile.Object
	distance float64 // distance is from the verge, in metres.
	path     string  // path says where the author asked for the sign. It is "" if the builder chose it.
}

// defaultSign returns a sign of the builder's own choosing.
func defaultSign(segment int, on side, object trackfile.Object) wantedSign {
	return wantedSign{segment: segment, side: on, object: object, distance: defaultSignDistance}
}

// placedSign is a sign in the engine's terms, with the segment that it stands beside.
type placedSign struct {
	trackfile.Sign
	segment int
	path    string // path is that of the wantedSign.
	side    side
}

// signObjects maps the words for "shows" in track source to the engine's objects.
var signObjects = map[string]trackfile.Object{
	"straight": trackfile.SignStraight,
	"start":    trackfile.SignStartFlag,
	"blank":    trackfile.SignBlank,
	"chicane":  trackfile.SignChicane,
	"right":    trackfile.SignRightTurn,
	"left":     trackfile.SignLeftTurn,
}

// segmentAt returns the segment that is some metres along the middle of the road. ok is false
// if the lap is not that long.
func (c *course) segmentAt(metres float64) (segment int, ok bool) {
	for i, p := range c.given {
		if metres < p.length {
			inPiece := round(metres / p.length * float64(c.Pieces[i].Length))
			return (c.starts[i] + inPiece) % len(c.road), true
		}
		metres -= p.length
	}
	return 0, false
}

// findStart returns the segment that begins at the start line.
func (s *source) findStart(c *course, pieces []piece) int {
	metres := valueOr(s.Start, defaultStart(pieces))
	segment, ok := c.segmentAt(metres)
	if !ok {
		_, lap := follow(pieces)
		s.fail("start", fmt.Sprintf("the start is at %s m, and the lap has only %.0f", formatNumber(metres), lap),
			"measure it from the start of the first piece")
	}
	return segment
}

// defaultStart returns the place for the start line, in metres from the start of the first piece.
// It is three quarters of the way along the first piece, if that is a straight with room for the
// starting grid. Otherwise it is that far along the longest straight.
func defaultStart(pieces []piece) (metres float64) {
	const roomForGrid = 240
	if first := pieces[0]; first.isStraight() && round(first.length) >= roomForGrid {
		return first.length * 3 / 4
	}
	longest := 0
	pieceStart := 0.0
	for _, p := range pieces {
		if p.isStraight() && round(p.length) > longest {
			longest = round(p.length)
			metres = pieceStart + p.length*3/4
		}
		pieceStart += p.length
	}
	return metres
}

// nextCorner looks from a piece for the nearest corner, forwards if direction is 1 and backwards if
// it is -1. It returns the number of segments between the two, and the way that the corner turns.
func (c *course) nextCorner(piece, direction int) (segments int, bend side) {
	count := len(c.Pieces)
	for n := 1; n < count; n++ {
		i := (piece + direction*n + count) % count
		if c.bend(i) != neither {
			return segments, c.bend(i)
		}
		segments += int(c.Pieces[i].Length)
	}
	return segments, neither
}

// warningSigns returns signs for the slowest corners, of those that have room for one before them.
func (c *course) warningSigns() (signs []wantedSign) {
	// These are numbers of segments.
	const (
		usualWarning = 26
		leastRoom    = 10
		afterCorner  = 2  // A sign stands at least this far past the corner before.
		chicaneGap   = 10 // Opposite corners that are this close together make a chicane.
	)
	cornerSpeeds := map[int]int{} // The key is the sign's segment.
	for i := range c.Pieces {
		bend := c.bend(i)
		room, _ := c.nextCorner(i, -1)
		if bend == neither || room < leastRoom {
			continue
		}
		object := signObjects[bend.String()]
		if gap, next := c.nextCorner(i, 1); next == bend.opposite() && gap <= chicaneGap {
			object = trackfile.SignChicane
		}
		warning := min(usualWarning, room-afterCorner)
		segment := (c.starts[i] - warning + len(c.road)) % len(c.road)
		signs = append(signs, defaultSign(segment, bend.opposite(), object))
		cornerSpeeds[segment] = c.limit(c.pieceSection(i))
	}
	slices.SortStableFunc(signs, func(a, b wantedSign) int { return cornerSpeeds[a.segment] - cornerSpeeds[b.segment] })
	return signs[:min(len(signs), mostSigns)]
}

// readSigns checks the source's list of signs, and returns those that are on the lap.
func (s *source) readSigns(c *course) (signs []wantedSign) {
	const nearest, furthest = 3, 100
	entries := *s.Signs
	if len(entries) > mostSigns {
		s.fail("signs", fmt.Sprintf("there are %d signs", len(entries)),
			fmt.Sprintf("use at most %d; the start flag is the last", mostSigns))
		return nil
	}
	for i, e := range entries {
		path := fmt.Sprint("signs.", i)
		// This setting is required, so its absence is checked as a word that is not allowed.
		shows := cmp.Or(e.Shows, "nothing")
		s.checkChoice(path+".shows", shows, "straight", "left", "right", "chicane", "start", "blank")
		s.checkChoice(path+".side", e.Side, "left", "right")
		s.checkRange(path+".distance", e.Distance, nearest, furthest, "m")
		metres := valueOr(e.At, math.Inf(1))
		segment, onLap := c.segmentAt(metres)
		if !onLap || metres < 0 {
			s.fail(path+".at", "this sign is not on the lap", `give "at" in metres from the start of the first piece`)
			continue
		}
		signs = append(signs, wantedSign{
			segment:  segment,
			side:     parseSide(e.Side, left),
			object:   signObjects[e.Shows],
			distance: valueOr(e.Distance, defaultSignDistance),
			path:     path,
		})
	}
	return signs
}

// placeSigns returns the author's signs or else the default ones, with the start flag, in order
// round the lap. start is the segment at the start line.
func (s *source) placeSigns(c *course, sections []section, start int) (placed []placedSign) {
	var wanted []wantedSign
	if s.Signs != nil {
		wanted = s.readSigns(c)
	} else {
		wanted = c.warningSigns()
	}
	wanted = append(wanted, defaultSign(start, left, trackfile.SignStartFlag))
	slices.SortStableFunc(wanted, func(a, b wantedSign) int { return a.segment - b.segment })
	for _, w := range wanted {
		byAuthor := w.path != ""
		sign, ok := c.placeSign(w, sections)
		if !ok && !byAuthor {
			w.side = w.side.opposite()
			sign, ok = c.placeSign(w, sections)
		}
		switch {
		case ok:
			placed = append(placed, sign)
		case byAuthor:
			s.fail(w.path, "this sign would stand on the road, or too far from the start of any section",
				"move it, or try the other side")
		}
	}
	// The engine must have a sign, so as a last resort it gets a blank one wherever there is room.
	for segment := 0; len(placed) == 0 && segment < len(c.road); segment++ {
		if sign, ok := c.placeSign(defaultSign(segment, left, trackfile.SignBlank), sections); ok {
			placed = append(placed, sign)
		}
	}
	return placed
}

// placeSign expresses a sign as an offset from the start of the first section that is near enough.
// ok is false if no section is, or if the sign would stand on the road.
func (c *course) placeSign(w wantedSign, sections []section) (placed placedSign, ok bool) {
	const (
		// An offset is stored as signed bytes, which count steps of these sizes.
		planStep, heightStep = 64, 16
		aboveRoad            = 128
	)
	near, far := c.left[w.segment], c.right[w.segment]
	if w.side == right {
		near, far = far, near
	}
	at := near + cmplx.Rect(w.distance/trackfile.MetresPerUnit, cmplx.Phase(near-far))
	height := c.road[w.segment].Inner.Y + aboveRoad
	for i, s := range sections {
		base := c.road[s.start].Inner
		fromBase := at - racing.Plan(base)
		x := round(imag(fromBase) / planStep)
		y := round(float64(height-base.Y) / heightStep)
		z := round(real(fromBase) / planStep)
		if max(abs(x), abs(y), abs(z)) > math.MaxInt8 {
			continue
		}
		offset := trackfile.Point{X: x * planStep, Y: y * heightStep, Z: z * planStep}
		sign := trackfile.Sign{Object: w.object, Section: byte(i), Offset: offset}
		return placedSign{sign, w.segment, w.path, w.side}, c.isClearOfRoad(racing.Plan(base.Add(offset)))
	}
	return placedSign{}, false
}

// isClearOfRoad reports whether a place is far enough from every part of the road for a sign.
func (c *course) isClearOfRoad(at complex128) bool {
	const clearance = 60
	least := float64(c.Width())/2 + clearance
	for i, start := range c.middle {
		halfway := (start + c.middle.At(i+1)) / 2
		if distance(at, start) < least || distance(at, halfway) < least {
			return false
		}
	}
	return true
}

// storeSigns fills the track's table of signs. It repeats them to fill it, so that the first
// sign also follows the last.
func storeSigns(t *trackfile.Track, signs []placedSign) {
	if len(signs) == 0 {
		return
	}
	for i := range trackfile.SignCount {
		t.SetSign(i, signs[i%len(signs)].Sign)
	}
}

// signFor returns the number of a section's sign. The engine shows that sign until the car has
// passed it, and then shows the next. So a section takes the first sign within it, or else the
// last sign before it.
func signFor(s section, signs []placedSign) byte {
	if len(signs) == 0 {
		return 0
	}
	next, _ := slices.BinarySearchFunc(signs, s.start, func(p placedSign, start int) int { return p.segment - start })
	if next < len(signs) && signs[next].segment < s.end {
		return byte(next)
	}
	return byte((next + len(signs) - 1) % len(signs))
}
