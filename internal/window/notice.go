package window

import (
	"image"
	"image/color"
	"strings"

	"github.com/revs-emu/revs/roms"
)

// A notice is forty columns of our operating system's font, at twice the size.
const (
	noticeColumns = 40
	glyphSize     = 8
	noticeScale   = 2
	linePitch     = 11
)

// notice draws paragraphs of ASCII text on a panel.
func notice(paragraphs ...string) image.Image {
	lines := []string{""}
	for _, paragraph := range paragraphs {
		lines = append(append(lines, wrap(paragraph, noticeColumns-4)...), "")
	}
	panel := image.NewPaletted(
		image.Rect(0, 0, noticeColumns*glyphSize*noticeScale, len(lines)*linePitch*noticeScale),
		color.Palette{color.RGBA{R: 0x80, A: 0xFF}, color.White})
	os := roms.OS()
	font := os.Code[os.Symbols["font"]-os.Origin:]
	for y := range panel.Rect.Dy() {
		row := y / noticeScale % linePitch
		for column, char := range []byte("  " + lines[y/noticeScale/linePitch]) {
			for x := 0; x < glyphSize*noticeScale && row < glyphSize; x++ {
				bits := font[int(min(max(char, ' '), '~')-' ')*glyphSize+row]
				panel.SetColorIndex(column*glyphSize*noticeScale+x, y, bits<<(x/noticeScale)>>7)
			}
		}
	}
	return panel
}

func wrap(text string, width int) (lines []string) {
	for word := range strings.FieldsSeq(text) {
		if last := len(lines) - 1; last >= 0 && len(lines[last])+1+len(word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}
