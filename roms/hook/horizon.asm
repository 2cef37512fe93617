\ Finding the horizon. This code follows that of view.asm.
\
\ The engine tilts its view by moving every point up or down by the same number of
\ lines, whatever the point's bearing. So on a descent the verge beside the car,
\ which is level with the car, is moved up above the road ahead. Version 1 took such a
\ point for a crest, though it was off the side of the screen, and hid the whole road
\ behind it. Here the search for crests passes over the nearest points that are off it.

\ This runs once both verges are listed. It hides the road beyond each crest and
\ finds the horizon afresh. It also makes the first crest cut off the cars and
\ signs that are beyond it.
.finishView
{
    JSR GetSegmentAngles
    LDA #0 : STA horizonLine
    LDA #leftVerge : LDY segmentListPointer : JSR hideDips
    LDA #0 : LDY segmentListRight : JSR hideDips
    LDA #levelLine - deepestSky : CMP horizonLine : BCC highEnough
    STA horizonLine
.highEnough
    JSR SettleHorizon
    LDA V : BEQ crest                   \ with no crest, Y is the horizon's entry
    TAY
.crest
    LDA yVergeRight,Y : STA hidingLine
    JSR MeasureWidth
    ASL A : STA U
    LDA objectScale : JSR Multiply8x8
    STA horizonTrackWidth
    RTS
}

\ Goes outwards along the list that starts at A and ends before Y, lifting each
\ point to the height of the highest nearer one. V is left as the first crest's entry, or 0.
.hideDips
{
furthest = T
mostAside = 5                           \ a point further on than these may hide the road, wherever it is
    TAX
    CLC : ADC sectionListValid : STA furthest
    TXA : ADC #sectionRoom + carsEntry - 1 : STA U
    CPY U : BCS ahead
    TYA
.ahead
    TAX
    LDY #mostAside + 1
.aside
    DEX : DEY : BEQ inView
    JSR CheckVergeOnScreen : BMI aside
.inView
    LDY #0 : STY V                      \ Y is the highest line so far
.next
    LDA yVergeRight,X : BMI hidden
    CMP #topLine : BCC capped
    LDA #topLine
.capped
    STA U : CPY U : BEQ store : BCS hidden
    TAY
    CMP horizonLine : BCC store
    STA horizonLine : STX horizonListIndex : BCS store
.hidden
    LDA V : BNE store
    STX V : INC V
.store
    TYA : STA yVergeRight,X
    DEX : CPX furthest : BPL next
    RTS
}
