package media

import (
	"bytes"
	"encoding/binary"
	"fmt"
)

// A UEF file is a signature, a version, and chunks. A few kinds of chunk hold
// the tape's bytes; the rest are tones, gaps, notes and pictures.
const (
	uefSignature  = "UEF File!\x00"
	uefHeadSize   = len(uefSignature) + 2
	chunkHeadSize = 6

	chunkBytes   = 0x0100
	chunkBits    = 0x0102 // a count of unused bits, then the bits, start and stop bits too
	chunkFramed  = 0x0104 // three bytes of framing, then the bytes
	framingBytes = 3
)

// tapeBytes joins the bytes of all the chunks, since a block may be split
// between them anywhere. cut says whether the last chunk was cut short.
func tapeBytes(uef []byte) (tape []byte, cut bool) {
	for rest := uef[min(uefHeadSize, len(uef)):]; len(rest) >= chunkHeadSize; {
		id, size := binary.LittleEndian.Uint16(rest), uint64(binary.LittleEndian.Uint32(rest[2:]))
		rest = rest[chunkHeadSize:]
		cut = size > uint64(len(rest))
		chunk := rest[:min(size, uint64(len(rest)))]
		rest = rest[len(chunk):]
		switch id {
		case chunkBytes:
			tape = append(tape, chunk...)
		case chunkFramed:
			tape = append(tape, chunk[min(framingBytes, len(chunk)):]...)
		case chunkBits:
			tape = appendSerial(tape, chunk[min(1, len(chunk)):])
		}
	}
	return tape, cut
}

// appendSerial decodes bits, lowest first: a zero starts a byte, and a one follows it.
func appendSerial(tape, bits []byte) []byte {
	bit := func(n int) byte { return bits[n/8] >> (n % 8) & 1 }
	for n := 0; n+8 < 8*len(bits); n++ {
		if bit(n) == 0 {
			var value byte
			for i := range 8 {
				value |= bit(n+1+i) << i
			}
			tape, n = append(tape, value), n+9
		}
	}
	return tape
}

// A block on tape is a sync byte, a name ending in zero, the fields below, a
// CRC of those, the data, and a CRC of that.
const (
	blockSync       = '*'
	longestTapeName = 10
	blockLast       = 0x80
	crcSize         = 2

	fieldLoad, fieldExec, fieldNumber, fieldLength, fieldFlags = 0, 4, 8, 10, 12
	fieldsSize                                                 = 17
)

type block struct {
	name       string
	load, exec uint32
	number     int
	last       bool
	data       []byte
	intact     bool
}

var crcTable = func() (table [256]uint16) {
	const polynomial = 0x1021
	for i := range table {
		crc := uint16(i) << 8
		for range 8 {
			crc = crc<<1 ^ crc>>15*polynomial
		}
		table[i] = crc
	}
	return table
}()

// crc16 is the check of tapes and of .inf files. Data followed by its own,
// high byte first, gives zero.
func crc16(data []byte) (crc uint16) {
	for _, b := range data {
		crc = crc<<8 ^ crcTable[byte(crc>>8)^b]
	}
	return crc
}

// readBlock reads what follows a sync byte, and gives the bytes to pass over.
// It gives none if there is no sound header there.
func readBlock(tape []byte) (b block, size int) {
	const longestBlock = 0x400 // four times the standard's
	nameSize := bytes.IndexByte(tape[:min(len(tape), longestTapeName+1)], 0)
	size = nameSize + 1 + fieldsSize + crcSize
	if nameSize < 0 || size > len(tape) || crc16(tape[:size]) != 0 {
		return b, 0
	}
	le, fields := binary.LittleEndian, tape[nameSize+1:]
	b = block{
		name: bbcName(tape[:nameSize]), load: le.Uint32(fields[fieldLoad:]), exec: le.Uint32(fields[fieldExec:]),
		number: int(le.Uint16(fields[fieldNumber:])), last: fields[fieldFlags]&blockLast != 0,
	}
	length, body := int(le.Uint16(fields[fieldLength:])), tape[size:]
	switch {
	case length == 0 && nameSize == 0: // a star and a run of zeros
		return b, 0
	case length == 0:
		b.intact = true
	case length <= longestBlock && length+crcSize <= len(body) && crc16(body[:length+crcSize]) == 0:
		b.data, b.intact = body[:length], true
		size += length + crcSize
	}
	return b, size // after a bad block, the next may start anywhere in it
}

// tapeFile gathers a file's blocks.
type tapeFile struct {
	File
	next     int  // the number of the block that it needs
	tried    bool // that block has been seen, damaged
	complete bool
}

func (f *tapeFile) take(b block) {
	if b.number != f.next || f.complete { // a repeat, or after a loss
		return
	}
	if f.tried = !b.intact; b.intact {
		f.Data, f.next, f.complete = append(f.Data, b.data...), f.next+1, b.last
	}
}

func (f *tapeFile) finish(tapeEnds bool) File {
	switch {
	case f.complete:
	case tapeEnds:
		f.Damage = fmt.Errorf("the tape ends before its block &%02X is complete", f.next)
	case f.tried:
		f.Damage = fmt.Errorf("its block &%02X fails its CRC", f.next)
	default:
		f.Damage = fmt.Errorf("its block &%02X is missing or has a damaged header", f.next)
	}
	return f.File
}

// readTape reads the files saved in the operating system's own way. It passes
// over anything else, such as the data of a game's own loader.
func readTape(uef []byte) (files []File, err error) {
	tape, cut := tapeBytes(uef)
	var current *tapeFile
	lastNumber := 0
	for at := 0; at < len(tape); {
		if at++; tape[at-1] != blockSync {
			continue
		}
		b, size := readBlock(tape[at:])
		if size == 0 {
			continue
		}
		at += size
		if current == nil || b.name != current.Name || b.number == 0 && (lastNumber > 0 || current.complete) {
			if current != nil {
				files = append(files, current.finish(false))
			}
			if len(files) >= MaxFiles {
				return nil, ErrTooMany
			}
			current = &tapeFile{File: File{Name: b.name, Load: b.load, Exec: b.exec}}
		}
		current.take(b)
		lastNumber = b.number
	}
	if current != nil {
		files = append(files, current.finish(lastNumber <= current.next && (cut || !current.tried)))
	}
	return files, nil
}
