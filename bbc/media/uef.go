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
	chunkBits    = 0x0102 // a count of unused bits, then the bits, with their start and stop bits
	chunkFramed  = 0x0104 // three bytes of framing, then the bytes
	framingBytes = 3
)

// tapeBytes returns the bytes on the tape. It joins those of all the chunks,
// because a block may be split between chunks anywhere. cut says whether the last
// chunk was cut short.
func tapeBytes(uef []byte) (tape []byte, cut bool) {
	rest := skip(uef, uefHeadSize)
	for len(rest) >= chunkHeadSize {
		id := binary.LittleEndian.Uint16(rest)
		size := uint64(binary.LittleEndian.Uint32(rest[2:]))
		rest = rest[chunkHeadSize:]
		cut = size > uint64(len(rest))
		chunk := rest[:min(size, uint64(len(rest)))]
		rest = rest[len(chunk):]
		switch id {
		case chunkBytes:
			tape = append(tape, chunk...)
		case chunkFramed:
			tape = append(tape, skip(chunk, framingBytes)...)
		case chunkBits:
			tape = appendSerial(tape, skip(chunk, 1))
		}
	}
	return tape, cut
}

// appendSerial decodes a stream of bits, lowest first, and appends its bytes to
// tape. Each byte is a start bit of 0, eight data bits and a stop bit of 1.
func appendSerial(tape, bits []byte) []byte {
	bit := func(n int) byte { return bits[n/8] >> (n % 8) & 1 }
	for n := 0; n+8 < 8*len(bits); n++ {
		if bit(n) == 0 {
			var value byte
			for i := range 8 {
				value |= bit(n+1+i) << i
			}
			tape = append(tape, value)
			n += 9 // the data bits and the stop bit
		}
	}
	return tape
}

// A block on tape is a sync byte, a name ending in zero, the fields below, a
// CRC of those, the data, and a CRC of that.
const (
	blockSync       = '*'
	longestTapeName = 10
	blockLast       = 0x80 // the flag that marks a file's last block
	crcSize         = 2

	fieldLoad   = 0
	fieldExec   = 4
	fieldNumber = 8
	fieldLength = 10
	fieldFlags  = 12
	fieldsSize  = 17
)

// block is one block of a file on tape.
type block struct {
	name       string
	load, exec uint32
	number     int
	last       bool
	data       []byte
	intact     bool // the data is all there and passes its CRC
}

// crcTable holds the CRC of each single byte.
var crcTable = func() (table [256]uint16) {
	const polynomial = 0x1021
	for i := range table {
		crc := uint16(i) << 8
		for range 8 {
			carry := crc&0x8000 != 0
			crc <<= 1
			if carry {
				crc ^= polynomial
			}
		}
		table[i] = crc
	}
	return table
}()

// crc16 returns the CRC that tapes and .inf files use. The CRC of data followed
// by its own CRC, high byte first, is zero.
func crc16(data []byte) (crc uint16) {
	for _, b := range data {
		crc = crc<<8 ^ crcTable[byte(crc>>8)^b]
	}
	return crc
}

// readBlock reads the block that follows a sync byte, and returns the number of
// bytes to pass over. That number is 0 if there is no valid header there.
func readBlock(tape []byte) (b block, size int) {
	const longestBlock = 0x400 // four times the standard's
	nameSize := bytes.IndexByte(tape[:min(len(tape), longestTapeName+1)], 0)
	size = nameSize + 1 + fieldsSize + crcSize
	if nameSize < 0 || size > len(tape) || crc16(tape[:size]) != 0 {
		return b, 0
	}
	fields := tape[nameSize+1:]
	b = block{
		name:   printableName(tape[:nameSize]),
		load:   binary.LittleEndian.Uint32(fields[fieldLoad:]),
		exec:   binary.LittleEndian.Uint32(fields[fieldExec:]),
		number: int(binary.LittleEndian.Uint16(fields[fieldNumber:])),
		last:   fields[fieldFlags]&blockLast != 0,
	}
	length := int(binary.LittleEndian.Uint16(fields[fieldLength:]))
	body := tape[size:]
	switch {
	case length == 0 && nameSize == 0: // a sync byte before a run of zeros passes the CRC, but is no block
		return b, 0
	case length == 0:
		b.intact = true
	case length <= longestBlock && length+crcSize <= len(body) && crc16(body[:length+crcSize]) == 0:
		b.data = body[:length]
		b.intact = true
		size += length + crcSize
	}
	// Damaged data is not passed over, because the next block may start anywhere in it.
	return b, size
}

// tapeFile gathers a file's blocks.
type tapeFile struct {
	File
	next        int  // the number of the block that the file needs next
	nextDamaged bool // a damaged copy of that block has been seen
	lastSeen    int  // the number of the latest block seen, whether or not it was used
	complete    bool
}

// owns reports whether a block belongs to this file. It does not if it has another
// name, or if it is the first block of another copy.
func (f *tapeFile) owns(b block) bool {
	startsAgain := b.number == 0 && (f.lastSeen > 0 || f.complete)
	return b.name == f.Name && !startsAgain
}

// add adds a block to the file, if it is the next one and is intact.
func (f *tapeFile) add(b block) {
	f.lastSeen = b.number
	if b.number != f.next || f.complete { // the block is a repeat, or comes after a lost one
		return
	}
	f.nextDamaged = !b.intact
	if b.intact {
		f.Data = append(f.Data, b.data...)
		f.next++
		f.complete = b.last
	}
}

// finish returns the file, marked as damaged if it is not complete. tapeEnds says
// whether the end of the tape is to blame.
func (f *tapeFile) finish(tapeEnds bool) File {
	switch {
	case f.complete:
	case tapeEnds:
		f.Damage = fmt.Errorf("the tape ends before its block &%02X is complete", f.next)
	case f.nextDamaged:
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
	for {
		_, afterSync, found := bytes.Cut(tape, []byte{blockSync})
		if !found {
			break
		}
		b, size := readBlock(afterSync)
		tape = afterSync[size:]
		if size == 0 {
			continue
		}
		if current == nil || !current.owns(b) {
			if current != nil {
				files = append(files, current.finish(false))
			}
			if len(files) >= MaxFiles {
				return nil, ErrTooMany
			}
			current = &tapeFile{File: File{Name: b.name, Load: b.load, Exec: b.exec}}
		}
		current.add(b)
	}
	if current != nil {
		// The end of the tape is not to blame if later blocks followed the missing
		// one, or if that block was there in full and failed its CRC.
		tapeEnds := current.lastSeen <= current.next && (cut || !current.nextDamaged)
		files = append(files, current.finish(tapeEnds))
	}
	return files, nil
}
