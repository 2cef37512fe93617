package survey

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/revs-emu/revs/internal/base/textfile"
	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

var nmeaSentence = foreign.Pattern(`\$[A-Z]{2}(GGA|RMC|GLL|GNS|GSV|GSA),`)

// IsNMEA reports whether some text looks like a log of NMEA 0183 sentences.
func IsNMEA(text string) bool {
	const sampleSize, minSentences = 16 << 10, 2
	return len(nmeaSentence().FindAllStringIndex(text[:min(len(text), sampleSize)], minSentences)) == minSentences
}

// nmeaLayout has the indexes of a sentence's fields. The latitude is followed by its hemisphere,
// and then by the longitude and its hemisphere. A sentence with no height has 0 for that.
type nmeaLayout struct {
	time, latitude, status, height int
	// noFix has the characters of the status that mean that the position was not measured.
	noFix string
}

// nmeaLayouts has the sentences that hold a position.
var nmeaLayouts = map[string]nmeaLayout{
	"GGA": {time: 1, latitude: 2, status: 6, height: 9, noFix: "06"},
	"GNS": {time: 1, latitude: 2, status: 6, height: 9, noFix: "NE"},
	"RMC": {time: 1, latitude: 3, status: 2, noFix: "V"},
	"GLL": {time: 5, latitude: 1, status: 6, noFix: "V"},
}

// ReadNMEA reads a log of NMEA 0183 sentences from any kind of satellite. It ignores whatever is between them,
// such as a logger's timestamps or a receiver's binary messages.
func ReadNMEA(text string) (*foreign.File, error) {
	r := &nmeaReader{path: path{inDegrees: true}}
	for number, line := range numberedLines(text) {
		_, sentences, _ := strings.Cut(line, "$")
		for sentence := range strings.SplitSeq(sentences, "$") {
			if len(r.path.points) > maxPoints {
				return nil, errTooMany
			}
			if err := r.readSentence(sentence); err != nil {
				r.addDamage(fmt.Errorf("line %d: %w", number, err))
			}
		}
	}
	var said remarks
	if err := r.report(&said, "sentence", r.whole); err != nil {
		return nil, err
	}
	return newLog("an NMEA log", []path{r.path}, said)
}

// nmeaReader is the state of the NMEA reader.
type nmeaReader struct {
	path   path
	time   float64 // of the latest point, as the number hhmmss.ss
	whole  int     // the number of sentences that gave a position
	fields []string
	// hasChecksums is true once a sentence has had one. A later sentence that has none has been cut short.
	hasChecksums bool
	losses
}

// readSentence reads the text after a dollar sign.
func (r *nmeaReader) readSentence(sentence string) error {
	const talkerLength = 2
	address, _, _ := strings.Cut(sentence, ",")
	layout, hasPosition := nmeaLayouts[address[min(talkerLength, len(address)):]]
	if !hasPosition || address[0] == 'P' { // P begins a maker's own sentence, such as PGRMC.
		return nil
	}
	body, checksum, hasChecksum := strings.Cut(sentence, "*")
	if hasChecksum && !checksumMatches(body, checksum) {
		return errors.New("its checksum is wrong")
	}
	r.hasChecksums = r.hasChecksums || hasChecksum
	r.fields = slices.AppendSeq(r.fields[:0], strings.SplitSeq(body, ","))
	if r.hasChecksums && !hasChecksum || len(r.fields) <= max(layout.latitude+3, layout.status, layout.height) {
		return errors.New("it has been cut short")
	}
	position := r.fields[layout.latitude:]
	if position[0] == "" || strings.Trim(r.fields[layout.status], layout.noFix) == "" {
		r.noFix++
		return nil
	}
	north, err := nmeaDegrees(position[0], position[1], "N", "S")
	if err != nil {
		return err
	}
	east, err := nmeaDegrees(position[2], position[3], "E", "W")
	if err != nil {
		return err
	}
	if err := checkDegrees(east, north); err != nil {
		return err
	}
	r.addFix(foreign.Place(east, north), layout)
	return nil
}

// addFix adds the current sentence's position and height. Several sentences tell of each fix, and make one point.
func (r *nmeaReader) addFix(at complex128, layout nmeaLayout) {
	const samePlace = 1 // metres; the sentences may round a position differently
	r.whole++
	time, _ := strconv.ParseFloat(r.fields[layout.time], 64) // If there is none, the positions alone tell fixes apart.
	if len(r.path.points) == 0 || time != r.time || r.path.metresBetween(at, r.path.end()) > samePlace {
		r.path.points = append(r.path.points, foreign.Point{At: at, Height: unknownHeight})
		r.time = time
	}
	if layout.height == 0 || r.fields[layout.height] == "" {
		return
	}
	if metres, ok := parseNumber(r.fields[layout.height], true); ok {
		r.path.points[len(r.path.points)-1].Height = metres
	}
}

// checksumMatches reports whether some text begins with the exclusive OR of a sentence's bytes, in two hex digits.
func checksumMatches(body, text string) bool {
	var sum byte
	for i := range len(body) {
		sum ^= body[i]
	}
	stated, err := strconv.ParseUint(text[:min(len(text), 2)], 16, 8)
	return err == nil && byte(stated) == sum
}

// nmeaDegrees converts a number such as 5204.5, which is 52 degrees and 4.5 minutes, and its hemisphere.
func nmeaDegrees(number, hemisphere, positive, negative string) (float64, error) {
	x, ok := parseNumber(number, true)
	minutes := math.Mod(x, 100)
	if !ok || x < 0 || minutes > 60 || hemisphere != positive && hemisphere != negative {
		return 0, fmt.Errorf("%s is not degrees and minutes with %s or %s",
			textfile.Quote(number+","+hemisphere), positive, negative)
	}
	degrees := (x-minutes)/100 + minutes/60
	if hemisphere == negative {
		return -degrees, nil
	}
	return degrees, nil
}
