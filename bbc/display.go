package bbc

import (
	"image"

	"github.com/revs-emu/revs/bbc/internal/crtc"
	"github.com/revs-emu/revs/bbc/internal/teletext"
	"github.com/revs-emu/revs/bbc/internal/ula"
)

// PixelAspect is a pixel's width divided by its height on a PAL monitor. Our
// pixels come at 16 MHz, and square ones would come at 14.75 MHz.
const PixelAspect = 14.75 / 16

// The raster is the area that the beam sweeps, measured from the horizontal and
// vertical sync pulses. It has 16 MHz pixels, and two rows of them to a scanline.
const (
	rasterWidth  = 1024
	rasterHeight = 640
	// teletextDelay is the number of pixels by which the teletext chip's output lags.
	teletextDelay = 3 * teletext.Width
	// blankRaster is the raster address line that blanks the gaps of modes 3 and 6.
	blankRaster = 0x08
)

// blankPicture is the picture of a field in which nothing was displayed.
var blankPicture = image.Rect(240, 64, 240+640, 64+512)

// display is the monitor, and the parts of the video hardware that make pixels
// and have no effect on the machine.
type display struct {
	deliver       func(*image.Paletted)
	pixels        []byte          // the whole raster
	picture       image.Paletted  // the part of pixels that is delivered
	drawn         image.Rectangle // the displayed area of this field so far
	x, y          int             // where the beam is
	seenFromStart bool            // this field has been seen from its start
	inLine        bool            // the last span was displayed
	shifter       ula.Shifter
	teletext      teletext.Decoder
	guarded       []byte // the pages that guardScreen has guarded
}

// OnField arranges for watch to be called at each vertical sync with the field
// that has just ended. The picture is cropped to the displayed area, and its
// bounds say where that area is on the screen. watch must not keep the picture or
// use the machine. If watch is nil, nothing is drawn.
func (m *Machine) OnField(watch func(picture *image.Paletted)) {
	m.syncVideo()
	switch {
	case watch != nil && m.display == nil:
		m.display = &display{
			deliver: watch,
			pixels:  make([]byte, rasterWidth*rasterHeight),
			picture: image.Paletted{Stride: rasterWidth, Palette: teletext.Palette()},
		}
	case watch != nil:
		m.display.deliver = watch
	case m.display != nil:
		m.unguardScreen()
		m.display = nil
	}
	m.planVideo()
	m.schedule()
}

// draw clocks the CRTC for a span or a whole line, of at most limit characters. It draws
// them, and returns how many they were.
func (d *display) draw(s *State, limit int) int {
	if displayed, afterSync, ok := s.crtc.PlainLine(limit); ok {
		d.drawLine(s, displayed, afterSync)
		return s.crtc.SkipPlainLine()
	}
	inVSync := s.crtc.VSync()
	span := s.crtc.Next(limit)
	if d.inLine && !span.Display {
		d.teletext.EndLine()
	}
	d.inLine = span.Display
	if span.HSync {
		d.x = 0
		d.y = min(d.y+2, rasterHeight)
	}
	if s.crtc.VSync() && !inVSync {
		d.flyBack(&s.crtc)
	}
	if span.Display && d.seenFromStart {
		d.drawSpan(s, span)
	}
	d.x = min(d.x+span.Length*s.ula.CharacterWidth(), rasterWidth)
	return span.Length
}

// drawLine does at once what draw would do for each span of a plain line.
func (d *display) drawLine(s *State, displayed crtc.Span, afterSync int) {
	if displayed.Display && d.seenFromStart {
		d.drawSpan(s, displayed)
	}
	if displayed.Display || d.inLine {
		d.teletext.EndLine()
	}
	d.inLine = false
	d.x = min(afterSync*s.ula.CharacterWidth(), rasterWidth)
	d.y = min(d.y+2, rasterHeight)
}

// flyBack handles a vertical sync: it delivers the finished field and starts a blank one.
func (d *display) flyBack(chip *crtc.CRTC) {
	// A CRTC that has not been programmed yet gives sync pulses much too fast
	// for a monitor to follow.
	if d.seenFromStart && d.y >= rasterHeight/2 {
		d.picture.Rect = d.drawn
		if d.drawn.Empty() {
			d.picture.Rect = blankPicture
		}
		d.picture.Pix = d.pixels[d.picture.Rect.Min.Y*rasterWidth+d.picture.Rect.Min.X:]
		d.deliver(&d.picture)
	}
	for y := d.drawn.Min.Y; y < d.drawn.Max.Y; y++ {
		clear(d.pixels[y*rasterWidth:][d.drawn.Min.X:d.drawn.Max.X])
	}
	d.drawn = image.Rectangle{}
	d.seenFromStart = true
	d.x = rasterWidth // nothing shows before the first horizontal sync
	d.y = 0
	if chip.Late() {
		// A late field has one more line above its picture. Starting a line higher keeps the two fields level.
		d.y = -2
	}
	d.teletext.StartField(chip.Fields())
}

// drawSpan draws a displayed span at the beam's position, with the cursor if it falls there.
func (d *display) drawSpan(s *State, span crtc.Span) {
	x, width := d.x, s.ula.CharacterWidth()
	if s.ula.Teletext() {
		x += teletextDelay
	}
	count := min(span.Length, (rasterWidth-x)/width)
	if count <= 0 || d.y < 0 || d.y >= rasterHeight {
		return
	}
	d.drawn = d.drawn.Union(image.Rect(x, d.y, x+count*width, d.y+2))
	upper := d.pixels[d.y*rasterWidth+x:][:count*width]
	lower := d.pixels[(d.y+1)*rasterWidth+x:][:count*width]
	switch {
	case s.ula.Teletext() && width == teletext.Width:
		for i := range count {
			code := s.cpu.Mem[s.screenAddress(span.Addr+uint16(i), span.Raster)]
			upperCell := (*[teletext.Width]byte)(upper[i*width:])
			lowerCell := (*[teletext.Width]byte)(lower[i*width:])
			d.teletext.Draw(code, upperCell, lowerCell)
		}
	case !s.ula.Teletext() && span.Raster&blankRaster == 0:
		d.drawBitmap(s, span, upper)
		copy(lower, upper)
	}
	if cursor, shown := s.crtc.Cursor(span.Raster); shown {
		for i := range count {
			if s.ula.CursorCovers(span.Addr + uint16(i) - cursor) {
				invert(upper[i*width:][:width], s.ula.Teletext())
				invert(lower[i*width:][:width], s.ula.Teletext())
			}
		}
	}
}

// drawBitmap draws a span in a mode other than teletext. The screen can wrap
// round in RAM at any multiple of 256 characters, so the span is drawn in pieces
// that end there. Within a piece, the characters are eight bytes apart.
func (d *display) drawBitmap(s *State, span crtc.Span, pixels []byte) {
	width := s.ula.CharacterWidth()
	for addr := span.Addr; len(pixels) > 0; {
		count := 0x100 - int(addr&0xFF)
		if addr&screenTeletext != 0 { // teletext addresses are not eight bytes apart
			count = 1
		}
		count = min(count, len(pixels)/width)
		d.shifter.Draw(&s.ula, pixels[:count*width], s.cpu.Mem[s.screenAddress(addr, span.Raster):])
		addr += uint16(count)
		pixels = pixels[count*width:]
	}
}

// invert turns pixels to their opposite colours, as the cursor does. blended says
// whether they are teletext pixels, each of which holds two colours.
func invert(pixels []byte, blended bool) {
	bits := byte(ula.White)
	if blended {
		bits = teletext.Invert
	}
	for i := range pixels {
		pixels[i] ^= bits
	}
}
