package asm

import (
	"cmp"
	"math"
	"strconv"
)

// value is the result of an expression: a number or a string.
type value struct {
	number float64
	text   string
	isText bool
}

func numberValue(n float64) value { return value{number: n} }
func intValue(n int) value        { return value{number: float64(n)} }
func textValue(s string) value    { return value{text: s, isText: true} }

// truth returns -1 for true and 0 for false, as BBC BASIC does.
func truth(b bool) value {
	if b {
		return intValue(-1)
	}
	return intValue(0)
}

// String returns the value as STR$ writes it: a whole number in full, and any other to six figures.
func (v value) String() string {
	switch {
	case v.isText:
		return v.text
	case v.number == math.Trunc(v.number) && math.Abs(v.number) <= math.MaxUint32:
		return strconv.FormatInt(int64(v.number), 10)
	}
	return strconv.FormatFloat(v.number, 'g', 6, 64)
}

// asNumber returns the number that v holds, and fails if v is a string.
func (p *pass) asNumber(v value) float64 {
	if v.isText {
		p.fail("expected a number but found a string; ASC gives the code of a character")
	}
	return v.number
}

// asText returns the string that v holds, and fails if v is a number.
func (p *pass) asText(v value) string {
	if !v.isText {
		p.fail("expected a string but found a number; put text in double quotes")
	}
	return v.text
}

// asInt cuts off a number's fraction and keeps 32 bits, as BBC BASIC does.
func (p *pass) asInt(v value) int {
	n := p.asNumber(v)
	if n < math.MinInt32 || n > math.MaxUint32 {
		p.refuse(v.String() + " does not fit in 32 bits")
	}
	return int(int32(int64(math.Mod(n, 1<<32))))
}

// isTrue reports whether a condition holds.
func (p *pass) isTrue(v value) bool {
	holds := p.asInt(v) != 0
	if !holds && v.number != 0 && p.readsFormerly(changeCondition) {
		return true
	}
	return holds
}

// compare orders two numbers or two strings.
func (p *pass) compare(a, b value) int {
	if a.isText {
		p.work += len(a.text)
		return cmp.Compare(a.text, p.asText(b))
	}
	return cmp.Compare(a.number, p.asNumber(b))
}
