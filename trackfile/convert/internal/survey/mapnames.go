package survey

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"math/cmplx"
	"slices"
	"strings"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
	"github.com/revs-emu/revs/trackfile/convert/internal/ways"
)

var (
	// venueWord matches the words that mark the name of a venue, rather than of a corner.
	venueWord = foreign.Pattern(`(?i)circuit|aut[oó]drom|raceway|speedway|race ?(track|way|course)|motorsport|` +
		`\bpark$|[^ ]{5}ring$| ring$|rennstrecke|サーキット`)
	// sureVenueWord matches those of them that are not also used for one layout of a venue.
	sureVenueWord = foreign.Pattern(`(?i)aut[oó]drom|international circuit|raceway|speedway|motorsport`)
	// genericName matches a name that any venue might give to its main circuit.
	genericName = foreign.Pattern(`(?i)^(the )?(grand prix|gp|main|full|international|national|race|road)? ?` +
		`(circuit|course|track|raceway|speedway)$`)
	partOfVenue   = foreign.Pattern(`(?i)straight|\b(turn|corner|curve|bend|chicane|hairpin)\b`)
	lesserPitName = foreign.Pattern(`(?i)\b(entry|entrance|exit|in|out|support|old|warm-?up|sortie|entr[ée]e)\b|` +
		`fahrt|entrada|sortida|salida|ingresso|uscita`)
)

// venueName returns the name of the venue at which a lap is, or "" if the map has only the names of its corners.
func (s *mapSearch) venueName(lap mapLap) string {
	name := cmp.Or(lap.circuitName(), s.groundsName(lap), lap.ownName(), s.title, s.nearbyName(lap))
	if name != "" || !s.isDrawing {
		return name
	}
	// Someone who names only one part of a drawing has named the whole, unless that is the name of a corner.
	names := lap.namesOf(lap.Along)
	delete(names, "")
	if len(names) == 1 && !partOfVenue().MatchString(longestName(names)) {
		return longestName(names)
	}
	return ""
}

// circuitName returns the name of the circuit that the map lists nearly all of a lap's roads as parts of, or "".
func (lap mapLap) circuitName() string {
	lengths := map[string]float64{}
	for _, way := range slices.Sorted(maps.Keys(lap.Along)) {
		for _, name := range lap.in.roads[way].circuits {
			lengths[name] += lap.Along[way]
		}
	}
	if name := longestName(lengths); lengths[name] > 0.98*lap.Length {
		return name
	}
	return ""
}

// groundsName returns the name of the motor sport venue whose grounds a lap is in, or "".
func (s *mapSearch) groundsName(lap mapLap) string {
	at := lap.in.at(lap.Points[0])
	for _, r := range s.byKind[notARoad] {
		if r.name == "" || !r.tags.isVenue() || r.start() != r.end() {
			continue
		}
		// An outline goes once round any point that is inside it.
		angle := 0.0
		for i := 1; i < len(r.points); i++ {
			angle += cmplx.Phase((r.points[i].At - at) * cmplx.Conj(r.points[i-1].At-at))
		}
		if math.Abs(angle) > math.Pi {
			return r.name
		}
	}
	return ""
}

// ownName returns the name among a lap's roads that is of the whole lap, or "" if there is none.
// Such a name sounds like a venue's, or is on most of the lap, or is on many parts of it.
func (lap mapLap) ownName() string {
	const manyParts = 5
	lengths := map[string]float64{}
	parts := map[string]int{}
	for _, way := range slices.Sorted(maps.Keys(lap.Along)) {
		name, _, _ := strings.Cut(lap.in.roads[way].name, " - ") // A corner's name may follow the venue's.
		lengths[name] += lap.Along[way]
		parts[name]++
	}
	isWhole := func(name string) bool { return lengths[name] > 0.9*lap.Length }
	maps.DeleteFunc(lengths, func(name string, length float64) bool {
		if genericName().MatchString(name) {
			return true
		}
		isWidespread := length > lap.Length/2 || parts[name] >= manyParts && length > lap.Length/8
		isVenue := isWidespread || venueWord().MatchString(name)
		return !isWhole(name) && (!isVenue || partOfVenue().MatchString(name) || alternativeName().MatchString(name))
	})
	return longestName(lengths)
}

// nearbyName returns a name that is surely a venue's from a raceway beside a lap, or "" if there is none.
func (s *mapSearch) nearbyName(lap mapLap) string {
	const maxDistance = 2000 // metres
	at := lap.in.at(lap.Points[0])
	lengths := map[string]float64{}
	for _, r := range slices.Concat(s.byKind[raceway], s.byKind[minorTrack]) {
		name, _, _ := strings.Cut(r.name, " - ")
		isNear := r.tags["highway"] == "raceway" && cmplx.Abs(offsetInMetres(at, r.start())) < maxDistance
		isLesser := genericName().MatchString(name) || partOfVenue().MatchString(name) || minorName().MatchString(name)
		if isNear && sureVenueWord().MatchString(name) && !isLesser {
			lengths[name] += r.openLength()
		}
	}
	return longestName(lengths)
}

// longestName returns the name, other than "", that has the greatest length. It returns "" if there is none.
func longestName(lengths map[string]float64) string {
	best := ""
	for _, name := range slices.Sorted(maps.Keys(lengths)) {
		if name != "" && (best == "" || lengths[name] > lengths[best]) {
			best = name
		}
	}
	return best
}

// routeNames returns a different name for each lap. The first lap has the venue's name.
func (s *mapSearch) routeNames(venue string, laps []mapLap) []string {
	names := []string{cmp.Or(venue, "main circuit")}
	for _, lap := range laps[1:] {
		name := lap.circuitName()
		if name == "" || slices.Contains(names, name) {
			name = lap.difference(laps[0], venue)
			if venue != "" && !strings.HasPrefix(name, venue) {
				name = venue + ", " + name
			}
		}
		if slices.Contains(names, name) {
			name = fmt.Sprintf("%s (%d)", name, len(names)+1)
		}
		names = append(names, name)
	}
	return names
}

// difference returns a phrase that tells a lap from the main one.
func (lap mapLap) difference(main mapLap, venue string) string {
	own, used, skipped := lap.namesOf(lap.Own), lap.namesOf(lap.Along), main.namesOf(main.Along)
	delete(own, venue)
	for name := range skipped {
		delete(own, name)
	}
	delete(skipped, venue)
	for name := range used {
		delete(skipped, name)
	}
	sharesRoad := false
	for way := range lap.Along {
		sharesRoad = sharesRoad || lap.in == main.in && main.Along[way] > 0
	}

	name := longestName(own)
	switch {
	case name != "" && used[name] > lap.Length/2:
		return name
	case lap.in.roads[lap.Points[0].Way].tags.has("sport", "karting"):
		return "kart track"
	case !sharesRoad:
		return cmp.Or(name, "separate track")
	case name != "":
		return "via " + name
	case longestName(skipped) != "":
		return "without " + longestName(skipped)
	}
	return lap.describeDetour(main, venue)
}

// describeDetour returns a phrase for a lap that has no name of its own, with the corner where it differs.
func (lap mapLap) describeDetour(main mapLap, venue string) string {
	phrase := "longer lap"
	if lap.Length < main.Length {
		phrase = "shorter lap"
	}
	first := slices.IndexFunc(lap.Points, func(ref ways.Ref) bool { return lap.Own[ref.Way] > 0 })
	if first < 0 {
		return phrase
	}
	corner, nearest := "", 300.0 // metres
	for _, ref := range main.Points {
		name := main.in.roads[ref.Way].name
		distance := cmplx.Abs(offsetInMetres(lap.in.at(lap.Points[first]), main.in.at(ref)))
		if name != "" && name != venue && !genericName().MatchString(name) && distance < nearest {
			corner, nearest = name, distance
		}
	}
	if corner == "" {
		return phrase
	}
	return phrase + " near " + corner
}

// namesOf adds up some lengths of a lap's ways by the ways' names.
func (lap mapLap) namesOf(lengths map[int]float64) map[string]float64 {
	byName := map[string]float64{}
	for _, way := range slices.Sorted(maps.Keys(lengths)) {
		byName[lap.in.roads[way].name] += lengths[way]
	}
	return byName
}
