// Package replay is the record of what was done to a machine, and when. Since
// the machine is deterministic, that is enough to repeat a run exactly.
// docs/recordings.md describes the text.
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

// The kinds.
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

// Switch gives the input for a key or a fire button.
func Switch(kind Kind, which byte, down bool) Input {
	if down {
		return Input{kind, which, 1}
	}
	return Input{kind, which, 0}
}

// Apply makes the change. Typing takes time, so it is left to the caller.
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

func (in Input) String() string {
	verb := [...]string{"release ", "press "}[in.Value&1]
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

// Event is an input that comes before the first instruction to start on or after a cycle.
type Event struct {
	Cycle uint64
	Input
}

// Source gives events in order, and false after the last.
type Source func() (Event, bool)

// Recording is a run from switching on, or from a saved state.
type Recording struct {
	Setup
	// State, if there is one, is the session on the cycle From.
	State []byte
	From  uint64
	// Splits, for a best lap, is its time on coming to each segment from the start line, and to the end.
	Splits []time.Duration
	// Practice asks for the menus to be worked into a practice lap.
	Practice bool
	Events   []Event
	// End is the cycle on which the run ended, or 0 if that is not given.
	End uint64
}

// Source gives the recording's events.
func (r *Recording) Source() Source {
	events := r.Events
	return func() (e Event, ok bool) {
		if len(events) == 0 {
			return e, false
		}
		e, events = events[0], events[1:]
		return e, true
	}
}

// Text writes a whole recording.
func (r *Recording) Text() []byte {
	const stateLine, splitsLine = 72, 20
	var text bytes.Buffer
	w := NewWriter(&text, r.Setup)
	for splits := range slices.Chunk(r.Splits, splitsLine) {
		_, _ = w.out.WriteString("splits")
		for _, split := range splits {
			_, _ = fmt.Fprint(w.out, " ", int64(split/hundredth))
		}
		_ = w.out.WriteByte('\n')
	}
	if r.State != nil {
		_, _ = fmt.Fprintln(w.out, "from", r.From)
	}
	for part := range slices.Chunk(r.State, stateLine) {
		_, _ = fmt.Fprintln(w.out, "state", base64.StdEncoding.EncodeToString(part))
	}
	for _, e := range r.Events {
		w.Add(e)
	}
	_ = w.End(r.End) // a buffer takes any write
	return text.Bytes()
}

const hundredth = time.Second / 100

// Writer writes a recording as it is made. It keeps any error for [Writer.End].
type Writer struct{ out *bufio.Writer }

// NewWriter starts a recording.
func NewWriter(out io.Writer, setup Setup) *Writer {
	w := &Writer{bufio.NewWriter(out)}
	_, _ = w.out.WriteString(format.Header() + setup.String() + "\n")
	return w
}

// Add writes an event.
func (w *Writer) Add(e Event) { _, _ = fmt.Fprintf(w.out, "%d %v\n", e.Cycle, e.Input) }

// End finishes the recording.
func (w *Writer) End(cycle uint64) error {
	_, _ = fmt.Fprintf(w.out, "%d end\n", cycle)
	return w.out.Flush()
}
