// Package wav writes mono 16-bit WAV files as their samples arrive.
//
// The header holds the length, which is not known until the end. So [NewWriter] writes a header
// that claims the greatest length, and [Writer.Close] corrects it if the file can seek. The caller
// must add no more than [MaxSamples].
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
	// MaxSamples is the largest number of samples that a header can count.
	MaxSamples = (math.MaxUint32 - headerSize) / sampleSize
)

// Writer writes one file. It keeps its first error for Close.
type Writer struct {
	file    io.WriteSeeker
	out     *bufio.Writer
	rate    uint32
	samples uint32
}

// NewWriter starts a file with rate samples a second. Until Close, the header claims the
// greatest length, which is what a program that reads from a pipe expects.
func NewWriter(file io.WriteSeeker, rate uint32) *Writer {
	w := &Writer{file: file, out: bufio.NewWriter(file), rate: rate}
	_, _ = w.out.Write(w.header(MaxSamples))
	return w
}

// header returns the header of a file with a number of samples.
func (w *Writer) header(samples uint32) []byte {
	const (
		chunkHeaderSize = 8
		formatSize      = 16
		pcm             = 1
		channels        = 1
	)
	dataSize := samples * sampleSize
	le := binary.LittleEndian

	h := []byte("RIFF")
	h = le.AppendUint32(h, headerSize-chunkHeaderSize+dataSize)
	h = append(h, "WAVE"...)

	h = append(h, "fmt "...)
	h = le.AppendUint32(h, formatSize)
	h = le.AppendUint16(h, pcm)
	h = le.AppendUint16(h, channels)
	h = le.AppendUint32(h, w.rate)
	h = le.AppendUint32(h, w.rate*sampleSize) // bytes a second
	h = le.AppendUint16(h, sampleSize)
	h = le.AppendUint16(h, 8*sampleSize) // bits a sample

	h = append(h, "data"...)
	return le.AppendUint32(h, dataSize)
}

// Add appends samples.
func (w *Writer) Add(samples []int16) {
	w.samples += uint32(len(samples))
	for _, s := range samples {
		_ = w.out.WriteByte(byte(s))
		_ = w.out.WriteByte(byte(s >> 8))
	}
}

// Close writes the last samples and corrects the header. It does not close the underlying file.
func (w *Writer) Close() error {
	err := w.out.Flush()
	if err != nil {
		return err
	}
	// A pipe cannot seek, so it keeps the first header.
	if _, seekErr := w.file.Seek(0, io.SeekStart); seekErr == nil {
		_, err = w.file.Write(w.header(w.samples))
	}
	return err
}
