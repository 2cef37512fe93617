package game

import (
	_ "embed"
	"fmt"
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
	Running              // the engine has unpacked itself
)

var phaseNames = [...]string{Booting: "booting", Loaded: "loaded", Swapped: "swapped", Running: "running"}

func (p Phase) String() string { return phaseNames[p] }

// Name is a routine or a variable of the engine.
type Name struct {
	Name        string
	Start, End  uint16 // End is the address after the last byte.
	Code        bool   // It is a routine, and not a variable.
	First, Last Phase  // It is at these addresses from the phase First to the phase Last.
}

//go:embed names.txt
var namesText string

var (
	acornsoftNames = sync.OnceValue(func() []Name { return readNames(Acornsoft) })
	superiorNames  = sync.OnceValue(func() []Name { return readNames(Superior) })
)

// Names returns the engine's routines and variables. An engine that we do not know is assumed to be laid
// out like Acornsoft's. Callers must not change the list.
func (e *Engine) Names() []Name {
	if e.Name == Superior {
		return superiorNames()
	}
	return acornsoftNames()
}

// readNames returns the names of one release: those of its start-up code, and those in names.txt.
func readNames(release string) []Name {
	const entrySize = 0x0E
	names := []Name{
		{Name: "Entry", Start: EngineAddress, End: EngineAddress + entrySize, Code: true, First: Loaded, Last: Loaded},
		{Name: "SwapCode", Start: addrSwapCode, End: addrMoveCode, Code: true, First: Loaded, Last: Swapped},
		{Name: "MoveCode", Start: addrMoveCode, End: addrMoveCodeEnd, Code: true, First: Loaded, Last: Swapped},
	}
	for line := range strings.Lines(namesText) {
		const requiredFields = 4 // A comment has fewer. A line with no fifth field is for both releases.
		n := Name{First: Running, Last: Running}
		kind := ""
		onlyIn := release
		fields, _ := fmt.Sscanf(line, "%X %X %s %s %s", &n.Start, &n.End, &n.Name, &kind, &onlyIn)
		if fields >= requiredFields && onlyIn == release {
			n.Code = kind == "code"
			names = append(names, n)
		}
	}
	// The driving loop is inside another routine, so its name covers no bytes.
	return append(names, Name{
		Name:  "DrivingLoop",
		Start: addrDrivingLoop,
		End:   addrDrivingLoop,
		Code:  true,
		First: Running,
		Last:  Running,
	})
}

// Routine returns the routine that contains an address of the running game, and whether there is one.
func (e *Engine) Routine(addr uint16) (Name, bool) {
	for _, n := range e.Names() {
		if n.Code && n.Last == Running && addr >= n.Start && addr < n.End {
			return n, true
		}
	}
	return Name{}, false
}

// Offset formats an address as a name and the distance from the name's start, as in SetupGame+&1F.
func Offset(name string, start, addr uint16) string {
	if addr == start {
		return name
	}
	return fmt.Sprintf("%s+&%X", name, addr-start)
}

// Symbol returns a name for an address in the running game, or "" if it has none.
func (e *Engine) Symbol(addr uint16) string {
	switch {
	case addr >= bbc.RAMSize:
		return "ROM"
	case InTrack(addr) && addr >= trackfile.HookAddress:
		return Offset("CallTrackHook", trackfile.HookAddress, addr)
	case InTrack(addr):
		return Offset("trackData", trackfile.Base, addr)
	}
	if routine, found := e.Routine(addr); found {
		return Offset(routine.Name, routine.Start, addr)
	}
	return ""
}
