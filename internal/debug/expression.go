package debug

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"regexp"
	"strconv"
	"strings"

	"github.com/revs-emu/revs/internal/base/textfile"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/probe"
	"github.com/revs-emu/revs/internal/game/symbols"
)

// Evaluator reads the expressions and places that the user types. It rewrites an expression into Go's
// syntax, has Go's parser read it, and turns the tree into closures, so that a condition is cheap to test.
type Evaluator struct {
	session *game.Session
	symbols *symbols.Table
}

// Expression computes a whole number from the machine as it is at the time of the call. True is 1.
// It cannot fail, since it may be a condition in the middle of a run. Dividing by zero results in zero.
type Expression func() int

const maxExpressionLength = 1000

var errSyntax = errors.New(`expressions have no such form; see "help expressions"`)

// Compile reads an expression. The syntax is Go's, with the 6502's ways of writing hexadecimal.
func (e *Evaluator) Compile(text string) (Expression, error) {
	text = strings.TrimSpace(text)
	if text == "" || len(text) > maxExpressionLength {
		return nil, fmt.Errorf("an expression of 1 to %d characters is wanted", maxExpressionLength)
	}
	tree, err := parser.ParseExpr(toGoSyntax(text))
	if err != nil {
		return nil, fmt.Errorf(`%s is not an expression; see "help expressions"`, textfile.Quote(text))
	}
	return e.compile(tree)
}

// Evaluate returns the present value of an expression.
func (e *Evaluator) Evaluate(text string) (int, error) {
	expression, err := e.Compile(text)
	if err != nil {
		return 0, err
	}
	return expression(), nil
}

// ValueText returns an expression's value in decimal and hexadecimal. For a symbol, it returns the
// address and the byte that is there.
func (e *Evaluator) ValueText(text string) (string, error) {
	n, err := e.Evaluate(text)
	if err != nil {
		return "", err
	}
	if symbol, ok := e.symbols.Lookup(text); ok && int(symbol.Start) == n {
		held := e.peek(n)
		return fmt.Sprintf("&%04X, which holds %d (&%02X)", n, held, held), nil
	}
	if n < 0 {
		return strconv.Itoa(n), nil
	}
	return fmt.Sprintf("%d (&%02X)", n, n), nil
}

var (
	leadingZeros = regexp.MustCompile(`\b0+(\d)`)
	// An & starts a hexadecimal number only where a value is expected. Elsewhere it is an operator.
	ampersandHex = regexp.MustCompile(`(^|[-+*/%<>=!^|(\[,~]|&&|&\s)(\s*)&([0-9A-Fa-f]+)\b`)
	gdbRegister  = regexp.MustCompile(`\$(pc|sp|[xysp])\b`)
	dollarHex    = regexp.MustCompile(`\$([0-9A-Fa-f]+)\b`)
)

// toGoSyntax rewrites the forms that Go's parser would refuse or misread.
func toGoSyntax(text string) string {
	text = leadingZeros.ReplaceAllString(text, "$1")           // 010 is ten, and not octal.
	text = ampersandHex.ReplaceAllString(text, "${1}${2}0x$3") // &2A becomes 0x2A.
	text = gdbRegister.ReplaceAllString(text, "$1")            // $pc becomes pc.
	return dollarHex.ReplaceAllString(text, "0x$1")            // $2A becomes 0x2A.
}

func (e *Evaluator) compile(node ast.Expr) (Expression, error) {
	switch node := node.(type) {
	case *ast.ParenExpr:
		return e.compile(node.X)
	case *ast.BasicLit:
		return compileLiteral(node)
	case *ast.Ident, *ast.SelectorExpr:
		return e.compileName(dottedName(node))
	case *ast.StarExpr:
		return e.compileUnary(e.peek, node.X)
	case *ast.IndexExpr:
		address := &ast.BinaryExpr{X: node.X, Op: token.ADD, Y: node.Index}
		return e.compileUnary(e.peek, address)
	case *ast.UnaryExpr:
		return e.compileUnary(unaryOperators[node.Op], node.X)
	case *ast.CallExpr:
		if len(node.Args) != 1 {
			return nil, errSyntax
		}
		return e.compileUnary(e.function(dottedName(node.Fun)), node.Args[0])
	case *ast.BinaryExpr:
		return e.compileBinary(node)
	default:
		return nil, errSyntax
	}
}

// compileLiteral compiles a number, or a character in single quotes.
func compileLiteral(node *ast.BasicLit) (Expression, error) {
	if char, err := strconv.Unquote(node.Value); err == nil && node.Kind == token.CHAR {
		return func() int { return int(char[0]) }, nil
	}
	n, err := strconv.ParseInt(node.Value, 0, 64)
	if err != nil {
		return nil, fmt.Errorf("%s is not a whole number", textfile.Quote(node.Value))
	}
	return func() int { return int(n) }, nil
}

// dottedName returns the text of a name such as "loop" or "start.loop", or "" for any other node.
func dottedName(node ast.Expr) string {
	switch node := node.(type) {
	case *ast.Ident:
		return node.Name
	case *ast.SelectorExpr:
		return dottedName(node.X) + "." + node.Sel.Name
	default:
		return ""
	}
}

func (e *Evaluator) compileName(name string) (Expression, error) {
	if value := e.builtIn(name); value != nil {
		return value, nil
	}
	symbol, ok := e.symbols.Lookup(name)
	if !ok {
		return nil, fmt.Errorf(
			"%s is not a register, a symbol or part of the game's state; hexadecimal starts with & or 0x",
			textfile.Quote(name))
	}
	// The symbol is looked up each time, because its address may change with the phase.
	return func() int {
		current, _ := e.symbols.Lookup(symbol.Name)
		return int(current.Start)
	}, nil
}

// compileUnary compiles an operator or function of one value. f is nil if there is no such thing.
func (e *Evaluator) compileUnary(f func(int) int, node ast.Expr) (Expression, error) {
	if f == nil {
		return nil, errSyntax
	}
	operand, err := e.compile(node)
	if err != nil {
		return nil, err
	}
	return func() int { return f(operand()) }, nil
}

func (e *Evaluator) compileBinary(node *ast.BinaryExpr) (Expression, error) {
	operator := binaryOperators[node.Op]
	if operator == nil {
		return nil, errSyntax
	}
	left, leftErr := e.compile(node.X)
	right, rightErr := e.compile(node.Y)
	if err := errors.Join(leftErr, rightErr); err != nil {
		return nil, err
	}
	return func() int { return operator(left(), right()) }, nil
}

// function returns the function with a name, or nil.
func (e *Evaluator) function(name string) func(int) int {
	switch strings.ToLower(name) {
	case "peek":
		return e.peek
	case "word":
		return func(addr int) int { return int(probe.Word(e.session.Machine, uint16(addr))) }
	case "lo":
		return func(n int) int { return int(byte(n)) }
	case "hi":
		return func(n int) int { return int(byte(n >> 8)) }
	case "signed":
		return func(n int) int { return int(int8(n)) }
	default:
		return nil
	}
}

func (e *Evaluator) peek(addr int) int { return int(e.session.Machine.Peek(uint16(addr))) }
