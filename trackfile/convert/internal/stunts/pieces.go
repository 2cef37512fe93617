package stunts

import "strings"

// These codes divide the pieces into ranges.
const (
	// The codes from 1 to lastPlainRoad are nearly all plain straights and corners.
	lastPlainRoad        = 0x21
	firstUnassignedPiece = 0xB6
	// A filler marks the other cells of a large piece. Designers often overwrite fillers, so they are ignored.
	firstFiller = 0xFD
)

// pieceKind describes some pieces that have the same roads, and differ only in surface or decoration.
type pieceKind struct {
	// codes has the byte that stands for each of the pieces.
	codes string
	// roads has a word for each road, made of its two ends with a hyphen between them.
	//
	// An end is the letter of a side, followed by ^ if the road is raised there. A large piece covers up to two cells
	// by two, and its code is in the north-west cell. An end in another cell has that cell's name in front. So
	// "sw.S-N^" runs from the south side of the south-west cell to the north side of the north-west cell, and rises.
	roads string
	stunt string
	start bool
}

// catalogue lists every piece that has a road.
var catalogue = []pieceKind{
	// Start lines.
	{codes: "\x01\x86\x93", roads: "S-N", start: true},
	{codes: "\xB3\x87\x94", roads: "N-S", start: true},
	{codes: "\xB4\x88\x95", roads: "W-E", start: true},
	{codes: "\xB5\x89\x96", roads: "E-W", start: true},

	// Straights on the ground.
	{codes: "\x04\x0E\x18\x6D\x6F\x71", roads: "N-S"},
	{codes: "\x05\x0F\x19\x6E\x70\x72", roads: "E-W"},
	{codes: "\x42", roads: "N-S", stunt: "tunnel"},
	{codes: "\x43", roads: "E-W", stunt: "tunnel"},
	{codes: "\x73", roads: "N-S", stunt: "slalom"},
	{codes: "\x74", roads: "E-W", stunt: "slalom"},
	{codes: "\x44\x53\x46\x47", roads: "N-S", stunt: "pipe piece"},
	{codes: "\x45\x54\x48\x49", roads: "E-W", stunt: "pipe piece"},
	{codes: "\x30\x31\x28\x2A\x2C\x2E", roads: "N-S", stunt: "banked piece"},
	{codes: "\x32\x33\x29\x2B\x2D\x2F", roads: "E-W", stunt: "banked piece"},

	// Crossroads.
	{codes: "\x4A\x7D\x8A", roads: "N-S E-W"},

	// Raised straights, and bridges over a road.
	{codes: "\x22\x63\x67", roads: "N^-S^"},
	{codes: "\x23\x64\x68", roads: "E^-W^"},
	{codes: "\x65", roads: "N^-S^ E-W"},
	{codes: "\x66", roads: "E^-W^ N-S"},

	// Ramps.
	{codes: "\x26\x3A\x61", roads: "S-N^"},
	{codes: "\x27\x3B\x62", roads: "N-S^"},
	{codes: "\x24\x38\x5F", roads: "W-E^"},
	{codes: "\x25\x39\x60", roads: "E-W^"},

	// Sharp corners, alone or forking from a straight.
	{codes: "\x06\x10\x1A", roads: "S-E"},
	{codes: "\x4F\x82\x8F", roads: "S-E N-S"},
	{codes: "\x4C\x7F\x8C", roads: "S-E E-W"},
	{codes: "\x07\x11\x1B", roads: "S-W"},
	{codes: "\x4B\x7E\x8B", roads: "S-W N-S"},
	{codes: "\x52\x85\x92", roads: "S-W E-W"},
	{codes: "\x08\x12\x1C", roads: "N-E"},
	{codes: "\x4D\x80\x8D", roads: "N-E N-S"},
	{codes: "\x50\x83\x90", roads: "N-E E-W"},
	{codes: "\x09\x13\x1D", roads: "N-W"},
	{codes: "\x51\x84\x91", roads: "N-W N-S"},
	{codes: "\x4E\x81\x8E", roads: "N-W E-W"},

	// Large corners, alone or forking from a straight.
	{codes: "\x0A\x14\x1E", roads: "sw.S-ne.E"},
	{codes: "\x34", roads: "sw.S-ne.E", stunt: "banked piece"},
	{codes: "\x69", roads: "sw.S^-ne.E^"},
	{codes: "\x5B", roads: "sw.S-ne.E sw.S-N"},
	{codes: "\x58", roads: "sw.S-ne.E W-ne.E"},
	{codes: "\x0B\x15\x1F", roads: "se.S-W"},
	{codes: "\x35", roads: "se.S-W", stunt: "banked piece"},
	{codes: "\x6A", roads: "se.S^-W^"},
	{codes: "\x57", roads: "se.S-W se.S-ne.N"},
	{codes: "\x5E", roads: "se.S-W W-ne.E"},
	{codes: "\x0C\x16\x20", roads: "N-se.E"},
	{codes: "\x36", roads: "N-se.E", stunt: "banked piece"},
	{codes: "\x6B", roads: "N^-se.E^"},
	{codes: "\x59", roads: "N-se.E sw.S-N"},
	{codes: "\x5C", roads: "N-se.E sw.W-se.E"},
	{codes: "\x0D\x17\x21", roads: "ne.N-sw.W"},
	{codes: "\x37", roads: "ne.N-sw.W", stunt: "banked piece"},
	{codes: "\x6C", roads: "ne.N^-sw.W^"},
	{codes: "\x5D", roads: "ne.N-sw.W se.S-ne.N"},
	{codes: "\x5A", roads: "ne.N-sw.W sw.W-se.E"},

	// Loops and barrel rolls.
	{codes: "\x40", roads: "N-sw.S", stunt: "loop"},
	{codes: "\x41", roads: "W-ne.E", stunt: "loop"},
	{codes: "\x55", roads: "N-sw.S", stunt: "barrel roll"},
	{codes: "\x56", roads: "W-ne.E", stunt: "barrel roll"},

	// Chicanes.
	{codes: "\x3C", roads: "sw.S-ne.N"},
	{codes: "\x3E", roads: "se.S-N"},
	{codes: "\x3D", roads: "sw.W-ne.E"},
	{codes: "\x3F", roads: "W-se.E"},

	// Corkscrews, which make a full turn as they climb a level.
	{codes: "\x75", roads: "sw.S-N^", stunt: "corkscrew"},
	{codes: "\x76", roads: "se.E-sw.W^", stunt: "corkscrew"},
	{codes: "\x77", roads: "ne.N-se.S^", stunt: "corkscrew"},
	{codes: "\x78", roads: "W-ne.E^", stunt: "corkscrew"},
	{codes: "\x79", roads: "se.S-ne.N^", stunt: "corkscrew"},
	{codes: "\x7A", roads: "ne.E-W^", stunt: "corkscrew"},
	{codes: "\x7B", roads: "N-sw.S^", stunt: "corkscrew"},
	{codes: "\x7C", roads: "sw.W-se.E^", stunt: "corkscrew"},
}

// roadsOf returns the roads of the piece that has a code. Their cells are relative to the cell that holds the code.
// Scenery and fillers have no roads.
func roadsOf(code byte) []road {
	var roads []road
	for _, kind := range catalogue {
		if strings.IndexByte(kind.codes, code) < 0 {
			continue
		}
		for word := range strings.FieldsSeq(kind.roads) {
			from, to, _ := strings.Cut(word, "-")
			ends := [2]end{parseEnd(from), parseEnd(to)}
			roads = append(roads, road{ends: ends, stunt: kind.stunt, start: kind.start})
		}
	}
	return roads
}

// parseEnd reads an end in the notation of the catalogue.
func parseEnd(text string) end {
	const sideLetters = "NESW"
	text, raised := strings.CutSuffix(text, "^")
	cell, letter := text[:len(text)-1], text[len(text)-1]
	e := end{raised: raised}
	e.side = side(strings.IndexByte(sideLetters, letter))
	if strings.Contains(cell, "e") {
		e.x = 1
	}
	if strings.Contains(cell, "s") {
		e.y = -1
	}
	return e
}
