\ scout loads a Revs track the way the game does, says what it thinks of it, and
\ draws its plan with a car to steer. It is not Revs and holds nothing of it.
\
\ Like the game, it starts with itself at &1200 and the track file at &70DB. It
\ moves the track to &5300, checks the checksum, and calls the track's hook.

INCLUDE "../hardware.asm"

loadAddress   = &1200
trackFile     = &70DB
trackSize     = &725
trackChecksum = trackFile + trackSize
trackTag      = trackChecksum + 4       \ "REVS", the name, a carriage return
track         = &5300
sectionsHigh  = track
vectorsX      = &5400
vectorsZ      = &5600
sectionsLow   = &5900
sectionBytes  = &59FA
vectorCount   = &59FB
CallTrackHook = &5A22

\ A hook patches the addresses where the game's code would be, so scout moves
\ itself above them all.
home = &6400

ORG &70
.from    SKIP 2
.to      SKIP 2
.variables

ORG loadAddress
{
    LDA #LO(image) : STA from
    LDA #HI(image) : STA from + 1
    LDA #HI(home) : STA to + 1
    LDY #0 : STY to
    LDX #HI(end - home) + 1
.copy
    LDA (from),Y : STA (to),Y
    INY : BNE copy
    INC from + 1 : INC to + 1
    DEX : BNE copy
    JMP SwapCode
}
.image

ORG home
GUARD trackFile - 256

\ Moves the track to its place, and counts each byte off the checksum. The game
\ exchanges two blocks, but scout has nothing at &5300 to keep, so it leaves zeros
\ where the file was. Interrupts are on, so the length of every instruction here
\ is fixed: see "Changing the ROM" in docs/os.md.
.SwapCode
{
lastByte = trackSize - 1
    LDX #HI(track) : STX to + 1             \ the loader leaves zero in "to" and in Y
    LDX #HI(trackFile) : STX from + 1
    LDX #LO(trackFile) : STX from
    DEY
.nextByte
    LSR variables                           \ only to take five cycles
    INY
    LDA (from),Y : STA (to),Y : PHA
    LDA #0 : STA (from),Y
    PLA : AND #3 : TAX
    DEC trackChecksum,X
    CPY #&FF : BCC inPage
    INC to + 1 : INC from + 1
.inPage
    CPY #LO(lastByte) : BNE nextByte
    LDA from + 1 : EOR #HI(trackFile) + HI(lastByte) : BNE nextByte
}

\ Says whether the game would accept the track, calls its hook, and goes on to the
\ plan. A is zero on entry.
.showVerdict
{
    TAY : LDX #1 : LDA #200 : JSR OSBYTE    \ ESCAPE is only a key
    JSR say
    EQUS 22, 7, 23, 0, 10, 32, 0, 0, 0, 0, 0, 0
    FOR line, 1, 2
        EQUS 31, 0, line, 132, 157, 131, 141, "             SCOUT"
    NEXT
    EQUS 31, 2, 4, 129, "This is not Revs."
    EQUS 31, 2, 6, 135, "It checks a track as Revs would,"
    EQUS 31, 2, 7, 135, "and draws its plan. For the game,"
    EQUS 31, 2, 8, 135, "run:", 134, "revs setup --download"
    EQUS 31, 2, 11, 134, "Track    ", 131, &FF
    JSR findName
    LDX #0
.name
    LDA trackName,X : BEQ named
    JSR OSWRCH
    INX : BNE name
.named
    JSR say : EQUS 31, 2, 13, 134, "Checksum ", &FF
    LDA trackChecksum : ORA trackChecksum + 1 : ORA trackChecksum + 2 : ORA trackChecksum + 3
    BEQ good
    JSR say : EQUS 129, "WRONG", 31, 2, 15, 129, 136, "Revs would refuse this track.", &FF
    FOR field, 1, 3                         \ wait until the message has been on the screen
        LDA #19 : JSR OSBYTE
    NEXT
.*rejected
    JMP rejected

.good
    JSR say : EQUS 130, "good", 31, 2, 15, 134, "Hook     ", &FF
    JSR CallTrackHook
    CLD : CLI
    JSR say
    EQUS 130, "returned"
    EQUS 31, 2, 18, 135, "L and ; steer, S goes, A stops."
    EQUS 31, 4, 22, 131, 136, "PRESS SPACE BAR TO CONTINUE", &FF
.wait
    LDX #keySpace : JSR keyDown : BNE wait
    JSR startScreen
    JSR drawPlan
    JMP drive
}

\ Copies the name's printable characters to trackName, with a zero after them.
.findName
{
    LDX #3
.tag
    LDA trackTag,X : CMP expected,X : BNE done
    DEX : BPL tag
    INX
.copy
    LDA trackTag + 4,X
    CMP #' ' : BCC end
    CMP #127 : BCS end
    STA trackName,X
    INX : CPX #longestName : BNE copy
.end
    LDA #0 : STA trackName,X
.done
    RTS
.expected
    EQUS "REVS"
}

longestName = 26
.trackName
    EQUS "(no name)", 0
    SKIPTO trackName + longestName + 1

\ Prints the bytes after the JSR, up to an &FF.
.say
{
    PLA : STA from
    PLA : STA from + 1
    LDY #0
.next
    INC from : BNE samePage
    INC from + 1
.samePage
    LDA (from),Y : CMP #&FF : BEQ done
    JSR OSWRCH
    JMP next
.done
    LDA from + 1 : PHA
    LDA from : PHA
    RTS
}

\ Negative INKEY numbers
keySpace = &9D
keyLeft  = &A9
keyRight = &A8
keyGo    = &AE
keyStop  = &BE

\ Returns with Z set if key X is down.
.keyDown
    LDA #129 : LDY #&FF : JSR OSBYTE
    INX
    RTS

INCLUDE "screen.asm"
INCLUDE "plan.asm"
INCLUDE "car.asm"
IF marksStartLine
    INCLUDE "line.asm"
ENDIF
.end

COPYBLOCK home, end, image
SAVE loadAddress, image + end - home
