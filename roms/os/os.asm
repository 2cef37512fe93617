\ The revs operating system: as much of the BBC Micro's documented interface as
\ Revs uses. docs/os.md lists the calls and explains the timing. This file has the
\ workspace and the entry points, and includes the rest.

INCLUDE "../hardware.asm"

\ Revs owns &00-&8F, &100-&1B7, &380-&3DF, &400-&7FF, &880-&8BF and everything
\ from &8D0. That leaves the stack 72 bytes, so calls here are kept shallow.

ORG &D8
.cursorAddr   SKIP 2            \ the screen byte under the cursor
.pointer      SKIP 2            \ scratch for calls; interrupts leave it alone
.scratch      SKIP 2            \ more scratch for calls
.tickScratch  SKIP 4            \ scratch for the 100 Hz tick
.textAddr     SKIP 2            \ the message being printed
.pitchNow     SKIP 4            \ for each sound channel
ORG &EF
.callA        SKIP 1            \ the registers given to OSBYTE or OSWORD
.callX        SKIP 1
.callY        SKIP 1
romInUse   = &F4
errorAddr  = &FD                \ after a BRK, the address of the error's number
escapeFlag = &FF                \ bit 7 is set by ESCAPE

vectors = &0200
IRQ2V = &0206
BYTEV = &020A
WORDV = &020C
WRCHV = &020E
RDCHV = &0210

\ OSBYTE n, from 166 up, reads and writes the byte at variables + n.
variables     = &0190
adcBits       = variables + 190 \ 8 asks for quick conversions
escapeEffect  = variables + 200 \ bit 0 turns ESCAPE off
keyStatus     = variables + 202

ORG &0292
.clock        SKIP 5            \ centiseconds
.vsyncs       SKIP 1            \ counts vertical syncs
.adcChannel   SKIP 1            \ the channel being converted, 1 to 4
.adcLast      SKIP 1            \ the channel last converted
.adcWait      SKIP 1            \ ticks since a conversion ended
.adcResultLow  SKIP 4
.adcResultHigh SKIP 4
.cursorKeys   SKIP 1            \ set by OSBYTE 4
.keysHeld     SKIP 10           \ for each column, rows 7 to 1 in bits 7 to 1
.repeatKey    SKIP 1            \ the last key pressed, while it is down; or 0
.repeatTimer  SKIP 1            \ ticks until that key repeats
.keyHead      SKIP 1            \ where keyBuffer is next read
.keyTail      SKIP 1            \ where it is next written
.cursorX      SKIP 1
.cursorY      SKIP 1
.vduCode      SKIP 1            \ the control code that is collecting parameters
.vduWanted    SKIP 1            \ how many parameters it still wants
.vduQueue     SKIP 9            \ the parameters, placed so that they end at the last byte
keyBuffer     = &03E0
keyBufferSize = 32

\ Revs is not locked to the display: it runs as fast as the cycles left to it
\ allow. So each routine that it uses while driving is padded to cost what it is
\ seen to cost under OS 1.20. PAD waits for about the given number of cycles. It
\ leaves interrupts on, and changes Y.
MACRO PAD cycles
    ASSERT cycles >= 6 AND cycles < 1280
    LDY #(cycles + 1) DIV 5
    IF LO(*) > 252              \ a branch across a page would take a cycle more
        FOR n, LO(*), 255 : NOP : NEXT
    ENDIF
.wait
    DEY : BNE wait
ENDMACRO

\ IDLE is padding of exactly one instruction, for the tick's sound routines. It
\ keeps the registers and the carry. It may change the other flags and tickScratch.
MACRO IDLE cycles
    IF cycles = 2
        NOP
    ELIF cycles = 4
        BIT clock
    ELIF cycles = 5
        INC tickScratch
    ELIF cycles = 6
        INC tickScratch,X       \ X is a channel, from 0 to 3
    ELSE
        ERROR "IDLE takes 2, 4, 5 or 6 cycles"
    ENDIF
ENDMACRO

ORG &C000
.start
.font
    SKIP 96 * 8                 \ filled from font.txt
INCLUDE "interrupts.asm"
INCLUDE "keyboard.asm"
INCLUDE "sound.asm"
INCLUDE "calls.asm"
INCLUDE "vdu.asm"
INCLUDE "reset.asm"
INCLUDE "missing.asm"
INCLUDE "pitch.asm"

\ The entry points and vectors, at their documented addresses.
ORG &FFB9
    JMP noOSRDRM
ORG &FFBF
    JMP noOSEVEN
    JMP noGSINIT
    JMP noGSREAD
    JMP readCharacter           \ NVRDCH
    JMP writeCharacter          \ NVWRCH
    JMP (&021C)                 \ OSFIND
    JMP (&021A)                 \ OSGBPB
    JMP (&0218)                 \ OSBPUT
    JMP (&0216)                 \ OSBGET
    JMP (&0214)                 \ OSARGS
    JMP (&0212)                 \ OSFILE
ASSERT * = OSRDCH
    JMP (RDCHV)
ASSERT * = OSASCI
    CMP #13 : BNE OSWRCH
ASSERT * = OSNEWL
    LDA #10 : JSR OSWRCH
    LDA #13
ASSERT * = OSWRCH
    JMP (WRCHV)
    JMP (WORDV)
    JMP (BYTEV)
    JMP (&0208)                 \ OSCLI
    EQUW ignoreInterrupt, reset, interrupt

SAVE start, &10000
