package editor

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"
	"sort"

	"github.com/pelletier/go-toml/v2"

	"github.com/revs-emu/revs/internal/base/textfile"
	"github.com/revs-emu/revs/trackfile"
	"github.com/revs-emu/revs/trackfile/design"
)

// These are the defaults of track source, in metres.
const (
	defaultWidth        = 13.5
	defaultSignDistance = 9
)

// Point is a place on the plan, in metres. X is east and Y is north, so Y runs up the screen.
type Point struct{ X, Y float64 }

// place returns a point with north real and east imaginary, so that angles go clockwise.
func (p Point) place() complex128 { return complex(p.Y, p.X) }

func pointOf(place complex128) Point { return Point{X: imag(place), Y: real(place)} }

// Plan is a track that builds, with all that a screen shows of it. It is never changed.
type Plan struct {
	Name string
	// Width is that of the road, Length is that of the lap, and Start is the distance to the start line.
	Width, Length, Start float64
	// LapSeconds is the estimated time of a good lap.
	LapSeconds float64
	Clockwise  bool
	// Min and Max are the corners of the box that holds the middle of the road.
	Min, Max Point

	Pieces []Piece
	// Samples has a sample at the start of each segment of the built road, so they are about 4.6 m
	// apart and share their indices with Built.Track.Road(). The last leads back to the first.
	Samples []Sample
	// Signs does not include the start flag.
	Signs []Sign
	// AutomaticSigns and AutomaticStart are true if the source leaves those to the builder.
	AutomaticSigns, AutomaticStart bool
	// Exact is true while the track is built from [exact] tables, which Pieces only resemble.
	Exact bool

	Budgets  []design.Budget
	Problems []Problem
	// Built has the track to drive.
	Built *design.Result

	text []byte
	// road is as the builder closed it, and written is as the source has it.
	road, written road
}

// Piece is a straight, or a corner if it has an angle. Its numbers are those of the closed lap.
type Piece struct {
	// Distance is where the piece starts. Radius is 0 for a straight.
	Distance, Length, Radius float64
	// Angle is in degrees, and is positive to the right.
	Angle float64
	// Gradient is in per cent, as the source has it.
	Gradient float64
	Fixed    bool
	// Kerbs and Markers are "left", "right", "both" or "none", or "" if they are automatic.
	Kerbs, Markers string
	// Line is the piece's line in the source.
	Line int
}

// IsCorner reports whether the piece turns.
func (p Piece) IsCorner() bool { return p.Angle != 0 }

// Sample is a place on the middle of the road.
type Sample struct {
	At Point
	// Heading is in radians, clockwise from north.
	Heading          float64
	Distance, Height float64
	// Speed is the estimated km/h in a good lap.
	Speed float64
	// Piece is an index of the plan's pieces, and Segment is one of the built road.
	Piece, Segment      int
	LeftKerb, RightKerb bool
}

// Beside returns the place that is some metres to the right of the sample, or to the left if negative.
func (s Sample) Beside(metres float64) Point {
	return pointOf(s.At.place() + cmplx.Rect(metres, s.Heading+math.Pi/2))
}

// Sign is a sign beside the road.
type Sign struct {
	// Distance is how far round the lap it is, and FromVerge is how far from the road, or 0 for the default.
	Distance, FromVerge float64
	// Shows is "left", "right", "chicane", "straight", "start" or "blank". Side is "left" or "right".
	Shows, Side string
	// At is where the sign stands. Edits ignore it.
	At Point
}

// Problem is a warning about the track.
type Problem struct {
	Cause, Cure string
	// Line is in the source, or is 0 for a problem in a hook.
	Line int
	// OnRoad is false for a problem of the whole track. Its place is then the start line.
	OnRoad   bool
	At       Point
	Distance float64
	Piece    int
}

// settings holds the parts of track source that the editor changes.
type settings struct {
	Name         string
	Width, Start *float64
	Heading      float64
	Road         []struct {
		Straight, Left, Right, Radius, Gradient float64
		Fixed                                   bool
		Kerbs, Markers                          string
	}
	Signs *[]struct {
		At, Distance float64
		Shows, Side  string
	}
}

// build builds some source, and returns its plan with the first piece at a place and a height.
func (e *Editor) build(text []byte, origin complex128, height float64) (*Plan, error) {
	built, err := design.Build(e.file, text, e.options)
	if err != nil {
		return nil, err
	}
	outline, err := built.Outline()
	if err != nil {
		return nil, err
	}
	var s settings
	if err := toml.Unmarshal([]byte(textfile.DecodeTOML(text)), &s); err != nil {
		return nil, fmt.Errorf("%s: %w", e.file, err)
	}
	p := &Plan{
		Name: s.Name, Width: defaultWidth, Start: outline.Start, LapSeconds: outline.LapSeconds,
		AutomaticSigns: s.Signs == nil, AutomaticStart: s.Start == nil, Exact: outline.Exact,
		Budgets: built.Budgets, Built: built, text: text,
	}
	if s.Width != nil {
		p.Width = *s.Width
	}
	p.addPieces(s, outline, road{origin: pose{origin, radians(s.Heading)}, height: height, width: p.Width})
	p.addSamples(outline)
	p.addSigns(s, outline)
	p.addProblems(outline, parseDocument(text))
	return p, nil
}

// addPieces fills in the pieces and both roads. empty is a road that lacks only its pieces.
func (p *Plan) addPieces(s settings, outline *design.Outline, empty road) {
	p.road, p.written = empty, empty
	doc := parseDocument(p.text)
	turn := 0.0
	for i, entry := range s.Road {
		closed := outline.Road[i]
		written := piece{
			source: i, straight: entry.Straight, angle: radians(entry.Right - entry.Left), radius: entry.Radius,
			gradient: entry.Gradient, tilt: closed.Gradient - entry.Gradient, fixed: entry.Fixed,
		}
		shown := written
		if written.isCorner() {
			shown.angle = radians(closed.Angle)
			shown.radius = closed.Length / math.Abs(shown.angle)
		} else {
			shown.straight = closed.Length
		}
		p.written.pieces = append(p.written.pieces, written)
		p.road.pieces = append(p.road.pieces, shown)
		p.Pieces = append(p.Pieces, Piece{
			Distance: p.Length, Length: closed.Length, Radius: shown.radius, Angle: closed.Angle,
			Gradient: entry.Gradient, Fixed: entry.Fixed, Kerbs: entry.Kerbs, Markers: entry.Markers,
			Line: doc.lineOf(doc.item(roadKey, i).start),
		})
		p.Length += closed.Length
		turn += closed.Angle
	}
	p.Clockwise = turn > -180
	p.road.survey()
	p.written.survey()
}

func (p *Plan) addSamples(outline *design.Outline) {
	p.Samples = make([]Sample, len(outline.Segments))
	p.Min = pointOf(p.road.origin.at)
	p.Max = p.Min
	for i, segment := range outline.Segments {
		s := p.sampleOfRoad(segment.Distance)
		s.Segment = i
		s.Speed = segment.Speed
		s.LeftKerb = segment.Kerbs&trackfile.RedLeft != 0
		s.RightKerb = segment.Kerbs&trackfile.RedRight != 0
		p.Samples[i] = s
		p.Min = Point{min(p.Min.X, s.At.X), min(p.Min.Y, s.At.Y)}
		p.Max = Point{max(p.Max.X, s.At.X), max(p.Max.Y, s.At.Y)}
	}
}

func (p *Plan) addSigns(s settings, outline *design.Outline) {
	for _, sign := range outline.Signs {
		p.Signs = append(p.Signs, Sign{Distance: sign.At, Shows: sign.Shows, Side: sign.Side})
	}
	if s.Signs != nil {
		for _, sign := range *s.Signs {
			listed := Sign{Distance: sign.At, FromVerge: sign.Distance, Shows: sign.Shows, Side: sign.Side}
			p.Signs = append(p.Signs, listed)
		}
	}
	for i := range p.Signs {
		sign := &p.Signs[i]
		sign.Side = cmp.Or(sign.Side, left)
		sign.FromVerge = cmp.Or(sign.FromVerge, defaultSignDistance)
		aside := p.Width/2 + sign.FromVerge
		if sign.Side == left {
			aside = -aside
		}
		sign.At = p.At(sign.Distance).Beside(aside)
	}
}

func (p *Plan) addProblems(outline *design.Outline, doc *document) {
	for _, w := range outline.Warnings {
		place := p.At(p.Start)
		onRoad := false
		for _, piece := range p.Pieces {
			if piece.Line == w.Line && !onRoad {
				place, onRoad = p.At(piece.Distance+piece.Length/2), true
			}
		}
		for i, entry := range doc.lists[signsKey] {
			// Only a blank sign is warned of, and several signs may share its line.
			if doc.lineOf(entry.start) == w.Line && p.Signs[i].Shows == "blank" {
				place, onRoad = p.At(p.Signs[i].Distance), true
				place.At = p.Signs[i].At
			}
		}
		if w.Segment >= 0 {
			place, onRoad = p.Samples[w.Segment], true
		}
		p.Problems = append(p.Problems, Problem{
			Cause: w.Cause, Cure: w.Cure, Line: w.Line,
			OnRoad: onRoad, At: place.At, Distance: place.Distance, Piece: place.Piece,
		})
	}
}

// sampleOfRoad returns a sample that lacks what only the built track can tell.
func (p *Plan) sampleOfRoad(distance float64) Sample {
	m := p.road.markAt(distance)
	at := p.road.poseAt(m)
	return Sample{
		At: pointOf(at.at), Heading: at.heading, Distance: distance, Height: p.road.heightAt(m), Piece: m.piece,
	}
}

// At returns the sample at any distance, which may go round the lap in either direction.
func (p *Plan) At(distance float64) Sample {
	distance = wrap(distance, p.Length)
	after := sort.Search(len(p.Samples), func(i int) bool { return p.Samples[i].Distance > distance })
	near := p.Samples[max(after-1, 0)]
	s := p.sampleOfRoad(distance)
	s.Segment, s.Speed, s.LeftKerb, s.RightKerb = near.Segment, near.Speed, near.LeftKerb, near.RightKerb
	return s
}

// Nearest returns the place on the middle of the road that is nearest to a point, and how far away it is.
// Its Segment is the one to drive or look from.
func (p *Plan) Nearest(to Point) (s Sample, metres float64) {
	m, metres := p.road.nearest(to.place(), func(int) bool { return true })
	return p.At(p.road.distanceOf(m)), metres
}
