\ The hook of the generated layout. It makes the road's vectors as the car moves,
\ and mends what the engine gets wrong on hills and in hairpins. Both releases
\ of the engine have everything that it uses at the same addresses.

INCLUDE "layout.asm"
INCLUDE "engine.asm"

\ Starting up. The patches, and the code that applies them, are needed only once,
\ so they lie where the vectors will later be written.

patchLow   = alongX
patchHigh  = alongY
patchValue = alongZ

\ Patch number n writes a value at an address in the engine.
MACRO PATCH n, address, value
    ORG patchLow + n   : EQUB LO(address)
    ORG patchHigh + n  : EQUB HI(address)
    ORG patchValue + n : EQUB value
ENDMACRO

\ Patches n and n + 1 change the address in one of the engine's instructions.
MACRO REDIRECT n, instruction, address
    PATCH n, instruction + 1, LO(address)
    PATCH n + 1, instruction + 2, HI(address)
ENDMACRO

opJMP = &4C : opRTS = &60 : opLDAZeroPage = &A5

\ The road: only the hook moves thisVectorNumber.
PATCH 0, UpdateVectorNumber, opRTS
PATCH 1, setsFirstVector, opLDAZeroPage
REDIRECT 2, endsNewSegment, nextVector
REDIRECT 4, turnsVector, remakeVector
\ The tables that this layout keeps in other places.
REDIRECT 6, readsSteering, steering
REDIRECT 8, readsSignObject, signKinds
REDIRECT 10, readsSignSection, signKinds
PATCH 12, readsSignX + 2, HI(signsX)
PATCH 13, readsSignY + 2, HI(signsY)
PATCH 14, readsSignZ + 2, HI(signsZ)
\ Hairpins.
PATCH 15, startsEdgeDistance + 1, farAway - 1
REDIRECT 16, measuresVerge, vergeDistance
REDIRECT 18, findsBearing, vergeBearing
\ Hills.
REDIRECT 20, pitchesVerge, vergePitch
REDIRECT 22, startsView, raiseEye
PATCH 24, readsLeftVerge, opJMP
REDIRECT 25, readsLeftVerge, finishView
PATCH 27, readsHidingLine + 1, hidingLine
PATCH 28, masksCarHeight + 1, &FF
PATCH 29, limitsSky + 1, deepestSky
PATCH 30, limitsSky + 5, deepestSky
IF hookVersion = 1
    patches = 31
ELSE
    REDIRECT 31, setsBackground, fillBackground
    patches = 33
ENDIF
ASSERT patches <= ringSize

ORG acrossX
GUARD acrossX + ringSize
\ Applies the patches. The engine calls this once, through CallTrackHook.
.patchEngine
{
    LDX #patches - 1
    LDY #0
.next
    LDA patchLow,X : STA T
    LDA patchHigh,X : STA U
    LDA patchValue,X : STA (T),Y
    DEX : BPL next
}
IF hookVersion > 1
{
    LDX #mendBackgroundEnd - mendBackground - 1
.next
    LDA mendBackground,X : STA spareCode,X
    DEX : BPL next
}
ENDIF
.authorsHook                            \ room for a JMP to the track's own code
    RTS : RTS : RTS

ORG CallTrackHook
    JMP patchEngine

ORG signature
    EQUS "GEN", 1

INCLUDE "road.asm"
INCLUDE "view.asm"
IF hookVersion = 1
    INCLUDE "horizon1.asm"
ELSE
    INCLUDE "horizon.asm"
    INCLUDE "background.asm"
ENDIF
