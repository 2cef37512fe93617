package asm

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

var tooLongString = fmt.Sprintf("this string is longer than the limit of %d characters", maxString)

// function is a function that expressions may call.
type function struct {
	arguments int
	apply     func(p *pass, args []value) value
}

// ofOne returns a function of one argument.
func ofOne(f func(p *pass, v value) value) function {
	return function{1, func(p *pass, args []value) value { return f(p, args[0]) }}
}

// ofNumber returns a function from a number to a number.
func ofNumber(f func(x float64) float64) function {
	return ofOne(func(p *pass, v value) value { return numberValue(f(p.asNumber(v))) })
}

// ofText returns a function of a string.
func ofText(f func(s string) value) function {
	return ofOne(func(p *pass, v value) value { return f(p.asText(v)) })
}

func lowByte(p *pass, v value) value  { return intValue(int(byte(p.asInt(v)))) }
func highByte(p *pass, v value) value { return intValue(int(byte(p.asInt(v) >> 8))) }

// noAnswer is the result of a function whose arguments are out of its range.
var noAnswer = numberValue(math.NaN())

// pi is a variable so that arithmetic on it is rounded at each step, as it is in BeebAsm.
var pi = math.Pi

// functions holds every function but EVAL.
var functions = map[string]function{
	"LO":  ofOne(lowByte),
	"HI":  ofOne(highByte),
	"INT": ofOne(integer),
	"NOT": ofOne(func(p *pass, v value) value { return intValue(^p.asInt(v)) }),
	"SGN": ofOne(func(p *pass, v value) value { return intValue(p.compare(intValue(0), v) * -1) }),
	"RND": ofOne(random),
	"ABS": ofNumber(math.Abs),
	"SQR": ofNumber(math.Sqrt),
	"RAD": ofNumber(func(x float64) float64 { return x * pi / 180 }),
	"DEG": ofNumber(func(x float64) float64 { return x * 180 / pi }),
	"SIN": transcendental(math.Sin, exactSin),
	"COS": transcendental(math.Cos, exactCos),
	"TAN": transcendental(math.Tan, exactTan),
	"ASN": transcendental(math.Asin, exactAsin),
	"ACS": transcendental(math.Acos, exactAcos),
	"ATN": transcendental(math.Atan, exactAtan),
	"LN":  transcendental(math.Log, exactLn),
	"LOG": transcendental(math.Log10, exactLog10),
	"EXP": transcendental(math.Exp, exactExp),

	"STR$":    ofOne(func(p *pass, v value) value { return textValue(numberValue(p.asNumber(v)).String()) }),
	"STR$~":   ofOne(func(p *pass, v value) value { return textValue(p.hexDigits(v)) }),
	"CHR$":    ofOne(character),
	"ASC":     ofText(firstCode),
	"VAL":     ofText(leadingNumber),
	"LEN":     ofText(func(s string) value { return intValue(len(s)) }),
	"UPPER$":  ofText(func(s string) value { return replaceLetters(s, 'a', 'A') }),
	"LOWER$":  ofText(func(s string) value { return replaceLetters(s, 'A', 'a') }),
	"LEFT$":   {2, leftPart},
	"RIGHT$":  {2, rightPart},
	"MID$":    {3, middlePart},
	"STRING$": {2, repeated},
}

// callFunction reads the arguments of a function, in their brackets, and returns its result.
func (r *reader) callFunction(name string) value {
	var args []value
	r.expect("(")
	r.list(func() { args = append(args, r.value()) })
	r.expect(")")
	f := functions[name]
	if name == "EVAL" {
		f = ofOne(evaluate)
	}
	if len(args) != f.arguments {
		r.fail(fmt.Sprintf("%s takes %d values but was given %d", name, f.arguments, len(args)))
		return value{}
	}
	for _, arg := range args {
		r.work += len(arg.text)
	}
	if !r.spend(0, 0) {
		return value{}
	}
	return r.checked(f.apply(r.pass, args), name)
}

// evaluate evaluates the expression in a string.
func evaluate(p *pass, v value) value {
	r := reader{p, lexOperands(nil, p.asText(v))}
	result := r.value()
	r.end()
	return result
}

func integer(p *pass, v value) value {
	n := intValue(p.asInt(v))
	unlimited := math.Trunc(v.number)
	if n.number != unlimited && p.readsFormerly(changeDivision) {
		return numberValue(unlimited)
	}
	return n
}

// hexDigits returns a whole number in hexadecimal, with no prefix.
func (p *pass) hexDigits(v value) string { return fmt.Sprintf("%X", uint32(p.asInt(v))) }

func character(p *pass, v value) value {
	return textValue(string([]byte{byte(p.fit(v, 0, math.MaxUint8, "a byte"))}))
}

func firstCode(s string) value {
	if s == "" {
		return noAnswer
	}
	return intValue(int(s[0]))
}

// numberPrefix matches the number at the start of a string. Its groups capture a sign, and then either
// hexadecimal digits or a decimal number.
var numberPrefix = regexp.MustCompile(`^\s*([-+]?)(?:0[xX]([[:xdigit:]]+)|((?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?))`)

// leadingNumber returns the number at the start of a string, or 0 if there is none.
func leadingNumber(s string) value {
	match := numberPrefix.FindStringSubmatch(s)
	if match == nil {
		return intValue(0)
	}
	sign, digits := match[1], match[3]
	if match[2] != "" {
		digits = "0x" + match[2] + "p0"
	}
	n, _ := strconv.ParseFloat(sign+digits, 64) // A number that is too big gives infinity, which is refused.
	return numberValue(n)
}

// replaceLetters changes the ASCII letters of the alphabet that starts at from to the one that starts at to.
func replaceLetters(s string, from, to byte) value {
	changed := []byte(s)
	for i, c := range changed {
		if c >= from && c-from <= 'z'-'a' {
			changed[i] = c - from + to
		}
	}
	return textValue(string(changed))
}

func leftPart(p *pass, args []value) value {
	s, length := p.asText(args[0]), p.asInt(args[1])
	if length < 0 || length > len(s) {
		return noAnswer
	}
	return textValue(s[:length])
}

func rightPart(p *pass, args []value) value {
	s, length := p.asText(args[0]), p.asInt(args[1])
	if length < 0 || length > len(s) {
		return noAnswer
	}
	return textValue(s[len(s)-length:])
}

func middlePart(p *pass, args []value) value {
	s, first, length := p.asText(args[0]), p.asInt(args[1]), p.asInt(args[2])
	if first < 1 || first > len(s)+1 || length < 0 {
		return noAnswer
	}
	s = s[first-1:]
	return textValue(s[:min(length, len(s))])
}

func repeated(p *pass, args []value) value {
	count, s := p.asInt(args[0]), p.asText(args[1])
	if count < 0 {
		return noAnswer
	}
	if int64(count)*int64(len(s)) > maxString {
		p.fail(tooLongString)
		return textValue("")
	}
	return textValue(strings.Repeat(s, count))
}

// generator is the state of Park and Miller's "minimal standard" random number generator, which
// BeebAsm uses too. It is 0 until it has been seeded.
type generator uint64

const (
	generatorModulus    = 1<<31 - 1
	generatorMultiplier = 48271
	generatorWarmUp     = 5 // the numbers that BeebAsm throws away after seeding
)

func (g *generator) seed(n uint32) {
	*g = max(generator(n)%generatorModulus, 1)
	for range generatorWarmUp {
		g.next()
	}
}

// next returns a number that is at least 0 and less than 1.
func (g *generator) next() float64 {
	*g = *g * generatorMultiplier % generatorModulus
	return float64(*g-1) / (generatorModulus - 1)
}

func random(p *pass, v value) value {
	limit := p.asNumber(v)
	switch {
	case p.generator == 0:
		p.leaveOut("RND without RANDOMIZE", "put RANDOMIZE 1 first, so that the source always gives the same bytes")
		return value{}
	case limit < 1:
		return noAnswer
	case limit == 1:
		return numberValue(p.generator.next())
	}
	return intValue(p.asInt(numberValue(p.generator.next() * limit)))
}
