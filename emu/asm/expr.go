package asm

import "math"

// reader evaluates the tokens of one statement from left to right. After an
// error it carries on with zero, so that a pass keeps its addresses roughly
// right for the next.
type reader struct {
	*pass
	tokens []token
}

func (r *reader) peek() token {
	if len(r.tokens) == 0 {
		return token{}
	}
	return r.tokens[0]
}

func (r *reader) next() token {
	t := r.peek()
	if t.kind != tokenEnd {
		r.tokens = r.tokens[1:]
	}
	return t
}

func (r *reader) accept(word string) bool {
	if r.peek().word != word {
		return false
	}
	r.next()
	return true
}

func (r *reader) expect(word string) {
	if !r.accept(word) {
		r.fail("expected " + word + " but found " + r.peek().String())
	}
}

func (r *reader) text(kind tokenKind, what string) string {
	t := r.next()
	if t.kind != kind {
		r.fail("expected " + what + " but found " + t.String())
	}
	return t.text
}

func (r *reader) name() string { return r.text(tokenName, "a name") }

func (r *reader) end() {
	if t := r.peek(); t.kind != tokenEnd {
		r.fail("unexpected " + t.String())
	}
}

func (r *reader) number() float64 { return r.binary(1) }

// within evaluates a whole number that must lie from low to high.
func (r *reader) within(low, high int, what string) int {
	n := whole(r.number())
	if n < low || n > high {
		r.fail(hex(n) + " does not fit in " + what)
		return 0
	}
	return n
}

func (r *reader) address() int { return r.within(0, memorySize-1, "an address") }

// limit evaluates an address just past the end of something.
func (r *reader) limit() int { return r.within(0, memorySize, "an address") }

// whole cuts off a value's fraction and keeps 32 bits, as BBC BASIC does.
func whole(value float64) int { return int(int32(int64(math.Mod(value, 1<<32)))) }

func truth(b bool) float64 {
	if b {
		return -1
	}
	return 0
}

type operator struct {
	precedence int
	apply      func(a, b float64) float64
}

func bitwise(precedence int, f func(a, b int) int) operator {
	return operator{precedence, func(a, b float64) float64 { return float64(int32(f(whole(a), whole(b)))) }}
}

func comparison(f func(a, b float64) bool) operator {
	return operator{3, func(a, b float64) float64 { return truth(f(a, b)) }}
}

func shiftLeft(a, by int) int {
	if by < 0 {
		return a >> uint(-by)
	}
	return a << by
}

var operators = map[string]operator{
	"OR":  bitwise(1, func(a, b int) int { return a | b }),
	"EOR": bitwise(1, func(a, b int) int { return a ^ b }),
	"AND": bitwise(2, func(a, b int) int { return a & b }),
	"=":   comparison(func(a, b float64) bool { return a == b }),
	"==":  comparison(func(a, b float64) bool { return a == b }),
	"<>":  comparison(func(a, b float64) bool { return a != b }),
	"!=":  comparison(func(a, b float64) bool { return a != b }),
	"<":   comparison(func(a, b float64) bool { return a < b }),
	"<=":  comparison(func(a, b float64) bool { return a <= b }),
	">":   comparison(func(a, b float64) bool { return a > b }),
	">=":  comparison(func(a, b float64) bool { return a >= b }),
	"+":   {4, func(a, b float64) float64 { return a + b }},
	"-":   {4, func(a, b float64) float64 { return a - b }},
	"*":   {5, func(a, b float64) float64 { return a * b }},
	"/":   {5, func(a, b float64) float64 { return a / b }},
	"DIV": {5, func(a, b float64) float64 { return math.Trunc(math.Trunc(a) / math.Trunc(b)) }},
	"MOD": {5, func(a, b float64) float64 { return math.Mod(math.Trunc(a), math.Trunc(b)) }},
	"<<":  bitwise(5, shiftLeft),
	">>":  bitwise(5, func(a, b int) int { return shiftLeft(a, -b) }),
	"^":   {6, math.Pow},
}

func lowByte(x float64) float64  { return float64(byte(whole(x))) }
func highByte(x float64) float64 { return float64(byte(whole(x) >> 8)) }

var functions = map[string]func(float64) float64{
	"LO": lowByte, "HI": highByte, "INT": math.Trunc, "ABS": math.Abs, "SQR": math.Sqrt,
	"SIN": math.Sin, "COS": math.Cos, "TAN": math.Tan, "ASN": math.Asin, "ACS": math.Acos, "ATN": math.Atan,
	"LN": math.Log, "LOG": math.Log10, "EXP": math.Exp,
	"RAD": func(x float64) float64 { return x * math.Pi / 180 },
	"DEG": func(x float64) float64 { return x * 180 / math.Pi },
	"SGN": func(x float64) float64 { return truth(x < 0) - truth(x > 0) },
	"NOT": func(x float64) float64 { return float64(^whole(x)) },
}

var closingBrackets = map[string]string{"(": ")", "[": "]"}

var constants = map[string]float64{"PI": math.Pi, "TRUE": -1, "FALSE": 0}

// binary evaluates operators of the given precedence and above.
func (r *reader) binary(precedence int) float64 {
	value := r.unary()
	for {
		word := r.peek().word
		op := operators[word]
		if op.precedence < precedence {
			return value
		}
		r.next()
		value = r.finite(op.apply(value, r.binary(op.precedence+1)), word)
	}
}

func (r *reader) finite(value float64, operation string) float64 {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		r.fail(operation + " has no answer here: division by zero, or a value out of range")
		return 0
	}
	return value
}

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
		return r.finite(functions[t.word](r.unary()), t.word)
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
