package asm

import (
	"math"
	"strings"
)

// value evaluates an expression.
func (r *reader) value() value { return r.binary(precedenceOr) }

// number evaluates an expression that must be a number.
func (r *reader) number() float64 { return r.asNumber(r.value()) }

// within evaluates a whole number that must lie from low to high. what names the range for an error.
func (r *reader) within(low, high int, what string) int { return r.fit(r.value(), low, high, what) }

// fit returns a value as a whole number, which must lie from low to high.
func (p *pass) fit(v value, low, high int, what string) int {
	n := p.asInt(v)
	if n < low || n > high {
		p.fail(hex(n) + " does not fit in " + what)
		return 0
	}
	return n
}

// address evaluates an address.
func (r *reader) address() int { return r.within(0, memorySize-1, "an address") }

// endAddress evaluates the address just past the end of something, which may be &10000.
func (r *reader) endAddress() int { return r.within(0, memorySize, "an address") }

// The precedences of the binary operators, loosest first. A word that is no operator has precedence 0.
const (
	precedenceOr = iota + 1
	precedenceAnd
	precedenceComparison
	precedenceSum
	precedenceProduct
	precedencePower
)

// operator is a binary operator.
type operator struct {
	precedence int
	apply      func(p *pass, a, b value) value
}

// arithmetic returns an operator that applies f to numbers.
func arithmetic(precedence int, f func(a, b float64) float64) operator {
	return operator{precedence, func(p *pass, a, b value) value { return numberValue(f(p.asNumber(a), p.asNumber(b))) }}
}

// bitwise returns an operator that applies f to 32-bit whole numbers.
func bitwise(precedence int, f func(a, b int) int) operator {
	return operator{precedence, func(p *pass, a, b value) value { return intValue(f(p.asInt(a), p.asInt(b))) }}
}

// comparison returns an operator that is true if its operands are in the given orders.
func comparison(less, equal, greater bool) operator {
	return operator{precedenceComparison, func(p *pass, a, b value) value {
		order := p.compare(a, b)
		return truth(order < 0 && less || order == 0 && equal || order > 0 && greater)
	}}
}

// division returns an operator that applies f to whole numbers.
func division(f func(a, b float64) float64) operator {
	return operator{precedenceProduct, func(p *pass, a, b value) value {
		result := f(float64(p.asInt(a)), float64(p.asInt(b)))
		unlimited := f(math.Trunc(a.number), math.Trunc(b.number))
		if result != unlimited && !math.IsNaN(unlimited) && p.readsFormerly(changeDivision) {
			return numberValue(unlimited)
		}
		return numberValue(result)
	}}
}

// shift returns an operator that shifts to the left if direction is 1, and to the right if it is -1.
func shift(direction int) operator {
	const width = 32
	return operator{precedenceProduct, func(p *pass, a, b value) value {
		n, by := int32(p.asInt(a)), int64(p.asInt(b))*int64(direction)
		switch {
		case by >= 0:
			return intValue(int(n << by))
		case -by >= width && n < 0 && !p.readsFormerly(changeShift):
			return intValue(0)
		}
		return intValue(int(n >> -by))
	}}
}

// add adds numbers, or joins strings.
func add(p *pass, a, b value) value {
	if a.isText {
		return textValue(a.text + p.asText(b))
	}
	return numberValue(a.number + p.asNumber(b))
}

func power(p *pass, a, b value) value {
	x, y := p.asNumber(a), p.asNumber(b)
	rough := math.Pow(x, y)
	const exactLimit = 1 << 53
	if x == 0 || x == math.Trunc(x) && y == math.Trunc(y) && y >= 0 && math.Abs(rough) < exactLimit {
		return numberValue(rough)
	}
	return p.rounded(rough, func() float64 { return exactPower(x, y, rough) })
}

var operators = map[string]operator{
	"OR":  bitwise(precedenceOr, func(a, b int) int { return a | b }),
	"EOR": bitwise(precedenceOr, func(a, b int) int { return a ^ b }),
	"AND": bitwise(precedenceAnd, func(a, b int) int { return a & b }),
	"=":   comparison(false, true, false),
	"==":  comparison(false, true, false),
	"<>":  comparison(true, false, true),
	"!=":  comparison(true, false, true),
	"<":   comparison(true, false, false),
	"<=":  comparison(true, true, false),
	">":   comparison(false, false, true),
	">=":  comparison(false, true, true),
	"+":   {precedenceSum, add},
	"-":   arithmetic(precedenceSum, func(a, b float64) float64 { return a - b }),
	"*":   arithmetic(precedenceProduct, func(a, b float64) float64 { return a * b }),
	"/":   arithmetic(precedenceProduct, func(a, b float64) float64 { return a / b }),
	"DIV": division(func(a, b float64) float64 { return math.Trunc(a / b) }),
	"MOD": division(math.Mod),
	"%":   division(math.Mod),
	"<<":  shift(1),
	">>":  shift(-1),
	"^":   {precedencePower, power},
}

var closingBrackets = map[string]string{"(": ")", "[": "]"}

var constants = map[string]float64{"PI": math.Pi, "TRUE": -1, "FALSE": 0, "CPU": 0}

// binary evaluates an expression as far as the first operator that is looser than the given precedence.
func (r *reader) binary(precedence int) value {
	left := r.unary()
	for {
		word := r.peek().word
		op := operators[word]
		if op.precedence < precedence {
			return left
		}
		r.next()
		right := r.binary(op.precedence + 1)
		left = r.checked(op.apply(r.pass, left, right), word)
	}
}

// checked returns the result of an operation. It fails if that is infinite, not a number, or too long.
func (r *reader) checked(v value, operation string) value {
	if math.IsNaN(v.number) || math.IsInf(v.number, 0) {
		r.fail(operation + " has no answer here: division by zero, or a value out of range")
		return value{}
	}
	r.work += len(v.text)
	if len(v.text) > maxString {
		r.fail(tooLongString)
		return textValue("")
	}
	return v
}

// unary evaluates one operand: a number, a string, a symbol, a function call, an
// expression in brackets, or any of those after a prefix operator.
func (r *reader) unary() value {
	if !r.descend() {
		return value{}
	}
	defer r.ascend()
	t := r.next()
	switch {
	case t.kind == tokenNumber:
		if t.strayUnderscore {
			r.refuse(t.text + " has an underscore that is not between two digits")
		}
		return numberValue(t.value)
	case t.kind == tokenString:
		return textValue(t.text)
	case t.word == "*" || t.text == "P%":
		return intValue(r.pc)
	case t.word == "-":
		return numberValue(-r.asNumber(r.unary()))
	case t.word == "+":
		return r.unary()
	case t.word == "<":
		return lowByte(r.pass, r.byteOperand())
	case t.word == ">":
		return highByte(r.pass, r.byteOperand())
	case closingBrackets[t.word] != "":
		inside := r.value()
		if !r.accept(")") && !r.accept("]") { // BeebAsm lets either kind close either.
			r.expect(closingBrackets[t.word])
		}
		return inside
	case t.kind != tokenName:
		r.fail("expected a value but found " + t.String())
		return value{}
	case t.text == "TIME$" || t.word == "TIME$" && r.peek().word == "(":
		r.leaveOut("TIME$", "a source must always give the same bytes")
		return textValue("")
	case r.peek().word == "(" && (t.word == "EVAL" || functions[t.word].apply != nil):
		return r.callFunction(t.word)
	}
	return r.symbol(t)
}

// byteOperand evaluates what follows the prefix < or >.
func (r *reader) byteOperand() value {
	if r.former {
		return r.value()
	}
	if word := r.peek().word; word == "-" || word == "+" {
		r.warnings.add(r.at, "BeebAsm misreads a sign straight after < or >; write LO(...) or HI(...)")
	}
	operand := r.unary()
	if operators[r.peek().word].precedence > 0 {
		r.changes.add(r.at, changeByteOperator)
	}
	return operand
}

// symbol returns the value of a symbol or a constant.
func (r *reader) symbol(name token) value {
	if v, ok := r.lookup(name.text); ok {
		return v
	}
	if n, ok := constants[name.word]; ok {
		return numberValue(n)
	}
	r.unknowns++
	r.fail(name.text + " is not defined")
	return value{isText: strings.HasSuffix(name.text, "$")}
}
