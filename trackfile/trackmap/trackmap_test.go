package trackmap_test

import (
	"bytes"
	"encoding/xml"
	"image"
	"image/color"
	"image/png"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/testkit/gametest"
	"github.com/revs-emu/revs/trackfile"
	"github.com/revs-emu/revs/trackfile/trackmap"
)

func TestTextStaysText(t *testing.T) {
	const title = `</title><script>alert("&")</script>`
	track := gametest.Track(t, "Pinwheel")
	m, err := trackmap.New(title, "a <note>\x00", track, track.Road())
	require.NoError(t, err)
	var svg struct {
		Title   string   `xml:"title"`
		Texts   []string `xml:"text"`
		Scripts []string `xml:"script"`
	}
	require.NoError(t, xml.Unmarshal(m.SVG(), &svg))
	assert.Equal(t, title, svg.Title)
	assert.Empty(t, svg.Scripts)
	assert.Subset(t, svg.Texts, []string{title, "15", "N", "100 m", "2.5 km"})
	assert.Contains(t, svg.Texts[1], "2.91 km  ·  632 segments  ·  16 sections  ·  clockwise")
}

// Our circuit starts northwards up its western side, so a plan that is mirrored
// or upside down has the red arrow elsewhere.
func TestThePlanIsTheRightWayRound(t *testing.T) {
	track := gametest.Track(t, "Pinwheel")
	m, err := trackmap.New("", "", track, track.Road())
	require.NoError(t, err)
	data, err := m.PNG()
	require.NoError(t, err)
	page, err := png.Decode(bytes.NewReader(data))
	require.NoError(t, err)
	extent := func(c color.RGBA, within image.Rectangle) (bounds image.Rectangle) {
		for y := within.Min.Y; y < within.Max.Y; y++ {
			for x := within.Min.X; x < within.Max.X; x++ {
				if color.RGBAModel.Convert(page.At(x, y)) == c {
					bounds = bounds.Union(image.Rect(x, y, x+1, y+1))
				}
			}
		}
		return bounds
	}
	grass := extent(color.RGBA{R: 0xE4, G: 0xF0, B: 0xDA, A: 0xFF}, page.Bounds())
	road := extent(color.RGBA{R: 0x59, G: 0x61, B: 0x6B, A: 0xFF}, grass)
	assert.Greater(t, road.Dx(), grass.Dx()*8/10)
	westOfRoad := image.Rect(0, 0, road.Min.X-8, grass.Max.Y)
	arrow := extent(color.RGBA{R: 0xD7, G: 0x26, B: 0x3D, A: 0xFF}, westOfRoad)
	assert.Less(t, arrow.Max.Y, (road.Min.Y+road.Max.Y)/2)
	assert.Greater(t, arrow.Dy(), 40)
}

func TestBrokenTracksAreDrawnOrRefused(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for round := range 12 {
		data := gametest.Track(t, "Pinwheel").Bytes()
		for range 1 << round {
			data[random.IntN(0x720)] = byte(random.Uint32())
		}
		if round%4 == 0 {
			clear(data[:0x600]) // This leaves a road that goes nowhere.
		}
		track, err := trackfile.Parse(data)
		require.NoError(t, err)
		m, err := trackmap.New("", "", track, track.Road())
		require.NoError(t, err)
		assert.NotContains(t, string(m.SVG()), "NaN")
		if round%4 == 3 {
			_, err = m.PNG()
			assert.NoError(t, err)
		}
	}
	_, err := trackmap.New("", "", trackfile.New(""), nil)
	assert.Error(t, err)
}
