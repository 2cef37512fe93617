package game

import (
	_ "embed"
	"fmt"
	"maps"
	"strconv"
	"strings"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/roms"
	"github.com/revs-emu/revs/trackfile"
)

// Symbols maps names to addresses.
type Symbols map[string]uint16

// OSSymbols are the operating system's entry points.
func OSSymbols() Symbols {
	return Symbols{
		"OSRDCH": addrOSRDCH, "OSASCI": 0xFFE3, "OSNEWL": 0xFFE7, "OSWRCH": 0xFFEE,
		"OSWORD": addrOSWORD, "OSBYTE": addrOSBYTE, "OSCLI": 0xFFF7,
	}
}

// revsSymbols follow the names in Mark Moxon's documentation of the game, but
// for DrivingLoop, the head of the loop inside MainDrivingLoop.
var revsSymbols = Symbols{
	"Entry": EngineAddress, "SwapCode": addrSwapCode, "MoveCode": 0x7960, "SetupGame": 0x63BD,
	"CallTrackHook": trackfile.HookAddress, "MainLoop": 0x63E0, "GetMenuOption": 0x6571,
	"MainDrivingLoop": 0x16DC, "DrivingLoop": addrDrivingLoop, "ScreenHandler": 0x4E5C,
	"FinishRace": 0x1163, "KillCustomScreen": addrLeaveTrack,
}

// Symbols gives the names of places in the engine and the operating system.
func (e *Engine) Symbols() Symbols {
	symbols := OSSymbols()
	if e.Name == Scout {
		maps.Copy(symbols, roms.Scout().Symbols)
		return symbols
	}
	maps.Copy(symbols, revsSymbols)
	if e.Name == Superior {
		symbols["SetupGame"] = 0x3850
	}
	return symbols
}

// Resolve reads a symbol, in any case, or an address written 0x5A22, &5A22 or $5A22.
func (s Symbols) Resolve(where string) (uint16, error) {
	for _, prefix := range []string{"0x", "0X", "&", "$"} {
		if digits, ok := strings.CutPrefix(where, prefix); ok {
			addr, err := strconv.ParseUint(digits, 16, 16)
			if err != nil {
				return 0, fmt.Errorf("%q is not an address from 0x0000 to 0xFFFF", where)
			}
			return uint16(addr), nil
		}
	}
	if addr, ok := s[where]; ok {
		return addr, nil
	}
	found := ""
	for name := range s {
		if strings.EqualFold(name, where) && (found == "" || name < found) {
			found = name
		}
	}
	if found == "" {
		return 0, fmt.Errorf("%q is not a known symbol; write an address as 0x5A22, &5A22 or $5A22", where)
	}
	return s[found], nil
}

//go:embed routines.txt
var routines string

// Symbol names an address in the running game, or gives "".
func (e *Engine) Symbol(addr uint16) string {
	offset := func(name string, start uint16) string {
		if addr == start {
			return name
		}
		return fmt.Sprintf("%s+&%X", name, addr-start)
	}
	switch {
	case addr >= bbc.RAMSize:
		return "ROM"
	case InTrack(addr) && addr >= trackfile.HookAddress:
		return offset("CallTrackHook", trackfile.HookAddress)
	case InTrack(addr):
		return offset("trackData", trackfile.Base)
	}
	for line := range strings.Lines(routines) {
		var start, end uint16
		var name, only string
		if n, _ := fmt.Sscanf(line, "%X %X %s %s", &start, &end, &name, &only); n >= 3 && addr >= start && addr < end && (only == "" || only == e.Name) {
			return offset(name, start)
		}
	}
	return ""
}
