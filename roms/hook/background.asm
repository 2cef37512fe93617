\ The colour at the left of the screen.
\
\ The engine notes a colour on each line where a verge crosses the screen's left edge,
\ and carries that colour down to the lines below. It expects the right verge to come
\ in above the left. But the road has no camber, so where it climbs round a left turn
\ the left verge can be the higher. In version 1 the road's black was then carried
\ down over the grass.

notByLeftVerge = &30                    \ the bits of a colour that say that the right verge or the horizon set it
grass          = &23                    \ green, as SetBackground notes it

ORG afterMakeVector
GUARD alongY

\ The engine calls this in place of SetBackground.
.fillBackground
    JSR SetBackground
    JMP spareCode

\ The track has no room left for the rest. It is loaded where vectors will later be
\ written, and patchEngine copies it to spareCode. So it must not use its own addresses.
ORG acrossZ
GUARD acrossZ + spareCodeSize

\ Starts with grass each line that has the left verge on the screen, unless that verge
\ set the line's colour itself. The verge's tables are negative for any other line.
.mendBackground
{
    LDY horizonLine
.next
    LDA leftVergeStart,Y : AND leftTrackStart,Y : BMI keep
    LDA backgroundColour,Y : AND #notByLeftVerge : BEQ keep
    LDA #grass : STA backgroundColour,Y
.keep
    DEY : BPL next
    RTS
}
.mendBackgroundEnd
