package design

import (
	"fmt"
	"io/fs"

	"github.com/revs-emu/revs/emu/asm"
	"github.com/revs-emu/revs/trackfile"
)

// Options holds what is needed to assemble an author's hook. A source with no hook needs no options.
type Options struct {
	// Files is the folder that holds the source.
	Files fs.FS
	// Symbols holds names that the hook may use, in addition to those of the track's fields.
	Symbols map[string]uint16
}

// Budget says how much a track uses of something that is limited, such as sections or signs.
type Budget struct {
	Name  string `json:"name"`
	Used  int    `json:"used"`
	Limit int    `json:"limit"`
}

// Result is a built track, with an account of how it was built.
type Result struct {
	Track *trackfile.Track `json:"-"`
	// Hook is the author's assembled code, or nil. Its positions name files in [Options.Files].
	Hook *asm.Program `json:"-"`
	// Why is the reason for the track's layout, worded to follow "because".
	Why string `json:"why"`
	// Gap is the distance in metres by which the road, as written, misses its start.
	Gap float64 `json:"gap"`
	// Tilt is the percentage that was added to the gradients, so that the lap ends at the
	// height where it starts.
	Tilt        float64      `json:"tilt"`
	Adjustments []Adjustment `json:"adjustments"`
	Budgets     []Budget     `json:"budgets"`
	Warnings    []string     `json:"warnings"`

	origins origins
	// places says where some of the warnings belong. Its key is an index of Warnings.
	places map[int]warningPlace
}

// Build builds a track from source. file is used only to name the source in errors and warnings.
// If the source has faults, the error joins an [*Error] for each of the first ten.
func Build(file string, data []byte, o Options) (*Result, error) {
	s, err := parse(file, data)
	if err != nil {
		return nil, err
	}
	// The lists are empty instead of nil, so that they are never null in JSON.
	r := &Result{Adjustments: []Adjustment{}, Budgets: []Budget{}, Warnings: []string{}}
	r.origins.source = s
	r.places = map[int]warningPlace{}
	if s.Exact != nil {
		if s.Exact.Road == s.digest() {
			r.Track = s.buildExact()
			r.Why = "its [exact] tables give every byte"
			if err := s.err(); err != nil {
				return r, err
			}
			s.checkExactSettings(r)
			return r, nil
		}
		s.warn(r, "exact", "the road has been edited, so the [exact] tables are not used; you may delete them")
	}
	if err := s.buildDesign(r, o); err != nil {
		return nil, err
	}
	return r, nil
}

// buildDesign builds a track from the source's straights and corners. Each step records all the
// faults that it finds, and the build stops after the first step that finds any.
func (s *source) buildDesign(r *Result, o Options) error {
	name := s.readName()
	given := s.readRoad()
	// The settings are read here only to check them. Their defaults depend on the road.
	s.readSettings(new(trackfile.Settings))
	if err := s.err(); err != nil {
		return err
	}

	closed := s.closeLap(r, given)
	if err := s.err(); err != nil {
		return err
	}
	s.checkClosing(r)

	c, sections := s.chooseLayout(r, closed, name)
	if err := s.err(); err != nil {
		return err
	}

	start := s.findStart(c, closed)
	s.fillTrack(r, c, sections, start)
	r.origins.closed = closed
	if err := s.err(); err != nil {
		return err
	}

	if err := s.addHook(r, o); err != nil {
		return err
	}
	r.Track.FixChecksum()
	s.checkTrack(r, c)
	return s.err()
}

// fillTrack stores the road, the signs and the settings in r.Track. start is the segment that
// begins at the start line.
func (s *source) fillTrack(r *Result, c *course, sections []section, start int) {
	span := float64(max(c.span.X, c.span.Z)) * trackfile.MetresPerUnit
	if span > MaxSpan {
		s.fail("road", fmt.Sprintf("the circuit is %.0f m across, and the most is %.0f", span, MaxSpan),
			`shorten it, or turn it to lie diagonally with "heading"`)
	}
	climb := float64(c.span.Y) * trackfile.MetresPerHeight
	if climb > MaxClimb {
		s.fail("road", fmt.Sprintf("the circuit climbs %.0f m, and the most is %.0f", climb, MaxClimb),
			"ease the gradients")
	}

	t := r.Track
	signs := s.placeSigns(c, sections, start)
	storeSigns(t, signs)
	r.origins = origins{source: s, course: c, sections: sections, signs: signs}
	// Choosing the settings also fixes the other drivers' speeds, which the sections hold.
	settings := s.chooseSettings(c, sections)
	vectors := c.storeSections(t, sections, signs)

	lap := len(c.road)
	settings.SectionBytes = byte(sectionBytes * len(sections))
	settings.VectorCount = byte(vectors)
	settings.LapLength = uint16(lap)
	settings.StartLine = uint16((lap - start) % lap)
	t.SetSettings(settings)
	if t.HasHook() {
		t.SetShape(c.Shape)
	}
	r.Budgets = append(r.Budgets,
		Budget{"signs", len(signs), trackfile.SignCount},
		Budget{"metres across", round(span), MaxSpan},
		Budget{"metres of height", round(climb), MaxClimb})
}

// sectionBytes is the size of a section's entry in the engine's tables.
const sectionBytes = 8

// storeSections stores the sections and their steering. In the plain layout it stores their
// vectors too, and returns the number of those.
func (c *course) storeSections(t *trackfile.Track, sections []section, signs []placedSign) (vectors int) {
	guides := c.guides(sections)
	for i, s := range sections {
		first := c.road[s.start]
		stored := trackfile.Section{
			Flags:    c.markers(s, sections[(i+1)%len(sections)]),
			Length:   byte(s.length()),
			Inner:    first.Inner,
			Outer:    first.Outer,
			Sign:     signFor(s, signs),
			ListSize: byte(c.view(sections, i)),
			Turn:     guides[i].turn,
			Speed:    guides[i].speed,
		}
		if s.curved {
			stored.Flags |= trackfile.Curved
		}
		if guides[i].limited {
			stored.Flags |= trackfile.SpeedLimit
		}
		if t.HasHook() {
			stored.Vector = byte(2 * c.pieceAt(s.start))
		} else {
			stored.Flags |= c.plainKerbs(s)
			stored.Vector = byte(vectors)
			vectors += c.storeVectors(t, s, vectors)
		}
		t.SetSection(i, stored)
		t.SetSteering(i, guides[i].steering)
	}
	return vectors
}

// storeVectors stores a section's vectors from an index onwards, and returns how many there are.
func (c *course) storeVectors(t *trackfile.Track, s section, index int) int {
	count := 1
	if s.curved {
		count = s.length()
	}
	for n := range count {
		t.SetVector(byte(index+n), c.vector(s.start+n))
	}
	return count
}
