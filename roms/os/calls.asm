\ OSBYTE and OSWORD. Each finds its routine in a table of three-byte entries,
\ which starts with the calls that Revs makes most.

\ An entry holds its routine's address less one, since an RTS is used to jump there.
MACRO CALL number, routine
    EQUB number : EQUW routine - 1
ENDMACRO

.byteCalls
    CALL 129, byteReadKey
    CALL 128, byteReadADC
    CALL 21, byteFlushBuffer
    CALL 2, byteInputStream
    CALL 4, byteCursorKeys
    CALL 15, byteFlushAll
    CALL 19, byteWaitForSync
    CALL 126, byteAcknowledgeEscape
    CALL 140, byteSelectTape
    CALL 154, byteVideoControl
    CALL 190, byteVariable
    CALL 200, byteVariable
    CALL 202, byteKeyStatus
.wordCalls
    CALL 7, wordSound
    CALL 10, wordGlyph
    CALL 8, wordEnvelope
    CALL 1, wordReadClock
.callsEnd

\ An OSBYTE routine is entered with X as given, and leaves its results in X, Y
\ and C. A is kept.
.osbyte
{
    STA callA : STX callX : STY callY
    LDY #0
.search
    CMP byteCalls,Y : BEQ dispatch
    INY : INY : INY
    CPY #wordCalls - byteCalls : BNE search
    JMP noOSBYTE
}

.osword
{
    STA callA : STX callX : STY callY
    LDY #wordCalls - byteCalls
.search
    CMP byteCalls,Y : BEQ found
    INY : INY : INY
    CPY #callsEnd - byteCalls : BNE search
    JMP noOSWORD
.found
    JSR dispatch
    LDX callX : LDY callY
    RTS
}

\ Calls the routine of the entry at offset Y from byteCalls. Keeps A.
.dispatch
{
    PHA
    JSR go
    PLA
    CLV
    RTS
.go
    LDA byteCalls + 2,Y : PHA
    LDA byteCalls + 1,Y : PHA
    LDY callY
    RTS
}

\ OSBYTE 129 tests a key if Y is &FF, and otherwise waits up to YX centiseconds
\ for a character.
.byteReadKey
{
    TYA : BPL timed
    TXA : BEQ version
    PAD 96
    EOR #&FF : JSR testKey
    ASL A
    LDX #0 : BCC result
.version
    DEX
.result
    TXA : TAY
    RTS

.timed
    CLI
.tickPassed
    LDA clock : STA pointer
.poll
    JSR pollCharacter : BCC character
    CMP #27 : BEQ failed
    TXA : BNE waiting
    TYA : BNE waiting
    LDA #&FF : SEC
.failed
    TAY
    RTS
.waiting
    LDA clock : CMP pointer : BEQ poll
    TXA : BNE countDown
    DEY
.countDown
    DEX
    JMP tickPassed
.character
    TAX : LDY #0
    RTS
}

\ OSBYTE 128 reads the fire buttons if X is 0, and otherwise ADC channel X.
.byteReadADC
{
    PAD 16
    TXA : BEQ buttons
    CPX #5 : BCS noSuchByte
.again                                      \ read again if a new result came between the two bytes
    LDY adcResultHigh - 1,X
    LDA adcResultLow - 1,X : STA scratch
    TYA : CMP adcResultHigh - 1,X : BNE again
    LDX scratch
    RTS
.buttons
    LDA systemVIA + viaPortB : EOR #&FF
    LSR A : LSR A : LSR A : LSR A
    AND #3 : TAX
    LDY adcLast
    RTS
}

\ OSBYTE 2 selects the input stream. The keyboard is the only one.
.byteInputStream
    TXA : BNE noSuchByte
\ OSBYTE 140 selects the tape. There is no filing system, so it does nothing.
.byteSelectTape
    RTS

.noSuchByte
    LDA callA
    JMP noOSBYTE

\ OSBYTE 4 sets what the cursor keys do, and returns the old setting in X.
.byteCursorKeys
    LDA cursorKeys : STX cursorKeys : TAX
    RTS

\ OSBYTE 21 flushes buffer X. Buffer 0 is the keyboard's, and 4 to 7 are the sound
\ channels'. The rest are always empty.
.byteFlushBuffer
{
    TXA : BNE other
    JMP flushKeys
.other
    EOR #4 : CMP #4 : BCS done
    TAX : JSR flushChannel
    PAD 300
    LDX callX : LDY callY
.done
    RTS
}

\ OSBYTE 15 flushes every buffer if X is 0, and otherwise the keyboard's.
.byteFlushAll
{
    TXA : BNE keys
    LDX #3
.channel
    JSR flushChannel
    DEX : BPL channel
    INX
.keys
    JMP flushKeys
}

\ OSBYTE 19 waits for vertical sync.
.byteWaitForSync
{
    CLI
    LDA vsyncs
.wait
    CMP vsyncs : BEQ wait
    RTS
}

\ OSBYTE 126 acknowledges an ESCAPE, and returns &FF in X if there was one.
.byteAcknowledgeEscape
{
    LDX #0
    BIT escapeFlag : BPL done
    STX escapeFlag
    JSR byteFlushAll
    DEX
.done
    RTS
}

\ OSBYTE 154 writes X to the video ULA's control register.
.byteVideoControl
    STX ulaControl
    RTS

\ OSBYTE 202 changes the keyboard's status, which includes caps lock.
.byteKeyStatus
    JSR byteVariable
    JMP showCapsLock

\ Sets the call's variable to (old AND Y) EOR X. Returns the old value in X, and
\ the next variable in Y.
.byteVariable
    LDY callA
    LDX variables,Y
    TXA : AND callY : EOR callX : STA variables,Y
    LDA variables + 1,Y : TAY
    RTS

\ OSWORD 1 reads the clock.
.wordReadClock
{
    MASK_TICK
    LDY #4
.copy
    LDA clock,Y : STA (callX),Y
    DEY : BPL copy
    UNMASK_TICK
    RTS
}

\ OSWORD 10 returns the eight rows of a character. A character outside the font is blank.
.wordGlyph
{
    PAD 30
    LDY #0 : STY pointer + 1
    LDA (callX),Y
    SEC : SBC #' ' : CMP #96 : BCC known
    TYA
.known
    ASL A : ASL A : ROL pointer + 1 : ASL A : ROL pointer + 1
    CLC : ADC #LO(font - 1) : STA pointer
    LDA pointer + 1 : ADC #HI(font - 1) : STA pointer + 1
    LDY #8
.copy
    LDA (pointer),Y : STA (callX),Y
    DEY : BNE copy
    RTS
}
