\ Interrupts: vertical sync, the ADC and the 100 Hz tick.
\
\ Revs changes the palette from a timer interrupt, and every cycle for which
\ that is held up shows on the screen. So each source is acknowledged and
\ interrupts are turned on again before any work is done.

\ The processor comes here for both an interrupt and a BRK.
.interrupt
    STA irqA
    PLA : PHA
    AND #&10 : BNE break
    JMP (IRQ1V)

\ The error's number is the byte after the BRK, just before the address on the stack.
.break
    TXA : PHA
    TSX
    SEC
    LDA &0103,X : SBC #1 : STA errorAddr
    LDA &0104,X : SBC #0 : STA errorAddr + 1
    PLA : TAX
    LDA irqA
    CLI
    JMP (BRKV)

\ IRQ1V points here. The sources that are due are kept on the stack, at &0103,X.
.systemInterrupt
{
    LDA irqA : PHA
    LDA systemVIA + viaIFR
    AND systemVIA + viaIER
    AND #intVSync + intADC + intTimer
    BEQ notOurs
    STA systemVIA + viaIFR
    CLI
    CLD
    PHA
    TXA : PHA
    TYA : PHA
    TSX
    LDA &0103,X : AND #intVSync : BEQ noSync
    INC vsyncs
    PAD 78
.noSync
    LDA &0103,X : AND #intADC : BEQ noADC
    JSR conversionDone
    TSX
.noADC
    LDA &0103,X : AND #intTimer : BEQ noTick
    JSR tick
.noTick
    PLA : TAY
    PLA : TAX
    PLA
    PLA
    RTI

.notOurs
    PLA
    JMP (IRQ2V)
}

\ IRQ2V points here.
.unknownInterrupt
    LDA irqA
.ignoreInterrupt
    RTI

\ Stores a conversion's result and starts the next. The four channels are
\ converted in turn, from 4 down to 1.
.conversionDone
{
    PAD 74
    LDA #0 : STA adcWait
    LDX adcChannel
    LDA adcLow  : STA adcResultLow - 1,X
    LDA adcHigh : STA adcResultHigh - 1,X
    STX adcLast
    DEX : BNE startConversion
.*firstConversion
    LDX #4
.startConversion
    STX adcChannel
    DEX : TXA
    LDX adcBits : CPX #8 : BEQ quick
    ORA #&08                    \ a slow conversion, with more bits
.quick
    STA adcControl
    RTS
}

\ The 100 Hz tick moves on the clock, the sound and the keyboard.
.tick
{
    LDX #0
.carry
    INC clock,X : BNE counted
    INX : CPX #5 : BNE carry
.counted
    \ Any access to port B clears the ADC's flag, so an interrupt can be lost.
    \ A conversion that has taken three ticks must have finished.
    INC adcWait
    LDA adcWait : CMP #3 : BCC converting
    JSR conversionDone
.converting
    JSR soundTick
    JMP keyboardTick
}
