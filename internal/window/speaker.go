package window

import (
	"encoding/binary"
	"sync"
	"time"

	"github.com/ebitengine/oto/v3"

	"github.com/revs-emu/revs/bbc"
)

const (
	// deviceDelay is the buffer asked of the device. With the player's queue it
	// makes the delay that is heard.
	deviceDelay = 24 * time.Millisecond
	sampleSize  = 2
)

// speaker plays through oto itself. ebiten's audio package, which wraps it,
// ends the game if there is no device.
type speaker struct {
	context *oto.Context // nil if there is no device
	stream  *oto.Player

	mu    sync.Mutex
	queue []byte
}

// openSpeaker gives a speaker, which does not work if there is no device.
func openSpeaker() *speaker {
	const patience = 3 * time.Second
	defer muteStderr()()
	s := new(speaker)
	context, ready, err := oto.NewContext(&oto.NewContextOptions{
		SampleRate: bbc.SampleRate, ChannelCount: 1, Format: oto.FormatSignedInt16LE,
		BufferSize: deviceDelay, ApplicationName: "revs",
	})
	if err != nil {
		return s
	}
	select {
	case <-ready:
		s.context, s.stream = context, context.NewPlayer(s)
		s.stream.SetBufferSize(bbc.SampleRate / 10 * sampleSize)
		s.stream.Play()
	case <-time.After(patience):
	}
	return s
}

func (s *speaker) Working() bool { return s.context != nil && s.context.Err() == nil }

func (s *speaker) Play(samples []int16) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, sample := range samples {
		s.queue = binary.LittleEndian.AppendUint16(s.queue, uint16(sample))
	}
}

func (s *speaker) Queued() int {
	s.mu.Lock()
	queued := len(s.queue)
	s.mu.Unlock()
	return (queued + s.stream.BufferedSize()) / sampleSize
}

// Read gives oto what there is, which may be nothing; it asks again soon.
func (s *speaker) Read(p []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	n := copy(p[:len(p)&^(sampleSize-1)], s.queue)
	s.queue = s.queue[:copy(s.queue, s.queue[n:])]
	return n, nil
}
