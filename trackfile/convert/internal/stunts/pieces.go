package stunts

import "strings"

// side is one of a cell's, clockwise from north.
type side int

const sides = "NESW"

func (s side) opposite() side { return (s + 2) % 4 }

// step is the way out through a side, east and north.
func (s side) step() (x, y int) { return [...]int{0, 1, 0, -1}[s], [...]int{1, 0, -1, 0}[s] }

// edge is a side of a cell. Cells count east and north.
type edge struct {
	x, y int
	side side
}

// across gives the same edge from the next cell, or with some cells passed over.
func (e edge) across(cells int) edge {
	x, y := e.side.step()
	return edge{e.x + x*cells, e.y + y*cells, e.side.opposite()}
}

// end is where a road leaves its piece.
type end struct {
	edge
	raised bool
}

// road is a way through a piece, whose cells count from the one that holds its code.
type road struct {
	ends  [2]end
	stunt string // what Revs cannot have, or ""
	start bool   // the start line, driven from the first end to the second
}

// catalogue has a line for each kind of piece. Its roads are written as two ends: a
// side, after the cell in a piece of several, and before ^ if it is raised.
var catalogue = []struct{ codes, roads, stunt string }{
	{"\x01\x86\x93", "S-N", "start"}, {"\xB3\x87\x94", "N-S", "start"}, {"\xB4\x88\x95", "W-E", "start"}, {"\xB5\x89\x96", "E-W", "start"},
	{"\x04\x0E\x18\x6D\x6F\x71", "N-S", ""}, {"\x05\x0F\x19\x6E\x70\x72", "E-W", ""},
	{"\x42", "N-S", "tunnel"}, {"\x43", "E-W", "tunnel"}, {"\x73", "N-S", "slalom"}, {"\x74", "E-W", "slalom"},
	{"\x44\x53\x46\x47", "N-S", "pipe piece"}, {"\x45\x54\x48\x49", "E-W", "pipe piece"},
	{"\x30\x31\x28\x2A\x2C\x2E", "N-S", "banked piece"}, {"\x32\x33\x29\x2B\x2D\x2F", "E-W", "banked piece"},
	{"\x4A\x7D\x8A", "N-S E-W", ""},
	{"\x22\x63\x67", "N^-S^", ""}, {"\x23\x64\x68", "E^-W^", ""}, {"\x65", "N^-S^ E-W", ""}, {"\x66", "E^-W^ N-S", ""},
	{"\x26\x3A\x61", "S-N^", ""}, {"\x27\x3B\x62", "N-S^", ""}, {"\x24\x38\x5F", "W-E^", ""}, {"\x25\x39\x60", "E-W^", ""},

	{"\x06\x10\x1A", "S-E", ""}, {"\x4F\x82\x8F", "S-E N-S", ""}, {"\x4C\x7F\x8C", "S-E E-W", ""},
	{"\x07\x11\x1B", "S-W", ""}, {"\x4B\x7E\x8B", "S-W N-S", ""}, {"\x52\x85\x92", "S-W E-W", ""},
	{"\x08\x12\x1C", "N-E", ""}, {"\x4D\x80\x8D", "N-E N-S", ""}, {"\x50\x83\x90", "N-E E-W", ""},
	{"\x09\x13\x1D", "N-W", ""}, {"\x51\x84\x91", "N-W N-S", ""}, {"\x4E\x81\x8E", "N-W E-W", ""},

	{"\x0A\x14\x1E", "sw.S-ne.E", ""}, {"\x34", "sw.S-ne.E", "banked piece"}, {"\x69", "sw.S^-ne.E^", ""},
	{"\x5B", "sw.S-ne.E sw.S-N", ""}, {"\x58", "sw.S-ne.E W-ne.E", ""},
	{"\x0B\x15\x1F", "se.S-W", ""}, {"\x35", "se.S-W", "banked piece"}, {"\x6A", "se.S^-W^", ""},
	{"\x57", "se.S-W se.S-ne.N", ""}, {"\x5E", "se.S-W W-ne.E", ""},
	{"\x0C\x16\x20", "N-se.E", ""}, {"\x36", "N-se.E", "banked piece"}, {"\x6B", "N^-se.E^", ""},
	{"\x59", "N-se.E sw.S-N", ""}, {"\x5C", "N-se.E sw.W-se.E", ""},
	{"\x0D\x17\x21", "ne.N-sw.W", ""}, {"\x37", "ne.N-sw.W", "banked piece"}, {"\x6C", "ne.N^-sw.W^", ""},
	{"\x5D", "ne.N-sw.W se.S-ne.N", ""}, {"\x5A", "ne.N-sw.W sw.W-se.E", ""},

	{"\x40", "N-sw.S", "loop"}, {"\x41", "W-ne.E", "loop"}, {"\x55", "N-sw.S", "barrel roll"}, {"\x56", "W-ne.E", "barrel roll"},
	{"\x3C", "sw.S-ne.N", ""}, {"\x3E", "se.S-N", ""}, {"\x3D", "sw.W-ne.E", ""}, {"\x3F", "W-se.E", ""},
	{"\x75", "sw.S-N^", "corkscrew"}, {"\x76", "se.E-sw.W^", "corkscrew"}, {"\x77", "ne.N-se.S^", "corkscrew"}, {"\x78", "W-ne.E^", "corkscrew"},
	{"\x79", "se.S-ne.N^", "corkscrew"}, {"\x7A", "ne.E-W^", "corkscrew"}, {"\x7B", "N-sw.S^", "corkscrew"}, {"\x7C", "sw.W-se.E^", "corkscrew"},
}

// roadsOf gives a piece's, or none for scenery and fillers.
func roadsOf(code byte) (roads []road) {
	for _, entry := range catalogue {
		if strings.IndexByte(entry.codes, code) < 0 {
			continue
		}
		for text := range strings.FieldsSeq(entry.roads) {
			r := road{stunt: strings.TrimPrefix(entry.stunt, "start"), start: entry.stunt == "start"}
			for i, text := range strings.Split(text, "-") {
				text, r.ends[i].raised = strings.CutSuffix(text, "^")
				r.ends[i].side = side(strings.Index(sides, text[len(text)-1:]))
				r.ends[i].x, r.ends[i].y = strings.Count(text, "e"), -strings.Count(text, "s")
			}
			roads = append(roads, r)
		}
	}
	return roads
}

// highCorners gives those of a kind of terrain, as bits clockwise from the north-west.
func highCorners(terrain byte) int {
	const nw, ne, se, sw, all = 1, 2, 4, 8, 15
	return map[byte]int{
		0x06: all, 0x07: nw | ne, 0x08: nw | sw, 0x09: sw | se, 0x0A: ne | se,
		0x0B: nw, 0x0C: sw, 0x0D: se, 0x0E: ne, 0x0F: all - se, 0x10: all - ne, 0x11: all - nw, 0x12: all - sw,
	}[terrain]
}
