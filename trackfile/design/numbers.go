package design

import (
	"math"
	"math/cmplx"
	"strconv"
)

// round returns the nearest whole number, and rounds halves up. Tidy designs often lead to exact
// halves, and processors differ in the last bits of floating-point arithmetic. The small bias makes
// every processor round those the same way. For the same reason, the builder rounds lengths and
// angles before it compares them.
func round(x float64) int {
	const bias = 1e-4
	return int(math.Floor(x + 0.5 + bias))
}

// tenths rounds a number to one decimal place. Adding 0 turns a negative zero into a plain one.
func tenths(x float64) float64 { return math.Round(x*10)/10 + 0 }

// hundredths rounds a number to two decimal places, as tenths does to one.
func hundredths(x float64) float64 { return math.Round(x*100)/100 + 0 }

// formatNumber returns a number with at most two decimal places, and no trailing zeros.
func formatNumber(x float64) string { return strconv.FormatFloat(hundredths(x), 'f', -1, 64) }

func degrees(radians float64) float64 { return radians * 180 / math.Pi }

func radians(degrees float64) float64 { return degrees * math.Pi / 180 }

func abs(n int) int { return max(n, -n) }

// clamp returns n, or the nearer of low and high if n is outside them.
func clamp[T int | float64](n, low, high T) T { return max(low, min(n, high)) }

// distance returns the distance between two places on the plan.
func distance(a, b complex128) float64 { return cmplx.Abs(a - b) }

// valueOr returns an optional setting's value, or a default if the setting is absent.
func valueOr[T int | float64](value *T, byDefault T) T {
	if value == nil {
		return byDefault
	}
	return *value
}
