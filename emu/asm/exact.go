package asm

import (
	"math"
	"math/big"
	"sync"
)

// Go's sines, logarithms and powers may be wrong in their last bit, and differently so on each kind of
// processor. That bit shows once a fraction is cut off: 8^(1/3) would give 1. The functions here work
// with more bits and round once, so they agree with a good C library, and so with BeebAsm.
//
// Each takes the argument and Go's answer, which it may refine.

const (
	exactBits = 192
	// exactWork is what one call counts towards maxWork.
	exactWork = 200
	// maxExactAngle is the largest angle for which exactBits leaves enough bits after whole turns are removed.
	maxExactAngle = 1e15
)

// transcendental returns a function that is computed roughly, and then exactly.
func transcendental(roughly func(x float64) float64, exactly func(x, rough float64) float64) function {
	return ofOne(func(p *pass, v value) value {
		x := p.asNumber(v)
		rough := roughly(x)
		return p.rounded(rough, func() float64 { return exactly(x, rough) })
	})
}

// rounded returns the correctly rounded form of a result, which the function exactly computes.
func (p *pass) rounded(rough float64, exactly func() float64) value {
	if p.former || rough == 0 || math.IsNaN(rough) || math.IsInf(rough, 0) {
		return numberValue(rough)
	}
	exact := rough
	if p.spend(0, exactWork) {
		exact = exactly()
	}
	if exact != rough {
		p.changes.add(p.at, changeRounding)
	}
	return numberValue(exact)
}

func wide(x float64) *big.Float { return new(big.Float).SetPrec(exactBits).SetFloat64(x) }

func narrow(x *big.Float) float64 {
	nearest, _ := x.Float64()
	return nearest
}

func sum(a, b *big.Float) *big.Float        { return wide(0).Add(a, b) }
func difference(a, b *big.Float) *big.Float { return wide(0).Sub(a, b) }
func product(a, b *big.Float) *big.Float    { return wide(0).Mul(a, b) }
func quotient(a, b *big.Float) *big.Float   { return wide(0).Quo(a, b) }

// seriesParts sums the terms x^n/n! for a small x. Part i is the sum of those where n mod 4 is i.
func seriesParts(x *big.Float) [4]*big.Float {
	parts := [4]*big.Float{wide(1), wide(0), wide(0), wide(0)}
	term := wide(1)
	for n := 1; term.Sign() != 0 && term.MantExp(nil) > -exactBits; n++ {
		term.Mul(term, x)
		term.Quo(term, big.NewFloat(float64(n)))
		part := parts[n%len(parts)]
		part.Add(part, term)
	}
	return parts
}

// wholeTurn returns twice pi. Each step of x + sin(x) triples the number of right digits.
var wholeTurn = sync.OnceValue(func() *big.Float {
	x := wide(math.Pi)
	for range 2 {
		parts := seriesParts(x)
		x = sum(x, difference(parts[1], parts[3]))
	}
	return sum(x, x)
})

func wideSinCos(angle float64) (sin, cos *big.Float) {
	turns := wide(math.Round(angle / (2 * math.Pi)))
	parts := seriesParts(difference(wide(angle), product(turns, wholeTurn())))
	return difference(parts[1], parts[3]), difference(parts[0], parts[2])
}

func wideExp(x *big.Float) *big.Float {
	const halvings = 12 // enough to make small any x whose result fits a float64
	parts := seriesParts(wide(0).SetMantExp(x, -halvings))
	result := sum(sum(parts[0], parts[1]), sum(parts[2], parts[3]))
	for range halvings {
		result = product(result, result)
	}
	return result
}

// wideLn refines Go's logarithm by a step of Newton's method.
func wideLn(x float64) *big.Float {
	guess := wide(math.Log(x))
	return sum(guess, difference(quotient(wide(x), wideExp(guess)), wide(1)))
}

// circular returns a function of an angle, which f computes from the angle's sine and cosine.
func circular(f func(sin, cos *big.Float) *big.Float) func(x, rough float64) float64 {
	return func(x, rough float64) float64 {
		if math.Abs(x) > maxExactAngle {
			return rough
		}
		return narrow(f(wideSinCos(x)))
	}
}

var (
	exactSin = circular(func(sin, _ *big.Float) *big.Float { return sin })
	exactCos = circular(func(_, cos *big.Float) *big.Float { return cos })
	exactTan = circular(quotient)
)

// exactAngle refines the angle from the x axis to the point (x, y), by adding the tangent of its error.
func exactAngle(x, y *big.Float, rough float64) float64 {
	sin, cos := wideSinCos(rough)
	across := difference(product(y, cos), product(x, sin))
	along := sum(product(x, cos), product(y, sin))
	return narrow(sum(wide(rough), quotient(across, along)))
}

// otherSide returns the third side of a right-angled triangle whose longest side is 1.
func otherSide(x float64) *big.Float {
	return wide(0).Sqrt(difference(wide(1), product(wide(x), wide(x))))
}

func exactAsin(x, rough float64) float64 { return exactAngle(otherSide(x), wide(x), rough) }
func exactAcos(x, rough float64) float64 { return exactAngle(wide(x), otherSide(x), rough) }
func exactAtan(x, rough float64) float64 { return exactAngle(wide(1), wide(x), rough) }
func exactExp(x, _ float64) float64      { return narrow(wideExp(wide(x))) }
func exactLn(x, _ float64) float64       { return narrow(wideLn(x)) }
func exactLog10(x, _ float64) float64    { return narrow(quotient(wideLn(x), wideLn(10))) }

func exactPower(x, y, rough float64) float64 {
	return math.Copysign(narrow(wideExp(product(wide(y), wideLn(math.Abs(x))))), rough)
}
