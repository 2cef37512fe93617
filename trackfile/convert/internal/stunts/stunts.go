// Package stunts reads the tracks of Stunts (4D Sports Driving), alone or in a replay.
package stunts

import (
	"bytes"
	"fmt"
	"image/color"
	"slices"
	"strings"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

// A track is a grid of pieces, a horizon, a grid of terrain and a spare byte.
const (
	size        = 30
	grid        = size * size
	terrainAt   = grid + 1
	trackSize   = 2*grid + 2
	mostOverlay = 12000
	lastTerrain = 0x12

	// A replay has a header, the track, and a byte for each frame. The first release's lacks the frame rate.
	replayName               = 13
	replayHeader, oldReplays = 26, 24
)

// The measures that map makers use, in metres.
const (
	cellMetres  = 62.42
	levelMetres = cellMetres * 450 / 1024
	roadWidth   = cellMetres / 5
)

// looksLikeTrack has no signature to go by, so it asks for known codes and mostly empty land.
func looksLikeTrack(data []byte) bool {
	const firstUnused, firstFiller, oddities = 0xB6, 0xFD, 8
	if len(data) < grid || len(data) > trackSize+mostOverlay {
		return false
	}
	odd, roads := 0, 0
	for i, code := range data[:min(len(data), trackSize-1)] {
		if i < grid && code >= firstUnused && code < firstFiller || i >= terrainAt && code > lastTerrain {
			odd++
		} else if i < grid && code != 0 && code <= 0x21 && code != ' ' && code != '\n' && code != '\r' {
			roads++
		}
	}
	if len(data) < trackSize-1 {
		return odd == 0 && roads >= 4 && bytes.Count(data[:grid], []byte{0}) > grid/4 && len(newTrack(data).starts) == 1
	}
	return odd <= oddities && (roads > 0 || len(data) == trackSize)
}

// replayTrack gives where the track is in a replay, or 0.
func replayTrack(data foreign.Bytes) int {
	for _, header := range []int{replayHeader, oldReplays} {
		if len(data) >= header+trackSize && len(data) == header+trackSize+data.U16(header-2) && looksLikeTrack(data[header:][:trackSize]) {
			return header
		}
	}
	// Tools add to replays too, but one starts with its car's name, as no track does.
	if len(data) >= replayHeader+grid && !slices.ContainsFunc(data[:4], func(c byte) bool { return c < '0' || c > 'z' }) &&
		data[replayName+8] == 0 && data.U16(replayHeader-4)%10 == 0 && data.U16(replayHeader-4) > 0 &&
		looksLikeTrack(data[replayHeader:min(len(data), replayHeader+trackSize)]) {
		return replayHeader
	}
	return 0
}

// Is says whether some data is a track or a replay.
func Is(data []byte) bool { return replayTrack(data) > 0 || looksLikeTrack(data) }

// Read finds the laps of a track.
func Read(data []byte) (*foreign.File, error) {
	file, base := &foreign.File{Format: "a Stunts track"}, foreign.Line{}
	if at := replayTrack(data); at > 0 {
		if err := foreign.Bytes(data).Need(at, trackSize, "the replay's track"); err != nil {
			return nil, err
		}
		file.Format, base.Name = "a Stunts replay", foreign.Bytes(data).Name(replayName, 9)
		data = data[at:][:trackSize]
	}
	if err := foreign.Bytes(data).Need(0, grid, "the grid of pieces"); err != nil {
		return nil, err
	} else if len(data) < trackSize-1 {
		base.Notef("the file ends at byte %d of %d, so the rest of its land was taken to be flat", len(data), trackSize)
	}
	readOverlay(data[min(len(data), trackSize):], &base)
	t := newTrack(data)
	if len(t.starts) != 1 {
		file.Lacks = fmt.Errorf("it has %s, and a lap needs one", foreign.Count(len(t.starts), "start line"))
		return file, nil
	}
	laps, err := t.laps()
	for _, l := range laps {
		file.Routes = append(file.Routes, foreign.Route{Line: func() (*foreign.Line, error) {
			line := base
			line.Notes, line.Scenery = slices.Clone(base.Notes), t.scenery()
			t.drive(l, &line)
			return &line, nil
		}})
	}
	if file.Lacks, file.Default = err, t.sensible(laps); len(laps) == mostLaps {
		file.About = fmt.Sprintf("Only %d of its routes are listed.", mostLaps)
	}
	return file, nil
}

// readOverlay finds the title and author that the Bliss editor adds.
func readOverlay(overlay foreign.Bytes, line *foreign.Line) {
	const signature, chunkHeader = "smdf\x00\x00\x00\x00", 6
	rest, found := bytes.CutPrefix(overlay, []byte(signature))
	if !found && len(overlay) > 0 {
		line.Notef("the %s after the track are not Bliss's, and were not read", foreign.Count(len(overlay), "byte"))
	}
	for found && len(rest) >= chunkHeader {
		end := min(chunkHeader+foreign.Bytes(rest).U16(4), len(rest))
		switch text := strings.Trim(strings.ToValidUTF8(string(rest[chunkHeader:end]), "?"), " \x00"); string(rest[:4]) {
		case "Titl":
			line.Name = text
		case "Autr":
			line.Author = text
		}
		rest = rest[end:]
	}
}

// way is a road on the map, driven one way. The road is way/2, and it is entered at the end way%2.
type way int

type track struct {
	data    [trackSize]byte
	roads   []road
	starts  []way
	entries map[edge][]way
}

func newTrack(data []byte) *track {
	t := &track{entries: map[edge][]way{}}
	copy(t.data[:], data)
	for cell, code := range t.data[:grid] {
		for _, r := range roadsOf(code) {
			if r.start {
				t.starts = append(t.starts, way(2*len(t.roads)))
			}
			for i := range r.ends {
				e := &r.ends[i]
				e.x, e.y = e.x+cell%size, e.y+cell/size
				t.entries[e.edge] = append(t.entries[e.edge], way(2*len(t.roads)+i))
			}
			t.roads = append(t.roads, r)
		}
	}
	return t
}

func (t *track) entry(w way) end { return t.roads[w/2].ends[w%2] }
func (t *track) exit(w way) end  { return t.roads[w/2].ends[1-w%2] }

func (t *track) terrain(x, y int) byte {
	if x < 0 || x >= size || y < 0 || y >= size {
		return 0
	}
	return t.data[terrainAt+size*(size-1-y)+x]
}

// level is an end's height, in half levels.
func (t *track) level(e end) int {
	corners := highCorners(t.terrain(e.x, e.y))
	level := corners>>e.side&1 + corners>>((e.side+1)%4)&1
	if e.raised {
		level += 2
	}
	return level
}

func (t *track) scenery() (shapes []foreign.Shape) {
	water, hill, tarmac := color.RGBA{0xBF, 0xDC, 0xF2, 0xFF}, color.RGBA{0xCB, 0xDD, 0xB4, 0xFF}, color.RGBA{0xB8, 0xBE, 0xC6, 0xFF}
	for cell := range grid {
		corner := foreign.Place(float64(cell%size), float64(cell/size)) * cellMetres
		if terrain := t.terrain(cell%size, cell/size); highCorners(terrain) != 0 {
			shapes = append(shapes, foreign.Box(hill, corner, corner+cellMetres*(1+1i)))
		} else if terrain != 0 {
			shapes = append(shapes, foreign.Box(water, corner, corner+cellMetres*(1+1i)))
		}
	}
	for i := range t.roads {
		points := t.curve(t.entry(way(2*i)), t.exit(way(2*i)))
		for n, p := range points[1:] {
			from := points[n].At
			aside := unit(p.At-from) * roadWidth / 2 * 1i
			shapes = append(shapes, foreign.Shape{Colour: tarmac, Corners: []complex128{from - aside, p.At - aside, p.At + aside, from + aside}})
		}
	}
	return shapes
}
