package editorscreen

import (
	"fmt"

	"github.com/revs-emu/revs/internal/play/ui"
	"github.com/revs-emu/revs/internal/scene"
	"github.com/revs-emu/revs/internal/scene/flat"
)

// view is the smooth view of the lap.
type view struct {
	builtFor *lap
	// rough says that the world was built in a drag, and so has no scenery.
	rough    bool
	world    *scene.World
	renderer *scene.Renderer
}

// showView shows the smooth view from the place that is under the pointer, or else from the selected one.
func (s *Screen) showView(p *ui.Page, box ui.Box) {
	if s.pointsAt(p, box) {
		s.help = "This is the view from the green arrow. Move the pointer along the road to look from there."
	}
	l, along, dragging := s.lap, s.looking, s.ghost != nil
	key := fmt.Sprint(l.serial, along, dragging)
	p.AddDrawing("view", key, box, ui.Drawing{Ground: well, Fill: func(list *flat.List, _ float64) {
		s.view.draw(list, l, along, dragging)
	}})
}

func (v *view) draw(list *flat.List, l *lap, along float64, dragging bool) {
	if v.builtFor != l || v.rough && !dragging {
		v.builtFor, v.rough = l, dragging
		// A lap that builds has road enough, so there is no error.
		if track := l.Built.Track; dragging {
			v.world, _ = scene.NewRoughWorld(track, track.Road(), l.At(along).Segment)
		} else {
			v.world, _ = scene.NewWorld(track, track.Road())
		}
		v.renderer = scene.NewRenderer(v.world)
	}
	if v.world == nil {
		return
	}
	segment := float64(l.At(along).Segment)
	at := v.world.OnRoad(segment, 0.5)
	pose := v.world.Stand(at, v.world.OnRoad(segment+1, 0.5).Sub(at).Yaw(), segment)
	moment := scene.Moment{Player: scene.Car{Pose: pose}, Along: segment, Trailing: pose}
	v.renderer.Draw(list, list.Width, list.Height, &moment, scene.Chase)
}
