package play

import (
	"bytes"
	"fmt"
	"image"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/aids"
	"github.com/revs-emu/revs/internal/library/settings"
	"github.com/revs-emu/revs/internal/scene"
	"github.com/revs-emu/revs/internal/scene/flat"
	"github.com/revs-emu/revs/internal/scene/motion"
	"github.com/revs-emu/revs/trackfile"
)

// views draws the smooth view, when the player has chosen it.
type views struct {
	app *App

	// The world is that of the last track to be drawn. It is nil if that track's road could not be found.
	track    []byte
	engine   string
	world    *scene.World
	renderer *scene.Renderer
	builtFor *game.Session
	// guide is the advised speed at each of the world's segments. It is nil until the racing line is wanted.
	guide []float64

	moment    scene.Moment
	triangles flat.List
}

func (v *views) smooth() bool { return v.app.Settings.Picture.View == settings.SmoothView }

// draw returns the smooth view of a game at a size in pixels, or nil if the original picture is to be shown.
func (v *views) draw(g *gameScreen, size image.Point) *flat.List {
	a := v.app
	if !v.smooth() || g.guest || g.status.InMenus || a.in.Width <= 0 || a.in.Height <= 0 {
		return nil
	}
	v.buildWorld(g)
	if v.world == nil || !g.player.Moment(a.controls.Now, v.world, a.ghosts.lapFor(g), &v.moment) {
		return nil
	}
	v.renderer.LeastUnit = min(a.in.Density, a.scale)
	v.renderer.Guide = nil
	if a.Settings.Aids.Line && g.Engine.Name != game.Scout && !g.status.Watching {
		if v.guide == nil {
			v.guide = aids.Guide(v.world.Road())
		}
		v.renderer.Guide = v.guide
	}
	camera, _ := scene.ParseCamera(a.Settings.Picture.Camera) // The settings have checked it.
	v.renderer.Draw(&v.triangles, size.X, size.Y, &v.moment, camera)
	return &v.triangles
}

// buildWorld builds a game's world, unless the last one was for the same track and engine.
func (v *views) buildWorld(g *gameScreen) {
	s := g.Session
	if v.builtFor == s {
		return
	}
	v.builtFor = s
	config := s.Config
	if g.isTrial() {
		config.Track = g.Track.Track // The session's copy has the same road, but may have its start line moved.
	}
	if v.world != nil && v.engine == s.Engine.Name && bytes.Equal(v.track, config.Track.Bytes()) {
		return
	}
	v.engine = s.Engine.Name
	v.track = config.Track.Bytes()
	world, err := newWorld(g, config)
	if err != nil {
		v.app.Complain(fmt.Errorf("the smooth view cannot find this track's road, so this is the original: %w", err))
	}
	v.world = world
	v.guide = nil
	v.renderer = scene.NewRenderer(world)
}

// newWorld returns the world of a game's track. A drive from the editor must start quickly, so it does not
// run the engine to find a road that is made by our own hook, as the builder has just left it.
func newWorld(g *gameScreen, config game.Config) (*scene.World, error) {
	t := g.Track
	if g.isTrial() && t.Layout() == trackfile.GeneratedLayout && t.Source.Hook == nil {
		return scene.NewWorld(t.Track, t.Road())
	}
	return motion.NewWorld(config)
}
