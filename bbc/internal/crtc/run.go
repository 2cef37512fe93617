package crtc

// Span is a run of characters over which only the address changes.
type Span struct {
	Length int
	Addr   uint16 // the address of the first character
	Raster byte
	// The signals have a struct of their own because the compiler keeps a struct
	// in registers only if it has at most four fields.
	Signals
}

// Signals are the chip's other outputs.
type Signals struct {
	Display bool // the characters are displayed
	HSync   bool // horizontal sync starts with the first character
}

// Next clocks the chip for at least one character and at most limit, and returns
// its outputs. When vertical sync changes, the span is one character long.
func (c *CRTC) Next(limit int) Span {
	vsync := c.vsync
	c.beginCharacter()
	span := Span{Length: 1, Addr: c.addr, Raster: c.outputRaster(), Signals: Signals{
		Display: c.inLine && c.inRows && c.displayEnabled(),
		HSync:   c.column == c.reg[regHSyncColumn] && c.reg[regSyncWidths]&syncWidthMask != 0,
	}}
	inRows := c.inRows
	c.endCharacter()
	if c.column != 0 && c.vsync == vsync && c.inRows == inRows {
		quiet := min(c.quietCharacters(), limit-1)
		c.column += byte(quiet)
		c.addr = (c.addr + uint16(quiet)) & addressMask
		span.Length += quiet
	}
	return span
}

// PlainLine reports whether a line starts here that fits in limit characters, and in which nothing happens but
// its displayed characters and then horizontal sync. If so, it returns the span of the displayed characters,
// and the number of characters from the start of sync to the line's end. [CRTC.SkipPlainLine] passes the line.
func (c *CRTC) PlainLine(limit int) (displayed Span, afterSync int, ok bool) {
	count, sync := c.reg[regLineDisplayed], c.reg[regHSyncColumn]
	if c.column != 0 || limit < c.LineLength() || !c.ordinaryLine() {
		return Span{}, 0, false
	}
	if count == 0 || sync < count || sync > c.reg[regLineTotal] || c.reg[regSyncWidths]&syncWidthMask == 0 {
		return Span{}, 0, false
	}
	displayed = Span{Length: int(count), Addr: c.addr, Raster: c.outputRaster()}
	displayed.Display = c.inRows && c.displayEnabled()
	return displayed, c.LineLength() - int(sync), true
}

// SkipPlainLine passes over the line that [CRTC.PlainLine] has just described, and returns its length.
func (c *CRTC) SkipPlainLine() int { return c.skipLines(c.LineLength()) }

func (c *CRTC) displayEnabled() bool { return c.reg[regMode]&modeDisplayOff != modeDisplayOff }

// outputRaster returns the raster address that the chip puts out.
func (c *CRTC) outputRaster() byte {
	if c.interlacedVideo() {
		return c.raster | c.fields&1
	}
	return c.raster
}

// quietCharacters returns the number of characters from here on which nothing
// changes but the column and the address.
func (c *CRTC) quietCharacters() int {
	if c.checkAdjust {
		return 0
	}
	// Find the nearest column at which something happens. The differences wrap round, as the counter does.
	n := min(
		1-c.column,
		c.reg[regLineDisplayed]-c.column,
		c.reg[regHSyncColumn]-c.column,
		c.reg[regLineTotal]-c.column,
	)
	if c.vsyncDue() {
		if !c.Late() {
			return 0
		}
		n = min(n, c.reg[regLineTotal]/2-c.column)
	}
	return int(n)
}

// Skip clocks the chip for limit characters, or through the first on which
// vertical sync changes, and returns how many that was.
func (c *CRTC) Skip(limit int) int {
	n, vsync := 0, c.vsync
	for n < limit && c.vsync == vsync {
		if c.ordinaryLine() && limit-n >= c.LineLength() {
			n += c.skipLines(limit - n)
		} else {
			n += c.Next(limit - n).Length
		}
	}
	return n
}

// ordinaryLine reports whether a line starts here in which nothing happens to the
// vertical counters or sync until its end.
func (c *CRTC) ordinaryLine() bool {
	return c.column == 0 && c.inLine && c.addr == c.rowAddr && c.reg[regLineTotal] >= 2 &&
		c.stage == stageRows && c.pastFirstLine && !c.checkAdjust && !c.inLastRaster() &&
		!c.vsync && !c.vsyncDue() && !c.rowsEnding() && !c.parityChanging()
}

// skipLines passes over an ordinary line, or over the rest of its row if that fits
// in limit characters. It returns the number of characters passed.
func (c *CRTC) skipLines(limit int) int {
	n := c.LineLength()
	rest := c.linesLeftInRow()
	if c.row != c.reg[regRowTotal] && rest > 0 && n*(rest+1) <= limit {
		n *= rest + 1
		c.raster = c.lastRaster()
	}
	if c.reg[regLineDisplayed] <= c.reg[regLineTotal] {
		c.nextRowAddr = (c.addr + uint16(c.reg[regLineDisplayed])) & addressMask
	}
	c.endLine()
	c.compareRow()
	return n
}

// linesLeftInRow counts the lines that are sure to follow this one in its row.
func (c *CRTC) linesLeftInRow() int {
	rest := max(int(c.lastRaster())-int(c.raster), 0)
	if c.interlacedVideo() {
		return (rest + 1) / 2
	}
	return rest
}

// Coming predicts what the chip will display. For the next chars characters,
// unless a register is written, every address displayed is one of the count
// addresses that start at first.
func (c *CRTC) Coming() (first uint16, count, chars int) {
	if c.column > c.reg[regLineTotal] {
		return c.addr, 1, 1
	}
	first = (c.addr - uint16(c.column)) & addressMask
	count = c.LineLength()
	chars = count - int(c.column)
	if c.stage == stageRows && first == c.rowAddr {
		chars += c.linesLeftInRow() * count
	}
	if !c.inRows && chars > count { // nothing is displayed, and no new frame starts within the row
		count = 0
	}
	return first, count, chars
}

// Cursor returns the cursor's address, and whether it shows on the given raster in this field.
func (c *CRTC) Cursor(raster byte) (addr uint16, shown bool) {
	const steady, hidden, fast = 0, 1, 2 // the blink modes; the fourth is slow
	switch c.reg[regCursorStart] >> 5 {
	case steady:
		shown = true
	case hidden:
		return 0, false
	case fast:
		shown = c.fields&8 != 0
	default:
		shown = c.fields&16 != 0
	}
	if c.interlacedVideo() {
		raster |= 1
	}
	shown = shown && c.reg[regMode]&modeCursorOff != modeCursorOff &&
		raster >= c.reg[regCursorStart]&rasterMask && raster <= c.reg[regCursorEnd]
	return c.word(regCursorHigh), shown
}
