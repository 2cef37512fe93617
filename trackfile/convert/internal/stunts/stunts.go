// Package stunts reads the tracks of Stunts (4D Sports Driving), alone or inside a replay.
//
// A track is a grid of 30 by 30 cells, with a byte for the piece in each cell and another for its terrain. Start
// reading at [Read]. The catalogue in pieces.go says which edges of its cells each piece's roads join, and track.go
// lays those roads on the grid. A search from the start line then finds the laps (laps.go), and the chosen lap becomes
// a centre line, with a curve through each piece (line.go).
//
// Revs has no jumps, loops, pipes or banking, so those become plain road, with a note. A track must have exactly one
// start line, and at most 200 of its laps are offered. The format has no signature, so [Is] can only judge whether the
// bytes are plausible.
package stunts

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

// A track file has a grid of pieces, a byte for the horizon, a grid of terrain and a spare byte.
// An editor may add an overlay of its own after those.
const (
	gridSide       = 30
	gridSize       = gridSide * gridSide
	terrainAt      = gridSize + 1
	terrainEnd     = terrainAt + gridSize
	trackSize      = terrainEnd + 1
	maxOverlaySize = 12000
)

// A replay has a header, the track, and a byte for each frame. The header ends with the number of frames.
const (
	replayCarSize     = 4
	replayNameAt      = 13
	replayNameSize    = 9
	replayFrameRateAt = 22
	replayHeaderSize  = 26
	// The first release of the game left the frame rate out of the header.
	oldReplayHeaderSize = 24
)

// Is reports whether data looks like a track or a replay.
func Is(data []byte) bool { return trackInReplay(data) > 0 || looksLikeTrack(data) }

// Read reads a track or a replay, and offers each lap of the track as a route.
func Read(data []byte) (*foreign.File, error) {
	file := &foreign.File{Format: "a Stunts track"}
	var common foreign.Line // what all the routes share
	if at := trackInReplay(data); at > 0 {
		replay := foreign.Bytes(data)
		if err := replay.Need(at, trackSize, "the replay's track"); err != nil {
			return nil, err
		}
		file.Format = "a Stunts replay"
		common.Name = replay.Name(replayNameAt, replayNameSize)
		data = data[at:][:trackSize]
	}
	if err := foreign.Bytes(data).Need(0, gridSize, "the grid of pieces"); err != nil {
		return nil, err
	}
	if len(data) < terrainEnd {
		common.Notef("the file ends at byte %d of %d, so the rest of its land was taken to be flat",
			len(data), trackSize)
	}
	if len(data) > trackSize {
		readOverlay(data[trackSize:], &common)
	}

	t := newTrack(data)
	laps, err := t.findLaps()
	file.WhyNoRoute = err
	for _, lap := range laps {
		line := func() (*foreign.Line, error) { return t.line(lap, common), nil }
		file.Routes = append(file.Routes, foreign.Route{Line: line})
	}
	file.Default = defaultLap(laps)
	if len(laps) == maxLaps {
		file.About = fmt.Sprintf("Only %d of its routes are listed.", maxLaps)
	}
	return file, nil
}

// looksLikeTrack reports whether data has some road, and few codes that the game does not use.
// A file that has been cut short must have no such codes, one start line, and a good deal of empty land.
func looksLikeTrack(data []byte) bool {
	const maxUnknownCodes, minRoads = 8, 4
	if len(data) < gridSize || len(data) > trackSize+maxOverlaySize {
		return false
	}
	unknown, roads := 0, 0
	for _, code := range data[:gridSize] {
		if code >= firstUnassignedPiece && code < firstFiller {
			unknown++
		}
		// Spaces and line ends do not count, so that text is not taken for road.
		if code != 0 && code <= lastPlainRoad && code != ' ' && code != '\n' && code != '\r' {
			roads++
		}
	}
	for i := terrainAt; i < min(len(data), terrainEnd); i++ {
		if data[i] > lastTerrain {
			unknown++
		}
	}
	if len(data) < terrainEnd {
		empty := bytes.Count(data[:gridSize], []byte{0})
		return unknown == 0 && roads >= minRoads && empty > gridSize/4 && len(newTrack(data).starts) == 1
	}
	return unknown <= maxUnknownCodes && (roads > 0 || len(data) == trackSize)
}

// trackInReplay returns the offset of the track in a replay, or 0 if data is not a replay.
func trackInReplay(data foreign.Bytes) int {
	for _, headerSize := range []int{replayHeaderSize, oldReplayHeaderSize} {
		if len(data) < headerSize+trackSize {
			continue
		}
		frames := data.U16(headerSize - 2)
		if len(data) == headerSize+trackSize+frames && looksLikeTrack(data[headerSize:][:trackSize]) {
			return headerSize
		}
	}
	// A replay's size is wrong if it has been cut short, or if a tool has added to it.
	if len(data) >= replayHeaderSize+gridSize && looksLikeReplayHeader(data) &&
		looksLikeTrack(data[replayHeaderSize:min(len(data), replayHeaderSize+trackSize)]) {
		return replayHeaderSize
	}
	return 0
}

// looksLikeReplayHeader reports whether data starts with a car's name, as no track does,
// and goes on to a track's name and a plausible frame rate.
func looksLikeReplayHeader(data foreign.Bytes) bool {
	carIsText := !slices.ContainsFunc(data[:replayCarSize], func(c byte) bool { return c < '0' || c > 'z' })
	nameEnds := data[replayNameAt+replayNameSize-1] == 0
	frameRate := data.U16(replayFrameRateAt)
	return carIsText && nameEnds && frameRate > 0 && frameRate%10 == 0
}

// readOverlay sets a line's name and author from the overlay that the Bliss editor adds.
// After its signature, the overlay is a series of chunks, each with an ID, a 16-bit length and that much data.
func readOverlay(overlay []byte, line *foreign.Line) {
	const (
		signature       = "smdf\x00\x00\x00\x00"
		idSize          = 4
		chunkHeaderSize = idSize + 2
	)
	rest, found := bytes.CutPrefix(overlay, []byte(signature))
	if !found {
		line.Notef("the %s after the track are not Bliss's, and were not read", foreign.Count(len(overlay), "byte"))
		return
	}
	for len(rest) >= chunkHeaderSize {
		end := min(chunkHeaderSize+foreign.Bytes(rest).U16(idSize), len(rest))
		text := strings.ToValidUTF8(string(rest[chunkHeaderSize:end]), "?")
		text = strings.Trim(text, " \x00")
		switch string(rest[:idSize]) {
		case "Titl":
			line.Name = text
		case "Autr":
			line.Author = text
		}
		rest = rest[end:]
	}
}
