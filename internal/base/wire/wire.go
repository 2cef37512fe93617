// Package wire stores a machine's state as a list of numbers. Each part names its
// fields once, in an order that then never changes, and that one list both writes
// and reads. So the format owes nothing to how Go lays a value out.
package wire

import (
	"bytes"
	"encoding/binary"
)

// Coder writes or reads. After a fault in reading it changes nothing more.
type Coder struct {
	data         []byte
	reading, bad bool
}

// NewReader reads some data. The zero Coder writes.
func NewReader(data []byte) *Coder { return &Coder{data: data, reading: true} }

// Data is what has been written.
func (c *Coder) Data() []byte { return c.data }

// OK says whether all the data has been read, and made sense.
func (c *Coder) OK() bool { return !c.bad && len(c.data) == 0 }

// Require notes a fault unless something holds.
func (c *Coder) Require(holds bool) { c.bad = c.bad || !holds }

// Near requires two cycle counts to be so close that a chip can catch up from one to the other.
func (c *Coder) Near(a, b uint64) { c.Require(max(a, b)-min(a, b) < 1<<24) }

// Numbers codes some whole numbers, none of which is negative.
func Numbers[T ~uint8 | ~uint16 | ~uint64 | ~int](c *Coder, values ...*T) {
	for _, value := range values {
		if !c.reading {
			c.data = binary.AppendUvarint(c.data, uint64(*value))
			continue
		}
		n, size := binary.Uvarint(c.data)
		if c.Require(size > 0 && uint64(T(n)) == n && T(n) >= 0); !c.bad {
			*value, c.data = T(n), c.data[size:]
		}
	}
}

// Flags codes some truths.
func (c *Coder) Flags(flags ...*bool) {
	for _, flag := range flags {
		var n byte
		if *flag {
			n = 1
		}
		Numbers(c, &n)
		*flag = n == 1
	}
}

// Bytes codes an array.
func (c *Coder) Bytes(array []byte) {
	if !c.reading {
		c.data = append(c.data, array...)
	} else if c.Require(len(c.data) >= len(array)); !c.bad {
		c.data = c.data[copy(array, c.data):]
	}
}

// Block codes any number of bytes.
func (c *Coder) Block(block *[]byte) {
	size := len(*block)
	if Numbers(c, &size); !c.reading {
		c.Bytes(*block)
	} else if c.Require(size <= len(c.data)); !c.bad {
		*block, c.data = bytes.Clone(c.data[:size]), c.data[size:]
	}
}
