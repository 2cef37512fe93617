package motion

import (
	"math"
	"regexp"
	"strings"
	"time"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/scene"
	"github.com/revs-emu/revs/trackfile"
)

// labels matches what the game writes before each figure or name above the track.
var labels = regexp.MustCompile(`Lap Time|Best Time|Position|Laps to go|In front:|Behind:`)

// scoutBoard says plainly what is running.
var scoutBoard = scene.Board{Figures: []scene.Figure{{Label: "Scout, our stand-in", Value: "This is not Revs"}}}

// scoutKPH returns the speed of scout's car, by how far it has just moved.
func scoutKPH(b *blend) float64 {
	const loopsAnHour = 50 * 60 * 60
	return step(&b.samples[0].Frame, &b.samples[1].Frame) * trackfile.MetresPerUnit / 1000 * loopsAnHour
}

// wayBack says where the road is when scout's car has strayed, as it can, through the fence.
func wayBack(w *scene.World, m *scene.Moment) string {
	const lost = 30 // metres
	toRoad := w.OnRoad(m.Along, 0.5).Sub(m.Player.At)
	switch bearing := turn(m.Player.Yaw, toRoad.Yaw()); {
	case toRoad.Length() < lost:
		return ""
	case math.Abs(bearing) < math.Pi/4:
		return "The road is ahead"
	case math.Abs(bearing) > 3*math.Pi/4:
		return "The road is behind you"
	case bearing > 0:
		return "The road is on your right"
	default:
		return "The road is on your left"
	}
}

// readBoard sorts the game's two lines of text into figures, names and a message.
func readBoard(lines [2]string) (board scene.Board) {
	tidy := func(text string) string { return strings.Join(strings.Fields(text), " ") }
	for _, line := range lines {
		found := labels.FindAllStringIndex(line, -1)
		end := len(line)
		if len(found) > 0 {
			end = found[0][0]
		}
		board.Message = tidy(board.Message + " " + line[:end])

		for i, at := range found {
			end := len(line)
			if i+1 < len(found) {
				end = found[i+1][0]
			}
			label, isName := strings.CutSuffix(line[at[0]:at[1]], ":")
			figure := scene.Figure{Label: label, Value: tidy(line[at[1]:end])}
			if isName {
				board.Neighbours = append(board.Neighbours, figure)
			} else {
				figure.Value = strings.ReplaceAll(figure.Value, "O", "0") // The game prints a letter for a zero.
				board.Figures = append(board.Figures, figure)
			}
		}
	}
	return board
}

// boardFor returns the words to show over a game.
func boardFor(s *game.Session, header *game.HeaderReader, latest *sample) scene.Board {
	if s.Engine.Name == game.Scout {
		return scoutBoard
	}
	board := readBoard(header.Read(s))
	for i, figure := range board.Figures {
		if figure.Label == "Best Time" {
			board.Figures[i].Value = bestTime(s.Telemetry.BestLap())
		}
	}
	// The game shows no time during a race.
	if s.Telemetry.Racing() && len(board.Figures) > 0 && latest.LapTime >= 0 {
		board.Figures = append(board.Figures, scene.Figure{Label: "Lap Time", Value: game.LapTime(latest.LapTime)})
	}
	return board
}

// bestTime returns the figure for the best lap. The game's own is ten minutes until a lap has been timed,
// and is out of date for a while after each lap.
func bestTime(lap time.Duration) string {
	if lap == 0 {
		return "-:--.-"
	}
	return game.LapTime(lap)
}
