package flat

import (
	"strings"
	"unicode"
)

// glyphArt is our typeface: capitals made of straight strokes. Each stroke is a run of points, and each
// point is two digits: x from 0 to 4, and y from 0 on the baseline to 6 at the top. A corner that
// is sharper than a right angle needs two strokes.
var glyphArt = map[rune]string{
	'A': "000516364540 0242", 'B': "33444536060030414233 0333", 'C': "4536160501103041",
	'D': "00063645413000", 'E': "46060040 0333", 'F': "460600 0333", 'G': "45361605011030414323",
	'H': "0006 4046 0343", 'I': "2026 1636 1030", 'J': "4641301001", 'K': "0006 4613 0313 1340",
	'L': "060040", 'M': "0006 0622 2246 4640",
	'N': "0006 0640 4046", 'O': "100105163645413010", 'P': "00063645433202",
	'Q': "100105163645413010 2240", 'R': "00063645443303 2340", 'S': "453616050413334241301001",
	'T': "0646 2026", 'U': "060110304146", 'V': "0620 2046",
	'W': "0610 1024 2430 3046", 'X': "0046 0640",
	'Y': "062346 2320", 'Z': "0646 4600 0040",
	'0': "100105163645413010", '1': "1526 2620", '2': "05163645440100 0040",
	'3': "05163645443323 334241301001",
	'4': "3036 3602 0242", '5': "460604344341301001", '6': "36160501103041433404",
	'7': "0646 4610",
	'8': "130405163645443313 130201103041423313", '9': "10304145361605031242",
	'.': "2021", ',': "2110", ':': "2021 2425", '-': "1333", '+': "0343 2125", '/': "1036", '\'': "2624",
	'!': "2622 2021", '?': "05163645442322 2021",
	'(': "36252130", ')': "16252110",
	' ': "",
}

// The typeface's measures, in the units of its points.
const (
	glyphHeight = 6
	glyphPitch  = 5.7
	narrowPitch = 3.2 // for spaces and small punctuation
	mostPoints  = 12  // in a stroke
	slant       = 0.16
)

var glyphs = readGlyphs()

func readGlyphs() map[rune][][]Point {
	all := map[rune][][]Point{}
	for char, art := range glyphArt {
		all[char] = nil
		for digits := range strings.FieldsSeq(art) {
			var stroke []Point
			for i := 0; i < len(digits); i += 2 {
				stroke = append(stroke, Point{float32(digits[i] - '0'), float32(digits[i+1] - '0')})
			}
			all[char] = append(all[char], stroke)
		}
	}
	return all
}

func pitchOf(char rune) float64 {
	if strings.ContainsRune(" .,:'!", char) {
		return narrowPitch
	}
	return glyphPitch
}

// TextWidth returns the width of some text whose capitals have a height.
func TextWidth(text string, height float64) float64 {
	width := 0.0
	for _, char := range text {
		width += pitchOf(char)
	}
	return width * height / glyphHeight
}

// Stroke is one line of a letter, through the first Count of its points.
type Stroke struct {
	Points [mostPoints]Point
	Count  int
}

// Strokes calls draw with each stroke of some text. The text starts at the origin, y goes upwards, and
// the capitals have a height of 1. A character that the typeface lacks becomes a question mark.
func Strokes(text string, draw func(Stroke)) {
	const glyphMiddle = 2
	left := 0.0
	for _, char := range text {
		glyph, found := glyphs[unicode.ToUpper(char)]
		if !found {
			glyph = glyphs['?']
		}
		middle := left + pitchOf(char)/2
		for _, stroke := range glyph {
			placed := Stroke{Count: len(stroke)}
			for i, p := range stroke {
				x := middle + float64(p.X-glyphMiddle) + slant*float64(p.Y-glyphHeight/2)
				placed.Points[i] = Pt(x/glyphHeight, float64(p.Y)/glyphHeight)
			}
			draw(placed)
		}
		left += pitchOf(char)
	}
}

// Alignment says which part of some text is put at its point. It is a share of the text's width.
type Alignment float64

// The alignments.
const (
	Left   Alignment = 0
	Centre Alignment = 0.5
	Right  Alignment = 1
)

// Text adds a line of capitals of some height, whose baseline passes through a point.
func (l *List) Text(colour Colour, height float64, at Point, align Alignment, text string) {
	const weight = 0.18 // a stroke's width, as a share of the height
	at.X -= float32(TextWidth(text, height) * float64(align))
	Strokes(text, func(stroke Stroke) {
		points := stroke.Points[:stroke.Count]
		for i, p := range points {
			points[i] = Point{at.X + p.X*float32(height), at.Y - p.Y*float32(height)}
		}
		if points[0] != points[len(points)-1] {
			lengthen(points, float32(weight*height/3))
		}
		l.Line(colour, weight*height, points...)
	})
}

// lengthen moves a stroke's ends outwards, so that they line up with the edges of other strokes.
func lengthen(points []Point, by float32) {
	last := len(points) - 1
	start, end := normalTo(points[0], points[1]), normalTo(points[last-1], points[last])
	points[0] = points[0].moved(Point{start.Y, -start.X}, by)
	points[last] = points[last].moved(Point{-end.Y, end.X}, by)
}
