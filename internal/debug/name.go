package debug

import (
	"fmt"
	"go/ast"
	"slices"
	"strconv"
	"strings"

	"github.com/revs-emu/revs/internal/base/textfile"
)

// This file says what a name in an expression means. One name may be both a label and a built-in value,
// such as "speed" or "x". It is then the label where an address is wanted, and the value elsewhere.
// "$speed" is always the value, and "&speed" is always the label.

// role is what a part of an expression is wanted for.
type role int

const (
	asValue       role = iota
	asAddress          // It is the whole of an address.
	withinAddress      // It is an operand in the sum that makes an address.
)

// Note records a sentence about which of two readings of the user's input was taken.
func (e *Evaluator) Note(format string, args ...any) {
	const maxNotes = 8 // A front end need not collect them.
	note := fmt.Sprintf(format, args...)
	if len(e.notes) < maxNotes && !slices.Contains(e.notes, note) {
		e.notes = append(e.notes, note)
	}
}

// TakeNotes returns the notes that have been made since it was last called.
func (e *Evaluator) TakeNotes() []string {
	notes := e.notes
	e.notes = nil
	return notes
}

// Remember adds a value that has been printed to those that $, $$ and $$N recall.
func (e *Evaluator) Remember(value int) { e.printed = append(e.printed, value) }

// RememberExamined sets $_ and $__: the last address that was examined, and what it held.
func (e *Evaluator) RememberExamined(addr uint16, value int) {
	e.examined = map[string]int{"$_": int(addr), "$__": value}
}

// labelWins reports whether a name that is a built-in value means a symbol in some role. Within a sum,
// only the user's own labels do.
func (e *Evaluator) labelWins(name string, r role) bool {
	if r == asAddress {
		symbol, ok := e.symbols.Lookup(name)
		return ok && symbol.Name == name
	}
	return r == withinAddress && e.symbols.IsUsers(name)
}

func (c *compiler) compileName(name string, r role) (Expression, error) {
	if label, ok := strings.CutPrefix(name, "&"); ok {
		return c.compileSymbol(label)
	}
	value := c.builtIn(strings.TrimPrefix(name, "$"))
	switch {
	case value == nil && strings.HasPrefix(name, "$"):
		c.readsMachine = true // A recalled value is no more fixed than the machine is.
		return c.compileRecall(name)
	case value == nil:
		return c.compileSymbol(name)
	case c.labelWins(name, r):
		c.Note("%s is read as the label; $%s is the built-in value.", name, strings.ToLower(name))
		return c.compileSymbol(name)
	case c.labelWins(name, asAddress):
		c.Note("%s is read as the built-in value; *%[1]s is the byte at the label.", name)
	}
	c.readsMachine = true
	c.readsRegisters = c.readsRegisters || !slices.Contains(GameValues, registerName(name))
	return value, nil
}

func (c *compiler) compileSymbol(name string) (Expression, error) {
	symbol, ok := c.symbols.Lookup(name)
	if !ok {
		if full := c.symbols.InScopes(name); len(full) > 0 {
			return nil, fmt.Errorf("%s could be %s", textfile.Quote(name), strings.Join(full, ", "))
		}
		return nil, fmt.Errorf(
			"%s is not a register, a symbol or part of the game's state; hexadecimal starts with & or 0x",
			textfile.Quote(name))
	}
	if !strings.EqualFold(symbol.Name, name) {
		c.Note("%s is read as %s.", name, symbol.Name)
	}
	c.usesLabel = c.usesLabel || c.symbols.MayMove(symbol.Name)
	// The symbol is looked up each time, because its address may change with the phase.
	return func() int {
		current, _ := c.symbols.Lookup(symbol.Name)
		return int(current.Start)
	}, nil
}

// compileRecall compiles $, $$, $$N, $_ or $__, which stand for the values that they have now.
func (e *Evaluator) compileRecall(name string) (Expression, error) {
	if name == "$_" || name == "$__" {
		value, ok := e.examined[name]
		if !ok {
			return nil, fmt.Errorf(`%s has no value until "x" has shown some memory`, name)
		}
		return func() int { return value }, nil
	}
	back := len(name) - 1
	if name != "$" && name != "$$" {
		var err error
		back, err = strconv.Atoi(strings.TrimPrefix(name, "$$"))
		if err != nil {
			return nil, fmt.Errorf("%s is not a register or a number, and there are no variables", textfile.Quote(name))
		}
	}
	if back >= len(e.printed) {
		return nil, fmt.Errorf("%s recalls a printed value, but the number printed is %d", name, len(e.printed))
	}
	value := e.printed[len(e.printed)-1-back]
	return func() int { return value }, nil
}

// noteAddressCompared makes a note if a symbol's address is compared with a number that fits in a byte.
// In gdb, the name would stand for what the variable holds.
func (e *Evaluator) noteAddressCompared(node *ast.BinaryExpr) {
	name, isName := node.X.(*ast.Ident)
	number, isNumber := node.Y.(*ast.BasicLit)
	if !isName || !isNumber || !isComparison(node.Op) || e.builtIn(name.Name) != nil {
		return
	}
	_, isSymbol := e.symbols.Lookup(name.Name)
	if _, err := strconv.ParseUint(number.Value, 0, 8); err == nil && isSymbol {
		e.Note("%s is read as its address; *%[1]s is the byte that is there.", name.Name)
	}
}
