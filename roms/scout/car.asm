\ The car: a block and a dot ahead of it, drawn by inverting, so that it is red
\ on the road and white on the grass.

carX    = planVariablesEnd              \ a fraction, then a pixel
carY    = carX + 2
heading = carX + 4                      \ 256 to a turn, clockwise from north
speed   = carX + 5
ASSERT speed < &90

grassSpeed = 64                         \ grass slows the car to about this

\ Starts the car at the pixel, and drives it for ever, with one loop to a field.
.drive
    LDA pixelX : STA carX + 1
    LDA pixelY : STA carY + 1
    LDA #&80 : STA carX : STA carY
    LDA #0 : STA speed
    LDA #&FF : STA ink
    JSR findHeading
    JSR invertCar
.DrivingLoop
    JSR readControls
    LDA #19 : JSR OSBYTE
    JSR invertCar
    LDA heading : CLC : ADC turn : STA heading
    JSR moveCar
    JSR invertCar
    LDA speed : LSR A : STA pitch
    LDA #7 : LDX #LO(note) : LDY #HI(note) : JSR OSWORD
    JMP DrivingLoop

\ The motor's sound, as OSWORD 7 takes it.
.note
    EQUW &11, -8
.pitch
    EQUW 0, 4
.turn
    EQUB 0

\ Sets turn and speed from the keys.
.readControls
{
    LDA #0 : STA turn
    LDX #keyLeft : JSR keyDown : BNE notLeft
    DEC turn : DEC turn
.notLeft
    LDX #keyRight : JSR keyDown : BNE notRight
    INC turn : INC turn
.notRight
    LDX #keyStop : JSR keyDown : BNE notBraking
    LDA #8 : BNE slow
.notBraking
    LDX #keyGo : JSR keyDown : BNE coast
    LDA speed : CLC : ADC #3 : BCS done : BCC set
.coast
    LDA #1
.slow
    EOR #&FF : SEC : ADC speed : BCS set
    LDA #0
.set
    STA speed
.done
    RTS
}

\ Moves the car, but not off the plan, and slows it if it is on the grass.
.moveCar
{
    LDA heading : JSR distanceAlong
    CPX #&80 : ROR A                    \ pixels are twice as wide as lines are high
    CLC : ADC carX : TAY
    TXA : ADC carX + 1
    CMP #3 : BCC vertical
    CMP #160 - 3 : BCS vertical
    STY carX : STA carX + 1
.vertical
    LDA heading : SEC : SBC #64 : JSR distanceAlong
    CLC : ADC carY : TAY
    TXA : ADC carY + 1
    CMP #planTop + 5 : BCC surface
    CMP #256 - 5 : BCS surface
    STY carY : STA carY + 1
.surface
    LDA carX + 1 : STA pixelX
    LDA carY + 1 : STA pixelY
    JSR findPixel
    AND (to),Y : AND #grass : BEQ done
    LDA speed : CMP #grassSpeed : BCC done
    SBC #8 : STA speed
.done
    RTS
}

\ Returns speed times the sine of A, over 256, as a signed number in XA.
.distanceAlong
{
    PHA
    AND #&7F : TAX
    LDA sines,X : LDX speed : JSR multiplyBytes
    PLA : ASL A
    LDX #0
    LDA product : BCC done : BEQ done
    EOR #&FF : ADC #0
    DEX
.done
    RTS
}

\ product = A * X / 256
.multiplyBytes
    STA factor + 1 : STX scale
    LDA #0 : STA factor : STA scale + 1
    JMP multiply

\ Draws the car, or rubs it out if it is there.
.invertCar
{
    LDA carX + 1 : STA pixelX
    LDA carY + 1 : STA pixelY
    LDX #1 : LDY #1 : JSR plotBlock
    LDA heading : CLC : ADC #8 : LSR A : LSR A : LSR A : LSR A : TAX
    LDA pixelX : CLC : ADC noseX,X : STA pixelX
    LDA pixelY : CLC : ADC noseY,X : STA pixelY
    JMP plot
.noseX
    FOR n, 0, 15 : EQUB INT(8.5 + 2.5 * SIN(n * PI / 8)) - 8 : NEXT
.noseY
    FOR n, 0, 15 : EQUB INT(8.5 - 4 * COS(n * PI / 8)) - 8 : NEXT
}

\ Faces the car along the first section. The line from the inner verge to the outer
\ is at a right angle to the road, and points to the left.
.findHeading
{
    SEC
    LDA sectionsLow + sectionOuterZ : SBC sectionsLow + sectionZ : TAX
    LDA sectionsHigh + sectionOuterZ : SBC sectionsHigh + sectionZ
    STA westward : JSR halfSize : STA east
    SEC
    LDA sectionsLow + sectionX : SBC sectionsLow + sectionOuterX : TAX
    LDA sectionsHigh + sectionX : SBC sectionsHigh + sectionOuterX
    STA southward : JSR halfSize : STA north
    LDA #&FF : STA heading
.turn                                   \ until tan(heading) reaches east / north
    INC heading
    LDY heading : LDA sines + 64,Y : LDX east : JSR multiplyBytes
    LDA product : PHA
    LDY heading : LDA sines,Y : LDX north : JSR multiplyBytes
    PLA : CMP product : BEQ found : BCS turn
.found
    LDA heading
    BIT southward : BPL northward
    EOR #&FF : SEC : ADC #128
.northward
    BIT westward : BPL done
    EOR #&FF : SEC : ADC #0
.done
    STA heading
    RTS

\ Returns half the absolute value of the signed number AX.
.halfSize
    PHA
    LSR A : TXA : ROR A : TAX
    PLA : ASL A
    TXA : BCC positive
    EOR #&FF
.positive
    RTS

.east      SKIP 1
.north     SKIP 1
.westward  SKIP 1
.southward SKIP 1
}

.sines
    FOR n, 0, 128 : EQUB INT(0.5 + 127 * SIN(n * PI / 128)) : NEXT
