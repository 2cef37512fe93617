package papyrus

import (
	"math"
	"math/cmplx"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

// In this file a place has east real and north imaginary, as the game's do, and is in its units.

func readTrack(data foreign.Bytes, base int) (*foreign.Line, error) {
	const step, banked = 4 / metresInUnit, 2 // degrees
	t, err := readHeader(data, base)
	if err != nil {
		return nil, err
	}
	sections, err := t.readSections()
	if err != nil {
		return nil, err
	}
	line, banking := new(foreign.Line), 0.0
	for i, s := range sections {
		next := sections[(i+1)%len(sections)]
		if err := t.checkJoin(i, s, next); err != nil {
			return nil, err
		}
		for n, steps := 0, 1+int(float64(s.length)/step); n < steps; n++ {
			share := float64(n) / float64(steps)
			right, left := t.paved(s, share)
			at, heading := t.reference(s, next, share)
			at = (at + cmplx.Rect((right+left)/2, heading+math.Pi/2)) * metresInUnit
			line.Points = append(line.Points, foreign.Point{
				At: foreign.Place(real(at), imag(at)), Height: t.height(s, share, (right+left)/2) * metresInUnit, Width: (left - right) * metresInUnit,
			})
			banking = max(banking, math.Atan2(math.Abs(t.height(s, share, left)-t.height(s, share, right)), left-right)*180/math.Pi)
		}
	}
	if banking > banked {
		line.Notef("banking of up to %.0f degrees was laid flat", banking)
	}
	line.Notef("this format has been read from a description, and is unconfirmed on real files; check the preview")
	return line, nil
}

func (t *track) turn(s section) float64 {
	if s.kind == straight {
		return 0
	}
	return 2 * angle(t.word(s.at, 6))
}

// origin gives where a section's reference line starts, or its radius, by one of its height lines.
func (t *track) origin(s section, line int) complex128 {
	record, offset := s.heights+line*heightSize, float64(t.offset(line))
	if s.kind == curve {
		return complex(float64(t.word(record, 6))+offset, 0)
	}
	return complex(float64(t.word(record, 6)), float64(t.word(record, 7))) - cmplx.Rect(offset, s.heading+math.Pi/2)
}

// onCurve gives the point on a curve's reference line that has a heading.
func (t *track) onCurve(s section, heading float64) complex128 {
	centre := complex(float64(t.word(s.at, 4)), float64(t.word(s.at, 5)))
	return centre - cmplx.Rect(real(t.origin(s, 0)), heading+math.Pi/2)
}

func (t *track) start(s section) complex128 {
	if s.kind == curve {
		return t.onCurve(s, s.heading)
	}
	return t.origin(s, 0)
}

// reference gives a point on the reference line. A straight ends where the next section starts.
func (t *track) reference(s, next section, share float64) (at complex128, heading float64) {
	if heading = s.heading + t.turn(s)*share; s.kind == curve {
		return t.onCurve(s, heading), heading
	}
	return t.start(s) + (t.start(next)-t.start(s))*complex(share, 0), heading
}

// checkJoin makes sure that a section agrees with itself, and leads to the next.
func (t *track) checkJoin(i int, s, next section) error {
	const near, level, aligned, hills = 1 / metresInUnit, 0.1 / metresInUnit, 2 * math.Pi / 180, 0.9
	for line := range t.lines {
		record := s.heights + line*heightSize
		if step := t.lineHeight(s, line, 1) - t.lineHeight(next, line, 0); math.Abs(step) > level {
			return foreign.Errorf(record, "height line %d of section %d misses the next section's by %.2f m", line, i, step*metresInUnit)
		} else if cmplx.Abs(t.origin(s, line)-t.origin(s, 0)) > near {
			return foreign.Errorf(record+6*word, "the height lines of section %d disagree about where it is", i)
		}
	}
	from, start := t.start(s), t.start(next)
	end, heading := t.reference(s, next, 1)
	length := real(t.origin(s, 0)) * t.turn(s)
	if s.kind == straight {
		length = real((end - from) * cmplx.Rect(1, -heading))
		end = from + cmplx.Rect(length, heading)
	}
	switch {
	case math.Abs(math.Remainder(next.heading-heading, 2*math.Pi)) > aligned:
		return foreign.Errorf(s.at+3*word, "section %d does not end on the next section's heading", i)
	case cmplx.Abs(start-end) > near+math.Abs(length)/100:
		return foreign.Errorf(s.at, "section %d ends %.1f m from where the next starts", i, cmplx.Abs(start-end)*metresInUnit)
	case length > float64(s.length)+near || length < hills*float64(s.length)-near:
		return foreign.Errorf(s.at+2*word, "section %d is said to be %.1f m long, but is %.1f m in plan", i, float64(s.length)*metresInUnit, length*metresInUnit)
	}
	return nil
}

func (t *track) lineHeight(s section, line int, share float64) (z float64) {
	for n := range 4 {
		z = z*share + float64(t.word(s.heights+line*heightSize, n))
	}
	return z
}

// height goes evenly between the lines, and is the nearest's outside them.
func (t *track) height(s section, share, offset float64) float64 {
	line := 1
	for line < t.lines-1 && float64(t.offset(line)) < offset {
		line++
	}
	across := max(0, min((offset-float64(t.offset(line-1)))/max(float64(t.offset(line)-t.offset(line-1)), 1), 1))
	return t.lineHeight(s, line-1, share)*(1-across) + t.lineHeight(s, line, share)*across
}

// paved gives the edges of the unbroken paving that is nearest to the reference line,
// cut at any wall. With no paving, both are that line.
func (t *track) paved(s section, share float64) (right, left float64) {
	const firstPaved, lastPaved = 4, 6 // concrete, asphalt and paint
	offset := func(at int) float64 { return float64(t.word(at, 0))*(1-share) + float64(t.word(at, 1))*share }
	wall := func(n int) float64 { return offset(s.at + sectionSize + n*wallSize + word) }
	edge := func(n int) float64 {
		if n < s.strips {
			return offset(s.surfaces + n*surfaceSize)
		} else if s.walls > 0 {
			return wall(s.walls - 1)
		}
		return float64(t.offset(t.lines - 1))
	}
	nearest := math.Inf(1)
	for first, n := 0, 0; n <= s.strips; n++ {
		if n < s.strips {
			if material := t.word(s.surfaces+n*surfaceSize, 2) / 8; material >= firstPaved && material <= lastPaved {
				continue
			}
		}
		if gap := max(edge(first), -edge(n), 0); n > first && edge(n) > edge(first) && gap < nearest {
			right, left, nearest = edge(first), edge(n), gap
		}
		first = n + 1
	}
	middle := max(right, min(0, left))
	for n := range s.walls {
		if at := wall(n); at > middle && at < left {
			left = at
		} else if at < middle && at > right {
			right = at
		}
	}
	return right, left
}
