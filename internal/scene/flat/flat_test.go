package flat_test

import (
	"image"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/scene/flat"
)

var white = flat.RGB(0xFFFFFF)

func newList(width, height int) *flat.List {
	list := new(flat.List)
	list.Reset(width, height)
	return list
}

// ink returns how many pixels' worth of white a picture has.
func ink(picture *image.RGBA) (sum float64) {
	for i := 0; i < len(picture.Pix); i += 4 {
		sum += float64(picture.Pix[i]) / 0xFF
	}
	return sum
}

func TestHardEdgesLeaveNoGapAndDoNotOverlap(t *testing.T) {
	const side = 24
	random := rand.New(rand.NewPCG(1, 2))
	corners := []flat.Point{{X: -3, Y: -3}, {X: side + 3, Y: -3}, {X: side + 3, Y: side + 3}, {X: -3, Y: side + 3}}
	for range 200 {
		// Half of the centres fall on a pixel's centre or corner, where the rule for ties matters.
		centre := flat.Pt(side*random.Float64(), side*random.Float64())
		if random.IntN(2) == 0 {
			centre = flat.Pt(float64(random.IntN(2*side))/2, float64(random.IntN(2*side))/2)
		}
		list := newList(side, side)
		for i, corner := range corners {
			list.Polygon(white.Faded(0.5), flat.Hard, centre, corner, corners[(i+1)%len(corners)])
		}
		picture := list.Paint()
		for i := 0; i < len(picture.Pix); i += 4 {
			require.EqualValues(t, 128, picture.Pix[i], "pixel %d with the centre at %v", i/4, centre)
		}
	}
}

func TestASoftEdgeFadesOverOnePixel(t *testing.T) {
	clockwise := []flat.Point{{X: 0, Y: 0}, {X: 4.25, Y: 0}, {X: 4.25, Y: 8}, {X: 0, Y: 8}}
	anticlockwise := []flat.Point{clockwise[3], clockwise[2], clockwise[1], clockwise[0]}
	for _, corners := range [][]flat.Point{clockwise, anticlockwise} {
		list := newList(8, 8)
		list.Polygon(white, flat.Soft, corners...)
		picture := list.Paint()
		assert.EqualValues(t, 255, picture.RGBAAt(3, 4).R)
		assert.InDelta(t, 0.75*255, picture.RGBAAt(4, 4).R, 1, "its centre is a quarter of a pixel outside")
		assert.Zero(t, picture.RGBAAt(5, 4).R)
	}
}

func TestALineHasTheAreaOfItsWidthAtAnyAngle(t *testing.T) {
	const length = 80
	for _, width := range []float64{0.5, 1, 3.3} {
		for angle := 0.0; angle < math.Pi; angle += 0.23 {
			list := newList(100, 100)
			centre := flat.Pt(50.3, 50.1)
			list.Line(white, width, flat.OnCircle(centre, -length/2, angle), flat.OnCircle(centre, length/2, angle))
			assert.InEpsilon(t, width*length, ink(list.Paint()), 0.04, "%g wide at %g", width, angle)
		}
	}
}

func TestEveryCharacterThatTheGamePrintsHasItsOwnShape(t *testing.T) {
	seen := map[string]rune{}
	for _, char := range "ABCDEFGHIJKLMNOPQRSTUVWXYZ123456789.,:-+/'!?()" {
		list := newList(40, 40)
		list.Text(white, 24, flat.Pt(20, 32), flat.Centre, string(char))
		picture := list.Paint()
		assert.Greater(t, ink(picture), 10.0, "%c", char)
		assert.NotContains(t, seen, string(picture.Pix), "%c is drawn like another", char)
		seen[string(picture.Pix)] = char
	}
}
