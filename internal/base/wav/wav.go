// Package wav writes mono 16-bit WAV files as their samples arrive.
package wav

import (
	"bufio"
	"encoding/binary"
	"io"
	"math"
)

const (
	headerSize = 44
	sampleSize = 2
	// MaxSamples is the most that the format can count.
	MaxSamples = (math.MaxUint32 - headerSize) / sampleSize
)

// Writer writes one file. It keeps its first error for Close.
type Writer struct {
	file    io.WriteSeeker
	out     *bufio.Writer
	rate    uint32
	samples uint32
}

// NewWriter starts a file. Until Close, its header claims the greatest length,
// which is also how readers of a pipe expect it.
func NewWriter(file io.WriteSeeker, rate uint32) *Writer {
	w := &Writer{file: file, out: bufio.NewWriter(file), rate: rate}
	_, _ = w.out.Write(w.header(MaxSamples))
	return w
}

func (w *Writer) header(samples uint32) []byte {
	const formatSize, pcm, channels = 16, 1, 1
	le := binary.LittleEndian
	h := le.AppendUint32([]byte("RIFF"), headerSize-8+samples*sampleSize)
	h = le.AppendUint32(append(h, "WAVEfmt "...), formatSize)
	h = le.AppendUint16(le.AppendUint16(h, pcm), channels)
	h = le.AppendUint32(le.AppendUint32(h, w.rate), w.rate*sampleSize)
	h = le.AppendUint16(le.AppendUint16(h, sampleSize), 8*sampleSize)
	return le.AppendUint32(append(h, "data"...), samples*sampleSize)
}

// Add appends samples.
func (w *Writer) Add(samples []int16) {
	w.samples += uint32(len(samples))
	for _, s := range samples {
		_ = w.out.WriteByte(byte(s))
		_ = w.out.WriteByte(byte(s >> 8))
	}
}

// Close finishes the file, and leaves it open.
func (w *Writer) Close() error {
	err := w.out.Flush()
	if _, cannotSeek := w.file.Seek(0, io.SeekStart); err == nil && cannotSeek == nil {
		_, err = w.file.Write(w.header(w.samples))
	}
	return err
}
