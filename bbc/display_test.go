package bbc_test

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// art returns a row of pixels as the initials of their colours.
func art(p *image.Paletted, x, y, count, step int) string {
	const initials = ".RGYBMCW"
	var row strings.Builder
	for i := range count {
		c, _ := p.At(x+i*step, y).(color.RGBA)
		red, green, blue := c.R>>7, c.G>>7, c.B>>7
		row.WriteByte(initials[red|green<<1|blue<<2])
	}
	return row.String()
}

func TestPixelsOfEachMode(t *testing.T) {
	// The bits of a pixel are spread as the User Guide shows.
	for name, c := range map[string]struct {
		control, pixels int
		colour          string // of palette entry n
		want            string
	}{
		"mode 4": {0x88, 0b10110001, "n DIV 8 * 7", "WW..WWWW......WW"},
		"mode 5": {0xC4, 0b00110101, "n DIV 8 * 2 + n DIV 2 MOD 2", "....RRRRGGGGYYYY"},
		"mode 2": {0xF4, 0b00100111, "n MOD 8", "MMMMYYYY........"},
		"mode 0": {0x9C, 0b10110001, "n DIV 8 * 7", "W.WW...W........"},
	} {
		fast := ""
		if c.control&0x10 != 0 {
			fast = "CRTC 0, 127 : CRTC 1, 80 : CRTC 2, 98 : CRTC 6, 16"
		}
		m, _ := boot(t, fmt.Sprintf(`
			MODE4 1 : %s : POKE &FE20, %d : POKE &5800, %d
			FOR n, 0, 15 : POKE &FE21, n * 16 + ((%s) EOR 7) : NEXT`,
			fast, c.control, c.pixels, c.colour))
		p := picture(m, 6)
		assert.Equal(t, 640, p.Rect.Dx(), name)
		assert.Equal(t, c.want, art(p, 0, 0, 16, 1), name)
		assert.Equal(t, c.want, art(p, 0, 1, 16, 1), "a scanline is two rows")
	}
}

func TestScreenAddressesWrapRoundTheEndOfRAM(t *testing.T) {
	m, _ := boot(t, `
		MODE4 1 : LATCH 12 : LATCH 13 : CRTC 12, &0F : CRTC 13, &FF
		POKE &7FF8, &80 : POKE &5800, &01`)
	assert.Equal(t, "W..............W.", art(picture(m, 6), 0, 0, 17, 2))
}

func TestChangesLandWhereTheBeamIs(t *testing.T) {
	// Each field, a delay after sync, the program writes a byte. The result is
	// the first character that this makes red, counting 64 to a line.
	firstRed := func(delay, addr, value int) int {
		m, _ := boot(t, fmt.Sprintf(`
			MODE4 0 : FOR n, 8, 15 : POKE &FE21, n * 16 + 6 : NEXT
			.loop VSYNC : POKE &FE21, 7 : POKE %[2]d, 7
			POKE &FE64, LO(%[1]d) : POKE &FE65, HI(%[1]d)
			.wait BIT &FE6D : BVC wait
			POKE %[2]d, %[3]d : JMP loop`, delay, addr, value))
		p := picture(m, 9)
		for y := 0; y < p.Rect.Dy(); y += 2 {
			if x := strings.Index(art(p, 0, y, 40, 16), "R"); x >= 0 {
				return y/2*64 + x
			}
		}
		return -1
	}
	const palette, red, delay = 0xFE21, 0x06, 7_300 // microseconds
	beam := firstRed(delay, palette, red)
	// There are 38 lines from the end of sync to the picture, and the program takes a little time.
	require.InDelta(t, delay-38*64+26, beam, 6)
	assert.InDelta(t, beam+8, firstRed(delay+8, palette, red), 4)

	line, column := beam/64, beam%64
	under := 0x5800 + line/8*320 + column*8 + line%8
	assert.Equal(t, beam, firstRed(delay, under, 0xFF), "a byte that the beam is about to show")
	assert.Equal(t, -1, firstRed(delay, under-8, 0xFF), "a byte that it has just shown")
}

func TestTeletext(t *testing.T) {
	m, _ := boot(t, "MODE7")
	require.NoError(t, m.Load(0x7C00, bytes.Repeat([]byte{' '}, 1000)))
	for row, text := range []string{
		"\x81\x9D\x83 \x9C ",        // red paper, then black again
		"\x92\x21\x62\x7F\x9A\x7F",  // green mosaics, then separated
		"\x94\x7F\x9E\x91\x9F\x93 ", // a held mosaic
		"\x8DI\x8CI", "\x8DI\x8CI",  // double height, then normal
		"\x88\x7F\x89\x7F\x98\x7F", "/", // flashing, steady, concealed; a diagonal
	} {
		require.NoError(t, m.Load(0x7C00+40*uint16(row), []byte(text)))
	}
	p := picture(m, 30)
	assert.Equal(t, image.Rect(0, 0, 640, 500), p.Rect)
	assert.Equal(t, ".RRR..", art(p, 8, 0, 6, 16))
	assert.Equal(t, "..G..GGG", art(p, 4, 22, 8, 8), "top blocks")
	assert.Equal(t, ".....GGG", art(p, 4, 36, 8, 8), "bottom blocks")
	assert.Equal(t, "...GGGGG...GGGGG", art(p, 80, 22, 16, 1), "separated")
	assert.Equal(t, ".BBBR..", art(p, 8, 50, 7, 16), "held")

	column := func(x, top, rows int) (pixels string) {
		for y := range rows {
			pixels += art(p, x, top+y, 1, 1)
		}
		return pixels
	}
	assert.Equal(t, "...."+strings.Repeat("W", 28)+"........", column(16+9, 60, 40), "double height")
	assert.Equal(t, ".."+strings.Repeat("W", 14)+strings.Repeat(".", 24), column(48+9, 60, 40),
		"nothing below normal height")

	rows := map[string]bool{}
	for y := range 20 {
		rows[string(p.Pix[(120+y)*p.Stride:][:16])] = true
	}
	assert.Greater(t, len(rows), 1+5, "rounding gives a diagonal more steps than its five dots")

	shown := 0
	for range 32 {
		switch row := art(picture(m, 2), 24, 108, 3, 32); row {
		case "WW.":
			shown++
		default:
			require.Equal(t, ".W.", row)
		}
	}
	assert.Equal(t, 24, shown, "flashing text is on for three quarters of the time")
	assert.Equal(t, " I I", m.Text()[3])
	assert.Empty(t, m.Text()[1], "mosaics are not text")
}

func TestCursor(t *testing.T) {
	m, _ := boot(t, "MODE4 1 : CRTC 10, 7 : CRTC 11, 8 : CRTC 14, &0B : CRTC 15, 1")
	p := picture(m, 6)
	assert.Equal(t, ".W.", art(p, 8, 14, 3, 16))
	assert.Equal(t, "...", art(p, 8, 12, 3, 16))
	assert.Empty(t, m.Text(), "there is no text outside mode 7")
}
