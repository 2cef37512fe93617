package launch

import (
	"context"
	"fmt"
	"image"
	"strings"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/scene"
)

// Preview is what a list shows of a saved state or a lap.
type Preview struct {
	Picture image.Image
	// Words say where the game has got to.
	Words string
}

// Preview draws the moment at which a state or a lap begins.
func (l *Launcher) Preview(c Choice, r *Recording, size image.Point) (*Preview, error) {
	const toDraw = bbc.ClockRate / 4 // The smooth view needs two driving loops.
	g, err := l.Start(context.Background(), l.ReplayPlan(c, r))
	if err != nil {
		return nil, err
	}
	view := g.NewSmoothView(nil)
	s := g.Session
	preview := &Preview{Words: describeMoment(s)}
	for end := s.Cycles() + toDraw; s.Cycles() < end && s.Fault() == nil; {
		s.Run(end)
	}
	if preview.Picture, err = view.Draw(size, scene.Chase); err != nil {
		preview.Picture = view.Original(size)
	}
	return preview, nil
}

func describeMoment(s *game.Session) string {
	t := s.Telemetry
	switch {
	case s.Engine.Name == game.Scout:
		return "In scout"
	case !t.OnTrack():
		return "In the game's menus"
	}
	words := []string{"Practice"}
	if t.Racing() {
		words = []string{"Race", fmt.Sprint("position ", t.Position())}
	} else if !t.Practising() {
		words = []string{"Qualifying"}
	}
	round := fmt.Sprintf("%.1f km round", game.MetresFromLine(s.Track, t.Car().Place)/1000)
	return strings.Join(append(words, round), ", ")
}

// ReplayPlan returns the plan that plays a recording, in its own engine if that is installed.
func (l *Launcher) ReplayPlan(c Choice, r *Recording) Plan {
	if engine := l.RecordedEngine(r); engine != nil && engine.Name != c.Engine.Name {
		c.Engine = engine
	}
	if c.Engine.Name == game.Scout {
		c.Engine = game.ScoutFor(r.Recording)
	}
	return Plan{Choice: c, Recording: r}
}
