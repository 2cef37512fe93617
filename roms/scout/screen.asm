\ The split screen: three rows of mode 4 text over four-colour mode 5. As in
\ Revs, a free-running timer makes the split and is never put back in step.

screen    = &2800
rowBytes  = 320
planTop   = 32                          \ the first line of the plan
textMode  = &88
planMode  = &C4

\ The plan's colours, as bytes of four pixels
road  = &00
grass = &0F
paint = &F0

\ These times are in microseconds. The split falls in the fourth row, which is
\ black in both modes.
lineTime     = 64
syncToSplit  = (38 + 26) * lineTime
splitToFoot  = 236 * lineTime
footToSplit  = 20000 - splitToFoot

pixelX = variables
pixelY = variables + 1
ink    = variables + 2
screenVariablesEnd = variables + 3

\ Clears the screen, draws the title, and starts the split's timer just after a vertical sync.
.startScreen
{
    LDA #LO(screen) : STA to
    LDA #HI(screen) : STA to + 1
    LDY #0
.clear
    LDA #road
    LDX to + 1 : CPX #HI(screen + planTop DIV 8 * rowBytes) : BCC fill
    LDA #grass
.fill
    STA (to),Y
    INY : BNE fill
    INC to + 1
    CPX #HI(screen + 32 * rowBytes) - 1 : BNE clear

    LDA #LO(screen + rowBytes) : LDX #HI(screen + rowBytes) : LDY #0 : JSR drawText
    LDA #LO(screen + 2 * rowBytes) : LDX #HI(screen + 2 * rowBytes) : LDY #&80 : JSR drawText

    SEI
    LDX #13
.program
    STX crtcSelect
    LDA registers,X : STA crtcData
    DEX : BPL program
    CLI
    LDA #154 : LDX #textMode : JSR OSBYTE
    FOR field, 1, 3                     \ while the CRTC settles
        LDA #19 : JSR OSBYTE
    NEXT

    SEI
    LDA #intVSync : STA systemVIA + viaIFR
.sync
    BIT systemVIA + viaIFR : BEQ sync
    LDA #timerFreeRun : STA userVIA + viaACR
    LDA #LO(syncToSplit - 2) : STA userVIA + viaT1Low
    LDA #HI(syncToSplit - 2) : STA userVIA + viaT1High
    LDA #LO(splitToFoot - 2) : STA userVIA + viaT1LatchLow
    LDA #HI(splitToFoot - 2) : STA userVIA + viaT1LatchHigh
    LDA #intEnable + intTimer : STA userVIA + viaIER
    LDA IRQ1V : STA oldHandler
    LDA IRQ1V + 1 : STA oldHandler + 1
    LDA #LO(splitHandler) : STA IRQ1V
    LDA #HI(splitHandler) : STA IRQ1V + 1
    CLI
    RTS

.registers
    EQUB 63, 40, 49, &24, 38, 0, 32, 34, 1, 7, &20, 8, HI(screen DIV 8), LO(screen DIV 8)
}

.title
    EQUS " SCOUT: this is not Revs", 0

\ Draws the title at screen address XA. If Y is negative it draws the track's name instead.
.drawText
{
    STA to : STX to + 1
    TYA : BMI name
    LDA #LO(title) : LDX #HI(title) : BNE start
.name
    LDA #8 : JSR advance
    LDA #LO(trackName) : LDX #HI(trackName)
.start
    STA from : STX from + 1
.next
    LDY #0
    LDA (from),Y : BEQ done
    STA glyph
    LDA #10 : LDX #LO(glyph) : LDY #HI(glyph) : JSR OSWORD
    LDY #7
.row
    LDA glyph + 1,Y : STA (to),Y
    DEY : BPL row
    LDA #8 : JSR advance
    INC from : BNE next
    INC from + 1 : BNE next
.advance
    CLC : ADC to : STA to : BCC done
    INC to + 1
.done
    RTS
.glyph
    SKIP 9
}

\ Changes the mode and palette at each timer interrupt. The timer has already
\ reloaded for the part of the screen that is starting, so the latch is set for the next.
.splitHandler
{
    BIT userVIA + viaIFR : BVS ours
    JMP (oldHandler)
.ours
    TXA : PHA
    LDA half : EOR #1 : STA half : TAX
    LDA modes,X : STA ulaControl
    LDA latchesLow,X : STA userVIA + viaT1LatchLow
    LDA latchesHigh,X : STA userVIA + viaT1LatchHigh    \ which clears the flag
    LDA paletteEnds,X : TAX
.entry
    LDA palettes,X : STA ulaPalette
    DEX
    CMP #&10 : BCS entry
    PLA : TAX
    LDA irqA
    RTI

.half        EQUB 0
.modes       EQUB textMode, planMode
.latchesLow  EQUB LO(splitToFoot - 2), LO(footToSplit - 2)
.latchesHigh EQUB HI(splitToFoot - 2), HI(footToSplit - 2)
.paletteEnds EQUB 0 + 15, 16 + 15

\ Text is yellow on black. The plan is black, green, white and red.
.palettes
    FOR n, 0, 15
        EQUB n * 16 + (n DIV 8 * 3 EOR 7)
    NEXT
    FOR n, 0, 15
        colour = n DIV 8 * 2 + n DIV 2 MOD 2
        EQUB n * 16 + ((&1720 >> (4 * colour) AND 7) EOR 7)
    NEXT
}

ALIGN 2                                 \ JMP () cannot read across a page
.oldHandler
    EQUW 0

\ Points "to" and Y at the byte that holds the pixel, and returns its bits in A.
.findPixel
{
    LDA pixelY : LSR A : LSR A : LSR A : TAY
    LDA pixelX : AND #&FC : ASL A
    LDX rowsHigh,Y : BCC add
    INX
.add
    CLC : ADC rowsLow,Y : STA to
    TXA : ADC #0 : STA to + 1
    LDA pixelY : AND #7 : TAY
    LDA pixelX : AND #3 : TAX
    LDA pixelBits,X
    RTS
}

.pixelBits
    EQUB &88, &44, &22, &11
.rowsLow
    FOR row, 0, 31 : EQUB LO(screen + row * rowBytes) : NEXT
.rowsHigh
    FOR row, 0, 31 : EQUB HI(screen + row * rowBytes) : NEXT

\ Sets the pixel to the colour of ink, or inverts it if ink is &FF. Nothing is
\ drawn outside the plan.
.plot
{
    LDA pixelX : CMP #160 : BCS done
    LDA pixelY : CMP #planTop : BCC done
    JSR findPixel
    LDX ink : INX : BEQ change
    STA from
    LDA (to),Y : EOR ink : AND from
.change
    EOR (to),Y : STA (to),Y
.done
    RTS
}

\ Plots a block round the pixel, X pixels to each side and Y lines above and below.
.plotBlock
{
    STX halfWidth : STY halfHeight
    LDA pixelX : STA centreX
    LDA pixelY : STA centreY
    SEC : SBC halfHeight : STA pixelY
    TYA : ASL A : STA linesLeft
.line
    LDA centreX : SEC : SBC halfWidth : STA pixelX
    LDA halfWidth : ASL A : STA pixelsLeft
.pixel
    JSR plot
    INC pixelX
    DEC pixelsLeft : BPL pixel
    INC pixelY
    DEC linesLeft : BPL line
    LDA centreX : STA pixelX
    LDA centreY : STA pixelY
    RTS
.halfWidth  SKIP 1
.halfHeight SKIP 1
.centreX    SKIP 1
.centreY    SKIP 1
.linesLeft  SKIP 1
.pixelsLeft SKIP 1
}
