\ The plan. The track is walked twice: to find its size, and to draw it.
\
\ Coordinates have &8000 added, so that they compare without sign. Where two
\ go together, x is at offset 0 and z at offset 2.

factor   = screenVariablesEnd           \ factor and scale are multiply's inputs
scale    = factor + 2
product  = factor + 4                   \ the top half of its result
position = factor + 6                   \ a point on the inner verge
stride   = factor + 10                  \ the step to the next point
planVariablesEnd = factor + 14

planWidth  = 280                        \ in half pixels, which are about square
planHeight = 200

\ The offsets in a section's entries
sectionFlags  = 0
sectionX      = 1
sectionZ      = 3
sectionOuterX = 4
sectionVector = 5
sectionOuterZ = 6
sectionLength = 7

\ The generated layout
signature       = &5A1B
makeFirstVector = &53F8
hookWorkspace   = &74
hookBytes       = 4

.lowest  EQUW &FFFF, &FFFF
.highest EQUW 0, 0
.margins EQUW 0, 0

\ Finds a scale at which the track fits, and draws the road and the start.
.drawPlan
{
    LDA #LO(measurePoint) : LDX #HI(measurePoint) : JSR walk
    LDA #0 : STA scale
    LDA #16 : STA scale + 1
.shrink                                 \ shrink by a sixteenth until the width and height fit
    LDA scale + 1 : STA factor + 1
    LDA scale
    FOR n, 1, 4 : LSR factor + 1 : ROR A : NEXT
    EOR #&FF : SEC : ADC scale : STA scale
    LDA scale + 1 : SBC factor + 1 : STA scale + 1
    LDX #2
.axis
    LDA highest,X : STA position,X
    LDA highest + 1,X : STA position + 1,X
    JSR scaleAxis
    SEC
    LDA room,X : SBC product : STA margins,X
    LDA room + 1,X : SBC product + 1 : BCC shrink
    LSR A : ROR margins,X
    DEX : DEX : BPL axis

    LDA #road : STA ink
    LDA #LO(drawPoint) : LDX #HI(drawPoint) : JSR walk
    LDY #0 : JSR goToSection
    JSR findOnScreen
    LDA #paint : STA ink
    LDX #2 : LDY #0
    IF marksStartLine : JMP markStartLine : ELSE : JMP plotBlock : ENDIF
.room
    EQUW planWidth, planHeight
}

\ Widens lowest and highest to take in position.
.measurePoint
{
    LDX #2
.axis
    LDA position,X : CMP lowest,X
    LDA position + 1,X : SBC lowest + 1,X : BCS notLowest
    LDA position,X : STA lowest,X
    LDA position + 1,X : STA lowest + 1,X
.notLowest
    LDA position,X : CMP highest,X
    LDA position + 1,X : SBC highest + 1,X : BCC notHighest
    LDA position,X : STA highest,X
    LDA position + 1,X : STA highest + 1,X
.notHighest
    DEX : DEX : BPL axis
    RTS
}

\ Draws a piece of road at position, unless the last piece was on the same pixel.
.drawPoint
{
    JSR findOnScreen
    LDA pixelX : LDX pixelY
    CMP last : BNE moved
    CPX last + 1 : BNE moved
    RTS
.moved
    STA last : STX last + 1
    LDX #1 : LDY #2 : JMP plotBlock
.last
    EQUB 0, 0
}

\ Sets the pixel from position. North is up.
.findOnScreen
    LDX #0 : JSR scaleAxis
    LDA product : CLC : ADC margins : TAY
    LDA product + 1 : ADC #0 : LSR A
    TYA : ROR A
    CLC : ADC #(320 - planWidth) DIV 4 : STA pixelX
    LDX #2 : JSR scaleAxis
    LDA #(planTop + 256 + planHeight) DIV 2
    SEC : SBC product : SEC : SBC margins + 2 : STA pixelY
    RTS

\ Scales the distance of coordinate X from the lowest. Keeps X.
.scaleAxis
    SEC
    LDA position,X : SBC lowest,X : STA factor
    LDA position + 1,X : SBC lowest + 1,X : STA factor + 1
\ product = factor * scale / 65536. Keeps X.
.multiply
{
    LDA #0 : STA product : STA product + 1
    LDY #16
.bit
    LSR factor + 1 : ROR factor : BCC shift
    CLC
    LDA product : ADC scale : STA product
    LDA product + 1 : ADC scale + 1 : STA product + 1
.shift
    ROR product + 1 : ROR product
    DEY : BNE bit
    RTS
}

\ Sets position to the start of the section at offset Y.
.goToSection
    LDA sectionsLow + sectionX,Y : STA position
    LDA sectionsHigh + sectionX,Y : EOR #&80 : STA position + 1
    LDA sectionsLow + sectionZ,Y : STA position + 2
    LDA sectionsHigh + sectionZ,Y : EOR #&80 : STA position + 3
    RTS

\ Calls the routine at XA with position at each point along the inner verge.
\ A track with no hook has its vectors in tables, and our own hook is asked for
\ them. With any other hook, the sections' starts are joined by straight lines.
.walk
{
opRTS = &60
chordBits = 6                           \ a chord is drawn in 64 steps
    STA visit + 1 : STX visit + 2
    LDA CallTrackHook : EOR #opRTS : STA walkKind : BEQ chosen
    LDX #3
.sign
    LDA signature,X : CMP ours,X : BNE foreign
    DEX : BPL sign
    LDA #&80 : BNE choose
.foreign
    LDA #1
.choose
    STA walkKind
.chosen
    LDY #0
.nextSection
    STY walkSection
    LDA sectionsLow + sectionLength,Y : STA stepsLeft
    LDA sectionsLow + sectionVector,Y : STA walkVector
    LDA walkKind : BEQ start : BMI start
    JSR findChord
.start
    LDY walkSection : JSR goToSection

.visit
    JSR visit
    LDA walkKind : BEQ follow : BPL move
    JSR makeVector
.follow
    JSR followVector
.move
    LDX #2
.axis
    CLC
    LDA position,X : ADC stride,X : STA position,X
    LDA position + 1,X : ADC stride + 1,X : STA position + 1,X
    DEX : DEX : BPL axis
    DEC stepsLeft : BNE visit
    JSR following : BNE nextSection
    RTS

\ Returns in Y the offset of the next section, with Z set if that is the first.
.following
    LDA walkSection : CLC : ADC #8 : TAY : BCS first
    CPY sectionBytes : BCC known
.first
    LDY #0
.known
    TYA
    RTS

\ Has our hook make this segment's vector. The hook's workspace is ours too, so it is saved.
.makeVector
    LDX #hookBytes - 1
.save
    LDA hookWorkspace,X : PHA
    DEX : BPL save
    LDY walkSection
    LDA sectionsLow + sectionLength,Y : SEC : SBC stepsLeft
    JSR makeFirstVector
    LDX #0 : STX walkVector
.restore
    PLA : STA hookWorkspace,X
    INX : CPX #hookBytes : BNE restore
    RTS

\ Sets stride from the present vector, and moves on to the next if the section is curved.
.followVector
    LDY walkVector
    LDX #0 : LDA vectorsX,Y : JSR setStride
    LDX #2 : LDA vectorsZ,Y : JSR setStride
    LDX walkSection
    LDA sectionsLow + sectionFlags,X : LSR A : BCC done     \ one vector for the section
    INY : CPY vectorCount : BNE keep
    LDY #0
.keep
    STY walkVector
.done
    RTS

\ Sets coordinate X of stride to the signed byte A.
.setStride
    STA stride,X
    ASL A : LDA #&FF : ADC #0 : EOR #&FF : STA stride + 1,X
    RTS

\ Sets stride to one step of the straight line from this section's start to the next's.
.findChord
    LDA #1 << chordBits : STA stepsLeft
    JSR following : JSR goToSection
    LDX #3
.copy
    LDA position,X : STA stride,X
    DEX : BPL copy
    LDY walkSection : JSR goToSection
    LDX #2
.subtract
    SEC
    LDA stride,X : SBC position,X : STA stride,X
    LDA stride + 1,X : SBC position + 1,X
    FOR n, 1, chordBits
        CMP #&80 : ROR A : ROR stride,X
    NEXT
    STA stride + 1,X
    DEX : DEX : BPL subtract
    RTS

.ours      EQUS "GEN", 1
}
.walkKind    SKIP 1                     \ 0 for no hook, negative for ours, 1 for any other
.walkSection SKIP 1
.stepsLeft   SKIP 1
.walkVector  SKIP 1
