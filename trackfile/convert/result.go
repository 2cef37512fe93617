package convert

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"

	"github.com/revs-emu/revs/trackfile"
	"github.com/revs-emu/revs/trackfile/convert/internal/fit"
	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
	"github.com/revs-emu/revs/trackfile/design"
	"github.com/revs-emu/revs/trackfile/trackmap"
)

// Result is an imported circuit, and how it differs from the original.
type Result struct {
	Name   string `json:"name"`
	Author string `json:"author"`
	Format string `json:"format"`
	// Route is which of the file's Routes it is, from 1, or 0 if it goes by waypoints.
	Route  int `json:"route"`
	Routes int `json:"routes"`
	// Scale is 1 unless the circuit had to be made smaller or larger.
	Scale float64 `json:"scale"`
	// Width is the road's, and Deviation the furthest that its middle is from the
	// scaled original, in metres.
	Width      float64 `json:"width"`
	Deviation  float64 `json:"deviation"`
	Kilometres float64 `json:"kilometres"`
	Pieces     int     `json:"pieces"`
	// Notes say what was changed or dropped.
	Notes []string `json:"notes"`

	// Source is the text, and Built what it builds.
	Source []byte         `json:"-"`
	Built  *design.Result `json:"-"`

	line    *foreign.Line
	target  *fit.Target
	circuit design.Circuit
	shift   complex128 // from the target's frame to the track's
	worst   complex128 // in the target's frame
}

func rounded(x float64, places int) float64 {
	return math.Round(x*math.Pow10(places)) / math.Pow10(places)
}

// fitLine gives only what builds and passes the checks. A design may be too much for
// the sections or the grid, so it tries again with fewer pieces.
func fitLine(line *foreign.Line, origin string) (r *Result, err error) {
	const mostDeviation = 60.0 // metres
	target, err := fit.Prepare(line)
	if err != nil {
		return nil, err
	}
	var fitted *fit.Result
	for _, pieces := range []int{trackfile.MaxPieces - 4, 64, 48} {
		if fitted = target.Fit(pieces); fitted == nil {
			return nil, errors.New("no design within Revs' limits fits it: it has too many corners")
		}
		r = &Result{Name: design.PlainName(line.Name), Author: line.Author, line: line, target: target, circuit: fitted.Circuit}
		r.circuit.Name, r.circuit.Like = r.Name, line.Like
		if err = r.build(); err == nil {
			break
		}
	}
	if fault := new(design.Error); errors.As(err, &fault) {
		return nil, fmt.Errorf("no design within Revs' limits fits it: in the nearest, %s", fault.Cause)
	} else if err != nil {
		return nil, err
	}
	middle := foreign.Middle(r.Built.Track.Road())
	if r.measure(middle, fitted.Origin); r.Deviation > mostDeviation {
		return nil, fmt.Errorf("no design within Revs' limits fits it: it has too many corners, or too tight, and the nearest is %.0f m out", r.Deviation)
	}
	r.Scale, r.Width, r.Pieces, r.Kilometres = rounded(target.Scale, 3), target.Width, len(fitted.Road), rounded(r.Built.Track.Kilometres(), 3)
	r.Notes = append([]string{}, slices.Concat(line.Notes, r.changes(fitted, middle))...)
	r.circuit.Comments = []string{origin}
	if line.Author != "" {
		r.circuit.Comments = append(r.circuit.Comments, "The original is by "+line.Author+".")
	}
	r.circuit.Comments = append(r.circuit.Comments, fmt.Sprintf("It keeps within %g m of the original.", r.Deviation))
	for _, note := range r.Notes {
		r.circuit.Comments = append(r.circuit.Comments, "- "+note)
	}
	r.Source, err = r.circuit.Source()
	r.Built.Warnings = []string{} // the notes have what matters, and its line numbers have moved
	return r, err
}

func (r *Result) build() (err error) {
	if r.Source, err = r.circuit.Source(); err == nil {
		r.Built, err = design.Build(r.Name, r.Source, design.Options{})
	}
	return err
}

// nearestOn gives the way from a place to a closed line.
func nearestOn(line []foreign.Point, at complex128) (way complex128) {
	square := func(p complex128) float64 { return real(p)*real(p) + imag(p)*imag(p) }
	least := math.Inf(1)
	for i := range line {
		from, along := line[i].At-at, line[(i+1)%len(line)].At-line[i].At
		if square(from) > 2*(least+square(along)) {
			continue
		}
		share := max(0, min(-real(from*cmplx.Conj(along))/max(square(along), 1e-9), 1))
		if gap := from + along*complex(share, 0); square(gap) < least {
			way, least = gap, square(gap)
		}
	}
	return way
}

// measure lays the original over the built road, and finds the furthest that either is from the other.
func (r *Result) measure(middle []foreign.Point, origin complex128) {
	const rounds, stride = 4, 8
	r.shift = middle[0].At - origin
	for range rounds {
		var sum complex128
		for i := 0; i < len(middle); i += stride {
			sum += nearestOn(r.target.Points, middle[i].At-r.shift)
		}
		r.shift -= sum * complex(stride/float64(len(middle)), 0)
	}
	furthest := 0.0
	try := func(at, way complex128) {
		if cmplx.Abs(way) > furthest {
			furthest, r.worst = cmplx.Abs(way), at+way/2
		}
	}
	for _, p := range middle {
		try(p.At-r.shift, nearestOn(r.target.Points, p.At-r.shift))
	}
	for _, p := range r.target.Points {
		try(p.At, nearestOn(middle, p.At+r.shift))
	}
	r.Deviation = rounded(furthest, 1)
}

func (r *Result) changes(fitted *fit.Result, middle []foreign.Point) []string {
	var l foreign.Line
	t := r.target
	if t.Scale < 1 {
		l.Notef("scaled to %.1f%%, since a circuit may be at most %.0f m across and %.0f m long", 100*t.Scale, design.MaxSpan, design.MaxLap)
	} else if t.Scale > 1 {
		l.Notef("scaled to %.1f%%, since the engine hangs on a lap of under %.0f m", 100*t.Scale, design.MinLap)
	}
	if way := "clockwise"; t.Turn != 0 {
		if t.Turn < 0 {
			way = "anticlockwise"
		}
		l.Notef("turned %.0f degrees %s, to fit the engine's square of ground", math.Abs(t.Turn)*180/math.Pi, way)
	}
	if math.Abs(t.Width-t.Natural) > 0.1 {
		l.Notef("the road is %g m wide, not %.1f", t.Width, t.Natural)
	}
	if fitted.Opened > 0 {
		l.Notef("opened %s to a radius of %.0f m", foreign.Count(fitted.Opened, "tight corner"), design.MinInsideRadius+t.Width/2)
	}
	if fitted.Steepest > 0 {
		l.Notef("eased slopes of up to %.0f%% to under %.0f%%", fitted.Steepest, design.MaxGradient)
	}
	if count := crossings(middle); count > 0 {
		l.Notef("the road crosses itself in %s; the game shows only the part that you are on", foreign.Count(count, "place"))
	}
	return l.Notes
}

func crossings(line []foreign.Point) (count int) {
	// Along a straight, which side a point is on is down to rounding, so only near pairs are tried.
	const apart, near = 8, 20 // points; metres
	side := func(a, b, p complex128) bool { return imag((p-a)*cmplx.Conj(b-a)) > 0 }
	for i := range len(line) - 1 {
		a, b := line[i].At, line[i+1].At
		for j := i + apart; j < min(len(line)-1, len(line)+i-apart); j++ {
			if c, d := line[j].At, line[j+1].At; side(a, b, c) != side(a, b, d) && side(c, d, a) != side(c, d, b) && cmplx.Abs(c-a) < near {
				count++
			}
		}
	}
	return count
}

// Preview draws the original under the result.
func (r *Result) Preview() (*trackmap.Map, error) {
	point := func(at complex128, height float64) trackfile.Point {
		at = (at + r.shift) / trackfile.MetresPerUnit
		return trackfile.Point{X: int(imag(at)), Y: int(height / trackfile.MetresPerHeight), Z: int(real(at))}
	}
	under := trackmap.Original{Furthest: point(r.worst, 0)}
	for _, p := range r.target.Points {
		under.Line = append(under.Line, point(p.At, p.Height))
	}
	for _, s := range r.line.Scenery {
		shape := trackmap.Shape{Colour: s.Colour, Label: s.Label}
		for _, at := range s.Corners {
			shape.Corners = append(shape.Corners, point(r.target.Apply(at), 0))
		}
		under.Scenery = append(under.Scenery, shape)
	}
	facts := fmt.Sprintf("%.2f km  ·  %d pieces  ·  scale %g%%  ·  greatest deviation %g m", r.Kilometres, r.Pieces, rounded(100*r.Scale, 1), r.Deviation)
	return trackmap.Compare(r.Name, facts, r.Built.Track, under)
}

// Source gives the source of a track that has a given road. For the plain layout it
// builds the track byte for byte. For any other it is a design fitted to the road.
func Source(name string, t *trackfile.Track, road trackfile.Road) (source []byte, notes []string, err error) {
	r, err := fitLine(foreign.FromTrack(name, t, road), "Made from the track "+design.PlainName(name)+".")
	if t.Layout() != trackfile.Plain {
		if err != nil {
			return nil, nil, err
		}
		return r.Source, append([]string{fmt.Sprintf("the design keeps within %g m of its road; its hook, signs and kerbs are replaced by ours", r.Deviation)}, r.Notes...), nil
	}
	circuit := design.Circuit{Name: name, Like: t, Width: design.MaxWidth}
	if err == nil {
		circuit = r.circuit
	} else {
		notes = []string{"only its exact tables are given, since no design fits it: " + strings.TrimSpace(err.Error())}
	}
	circuit.Exact = true
	source, err = circuit.Source()
	return source, notes, err
}
