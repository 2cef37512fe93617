// Package player runs a session in real time for a person. It knows nothing of
// any window system.
//
// The machine has a goroutine of its own and follows the host's clock, so its
// speed does not depend on the display's refresh rate, and a slow or blocked
// display does not starve the sound.
package player

import (
	"bytes"
	"context"
	"encoding/binary"
	"image"
	"image/color"
	"sync"
	"time"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/replay"
)

// slice is how often the machine is brought up to the host's time.
const slice = 4 * time.Millisecond

// Speaker plays mono samples at the machine's rate.
type Speaker interface {
	Play(samples []int16)
	// Queued is the number of samples not yet given to the device.
	Queued() int
	// Working says whether there is a device to play them.
	Working() bool
}

// Player is a session running in real time. Its methods are safe to call from
// any goroutine.
type Player struct {
	mu      sync.Mutex
	session *game.Session
	speaker Speaker
	input   func(replay.Input)
	paused  bool
	pacer   pacer
	target  uint64

	presses   []press
	lastTyped rune
	repeats   int

	field Still
	fresh bool
}

// New takes over a session.
func New(session *game.Session, speaker Speaker) *Player {
	p := &Player{session: session, speaker: speaker, input: session.Input, target: session.Cycles()}
	p.connect()
	return p
}

func (p *Player) connect() {
	p.session.Machine.OnField(p.Show)
	p.session.Machine.OnSound(func(samples []int16) {
		if p.speaker.Working() {
			feed(p.speaker, samples)
		}
	})
}

// Run runs the machine until ctx is done or there is a fault.
func (p *Player) Run(ctx context.Context) {
	ticker := time.NewTicker(slice)
	defer ticker.Stop()
	for p.advance(time.Now()) {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
	}
}

func (p *Player) advance(now time.Time) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.catchUp(now, p.session.Run)
}

func (p *Player) catchUp(now time.Time, run func(until uint64) bool) bool {
	queued := soundTarget
	if p.speaker.Working() {
		queued = p.speaker.Queued()
	}
	p.target += p.pacer.due(now, queued)
	running := run(p.target)
	p.releaseKeys()
	return running
}

// Status is what a window needs to know of the game.
type Status struct {
	InMenus bool // keys should be typed by character, not held by position
	Fault   *game.Fault
}

// Status gives the game's status.
func (p *Player) Status() Status {
	p.mu.Lock()
	defer p.mu.Unlock()
	return Status{p.session.Machine.Teletext(), p.session.Fault()}
}

// TakeField swaps still for the latest field, if that is new and looks different.
func (p *Player) TakeField(still *Still) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	changed := p.fresh && (still.Rect != p.field.Rect || !bytes.Equal(still.Pix, p.field.Pix))
	if p.fresh = false; changed {
		*still, p.field = p.field, *still
	}
	return changed
}

// Still is a copy of a field, with its corner at the origin.
type Still struct{ image.Paletted }

// BlankStill gives a black one, to stand until a field has ended.
func BlankStill() *Still {
	return &Still{*image.NewPaletted(image.Rect(0, 0, 640, 512), color.Palette{color.Black})}
}

// Keep copies a field.
func (s *Still) Keep(field *image.Paletted) {
	size := field.Rect.Size()
	s.Pix, s.Stride, s.Rect, s.Palette = s.Pix[:0], size.X, image.Rectangle{Max: size}, field.Palette
	for y := range size.Y {
		s.Pix = append(s.Pix, field.Pix[y*field.Stride:][:size.X]...)
	}
}

// AppendRGBA appends the pixels, four bytes to each.
func (s *Still) AppendRGBA(pixels []byte) []byte {
	var colours [256]uint32
	for i, c := range s.Palette {
		rgba, _ := color.RGBAModel.Convert(c).(color.RGBA)
		colours[i] = binary.LittleEndian.Uint32([]byte{rgba.R, rgba.G, rgba.B, rgba.A})
	}
	for _, index := range s.Pix {
		pixels = binary.LittleEndian.AppendUint32(pixels, colours[index])
	}
	return pixels
}
