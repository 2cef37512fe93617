\ Version 1's way of finding the horizon. horizon.asm says what is wrong with it.
\ This code follows that of view.asm.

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
    LDY V : BNE crest
    LDY horizonListIndex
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
    TAX
    CLC : ADC sectionListValid : STA T
    TXA : ADC #sectionRoom + carsEntry - 1 : STA U
    CPY U : BCC ahead
    LDY U
.ahead
    LDX #0 : STX V
.next
    DEY
    LDA yVergeRight,Y : BMI hidden
    CMP #topLine : BCC onScreen
    LDA #topLine
.onScreen
    STA U : CPX U : BEQ store : BCS hidden
    TAX
    CMP horizonLine : BCC store
    STA horizonLine : STY horizonListIndex : BCS store
.hidden
    LDA V : BNE store
    STY V : INC V
.store
    TXA : STA yVergeRight,Y
    CPY T : BNE next
    RTS
}
