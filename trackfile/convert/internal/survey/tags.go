package survey

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

// tags describe a thing on a map, in OpenStreetMap's words.
type tags map[string]string

// has reports whether a tag has one of some values. A tag may list several values, with semicolons between them.
func (t tags) has(key string, values ...string) bool {
	for value := range strings.SplitSeq(t[key], ";") {
		if slices.Contains(values, strings.TrimSpace(value)) {
			return true
		}
	}
	return false
}

// name returns the local name, or the English one if the local name has letters that the game cannot show.
func (t tags) name() string {
	isOtherScript := func(c rune) bool { return unicode.IsLetter(c) && !unicode.Is(unicode.Latin, c) }
	if strings.ContainsFunc(t["name"], isOtherScript) {
		return cmp.Or(t["name:en"], t["name"])
	}
	return cmp.Or(t["name"], t["name:en"])
}

// width returns a road's width in metres, or 0 if that is not known.
func (t tags) width() float64 {
	metres, err := strconv.ParseFloat(strings.TrimSpace(strings.TrimSuffix(t["width"], "m")), 64)
	if err != nil {
		return 0
	}
	return metres
}

// isOneWay reports whether a road may be driven in one direction only.
func (t tags) isOneWay() bool {
	return t.has("oneway", "yes", "true", "1") || t.isBackward()
}

// isBackward reports whether a one-way road is driven against the order of its points.
func (t tags) isBackward() bool { return t.has("oneway", "-1", "reverse") }

// isForMotorSport reports whether the sport tag names the racing of cars.
func (t tags) isForMotorSport() bool {
	return t.has("sport", "motor", "motorsport", "motor_racing", "formula_1")
}

// isCircuit reports whether a relation's members make up a circuit.
func (t tags) isCircuit() bool {
	isRoute := t["type"] == "route" && (t["route"] == "" || t["route"] == "raceway" || t.isForMotorSport())
	return t["type"] == "circuit" || isRoute
}

// isVenue reports whether an area is the grounds of a circuit.
func (t tags) isVenue() bool {
	return t["highway"] == "" && t.isForMotorSport() &&
		(t.has("leisure", "sports_centre", "stadium") || t["landuse"] != "")
}

// roadKind says what a line on a map is for.
type roadKind int

const (
	// raceway is a road for racing cars, or a line that has no tags to say otherwise.
	raceway roadKind = iota
	// minorTrack is for karts, for motocross or the like, or is no longer used.
	minorTrack
	street
	pitLane
	startLine
	notARoad
)

var (
	// pitLaneName does not match the names of main straights, such as "Pit Straight" or "Ligne droite des stands".
	pitLaneName = foreign.Pattern(`(?i)\bpits?[ _-]?(lane|line|road|entry|entrance|exit|in|out)\b|\bpits?$|` +
		`^(stands?|box|boxes|boxen)$|(voie|sortie|entr[ée]e) des stands|boxen(gasse|stra..?e|einfahrt|ausfahrt)|` +
		`(corsia|ingresso|uscita) (dei )?box|(calle|entrada|salida|saída) (de|a|dos) boxes|pits?straat|` +
		`depå|boxutca|ピット(レーン|ロード)|维修区|пит-?лейн`)
	startName = foreign.Pattern(`(?i)^(start|finish|s/f)$|\b(start|finish)(ing)?[ _-]?line$|` +
		`\bstart ?(/|-|_|&|and)? ?(finish|ziel)$`)
	dragStripName = foreign.Pattern(`(?i)\bdrag ?(strip|way)\b`)
	minorName     = foreign.Pattern(`(?i)kart|\b(moto|auto|rally)cross\b|skid ?pa[dn]|\b(dirt|drift|flat track)\b`)
	// alternativeName matches the names that are given to the parts of a venue's other layouts.
	alternativeName = foreign.Pattern(`(?i)\b(short|club|junior|school|alternate|alternative|bypass|link|cut\w*|` +
		`escape|run-?off|penalty|layout|(inner|outer|endurance) (circuit|course|track)|moto|motogp|motorcycle|bike|` +
		`old|former|ex|test|testing|warm-?up|access)\b`)
)

// kind returns what a road is for.
func (r *road) kind() roadKind {
	t := r.tags
	isTrack := t["highway"] == "raceway" || t["leisure"] == "track" && (t.isForMotorSport() || t["sport"] == "karting")
	isPit := strings.HasPrefix(t["raceway"], "pit") || strings.HasPrefix(t["service"], "pit") ||
		slices.ContainsFunc([]string{r.name, t["name"], t["name:en"]}, pitLaneName().MatchString)
	switch {
	case r.isPitLane:
		return pitLane
	case r.circuits != nil:
		return raceway
	case t["area"] == "yes" || t.has("sport", "rc_car", "drag_racing") || dragStripName().MatchString(r.name):
		return notARoad
	case !isTrack && r.isSomethingElse():
		return notARoad
	case isPit && r.isMinor():
		return notARoad
	case isPit:
		return pitLane
	case r.isStartLine():
		return startLine
	case !isTrack && t["highway"] != "":
		return street
	case r.isMinor():
		return minorTrack
	}
	return raceway
}

// isSomethingElse reports whether a line's tags say that it is no road for cars.
func (r *road) isSomethingElse() bool {
	if r.tags["highway"] != "" {
		return r.tags.has("highway", "footway", "path", "steps", "cycleway", "bridleway", "track", "platform",
			"corridor", "proposed")
	}
	keys := []string{
		"building", "barrier", "landuse", "natural", "waterway", "railway", "boundary", "amenity", "leisure", "power",
		"aeroway", "man_made",
	}
	return slices.ContainsFunc(keys, func(key string) bool { return r.tags[key] != "" })
}

// isMinor reports whether a track is one of those that are found beside a main circuit.
func (r *road) isMinor() bool {
	t := r.tags
	return t["sport"] != "" && !t.isForMotorSport() ||
		t.has("surface", "unpaved", "dirt", "mud", "ground", "sand", "gravel", "grass", "earth") ||
		t["disused"] == "yes" || t["abandoned"] != "" || t["historic"] == "ruins" || minorName().MatchString(r.name)
}

// isStartLine reports whether a line is drawn across the road to mark the start.
func (r *road) isStartLine() bool {
	const maxLength = 40 // metres
	return marksStart(r.name, r.tags) && r.openLength() < maxLength
}

// marksStart reports whether a name or some tags say that a thing is the start line.
func marksStart(name string, t tags) bool {
	return startName().MatchString(name) || startName().MatchString(t["raceway"]) || startName().MatchString(t["role"])
}

// worth returns what each metre of a road adds to the likelihood that a lap is the main circuit.
// mostAreOneWay says whether most of the roads of its kind have a direction.
func (r *road) worth(kind roadKind, mostAreOneWay bool) float64 {
	const (
		inCircuit   = 3
		named       = 1 // The main circuit's corners have names, but the links between them seldom do.
		unnamed     = 0.25
		alternative = -1
		publicRoad  = -0.1
		// Mappers take most care over the main circuit, so that is where the direction is tagged.
		undirected = 0.9
	)
	worth := unnamed
	switch {
	case r.circuits != nil:
		return inCircuit
	case kind == street:
		return publicRoad
	case alternativeName().MatchString(r.name):
		return alternative
	case r.name != "":
		worth = named
	}
	if mostAreOneWay && !r.tags.isOneWay() {
		worth -= undirected
	}
	return worth
}
