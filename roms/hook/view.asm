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
levelLine   = 60                        \ the horizon's line on flat ground
topLine     = 78
deepestSky  = 22                        \ the most that the horizon may fall below levelLine

ORG steering + 32
GUARD pieceLength

\ Measures a point on the verge. Across a hairpin, a point far along the road may be
\ the closest, and the engine would put the car there. So far points count as farAway.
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

\ Finds the pitch angle of a point on the verge. A far point that has dropped out of
\ sight beyond a crest is put on line 0, so that it does not end the list.
.vergePitch
{
IF hookVersion = 1
    LDA segmentCounter : CMP #firstNear : BCC far
    JMP GetVergePitch
.far
    JSR GetVergePitch
    BCS lost : BPL done
.lost
    LDA #0 : STA LL : CLC
ELSE                                    \ the same, in fewer bytes
    JSR GetVergePitch
    BCS lost : BPL done
.lost
    LDY segmentCounter : CPY #firstNear : BCS done
    LDA #0 : STA LL
ENDIF
.done
    RTS
}

\ The car's height comes from how far it is through its segment. This returns the
\ bearing from which the engine works that out, and is right when the car faces
\ backwards too. It also makes a reversing car leave its segment at the segment's
\ start, and not half a segment later.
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

\ The engine finds the car's height before it moves the car. This adds what the road
\ has risen since.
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
