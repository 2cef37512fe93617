package trackmap

import (
	"image/color"
	"math"
	"math/cmplx"
	"slices"
	"strconv"

	"github.com/revs-emu/revs/internal/base/axis"
	"github.com/revs-emu/revs/trackfile"
)

// These are sizes on the plan, in pixels.
const (
	roadWidth  = 13
	vergeWidth = 3
	// The edges of the tarmac and of the verges are measured from the middle of the road.
	tarmacEdge = roadWidth / 2.0
	vergeEdge  = tarmacEdge + vergeWidth

	// planInset is the space left between the road and each side of the plan.
	planInset   = 64
	tallestPlan = 1100
)

// plan draws the road from above, with north up.
type plan struct {
	*Map
	track *trackfile.Track
	road  trackfile.Road
	// start is the segment at the start line.
	start int

	// scale is the number of pixels to one of the track's units.
	scale float64
	// origin is the place on the page of the track's own origin.
	origin      point
	bottomRight point
	// middle holds the middle of the road on the page, at the start of each segment.
	middle []point
	// taken holds the places of the labels so far, so that later ones can avoid them.
	taken []point
}

// fromAbove returns one of the track's points with the page's axes, but still in the track's units.
func fromAbove(p trackfile.Point) point { return complex(float64(p.X), -float64(p.Z)) }

// newPlan returns a plan that is scaled to fit a road. It draws nothing yet.
func newPlan(m *Map, track *trackfile.Track, road trackfile.Road) *plan {
	// A broken track's road may have no size at all.
	const leastSpan = 10 * trackfile.SegmentLength
	p := &plan{Map: m, track: track, road: road, start: track.StartSegment() % len(road)}
	west, east := math.Inf(1), math.Inf(-1)
	north, south := math.Inf(1), math.Inf(-1)
	for _, s := range road {
		at := (fromAbove(s.Inner) + fromAbove(s.Outer)) / 2
		p.middle = append(p.middle, at)
		west, east = min(west, real(at)), max(east, real(at))
		north, south = min(north, imag(at)), max(south, imag(at))
	}
	scaleForWidth := (planWidth - 2*planInset) / max(east-west, leastSpan)
	scaleForHeight := (tallestPlan - 2*planInset) / max(south-north, leastSpan)
	p.scale = min(scaleForWidth, scaleForHeight)
	// The height is even, so that the PNG has a whole number of pixels.
	height := 2 * math.Round((south-north)*p.scale/2+planInset)
	p.bottomRight = planTopLeft + complex(planWidth, height)
	p.origin = (planTopLeft+p.bottomRight)/2 - scaled(complex(west+east, north+south), p.scale/2)
	for i, at := range p.middle {
		p.middle[i] = p.origin + scaled(at, p.scale)
	}
	return p
}

// bottom returns the y of the plan's lower edge.
func (p *plan) bottom() float64 { return imag(p.bottomRight) }

// onPage returns the place on the page of one of the track's points.
func (p *plan) onPage(at trackfile.Point) point { return p.origin + scaled(fromAbove(at), p.scale) }

// ahead returns the direction of segment i on the page.
func (p *plan) ahead(i int) point { return unit(fromAbove(p.road[i].Along)) }

// beside returns the place that is some pixels to the right of the start of segment i.
func (p *plan) beside(i int, pixels float64) point {
	return p.middle[i] + scaled(p.ahead(i)*1i, pixels)
}

// strip returns the corners of a band along segment i. from and to give the band's sides, in pixels
// to the right of the middle. The band joins the next segment, unless the road has a real gap there.
func (p *plan) strip(i int, from, to float64) []point {
	next := (i + 1) % len(p.road)
	startFrom, startTo := p.beside(i, from), p.beside(i, to)
	gap := cmplx.Abs(fromAbove(p.road[next].Inner.Sub(p.road[i].End())))
	if gap > trackfile.SegmentLength {
		along := scaled(fromAbove(p.road[i].Along), p.scale)
		return []point{startFrom, startFrom + along, startTo + along, startTo}
	}
	return []point{startFrom, p.beside(next, from), p.beside(next, to), startTo}
}

// draw draws the road and everything beside it.
func (p *plan) draw() {
	const outlineWidth = 0.7
	p.drawBand(ink, vergeEdge+outlineWidth)
	p.drawBand(white, vergeEdge)
	p.drawKerbs()
	p.drawBand(tarmac, tarmacEdge)
	p.drawStartLine(2*vergeEdge + 4)
	if p.track.Layout() != trackfile.Custom {
		p.drawSigns()
	}
	p.drawDirection()
	p.drawSectionStarts()
	p.drawScaleBar()
	p.drawCompass()
}

// drawBand draws a band along the whole road, which reaches some pixels to each side of the middle.
func (p *plan) drawBand(colour color.RGBA, reach float64) {
	for i := range p.road {
		p.fill(colour, p.strip(i, -reach, reach)...)
	}
}

func (p *plan) drawStartLine(width float64) {
	p.drawChequers(p.middle[p.start], p.ahead(p.start), width)
}

// drawKerbs draws the red stripes of the red and white verges.
func (p *plan) drawKerbs() {
	const shortestStripe = 3.5 // This is in pixels.
	segmentsPerStripe := int(math.Ceil(shortestStripe / trackfile.SegmentLength / p.scale))
	sectionStart := 0
	for i, s := range p.road {
		if startsSection(p.road, i) {
			sectionStart = i
		}
		if isWhite := (i/segmentsPerStripe)%2 == 1; isWhite {
			continue
		}
		kerbs := p.track.Kerbs(s.Section, i-sectionStart)
		if kerbs&trackfile.RedLeft != 0 {
			p.fill(red, p.strip(i, -vergeEdge, 0)...)
		}
		if kerbs&trackfile.RedRight != 0 {
			p.fill(red, p.strip(i, 0, vergeEdge)...)
		}
	}
}

// drawSectionStarts draws a line across the road where each section starts, and its number nearby.
func (p *plan) drawSectionStarts() {
	for i, s := range p.road {
		if !startsSection(p.road, i) {
			continue
		}
		p.line(white, 1, p.beside(i, -tarmacEdge), p.beside(i, tarmacEdge))
		label := p.claimLabelPlace(i)
		roadside := p.middle[i] + scaled(unit(label-p.middle[i]), vergeEdge+1)
		p.line(faint, 1, roadside, label)
		p.drawBadge(label, strconv.Itoa(s.Section))
	}
}

func startsSection(road trackfile.Road, i int) bool {
	return i == 0 || road[i].Section != road[i-1].Section
}

// These are the places to try for a label, in order of preference. The distances are in pixels.
// The directions are from that of the road: square to the left and right, and then 30 degrees
// to each side of those.
var (
	labelDistances  = []float64{26, 38, 50}
	labelDirections = []point{-1i, 1i, 0.5 - 0.87i, -0.5 - 0.87i, 0.5 + 0.87i, -0.5 + 0.87i}
)

// claimLabelPlace returns a place for a label beside segment i, and marks it as taken. The place is
// clear of the road and of other labels, or as nearly so as can be.
func (p *plan) claimLabelPlace(i int) (best point) {
	const enoughRoom = 22
	mostRoom := math.Inf(-1)
	for _, distance := range labelDistances {
		for _, direction := range labelDirections {
			at := p.middle[i] + scaled(p.ahead(i)*direction, distance)
			room := min(distanceToNearest(p.middle, at), distanceToNearest(p.taken, at), enoughRoom)
			if room > mostRoom {
				best, mostRoom = at, room
			}
		}
	}
	p.taken = append(p.taken, best)
	return best
}

// drawDirection draws an arrow that shows which way the lap goes. It is set a little past the
// start line, to be clear of the start flag.
func (p *plan) drawDirection() {
	const length = 40
	segmentsPast := int(length / p.scale / trackfile.SegmentLength)
	i := (p.start + segmentsPast) % len(p.road)
	at := p.claimLabelPlace(i)
	half := length / 2 * p.ahead(i)
	p.arrow(red, at-half, at+half)
	p.taken = append(p.taken, at-half, at+half)
}

// drawSigns draws each sign that can be seen, with its number.
func (p *plan) drawSigns() {
	for _, number := range p.track.SignsShown() {
		sign := p.track.Sign(number)
		base := slices.IndexFunc(p.road, func(s trackfile.Segment) bool { return s.Section == int(sign.Section) })
		if base < 0 {
			continue
		}
		at, outward := p.clearOfRoad(p.onPage(p.road[base].Inner.Add(sign.Offset)))
		p.drawSign(at, sign.Object)
		p.write(ink, 10, centre, at+15*outward+3.5i, strconv.Itoa(number))
		p.taken = append(p.taken, at, at+12*outward)
	}
}

// clearOfRoad returns where to draw a sign, and the direction from the road to the sign. The road is
// drawn wider than it is, so a sign beside it is moved outwards. A sign that is really on the
// road stays there.
func (p *plan) clearOfRoad(at point) (moved, outward point) {
	const clearance = vergeEdge + 9
	gap := distanceToNearest(p.middle, at)
	i := slices.IndexFunc(p.middle, func(q point) bool { return cmplx.Abs(q-at) == gap })
	outward = p.ahead(i) * 1i
	if isOnLeft := imag((at-p.middle[i])*cmplx.Conj(p.ahead(i))) < 0; isOnLeft {
		outward = -outward
	}
	trueHalfWidth := cmplx.Abs(fromAbove(p.road[i].Outer.Sub(p.road[i].Inner))) * p.scale / 2
	if gap > trueHalfWidth {
		at += scaled(outward, max(clearance-gap, 0))
	}
	return at, outward
}

// drawScaleBar draws a bar of a round length in the plan's bottom left corner.
func (p *plan) drawScaleBar() {
	const longest, inset = 200, 18 // These are in pixels.
	metres := axis.StepBelow(longest / p.scale * trackfile.MetresPerUnit)
	from := complex(real(planTopLeft)+inset, p.bottom()-inset)
	to := from + complex(metres/trackfile.MetresPerUnit*p.scale, 0)
	p.line(ink, 2, from, to)
	p.line(ink, 2, from+1i, from-6i)
	p.line(ink, 2, to+1i, to-6i)
	p.write(ink, 13, centre, (from+to)/2-8i, formatDistance(metres))
}

// drawCompass draws an arrow to the north in the plan's top right corner.
func (p *plan) drawCompass() {
	tip := complex(real(p.bottomRight)-26, imag(planTopLeft)+32)
	p.arrow(ink, tip+34i, tip)
	p.writeBold(ink, 14, centre, tip-6i, "N")
}
