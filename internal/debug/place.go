package debug

import (
	"fmt"
	"go/ast"
	"go/token"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/revs-emu/revs/internal/game"
)

// Place is a range of addresses, during a range of the game's phases. The phases matter because the
// engine moves itself as it starts, so one address holds different code at different times.
type Place struct {
	Low, High   uint16
	First, Last game.Phase
	// Others are further addresses. A line of a macro has one for each use after the first.
	Others []uint16
	// Follows is the text that gave the place, if that has a line or a label that a new build may move.
	Follows string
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

func (p Place) contains(addr uint16) bool {
	return addr >= p.Low && addr <= p.High || slices.Contains(p.Others, addr)
}

// Addresses returns all of the place's addresses, as text.
func (p Place) Addresses() string {
	text := p.String()
	for _, addr := range p.Others {
		text += fmt.Sprintf(", &%04X", addr)
	}
	return text
}

// String returns the place's first address or range, in a form that [Evaluator.Locate] reads.
func (p Place) String() string {
	if p.Low == p.High {
		return fmt.Sprintf("&%04X", p.Low)
	}
	return fmt.Sprintf("&%04X..&%04X", p.Low, p.High)
}

// Address evaluates an expression that must be an address.
func (e *Evaluator) Address(text string) (uint16, error) {
	return (&compiler{Evaluator: e}).address(text)
}

func (c *compiler) address(text string) (uint16, error) {
	expression, err := c.compileText(text, asAddress)
	if err != nil {
		return 0, err
	}
	n := expression()
	if n < 0 || n > math.MaxUint16 {
		return 0, fmt.Errorf("%d is not an address from &0000 to &FFFF", n)
	}
	return uint16(n), nil
}

var (
	fileAndLine  = regexp.MustCompile(`^(.+):(\d+)$`)
	fileAndLabel = regexp.MustCompile(`^.+:([A-Za-z_][\w.%]*)$`)
)

// Locate returns the place written as FILE:LINE, as an address, or as FIRST..LAST. As in gdb, a * may
// come first. The place of a routine's name is limited to the phases in which the routine is there.
func (e *Evaluator) Locate(text string) (Place, error) {
	text = strings.TrimPrefix(strings.TrimSpace(text), "*")
	if match := fileAndLine.FindStringSubmatch(text); match != nil {
		line, _ := strconv.Atoi(match[2]) // If it is too large, no code will be found there.
		addrs, _ := e.symbols.AllAtLine(match[1], line)
		if len(addrs) == 0 {
			return Place{}, fmt.Errorf("no source that is loaded has code at or after %s", text)
		}
		place := At(addrs[0], addrs[0])
		place.Others = addrs[1:]
		place.Follows = text
		return place, nil
	}
	if match := fileAndLabel.FindStringSubmatch(text); match != nil {
		return Place{}, fmt.Errorf("a label needs no file; write %s alone", match[1])
	}
	c := &compiler{Evaluator: e}
	place, err := c.addressRange(text)
	if err != nil {
		return Place{}, err
	}
	if symbol, ok := e.symbols.Lookup(text); ok && symbol.Code && !c.readsMachine {
		place.First, place.Last = symbol.First, symbol.Last
	}
	if c.usesLabel && !c.readsMachine {
		place.Follows = text
	}
	return place, nil
}

// addressRange returns the place written as an address, or as FIRST..LAST.
func (c *compiler) addressRange(text string) (Place, error) {
	first, last, isRange := strings.Cut(text, "..")
	low, err := c.address(first)
	if err != nil {
		return Place{}, err
	}
	if !isRange {
		return At(low, low), nil
	}
	high, err := c.address(last)
	if err != nil {
		return Place{}, err
	}
	if high < low {
		return Place{}, fmt.Errorf("the range ends at &%04X, before it starts at &%04X", high, low)
	}
	return At(low, high), nil
}

// IsValue reports whether the argument of a watchpoint is a value to be watched, and not a place.
// A value is an expression that reads the machine, other than *ADDRESS or ADDRESS + OFFSET.
func (e *Evaluator) IsValue(text string) bool {
	tree, err := e.parse(text)
	if err != nil {
		return false
	}
	switch node := ast.Unparen(tree).(type) {
	case *ast.StarExpr:
		return false
	case *ast.Ident:
		return !e.labelWins(node.Name, asAddress) && e.builtIn(strings.TrimPrefix(node.Name, "$")) != nil
	case *ast.BinaryExpr:
		base := node.X
		if star, ok := base.(*ast.StarExpr); ok { // Locate drops this star.
			base = star.X
		}
		isSum := node.Op == token.ADD || node.Op == token.SUB
		if isSum && !e.readsMachine(base, withinAddress) && (base == node.X || !e.readsMachine(node.Y, asValue)) {
			if e.readsMachine(tree, asValue) {
				e.Note("%s is read as the address that the sum gives now.", text)
			}
			return false
		}
	}
	return e.readsMachine(tree, asValue)
}

// readsMachine reports whether the value of an expression's tree depends on the machine. It makes no notes.
func (e *Evaluator) readsMachine(tree ast.Expr, r role) bool {
	c := e.quietCompiler()
	_, err := c.compile(tree, r)
	return err == nil && c.readsMachine
}
