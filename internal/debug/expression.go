package debug

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/revs-emu/revs/emu"
	"github.com/revs-emu/revs/internal/base/textfile"
	"github.com/revs-emu/revs/internal/game/probe"
)

// Expression gives a whole number from the machine as it is when called. True is 1.
// Dividing by zero gives zero, so that a condition cannot fail in mid-run.
type Expression func() int

const longestExpression = 1000

var (
	identifiers = regexp.MustCompile(`\b[A-Za-z_]\w*`)
	// An & is hexadecimal where a value is wanted, and otherwise "and".
	ampersandHex = regexp.MustCompile(`(^|[-+*/%<>=!^|(\[,~]|&&|&\s)(\s*)&([0-9A-Fa-f]+)\b`)
	dollarHex    = regexp.MustCompile(`\$([0-9A-Fa-f]+)\b`)
	gdbRegister  = regexp.MustCompile(`\$(pc|sp|[xysp])\b`)
	leadingZeros = regexp.MustCompile(`\b0+(\d)`)
)

var flags = map[string]byte{"c": emu.FlagC, "z": emu.FlagZ, "i": emu.FlagI, "d": emu.FlagD, "v": emu.FlagV, "n": emu.FlagN}

func registerName(name string) string {
	if name = strings.ToLower(strings.TrimPrefix(name, "$")); name == "sp" {
		return "s"
	}
	return name
}

func truth(b bool) int {
	if b {
		return 1
	}
	return 0
}

// GameValues names what expressions know of the game, in the order shown.
var GameValues = []string{"section", "segment", "speed", "gear", "revs", "backwards", "loops", "cycles"}

// value gives a register, a flag or part of the game's state, or nil.
func (d *Debugger) value(name string) Expression {
	s := d.Session
	r := s.Machine.Registers
	// The engine's scratch variables are capital letters, and some are also the flags' names.
	if flag, ok := flags[name]; ok {
		return func() int { return truth(r().P&flag != 0) }
	}
	return map[string]Expression{
		"pc": func() int { return int(r().PC) }, "a": func() int { return int(r().A) },
		"x": func() int { return int(r().X) }, "y": func() int { return int(r().Y) },
		"s": func() int { return int(r().S) }, "p": func() int { return int(r().P) },
		"section": func() int { return s.Telemetry.Car().Section }, "segment": func() int { return s.Telemetry.Car().Segment },
		"speed": func() int { return int(math.Round(s.Telemetry.Car().KPH())) }, "gear": func() int { return s.Telemetry.Car().Gear },
		"revs": func() int { return int(s.Telemetry.Car().Revs) }, "backwards": func() int { return truth(s.Telemetry.Car().Backwards) },
		"loops": s.Loops, "cycles": func() int { return int(s.Cycles()) },
	}[registerName(name)]
}

// Compile reads an expression, in Go's syntax with the 6502's ways of writing hexadecimal.
func (d *Debugger) Compile(text string) (Expression, error) {
	if text = strings.TrimSpace(text); text == "" || len(text) > longestExpression {
		return nil, fmt.Errorf("an expression of 1 to %d characters is wanted", longestExpression)
	}
	source := ampersandHex.ReplaceAllString(leadingZeros.ReplaceAllString(text, "$1"), "${1}${2}0x$3")
	source = dollarHex.ReplaceAllString(gdbRegister.ReplaceAllString(source, "$1"), "0x$1")
	tree, err := parser.ParseExpr(source)
	if err != nil {
		return nil, fmt.Errorf("%s is not an expression; see \"help expressions\"", textfile.Quote(text))
	}
	return d.compile(tree)
}

// Evaluate gives an expression's value now.
func (d *Debugger) Evaluate(text string) (int, error) {
	e, err := d.Compile(text)
	if err != nil {
		return 0, err
	}
	return e(), nil
}

var errSyntax = errors.New(`expressions have no such form; see "help expressions"`)

func (d *Debugger) compile(node ast.Expr) (Expression, error) {
	switch node := node.(type) {
	case *ast.ParenExpr:
		return d.compile(node.X)
	case *ast.BasicLit:
		return literal(node)
	case *ast.Ident, *ast.SelectorExpr:
		return d.named(dotted(node))
	case *ast.StarExpr:
		return d.apply(node.X, func(addr int) int { return int(d.Peek(uint16(addr))) })
	case *ast.IndexExpr:
		return d.compile(&ast.StarExpr{X: &ast.BinaryExpr{X: node.X, Op: token.ADD, Y: node.Index}})
	case *ast.UnaryExpr:
		return d.apply(node.X, unaries[node.Op])
	case *ast.CallExpr:
		if len(node.Args) != 1 {
			return nil, errSyntax
		}
		return d.apply(node.Args[0], map[string]func(int) int{
			"peek": func(addr int) int { return int(d.Peek(uint16(addr))) },
			"word": func(addr int) int { return int(probe.Word(d.Session.Machine, uint16(addr))) },
			"lo":   func(n int) int { return n & 0xFF }, "hi": func(n int) int { return n >> 8 & 0xFF },
			"signed": func(n int) int { return int(int8(n)) },
		}[strings.ToLower(dotted(node.Fun))])
	case *ast.BinaryExpr:
		left, badLeft := d.compile(node.X)
		right, badRight := d.compile(node.Y)
		op := binaries[node.Op]
		if op == nil {
			return nil, errSyntax
		}
		return func() int { return op(left(), right()) }, errors.Join(badLeft, badRight)
	}
	return nil, errSyntax
}

func literal(node *ast.BasicLit) (Expression, error) {
	n, err := strconv.ParseInt(node.Value, 0, 64)
	if text, bad := strconv.Unquote(node.Value); node.Kind == token.CHAR && bad == nil {
		n, err = int64(text[0]), nil
	}
	if err != nil {
		return nil, fmt.Errorf("%s is not a whole number", textfile.Quote(node.Value))
	}
	return func() int { return int(n) }, nil
}

// dotted gives a name such as start.loop.
func dotted(node ast.Expr) string {
	switch node := node.(type) {
	case *ast.Ident:
		return node.Name
	case *ast.SelectorExpr:
		return dotted(node.X) + "." + node.Sel.Name
	}
	return ""
}

func (d *Debugger) named(name string) (Expression, error) {
	if e := d.value(name); e != nil {
		return e, nil
	}
	found, ok := d.Symbols.Lookup(name)
	if !ok {
		return nil, fmt.Errorf("%s is not a register, a symbol or part of the game's state; hexadecimal starts with & or 0x", textfile.Quote(name))
	}
	// Where it is may change with the phase.
	return func() int { n, _ := d.Symbols.Lookup(found.Name); return int(n.Start) }, nil
}

func (d *Debugger) apply(node ast.Expr, f func(int) int) (Expression, error) {
	if f == nil {
		return nil, errSyntax
	}
	e, err := d.compile(node)
	return func() int { return f(e()) }, err
}

var unaries = map[token.Token]func(int) int{
	token.ADD: func(n int) int { return n }, token.SUB: func(n int) int { return -n },
	token.NOT: func(n int) int { return truth(n == 0) }, token.XOR: func(n int) int { return ^n }, token.TILDE: func(n int) int { return ^n },
}

func divide(a, b int) int {
	if b == 0 {
		return 0
	}
	return a / b
}

var binaries = map[token.Token]func(a, b int) int{
	token.ADD: func(a, b int) int { return a + b }, token.SUB: func(a, b int) int { return a - b },
	token.MUL: func(a, b int) int { return a * b }, token.QUO: divide,
	token.REM: func(a, b int) int { return (a - b*divide(a, b)) * truth(b != 0) },
	token.AND: func(a, b int) int { return a & b }, token.OR: func(a, b int) int { return a | b }, token.XOR: func(a, b int) int { return a ^ b },
	token.SHL: func(a, b int) int { return a << uint(b) }, token.SHR: func(a, b int) int { return a >> uint(b) },
	token.EQL: func(a, b int) int { return truth(a == b) }, token.NEQ: func(a, b int) int { return truth(a != b) },
	token.LSS: func(a, b int) int { return truth(a < b) }, token.LEQ: func(a, b int) int { return truth(a <= b) },
	token.GTR: func(a, b int) int { return truth(a > b) }, token.GEQ: func(a, b int) int { return truth(a >= b) },
	token.LAND: func(a, b int) int { return truth(a != 0 && b != 0) }, token.LOR: func(a, b int) int { return truth(a != 0 || b != 0) },
}
