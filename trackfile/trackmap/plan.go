package trackmap

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/revs-emu/revs/trackfile"
)

const (
	roadWidth   = 13 // pixels
	vergeWidth  = 3
	planInset   = 64
	tallestPlan = 1100
)

// plan draws the road from above, with north up.
type plan struct {
	*Map
	track *trackfile.Track
	road  trackfile.Road
	start int

	scale  float64 // pixels to a unit
	origin point
	corner point   // the plan's bottom right
	middle []point // of the road, at the start of each segment
	taken  []point // by labels
}

func fromAbove(p trackfile.Point) point { return complex(float64(p.X), -float64(p.Z)) }

func newPlan(m *Map, track *trackfile.Track, road trackfile.Road) *plan {
	p := &plan{Map: m, track: track, road: road, start: track.StartSegment() % len(road)}
	west, east, north, south := math.Inf(1), math.Inf(-1), math.Inf(1), math.Inf(-1)
	for _, s := range road {
		at := (fromAbove(s.Inner) + fromAbove(s.Outer)) / 2
		p.middle = append(p.middle, at)
		west, east, north, south = min(west, real(at)), max(east, real(at)), min(north, imag(at)), max(south, imag(at))
	}
	const leastSpan = 10 * trackfile.SegmentLength
	p.scale = min((planWidth-2*planInset)/max(east-west, leastSpan), (tallestPlan-2*planInset)/max(south-north, leastSpan))
	p.corner = planFrom + complex(planWidth, 2*math.Round((south-north)*p.scale/2+planInset))
	p.origin = (planFrom+p.corner)/2 - scaled(complex(west+east, north+south), p.scale/2)
	for i, at := range p.middle {
		p.middle[i] = p.origin + scaled(at, p.scale)
	}
	return p
}

func (p *plan) direction() string {
	area := 0.0
	for i, at := range p.middle {
		area += imag(cmplx.Conj(at) * p.middle[(i+1)%len(p.middle)])
	}
	if area < 0 {
		return "anticlockwise"
	}
	return "clockwise"
}

func (p *plan) ahead(i int) point { return unit(fromAbove(p.road[i%len(p.road)].Along)) }

// beside gives a point some pixels to the right of the start of a segment.
func (p *plan) beside(i int, pixels float64) point {
	return p.middle[i%len(p.road)] + scaled(p.ahead(i)*1i, pixels)
}

// strip draws a band along a segment. Where the road has a gap, so has the map.
func (p *plan) strip(i int, from, to float64) []point {
	next := (i + 1) % len(p.road)
	end := func(pixels float64) point { return p.beside(next, pixels) }
	if cmplx.Abs(fromAbove(p.road[next].Inner.Sub(p.road[i].End()))) > trackfile.SegmentLength {
		end = func(pixels float64) point { return p.beside(i, pixels) + scaled(fromAbove(p.road[i].Along), p.scale) }
	}
	return []point{p.beside(i, from), end(from), end(to), p.beside(i, to)}
}

func (p *plan) draw() {
	p.box(grass, planFrom, p.corner)
	const edge = roadWidth/2.0 + vergeWidth
	for i := range p.road {
		p.fill(ink, p.strip(i, -edge-0.7, edge+0.7)...)
	}
	for i := range p.road {
		p.fill(white, p.strip(i, -edge, edge)...)
	}
	p.drawKerbs(edge)
	for i := range p.road {
		p.fill(tarmac, p.strip(i, -roadWidth/2.0, roadWidth/2.0)...)
	}
	p.drawChequers(p.middle[p.start], p.ahead(p.start), 2*edge+4)
	if p.track.Layout() != trackfile.Custom {
		p.drawSigns()
	}
	p.drawDirection()
	for i, s := range p.road {
		if startsSection(p.road, i) {
			p.line(white, 1, p.beside(i, -roadWidth/2.0), p.beside(i, roadWidth/2.0))
			at := p.findRoom(i, 26)
			p.line(faint, 1, p.middle[i]+scaled(unit(at-p.middle[i]), edge+1), at)
			p.drawBadge(at, fmt.Sprint(s.Section))
		}
	}
	p.drawScale()
}

// drawKerbs marks the red verges.
func (p *plan) drawKerbs(edge float64) {
	const stripe = 3.5
	first := 0
	for i, s := range p.road {
		if startsSection(p.road, i) {
			first = i
		}
		flags := p.track.Kerbs(s.Section, i-first)
		if i/int(math.Ceil(stripe/trackfile.SegmentLength/p.scale))%2 == 1 {
			continue
		}
		if flags&trackfile.RedLeft != 0 {
			p.fill(kerb, p.strip(i, -edge, 0)...)
		}
		if flags&trackfile.RedRight != 0 {
			p.fill(kerb, p.strip(i, 0, edge)...)
		}
	}
}

// findRoom finds a place for a label beside a segment, clear of the road and of
// other labels, or as nearly so as can be.
func (p *plan) findRoom(i int, distance float64) (best point) {
	const enough = 22
	most := math.Inf(-1)
	for _, further := range []float64{0, 12, 24} {
		for _, direction := range []point{-1i, 1i, 0.5 - 0.87i, -0.5 - 0.87i, 0.5 + 0.87i, -0.5 + 0.87i} {
			at := p.middle[i] + scaled(p.ahead(i)*direction, distance+further)
			if room := min(nearest(p.middle, at), nearest(p.taken, at), enough); room > most {
				best, most = at, room
			}
		}
	}
	p.taken = append(p.taken, best)
	return best
}

func (p *plan) drawDirection() {
	const length = 40
	i := (p.start + int(length/p.scale/trackfile.SegmentLength)) % len(p.road) // clear of the start flag
	at, half := p.findRoom(i, 26), length/2*p.ahead(i)
	p.arrow(kerb, at-half, at+half)
	p.taken = append(p.taken, at-half, at+half)
}

// drawSigns draws each sign on its own side of the road, moved out as far as
// the road has been widened.
func (p *plan) drawSigns() {
	const clearance = roadWidth/2.0 + vergeWidth + 9
	for _, n := range p.track.SignsShown() {
		sign := p.track.Sign(n)
		base := slices.IndexFunc(p.road, func(s trackfile.Segment) bool { return s.Section == int(sign.Section) })
		if base < 0 {
			continue
		}
		at := p.onPage(p.road[base].Inner.Add(sign.Offset))
		gap := nearest(p.middle, at)
		i := slices.IndexFunc(p.middle, func(q point) bool { return cmplx.Abs(q-at) == gap })
		outward := p.ahead(i) * 1i
		if imag((at-p.middle[i])*cmplx.Conj(p.ahead(i))) < 0 {
			outward = -outward
		}
		if halfWidth := cmplx.Abs(fromAbove(p.road[i].Outer.Sub(p.road[i].Inner))) * p.scale / 2; gap > halfWidth {
			at += scaled(outward, max(clearance-gap, 0))
		}
		p.drawSign(at, sign.Object)
		p.write(ink, 10, centre, at+15*outward+3.5i, fmt.Sprint(n))
		p.taken = append(p.taken, at, at+12*outward)
	}
}

func (p *plan) drawScale() {
	const longest = 200 // pixels
	metres := roundBelow(longest / p.scale * trackfile.MetresPerUnit)
	from := complex(real(planFrom)+18, imag(p.corner)-18)
	to := from + complex(metres/trackfile.MetresPerUnit*p.scale, 0)
	p.line(ink, 2, from, to)
	p.line(ink, 2, from+1i, from-6i)
	p.line(ink, 2, to+1i, to-6i)
	p.write(ink, 13, centre, (from+to)/2-8i, distance(metres))

	north := complex(real(p.corner)-26, imag(planFrom)+32)
	p.arrow(ink, north+34i, north)
	p.write(ink, 14, centre, north-6i, "N").bold = true
}
