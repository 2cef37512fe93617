package regress

import (
	"bytes"
	"image"
	"image/png"
	"slices"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/base/picture"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/autopilot"
	"github.com/revs-emu/revs/internal/game/replay"
)

// closeUp is how much of the end of a run is drawn and stepped through: a few driving loops.
const closeUp = bbc.ClockRate / 4

// gatherEvidence records a run as far as a failure's cycle. It then
// replays that recording, for a picture and for the instructions that led there.
func (t *test) gatherEvidence(f *Failure, events []replay.Event) {
	if late := slices.IndexFunc(events, func(e replay.Event) bool { return e.Cycle > f.Cycle }); late >= 0 {
		events = events[:late]
	}
	var text bytes.Buffer
	w := replay.NewWriter(&text, t.Setup())
	for _, e := range events {
		w.Add(e)
	}
	_ = w.End(f.Cycle + 1) // so as to come to the instruction on that cycle; a buffer cannot fail
	f.Recording = text.Bytes()

	s, err := game.Start(t.Config)
	if err != nil {
		return
	}
	s.Inputs.Replay((&replay.Recording{Events: events}).Source())
	s.Run(f.Cycle - min(f.Cycle, closeUp))
	still := picture.Blank()
	s.Machine.OnField(still.Keep)
	trail := game.Follow(s, f.Cycle)
	f.Picture = encode(&still.Paletted)
	if f.PC == nil {
		return
	}
	if f.Kind == string(game.FaultStack) && trail.Overflow != 0 {
		f.PC = &trail.Overflow
	}
	if f.LastInTrack = trail.LastInTrack; f.Kind != string(game.FaultChecksum) { // the engine has not unpacked itself
		f.Symbol = t.Job.Engine.Symbol(*f.PC)
	}
}

func encode(picture image.Image) []byte {
	var data bytes.Buffer
	_ = (&png.Encoder{CompressionLevel: png.BestCompression}).Encode(&data, picture) // no picture is empty
	return data.Bytes()
}

// keepLap keeps the practice so far, and illustrates the first few errors of the static checks from it.
func (t *test) keepLap() {
	const most = 3
	t.lap, t.lapEvents = slices.Clone(t.pilot.Trace), slices.Clone(t.pilot.Events)
	for _, f := range t.Failures[:min(len(t.Failures), most)] {
		t.illustrate(f)
	}
}

// illustrate gives a failure that was not found by driving the view as the car
// came up to it, or the view from the start if it has no place.
func (t *test) illustrate(f *Failure) {
	const approach = 10
	at := slices.IndexFunc(t.lap, func(s autopilot.Sample) bool {
		if f.Place == nil {
			return s.Running
		}
		ahead := t.Course.SegmentsBetween(t.Course.Index(s.Place), t.Course.Index(*f.Place))
		return s.Running && ahead >= 0 && ahead <= approach
	})
	if at >= 0 {
		f.Cycle = t.lap[at].Cycle
		t.gatherEvidence(f, t.lapEvents)
	}
}
