// Package crtc is the Hitachi 6845 CRT controller: the counters that make
// screen addresses and sync pulses, with interlace.
//
// The chip is clocked in characters. It compares counters with registers only
// for equality, so a register written below its counter lets the counter run
// round. [CRTC.Next] gives its outputs a run of characters at a time, for
// drawing; [CRTC.Skip] reaches the same state quickly when nobody is looking.
//
// Start reading at beginCharacter and endCharacter in crtc.go, which define what
// one character does. run.go holds the short cuts, and a test checks that they
// agree with clocking one character at a time.
//
// Not emulated: the light pen, and the display and cursor skews, other than
// the setting of each that turns it off.
package crtc

import (
	"fmt"

	"github.com/revs-emu/revs/internal/base/wire"
)

// The registers, R0 to R15.
const (
	regLineTotal = iota
	regLineDisplayed
	regHSyncColumn
	regSyncWidths
	regRowTotal
	regAdjustLines
	regRowsDisplayed
	regVSyncRow
	regMode
	regLastRaster
	regCursorStart
	regCursorEnd
	regStartHigh
	regStartLow
	regCursorHigh
	regCursorLow
	registerCount
)

// registerMasks holds the bits that each register has.
var registerMasks = [registerCount]byte{
	0xFF, 0xFF, 0xFF, 0xFF, 0x7F, 0x1F, 0x7F, 0x7F, 0xF3, 0x1F, 0x7F, 0x1F, 0x3F, 0xFF, 0x3F, 0xFF,
}

// The fields of the mode register.
const (
	modeInterlaceSync  = 0x01
	modeInterlaceVideo = 0x03 // each field shows alternate rasters
	modeDisplayOff     = 0x30
	modeCursorOff      = 0xC0
)

const (
	addressMask = 0x3FFF
	rowMask     = 0x7F
	rasterMask  = 0x1F
	selectMask  = 0x1F
	// syncWidthMask covers one of the two widths in regSyncWidths. Horizontal sync
	// has the low four bits and vertical sync has the high four.
	syncWidthMask = 0x0F
)

// stage is how near the frame is to its end. The chip decides at column 1 that
// a line is the last of the last row, and a character later whether it is the
// last of the vertical adjustment; register writes after that are too late.
type stage uint8

const (
	stageRows      stage = iota // the rows of characters
	stageAdjusting              // the rows are over, or will be at the end of this line
	stageLastLine               // the last line of the frame, unless interlace adds one
	stageExtraLine              // the line that interlace adds to every other field
)

// CRTC is the chip's state. The zero value is the chip at power-on.
type CRTC struct {
	reg      [registerCount]byte
	selected byte

	column, raster, row byte // raster counts the scanlines within a row of characters
	addr                uint16
	rowAddr             uint16 // where each line of this row starts
	nextRowAddr         uint16 // latched where the line's display ends

	inLine, inRows bool // the horizontal and vertical halves of display enable
	pastFirstLine  bool

	stage       stage
	adjustLines byte // counts the lines of vertical adjustment, which follow the rows
	checkAdjust bool // the adjustment is compared on the next character
	inAdjust    bool // this line is one of the adjustment's

	vsync      bool
	vsyncLines byte // counts the lines of the vertical sync pulse
	rowSynced  bool // this row has started a vertical sync, and so cannot start another
	fields     byte // counts the ends of the displayed rows
	lateField  bool // with interlace: sync comes at mid-line, and a line is added
}

// Select chooses the register for Read and Write.
func (c *CRTC) Select(reg byte) { c.selected = reg & selectMask }

// SelectsCursor reports whether the selected register is one of the two that place the cursor.
func (c *CRTC) SelectsCursor() bool { return c.selected == regCursorHigh || c.selected == regCursorLow }

// Write writes the selected register.
func (c *CRTC) Write(value byte) {
	if c.selected < registerCount {
		c.reg[c.selected] = value & registerMasks[c.selected]
	}
}

// Read reads the selected register. Most are write-only, and read as 0.
func (c *CRTC) Read() byte {
	if c.selected >= regStartHigh && c.selected < registerCount {
		return c.reg[c.selected]
	}
	return 0
}

// VSync returns the level of the vertical sync output.
func (c *CRTC) VSync() bool { return c.vsync }

// Late reports whether this field's vertical sync comes half a line late.
func (c *CRTC) Late() bool { return c.lateField && c.reg[regMode]&modeInterlaceSync != 0 }

// Fields returns the number of fields so far, modulo 256.
func (c *CRTC) Fields() byte { return c.fields }

// LineLength returns the number of characters in a scanline.
func (c *CRTC) LineLength() int { return int(c.reg[regLineTotal]) + 1 }

// Start returns the address of the frame's first character.
func (c *CRTC) Start() uint16 { return c.word(regStartHigh) }

// word returns the value of a pair of registers, given the first.
func (c *CRTC) word(high int) uint16 { return uint16(c.reg[high])<<8 | uint16(c.reg[high+1]) }

func (c *CRTC) interlacedVideo() bool { return c.reg[regMode]&modeInterlaceVideo == modeInterlaceVideo }

// lastRaster returns the raster count that ends a row.
func (c *CRTC) lastRaster() byte {
	if c.interlacedVideo() {
		return c.reg[regLastRaster] &^ 1
	}
	return c.reg[regLastRaster]
}

// beginCharacter makes the comparisons that show on this character's outputs.
func (c *CRTC) beginCharacter() {
	if c.column == c.reg[regLineDisplayed] {
		c.nextRowAddr = c.addr
		c.inLine = false
	}
	if c.column == c.reg[regLineTotal] {
		c.inLine = false
	}
	if c.vsyncDue() && (!c.Late() || c.column == c.reg[regLineTotal]/2) {
		c.vsync = !c.vsync
		c.vsyncLines = 0
		c.rowSynced = c.rowSynced || c.vsync
	}
}

// vsyncDue reports whether vertical sync changes at the next chance. A pulse that
// ends just as another should start goes on for sixteen more lines.
func (c *CRTC) vsyncDue() bool {
	starts := c.row == c.reg[regVSyncRow] && !c.rowSynced
	if !c.vsync {
		return starts
	}
	return !starts && c.vsyncLines > 0 && c.vsyncLines&syncWidthMask == c.reg[regSyncWidths]>>4
}

// endCharacter moves the counters on.
func (c *CRTC) endCharacter() {
	c.addr = (c.addr + 1) & addressMask
	if c.checkAdjust && c.stage == stageAdjusting {
		if c.adjustLines == c.reg[regAdjustLines] {
			c.stage = stageLastLine
		}
		c.adjustLines = (c.adjustLines + 1) & rasterMask
	}
	c.checkAdjust = c.column == 1
	if c.column == 1 && c.inLastRaster() {
		c.stage = max(c.stage, stageAdjusting)
		c.adjustLines = 0
	}
	if c.column == c.reg[regLineTotal] {
		c.endLine()
	} else {
		c.column++
	}
	c.compareRow()
}

// inLastRaster reports whether this is the last line of the frame's last row.
func (c *CRTC) inLastRaster() bool { return c.row == c.reg[regRowTotal] && c.raster == c.lastRaster() }

// compareRow makes the comparisons with the row counter, which happen on every
// character. It ends the displayed rows, and decides whether this is a late field.
func (c *CRTC) compareRow() {
	if c.rowsEnding() {
		c.inRows = false
		c.fields++
	}
	if c.parityChanging() {
		c.lateField = !c.lateField
	}
}

// rowsEnding reports whether the displayed rows end now. They cannot end in the frame's first line.
func (c *CRTC) rowsEnding() bool {
	return c.row == c.reg[regRowsDisplayed] && c.inRows && c.pastFirstLine
}

// parityChanging reports whether lateField must now flip to follow the count of fields.
func (c *CRTC) parityChanging() bool {
	return (c.row == c.reg[regRowsDisplayed] || c.row == c.reg[regVSyncRow]) && c.lateField != (c.fields&1 != 0)
}

// endLine moves the counters on to the next scanline, which may start a new row or frame.
func (c *CRTC) endLine() {
	c.column = 0
	c.inLine = true
	c.pastFirstLine = true
	if c.vsync {
		c.vsyncLines = c.vsyncLines&syncWidthMask + 1
	}
	rowOver := c.raster == c.lastRaster()
	if rowOver {
		c.rowAddr = c.nextRowAddr
	}
	if c.interlacedVideo() {
		c.raster |= 1 // so that it counts in twos
	}
	c.raster = (c.raster + 1) & rasterMask
	if rowOver && !c.inAdjust {
		c.row = (c.row + 1) & rowMask
		c.raster = 0
		c.rowSynced = false
	}
	c.inAdjust = c.stage == stageAdjusting
	if c.stage == stageLastLine && c.Late() {
		c.stage = stageExtraLine
	} else if c.stage >= stageLastLine {
		c.startFrame()
	}
	c.addr = c.rowAddr
}

func (c *CRTC) startFrame() {
	c.stage = stageRows
	c.row, c.raster = 0, 0
	c.rowSynced = false
	c.pastFirstLine = false
	c.inRows = true
	c.rowAddr, c.nextRowAddr = c.Start(), c.Start()
	c.lateField = c.lateField && c.vsync
}

func (c *CRTC) String() string {
	return fmt.Sprintf("row %d, raster %d, column %d, registers % X", c.row, c.raster, c.column, c.reg)
}

// Code stores or loads the state.
func (c *CRTC) Code(w *wire.Coder) {
	w.Bytes(c.reg[:])
	wire.Numbers(w, &c.selected, &c.column, &c.raster, &c.row, &c.adjustLines, &c.vsyncLines, &c.fields)
	wire.Numbers(w, &c.addr, &c.rowAddr, &c.nextRowAddr)
	wire.Numbers(w, &c.stage)
	w.Flags(&c.inLine, &c.inRows, &c.pastFirstLine, &c.checkAdjust, &c.inAdjust, &c.vsync, &c.rowSynced, &c.lateField)
	for i, value := range c.reg {
		w.Require(value&^registerMasks[i] == 0)
	}
}
