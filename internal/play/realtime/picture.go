package realtime

import (
	"bytes"
	"image"
	"time"

	"github.com/revs-emu/revs/internal/base/picture"
	"github.com/revs-emu/revs/internal/scene"
	"github.com/revs-emu/revs/internal/scene/motion"
)

// Show keeps a field for the window. A guest's host calls it from within [Player.Guard].
func (p *Player) Show(field *image.Paletted) {
	p.field.Keep(field)
	p.fresh = true
}

// TakeField swaps still for the latest field, and reports whether it did. It does so only if that field
// is new and looks different.
func (p *Player) TakeField(still *picture.Still) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	changed := p.fresh && (still.Rect != p.field.Rect || !bytes.Equal(still.Pix, p.field.Pix))
	p.fresh = false
	if changed {
		*still, p.field = p.field, *still
	}
	return changed
}

// Moment fills in what the smooth view is to show at a time, which need not be that of the last Advance.
// ghost may be nil. It returns false if the game is not showing the track.
func (p *Player) Moment(now time.Time, w *scene.World, ghost *motion.Ghost, m *scene.Moment) bool {
	const longestGuess = 25 * time.Millisecond
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.follower == nil {
		return false
	}
	since := max(-longestGuess, min(now.Sub(p.pacer.last), longestGuess))
	cycle := float64(p.target) + p.rate*since.Seconds()
	p.follower.Ghost = ghost
	if p.motion == Rewinding {
		return p.follower.Recall(w, cycle, m)
	}
	return p.follower.Moment(w, cycle, m)
}

// LastLap returns the latest whole lap as a ghost, or nil.
func (p *Player) LastLap() *motion.Ghost {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.follower.LastLap()
}
