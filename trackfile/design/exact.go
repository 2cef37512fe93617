package design

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"strings"

	"github.com/revs-emu/revs/trackfile"
)

// This file reads and writes the [exact] tables, which let source rebuild a track byte for byte.

const (
	checksumSize = len(trackfile.Checksum{})
	// dataSize is the number of bytes in a track before its checksum.
	dataSize = trackfile.MinSize - checksumSize
	// vectorSlots is the size of the plain layout's vector tables.
	vectorSlots = 256
)

// exactTables holds the stored numbers of a track in the plain layout. The tables are used in place
// of the design for as long as the design has not been edited.
type exactTables struct {
	// Road is the digest of the design that the tables were written with.
	Road string `toml:"road" is:"a digest in quotes"`
	// Counts holds the settings SectionBytes, VectorCount, LapLength and StartLine.
	Counts   [4]int         `toml:"counts" is:"a list of four whole numbers"`
	Sections []exactSection `toml:"sections" is:"a list of sections"`
	// A sign is its object, its section, and its offset in x, y and z.
	Signs [][5]int `toml:"signs" is:"lists of five whole numbers"`
	// A vector is its Along in x, y and z, and its Across in x and z.
	Vectors [][5]int `toml:"vectors" is:"lists of five whole numbers"`
	// Bytes holds any bytes before the checksum that the other tables do not account for.
	Bytes []exactBytes `toml:"bytes" is:"a list of addresses and bytes"`
	// Checksum is given only if the track's checksum is wrong.
	Checksum string `toml:"checksum" is:"hexadecimal bytes in quotes"`
	// Label replaces the tag and the name, if the track has them in an unusual form.
	Label *string `toml:"label" is:"hexadecimal bytes in quotes"`
	// Leftover holds any bytes after the name.
	Leftover string `toml:"leftover" is:"hexadecimal bytes in quotes"`
}

// exactSection is a [trackfile.Section] with its steering.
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

// exactBytes is a run of bytes at an address.
type exactBytes struct {
	At  uint16 `toml:"at" is:"an address"`
	Hex string `toml:"hex" is:"hexadecimal bytes in quotes"`
}

// digest returns a hash of the settings that the exact tables replace, so that an edit can be
// noticed. It is stored in users' files, so what goes into it must never change.
func (d *document) digest() string {
	const digestSize = 8
	var text bytes.Buffer
	writeNumbers := func(values ...*float64) {
		for _, value := range values {
			text.WriteByte(',')
			if value != nil {
				fmt.Fprintf(&text, "%g", *value)
			}
		}
	}
	writeNumbers(d.Width, &d.Heading, d.Start)
	fmt.Fprintf(&text, "%q%q%t", d.Layout, d.Hook, d.Signs != nil)
	for _, p := range d.Road {
		writeNumbers(p.Straight, p.Left, p.Right, p.Radius, &p.Gradient, p.Speed)
		fmt.Fprintf(&text, "%q%q%q%d", p.Kerbs, p.Markers, p.Line, valueOr(p.View, -1))
	}
	sum := sha256.Sum256(text.Bytes())
	return hex.EncodeToString(sum[:digestSize])
}

// readHex returns the bytes that some hexadecimal text gives, and records a fault if it is malformed.
func (s *source) readHex(path, text string) []byte {
	digits := strings.Join(strings.Fields(text), "")
	data, err := hex.DecodeString(digits)
	if err != nil {
		s.fail(path, "these are not hexadecimal bytes", "write two digits for each")
	}
	return data
}

// buildExact builds a track from the exact tables, the name, and the [gears] and [race] tables.
func (s *source) buildExact() *trackfile.Track {
	e := s.Exact
	t := trackfile.New(s.readName())
	if len(e.Sections) > trackfile.MaxPlainSections || len(e.Signs) > trackfile.SignCount ||
		len(e.Vectors) > vectorSlots {
		s.fail("exact", "a table is too long",
			fmt.Sprintf("use at most %d sections, %d signs and %d vectors",
				trackfile.MaxPlainSections, trackfile.SignCount, vectorSlots))
		return nil
	}
	e.storeTables(t)
	settings := trackfile.Settings{
		SectionBytes: byte(e.Counts[0]),
		VectorCount:  byte(e.Counts[1]),
		LapLength:    uint16(e.Counts[2]),
		StartLine:    uint16(e.Counts[3]),
	}
	s.readSettings(&settings)
	t.SetSettings(settings)
	t = s.withExactBytes(t)
	t.FixChecksum()
	return s.withExactEnding(t)
}

// storeTables stores the sections, the signs and the vectors in a track.
func (e *exactTables) storeTables(t *trackfile.Track) {
	for i, s := range e.Sections {
		t.SetSection(i, trackfile.Section{
			Flags:    trackfile.Flags(s.Flags),
			Length:   s.Length,
			Inner:    trackfile.Point{X: s.Inner[0], Y: s.Inner[1], Z: s.Inner[2]},
			Outer:    trackfile.Point{X: s.Outer[0], Z: s.Outer[1]},
			Vector:   s.Vector,
			Sign:     s.Sign,
			ListSize: s.View,
			Turn:     s.Turn,
			Speed:    s.Speed,
		})
		t.SetSteering(i, trackfile.Steering(s.Steering))
	}
	for i, row := range e.Signs {
		t.SetSign(i, trackfile.Sign{
			Object:  trackfile.Object(row[0]),
			Section: byte(row[1]),
			Offset:  trackfile.Point{X: row[2], Y: row[3], Z: row[4]},
		})
	}
	for i, row := range e.Vectors {
		t.SetVector(byte(i), trackfile.Vector{
			Along:  trackfile.Point{X: row[0], Y: row[1], Z: row[2]},
			Across: trackfile.Point{X: row[3], Z: row[4]},
		})
	}
}

// withExactBytes returns a copy of a track with the runs of "bytes" written over it.
func (s *source) withExactBytes(t *trackfile.Track) *trackfile.Track {
	data := t.Bytes()
	for i, run := range s.Exact.Bytes {
		path := fmt.Sprint("exact.bytes.", i)
		values := s.readHex(path, run.Hex)
		offset := int(run.At) - trackfile.Base
		if offset < 0 || offset+len(values) > dataSize {
			s.fail(path, "these bytes are not in the track", "keep them from 0x5300 to 0x5A24")
			continue
		}
		copy(data[offset:], values)
	}
	t, _ = trackfile.Parse(data) // Parse accepts any track that has the tag.
	return t
}

// withExactEnding returns a copy of a track with the checksum, the label and the leftover bytes
// that the source gives. If the result is not a track, it records a fault and returns nil.
func (s *source) withExactEnding(t *trackfile.Track) *trackfile.Track {
	e := s.Exact
	data := t.Bytes()
	copy(data[dataSize:trackfile.MinSize], s.readHex("exact.checksum", e.Checksum))
	if e.Label != nil {
		data = append(data[:trackfile.MinSize], s.readHex("exact.label", *e.Label)...)
	}
	data = append(data, s.readHex("exact.leftover", e.Leftover)...)
	t, err := trackfile.Parse(data)
	if err != nil {
		s.fail("exact", err.Error(), "remove its checksum, label and leftover")
	}
	return t
}

// exactHeading starts the exact tables. Its arguments are the digest and the four counts.
const exactHeading = `
# The track's own numbers, which make this file build it byte for byte. Once you
# edit anything above [gears] but the name, the road is built from that instead.
[exact]
road = %q
counts = [%d, %d, %d, %d]  # sections times 8, vectors, segments, start line
`

// writeExact appends to some source the tables that make it build a track byte for byte.
func writeExact(text *bytes.Buffer, t *trackfile.Track) error {
	s, err := parse("source", text.Bytes())
	if err != nil {
		return err
	}
	settings := t.Settings()
	fmt.Fprintf(text, exactHeading,
		s.digest(), settings.SectionBytes, settings.VectorCount, settings.LapLength, settings.StartLine)
	writeSections(text, t)
	writeRows(text, "signs", "object, section, x, y, z", signRows(t))
	writeRows(text, "vectors", "along x, y, z; across x, z", vectorRows(t))

	// The source so far is built, to find which of the track's bytes it still lacks.
	s, err = parse("source", text.Bytes())
	if err != nil {
		return err
	}
	built := s.buildExact()
	if err := s.err(); err != nil {
		return err
	}
	writeDifferingBytes(text, built.Bytes(), t.Bytes())
	writeEnding(text, built, t)
	return nil
}

func writeSections(text *bytes.Buffer, t *trackfile.Track) {
	text.WriteString("sections = [\n")
	for i := range min(t.SectionCount(), trackfile.MaxPlainSections) {
		s := t.Section(i)
		fmt.Fprintf(text, "  { flags = 0x%02X, length = %d, ", byte(s.Flags), s.Length)
		fmt.Fprintf(text, "inner = [%d, %d, %d], ", s.Inner.X, s.Inner.Y, s.Inner.Z)
		fmt.Fprintf(text, "outer = [%d, %d], ", s.Outer.X, s.Outer.Z)
		fmt.Fprintf(text, "vector = %d, sign = %d, view = %d, ", s.Vector, s.Sign, s.ListSize)
		fmt.Fprintf(text, "turn = %d, speed = %d, steering = 0x%02X },\n", s.Turn, s.Speed, byte(t.Steering(i)))
	}
	text.WriteString("]\n")
}

func signRows(t *trackfile.Track) (rows [][]int) {
	for i := range trackfile.SignCount {
		s := t.Sign(i)
		rows = append(rows, []int{int(s.Object), int(s.Section), s.Offset.X, s.Offset.Y, s.Offset.Z})
	}
	return rows
}

func vectorRows(t *trackfile.Track) (rows [][]int) {
	count := int(t.Settings().VectorCount)
	if count == 0 {
		count = vectorSlots
	}
	for i := range count {
		v := t.Vector(byte(i))
		rows = append(rows, []int{v.Along.X, v.Along.Y, v.Along.Z, v.Across.X, v.Across.Z})
	}
	return rows
}

// writeRows writes a list of lists of numbers, with a comment that names the columns.
func writeRows(text *bytes.Buffer, key, comment string, rows [][]int) {
	const perLine = 4
	fmt.Fprintf(text, "%s = [  # %s", key, comment)
	for i, row := range rows {
		if i%perLine == 0 {
			text.WriteString("\n ")
		}
		text.WriteString(" " + formatList(row) + ",")
	}
	text.WriteString("\n]\n")
}

// writeDifferingBytes writes the runs of bytes before the checksum that were not built as wanted.
func writeDifferingBytes(text *bytes.Buffer, built, want []byte) {
	const longestRun = 32
	var runs bytes.Buffer
	for start := 0; start < dataSize; {
		if want[start] == built[start] {
			start++
			continue
		}
		end := start
		for end < min(start+longestRun, dataSize) && want[end] != built[end] {
			end++
		}
		fmt.Fprintf(&runs, "  { at = 0x%04X, hex = \"% X\" },\n", trackfile.Base+start, want[start:end])
		start = end
	}
	if runs.Len() > 0 {
		fmt.Fprintf(text, "bytes = [\n%s]\n", &runs)
	}
}

// writeEnding writes whatever the wanted track has from its checksum onwards that was not built.
func writeEnding(text *bytes.Buffer, built, want *trackfile.Track) {
	if stored, computed := want.Checksums(); stored != computed {
		fmt.Fprintf(text, "checksum = \"%v\"  # which is wrong; delete this line to have it mended\n", stored)
	}
	ending := want.Bytes()[trackfile.MinSize:]
	leftover, hasUsualLabel := bytes.CutPrefix(ending, built.Bytes()[trackfile.MinSize:])
	switch {
	case !hasUsualLabel:
		fmt.Fprintf(text, "label = \"% X\"  # in place of the name; delete this line to use that\n", ending)
	case len(leftover) > 0:
		fmt.Fprintf(text, "leftover = \"% X\"\n", leftover)
	}
}
