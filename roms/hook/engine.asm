\ What the hook uses of the engine. Routines and variables have the names that
\ Mark Moxon gave them.

thisVectorNumber   = &02
sectionListValid   = &06
segmentListPointer = &12
edgeSegmentNumber  = &13
segmentListRight   = &15
hidingLine         = &1A                \ which the engine writes, and never reads
horizonLine        = &1F
playerSegmentIndex = &22
directionFacing    = &25
segmentCounter     = &42
horizonListIndex   = &51
playerSpeedHi      = &63
T = &74 : U = &75 : V = &76 : W = &77
LL                 = &8D

leftVergeStart    = &05A4
leftTrackStart    = &0650
frontSection      = &06E8 + 23
frontSegment      = &0880 + 23
segmentVector     = &0700
segmentFlags      = &0702
yVergeRight       = &5F20
backgroundColour  = &5F60
yPlayerCoordHi    = &6281
yPlayerCoordTop   = &6284
zVelocityHi       = &62E9
horizonTrackWidth = &62FC

Multiply8x8        = &0C00
GetPlayerIndex     = &125A
UpdateVectorNumber = &13E0
SetBackground      = &18BC
CheckVergeOnScreen = &1933
GetVergePitch      = &2285              \ two bytes before GetObjPitchAngle
GetSectionAngles   = &22FF
GetSegmentYawAngle = &23BB
GetSegmentAngles   = &23D2
SettleHorizon      = &251D              \ the end of GetTrackAndMarkers
MeasureWidth       = &253B              \ and the end of that
Absolute8Bit       = &3450
MultiplyHeight     = &4610

\ The hook makes UpdateVectorNumber return at once, so the rest of that routine is spare.
spareCode     = UpdateVectorNumber + 1
spareCodeSize = 26

\ The instructions that are patched.
setsFirstVector    = &124B
endsNewSegment     = &13D3
turnsVector        = &1426
setsBackground     = &1725
readsHidingLine    = &1FE9
measuresVerge      = &23D8
pitchesVerge       = &23FC
startsView         = &24FA
startsEdgeDistance = &24FD
readsLeftVerge     = &251A
masksCarHeight     = &298D
readsSteering      = &44D5
findsBearing       = &462B
readsSignZ         = &4CC0
readsSignY         = &4CC8
readsSignX         = &4CD0
readsSignObject    = &4CD6
readsSignSection   = &4CE0
limitsSky          = &4F54
