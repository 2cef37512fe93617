package regress

import (
	"bytes"
	"errors"
	"image"
	"image/png"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/base/picture"
	"github.com/revs-emu/revs/internal/base/safefile"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/autopilot"
	"github.com/revs-emu/revs/internal/game/replay"
	"github.com/revs-emu/revs/internal/library"
)

// SaveEvidence writes each failure's screenshot and recording into a folder, and notes their paths in
// the failure. It makes the folder only if there is something to write.
func (r *Result) SaveEvidence(folder string) error {
	const digestLength = 8
	track := strings.ReplaceAll(library.FileName(r.Name), " ", "-")
	for _, f := range r.Failures {
		if f.Recording == nil {
			continue
		}
		if err := os.MkdirAll(folder, 0o777); err != nil {
			return err
		}
		// The files are named by their content, so none ever needs replacing.
		digest := replay.Digest(slices.Concat(f.Recording, f.Picture))
		stem := filepath.Join(folder, track+"-"+digest[:digestLength])
		if err := writeIfAbsent(stem+".rec", f.Recording); err != nil {
			return err
		}
		f.RecordingFile = stem + ".rec"
		if f.Picture == nil {
			continue
		}
		if err := writeIfAbsent(stem+".png", f.Picture); err != nil {
			return err
		}
		f.ScreenshotFile = stem + ".png"
	}
	return nil
}

func writeIfAbsent(path string, data []byte) error {
	err := safefile.Write(path, data, false)
	if errors.Is(err, fs.ErrExist) {
		return nil
	}
	return err
}

// gatherEvidence makes a recording of the events up to a failure's cycle. It then replays them in a new
// session, to take a screenshot and to find the instructions that led to the failure. If the screen is
// blank at the failure, there is no screenshot.
func (t *test) gatherEvidence(f *Failure, events []replay.Event) {
	// Only the last few driving loops of the replay are drawn and stepped through, since that is slow.
	const slowCycles = bbc.ClockRate / 4

	if late := slices.IndexFunc(events, func(e replay.Event) bool { return e.Cycle > f.Cycle }); late >= 0 {
		events = events[:late]
	}
	// The recording goes one cycle further, so that a replay comes to the faulty instruction.
	f.Recording = record(t.job.Setup(), events, f.Cycle+1)

	s, err := game.Start(t.job.Config)
	if err != nil {
		return
	}
	recording := replay.Recording{Events: events}
	s.Inputs.Replay(recording.Source())
	s.Run(f.Cycle - min(f.Cycle, slowCycles))
	still := picture.Blank()
	s.Machine.OnField(still.Keep)
	trail := game.Follow(s, f.Cycle)
	f.Picture = encodeUnlessBlank(&still.Paletted)

	if f.PC == nil {
		return
	}
	if f.Kind == string(game.FaultStack) && trail.Overflow != 0 {
		f.PC = &trail.Overflow
	}
	f.LastInTrack = trail.LastInTrack
	// A wrong checksum stops the engine before it has unpacked itself, so its symbols do not yet apply.
	if f.Kind != string(game.FaultChecksum) {
		f.Symbol = t.job.Engine.Symbol(*f.PC)
	}
}

// record returns the text of a recording that ends on a cycle.
func record(setup replay.Setup, events []replay.Event, end uint64) []byte {
	var text bytes.Buffer
	w := replay.NewWriter(&text, setup)
	for _, e := range events {
		w.Add(e)
	}
	_ = w.End(end) // Writing to a buffer cannot fail.
	return text.Bytes()
}

// encodeUnlessBlank returns a picture as a PNG, or nil if the picture shows nothing.
func encodeUnlessBlank(shown image.Image) []byte {
	if picture.IsBlank(shown) {
		return nil
	}
	return encodePNG(shown)
}

func encodePNG(shown image.Image) []byte {
	var data bytes.Buffer
	encoder := png.Encoder{CompressionLevel: png.BestCompression}
	_ = encoder.Encode(&data, shown) // Only an empty picture could fail.
	return data.Bytes()
}

// keepPractice copies what has been driven so far, which later steps will undo. It uses that to
// illustrate the first few errors of the static checks.
func (t *test) keepPractice() {
	const maxIllustrated = 3
	t.practice = slices.Clone(t.pilot.Trace)
	t.practiceEvents = slices.Clone(t.pilot.Events)
	for _, f := range t.Failures[:min(len(t.Failures), maxIllustrated)] {
		t.illustrate(f)
	}
}

// illustrate gathers evidence for a failure that was not found by driving. It takes the moment in
// practice when the car first approached the failure's place, or the start if the failure has no place.
func (t *test) illustrate(f *Failure) {
	const approach = 10 // segments
	at := slices.IndexFunc(t.practice, func(s autopilot.Sample) bool {
		if f.Place == nil {
			return s.Running
		}
		ahead := t.Course.SegmentsBetween(t.Course.Index(s.Place), t.Course.Index(*f.Place))
		return s.Running && ahead >= 0 && ahead <= approach
	})
	if at >= 0 {
		f.Cycle = t.practice[at].Cycle
		t.gatherEvidence(f, t.practiceEvents)
	}
}
