package launch

import (
	"context"
	"errors"
	"fmt"
	"image"

	"golang.org/x/image/draw"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/base/picture"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/scene"
	"github.com/revs-emu/revs/internal/scene/flat"
	"github.com/revs-emu/revs/internal/scene/motion"
)

// GhostSearch is a recording that is ready to be searched for its fastest lap.
type GhostSearch struct{ game *Game }

// PrepareGhost starts a session for a recording that is to be raced against on a chosen track. It uses the
// recording's own engine if that is installed.
func (l *Launcher) PrepareGhost(c Choice, r *Recording) (*GhostSearch, error) {
	if _, same := r.FindTrack([]library.Track{c.Track}); !same {
		return nil, fmt.Errorf("%s is of the track %v, so it cannot be a ghost on %s", r.Name, r.Track, c.Track.Name)
	}
	if c.Engine.Name == game.Scout {
		return nil, fmt.Errorf("%s cannot be a ghost: %w", r.Name, game.ErrNeedsEngine)
	}
	g, err := l.Start(context.Background(), l.ReplayPlan(c, r))
	if err != nil {
		return nil, err
	}
	return &GhostSearch{g}, nil
}

// Run replays the recording, which may be done in any goroutine. pause is as for [motion.TraceGhost].
func (s *GhostSearch) Run(ctx context.Context, pause func()) (*motion.Ghost, error) {
	r := s.game.Recording
	ghost, err := motion.TraceGhost(ctx, s.game.Session, r.Recording, pause)
	if err != nil {
		return nil, fmt.Errorf("%s cannot be a ghost: %w", r.Name, err)
	}
	return ghost, nil
}

// ReadGhost returns the fastest lap of the recording in a file. For an empty path it returns nil.
func (l *Launcher) ReadGhost(ctx context.Context, c Choice, path string) (*motion.Ghost, error) {
	if path == "" {
		return nil, nil
	}
	r, err := ReadRecording(path)
	if err != nil {
		return nil, err
	}
	search, err := l.PrepareGhost(c, r)
	if err != nil {
		return nil, err
	}
	return search.Run(ctx, nil)
}

// SmoothView draws a game in the smooth view, with no display.
type SmoothView struct {
	game     *Game
	follower *motion.Follower
	field    *picture.Still
}

// NewSmoothView starts to follow a game, before it runs. ghost may be nil.
func (g *Game) NewSmoothView(ghost *motion.Ghost) *SmoothView {
	v := &SmoothView{game: g, follower: motion.Follow(g.Session), field: picture.Blank()}
	v.follower.Ghost = ghost
	g.Session.Machine.OnField(v.field.Keep)
	return v
}

// ErrNotOnTrack says that the game is showing a text screen, which the smooth view leaves as it is.
var ErrNotOnTrack = errors.New("the game is not on the track")

// Draw returns the view as the game now stands.
func (v *SmoothView) Draw(size image.Point, camera scene.Camera) (image.Image, error) {
	s := v.game.Session
	if !s.Telemetry.OnTrack() {
		return nil, ErrNotOnTrack
	}
	world, err := motion.NewWorld(s.Config)
	if err != nil {
		return nil, fmt.Errorf("the smooth view cannot find the road: %w", err)
	}
	var moment scene.Moment
	if !v.follower.Moment(world, float64(s.Cycles()), &moment) {
		return nil, ErrNotOnTrack
	}
	var triangles flat.List
	scene.NewRenderer(world).Draw(&triangles, size.X, size.Y, &moment, camera)
	return triangles.Paint(), nil
}

// Original returns the game's own picture, fitted into a size as a window would show it.
func (v *SmoothView) Original(size image.Point) image.Image {
	from := v.field.Rect.Size()
	width, height := float64(from.X)*bbc.PixelAspect, float64(from.Y)
	scale := min(float64(size.X)/width, float64(size.Y)/height)
	fitted := image.Pt(int(width*scale), int(height*scale))
	out := image.NewRGBA(image.Rectangle{Max: size})
	draw.Draw(out, out.Rect, image.Black, image.Point{}, draw.Src)
	place := image.Rectangle{Max: fitted}.Add(size.Sub(fitted).Div(2))
	draw.NearestNeighbor.Scale(out, place, &v.field.Paletted, v.field.Rect, draw.Src, nil)
	return out
}
