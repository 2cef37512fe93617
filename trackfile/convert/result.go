package convert

import (
	"errors"
	"fmt"
	"math"

	"github.com/revs-emu/revs/trackfile"
	"github.com/revs-emu/revs/trackfile/convert/internal/fit"
	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
	"github.com/revs-emu/revs/trackfile/design"
)

// Result is an imported circuit, with an account of how it differs from the original.
type Result struct {
	Name   string `json:"name"`
	Author string `json:"author"`
	Format string `json:"format"`
	// Route is the number of the route that was imported, counted from 1, or 0 for a lap through waypoints.
	Route int `json:"route"`
	// Routes is how many routes the file has.
	Routes int `json:"routes"`
	// Scale is 1 unless the circuit was made smaller or larger, by the options or to fit the engine.
	Scale float64 `json:"scale"`
	// Width is the width of the road, in metres.
	Width float64 `json:"width"`
	// Deviation is the greatest distance between the middle of the road and the scaled original, in metres.
	Deviation  float64 `json:"deviation"`
	Kilometres float64 `json:"kilometres"`
	// Pieces is the number of straights and corners.
	Pieces int `json:"pieces"`
	// Notes say what was changed or dropped.
	Notes []string `json:"notes"`
	// Warnings tell of guesses that may be wrong.
	Warnings []string `json:"warnings"`
	// Credit is a sentence that the licence of the original's data asks to be kept with it, or "".
	Credit string `json:"credit"`

	// HasFirstLapRoute is true if the file is a log of several laps, and [FirstLapRoute] is another of its routes.
	HasFirstLapRoute bool `json:"-"`

	// Source is the track's source text.
	Source []byte `json:"-"`
	// Built is what Source builds.
	Built *design.Result `json:"-"`

	line    *foreign.Line
	target  *fit.Target
	circuit design.Circuit
	shift   complex128 // what to add to a position in the target's frame to get one on the built track
	origin  complex128 // where the first piece starts, in the target's frame
	worst   complex128 // where the deviation is greatest, in the target's frame
}

// errNoFit begins each error about a lap that is beyond the fitter.
var errNoFit = errors.New("no design within Revs' limits fits it")

// rounded rounds x to some decimal places.
func rounded(x float64, places int) float64 {
	return math.Round(x*math.Pow10(places)) / math.Pow10(places)
}

// significant rounds a positive number to four significant figures.
func significant(x float64) float64 {
	return rounded(x, 3-int(math.Floor(math.Log10(x))))
}

// fitLine fits a design to a line, builds it and measures it. The credit is the first comment in the source.
func fitLine(line *foreign.Line, credit string) (*Result, error) {
	const maxDeviation = 60.0 // metres
	target, err := fit.Prepare(line)
	if err != nil {
		return nil, err
	}
	r := &Result{
		Name:   design.PlainName(line.Name),
		Author: line.Author,
		Credit: line.Credit,
		Scale:  rounded(target.Scale, 3),
		Width:  target.Width,
		line:   line,
		target: target,
	}
	fitted, err := r.fitAndBuild()
	if err != nil {
		return nil, err
	}
	centre := foreign.CentreLine(r.Built.Track.Road())
	r.origin = fitted.Origin
	r.align(centre, fitted.Origin)
	r.measureDeviation(centre)
	if r.Deviation > maxDeviation {
		return nil, fmt.Errorf("%w: it has too many corners, or too tight, and the nearest is %.0f m out",
			errNoFit, r.Deviation)
	}
	r.Pieces = len(fitted.Road)
	r.Kilometres = rounded(r.Built.Track.Kilometres(), 3)
	r.Notes = append([]string{}, line.Notes...) // A nil slice would be null in JSON.
	r.Warnings = append([]string{}, line.Warnings...)
	r.Notes = append(r.Notes, r.describeChanges(fitted, centre)...)
	if r.Deviation > r.Width {
		r.Warnings = append(r.Warnings, fmt.Sprintf("the road strays %.0f m from the original, whose corners are too "+
			"tight or too many; --preview shows where, and a larger --scale may help", r.Deviation))
	}

	// The comments depend on the built track, so the source is written again. That moves the lines
	// to which the builder's warnings refer, and the notes already say what matters in them.
	r.circuit.Comments = r.comments(credit)
	r.Built.Warnings = []string{}
	r.Source, err = r.circuit.Source()
	return r, err
}

// fitAndBuild fits a circuit to the target and builds it. A circuit may be too intricate
// for the track file's tables, so each failure to build is followed by a fit with fewer pieces.
func (r *Result) fitAndBuild() (*fit.Result, error) {
	var err error
	for _, maxPieces := range []int{trackfile.MaxPieces - 4, 64, 48} {
		fitted := r.target.Fit(maxPieces)
		if fitted == nil {
			return nil, fmt.Errorf("%w: it has too many corners", errNoFit)
		}
		err = r.build(fitted.Circuit)
		if err == nil {
			return fitted, nil
		}
	}
	if fault, ok := errors.AsType[*design.Error](err); ok {
		return nil, fmt.Errorf("%w: in the nearest, %s", errNoFit, fault.Cause)
	}
	return nil, err
}

// build adopts a circuit as the result's own, and builds it by way of its source.
func (r *Result) build(circuit design.Circuit) error {
	r.circuit = circuit
	r.circuit.Name = r.Name
	r.circuit.Like = r.line.Like
	source, err := r.circuit.Source()
	if err != nil {
		return err
	}
	r.Built, err = design.Build(r.Name, source, design.Options{})
	return err
}

// comments returns the comments for the top of the source.
func (r *Result) comments(credit string) []string {
	comments := []string{credit}
	if r.Author != "" {
		comments = append(comments, "The original is by "+r.Author+".")
	}
	if r.Credit != "" {
		comments = append(comments, r.Credit)
	}
	comments = append(comments, fmt.Sprintf("It keeps within %g m of the original.", r.Deviation))
	for _, note := range r.Notes {
		comments = append(comments, "- "+note)
	}
	for _, warning := range r.Warnings {
		comments = append(comments, "Warning: "+warning)
	}
	return comments
}

// describeChanges returns a note for each change that the fitter made, and one if the road crosses itself.
func (r *Result) describeChanges(fitted *fit.Result, centre []foreign.Point) []string {
	var notes []string
	notef := func(format string, args ...any) { notes = append(notes, fmt.Sprintf(format, args...)) }
	t := r.target
	if t.Scale < 1 {
		notef("scaled to %.1f%%, since a circuit may be at most %.0f m across and %.0f m long",
			100*t.Scale, design.MaxSpan, design.MaxLap)
	}
	if t.Scale > 1 {
		notef("scaled to %.1f%%, since the engine hangs on a lap of under %.0f m", 100*t.Scale, design.MinLap)
	}
	if t.Turn != 0 {
		direction := "clockwise"
		if t.Turn < 0 {
			direction = "anticlockwise"
		}
		notef("turned %.0f degrees %s, to fit the engine's square of ground", math.Abs(t.Turn)*180/math.Pi, direction)
	}
	if math.Abs(t.Width-t.OriginalWidth) > 0.1 {
		notef("the road is %g m wide, not %.1f", t.Width, t.OriginalWidth)
	}
	if fitted.Opened > 0 {
		radius := design.MinInsideRadius + t.Width/2
		notef("opened %s to a radius of %.0f m", foreign.Count(fitted.Opened, "tight corner"), radius)
	}
	if fitted.Steepest > 0 {
		notef("eased slopes of up to %.0f%% to under %.0f%%", fitted.Steepest, design.MaxGradient)
	}
	if fitted.Climb > 0 {
		notef("scaled down hills of %.0f m from bottom to top to %.0f m", fitted.Climb, fit.MaxClimb)
	}
	if count := countCrossings(centre); count > 0 {
		notef("the road crosses itself in %s; the original view shows only the part that you are on",
			foreign.Count(count, "place"))
	}
	return notes
}
