package game

import (
	"fmt"
	"maps"
	"strconv"
	"strings"

	"github.com/revs-emu/revs/roms"
	"github.com/revs-emu/revs/trackfile"
)

// Symbols maps names to addresses.
type Symbols map[string]uint16

// OSSymbols returns the operating system's entry points.
func OSSymbols() Symbols {
	return Symbols{
		"OSRDCH": addrOSRDCH,
		"OSASCI": 0xFFE3,
		"OSNEWL": 0xFFE7,
		"OSWRCH": 0xFFEE,
		"OSWORD": addrOSWORD,
		"OSBYTE": addrOSBYTE,
		"OSCLI":  0xFFF7,
	}
}

// Symbols returns the names of places in the engine and the operating system.
func (e *Engine) Symbols() Symbols {
	symbols := OSSymbols()
	if e.Name == Scout {
		maps.Copy(symbols, roms.Scout().Symbols)
		return symbols
	}
	symbols["CallTrackHook"] = trackfile.HookAddress
	for _, n := range e.Names() {
		symbols[n.Name] = n.Start
	}
	return symbols
}

// SharedSymbols returns the symbols that have the same address in both releases.
func SharedSymbols() Symbols {
	symbols := (&Engine{Name: Acornsoft}).Symbols()
	other := (&Engine{Name: Superior}).Symbols()
	maps.DeleteFunc(symbols, func(name string, addr uint16) bool {
		theirs, has := other[name]
		return !has || theirs != addr
	})
	return symbols
}

// Resolve returns the address of a symbol, in upper or lower case, or parses an address that is written as
// 0x5A22, &5A22 or $5A22.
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
	// Several names may differ only in case. The first in order is taken, so that the choice never varies.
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
