// Package design builds Revs tracks from source: a TOML file of straights and
// corners, in metres and degrees. docs/making-tracks.md is the reference.
//
// The same source gives the same bytes on every host. A track built here holds
// only its author's work and our own hook.
package design

import (
	"cmp"
	"fmt"
	"io/fs"
	"math"
	"slices"

	"github.com/revs-emu/revs/emu/asm"
	"github.com/revs-emu/revs/trackfile"
)

// Options are what a hook needs. A source with none needs no options.
type Options struct {
	// Files is the source's folder.
	Files fs.FS
	// Symbols are the names that the hook may use.
	Symbols map[string]uint16
}

// Budget is how much is used of something that a track has only so much of.
type Budget struct {
	Name  string `json:"name"`
	Used  int    `json:"used"`
	Limit int    `json:"limit"`
}

// Result is a built track, and how it was built.
type Result struct {
	Track *trackfile.Track `json:"-"`
	// Hook is the author's code, or nil. Its positions are in [Options.Files].
	Hook *asm.Program `json:"-"`
	// Why says why the track has its layout.
	Why string `json:"why"`
	// Gap is the metres by which the road as written misses its start, and Tilt
	// the percentage that was added to the gradients.
	Gap         float64      `json:"gap"`
	Tilt        float64      `json:"tilt"`
	Adjustments []Adjustment `json:"adjustments"`
	Budgets     []Budget     `json:"budgets"`
	Warnings    []string     `json:"warnings"`
}

// Build builds a track. file names the source in errors, which for faults in it
// are joined [*Error] values.
func Build(file string, data []byte, o Options) (*Result, error) {
	s, err := parse(file, data)
	if err != nil {
		return nil, err
	}
	r := &Result{Adjustments: []Adjustment{}, Budgets: []Budget{}, Warnings: []string{}}
	if s.Exact != nil && s.Exact.Road == s.digest() {
		r.Track, r.Why = s.buildExact(), "its [exact] tables give every byte"
		return r, s.err()
	} else if s.Exact != nil {
		s.warn(r, "exact", "the road has been edited, so the [exact] tables are not used; you may delete them")
	}
	name, given := s.readName(), s.readRoad()
	if s.readSettings(new(trackfile.Settings)); s.err() != nil {
		return nil, s.err()
	}
	closed := s.close(given, r)
	if s.err() != nil {
		return nil, s.err()
	}
	c, sections := s.layOut(closed, name, r)
	if s.err() != nil {
		return nil, s.err()
	}
	if s.fill(r, c, sections, s.findStart(c, closed)); s.err() != nil {
		return nil, s.err()
	}
	if err := s.finish(r, c, o); err != nil {
		return nil, err
	}
	return r, nil
}

func (s *source) warn(r *Result, path, text string) {
	r.Warnings = append(r.Warnings, fmt.Sprintf("%s:%d: %s", s.file, s.line(path), text))
}

func (s *source) close(given []piece, r *Result) []piece {
	closed := s.closePlan(given)
	if closed == nil {
		return nil
	}
	end, _ := follow(given)
	r.Gap, r.Adjustments = math.Round(distance(end.at, 0)*10)/10, s.adjustments(given, closed)
	r.Tilt = math.Round(s.closeHeight(closed)*100)/100 + 0
	lap := 0.0
	for _, p := range closed {
		lap += s.verge(p)
	}
	if lap < MinLap {
		s.fail("road", fmt.Sprintf("the lap is %.0f m along its right verge, and the engine hangs on less than %.0f", lap, MinLap), "lengthen the straights")
	} else if lap > MaxLap {
		s.fail("road", fmt.Sprintf("the lap is %.0f m, and the most is %.0f", lap, MaxLap), "shorten it")
	}
	return closed
}

// layOut puts the road on the grid, chooses the layout, and starts the track.
func (s *source) layOut(closed []piece, name string, r *Result) (*course, []section) {
	const fewestPieces = 8
	_, lap := follow(closed)
	// Long pieces are cut up, but not so finely that the road no longer fits.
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
		tooBig, doubt := c.plainTroubles(len(sections), vectors)
		switch forced := s.Layout == string(trackfile.Plain); {
		case forced && tooBig != "":
			r.Why = tooBig
			continue
		case forced || s.Layout != string(trackfile.GeneratedLayout) && tooBig == "" && doubt == "" && s.Hook == "":
			if r.Track, r.Why = trackfile.New(name), "it fits, and needs no hook"; doubt != "" {
				r.Why = "the source asks for it"
				s.warn(r, "layout", "the plain layout may go wrong, because "+doubt)
			}
			r.Budgets = []Budget{{"sections", len(sections), trackfile.MaxPlainSections}, {"vectors", vectors, math.MaxUint8}}
		default:
			if sections = c.generatedSections(); sections == nil {
				continue
			}
			c.markCorners(sections)
			r.Track, r.Why = newGenerated(name), cmp.Or(tooBig, doubt, "that leaves room for the hook")
			if s.Layout == string(trackfile.GeneratedLayout) {
				r.Why = "the source asks for it"
			}
			r.Budgets = []Budget{{"pieces", len(c.Pieces), trackfile.MaxPieces}, {"sections", len(sections), trackfile.MaxGeneratedSections}}
		}
		return c, sections
	}
	if r.Why != "" {
		s.fail("layout", "the plain layout has no room, because "+r.Why, "remove this line, to have the layout chosen")
	} else {
		s.fail("road", fmt.Sprintf("once its longest pieces and corners of over 170 degrees are cut up, the road has more than %d pieces", trackfile.MaxPieces),
			"join pieces that are alike, or shorten it")
	}
	return nil, nil
}

// plainTroubles says why the plain layout cannot hold a road, and why it might go wrong with it.
func (c *course) plainTroubles(sections, vectors int) (tooBig, doubt string) {
	const steepest, mostClimb = 24, 7600 // the engine keeps only 13 bits of another car's height
	switch {
	case vectors > math.MaxUint8:
		tooBig = fmt.Sprintf("it needs %d vectors, and the plain layout has %d", vectors, math.MaxUint8)
	case sections > trackfile.MaxPlainSections:
		tooBig = fmt.Sprintf("it needs %d sections, and the plain layout has %d", sections, trackfile.MaxPlainSections)
	}
	_, hairpin := c.doublesBack()
	switch {
	case c.span.Y > mostClimb || slices.ContainsFunc(c.Pieces, func(p trackfile.Piece) bool { return abs(int(p.Rise)) > steepest }):
		doubt = "it has hills, which the engine draws wrongly without our hook"
	case hairpin:
		doubt = "it has a hairpin, where the engine can lose the road without our hook"
	case !slices.ContainsFunc(c.from, func(p piece) bool { return p.angle == 0 }):
		doubt = "it has no straight for the other drivers to brake in"
	}
	return tooBig, doubt
}

// fill stores the road, the signs and the settings.
func (s *source) fill(r *Result, c *course, sections []section, start int) {
	t, lap := r.Track, len(c.road)
	span, climb := float64(max(c.span.X, c.span.Z))*trackfile.MetresPerUnit, float64(c.span.Y)*trackfile.MetresPerHeight
	if span > MaxSpan {
		s.fail("road", fmt.Sprintf("the circuit is %.0f m across, and the most is %.0f", span, MaxSpan), `shorten it, or turn it to lie diagonally with "heading"`)
	}
	if climb > MaxClimb {
		s.fail("road", fmt.Sprintf("the circuit climbs %.0f m, and the most is %.0f", climb, MaxClimb), "ease the gradients")
	}
	numbers, signs := s.placeSigns(t, c, sections, start)
	settings := s.settings(c, sections)
	guides, vectors := c.guides(sections), 0
	for i, section := range sections {
		first, g := c.road[section.start], guides[i]
		stored := trackfile.Section{
			Flags: c.markers(section, sections[(i+1)%len(sections)]), Length: byte(section.length()), Inner: first.Inner, Outer: first.Outer,
			Vector: byte(2 * first.Section), Sign: numbers[i], ListSize: byte(c.view(sections, i)), Turn: g.turn, Speed: g.speed,
		}
		if section.curved {
			stored.Flags |= trackfile.Curved
		}
		if g.limited {
			stored.Flags |= trackfile.SpeedLimit
		}
		if !t.HasHook() {
			stored.Flags, stored.Vector = stored.Flags|c.plainKerbs(section), byte(vectors)
			for n := section.start; n == section.start || n < section.end && section.curved; n, vectors = n+1, vectors+1 {
				t.SetVector(byte(vectors), c.vector(n))
			}
		}
		t.SetSection(i, stored)
		t.SetSteering(i, g.steering)
	}
	settings.SectionBytes, settings.VectorCount = byte(8*len(sections)), byte(vectors)
	settings.LapLength, settings.StartLine = uint16(lap), uint16((lap-start)%lap)
	if t.SetSettings(settings); t.HasHook() {
		t.SetShape(c.Shape)
	}
	r.Budgets = append(r.Budgets, Budget{"signs", signs, trackfile.SignCount},
		Budget{"metres across", whole(span), MaxSpan}, Budget{"metres of height", whole(climb), MaxClimb})
}

// plainKerbs shows a straight's only at the start of its piece.
func (c *course) plainKerbs(s section) trackfile.Flags {
	if piece := c.road[s.start].Section; s.start == c.starts[piece] {
		return c.Pieces[piece].Kerbs
	}
	return 0
}

// settings gives the source's, or else those that suit the course.
func (s *source) settings(c *course, sections []section) trackfile.Settings {
	const cars, widestSpacing, usualTimer = 20, 40, 24
	settings := trackfile.Settings{
		GearRatios: [7]byte{104, 0, 104, 70, 56, 48, 43}, GearPowers: [7]byte{162, 0, 162, 109, 87, 75, 67},
		StartPosition: 4, CarSpacing: byte(min(len(c.road)/cars-2, widestSpacing)), TimerAdjust: usualTimer,
	}
	settings.BaseSpeeds = c.matchPace(sections, c.line.LapLoops(settings))
	s.readSettings(&settings)
	if s.Race.ClassTimes == nil {
		setPace(&settings, c.line.LapLoops(settings))
	}
	return settings
}

// setPace sets the class times from the driving loops in a good lap, as the released tracks have them.
func setPace(s *trackfile.Settings, loops float64) {
	const tick, amateur = 0.09, 0.957
	seconds := loops * tick
	if s.TimerAdjust != math.MaxUint8 {
		seconds += seconds / (float64(s.TimerAdjust) + 1)
	}
	setClassTime(s, 0, whole(seconds+0.5))
	setClassTime(s, 1, whole(seconds*amateur+0.5))
}

// Tune sets a track's timer adjustment, and its class times from the driving
// loops that a good lap has been found to take.
func Tune(t *trackfile.Track, loops float64, timerAdjust byte) {
	settings := t.Settings()
	settings.TimerAdjust = timerAdjust
	setPace(&settings, loops)
	t.SetSettings(settings)
	t.FixChecksum()
}

// problemKeys says which setting is to blame for each kind of problem that one can cause.
var problemKeys = map[string]string{
	"class-times": "race.class_times", "base-speed": "race.base_speeds", "gears": "gears",
	"start-position": "race.qualifying_position", "car-spacing": "race.car_spacing",
}

// finish adds any hook and the checksum, and checks the whole.
func (s *source) finish(r *Result, c *course, o Options) (err error) {
	hook := Budget{Name: "bytes of your own hook"}
	for _, free := range rooms(r.Track) {
		hook.Limit += free.end - free.start
	}
	if s.Hook != "" {
		if r.Track, r.Hook, err = s.addHook(r.Track, o); err != nil {
			return err
		}
		for range r.Hook.Bytes() {
			hook.Used++
		}
	}
	r.Budgets = append(r.Budgets, hook)
	r.Track.FixChecksum()
	for _, pair := range c.touches() {
		s.warn(r, c.from[pair[0]].path, fmt.Sprintf("this piece runs over the one on line %d; the game shows only the road that you are on", s.line(c.from[pair[1]].path)))
	}
	for _, p := range r.Track.Check(r.Track.Road()) {
		if path := cmp.Or(problemKeys[p.Kind], "road"); p.Severity == trackfile.Error {
			s.fail(path, p.Message, p.Cure)
		} else {
			s.warn(r, path, p.Message+"; "+p.Cure)
		}
	}
	return s.err()
}
