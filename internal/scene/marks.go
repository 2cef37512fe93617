package scene

import "github.com/revs-emu/revs/trackfile"

// Marks returns the flags for the kerbs and corner markers at a section's nth segment.
// Markers stand half-way through a curve, and 21, 14 and 7 segments before the end of a straight. Only
// the last of those three may be red.
func Marks(track *trackfile.Track, section, n int) trackfile.Flags {
	const spacing = 7
	const whiteMarkers = trackfile.MarkersLeft | trackfile.MarkersRight
	s := track.Section(section)
	toGo := int(s.Length) - n
	var shown trackfile.Flags
	switch {
	case n == 0: // The engine puts no marker on a section's first segment.
	case s.Flags&trackfile.Curved != 0:
		if n == int(s.Length)/2 {
			shown = whiteMarkers | trackfile.RedMarkers
		}
	case toGo == spacing:
		shown = whiteMarkers | trackfile.RedMarkers
	case toGo == 2*spacing || toGo == 3*spacing:
		shown = whiteMarkers
	}
	return track.Kerbs(section, n) | s.Flags&shown
}

// layMarks paints the red kerbs and puts up the corner markers, for some segments from a first.
func (w *World) layMarks(track *trackfile.Track, first, count int) {
	const fromVerge = 1.6
	kerbs := [...]trackfile.Flags{rightSide: trackfile.RedRight, leftSide: trackfile.RedLeft}
	markers := [...]trackfile.Flags{rightSide: trackfile.MarkersRight, leftSide: trackfile.MarkersLeft}
	whiteMarker, redMarker := makeMarker(white), makeMarker(red)
	for step := range min(count, len(w.road)) {
		i := wrap(first+step, len(w.road))
		segment := w.road[i]
		flags := Marks(track, segment.Section, i-w.sectionStarts[segment.Section])
		marker := whiteMarker
		if flags&trackfile.RedMarkers != 0 {
			marker = redMarker
		}
		s := w.station(i * stationsPerSegment)
		for side := range s.sides {
			for n := range stationsPerSegment {
				w.station(i*stationsPerSegment + n).sides[side].redKerb = flags&kerbs[side] != 0
			}
			if flags&markers[side] != 0 {
				w.addProp(marker, 1, s.sides[side].beyondVerge(fromVerge), s)
			}
		}
	}
}
