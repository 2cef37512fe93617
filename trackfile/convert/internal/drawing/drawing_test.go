package drawing

import (
	"fmt"
	"math"
	"math/cmplx"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

func svg(body string) string {
	return `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" ` +
		`fill="none" stroke="black">` + body + `</svg>`
}

func outlinesOf(t *testing.T, text string) []*outline {
	t.Helper()
	require.True(t, Is(text))
	doc, err := parseDocument(text)
	require.NoError(t, err)
	p, err := draw(doc)
	require.NoError(t, err)
	require.Empty(t, p.faults)
	return p.outlines
}

// The boxes and areas are worked out from the shapes. An area is positive if the shape is drawn clockwise.
func TestShapes(t *testing.T) {
	const (
		wedge  = `d="M0 0H40V30z"`
		circle = math.Pi * 100
	)
	for body, want := range map[string]struct {
		min, max complex128
		area     float64
	}{
		`<path d="m10,10 40,0 0,30z"/>`:                            {10 + 10i, 50 + 40i, 600},
		`<path d="M.5.5h4e1v-.3E+2Z"/>`:                            {0.5 - 29.5i, 40.5 + 0.5i, -600},
		`<path d="M0 0a10 10 0 1120 0 10 10 0 01-20 0"/>`:          {-10i, 20 + 10i, circle},
		`<path d="M0 0A1 1 0 0 0 20 0z"/>`:                         {0, 20 + 10i, -circle / 2},
		`<path d="M10 0A10 10 0 1 0 0 10L0 0z"/>`:                  {-10 - 10i, 10 + 10i, -circle * 3 / 4},
		`<path d="M0 0A20 10 90 0 1 0 40z"/>`:                      {0, 10 + 40i, circle},
		`<path d="M0 0Q10-20 20 0t20 0"/>`:                         {-10i, 40 + 10i, 0},
		`<path d="M0 0c0-40 20-40 20 0s-20 40-20 0"/>`:             {-30i, 20 + 30i, 960},
		`<polygon points="0,0 40,0 40,30"/>`:                       {0, 40 + 30i, 600},
		`<rect x="5" width="1in" height="20" rx="10"/>`:            {5, 101 + 20i, 76*20 + circle},
		`<ellipse cx="20" rx="20" ry="10"/>`:                       {-10i, 40 + 10i, 2 * circle},
		`<circle r="10" transform="scale(-1 1)"/>`:                 {-10 - 10i, 10 + 10i, -circle},
		`<path transform="rotate(90 40 0)" ` + wedge + `/>`:        {10 - 40i, 40, 600},
		`<path transform="skewX(45)" ` + wedge + `/>`:              {0, 70 + 30i, 600},
		`<path style="transform: rotate(0.5turn)" ` + wedge + `/>`: {-40 - 30i, 0, 600},

		`<g transform="translate(5),scale(2)"><path transform="matrix(1 0 0 1 0 9)" ` + wedge + `/></g>`: {
			5 + 18i, 85 + 78i, 2400},
		`<defs><path id="a" ` + wedge + `/></defs><use xlink:href="#a" x="1" transform="scale(2)"/>`: {
			2, 82 + 60i, 2400},
		`<symbol id="a" viewBox="0 0 40 30"><path ` + wedge + `/></symbol><use href="#a" width="100" height="60"/>`: {
			10, 90 + 60i, 2400},
	} {
		outlines := outlinesOf(t, svg(body))
		require.Len(t, outlines, 1, body)
		b := bounds(outlines[0].points)
		assert.InDelta(t, 0, cmplx.Abs(b.min-want.min)+cmplx.Abs(b.max-want.max), 0.05, "%s has %v", body, b)
		assert.InDelta(t, want.area, signedArea(outlines[0].points), 0.005*math.Abs(want.area)+0.01, body)
	}
}

func TestWhatIsNotShownIsLeftOut(t *testing.T) {
	for _, format := range []string{
		`<defs>%s</defs>`, `<clipPath>%s</clipPath>`, `<mask>%s</mask>`, `<marker>%s</marker>`, `<symbol>%s</symbol>`,
		`<g display="none">%s</g>`, `<g style="color:red; DISPLAY : none !important">%s</g>`, `<g opacity="0">%s</g>`,
		`<g visibility="hidden">%s</g>`, `<g stroke-opacity="0.0">%s</g>`, `<x:y xmlns:x="other">%s</x:y>`,
		`<g class="a b">%s</g><style><![CDATA[/* .b{} */ .c, g.b { display: none } g {display: inline}]]></style>`,
		`<style>#a > circle{stroke:none}@media print{circle{stroke:red}}</style><g id="a">%s</g>`,
		`<switch><g/>%s</switch>`,
	} {
		assert.Empty(t, outlinesOf(t, svg(fmt.Sprintf(format, `<circle r="9"/>`))), format)
	}
	const shownAgain = `<g visibility="hidden"><circle r="9" visibility="visible"/></g>`
	assert.Len(t, outlinesOf(t, svg(shownAgain)), 1)
	assert.Len(t, outlinesOf(t, `<svg viewBox="0 0 9 9"><circle r="9"/><circle cx="99" r="9"/></svg>`), 1)
}

// stadium returns the data of a clockwise path with straights of 600. Its length is 1200 and 2 pi times its radius.
func stadium(radius int) string {
	return fmt.Sprintf("M0 %dh600a1 1 0 0 1 0 %dh-600a1 1 0 0 1 0 %dz", -radius, 2*radius, -2*radius)
}

func lines(t *testing.T, text string) []*foreign.Line {
	t.Helper()
	file, err := Read(text)
	require.NoError(t, err)
	var all []*foreign.Line
	for _, route := range file.Routes {
		line, err := route.Line()
		require.NoError(t, err)
		all = append(all, line)
	}
	return all
}

func TestEachWayToDrawARoadGivesOneLap(t *testing.T) {
	path := func(data string) string { return `<path d="` + data + `"/>` }
	filled := func(data string) string { return `<path fill="red" stroke="none" d="` + data + `"/>` }
	lap := path(stadium(100))
	for name, text := range map[string]string{
		"a line":        svg(lap),
		"stroked twice": svg(lap + lap),
		"a band":        svg(filled(stadium(110) + stadium(90))),
		"three lines":   svg(path(stadium(90)) + lap + path(stadium(110))),
		"a band with a gap": svg(filled("M10-110H600a1 1 0 0 1 0 220H0a1 1 0 0 1 0-220" +
			"v20a1 1 0 0 0 0 180H600a1 1 0 0 0 0-180H10z")),
		"sectors": svg(path("M0-100h600") + path("M0 100h600a1 1 0 0 0 0-200") + path("M0 100a1 1 0 0 1 0-200")),
		"scenery": svg(`<rect x="-999" y="-999" width="3000" height="2000" rx="20" fill="green"/>` + lap +
			path("M99-100l20 20h300l20-20") + filled("M0 0l30 40h-60z") + `<text>Turn 1</text>`),
		"Illustrator": `<?xml version="1.1" encoding="iso-8859-1"?><!-- <a> -->
			<!DOCTYPE svg PUBLIC "a" "b" [<!ENTITY ns "http://www.w3.org/2000/svg">
			<!ENTITY st0 "fill:none;stroke:red">]>
			<svg xmlns="&ns;"><switch><foreignObject requiredExtensions="&ai;"/>
			<g><path style="&st0;" d="` + stadium(100) + `"/></g></switch></svg>`,
		"a prefix": `<s:svg xmlns:s="http://www.w3.org/2000/svg">
			<s:path stroke="red" d="` + stadium(100) + `"/></s:svg>`,
	} {
		found := lines(t, text)
		require.Len(t, found, 1, name)
		assert.InEpsilon(t, 1200+200*math.Pi, foreign.Length(found[0].Points), 0.005, name)
		assert.Empty(t, found[0].Warnings, name)
	}
}

func TestTheLikeliestLapIsFirst(t *testing.T) {
	file, err := Read(svg(`<circle r="900" fill="green" stroke="none"/>
		<g xmlns:i="inkscape" i:label="Club"><circle id="circle12" r="260"/></g>
		<path id="Grand Prix" d="` + stadium(300) + `"/>`))
	require.NoError(t, err)
	require.Len(t, file.Routes, 3)
	assert.Equal(t, 1, file.Default)
	assert.Equal(t, "Grand Prix", file.Routes[0].Name)
	assert.Equal(t, "Club", file.Routes[1].Name)
}

func TestGuessesAreWarnedOf(t *testing.T) {
	for body, want := range map[string]string{
		`<circle r="90"/><circle cx="300" r="80"/>`:        "--route",
		`<circle r="90" fill="red" stroke="none"/>`:        "an edge of a filled shape",
		`<circle r="90"/><path d="M0 0h300v300h-300"/>`:    "a longer line",
		`<path d="M90 0h300v300h-390v-300"/>`:              "stops short",
		"<circle r='90'/>\n<path d='M0 0L1 2 3 oops'/>":    `line 2, in <path>: it has "oops"`,
		`<circle r="90"/><use href="other.svg#a"/>`:        "not in this file",
		`<circle r="90"/><g transform="spin(3)"><a/></g>`:  "not a transform",
		`<circle r="90"/><circle r="3 furlongs" cx="20"/>`: "nothing more",
	} {
		assert.Contains(t, strings.Join(lines(t, svg(body))[0].Warnings, "\n"), want, body)
	}
}

func TestADrawingWithNoLapSaysWhy(t *testing.T) {
	for body, want := range map[string]string{
		`<rect width="9" height="9" fill="red" stroke="none"/>`: "other than a background",
		`<rect width="9" height="9"/><image href="a.png"/>`:     "a picture in place of a path",
		`<rect width="9" height="9"/><path d="M0 0l5 5 3-4"/>`:  "all the way round",
		`<path d="M0 0h9v9z5"/>`:                                "should be a command",
	} {
		file, err := Read(svg(body))
		require.NoError(t, err)
		assert.Empty(t, file.Routes, body)
		require.ErrorContains(t, file.WhyNoRoute, want)
	}
	_, err := Read("<svg>\n<path d='M0 0")
	require.ErrorContains(t, err, "line 2: the drawing is damaged or cut short")
}

func TestWorkIsBounded(t *testing.T) {
	var bomb strings.Builder
	bomb.WriteString(`<g id="a0"/>`)
	for i := range 40 {
		fmt.Fprintf(&bomb, `<g id="a%d"><use href="#a%d"/><use href="#a%[2]d"/></g>`, i+1, i)
	}
	for name, text := range map[string]string{
		"copies": svg(bomb.String()),
		"a loop": svg(`<g id="a"><use href="#a"/></g>`),
		"depth":  svg(strings.Repeat("<g>", 1000)),
		"points": svg(`<path d="M0 0` + strings.Repeat("a9 9 0 111 0", 20_000) + `"/>`),
		"entities": `<!DOCTYPE svg [<!ENTITY a "` + strings.Repeat("a", 10_000) + `">]>` +
			svg(strings.Repeat("&a;", 10_000)),
	} {
		_, err := Read(text)
		require.ErrorContains(t, err, "the limit", name)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(svg(`<style>.a,#b g{fill:red}</style><path class="a" d="` + stadium(99) + stadium(90) + `"/>`))
	f.Add(svg(`<symbol id="a" viewBox="0 0 9 9"><path d="M0 0q5 5 9 0t3 3c1 2 3 4 5 6s1 1 2 9"/></symbol>` +
		`<use href="#a" transform="rotate(9)scale(2)"/><rect width="9" height="50%" rx="4"/>`))
	f.Fuzz(func(t *testing.T, text string) {
		if !Is(text) {
			return
		}
		file, err := Read(text)
		if err != nil {
			return
		}
		for _, route := range file.Routes {
			line, err := route.Line()
			require.NoError(t, err)
			require.False(t, math.IsNaN(foreign.Length(line.Points)))
		}
	})
}
