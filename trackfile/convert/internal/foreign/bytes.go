package foreign

import (
	"encoding/binary"
	"fmt"
	"strings"
)

// Errorf returns an error that names an offset in the file.
func Errorf(offset int, format string, args ...any) error {
	return fmt.Errorf("at byte %d: %w", offset, fmt.Errorf(format, args...))
}

// Bytes is a binary file of little-endian numbers.
// Reading past its end panics, so a reader checks each part with [Bytes.Need] first.
type Bytes []byte

// Need returns an error unless the file has size bytes at an offset. The error calls those bytes what.
func (b Bytes) Need(at, size int, what string) error {
	if at < 0 || size < 0 || at > len(b) || size > len(b)-at {
		return Errorf(at, "%s should take %d bytes, but the file ends at byte %d; it may have been cut short",
			what, size, len(b))
	}
	return nil
}

// U16 returns the unsigned 16-bit number at an offset.
func (b Bytes) U16(at int) int { return int(binary.LittleEndian.Uint16(b[at:])) }

// I32 returns the signed 32-bit number at an offset.
// It serves for unsigned sizes and offsets too, since one that needs the top bit is absurd anyway.
func (b Bytes) I32(at int) int { return int(int32(binary.LittleEndian.Uint32(b[at:]))) }

// Name returns the name in a field of a fixed size, without its padding.
// Each byte that is not printable ASCII becomes a question mark.
func (b Bytes) Name(at, size int) string {
	const (
		commodorePadding = 0xA0
		revsTerminator   = 0xFF
	)
	var name []byte
	for _, c := range b[at : at+size] {
		if c == 0 || c == commodorePadding || c == revsTerminator {
			break
		}
		if c < ' ' || c > '~' {
			c = '?'
		}
		name = append(name, c)
	}
	return strings.TrimSpace(string(name))
}
