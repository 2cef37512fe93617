package design

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"strings"

	"github.com/revs-emu/revs/trackfile"
)

// exactTables are a plain track's own numbers. They stand in for the design for
// as long as that has not been edited.
type exactTables struct {
	Road     string         `toml:"road" is:"a digest in quotes"`
	Counts   [4]int         `toml:"counts" is:"a list of four whole numbers"`
	Sections []exactSection `toml:"sections" is:"a list of sections"`
	Signs    [][5]int       `toml:"signs" is:"lists of five whole numbers"`
	Vectors  [][5]int       `toml:"vectors" is:"lists of five whole numbers"`
	// The rest is whatever else is in the file.
	Bytes    []exactBytes `toml:"bytes" is:"a list of addresses and bytes"`
	Checksum string       `toml:"checksum" is:"hexadecimal bytes in quotes"`
	Label    *string      `toml:"label" is:"hexadecimal bytes in quotes"`
	Leftover string       `toml:"leftover" is:"hexadecimal bytes in quotes"`
}

type exactSection struct {
	Flags    byte   `toml:"flags" is:"a byte"`
	Length   byte   `toml:"length" is:"a byte"`
	Inner    [3]int `toml:"inner" is:"x, y and z"`
	Outer    [2]int `toml:"outer" is:"x and z"`
	Vector   byte   `toml:"vector" is:"a byte"`
	Sign     byte   `toml:"sign" is:"a byte"`
	View     byte   `toml:"view" is:"a byte"`
	Turn     byte   `toml:"turn" is:"a byte"`
	Speed    byte   `toml:"speed" is:"a byte"`
	Steering byte   `toml:"steering" is:"a byte"`
}

type exactBytes struct {
	At  uint16 `toml:"at" is:"an address"`
	Hex string `toml:"hex" is:"hexadecimal bytes in quotes"`
}

// digest stands for all that the exact tables replace. It is stored in users'
// files, so what goes into it must never change.
func (d *document) digest() string {
	var text bytes.Buffer
	number := func(values ...*float64) {
		for _, value := range values {
			if text.WriteByte(','); value != nil {
				fmt.Fprintf(&text, "%g", *value)
			}
		}
	}
	number(d.Width, &d.Heading, d.Start)
	fmt.Fprintf(&text, "%q%q%t", d.Layout, d.Hook, d.Signs != nil)
	for _, p := range d.Road {
		number(p.Straight, p.Left, p.Right, p.Radius, &p.Gradient, p.Speed)
		fmt.Fprintf(&text, "%q%q%q%d", p.Kerbs, p.Markers, p.Line, or(p.View, -1))
	}
	sum := sha256.Sum256(text.Bytes())
	return hex.EncodeToString(sum[:8])
}

func (s *source) unhex(path, text string) []byte {
	data, err := hex.DecodeString(strings.Join(strings.Fields(text), ""))
	if err != nil {
		s.fail(path, "these are not hexadecimal bytes", "write two digits for each")
	}
	return data
}

const checksumSize = len(trackfile.Checksum{})

func (s *source) buildExact() *trackfile.Track {
	e := s.Exact
	t := trackfile.New(s.readName())
	if len(e.Sections) > trackfile.MaxPlainSections || len(e.Signs) > trackfile.SignCount || len(e.Vectors) > 256 {
		s.fail("exact", "a table is too long", fmt.Sprintf("use at most %d sections, %d signs and 256 vectors", trackfile.MaxPlainSections, trackfile.SignCount))
		return nil
	}
	for i, x := range e.Sections {
		t.SetSection(i, trackfile.Section{
			Flags: trackfile.Flags(x.Flags), Length: x.Length, Vector: x.Vector, Sign: x.Sign, ListSize: x.View, Turn: x.Turn, Speed: x.Speed,
			Inner: trackfile.Point{X: x.Inner[0], Y: x.Inner[1], Z: x.Inner[2]}, Outer: trackfile.Point{X: x.Outer[0], Z: x.Outer[1]},
		})
		t.SetSteering(i, trackfile.Steering(x.Steering))
	}
	for i, x := range e.Signs {
		t.SetSign(i, trackfile.Sign{Object: trackfile.Object(x[0]), Section: byte(x[1]), Offset: trackfile.Point{X: x[2], Y: x[3], Z: x[4]}})
	}
	for i, x := range e.Vectors {
		t.SetVector(byte(i), trackfile.Vector{Along: trackfile.Point{X: x[0], Y: x[1], Z: x[2]}, Across: trackfile.Point{X: x[3], Z: x[4]}})
	}
	settings := trackfile.Settings{SectionBytes: byte(e.Counts[0]), VectorCount: byte(e.Counts[1]), LapLength: uint16(e.Counts[2]), StartLine: uint16(e.Counts[3])}
	s.readSettings(&settings)
	t.SetSettings(settings)
	data := t.Bytes()
	for i, run := range e.Bytes {
		path := fmt.Sprint("exact.bytes.", i)
		if values, at := s.unhex(path, run.Hex), int(run.At)-trackfile.Base; at >= 0 && at+len(values) <= trackfile.MinSize-checksumSize {
			copy(data[at:], values)
		} else {
			s.fail(path, "these bytes are not in the track", "keep them from 0x5300 to 0x5A24")
		}
	}
	t, _ = trackfile.Parse(data) // it has the tag
	t.FixChecksum()
	data = t.Bytes()
	copy(data[trackfile.MinSize-checksumSize:trackfile.MinSize], s.unhex("exact.checksum", e.Checksum))
	if e.Label != nil {
		data = append(data[:trackfile.MinSize], s.unhex("exact.label", *e.Label)...)
	}
	t, err := trackfile.Parse(append(data, s.unhex("exact.leftover", e.Leftover)...))
	if err != nil {
		s.fail("exact", err.Error(), "remove its checksum, label and leftover")
	}
	return t
}

// writeExact appends to some source the tables that make it build a track byte for byte.
func writeExact(text *bytes.Buffer, t *trackfile.Track) error {
	s, err := parse("source", text.Bytes())
	if err != nil {
		return err
	}
	settings := t.Settings()
	fmt.Fprintf(text, `
# The track's own numbers, which make this file build it byte for byte. Once you
# edit anything above [gears] but the name, the road is built from that instead.
[exact]
road = %q
counts = [%d, %d, %d, %d]  # sections times 8, vectors, segments, start line
sections = [
`, s.digest(), settings.SectionBytes, settings.VectorCount, settings.LapLength, settings.StartLine)
	for i := range min(t.SectionCount(), trackfile.MaxPlainSections) {
		x := t.Section(i)
		fmt.Fprintf(text, "  { flags = 0x%02X, length = %d, inner = [%d, %d, %d], outer = [%d, %d], vector = %d, sign = %d, view = %d, turn = %d, speed = %d, steering = 0x%02X },\n",
			byte(x.Flags), x.Length, x.Inner.X, x.Inner.Y, x.Inner.Z, x.Outer.X, x.Outer.Z, x.Vector, x.Sign, x.ListSize, x.Turn, x.Speed, byte(t.Steering(i)))
	}
	table := func(head string, count int, row func(int) [5]int) {
		const perLine = 4
		text.WriteString("]\n" + head)
		for i := range count {
			if i%perLine == 0 {
				text.WriteString("\n ")
			}
			text.WriteString(" " + list(new(row(i))[:]) + ",")
		}
		text.WriteString("\n")
	}
	table("signs = [  # object, section, x, y, z", trackfile.SignCount, func(i int) [5]int {
		x := t.Sign(i)
		return [5]int{int(x.Object), int(x.Section), x.Offset.X, x.Offset.Y, x.Offset.Z}
	})
	table("vectors = [  # along x, y, z; across x, z", int(settings.VectorCount-1)+1, func(i int) [5]int {
		x := t.Vector(byte(i))
		return [5]int{x.Along.X, x.Along.Y, x.Along.Z, x.Across.X, x.Across.Z}
	})
	text.WriteString("]\n")
	if s, err = parse("source", text.Bytes()); err != nil {
		return err
	}
	built := s.buildExact()
	if s.err() == nil {
		writeRest(text, built.Bytes(), t)
	}
	return s.err()
}

// writeRest writes whatever a track has that the tables have not built.
func writeRest(text *bytes.Buffer, built []byte, t *trackfile.Track) {
	const longestRun = 32
	want, runs := t.Bytes(), ""
	for at := 0; at < trackfile.MinSize-checksumSize; at++ {
		end := at
		for end < min(at+longestRun, trackfile.MinSize-checksumSize) && want[end] != built[end] {
			end++
		}
		if end > at {
			runs += fmt.Sprintf("  { at = 0x%04X, hex = \"% X\" },\n", trackfile.Base+at, want[at:end])
			at = end - 1
		}
	}
	if runs != "" {
		text.WriteString("bytes = [\n" + runs + "]\n")
	}
	if stored, computed := t.Checksums(); stored != computed {
		fmt.Fprintf(text, "checksum = \"%v\"  # which is wrong; delete this line to have it mended\n", stored)
	}
	rest, usual := bytes.CutPrefix(want[trackfile.MinSize:], built[trackfile.MinSize:])
	if !usual {
		fmt.Fprintf(text, "label = \"% X\"  # in place of the name; delete this line to use that\n", rest)
	} else if len(rest) > 0 {
		fmt.Fprintf(text, "leftover = \"% X\"\n", rest)
	}
}
