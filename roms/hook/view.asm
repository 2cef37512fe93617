\ Hills and hairpins.
\
\ The engine lists points on each verge from the far to the near: the starts of
\ some sections, then entry 0, which is 32 segments ahead, down to the car's own,
\ entry 13. It takes the nearest to be where the car is, and the highest to be
\ the horizon, and it gives up at the first that is out of sight.

firstNear   = 9                         \ four segments ahead
carsEntry   = 13
sectionRoom = 6                         \ the entries before entry 0
leftVerge   = 40                        \ where that side's list starts
farAway     = &FF
levelLine   = 60                        \ the horizon's on flat ground
topLine     = 78
deepestSky  = 22                        \ below levelLine

ORG steering + 32
GUARD pieceLength

\ A far point is never the nearest, though across a hairpin it may be.
.vergeDistance
{
    JSR GetSegmentYawAngle
    LDY segmentCounter : CPY #firstNear : BCS done
    LDA #farAway
.done
    RTS
}

ORG alongY + ringSize
GUARD alongZ

\ Nor does one end the list, if it has dropped out of sight beyond a crest.
.vergePitch
{
    LDA segmentCounter : CMP #firstNear : BCC far
    JMP GetVergePitch
.far
    JSR GetVergePitch
    BCS lost : BPL done
.lost
    LDA #0 : STA LL : CLC
.done
    RTS
}

\ The car's height comes from how far it is through its segment. This gives the
\ bearing that decides that, rightly when the car faces backwards too; and a car
\ in reverse leaves its segment at the start, and not half a segment later.
.vergeBearing
{
rightAngle = 64
    EOR directionFacing : JSR Absolute8Bit
    CMP #rightAngle : BCS done
    BIT zVelocityHi : BPL done
    LDY #carsEntry : CPY edgeSegmentNumber : BNE done
    INC edgeSegmentNumber
.done
    RTS
}

\ That height is from before the car moved, so add what the road has risen since.
.raiseEye
{
    BIT zVelocityHi : BMI done
    LDX playerSegmentIndex : LDY segmentVector,X
    LDA playerSpeedHi : ASL A : JSR MultiplyHeight
    ASL A : BCC upwards
    DEC yPlayerCoordTop
.upwards
    CLC : ADC yPlayerCoordHi : STA yPlayerCoordHi : BCC done
    INC yPlayerCoordTop
.done
    JMP GetSectionAngles
}

\ Once both verges are listed: hides the road beyond each crest, finds the
\ horizon afresh, and has cars and signs beyond the first crest cut off by it.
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
\ point to the highest before it. V is left as the first crest's entry, or 0.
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
