package crtc

// Span is a run of characters over which only the address changes.
type Span struct {
	Length  int
	Addr    uint16 // of the first character
	Raster  byte
	Signals // apart, because the compiler keeps a struct of four fields in registers
}

// Signals are the chip's other outputs.
type Signals struct {
	Display bool
	HSync   bool // horizontal sync starts with the first character
}

// Next clocks the chip for at least one character and at most limit. A change
// of vertical sync comes with a span of one character.
func (c *CRTC) Next(limit int) Span {
	vsync := c.vsync
	c.beginCharacter()
	span := Span{1, c.addr, c.raster, Signals{
		Display: c.inLine && c.inRows && c.reg[regMode]&modeDisplayOff != modeDisplayOff,
		HSync:   c.column == c.reg[regHSyncColumn] && c.reg[regSyncWidths]&0x0F != 0,
	}}
	if c.interlacedVideo() {
		span.Raster |= c.fields & 1
	}
	inRows := c.inRows
	c.endCharacter()
	if c.column != 0 && c.vsync == vsync && c.inRows == inRows {
		quiet := min(c.quiet(), limit-1)
		c.column += byte(quiet)
		c.addr = (c.addr + uint16(quiet)) & addressMask
		span.Length += quiet
	}
	return span
}

// quiet counts the characters to come on which the chip only counts.
func (c *CRTC) quiet() int {
	if c.checkAdjust {
		return 0
	}
	n := min(1-c.column, c.reg[regLineDisplayed]-c.column, c.reg[regHSyncColumn]-c.column, c.reg[regLineTotal]-c.column)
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

// ordinaryLine says whether a line starts here in which nothing happens to the
// vertical counters or sync until its end.
func (c *CRTC) ordinaryLine() bool {
	return c.column == 0 && c.inLine && c.addr == c.rowAddr && c.reg[regLineTotal] >= 2 &&
		c.stage == stageRows && c.pastFirstLine && !c.checkAdjust && !c.inLastRaster() &&
		!c.vsync && !c.vsyncDue() && !c.rowsEnding() && !c.parityChanging()
}

// skipLines passes an ordinary line, or all the rest of its row.
func (c *CRTC) skipLines(limit int) int {
	n := c.LineLength()
	if rest := c.linesLeftInRow(); c.row != c.reg[regRowTotal] && rest > 0 && n*(rest+1) <= limit {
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

// Coming says that for the next chars characters, unless a register is
// written, every address displayed is among the count that start at first.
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
	if !c.inRows && chars > count { // and no new frame starts within the row
		count = 0
	}
	return first, count, chars
}

// Cursor gives the cursor's address, and whether it shows now on a raster.
func (c *CRTC) Cursor(raster byte) (addr uint16, shown bool) {
	const steady, hidden, fast = 0, 1, 2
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
	return c.word(regCursorHigh), shown && c.reg[regMode]&modeCursorOff != modeCursorOff &&
		raster >= c.reg[regCursorStart]&rasterMask && raster <= c.reg[regCursorEnd]
}
