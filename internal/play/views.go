package play

import (
	"bytes"
	"fmt"
	"strconv"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/library/settings"
	"github.com/revs-emu/revs/internal/scene"
	"github.com/revs-emu/revs/internal/scene/flat"
	"github.com/revs-emu/revs/internal/scene/motion"
)

// views is how the player has chosen to see the game, and draws the smooth view.
type views struct {
	app       *App
	smooth    bool
	camera    scene.Camera
	scanlines bool

	// The world is that of the last track to be drawn. It is nil if that track's road could not be found.
	track    []byte
	engine   string
	world    *scene.World
	renderer *scene.Renderer
	builtFor *game.Session

	moment    scene.Moment
	triangles flat.List
}

func newViews(a *App) *views {
	chosen := a.Settings.Picture
	camera, _ := scene.ParseCamera(chosen.Camera) // The settings have checked it.
	return &views{app: a, smooth: chosen.View == settings.SmoothView, camera: camera, scanlines: chosen.Scanlines}
}

// remember keeps a choice in the settings' [picture] table.
func remember(a *App, key, value string) {
	if err := a.SaveSetting(settings.Change{Table: "picture", Key: key, Value: value}); err != nil {
		a.Complain(fmt.Errorf("that choice will not be remembered: %w", err))
	}
}

func (v *views) name() string {
	if v.smooth {
		return settings.SmoothView
	}
	return settings.OriginalView
}

func (v *views) setSmooth(smooth bool) {
	v.smooth = smooth
	remember(v.app, "view", strconv.Quote(v.name()))
}

// nextCamera moves on to the next camera. From the original picture, it goes to the smooth view instead.
func (v *views) nextCamera() {
	if !v.smooth {
		v.setSmooth(true)
		return
	}
	v.camera = v.camera.Next()
	remember(v.app, "camera", strconv.Quote(v.camera.String()))
}

func (v *views) setScanlines(on bool) {
	v.scanlines = on
	remember(v.app, "scanlines", strconv.FormatBool(on))
}

// draw returns the smooth view of a game, or nil if the original picture is to be shown.
func (v *views) draw(g *gameScreen, width, height int) *flat.List {
	if !v.smooth || g.guest || g.status.InMenus || width <= 0 || height <= 0 {
		return nil
	}
	v.buildWorld(g.Session)
	if v.world == nil || !g.player.Moment(v.app.controls.Now, v.world, v.app.ghosts.lapFor(g), &v.moment) {
		return nil
	}
	v.renderer.Draw(&v.triangles, width, height, &v.moment, v.camera)
	return &v.triangles
}

// buildWorld builds a session's world, unless the last one was for the same track and engine.
func (v *views) buildWorld(s *game.Session) {
	if v.builtFor == s {
		return
	}
	v.builtFor = s
	if v.world != nil && v.engine == s.Engine.Name && bytes.Equal(v.track, s.Track.Bytes()) {
		return
	}
	v.engine = s.Engine.Name
	v.track = s.Track.Bytes()
	world, err := motion.NewWorld(s.Config)
	if err != nil {
		v.app.Complain(fmt.Errorf("the smooth view cannot find this track's road, so this is the original: %w", err))
	}
	v.world = world
	v.renderer = scene.NewRenderer(world)
}
