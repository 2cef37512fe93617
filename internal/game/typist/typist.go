// Package typist types text on a BBC Micro's key matrix, at a pace that any operating system can follow.
//
// [Typist.Type] queues text, and [Typist.Tick] presses and releases its keys, at 0.08 s a character. The
// typist turns caps lock off before a lower-case letter, and does not turn it on again.
package typist

import (
	"fmt"
	"slices"

	"github.com/revs-emu/revs/bbc"
)

// Interval is the number of cycles between calls to [Typist.Tick]: a hundredth of a second.
const Interval = bbc.ClockRate / 100

// The ticks for which a key is held, and the ticks from one stroke to the next. A key is held for more than
// two scans of the keyboard, even when Revs has slowed the scans to fifty a second.
const (
	holdTicks   = 5
	strokeTicks = 8
)

// stroke is one press and release of a key.
type stroke struct {
	key          bbc.Key
	shift        bool
	needsCapsOff bool
}

// Typist is a queue of key strokes. The zero value is ready to use.
type Typist struct {
	queue   []stroke
	current stroke
	ticks   int // since the current stroke began; 0 if there is none
}

// Type queues text. If any of it is not on the keyboard, it queues none.
func (t *Typist) Type(text string) error {
	strokes := t.queue
	for _, char := range text {
		key, shift, ok := bbc.KeyFor(char)
		if !ok {
			return fmt.Errorf("the BBC Micro has no key for %+q", char)
		}
		strokes = append(strokes, stroke{key: key, shift: shift, needsCapsOff: 'a' <= char && char <= 'z'})
	}
	t.queue = strokes
	return nil
}

// Waiting returns the number of strokes not yet finished.
func (t *Typist) Waiting() int { return len(t.queue) + min(t.ticks, 1) }

// Duration returns a number of cycles that is enough to finish the waiting strokes.
func (t *Typist) Duration() uint64 { return uint64(t.Waiting()+1) * strokeTicks * Interval }

// Clone returns a copy of the typist that shares nothing with it.
func (t *Typist) Clone() Typist {
	return Typist{queue: slices.Clone(t.queue), current: t.current, ticks: t.ticks}
}

// Keyboard is what a typist types on.
type Keyboard interface {
	SetKey(key bbc.Key, down bool)
	CapsLock() bool
}

// Tick presses or releases whichever keys are due. Call it every [Interval] cycles.
func (t *Typist) Tick(keyboard Keyboard) {
	switch t.ticks {
	case 0:
		if len(t.queue) == 0 {
			return
		}
		t.current = t.nextStroke(keyboard.CapsLock())
		keyboard.SetKey(bbc.KeyShift, t.current.shift)
		keyboard.SetKey(t.current.key, true)
	case holdTicks:
		keyboard.SetKey(t.current.key, false)
		if t.current.shift {
			keyboard.SetKey(bbc.KeyShift, false)
		}
	}
	t.ticks = (t.ticks + 1) % strokeTicks
}

// nextStroke takes a stroke from the queue, or returns a stroke of CAPS LOCK if that must come first.
func (t *Typist) nextStroke(capsLock bool) stroke {
	next := t.queue[0]
	if next.needsCapsOff && capsLock {
		t.queue[0].needsCapsOff = false // Try only once, in case nothing is reading the keyboard.
		return stroke{key: bbc.KeyCapsLock}
	}
	t.queue = t.queue[1:]
	return next
}
