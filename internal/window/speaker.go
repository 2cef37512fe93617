package window

import (
	"encoding/binary"
	"errors"
	"sync"
	"sync/atomic"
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
	device atomic.Pointer[device]
	mu     sync.Mutex
	queue  []byte
}

type device struct {
	context *oto.Context
	stream  *oto.Player
}

// openSpeaker opens the sound device in the background.
func openSpeaker(warn func(error)) *speaker {
	s := new(speaker)
	go func() {
		context, ready, err := oto.NewContext(&oto.NewContextOptions{
			SampleRate: bbc.SampleRate, ChannelCount: 1, Format: oto.FormatSignedInt16LE,
			BufferSize: deviceDelay, ApplicationName: "revs",
		})
		if err == nil {
			<-ready
			err = context.Err()
		}
		if err != nil {
			warn(errors.New("no sound device could be opened; playing silently"))
			return
		}
		stream := context.NewPlayer(s)
		stream.SetBufferSize(bbc.SampleRate / 10 * sampleSize)
		stream.Play()
		s.device.Store(&device{context, stream})
	}()
	return s
}

func (s *speaker) Working() bool {
	d := s.device.Load()
	return d != nil && d.context.Err() == nil
}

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
	return (queued + s.device.Load().stream.BufferedSize()) / sampleSize
}

// Read gives oto what there is, which may be nothing; it asks again soon.
func (s *speaker) Read(p []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	n := copy(p[:len(p)&^(sampleSize-1)], s.queue)
	s.queue = s.queue[:copy(s.queue, s.queue[n:])]
	return n, nil
}
