// Package replay reads and writes recordings. A recording lists each change to a machine's keys and
// joysticks, with its cycle. The machine is deterministic, so that is enough to repeat a run exactly.
//
// Start reading at [Recording]. [Parse] reads one, [Recording.Text] writes one whole, and a [Writer] writes
// one as it is made. docs/recordings.md describes the text. Saved states and best laps are recordings too.
// This package only carries their state as bytes, and package game decodes it.
package replay

import (
	"bufio"
	"bytes"
	"encoding/base64"
	"fmt"
	"io"
	"slices"
	"strconv"
	"time"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/base/textfile"
)

var format = textfile.Format{Kind: "recording", Version: 1}

// Kind is a kind of input.
type Kind uint8

// The kinds of input.
const (
	Key  Kind = iota // Which is a bbc.Key, and Value is 1 for down
	Axis             // Which is from 0 to 3
	Fire             // Which is 0 or 1, and Value is 1 for down
	Type             // Value is a character, for a typist to type
)

// Input is one change to a machine's keys or joysticks.
type Input struct {
	Kind  Kind
	Which byte
	Value uint16
}

// Switch returns the input that presses or releases a key or a fire button.
func Switch(kind Kind, which byte, down bool) Input {
	in := Input{Kind: kind, Which: which}
	if down {
		in.Value = 1
	}
	return in
}

// Apply makes the change to a machine. It ignores a [Type] input, since typing takes time and needs a typist.
func (in Input) Apply(m *bbc.Machine) {
	switch in.Kind {
	case Key:
		m.SetKey(bbc.Key(in.Which), in.Value != 0)
	case Axis:
		m.SetAnalogue(int(in.Which), in.Value)
	case Fire:
		m.SetFire(int(in.Which), in.Value != 0)
	case Type:
	}
}

// String returns the input as a recording has it, without its time.
func (in Input) String() string {
	verb := "release "
	if in.Value&1 != 0 {
		verb = "press "
	}
	switch in.Kind {
	case Key:
		return verb + keyName(bbc.Key(in.Which))
	case Fire:
		return verb + fireNames[in.Which&1]
	case Axis:
		return fmt.Sprintf("axis %d %d", in.Which, in.Value)
	default:
		return "type " + strconv.Quote(string(rune(in.Value)))
	}
}

// Event is an input and its time. It is applied before the first instruction to start on or after its cycle.
type Event struct {
	Cycle uint64
	Input
}

// Source returns the next event each time that it is called, and false when there are no more.
type Source func() (Event, bool)

// Recording is a run from switching on, or from a saved state.
type Recording struct {
	Setup
	// State, unless it is nil, is the encoded session that the run starts from, on the cycle From.
	State []byte
	From  uint64
	// Splits is set only for a best lap. It holds the time on reaching each segment, counted from the start
	// line, and then the whole lap's time.
	Splits []time.Duration
	// Practice asks for the menus to be worked into a practice lap.
	Practice bool
	Events   []Event
	// End is the cycle on which the run ended, or 0 if that is not given.
	End uint64
}

// Source returns a source of the recording's events.
func (r *Recording) Source() Source {
	events := r.Events
	return func() (Event, bool) {
		if len(events) == 0 {
			return Event{}, false
		}
		next := events[0]
		events = events[1:]
		return next, true
	}
}

// Text returns the text of a recording. It leaves out Practice, since revs records the keys that work the menus.
func (r *Recording) Text() []byte {
	const (
		splitsPerLine     = 20
		stateBytesPerLine = 72
	)
	var text bytes.Buffer
	w := NewWriter(&text, r.Setup)
	for splits := range slices.Chunk(r.Splits, splitsPerLine) {
		w.printf("splits")
		for _, split := range splits {
			w.printf(" %d", int64(split/splitUnit))
		}
		w.printf("\n")
	}
	if r.State != nil {
		w.printf("from %d\n", r.From)
	}
	for part := range slices.Chunk(r.State, stateBytesPerLine) {
		w.printf("state %s\n", base64.StdEncoding.EncodeToString(part))
	}
	for _, e := range r.Events {
		w.Add(e)
	}
	_ = w.End(r.End) // Writing to a buffer cannot fail.
	return text.Bytes()
}

// splitUnit is the unit in which splits are written.
const splitUnit = time.Second / 100

// Writer writes a recording as it is made. It keeps any error until [Writer.End], which returns it.
type Writer struct{ out *bufio.Writer }

// NewWriter starts a recording by writing its header.
func NewWriter(out io.Writer, setup Setup) *Writer {
	w := &Writer{bufio.NewWriter(out)}
	w.printf("%s%s\n", format.Header(), setup)
	return w
}

// Add writes an event.
func (w *Writer) Add(e Event) { w.printf("%d %v\n", e.Cycle, e.Input) }

// End writes the cycle on which the run ended, and flushes the recording.
func (w *Writer) End(cycle uint64) error {
	w.printf("%d end\n", cycle)
	return w.out.Flush()
}

// printf writes some text. The buffered writer remembers any error.
func (w *Writer) printf(format string, args ...any) { _, _ = fmt.Fprintf(w.out, format, args...) }
