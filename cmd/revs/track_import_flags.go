package main

import (
	"errors"
	"math"
	"strconv"
	"strings"
)

// scaleFlag is the value of --scale, which is a factor or a percentage.
type scaleFlag float64

func (f *scaleFlag) Type() string   { return "number" }
func (f *scaleFlag) String() string { return strconv.FormatFloat(float64(*f), 'g', -1, 64) }

func (f *scaleFlag) Set(text string) error {
	scale, ok := parseQuantity(text, map[string]float64{"": 1, "%": 0.01})
	if !ok {
		return errors.New("give a number above 0, such as 0.1 or 50%")
	}
	*f = scaleFlag(scale)
	return nil
}

// lengthFlag is the value of --length, in metres.
type lengthFlag float64

func (f *lengthFlag) Type() string   { return "length" }
func (f *lengthFlag) String() string { return strconv.FormatFloat(float64(*f), 'g', -1, 64) }

func (f *lengthFlag) Set(text string) error {
	const mile = 1609.344
	metres, ok := parseQuantity(text, map[string]float64{"": 1, "m": 1, "km": 1000, "mi": mile, "miles": mile})
	if !ok {
		return errors.New("give the lap's length in metres, or with a unit, such as 5793, 5.793km or 3.6mi")
	}
	*f = lengthFlag(metres)
	return nil
}

// parseQuantity reads a finite number above 0 that is followed by one of some units, and multiplies the two.
func parseQuantity(text string, units map[string]float64) (quantity float64, ok bool) {
	text = strings.ToLower(strings.TrimSpace(text))
	digits := strings.TrimRight(text, "abcdefghijklmnopqrstuvwxyz%")
	number, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
	quantity = number * units[text[len(digits):]]
	return quantity, err == nil && quantity > 0 && !math.IsInf(quantity, 0)
}
