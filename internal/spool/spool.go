// Package spool keeps a list in a temporary file, so that its length costs no memory.
package spool

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
)

// List holds values that survive a trip through JSON. The first error sticks,
// and [List.Err] gives it.
type List[T any] struct {
	file  *os.File
	count int
	err   error
}

// New starts an empty list. Call [List.Close] in any case.
func New[T any]() *List[T] {
	l := new(List[T])
	if l.file, l.err = os.CreateTemp("", "revs-"); l.err == nil {
		_ = os.Remove(l.file.Name()) // where an open file can be, so that even a kill leaves nothing
	}
	return l
}

// Add appends a value.
func (l *List[T]) Add(value T) {
	if l.count++; l.err == nil {
		l.err = json.NewEncoder(l.file).Encode(value)
	}
}

// Len counts the values.
func (l *List[T]) Len() int { return l.count }

// All yields the values from the first, as often as it is called.
func (l *List[T]) All(yield func(T) bool) {
	decoder := json.NewDecoder(io.NewSectionReader(l.file, 0, math.MaxInt64))
	for range l.count {
		var value T
		if l.err == nil {
			l.err = decoder.Decode(&value)
		}
		if l.err != nil || !yield(value) {
			return
		}
	}
}

// Err gives the first error.
func (l *List[T]) Err() error {
	if l.err == nil {
		return nil
	}
	return errors.New(fmt.Sprint("cannot use a temporary file (", l.err, "); set TMPDIR to a folder that you can write"))
}

// Close removes the file.
func (l *List[T]) Close() {
	if l.file != nil {
		_ = l.file.Close()
		_ = os.Remove(l.file.Name())
	}
}
