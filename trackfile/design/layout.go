package design

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/revs-emu/revs/internal/racing"
	"github.com/revs-emu/revs/trackfile"
)

const (
	// maxVectors is the most vectors that the builder puts in the plain layout.
	maxVectors = math.MaxUint8
	// askedFor is the reason for a layout that the source names.
	askedFor = "the source asks for it"
)

// chooseLayout fits a closed road to the engine's grid, and chooses the layout. It sets r.Track to
// an empty track in that layout, and records the reason and the layout's budgets.
func (s *source) chooseLayout(r *Result, closed []piece, name string) (*course, []section) {
	const fewestPieces = 8
	_, lap := follow(closed)
	wantsPlain := s.Layout == string(trackfile.Plain)
	tooBig := ""
	// Long pieces are cut up. If that makes too many, they are cut less finely.
	for _, longest := range []float64{110, 160, 200} {
		if len(closed) < fewestPieces {
			longest = min(longest, lap/segmentMetres/fewestPieces)
		}
		g := s.fitGrid(closed, longest)
		if g == nil {
			continue
		}
		c := newCourse(g)
		sections, vectors := c.plainSections()
		tooBig = whyTooBigForPlain(len(sections), vectors)
		if wantsPlain && tooBig != "" {
			continue
		}
		risk := c.whyRiskyInPlain()
		suitsPlain := tooBig == "" && risk == "" && s.Hook == "" && s.Layout != string(trackfile.GeneratedLayout)
		if wantsPlain || suitsPlain {
			s.usePlain(r, name, risk)
			r.Budgets = []Budget{
				{"sections", len(sections), trackfile.MaxPlainSections},
				{"vectors", vectors, maxVectors},
			}
			return c, sections
		}
		sections = c.generatedSections()
		if sections == nil {
			continue
		}
		c.markCorners(sections)
		s.useGenerated(r, name, cmp.Or(tooBig, risk))
		r.Budgets = []Budget{
			{"pieces", len(c.Pieces), trackfile.MaxPieces},
			{"sections", len(sections), trackfile.MaxGeneratedSections},
		}
		return c, sections
	}
	if wantsPlain && tooBig != "" {
		s.fail("layout", "the plain layout has no room, because "+tooBig, "remove this line, to have the layout chosen")
		return nil, nil
	}
	s.fail("road",
		fmt.Sprintf("once its longest pieces and corners of over 170 degrees are cut up, "+
			"the road has more than %d pieces", trackfile.MaxPieces),
		"join pieces that are alike, or shorten it")
	return nil, nil
}

// usePlain starts a track in the plain layout. risk says why that may go wrong, or is "".
func (s *source) usePlain(r *Result, name, risk string) {
	r.Track = trackfile.New(name)
	r.Why = "it fits, and needs no hook"
	if risk != "" {
		r.Why = askedFor
		s.warn(r, "layout", "the plain layout may go wrong, because "+risk)
	}
}

// useGenerated starts a track in the generated layout. whyNotPlain is "" if the road would
// suit the plain layout.
func (s *source) useGenerated(r *Result, name, whyNotPlain string) {
	r.Track = newGenerated(name, *s.Version)
	r.Why = cmp.Or(whyNotPlain, "that leaves room for the hook")
	if s.Layout == string(trackfile.GeneratedLayout) {
		r.Why = askedFor
	}
}

// whyTooBigForPlain returns why the plain layout cannot hold a road, or "" if it can.
func whyTooBigForPlain(sections, vectors int) string {
	switch {
	case vectors > maxVectors:
		return fmt.Sprintf("it needs %d vectors, and the plain layout has %d", vectors, maxVectors)
	case sections > trackfile.MaxPlainSections:
		return fmt.Sprintf("it needs %d sections, and the plain layout has %d", sections, trackfile.MaxPlainSections)
	}
	return ""
}

// whyRiskyInPlain returns why the road may go wrong without our hook, or "" if it will not.
func (c *course) whyRiskyInPlain() string {
	const (
		steepestRise = 24
		mostClimb    = 7600 // The engine keeps only 13 bits of another car's height.
	)
	isSteep := func(p trackfile.Piece) bool { return abs(int(p.Rise)) > steepestRise }
	switch {
	case c.span.Y > mostClimb || slices.ContainsFunc(c.Pieces, isSteep):
		return "it has hills, which the engine draws wrongly without our hook"
	case c.doublesBack():
		return "it has a hairpin, where the engine can lose the road without our hook"
	case !slices.ContainsFunc(c.given, piece.isStraight):
		return "it has no straight for the other drivers to brake in"
	}
	return ""
}

// doublesBack reports whether the road turns back so sharply that the engine might lose it without
// our hook. The engine looks along a verge from the far to the near, and gives up once the points
// stop getting nearer. The car may be at either side of the road, and facing either way.
func (c *course) doublesBack() bool {
	const forwards, backwards = 1, -1
	for i := range c.road {
		for _, car := range [...]complex128{c.right[i], c.left[i]} {
			if stopsNearing(car, c.right, i, forwards) || stopsNearing(car, c.left, i, backwards) {
				return true
			}
		}
	}
	return false
}

// stopsNearing samples a verge from the far to the near, in one direction from a car at a segment.
// It reports whether any sample fails to be clearly nearer to the car than the sample before.
func stopsNearing(car complex128, verge racing.Ring, segment, direction int) bool {
	const margin = 0.95 // The engine's distances are only roughly right.
	previous := distance(car, verge.At(segment+direction*viewAhead))
	for _, ahead := range [...]int{19, 13, 10} {
		current := distance(car, verge.At(segment+direction*ahead))
		if current > margin*previous {
			return true
		}
		previous = current
	}
	return false
}
