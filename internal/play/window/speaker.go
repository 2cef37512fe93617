package window

import (
	"encoding/binary"
	"runtime"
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

// Speaker plays through oto itself. ebiten's audio package, which wraps it, ends the
// game if there is no device. It is silent until [Show] has found one.
type Speaker struct {
	device atomic.Pointer[device]

	mu    sync.Mutex
	queue []byte
}

type device struct {
	context *oto.Context
	stream  *oto.Player
}

func (s *Speaker) open() {
	const patience = 3 * time.Second
	restore := muteStderr()
	defer restore()
	options := &oto.NewContextOptions{
		SampleRate:      bbc.SampleRate,
		ChannelCount:    1,
		Format:          oto.FormatSignedInt16LE,
		ApplicationName: "revs",
	}
	inBrowser := runtime.GOOS == "js"
	if !inBrowser {
		options.BufferSize = deviceDelay
	}
	context, ready, err := oto.NewContext(options)
	if err != nil {
		return
	}
	opened := make(chan struct{})
	go func() {
		defer close(opened)
		<-ready
		stream := context.NewPlayer(s)
		stream.SetBufferSize(bbc.SampleRate / 5 * sampleSize)
		stream.Play()
		s.device.Store(&device{context, stream})
	}()
	if !inBrowser { // A browser allows no sound until a key is pressed, so there is no waiting for it.
		select {
		case <-opened:
		case <-time.After(patience):
		}
	}
}

// Working reports whether there is a device.
func (s *Speaker) Working() bool {
	d := s.device.Load()
	return d != nil && d.context.Err() == nil
}

// Play queues samples.
func (s *Speaker) Play(samples []int16) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, sample := range samples {
		s.queue = binary.LittleEndian.AppendUint16(s.queue, uint16(sample))
	}
}

// Queued counts the samples that the device has yet to take.
func (s *Speaker) Queued() int {
	s.mu.Lock()
	queued := len(s.queue)
	s.mu.Unlock()
	return (queued + s.device.Load().stream.BufferedSize()) / sampleSize
}

// Read gives oto the samples that there are. There may be none, and then it soon asks again.
func (s *Speaker) Read(p []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	n := copy(p[:len(p)&^(sampleSize-1)], s.queue)
	s.queue = s.queue[:copy(s.queue, s.queue[n:])]
	return n, nil
}
