\ The start line, which is found by walking the track once more.

lapSegments   = &59FC
lineToLapsEnd = &59FE                   \ the segments from the start line to section 0

\ Paints the start line, and leaves the pixel where the car is to start.
.markStartLine
{
    SEC
    LDA lapSegments : SBC lineToLapsEnd : STA toGo + 1
    LDA lapSegments + 1 : SBC lineToLapsEnd + 1 : STA toGo + 2
    LDA #LO(approach) : LDX #HI(approach) : JSR walk
    LDX #3
.recall
    LDA reached,X : STA position,X
    DEX : BPL recall
    JSR findOnScreen
    LDX #1 : LDY #2 : JSR plotBlock
    LDY #0 : JSR goToSection
    JMP findOnScreen

\ Notes position, and counts off one step, until the line has been passed.
.approach
    BIT toGo + 2 : BMI done
    LDX #3
.note
    LDA position,X : STA reached,X
    DEX : BPL note
    LDX #4 : LDA #64                    \ a whole segment is four times 64
    LDY walkKind : BEQ count : BMI count
    LDY walkSection                     \ a step of a chord is a 64th of its section
    LDA sectionsLow + sectionLength,Y
.count
    STA quarter
.subtract
    SEC
    LDA toGo : SBC quarter : STA toGo
    LDA toGo + 1 : SBC #0 : STA toGo + 1
    LDA toGo + 2 : SBC #0 : STA toGo + 2
    DEX : BNE subtract
.done
    RTS

.toGo    EQUB 0, 0, 0                   \ in 256ths of a segment
.quarter EQUB 0
.reached EQUW 0, 0
}
