\ Start-up. Every reset is treated as switching on.

.reset
{
    SEI : CLD
    LDX #&FF : TXS
    LDA #&7F : STA systemVIA + viaIER : STA userVIA + viaIER

    LDA #0 : TAX : TAY
.clearZeroPage
    STA 0,X
    INX : BNE clearZeroPage
.clearPage
    INC pointer + 1 : BMI cleared
.clearByte
    STA (pointer),Y
    INY : BNE clearByte
    BEQ clearPage
.cleared

    LDX #defaultsEnd - defaults - 1
.vector
    LDA defaults,X : STA vectors,X
    DEX : BPL vector

    LDA #&0F : STA systemVIA + viaDirB      \ then set each bit of the latch, with &0F down to 8
.latch
    STA systemVIA + viaPortB
    TAX : DEX : TXA
    CMP #8 : BCS latch
    JSR showCapsLock
    JSR resetSound
    JSR selectMode7
    JSR placeCursor

    LDA #&04 : STA systemVIA + viaPCR       \ the keyboard signals by a rising edge, and the rest by falling
    LDA #timerFreeRun : STA systemVIA + viaACR
    LDA #LO(10000 - 2) : STA systemVIA + viaT1Low
    LDA #HI(10000 - 2) : STA systemVIA + viaT1High
    LDA #&7F : STA systemVIA + viaIFR
    LDA #intEnable + intTimer + intADC + intVSync : STA systemVIA + viaIER
    JSR firstConversion
    CLI

    JSR printInline : EQUS 13, "revs OS", 13, 13, 0

    \ Enter the highest sideways ROM that is a language and has a copyright string.
    LDX #15
.slot
    STX romInUse : STX romSelect
    BIT &8006 : BVC notLanguage
    LDY &8007
    LDA &8001,Y : CMP #'(' : BNE notLanguage
    LDA &8002,Y : CMP #'C' : BNE notLanguage
    LDA #1 : JMP &8000
.notLanguage
    DEX : BPL slot
    JSR printInline : EQUS "No language ROM", 13, 0
    JMP halt

\ The first values of the vectors, from &0200 up.
.defaults
    EQUW noUSERV, showError, systemInterrupt, unknownInterrupt, noOSCLI, osbyte, osword
    EQUW writeCharacter, readCharacter, noOSFILE, noOSARGS, noOSBGET, noOSBPUT, noOSGBPB, noOSFIND
.defaultsEnd
}

\ BRKV points here. It prints the error's message and stops.
.showError
    LDA errorAddr : LDX errorAddr + 1
    JSR printAfter
.halt
    CLI
    JMP halt

\ Prints the text that follows the JSR, up to a zero, and returns past it.
.printInline
    PLA : TAY
    PLA : TAX
    TYA : JSR printAfter
    LDA textAddr + 1 : PHA
    LDA textAddr : PHA
    RTS

\ Prints the text that starts just after the address XA, and leaves textAddr at its zero.
.printAfter
{
    STA textAddr : STX textAddr + 1
    LDY #0
.next
    INC textAddr : BNE same
    INC textAddr + 1
.same
    LDA (textAddr),Y : BEQ done
    JSR OSASCI
    JMP next
.done
    RTS
}
