// Package random makes up circuits. A seed gives the same circuit on every host and in every release, so any
// change to the arithmetic or to the order of the draws here breaks that promise.
//
// Start reading at [Source]. A circuit begins as a polygon of a few sides, one of which is the main straight
// (outline.go). Features of real circuits, such as hairpins, esses and chicanes, are then worked into its other
// sides (features.go). A feature is kept only if the road, with its corners rounded, stays clear of itself. The
// whole is kept only if it has the proportions of a real circuit, and otherwise another is tried.
package random

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/revs-emu/revs/trackfile/design"
)

// dice makes the random choices.
type dice struct{ *rand.Rand }

// between returns a number from low to high.
func (d dice) between(low, high float64) float64 { return low + (high-low)*d.Float64() }

// chance returns true with some probability.
func (d dice) chance(probability float64) bool { return d.Float64() < probability }

// sign returns 1 or -1.
func (d dice) sign() float64 {
	if d.chance(0.5) {
		return -1
	}
	return 1
}

// These tell apart the streams of numbers that one seed gives.
const nameStream, roadStream = 1, 2

func newDice(seed, stream uint64) dice { return dice{rand.New(rand.NewPCG(seed, stream))} }

// Source returns the source of the circuit for a seed. If name is "", the circuit has the seed's own [Name].
func Source(seed uint64, name string) []byte {
	d := newDice(seed, roadStream)
	shape := makeOutline(d)
	for !shape.looksReal() {
		shape = makeOutline(d)
	}
	road := shape.pieces()
	addHills(d, road)
	// Most circuits go clockwise, as the outline does.
	if d.chance(0.3) {
		for i := range road {
			road[i].Angle = -road[i].Angle
		}
	}
	circuit := design.Circuit{
		Name:     cmp.Or(name, Name(seed)),
		Comments: []string{fmt.Sprintf(`Made up by "revs track new --random %d".`, seed)},
		Width:    12 + 0.5*float64(d.IntN(4)),
		Heading:  float64(5 * d.IntN(72)),
		Start:    math.Round(0.65 * road[0].Length),
		Road:     road,
	}
	text, _ := circuit.Source() // Only writing exact tables can fail.
	return text
}

// Name returns the name for a seed, which is such as an English circuit might have.
func Name(seed uint64) string {
	d := newDice(seed, nameStream)
	starts := []string{
		"Alder", "Bram", "Cal", "Dun", "Elm", "Fern", "Gar", "Har", "Ken", "Lang", "Mar", "Nor",
		"Oak", "Pen", "Raven", "Sel", "Thorn", "Wen", "Whit", "Yar",
	}
	ends := []string{"bury", "by", "combe", "dale", "field", "ford", "holme", "ley", "mere", "stow", "ton", "wick"}
	kinds := []string{"", " Park", " Park", " Ring", " Heath", " Down", " Moor", " Raceway"}
	return starts[d.IntN(len(starts))] + ends[d.IntN(len(ends))] + kinds[d.IntN(len(kinds))]
}

// addHills gives the pieces their gradients. The ground is the sum of three waves, which go once, twice and three
// times round the lap, and is level along the main straight.
func addHills(d dice, road []design.Piece) {
	lap := 0.0
	for _, p := range road[1:] {
		lap += p.Length
	}
	var sizes, phases [3]float64
	for i := range sizes {
		sizes[i] = d.between(0.3, 1) / float64(i+1)
		phases[i] = d.between(0, 2*math.Pi)
	}
	height := func(metres float64) (sum float64) {
		for i := range sizes {
			sum += sizes[i] * math.Sin(2*math.Pi*float64(i+1)*metres/lap+phases[i])
		}
		return sum
	}

	metres, steepest := 0.0, 0.0
	for i := 1; i < len(road); i++ {
		p := &road[i]
		p.Gradient = (height(metres+p.Length) - height(metres)) / p.Length
		metres += p.Length
		steepest = max(steepest, math.Abs(p.Gradient))
	}
	// Slow corners are kept nearly level, since the engine draws them worst on a slope.
	const slowRadius, steepestWhenSlow = 50, 1.0
	wanted := d.between(1.8, 3.7)
	for i := range road {
		p := &road[i]
		p.Gradient *= wanted / steepest
		if p.Angle != 0 && radiusOf(*p) < slowRadius {
			p.Gradient = max(-steepestWhenSlow, min(p.Gradient, steepestWhenSlow))
		}
	}
}
