package bbc

import (
	"image"

	"github.com/revs-emu/revs/bbc/internal/crtc"
	"github.com/revs-emu/revs/bbc/internal/teletext"
	"github.com/revs-emu/revs/bbc/internal/ula"
)

// PixelAspect is a pixel's width over its height on a PAL monitor, whose
// square pixels come at 14.75 MHz.
const PixelAspect = 14.75 / 16

// The raster starts at the two sync pulses. It has 16 MHz pixels, and two rows
// of them to a scanline.
const (
	rasterWidth  = 1024
	rasterHeight = 640
	// teletextDelay is the pixels by which the teletext chip's output lags.
	teletextDelay = 3 * teletext.Width
	// blankRaster is the raster address line that blanks the gaps of modes 3 and 6.
	blankRaster = 0x08
)

// blankPicture is the picture of a field in which nothing was displayed.
var blankPicture = image.Rect(240, 64, 240+640, 64+512)

// display is the monitor, and the parts of the video hardware that make pixels
// and have no effect on the machine.
type display struct {
	deliver  func(*image.Paletted)
	pixels   []byte
	picture  image.Paletted
	drawn    image.Rectangle // the displayed area of this field so far
	x, y     int
	synced   bool // this field has been seen from its start
	inLine   bool // the last span was displayed
	shifter  ula.Shifter
	teletext teletext.Decoder
	guarded  []byte
}

// OnField has watch called at each vertical sync with the field that it ends,
// cropped to the displayed area. Its bounds give its place on the screen. watch must not keep the
// picture or use the machine. With nil, nothing is drawn.
func (m *Machine) OnField(watch func(picture *image.Paletted)) {
	m.syncVideo()
	switch {
	case watch != nil && m.display == nil:
		m.display = &display{
			deliver: watch, pixels: make([]byte, rasterWidth*rasterHeight),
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

// draw clocks the CRTC for one span of at most limit characters, draws it, and
// returns its length.
func (d *display) draw(s *State, limit int) int {
	inVSync := s.crtc.VSync()
	span := s.crtc.Next(limit)
	if d.inLine && !span.Display {
		d.teletext.EndLine()
	}
	d.inLine = span.Display
	if span.HSync {
		d.x, d.y = 0, min(d.y+2, rasterHeight)
	}
	if s.crtc.VSync() && !inVSync {
		d.flyBack(&s.crtc)
	}
	if span.Display && d.synced {
		d.drawSpan(s, span)
	}
	d.x = min(d.x+span.Length*s.ula.CharacterWidth(), rasterWidth)
	return span.Length
}

func (d *display) flyBack(chip *crtc.CRTC) {
	// A CRTC that has not been programmed yet gives sync pulses much too fast
	// for a monitor to follow.
	if d.synced && d.y >= rasterHeight/2 {
		if d.picture.Rect = d.drawn; d.drawn.Empty() {
			d.picture.Rect = blankPicture
		}
		d.picture.Pix = d.pixels[d.picture.Rect.Min.Y*rasterWidth+d.picture.Rect.Min.X:]
		d.deliver(&d.picture)
	}
	for y := d.drawn.Min.Y; y < d.drawn.Max.Y; y++ {
		clear(d.pixels[y*rasterWidth:][d.drawn.Min.X:d.drawn.Max.X])
	}
	d.drawn, d.synced = image.Rectangle{}, true
	d.x, d.y = rasterWidth, 0 // nothing shows before the first horizontal sync
	if chip.Late() {          // it has a line more before its picture; keep the two fields level
		d.y = -2
	}
	d.teletext.StartField(chip.Fields())
}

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
			d.teletext.Draw(code, (*[teletext.Width]byte)(upper[i*width:]), (*[teletext.Width]byte)(lower[i*width:]))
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

// drawBitmap draws in pieces over which RAM addresses run in step with the CRTC's.
func (d *display) drawBitmap(s *State, span crtc.Span, pixels []byte) {
	width := s.ula.CharacterWidth()
	for addr := span.Addr; len(pixels) > 0; {
		count := 0x100 - int(addr&0xFF)
		if addr&screenTeletext != 0 {
			count = 1
		}
		count = min(count, len(pixels)/width)
		d.shifter.Draw(&s.ula, pixels[:count*width], s.cpu.Mem[s.screenAddress(addr, span.Raster):])
		addr, pixels = addr+uint16(count), pixels[count*width:]
	}
}

func invert(pixels []byte, blended bool) {
	bits := byte(ula.White)
	if blended {
		bits = teletext.Invert
	}
	for i := range pixels {
		pixels[i] ^= bits
	}
}
