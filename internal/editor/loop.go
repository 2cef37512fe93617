package editor

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"

	"github.com/revs-emu/revs/trackfile/convert"
	"github.com/revs-emu/revs/trackfile/design"
)

// mostLoopPoints limits the points in a freehand loop.
const mostLoopPoints = 100_000

// FromLoop starts a new track from a freehand loop, whose points are in metres and in the order of driving.
// The end need not meet the start, and may run past it. The track lies where the loop was drawn, with
// its start line on its longest straight. If it had to be scaled or turned, [Editor.Notes] says so.
func FromLoop(name string, points []Point) (*Editor, error) {
	loop, err := tidyLoop(points)
	if err != nil {
		return nil, err
	}
	// The fitter scales and turns about the origin, so the loop is centred there.
	centre := boxCentre(loop)
	var notes []string
	scale := 1.0
	const shortest, longest = design.MinLap + 150, design.MaxLap - 500
	if lap := loopLength(loop); lap < shortest || lap > longest {
		scale = clamp(lap, shortest, longest) / lap
		notes = append(notes, fmt.Sprintf("The loop was %.0f m long, so it was scaled to %.3g times its size. "+
			"The engine needs a lap of %.0f to %.0f m.", lap, scale, design.MinLap, design.MaxLap))
	}
	for i := range loop {
		loop[i] = (loop[i] - centre) * complex(scale, 0)
	}
	const wobblePerMetre = 1.0 / 1000
	fitted, origin, err := convert.Drawn(name, loop, loopLength(loop)*wobblePerMetre)
	if err != nil {
		return nil, fmt.Errorf("the loop cannot be made into a track, so draw a simpler one: %w", err)
	}
	for _, note := range fitted.Notes {
		notes = append(notes, strings.ToUpper(note[:1])+note[1:]+".")
	}

	doc := parseDocument(fitted.Source)
	doc.remove(&doc.top, "start")
	text := doc.bytes()
	e := &Editor{file: fitted.Name}
	plan, err := e.build(text, centre+origin, 0)
	if err != nil {
		return nil, err
	}
	e.now = state{text: text, plan: plan, notes: notes}
	return e, nil
}

// tidyLoop returns the points of a stroke as a closed loop, without any part that overlaps.
func tidyLoop(points []Point) ([]complex128, error) {
	if len(points) > mostLoopPoints {
		return nil, fmt.Errorf("the loop has more than the limit of %d points; draw a shorter one", mostLoopPoints)
	}
	var stroke []complex128
	for _, p := range points {
		if !isNumber(p.X, p.Y) {
			return nil, errors.New("the loop has a point that is absurdly far away; draw it again")
		}
		stroke = append(stroke, p.place())
	}
	stroke = slices.Compact(stroke)
	errNoLoop := errors.New("that is not a loop; draw all the way round, and finish near where you started")
	if len(stroke) < 3 {
		return nil, errNoLoop
	}
	loop := resample(trimOverlap(resample(stroke, false)), true)

	// A line that goes out and back encloses next to nothing. Each part of a figure of eight counts.
	const leastArea = 0.002 // This is a share of the square of the loop's length. A circle has 0.08.
	centre := boxCentre(loop)
	area := 0.0
	for i, at := range loop {
		area += math.Abs(imag(cmplx.Conj(at-centre)*(loop[(i+1)%len(loop)]-centre))) / 2
	}
	if lap := loopLength(loop); !(area > leastArea*lap*lap) {
		return nil, errNoLoop
	}
	return smooth(loop), nil
}

// resample returns evenly spaced points along a line, which may be closed.
func resample(line []complex128, closed bool) []complex128 {
	const count = 600
	length := loopLength(line)
	if closed {
		line = append(slices.Clone(line), line[0])
	} else {
		length -= cmplx.Abs(line[0] - line[len(line)-1])
	}
	var points []complex128
	along := 0.0
	for i := range len(line) - 1 {
		step := line[i+1] - line[i]
		size := cmplx.Abs(step)
		for ; along < size && len(points) < count; along += length / count {
			points = append(points, line[i]+step*complex(along/size, 0))
		}
		along -= size
	}
	return points
}

// trimOverlap cuts an evenly spaced stroke where its last part comes nearest to its first part.
// Of places that are about as near, it prefers those that cut off least.
func trimOverlap(stroke []complex128) []complex128 {
	const costOfCutting = 0.25 // This is per metre cut off, against a metre of gap.
	spacing := cmplx.Abs(stroke[1] - stroke[0])
	last := len(stroke) - 1
	from, to, least := 0, last, math.Inf(1)
	for i := range len(stroke) / 4 {
		for j := last; j > len(stroke)*2/3; j-- {
			cost := cmplx.Abs(stroke[i]-stroke[j]) + costOfCutting*spacing*float64(i+last-j)
			if cost < least {
				from, to, least = i, j, cost
			}
		}
	}
	return stroke[from : to+1]
}

// smooth takes the steps of the mouse's pixels, and the kink at the join, out of an evenly spaced loop.
func smooth(loop []complex128) []complex128 {
	const passes = 8
	count := len(loop)
	for range passes {
		old := slices.Clone(loop)
		for i := range loop {
			loop[i] = (old[(i+count-1)%count] + 2*old[i] + old[(i+1)%count]) / 4
		}
	}
	return loop
}

func loopLength(loop []complex128) (metres float64) {
	for i, at := range loop {
		metres += cmplx.Abs(loop[(i+1)%len(loop)] - at)
	}
	return metres
}

// boxCentre returns the centre of the box that holds some places.
func boxCentre(places []complex128) complex128 {
	low, high := places[0], places[0]
	for _, at := range places {
		low = complex(min(real(low), real(at)), min(imag(low), imag(at)))
		high = complex(max(real(high), real(at)), max(imag(high), imag(at)))
	}
	return (low + high) / 2
}
