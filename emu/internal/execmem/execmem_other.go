//go:build !linux || !amd64

package execmem

import (
	"errors"
	"unsafe"
)

// Supported says whether [New] can succeed on this kind of system.
const Supported = false

// New always fails on this kind of system.
func New() (*Memory, error) { return nil, errors.ErrUnsupported }

// Call is never reached on this kind of system, since there can be no Memory.
func (m *Memory) Call(int, unsafe.Pointer, unsafe.Pointer, int32) (r15, dx int32) { return 0, 0 }
