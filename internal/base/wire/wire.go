// Package wire stores a machine's state as a list of numbers.
//
// Each part of the machine has one method that passes its fields to a [Coder], in an order that
// must never change. A writing Coder appends each field, and a reading Coder sets it. So one list
// serves both ways, and the format does not depend on how Go lays a value out.
//
// Numbers are unsigned varints. The data has no field names and no version: the caller keeps a
// version beside it. After reading, [Coder.OK] reports whether the data was sound.
package wire

import (
	"bytes"
	"encoding/binary"
)

// Coder writes or reads a list of fields. The zero Coder writes. Once a reader has found
// a fault, it changes no more fields.
type Coder struct {
	data    []byte // what has been written, or what is left to read
	reading bool
	faulty  bool
}

// NewReader returns a Coder that reads some data.
func NewReader(data []byte) *Coder { return &Coder{data: data, reading: true} }

// Data returns the bytes that have been written.
func (c *Coder) Data() []byte { return c.data }

// OK reports whether all the data has been read without a fault.
func (c *Coder) OK() bool { return !c.faulty && len(c.data) == 0 }

// Require notes a fault unless a condition holds.
func (c *Coder) Require(holds bool) {
	if !holds {
		c.faulty = true
	}
}

// Near notes a fault unless two cycle counts are close. A chip catches up from one count to the
// other, which could take for ever if the data were damaged.
func (c *Coder) Near(a, b uint64) {
	const limit = 1 << 24 // about 8 emulated seconds
	c.Require(max(a, b)-min(a, b) < limit)
}

// Numbers writes or reads some whole numbers, none of which may be negative.
func Numbers[T ~uint8 | ~uint16 | ~uint64 | ~int](c *Coder, values ...*T) {
	for _, value := range values {
		if !c.reading {
			c.data = binary.AppendUvarint(c.data, uint64(*value))
			continue
		}
		n, size := binary.Uvarint(c.data)
		fits := uint64(T(n)) == n && T(n) >= 0
		c.Require(size > 0 && fits)
		if c.faulty {
			return
		}
		*value = T(n)
		c.data = c.data[size:]
	}
}

// Flags writes or reads some booleans, each as the number 0 or 1.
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

// Bytes writes or reads an array whose length both sides know.
func (c *Coder) Bytes(array []byte) {
	if !c.reading {
		c.data = append(c.data, array...)
		return
	}
	c.Require(len(c.data) >= len(array))
	if c.faulty {
		return
	}
	copy(array, c.data)
	c.data = c.data[len(array):]
}

// Block writes or reads any number of bytes, with their length before them.
func (c *Coder) Block(block *[]byte) {
	size := len(*block)
	Numbers(c, &size)
	if !c.reading {
		c.Bytes(*block)
		return
	}
	c.Require(size <= len(c.data))
	if c.faulty {
		return
	}
	*block = bytes.Clone(c.data[:size])
	c.data = c.data[size:]
}
