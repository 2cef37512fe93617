package debug

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/revs-emu/revs/internal/game"
)

// Place is a range of addresses, during a range of the game's phases. The phases matter because the
// engine moves itself as it starts, so one address holds different code at different times.
type Place struct {
	Low, High   uint16
	First, Last game.Phase
}

// At returns the place from low to high inclusive, in every phase.
func At(low, high uint16) Place {
	return Place{Low: low, High: high, First: game.Booting, Last: game.Running}
}

// TrackPlace returns the track's code and data, where they are while the game runs.
func TrackPlace() Place {
	low, high := game.TrackRange()
	return Place{Low: low, High: high, First: game.Running, Last: game.Running}
}

// During reports whether a phase is one of the place's phases.
func (p Place) During(phase game.Phase) bool { return phase >= p.First && phase <= p.Last }

func (p Place) contains(addr uint16) bool { return addr >= p.Low && addr <= p.High }

// String returns the place's addresses, in a form that [Evaluator.Locate] reads.
func (p Place) String() string {
	if p.Low == p.High {
		return fmt.Sprintf("&%04X", p.Low)
	}
	return fmt.Sprintf("&%04X..&%04X", p.Low, p.High)
}

// Address evaluates an expression that must be an address.
func (e *Evaluator) Address(text string) (uint16, error) {
	n, err := e.Evaluate(text)
	if err != nil {
		return 0, err
	}
	if n < 0 || n > math.MaxUint16 {
		return 0, fmt.Errorf("%d is not an address from &0000 to &FFFF", n)
	}
	return uint16(n), nil
}

var fileAndLine = regexp.MustCompile(`^(.+):(\d+)$`)

// Locate returns the place written as FILE:LINE, as an address, or as FIRST..LAST. As in gdb, a * may
// come first. The place of a routine's name is limited to the phases in which the routine is there.
func (e *Evaluator) Locate(text string) (Place, error) {
	text = strings.TrimPrefix(strings.TrimSpace(text), "*")
	if match := fileAndLine.FindStringSubmatch(text); match != nil {
		line, _ := strconv.Atoi(match[2]) // If it is too large, no code will be found there.
		addr, _, found := e.symbols.AtLine(match[1], line)
		if !found {
			return Place{}, fmt.Errorf("no source that is loaded has code at or after %s", text)
		}
		return At(addr, addr), nil
	}
	if symbol, ok := e.symbols.Lookup(text); ok && symbol.Code && e.builtIn(text) == nil {
		return Place{Low: symbol.Start, High: symbol.Start, First: symbol.First, Last: symbol.Last}, nil
	}
	first, last, isRange := strings.Cut(text, "..")
	low, err := e.Address(first)
	if err != nil {
		return Place{}, err
	}
	if !isRange {
		return At(low, low), nil
	}
	high, err := e.Address(last)
	if err != nil {
		return Place{}, err
	}
	if high < low {
		return Place{}, fmt.Errorf("the range ends at &%04X, before it starts at &%04X", high, low)
	}
	return At(low, high), nil
}
