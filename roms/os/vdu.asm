\ OSWRCH, for mode 7 only. The screen scrolls by copying, so it always starts at &7C00.

columns = 40
rows    = 25

.writeCharacter
{
    PHA
    TXA : PHA
    TYA : PHA
    TSX : LDA &0103,X
    JSR obey
    JSR placeCursor
    PLA : TAY
    PLA : TAX
    PLA
    RTS

\ Takes A as a parameter if one is wanted, and otherwise as a character or a control code.
.obey
    LDX vduWanted : BEQ fresh
    PHA
    LDA #9 : SEC : SBC vduWanted : TAX
    PLA : STA vduQueue,X
    DEC vduWanted : BNE done
    LDA vduCode : BNE control

.fresh
    CMP #127 : BEQ vduDelete
    CMP #' ' : BCS vduPrint
    STA vduCode
    LDX #1 : CMP #22 : BEQ collect
    LDX #9 : CMP #23 : BEQ collect
    LDX #2 : CMP #31 : BEQ collect
.control
    LDY #controlsEnd - controls - 3
.search
    CMP controls,Y : BEQ found
    DEY : DEY : DEY : BPL search
    JMP noVDU
.found
    LDA controls + 2,Y : PHA
    LDA controls + 1,Y : PHA
.done
    RTS
.collect
    STX vduWanted
    RTS

.controls
    CALL 0, done
    CALL 6, done
    CALL 7, vduBell
    CALL 8, vduLeft
    CALL 9, vduRight
    CALL 10, vduDown
    CALL 11, vduUp
    CALL 12, vduClear
    CALL 13, vduReturn
    CALL 15, done
    CALL 22, vduMode
    CALL 23, vduProgram
    CALL 27, done
    CALL 30, vduHome
    CALL 31, vduTab
.controlsEnd
}

\ VDU 127 rubs out the character before the cursor.
.vduDelete
    JSR vduLeft
    JSR placeCursor
    LDA #' ' : LDY #0 : STA (cursorAddr),Y
    RTS

\ Prints character A and moves the cursor right. The teletext set has the hash,
\ underscore and pound sign in each other's places.
.vduPrint
{
    TAX
    CMP #'#' : BNE notHash
    LDX #&5F
.notHash
    CMP #'_' : BNE notUnderscore
    LDX #&60
.notUnderscore
    CMP #&60 : BNE store
    LDX #&23
.store
    TXA : LDY #0 : STA (cursorAddr),Y
}
.vduRight
{
    INC cursorX
    LDA cursorX : CMP #columns : BCS wrap
    RTS
.wrap
    JSR vduReturn
}
.vduDown
{
    LDA cursorY : CMP #rows - 1 : BCS scroll
    INC cursorY
    RTS
.scroll
    FOR page, 0, 3
    {
        LDX #0
    .copy
        LDA teletextScreen + page * 240 + columns,X : STA teletextScreen + page * 240,X
        INX : CPX #240 : BNE copy
    }
    NEXT
    LDA #' ' : LDX #columns - 1
.blank
    STA teletextScreen + (rows - 1) * columns,X
    DEX : BPL blank
    RTS
}

\ vduLeft and vduUp stop at the top row. They do not scroll the screen down.
.vduLeft
{
    DEC cursorX : BPL done
    LDA #columns - 1 : STA cursorX
.*vduUp
    DEC cursorY : BPL done
    INC cursorY
.done
    RTS
}

\ VDU 31 moves the cursor, unless the place is off the screen.
.vduTab
{
    LDX vduQueue + 7 : CPX #columns : BCS done
    LDY vduQueue + 8 : CPY #rows : BCS done
    STX cursorX : STY cursorY
.done
    RTS
}

\ VDU 22 selects a screen mode, which must be 7.
.vduMode
{
    LDA vduQueue + 8 : AND #7 : CMP #7 : BEQ selectMode7
    JMP noMODE
.*selectMode7
    LDA #&4B : STA ulaControl
    LDX #13
.program
    STX crtcSelect
    LDA registers,X : STA crtcData
    DEX : BPL program
    BMI vduClear
.registers
    EQUB 63, columns, 51, &24, 30, 2, rows, 28, &93, 18, &72, 19, &28, 0
}

.vduClear
{
    LDA #' ' : LDX #0
.clear
    FOR page, 0, 3 : STA teletextScreen + page * 256,X : NEXT
    INX : BNE clear
}
.vduHome
    LDA #0 : STA cursorY
.vduReturn
    LDA #0 : STA cursorX
    RTS

\ VDU 23,0 writes a CRTC register, and VDU 23,1 shows or hides the cursor.
.vduProgram
{
    LDX vduQueue + 1 : LDY vduQueue + 2
    LDA vduQueue : BEQ write
    CMP #1 : BEQ cursor
    JMP noVDU23
.cursor
    LDY #&20
    TXA : BEQ hidden
    LDY #&72
.hidden
    LDX #10
.write
    STX crtcSelect : STY crtcData
    RTS
}

\ VDU 7 beeps.
.vduBell
{
    LDA #LO(bell) : STA pointer
    LDA #HI(bell) : STA pointer + 1
    JMP queueNote
.bell
    EQUW 3, -13, 100, 6
}

\ Works out cursorAddr, and moves the CRTC's cursor there.
.placeCursor
{
    LDY cursorY
    LDA rowsLow,Y : CLC : ADC cursorX : STA cursorAddr
    LDX #15 : STX crtcSelect : STA crtcData
    LDA rowsHigh,Y : ADC #0 : STA cursorAddr + 1
    EOR #HI(teletextScreen) EOR &28
    DEX : STX crtcSelect : STA crtcData
    RTS
.rowsLow
    FOR row, 0, rows - 1 : EQUB LO(teletextScreen + row * columns) : NEXT
.rowsHigh
    FOR row, 0, rows - 1 : EQUB HI(teletextScreen + row * columns) : NEXT
}
