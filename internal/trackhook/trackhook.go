// Package trackhook chooses among the versions of our hook, which is the code that a track in the
// generated layout carries. The hook's source is in roms/hook.
//
// Each version of track source has its own hook. They all keep the same tables, entry points and
// signature, so that scout and older releases can read any of them. Only their code tells them apart.
package trackhook

import (
	"sync"

	"github.com/revs-emu/revs/emu/asm"
	"github.com/revs-emu/revs/roms"
	"github.com/revs-emu/revs/trackfile"
)

// Latest is the newest version of the hook.
const Latest = 2

// Version returns the hook that a version of track source builds, from 1 to [Latest].
// Every caller gets the same program, so none may change it.
func Version(version int) *asm.Program {
	if version == 1 {
		return roms.TrackHook()
	}
	return second()
}

var second = sync.OnceValue(func() *asm.Program {
	program, err := asm.Assemble(roms.Sources(), "hook/generated2.asm")
	if err != nil {
		panic(err) // The source is embedded, and the tests assemble it.
	}
	return program
})

// Of returns the hook that a track carries, or nil if the track does not have the generated layout.
// The track's copy may have been changed, so the result is the version that differs in the fewest bytes.
func Of(t *trackfile.Track) *asm.Program {
	if t.Layout() != trackfile.GeneratedLayout {
		return nil
	}
	data := t.Bytes()
	nearest := Version(1)
	for version := 2; version <= Latest; version++ {
		if hook := Version(version); differences(hook, data) < differences(nearest, data) {
			nearest = hook
		}
	}
	return nearest
}

// differences returns the number of a hook's bytes that a track's data does not have.
func differences(hook *asm.Program, data []byte) (count int) {
	for b := range hook.Bytes() {
		if data[b.Address-trackfile.Base] != b.Value {
			count++
		}
	}
	return count
}
