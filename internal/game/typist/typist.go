// Package typist types text on a BBC Micro's key matrix, at a pace that any
// operating system can follow.
package typist

import (
	"fmt"
	"slices"

	"github.com/revs-emu/revs/bbc"
)

// Interval is the cycles between calls to [Typist.Tick]: a hundredth of a second.
const Interval = bbc.ClockRate / 100

// A stroke holds its key for more than two scans of the keyboard, even when
// Revs has slowed those to fifty a second.
const (
	holdTicks   = 5
	strokeTicks = 8
)

type stroke struct {
	key    bbc.Key
	shift  bool
	letter bool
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
		strokes = append(strokes, stroke{key, shift, 'a' <= char && char <= 'z'})
	}
	t.queue = strokes
	return nil
}

// Waiting is the number of strokes not yet finished.
func (t *Typist) Waiting() int { return len(t.queue) + min(t.ticks, 1) }

// Duration is the most cycles that they will take.
func (t *Typist) Duration() uint64 { return uint64(t.Waiting()+1) * strokeTicks * Interval }

// Clone gives a typist that goes on by itself from where this one is.
func (t *Typist) Clone() Typist { return Typist{slices.Clone(t.queue), t.current, t.ticks} }

// Keyboard is what is typed on.
type Keyboard interface {
	SetKey(key bbc.Key, down bool)
	CapsLock() bool
}

// Tick moves the keys on.
func (t *Typist) Tick(m Keyboard) {
	switch t.ticks {
	case 0:
		if len(t.queue) == 0 {
			return
		}
		if t.current = t.queue[0]; t.current.letter && m.CapsLock() {
			t.queue[0].letter = false // once only, in case nothing is listening
			t.current = stroke{key: bbc.KeyCapsLock}
		} else {
			t.queue = t.queue[1:]
		}
		m.SetKey(bbc.KeyShift, t.current.shift)
		m.SetKey(t.current.key, true)
	case holdTicks:
		m.SetKey(t.current.key, false)
		if t.current.shift {
			m.SetKey(bbc.KeyShift, false)
		}
	}
	t.ticks = (t.ticks + 1) % strokeTicks
}
