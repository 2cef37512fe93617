package debug

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"regexp"
	"strconv"
	"strings"

	"github.com/revs-emu/revs/internal/base/textfile"
)

// This file turns the text of an expression into a tree. Go's parser does the work, once each number has
// been put in Go's form and each name has been replaced by a placeholder.

const maxExpressionLength = 1000

var (
	nameToken      = regexp.MustCompile(`^[A-Za-z_]\w*(%?\.\w+)*`)
	numberToken    = regexp.MustCompile(`^\d\w*`)
	characterToken = regexp.MustCompile(`^'(\\.|[^'])*'`)
	dollarToken    = regexp.MustCompile(`^\$\$?\w*`)
	ampersandToken = regexp.MustCompile(`^&\w+`)
	hexDigits      = regexp.MustCompile(`^[0-9A-Fa-f]+$`)
	leadingZeros   = regexp.MustCompile(`^0+(\d+)$`)
	operandStart   = regexp.MustCompile(`^\s*[\w($']`)
	assignment     = regexp.MustCompile(`[^=!<>]=($|[^=])`)
)

// parse returns the tree of an expression. A name in it may start with $ or &.
func (e *Evaluator) parse(text string) (ast.Expr, error) {
	text = strings.TrimSpace(text)
	if text == "" || len(text) > maxExpressionLength {
		return nil, fmt.Errorf("an expression of 1 to %d characters is wanted", maxExpressionLength)
	}
	r := rewriter{evaluator: e, names: map[string]string{}}
	tree, err := parser.ParseExpr(r.rewrite(text))
	if err != nil {
		return nil, syntaxError(text)
	}
	ast.Inspect(tree, func(node ast.Node) bool {
		if name, ok := node.(*ast.Ident); ok && r.names[name.Name] != "" {
			name.Name = r.names[name.Name]
		}
		return true
	})
	return tree, nil
}

// syntaxError explains why some text is not an expression.
func syntaxError(text string) error {
	advice := `see "help expressions"`
	switch {
	case assignment.MatchString(text):
		advice = `== compares, and "set" assigns`
	case strings.Contains(text, "@"):
		advice = `"x/COUNT WHERE" shows a row of bytes`
	case strings.Contains(text, "*)"):
		advice = "there are no casts: *ADDRESS is a byte, and word(ADDRESS) is two"
	}
	return fmt.Errorf("%s is not an expression; %s", textfile.Quote(text), advice)
}

// rewriter puts an expression into Go's syntax.
type rewriter struct {
	evaluator *Evaluator
	names     map[string]string // the name for which each placeholder stands
}

func (r *rewriter) rewrite(text string) string {
	var out strings.Builder
	afterOperand := false
	for text != "" {
		if operand, length := r.operand(text, afterOperand); length > 0 {
			out.WriteString(" " + operand + " ")
			text = text[length:]
			afterOperand = true
			continue
		}
		length := 1
		if strings.HasPrefix(text, "&&") {
			length = 2
		}
		if strings.HasPrefix(text, "/*") || strings.HasPrefix(text, "//") {
			out.WriteString("/ ") // Go would take the rest for a comment.
		} else {
			out.WriteString(text[:length])
		}
		if text[0] != ' ' && text[0] != '\t' {
			afterOperand = text[0] == ')' || text[0] == ']'
		}
		text = text[length:]
	}
	return out.String()
}

// operand returns Go's form of the number or name that starts text, and its length there, or else 0.
func (r *rewriter) operand(text string, afterOperand bool) (goForm string, length int) {
	if character := characterToken.FindString(text); character != "" {
		return character, len(character)
	}
	if number := numberToken.FindString(text); number != "" {
		return r.number(number), len(number)
	}
	if word := dollarToken.FindString(text); word != "" {
		return r.dollar(word), len(word)
	}
	if name := r.name(text); name != "" {
		return r.placeholder(name), len(name)
	}
	word := ampersandToken.FindString(text)
	if word == "" || afterOperand { // After an operand, & is an operator.
		return "", 0
	}
	name := r.name(text[1:])
	if name != "" && !hexDigits.MatchString(name) {
		return r.placeholder("&" + name), 1 + len(name)
	}
	if r.evaluator.symbols.IsUsers(name) {
		r.evaluator.Note("%s is read as hexadecimal; %s alone is the label's address.", word, name)
	}
	return "0x" + word[1:], len(word)
}

// name returns the name that starts text, or "". A % after it belongs to it if a symbol is spelt so.
func (r *rewriter) name(text string) string {
	name := nameToken.FindString(text)
	rest, hasPercent := strings.CutPrefix(text[len(name):], "%")
	if name == "" || !hasPercent || operandStart.MatchString(rest) {
		return name
	}
	if _, ok := r.evaluator.symbols.Lookup(name + "%"); ok {
		return name + "%"
	}
	return name
}

func (r *rewriter) number(number string) string {
	match := leadingZeros.FindStringSubmatch(number)
	if match == nil {
		return number
	}
	if len(match[1]) > 1 {
		r.evaluator.Note("%s is read as decimal; octal starts with 0o.", number)
	}
	return match[1]
}

// dollar rewrites a word that starts with $. That is gdb's sign for a register, and the 6502's for hexadecimal.
func (r *rewriter) dollar(word string) string {
	digits := word[1:]
	isRegister := digits == "a" || digits == "c" || digits == "d"
	if isRegister || !hexDigits.MatchString(digits) {
		return r.placeholder(word)
	}
	e := r.evaluator
	if digits == "A" || digits == "C" || digits == "D" {
		e.Note("%s is read as hexadecimal; the processor's is %s.", word, strings.ToLower(word))
	}
	if n, err := strconv.Atoi(digits); err == nil && digits[0] != '0' && n <= len(e.printed) {
		e.Note("%s is read as hexadecimal; $ is the last value printed, and $$N is N before that.", word)
	}
	return "0x" + digits
}

func (r *rewriter) placeholder(name string) string {
	placeholder := fmt.Sprintf("_%d", len(r.names))
	r.names[placeholder] = name
	return placeholder
}

// precedenceInC has how tightly each operator binds in C, and so in gdb.
var precedenceInC = map[token.Token]int{
	token.LOR: 1, token.LAND: 2, token.OR: 3, token.XOR: 4, token.AND: 5,
	token.EQL: 6, token.NEQ: 6,
	token.LSS: 7, token.LEQ: 7, token.GTR: 7, token.GEQ: 7,
	token.SHL: 8, token.SHR: 8,
	token.ADD: 9, token.SUB: 9,
	token.MUL: 10, token.QUO: 10, token.REM: 10,
}

// notePrecedence makes a note if C would group an operator and its operands in another way.
func (e *Evaluator) notePrecedence(node *ast.BinaryExpr) {
	for _, operand := range []ast.Expr{node.X, node.Y} {
		if inner, ok := operand.(*ast.BinaryExpr); ok && precedenceInC[inner.Op] < precedenceInC[node.Op] {
			e.Note("%v is done before %v, as in Go and unlike in C.", inner.Op, node.Op)
		}
	}
}

func isComparison(op token.Token) bool { return op.Precedence() == token.EQL.Precedence() }
