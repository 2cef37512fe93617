\ The !BOOT of an exported disc. It offers the tracks, unless there is only one,
\ then loads the chosen one and runs the engine.
\
\ The host appends a table with an entry for each track, and sets count.

INCLUDE "hardware.asm"
OSCLI = &FFF7

\ An entry is a file's name padded to 8 bytes, then a title padded to 24.
nameSize  = 8
entrySize = 32
mostTracks = 20

entry = &70

\ The engine is loaded over this program, so the command that runs it is moved away.
lastCommand = &0700
ORG &3000
.start
    LDX #&FF : TXS                      \ the engine keeps its variables low in the stack page
    CLD : CLI
    LDX #heading - texts : JSR print
    LDX #0
    LDA count : CMP #1 : BEQ load

.list
    TXA : PHA
    JSR findEntry
    LDA #' ' : JSR OSWRCH
    LDA #131 : JSR OSWRCH
    LDA keys,X : JSR OSWRCH
    LDA #134 : JSR OSWRCH
    LDY #nameSize
.title
    LDA (entry),Y : JSR OSWRCH
    INY : CPY #entrySize : BNE title
    JSR OSNEWL
    PLA : TAX
    INX : CPX count : BNE list
    LDX #prompt - texts : JSR print

.choose
    JSR OSRDCH : BCC key
    LDA #126 : JSR OSBYTE               \ acknowledge ESCAPE
    JMP choose
.key
    CMP #'a' : BCC capital
    AND #&DF
.capital
    LDX count
.match
    DEX : BMI choose
    CMP keys,X : BNE match

.load
    JSR findEntry
    LDY #nameSize - 1
.name
    LDA (entry),Y : STA loadName,Y
    DEY : BPL name
    LDX #LO(loadTrack) : LDY #HI(loadTrack) : JSR OSCLI

    LDX #runEnd - run - 1
.move
    LDA run,X : STA lastCommand,X
    DEX : BPL move
    LDX #LO(lastCommand) : LDY #HI(lastCommand) : JMP OSCLI

\ Points entry at entry X. Keeps X.
.findEntry
    LDA #0 : STA entry + 1
    TXA
    FOR n, 1, 5 : ASL A : ROL entry + 1 : NEXT
    ADC #LO(table) : STA entry
    LDA entry + 1 : ADC #HI(table) : STA entry + 1
    RTS

\ Prints the text at offset X from texts.
.print
    LDA texts,X : BEQ printed
    JSR OSASCI
    INX : BNE print
.printed
    RTS

.texts
.heading EQUS 22, 7, 141, 129, "REVS", 13, 141, 129, "REVS", 13, 13, 0
.prompt  EQUS 13, " Which track? ", 0
.keys    EQUS "123456789ABCDEFGHIJK"
ASSERT * - keys = mostTracks

.loadTrack EQUS "LOAD "
.loadName  SKIP nameSize : EQUB 13
.run       EQUS "RUN REVS", 13
.runEnd

.count EQUB 0
.table
