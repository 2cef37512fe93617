package media_test

import (
	"encoding/binary"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
)

// withCRC appends the CRC, worked a bit at a time as the User Guide gives it.
func withCRC(data []byte) []byte {
	var crc uint16
	for _, b := range data {
		crc ^= uint16(b) << 8
		for range 8 {
			top := crc >> 15
			crc = (crc^top*0x0810)<<1 | top
		}
	}
	return binary.BigEndian.AppendUint16(slices.Clone(data), crc)
}

// blocks returns a file of noise as it is on tape.
func blocks(name string, size int) (all [][]byte) {
	data := noise(size)
	for number := 0; number == 0 || len(data) > 0; number++ {
		length, flags := min(len(data), 256), byte(0)
		if length == len(data) {
			flags = 0x80
		}
		head := append([]byte(name), 0)
		head = binary.LittleEndian.AppendUint32(head, 0x70DB) // the load address
		head = binary.LittleEndian.AppendUint32(head, 0)      // the execution address
		head = binary.LittleEndian.AppendUint16(head, uint16(number))
		head = binary.LittleEndian.AppendUint16(head, uint16(length))
		head = append(head, flags, 0, 0, 0, 0)
		block := append([]byte{'*'}, withCRC(head)...)
		if length > 0 {
			block = append(block, withCRC(data[:length])...)
		}
		all = append(all, block)
		data = data[length:]
	}
	return all
}

// chunk returns a chunk of a UEF file.
func chunk(id uint16, data []byte) []byte {
	head := binary.LittleEndian.AppendUint16(nil, id)
	head = binary.LittleEndian.AppendUint32(head, uint32(len(data)))
	return append(head, data...)
}

// uef returns a UEF file that holds the chunks.
func uef(chunks ...[]byte) []byte {
	return append([]byte("UEF File!\x00\x0A\x00"), slices.Concat(chunks...)...)
}

// tape returns a UEF file that holds the blocks, each after some carrier tone.
func tape(blocks ...[]byte) []byte {
	var chunks [][]byte
	for _, block := range blocks {
		chunks = append(chunks, chunk(0x110, []byte{0xDC, 0x05}), chunk(0x100, block))
	}
	return uef(chunks...)
}

// serial returns bytes as the bits on a tape, after some carrier tone.
func serial(data []byte) []byte {
	bits := []byte{1, 1, 1}
	for _, b := range data {
		for i := range 10 {
			bits = append(bits, byte((int(b)<<1|1<<9)>>i&1))
		}
	}
	out := make([]byte, 1+(len(bits)+7)/8)
	out[0] = byte(8*len(out) - len(bits))
	for i, bit := range bits {
		out[1+i/8] |= bit << (i % 8)
	}
	return out
}

func TestTapes(t *testing.T) {
	a, b := blocks("FIRST", 600), blocks("Second one", 256)
	whole := tape(slices.Concat(a, b)...)
	both := []string{"x:FIRST=600", "x:Second one=256"}
	bad := changed(a[1], 100, ^a[1][100])
	for name, c := range map[string]struct {
		image []byte
		want  []string
	}{
		"plain":   {whole, both},
		"gzipped": {append(gzipped(whole), "padding"...), both},
		"with every kind of chunk": {uef(
			chunk(0, []byte("origin *\x00")),
			chunk(0x100, nil),
			chunk(0x104, nil),
			chunk(0x102, nil),
			chunk(0x111, []byte{4, 0, 4, 0}),
			chunk(0x100, []byte{0xAA}),
			chunk(0x100, a[0][:9]),
			chunk(0x112, []byte{1, 0}),
			chunk(0x100, a[0][9:]),
			chunk(0x104, append([]byte("8N\x01"), a[1]...)),
			chunk(0x102, serial(a[2])),
			chunk(0x114, noise(9)),
			chunk(0xFF00, a[0]),
			chunk(0x100, append([]byte("*a loader's own data*"), make([]byte, 40)...)),
			chunk(0x100, b[0]),
			[]byte{0, 1},
		), both},
		"an empty file":       {tape(blocks("NONE", 0)...), []string{"x:NONE=0"}},
		"saved twice":         {tape(slices.Concat(b, b)...), []string{both[1], both[1]}},
		"a block tried again": {tape(a[0], bad, a[1], a[1], a[2], a[2], b[0]), both},
		"a bad block": {
			tape(a[0], bad, a[2], b[0]),
			[]string{"x:FIRST: its block &01 fails its CRC", both[1]},
		},
		"a short block": {
			tape(a[0], a[1], a[2][:40], b[0]),
			[]string{"x:FIRST: its block &02 fails its CRC", both[1]},
		},
		"a bad header": {
			tape(changed(a[0], 9, 1), a[1], a[2], b[0]),
			[]string{"x:FIRST: its block &00 is missing or has a damaged header", both[1]},
		},
		"a bad copy, then a good": {
			tape(a[0], bad, a[2], a[0], a[1], a[2]),
			[]string{"x:FIRST: its block &01 fails its CRC", both[0]},
		},
		"cut short": {
			whole[:len(whole)-9],
			[]string{both[0], "x:Second one: the tape ends before its block &00 is complete"},
		},
		"gzipped and cut short": {
			gzipped(whole)[:len(gzipped(whole))-4],
			append([]string{"x: its compressed data is cut short"}, both...),
		},
	} {
		assert.Equal(t, c.want, unpack(t, c.image), name)
	}
}
