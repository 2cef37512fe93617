package debug

import (
	"errors"
	"fmt"
	"go/ast"
	"go/token"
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

	notes    []string       // see Note
	printed  []int          // the values that $ recalls, oldest first
	examined map[string]int // the values of $_ and $__
}

// compiler compiles one expression, and finds out what its value depends on.
type compiler struct {
	*Evaluator
	readsMachine   bool // The value depends on memory, a register or the game's state.
	readsRegisters bool
	usesLabel      bool // The value may change when the track is built again.
}

// Expression computes a whole number from the machine as it is at the time of the call. True is 1.
// It cannot fail, since it may be a condition in the middle of a run. Dividing by zero results in zero.
type Expression func() int

var errSyntax = errors.New(`expressions have no such form; see "help expressions"`)

// Compile reads an expression. The syntax is Go's, with the 6502's ways of writing hexadecimal.
func (e *Evaluator) Compile(text string) (Expression, error) {
	return (&compiler{Evaluator: e}).compileText(text, asValue)
}

func (c *compiler) compileText(text string, r role) (Expression, error) {
	tree, err := c.parse(text)
	if err != nil {
		return nil, err
	}
	return c.compile(tree, r)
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
	if symbol, ok := e.symbols.Lookup(text); ok && int(symbol.Start) == n && e.builtIn(text) == nil {
		held := e.peek(n)
		return fmt.Sprintf("&%04X, which holds %d (&%02X)", n, held, held), nil
	}
	if n < 0 {
		return strconv.Itoa(n), nil
	}
	return fmt.Sprintf("%d (&%02X)", n, n), nil
}

func (c *compiler) compile(node ast.Expr, r role) (Expression, error) {
	switch node := node.(type) {
	case *ast.ParenExpr:
		return c.compile(node.X, r)
	case *ast.BasicLit:
		return compileLiteral(node)
	case *ast.Ident:
		return c.compileName(node.Name, r)
	case *ast.StarExpr:
		c.readsMachine = true
		return c.compileUnary(c.peek, node.X, asAddress)
	case *ast.IndexExpr:
		return c.compileIndex(node)
	case *ast.UnaryExpr:
		return c.compileUnary(unaryOperators[node.Op], node.X, asValue)
	case *ast.CallExpr:
		return c.compileCall(node)
	case *ast.BinaryExpr:
		return c.compileBinary(node, r)
	default:
		return nil, errSyntax
	}
}

// compileLiteral compiles a number, or a character in single quotes.
func compileLiteral(node *ast.BasicLit) (Expression, error) {
	if char, err := strconv.Unquote(node.Value); err == nil && node.Kind == token.CHAR && len(char) == 1 {
		return func() int { return int(char[0]) }, nil
	}
	if node.Kind == token.STRING {
		return nil, errors.New("expressions have no strings; a character is written as 'A'")
	}
	n, err := strconv.ParseInt(node.Value, 0, 64)
	if err != nil {
		return nil, fmt.Errorf("%s is not a whole number", textfile.Quote(node.Value))
	}
	return func() int { return int(n) }, nil
}

// compileUnary compiles an operator or function of one value. f is nil if there is no such thing.
func (c *compiler) compileUnary(f func(int) int, node ast.Expr, r role) (Expression, error) {
	if f == nil {
		return nil, errSyntax
	}
	operand, err := c.compile(node, r)
	if err != nil {
		return nil, err
	}
	return func() int { return f(operand()) }, nil
}

func (c *compiler) compileIndex(node *ast.IndexExpr) (Expression, error) {
	c.readsMachine = true
	table, tableErr := c.compile(node.X, asAddress)
	index, indexErr := c.compile(node.Index, asValue)
	if err := errors.Join(tableErr, indexErr); err != nil {
		return nil, err
	}
	return func() int { return c.peek(table() + index()) }, nil
}

func (c *compiler) compileCall(node *ast.CallExpr) (Expression, error) {
	name, isName := node.Fun.(*ast.Ident)
	if !isName || len(node.Args) != 1 {
		return nil, errSyntax
	}
	r := asValue
	if strings.EqualFold(name.Name, "peek") || strings.EqualFold(name.Name, "word") {
		r = asAddress
		c.readsMachine = true
	}
	return c.compileUnary(c.function(name.Name), node.Args[0], r)
}

func (c *compiler) compileBinary(node *ast.BinaryExpr, r role) (Expression, error) {
	operator := binaryOperators[node.Op]
	if operator == nil {
		return nil, errSyntax
	}
	if r != asValue && node.Op.Precedence() <= token.EQL.Precedence() {
		return nil, errors.New(`a comparison is not an address; *ADDRESS is a byte, and a condition follows "if"`)
	}
	c.notePrecedence(node)
	c.noteAddressCompared(node)
	// In "table + i", only the first operand is an address.
	leftRole := asValue
	if r != asValue && (node.Op == token.ADD || node.Op == token.SUB) {
		leftRole = withinAddress
	}
	left, leftErr := c.compile(node.X, leftRole)
	right, rightErr := c.compile(node.Y, asValue)
	if err := errors.Join(leftErr, rightErr); err != nil {
		return nil, err
	}
	if (node.Op == token.QUO || node.Op == token.REM) && right() == 0 {
		c.Note("dividing by 0 gives 0.")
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

// ReadsRegisters reports whether an expression's value depends on a register or a flag.
func (e *Evaluator) ReadsRegisters(text string) bool {
	c := e.quietCompiler()
	_, err := c.compileText(text, asValue)
	return err == nil && c.readsRegisters
}

// quietCompiler returns a compiler whose notes are dropped.
func (e *Evaluator) quietCompiler() *compiler {
	quiet := *e
	quiet.notes = nil
	return &compiler{Evaluator: &quiet}
}
