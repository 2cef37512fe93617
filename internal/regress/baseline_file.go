package regress

import (
	"bytes"
	"encoding/base64"
	"encoding/hex"
	"errors"
	"fmt"
	"image/png"
	"io/fs"
	"slices"
	"strconv"
	"strings"

	"github.com/revs-emu/revs/bbc/media"
	"github.com/revs-emu/revs/internal/base/textfile"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/trackfile"
)

// A baseline is stored as lines of text, each starting with a word that says what it holds.
// docs/testing.md lists them.
var baselineFormat = textfile.Format{Kind: "baseline", Version: 2}

// These limit the memory and time that a damaged baseline can take.
const (
	maxSegments = 32 * 256
	maxLoops    = 50_000
)

// The comments that explain a baseline's parts to someone reading the file.
const (
	roadComment = "\n# The road: each section's start and the reach across it, and then each step,\n" +
		"# as the change in both, with how many times it repeats.\n"
	splitsComment = "\n# The splits: driving loop, section, segment, the game's clock, km/h, the picture's digest.\n"
	inputsComment = "\n# The inputs for each driving loop: steering, pedal and buttons.\n"
	viewsComment  = "\n# The view at each split, as a PNG, for reports.\n"
)

// text returns the content of the baseline's file.
func (b *baseline) text() []byte {
	const controlsPerLine = 16
	var out bytes.Buffer
	format := textfile.Format{Kind: baselineFormat.Kind, Version: b.version}
	fmt.Fprintf(&out, "%s%v", format.Header(), b.Setup)
	fmt.Fprintf(&out, "patches %d %s\n", b.patchCount, b.patchDigest)
	fmt.Fprintf(&out, "lap %s\n", b.lapTime)
	if b.version > 1 {
		b.writeVersion2(&out)
	}

	out.WriteString(roadComment)
	for start := 0; start < len(b.road); {
		end := start + 1
		for end < len(b.road) && b.road[end].Segment > 0 {
			end++
		}
		writeSection(&out, b.road[start:end])
		start = end
	}

	out.WriteString(splitsComment)
	for _, s := range b.splits {
		fmt.Fprintf(&out, "at %d %d %d %s %d %s\n", s.loop, s.Section, s.Segment, s.clock, s.speed, s.digest)
	}

	out.WriteString(inputsComment)
	for line := range slices.Chunk(b.controls, controlsPerLine) {
		out.WriteString("inputs")
		for _, c := range line {
			fmt.Fprintf(&out, " %02x%02x%02x", byte(c.Steer), byte(c.Pedal), byte(c.Buttons))
		}
		out.WriteString("\n")
	}

	out.WriteString(viewsComment)
	for _, s := range b.splits {
		if s.view != nil {
			fmt.Fprintf(&out, "view %d %s\n", s.loop, base64.StdEncoding.EncodeToString(s.view))
		}
	}
	out.WriteString("end\n")
	return out.Bytes()
}

// writeSection writes a section's first point, and then the step from each point to the next. A step
// that repeats is written once, followed by a star and a count.
func writeSection(out *bytes.Buffer, points []roadPoint) {
	const stepsPerLine = 6
	first := points[0]
	fmt.Fprintf(out, "section %d %s\n", first.Section, formatVectors(first.inner, first.across))

	var steps []string
	for i := 1; i < len(points); i++ {
		from, to := points[i-1], points[i]
		steps = append(steps, formatVectors(to.inner.Sub(from.inner).Wrapped(), to.across.Sub(from.across)))
	}
	var words []string
	for len(steps) > 0 {
		times := 1
		for times < len(steps) && steps[times] == steps[0] {
			times++
		}
		word := steps[0]
		if times > 1 {
			word += "*" + strconv.Itoa(times)
		}
		words = append(words, word)
		steps = steps[times:]
	}
	for line := range slices.Chunk(words, stepsPerLine) {
		fmt.Fprintf(out, "steps %s\n", strings.Join(line, " "))
	}
}

// vectorsFormat is the x, y and z of the inner verge, and then the x and z across the road.
const vectorsFormat = "%d,%d,%d,%d,%d"

func formatVectors(inner, across trackfile.Point) string {
	return fmt.Sprintf(vectorsFormat, inner.X, inner.Y, inner.Z, across.X, across.Z)
}

func parseVectors(text string) (inner, across trackfile.Point, err error) {
	_, err = fmt.Sscanf(text, vectorsFormat, &inner.X, &inner.Y, &inner.Z, &across.X, &across.Z)
	return inner, across, err
}

// readBaseline returns the baseline in a file, or nil if there is no such file. A file that cannot be
// understood is an error even when updating, so that it is never replaced.
func readBaseline(path string) (*baseline, error) {
	if path == "" {
		return nil, nil
	}
	data, err := media.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	b, err := parseBaseline(path, data)
	if err != nil {
		return nil, fmt.Errorf("%w; restore it, or remove it and run with --update", err)
	}
	return b, nil
}

// parseBaseline reads a baseline from its text. name is the file's, for errors.
func parseBaseline(name string, data []byte) (*baseline, error) {
	b := &baseline{version: baselineVersion(data)}
	ended := false
	err := baselineFormat.Read(name, data, func(word, rest string) error {
		if known, err := b.ReadLine(word, rest); known {
			return err
		}
		ended = word == "end"
		if ended {
			return nil
		}
		if b.parseLine(word, rest) != nil {
			return fmt.Errorf("this %s line is damaged", textfile.Quote(word))
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	if !ended || !b.isWhole() {
		return nil, fmt.Errorf("%s is not a whole baseline", name)
	}
	return b, nil
}

// baselineVersion returns 1 if a file's first line is that of version 1, and otherwise the latest version.
func baselineVersion(data []byte) int {
	first := textfile.Format{Kind: baselineFormat.Kind, Version: 1}
	if first.Read("", data, func(_, _ string) error { return nil }) == nil {
		return first.Version
	}
	return baselineFormat.Version
}

// isWhole reports whether the baseline has a road, some splits, inputs that reach the last split, and
// whatever else its version holds.
func (b *baseline) isWhole() bool {
	if b.version > 1 && !b.hasVersion2Parts() {
		return false
	}
	return len(b.road) > 0 && len(b.splits) > 0 && b.splits[len(b.splits)-1].loop < len(b.controls)
}

var errDamaged = errors.New("damaged")

// parseLine adds a line to the baseline, given its first word and the rest.
func (b *baseline) parseLine(word, rest string) error {
	switch word {
	case "patches":
		_, err := fmt.Sscan(rest, &b.patchCount, &b.patchDigest)
		return err
	case "lap":
		b.lapTime = rest
		return nil
	case "section":
		return b.parseSection(rest)
	case "steps":
		return b.parseSteps(rest)
	case "at":
		return b.parseSplit(rest)
	case "inputs":
		return b.parseControls(rest)
	case "view":
		return b.parseView(rest)
	}
	if b.version == 1 {
		return errDamaged
	}
	return b.parseVersion2Line(word, rest)
}

func (b *baseline) parseSection(text string) error {
	number, vectors := textfile.Cut(text)
	section, err := strconv.Atoi(number)
	if err != nil || section < 0 || len(b.road) >= maxSegments {
		return errDamaged
	}
	inner, across, err := parseVectors(vectors)
	if err != nil {
		return err
	}
	b.road = append(b.road, roadPoint{Place: game.Place{Section: section}, inner: inner, across: across})
	return nil
}

func (b *baseline) parseSteps(text string) error {
	for word := range strings.FieldsSeq(text) {
		vectors, count, repeats := strings.Cut(word, "*")
		if !repeats {
			count = "1"
		}
		inner, across, err := parseVectors(vectors)
		if err != nil {
			return err
		}
		times, err := strconv.Atoi(count)
		if err != nil || len(b.road) == 0 || times > maxSegments-len(b.road) {
			return errDamaged
		}
		for range times {
			p := b.road[len(b.road)-1]
			p.Segment++
			p.inner = p.inner.Add(inner).Wrapped()
			p.across = p.across.Add(across)
			b.road = append(b.road, p)
		}
	}
	return nil
}

func (b *baseline) parseSplit(text string) error {
	var s split
	if _, err := fmt.Sscan(text, &s.loop, &s.Section, &s.Segment, &s.clock, &s.speed, &s.digest); err != nil {
		return err
	}
	inOrder := len(b.splits) == 0 || s.loop > b.splits[len(b.splits)-1].loop
	if !inOrder || min(s.loop, s.Section, s.Segment) < 0 {
		return errDamaged
	}
	b.splits = append(b.splits, s)
	return nil
}

func (b *baseline) parseControls(text string) error {
	for word := range strings.FieldsSeq(text) {
		c, err := hex.DecodeString(word)
		if err != nil || len(c) != 3 || len(b.controls) == maxLoops {
			return errDamaged
		}
		controls := game.Controls{Steer: int8(c[0]), Pedal: int8(c[1]), Buttons: game.Buttons(c[2])}
		b.controls = append(b.controls, controls)
	}
	return nil
}

// parseView adds a picture to the split that has the line's loop number.
func (b *baseline) parseView(text string) error {
	number, encoded := textfile.Cut(text)
	loop, _ := strconv.Atoi(number)
	i, found := slices.BinarySearchFunc(b.splits, loop, func(s split, loop int) int { return s.loop - loop })
	if !found {
		return errDamaged
	}
	view, err := base64.StdEncoding.DecodeString(encoded)
	if err != nil {
		return err
	}
	size, err := png.DecodeConfig(bytes.NewReader(view))
	if err != nil || size.Width > viewWidth || size.Height > viewHeight {
		return errDamaged
	}
	b.splits[i].view = view
	return nil
}
