// Package backend holds the choice of how new machines run 6502 code: translated into the host's own code
// where that is possible, or interpreted. The choice is for the whole process, since it changes only speed.
//
// Setting REVS_CPU=interpreter in the environment chooses the interpreter from the start. That is how the
// tests are run on both.
package backend

import (
	"os"
	"sync/atomic"
)

// The names of the back ends.
const (
	Native      = "native"
	Interpreter = "interpreter"
)

// Variable is the environment variable that makes the first choice.
const Variable = "REVS_CPU"

var interpret atomic.Bool

func init() { SetNative(os.Getenv(Variable) != Interpreter) }

// SetNative says whether new machines should try to use native code.
func SetNative(on bool) { interpret.Store(!on) }

// WantsNative reports whether new machines should try to use native code.
func WantsNative() bool { return !interpret.Load() }
