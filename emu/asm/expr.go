package asm

import "math"

// number evaluates an expression.
func (r *reader) number() float64 { return r.binary(precedenceOr) }

// within evaluates a whole number that must lie from low to high. what names the range for an error.
func (r *reader) within(low, high int, what string) int {
	n := whole(r.number())
	if n < low || n > high {
		r.fail(hex(n) + " does not fit in " + what)
		return 0
	}
	return n
}

// byteValue evaluates a byte, signed or unsigned.
func (r *reader) byteValue() byte { return byte(r.within(math.MinInt8, math.MaxUint8, "a byte")) }

// address evaluates an address.
func (r *reader) address() int { return r.within(0, memorySize-1, "an address") }

// endAddress evaluates the address just past the end of something, which may be &10000.
func (r *reader) endAddress() int { return r.within(0, memorySize, "an address") }

// whole cuts off a value's fraction and keeps 32 bits, as BBC BASIC does.
func whole(value float64) int { return int(int32(int64(math.Mod(value, 1<<32)))) }

// truth returns -1 for true and 0 for false, as BBC BASIC does.
func truth(b bool) float64 {
	if b {
		return -1
	}
	return 0
}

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
	apply      func(a, b float64) float64
}

// bitwise returns an operator that applies f to 32-bit whole numbers.
func bitwise(precedence int, f func(a, b int) int) operator {
	return operator{precedence, func(a, b float64) float64 { return float64(int32(f(whole(a), whole(b)))) }}
}

// comparison returns an operator whose result is the truth of f.
func comparison(f func(a, b float64) bool) operator {
	return operator{precedenceComparison, func(a, b float64) float64 { return truth(f(a, b)) }}
}

// shiftLeft shifts a to the left, or to the right if by is negative.
func shiftLeft(a, by int) int {
	if by < 0 {
		return a >> uint(-by)
	}
	return a << by
}

var operators = map[string]operator{
	"OR":  bitwise(precedenceOr, func(a, b int) int { return a | b }),
	"EOR": bitwise(precedenceOr, func(a, b int) int { return a ^ b }),
	"AND": bitwise(precedenceAnd, func(a, b int) int { return a & b }),
	"=":   comparison(func(a, b float64) bool { return a == b }),
	"==":  comparison(func(a, b float64) bool { return a == b }),
	"<>":  comparison(func(a, b float64) bool { return a != b }),
	"!=":  comparison(func(a, b float64) bool { return a != b }),
	"<":   comparison(func(a, b float64) bool { return a < b }),
	"<=":  comparison(func(a, b float64) bool { return a <= b }),
	">":   comparison(func(a, b float64) bool { return a > b }),
	">=":  comparison(func(a, b float64) bool { return a >= b }),
	"+":   {precedenceSum, func(a, b float64) float64 { return a + b }},
	"-":   {precedenceSum, func(a, b float64) float64 { return a - b }},
	"*":   {precedenceProduct, func(a, b float64) float64 { return a * b }},
	"/":   {precedenceProduct, func(a, b float64) float64 { return a / b }},
	"DIV": {precedenceProduct, func(a, b float64) float64 { return math.Trunc(math.Trunc(a) / math.Trunc(b)) }},
	"MOD": {precedenceProduct, func(a, b float64) float64 { return math.Mod(math.Trunc(a), math.Trunc(b)) }},
	"<<":  bitwise(precedenceProduct, shiftLeft),
	">>":  bitwise(precedenceProduct, func(a, b int) int { return shiftLeft(a, -b) }),
	"^":   {precedencePower, math.Pow},
}

func lowByte(x float64) float64  { return float64(byte(whole(x))) }
func highByte(x float64) float64 { return float64(byte(whole(x) >> 8)) }

var functions = map[string]func(float64) float64{
	"LO": lowByte, "HI": highByte, "INT": math.Trunc, "ABS": math.Abs, "SQR": math.Sqrt,
	"SIN": math.Sin, "COS": math.Cos, "TAN": math.Tan, "ASN": math.Asin, "ACS": math.Acos, "ATN": math.Atan,
	"LN": math.Log, "LOG": math.Log10, "EXP": math.Exp,
	"RAD": func(x float64) float64 { return x * math.Pi / 180 },
	"DEG": func(x float64) float64 { return x * 180 / math.Pi },
	"SGN": func(x float64) float64 { return truth(x < 0) - truth(x > 0) }, // true is -1
	"NOT": func(x float64) float64 { return float64(^whole(x)) },
}

var closingBrackets = map[string]string{"(": ")", "[": "]"}

var constants = map[string]float64{"PI": math.Pi, "TRUE": -1, "FALSE": 0}

// binary evaluates an expression as far as the first operator that is looser than the given precedence.
func (r *reader) binary(precedence int) float64 {
	value := r.unary()
	for {
		word := r.peek().word
		op := operators[word]
		if op.precedence < precedence {
			return value
		}
		r.next()
		right := r.binary(op.precedence + 1)
		value = r.finite(op.apply(value, right), word)
	}
}

// finite returns the result of an operation, and fails if it is infinite or not a number.
func (r *reader) finite(value float64, operation string) float64 {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		r.fail(operation + " has no answer here: division by zero, or a value out of range")
		return 0
	}
	return value
}

// unary evaluates one operand: a number, a symbol, a function call, an expression
// in brackets, or any of those after a prefix operator.
func (r *reader) unary() float64 {
	if !r.descend() {
		return 0
	}
	defer r.ascend()
	t := r.next()
	switch {
	case t.kind == tokenNumber:
		return t.value
	case t.word == "*" || t.text == "P%":
		return float64(r.pc)
	case t.word == "-":
		return -r.unary()
	case t.word == "+":
		return r.unary()
	case t.word == "<":
		return lowByte(r.number())
	case t.word == ">":
		return highByte(r.number())
	case closingBrackets[t.word] != "":
		value := r.number()
		r.expect(closingBrackets[t.word])
		return value
	case t.kind != tokenName:
		r.fail("expected a value but found " + t.String())
		return 0
	case functions[t.word] != nil && r.peek().word == "(":
		function := functions[t.word]
		return r.finite(function(r.unary()), t.word)
	}
	value, ok := r.lookup(t.text)
	if !ok {
		value, ok = constants[t.word]
	}
	if !ok {
		r.fail(t.text + " is not defined")
	}
	return value
}
