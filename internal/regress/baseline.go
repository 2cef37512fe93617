package regress

import (
	"bytes"
	"encoding/base64"
	"encoding/hex"
	"errors"
	"fmt"
	"image/png"
	"slices"
	"strconv"
	"strings"

	"github.com/revs-emu/revs/internal/base/textfile"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/replay"
	"github.com/revs-emu/revs/trackfile"
)

var baselineFormat = textfile.Format{Kind: "baseline", Version: 1}

// The limits on a baseline that is read.
const maxSegments, maxLoops = 32 * 256, 50_000

// baseline is what a track did when it was last known to be right.
type baseline struct {
	replay.Setup
	patchCount  int
	patchDigest string
	lap         string
	road        []roadPoint
	controls    []game.Controls // for each driving loop
	checkpoints []checkpoint
}

// roadPoint is the start of a segment.
type roadPoint struct {
	game.Place
	inner, across trackfile.Point
}

// checkpoint is what was seen at one driving loop.
type checkpoint struct {
	loop int
	game.Place
	clock   string
	speed   int // in km/h
	digest  string
	picture []byte // a small PNG of the view
}

func (b *baseline) text() []byte {
	var out bytes.Buffer
	fmt.Fprintf(&out, "%s%vpatches %d %s\nlap %s\n", baselineFormat.Header(), b.Setup, b.patchCount, b.patchDigest, b.lap)

	out.WriteString("\n# The road: each section's start and the reach across it, and then each step,\n# as the change in both, with how many times it repeats.\n")
	for start := 0; start < len(b.road); {
		end := start + 1
		for end < len(b.road) && b.road[end].Segment > 0 {
			end++
		}
		writeSection(&out, b.road[start:end])
		start = end
	}

	out.WriteString("\n# The splits: driving loop, section, segment, the game's clock, km/h, the picture's digest.\n")
	for _, c := range b.checkpoints {
		fmt.Fprintf(&out, "at %d %d %d %s %d %s\n", c.loop, c.Section, c.Segment, c.clock, c.speed, c.digest)
	}
	out.WriteString("\n# The inputs for each driving loop: steering, pedal and buttons.\n")
	for line := range slices.Chunk(b.controls, 16) {
		out.WriteString("inputs")
		for _, c := range line {
			fmt.Fprintf(&out, " %02x%02x%02x", byte(c.Steer), byte(c.Pedal), byte(c.Buttons))
		}
		out.WriteString("\n")
	}
	out.WriteString("\n# The view at each split, as a PNG, for reports.\n")
	for _, c := range b.checkpoints {
		fmt.Fprintf(&out, "view %d %s\n", c.loop, base64.StdEncoding.EncodeToString(c.picture))
	}
	out.WriteString("end\n")
	return out.Bytes()
}

func writeSection(out *bytes.Buffer, points []roadPoint) {
	format := func(inner, across trackfile.Point) string {
		return fmt.Sprintf("%d,%d,%d,%d,%d", inner.X, inner.Y, inner.Z, across.X, across.Z)
	}
	fmt.Fprintf(out, "section %d %s\n", points[0].Section, format(points[0].inner, points[0].across))
	step := func(i int) string {
		return format(points[i].inner.Sub(points[i-1].inner).Wrapped(), points[i].across.Sub(points[i-1].across))
	}
	var words []string
	for i, times := 1, 1; i < len(points); i++ {
		switch {
		case i+1 < len(points) && step(i+1) == step(i):
			times++
		case times > 1:
			words, times = append(words, fmt.Sprintf("%s*%d", step(i), times)), 1
		default:
			words = append(words, step(i))
		}
	}
	for line := range slices.Chunk(words, 6) {
		fmt.Fprintf(out, "steps %s\n", strings.Join(line, " "))
	}
}

// parseBaseline reads a baseline. name is for errors.
func parseBaseline(name string, data []byte) (*baseline, error) {
	b, ended := new(baseline), false
	err := baselineFormat.Read(name, data, func(word, rest string) error {
		if known, err := b.ReadLine(word, rest); known {
			return err
		}
		if ended = word == "end"; !ended && b.readLine(word, rest) != nil {
			return fmt.Errorf("this %s line is damaged", textfile.Quote(word))
		}
		return nil
	})
	if err == nil && (!ended || len(b.road) == 0 || len(b.checkpoints) == 0 || b.checkpoints[len(b.checkpoints)-1].loop >= len(b.controls)) {
		err = fmt.Errorf("%s is not a whole baseline", name)
	}
	return b, err
}

var errDamaged = errors.New("damaged")

func (b *baseline) readLine(word, rest string) (err error) {
	switch word {
	case "patches":
		_, err = fmt.Sscan(rest, &b.patchCount, &b.patchDigest)
	case "lap":
		b.lap = rest
	case "section":
		var p roadPoint
		number, numbers := textfile.Cut(rest)
		if p.Section, err = strconv.Atoi(number); err != nil || p.Section < 0 || len(b.road) >= maxSegments {
			return errDamaged
		}
		p.inner, p.across, err = readStep(numbers)
		b.road = append(b.road, p)
	case "steps":
		return b.readSteps(rest)
	case "at":
		var c checkpoint
		_, err = fmt.Sscan(rest, &c.loop, &c.Section, &c.Segment, &c.clock, &c.speed, &c.digest)
		if n := len(b.checkpoints); min(c.loop, c.Section, c.Segment) < 0 || n > 0 && c.loop <= b.checkpoints[n-1].loop {
			return errDamaged
		}
		b.checkpoints = append(b.checkpoints, c)
	case "inputs":
		return b.readControls(rest)
	case "view":
		return b.readView(rest)
	default:
		return errDamaged
	}
	return err
}

func readStep(text string) (inner, across trackfile.Point, err error) {
	_, err = fmt.Sscanf(text, "%d,%d,%d,%d,%d", &inner.X, &inner.Y, &inner.Z, &across.X, &across.Z)
	return inner, across, err
}

func (b *baseline) readSteps(words string) error {
	for word := range strings.FieldsSeq(words) {
		numbers, count, repeats := strings.Cut(word, "*")
		inner, across, err := readStep(numbers)
		times := 1
		if repeats && err == nil {
			times, err = strconv.Atoi(count)
		}
		if err != nil || len(b.road) == 0 || times > maxSegments-len(b.road) {
			return errDamaged
		}
		for range times {
			p := b.road[len(b.road)-1]
			p.Segment, p.inner, p.across = p.Segment+1, p.inner.Add(inner).Wrapped(), p.across.Add(across)
			b.road = append(b.road, p)
		}
	}
	return nil
}

func (b *baseline) readControls(words string) error {
	for word := range strings.FieldsSeq(words) {
		c, err := hex.DecodeString(word)
		if err != nil || len(c) != 3 || len(b.controls) == maxLoops {
			return errDamaged
		}
		b.controls = append(b.controls, game.Controls{Steer: int8(c[0]), Pedal: int8(c[1]), Buttons: game.Buttons(c[2])})
	}
	return nil
}

func (b *baseline) readView(rest string) error {
	number, text := textfile.Cut(rest)
	loop, _ := strconv.Atoi(number)
	at, found := slices.BinarySearchFunc(b.checkpoints, loop, func(c checkpoint, loop int) int { return c.loop - loop })
	picture, err := base64.StdEncoding.DecodeString(text)
	if err != nil || !found {
		return errDamaged
	}
	if size, err := png.DecodeConfig(bytes.NewReader(picture)); err != nil || size.Width > viewWidth || size.Height > viewHeight {
		return errDamaged
	}
	b.checkpoints[at].picture = picture
	return nil
}
