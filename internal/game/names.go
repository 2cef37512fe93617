package game

import (
	_ "embed"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/trackfile"
)

// Phase is how far the engine has got in starting, which decides what is where.
type Phase uint8

// The phases.
const (
	Booting Phase = iota // the engine and track are not yet in memory
	Loaded               // the track is at trackfile.LoadAddress
	Swapped              // it is at trackfile.Base, and the engine is unpacking itself
	Running
)

func (p Phase) String() string { return [...]string{"booting", "loaded", "swapped", "running"}[p] }

// Name is a routine or a variable of the engine.
type Name struct {
	Name       string
	Start, End uint16
	Code       bool
	// It is there from the phase First to the phase Last.
	First, Last Phase
}

//go:embed names.txt
var namesText string

var (
	acornsoftNames = sync.OnceValue(func() []Name { return readNames(Acornsoft) })
	superiorNames  = sync.OnceValue(func() []Name { return readNames(Superior) })
)

// Names lists the routines and variables of either release. An engine that we do
// not know is taken to be laid out as the first. Callers must not change the list.
func (e *Engine) Names() []Name {
	if e.Name == Superior {
		return superiorNames()
	}
	return acornsoftNames()
}

func readNames(release string) []Name {
	names := []Name{
		{"Entry", EngineAddress, EngineAddress + 0x0E, true, Loaded, Loaded},
		{"SwapCode", addrSwapCode, addrMoveCode, true, Loaded, Swapped},
		{"MoveCode", addrMoveCode, 0x79AD, true, Loaded, Swapped},
	}
	for line := range strings.Lines(namesText) {
		n, kind, only := Name{First: Running, Last: Running}, "", release
		if count, _ := fmt.Sscanf(line, "%X %X %s %s %s", &n.Start, &n.End, &n.Name, &kind, &only); count >= 4 && only == release {
			n.Code = kind == "code"
			names = append(names, n)
		}
	}
	return append(names, Name{"DrivingLoop", addrDrivingLoop, addrDrivingLoop, true, Running, Running})
}

// Routine finds the one that an address of the running game is in.
func (e *Engine) Routine(addr uint16) (Name, bool) {
	names := e.Names()
	at := slices.IndexFunc(names, func(n Name) bool { return n.Code && n.Last == Running && addr >= n.Start && addr < n.End })
	return names[max(at, 0)], at >= 0
}

// Offset writes an address as a name and the distance from it.
func Offset(name string, start, addr uint16) string {
	if addr == start {
		return name
	}
	return fmt.Sprintf("%s+&%X", name, addr-start)
}

// Symbol names an address in the running game, or gives "".
func (e *Engine) Symbol(addr uint16) string {
	switch routine, found := e.Routine(addr); {
	case addr >= bbc.RAMSize:
		return "ROM"
	case InTrack(addr) && addr >= trackfile.HookAddress:
		return Offset("CallTrackHook", trackfile.HookAddress, addr)
	case InTrack(addr):
		return Offset("trackData", trackfile.Base, addr)
	case found:
		return Offset(routine.Name, routine.Start, addr)
	}
	return ""
}
