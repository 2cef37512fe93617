package convert_test

import (
	"bytes"
	"encoding/binary"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/testkit/regresstest"
	"github.com/revs-emu/revs/trackfile/convert"
)

// The sample files in these tests are made from the formats' descriptions.

// stuntsTrack returns a square track that starts north up its west side and turns right.
// It has a jump, a loop and a short cut.
func stuntsTrack() []byte {
	data := make([]byte, 1802)
	put := func(x, y int, code byte) { data[30*y+x] = code }
	for n := 3; n < 14; n++ {
		put(2, n, 0x04)
		put(14, n, 0x04)
		put(n, 2, 0x05)
		put(n, 14, 0x05)
		put(n, 4, 0x05)
	}
	for place, code := range map[[2]int]byte{
		{2, 2}: 0x08, {2, 14}: 0x06, {14, 14}: 0x07, {14, 2}: 0x09, // the corners
		{2, 8}: 0x01,                // the start line
		{2, 4}: 0x4D, {14, 4}: 0x51, // the forks for the short cut
		{5, 14}: 0x24, {6, 14}: 0, {7, 14}: 0x25, // the jump
		{14, 10}: 0x40, {14, 9}: 0xFE, // the loop
	} {
		put(place[0], place[1], code)
	}
	return data
}

func TestStunts(t *testing.T) {
	overlay := "smdf\x00\x00\x00\x00Titl\x05\x00Caf\xC3\xA9Autr\x04\x00Test"
	r := mustImport(t, append(stuntsTrack(), overlay...), "")
	heading, turn, _ := measure(r.Built.Track)
	assert.InDelta(t, 0, heading, 2)
	assert.InDelta(t, 360, turn, 1)
	assert.Equal(t, []string{"Cafe", "Test"}, []string{r.Name, r.Author})
	assert.Contains(t, notes(r), "laid flat as plain road: 1 loop\nbridged 1 jump\neased slopes")
	assert.Equal(t, 2, r.Routes)
	longWay := mustImport(t, stuntsTrack(), "2")
	assert.InDelta(t, 4*0.06242, longWay.Kilometres-r.Kilometres, 0.03, "the long way has four more cells")

	short := mustImport(t, stuntsTrack()[:1000], "")
	assert.Contains(t, notes(short), "the file ends at byte 1000")

	const header = "COUN\x00\x00\x00\xFF\x00\x00\x00\x00\x00RING\x00\x00\x00\x00\x00\x14\x00\x03\x00"
	replay := slices.Concat([]byte(header), stuntsTrack(), []byte{1, 1, 1})
	assert.Equal(t, "RING", mustImport(t, replay, "").Name)
	_, err := tryImport(replay[:1500], convert.Options{})
	require.ErrorContains(t, err, "at byte 26: the replay's track should take 1802 bytes")

	broken := stuntsTrack()
	broken[30*14+10] = 0
	_, err = tryImport(broken, convert.Options{})
	require.ErrorContains(t, err,
		"no road leads back to the start line; one ends 9 cells from the west and 14 from the south")
	_, err = convert.Open("X.TRK", stuntsTrack()[:500])
	require.ErrorContains(t, err, "at byte 500: the file ends")
}

func TestAStuntsHillIsWhereItsTerrainSays(t *testing.T) {
	data := stuntsTrack()
	copy(data[30*14+5:], []byte{0x05, 0x05, 0x05}) // Plain road replaces the jump.
	for x := range 30 {                            // The terrain's rows run from the north.
		for y := 7; y < 30; y++ {
			data[901+30*(29-y)+x] = 0x06
		}
		data[901+30*(29-6)+x] = 0x07
	}
	r := mustImport(t, data, "2")
	assert.NotContains(t, notes(r), "different heights")
	road := r.Built.Track.Road()
	north, south := road[0], road[0]
	for _, s := range road {
		if s.Inner.Z > north.Inner.Z {
			north = s
		} else if s.Inner.Z < south.Inner.Z {
			south = s
		}
	}
	assert.InDelta(t, 27.4, float64(north.Inner.Y-south.Inner.Y)*0.0048, 1.5)
}

// words rounds some values, and returns them as little-endian 32-bit words.
func words(values ...float64) (data []byte) {
	for _, value := range values {
		data = binary.LittleEndian.AppendUint32(data, uint32(int64(math.Round(value))))
	}
	return data
}

// papyrusTrack returns an oval that starts east. It turns left if way is 1, and right if way is -1.
// It climbs 10 m along one straight, and has 14 m of asphalt between grass and a wall.
func papyrusTrack(way float64) []byte {
	const (
		metre            = 500 / 0.0254
		straight, radius = 600.0, 120.0
		unused           = 0xCCCCCCCC
		grass, asphalt   = 6, 46
	)
	offsets := []float64{-10 * metre, 10 * metre}
	cornerHeights := []float64{0, 10, 10, 0, 0}
	var positions, heights, surfaces, sections []byte
	distance := 0.0
	for i := range 4 {
		side := float64(1 - i/2*2) // 1 for the first half of the lap, and -1 for the second
		curved := i%2 == 1
		heading := float64(i/2) * (1 << 31)
		length := math.Round(straight * metre)
		shape := words(side*(1<<30), 0, 0, side*(1<<30), 1<<30)
		if curved {
			length = math.Round(math.Pi * radius * metre)
			shape = words(side*straight/2*metre, 0, way*(1<<30), unused, unused)
		}
		from := cornerHeights[i] * metre
		rise := (cornerHeights[i+1] - cornerHeights[i]) * metre
		for _, offset := range offsets {
			x, y := -side*straight/2*metre, side*(offset-way*radius*metre)
			if curved {
				x, y = way*radius*metre-offset, unused
			}
			heights = append(heights, words(-2*rise, 3*rise, 0, from, -6*rise, 6*rise, x, y)...)
		}
		positions = append(positions, words(float64(len(sections)))...)
		surfaces = append(surfaces, words(-20*metre, -20*metre, grass, -6*metre, -6*metre, asphalt)...)
		sections = slices.Concat(sections,
			words(float64(1+i%2), distance, length, heading),
			shape,
			words(float64(2*i), 2, float64(2*i), 2), // the first height, two surfaces and their first, and two walls
			words(4, 8*metre, 8*metre, unused, unused),
			words(4, 30*metre, 30*metre, unused, unused))
		distance += length
	}
	header := slices.Concat([]byte("KART"),
		words(1, distance, 2, 4, float64(len(surfaces)), float64(len(sections))),
		words(offsets...),
		make([]byte, 32))
	return slices.Concat(header, positions, heights, surfaces, sections)
}

// papyrusArchive returns an archive that holds the oval and one other file.
func papyrusArchive() []byte {
	entry := func(name string, size, at int) []byte {
		paddedName := make([]byte, 13)
		copy(paddedName, name)
		return slices.Concat([]byte{5, 0}, words(float64(size), float64(size)), paddedName, words(float64(at)))
	}
	track := papyrusTrack(1)
	directory := slices.Concat([]byte{2, 0}, entry("oval.3do", 4, 56), entry("Oval.TRK", len(track), 60))
	return slices.Concat(directory, []byte("junk"), track, []byte("more"))
}

func TestPapyrus(t *testing.T) {
	for _, way := range []float64{1, -1} {
		r := mustImport(t, papyrusTrack(way), "")
		heading, turn, climb := measure(r.Built.Track)
		assert.InDelta(t, -360*way, turn, 1)
		assert.InDelta(t, 90, heading, 3)
		assert.InDelta(t, 10, climb, 0.7)
		assert.InDelta(t, 14, r.Width, 0.05)
		assert.InDelta(t, 1.2+2*math.Pi*(0.120+way*0.006), r.Kilometres, 0.01,
			"the right verge is 6 m from the reference line")
	}
	assert.Equal(t, "Oval", mustImport(t, papyrusArchive(), "").Name)
}

// A left turn of 180 degrees is the same difference of headings as a right turn.
func TestAPapyrusCurveTurnsTheWayItsRadiusSays(t *testing.T) {
	wrapped := papyrusTrack(1)
	unused := words(0xCCCCCCCC, 0xCCCCCCCC)
	halfTurn := slices.Concat(words(1<<30), unused)
	require.Equal(t, 2, bytes.Count(wrapped, halfTurn))
	wrapped = bytes.ReplaceAll(wrapped, halfTurn, slices.Concat(words(-1<<30), unused))
	assert.Equal(t, mustImport(t, papyrusTrack(1), "").Source, mustImport(t, wrapped, "").Source)
}

func TestEveryPapyrusInvariantIsChecked(t *testing.T) {
	const heights, sections, second = 84, 436, 436 + 92
	for at, want := range map[int]string{
		4:                 "at byte 4: this is version",
		8:                 "at byte 8: the lap is",
		12:                "at byte 12: there are",
		16:                "at byte 16: there are",
		20:                "at byte 20: the surface table",
		24:                "at byte 436: the section table should take",
		28:                "at byte 32: the height lines are not in order",
		72:                "at byte 72: section 1 is said to be at",
		heights + 12:      "at byte 84: height line 0 of section 0 misses",
		heights + 32 + 24: "at byte 140: the height lines of section 0 disagree",
		sections:          "at byte 436: section 0 is of kind",
		sections + 36:     "at byte 472: section 0's heights",
		sections + 44:     "at byte 476: section 0's surfaces",
		sections + 48:     "at byte 484: section 0 has",
		second + 4:        "at byte 532: section 1 starts at",
		second + 12:       "section 0 does not end on the next section's heading",
		second + 20:       "at byte 436: section 0 ends",
		second + 24:       "section 1 does not end on the next section's heading",
	} {
		data := papyrusTrack(1)
		binary.LittleEndian.PutUint32(data[at:], 100_000_001)
		_, err := tryImport(data, convert.Options{})
		require.ErrorContains(t, err, want)
	}
	_, err := tryImport(append(papyrusTrack(1), 0), convert.Options{})
	require.ErrorContains(t, err, "goes on for 1 more bytes")
	_, err = tryImport(papyrusArchive()[:300], convert.Options{})
	require.ErrorContains(t, err, "at byte 60: Oval.TRK should take")
}

// The other formats have real samples to drive.
func TestPapyrusAndGPXImportsLapInTheEngine(t *testing.T) {
	t.Parallel()
	for _, data := range [][]byte{papyrusArchive(), []byte(stadiumGPX(2.5, 1.5))} {
		regresstest.Pass(t, game.Superior, mustImport(t, data, "").Built.Track)
	}
}

// city returns a city that has one street, round a square from 20 to 130.
// Its traffic goes east along the north side, where there is a bridge.
func city() []byte {
	const road, north, south, west, east = 2 << 4, 1, 2, 4, 8
	grid := make([]byte, 4*256*256)
	columns := []byte{6, 0}   // The first column is empty.
	blocks := make([]byte, 8) // The first block is air.
	put := func(x, y, z int, kind uint16) {
		binary.LittleEndian.PutUint32(grid[4*(256*y+x):], uint32(len(columns)))
		columns = binary.LittleEndian.AppendUint16(append(columns, byte(z), 0), uint16(len(blocks)/8))
		columns = append(columns, make([]byte, 2*(5-z))...)
		blocks = append(binary.LittleEndian.AppendUint16(blocks, kind), make([]byte, 6)...)
	}
	for n := 20; n < 130; n++ {
		switch {
		case n >= 50 && n < 58:
			put(n, 20, 3, road|east|uint16(33+n-50)<<8)
		case n >= 58 && n < 90:
			put(n, 20, 2, road|east)
		case n >= 90 && n < 98:
			put(n, 20, 3, road|east|uint16(25+97-n)<<8)
		default:
			put(n, 20, 3, road|east)
		}
		put(130, n, 3, road|south)
		put(n+1, 130, 3, road|west)
		put(20, n+1, 3, road|north)
	}
	routes := []byte{1, 0, 9, 9, 3, 5, 255, 20, 20, 3, 130, 20, 3, 130, 130, 3, 20, 130, 3, 0, 0, 0}
	area := func(x, y, size byte, name string) []byte {
		return slices.Concat([]byte{x, y, size, size, 0}, []byte(name), make([]byte, 30-len(name)))
	}
	areas := slices.Concat(area(0, 0, 255, "All"), area(10, 10, 130, "Old Town"), area(0, 0, 0, "None"))
	objects := make([]byte, 14)
	services := make([]byte, 108)
	header := words(331, 1)
	for _, table := range [][]byte{routes, objects, columns, blocks, areas} {
		header = append(header, words(float64(len(table)))...)
	}
	return slices.Concat(header, grid, columns, blocks, objects, routes, services, areas)
}

func TestGrandTheftAuto(t *testing.T) {
	r := mustImport(t, city(), "")
	_, turn, climb := measure(r.Built.Track)
	assert.Equal(t, "Old Town", r.Name)
	assert.InDelta(t, 360, turn, 1, "east along the north side, and then south, is clockwise")
	assert.InDelta(t, 4, climb, 0.8)
	assert.InDelta(t, 1.72, r.Kilometres, 0.04)

	r, err := tryImport(city(), convert.Options{Via: []string{"20,20", "20,130", "131, 128"}})
	require.NoError(t, err)
	_, turn, _ = measure(r.Built.Track)
	assert.InDelta(t, -360, turn, 1)

	for want, via := range map[string][]string{
		"no road near":               {"20,20", "250,250"},
		"nor an area: All, Old Town": {"20,20", "Soho"},
		"from 2 to":                  {"20,20"},
	} {
		_, err = tryImport(city(), convert.Options{Via: via})
		require.ErrorContains(t, err, want)
	}
	_, err = tryImport(city()[:263_000], convert.Options{})
	require.ErrorContains(t, err, "at byte 262172: the columns should take")
	wild := city()
	wild[28+3] = 0x7F
	_, err = tryImport(wild, convert.Options{})
	require.ErrorContains(t, err, "at byte 28: the square at 0, 0 has a column outside")
}
