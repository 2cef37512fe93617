.begin
    JSR first
    JSR second
    RTS
.first
{
    LDA #1 : STA total
    STA total
    BNE done
.start
    INC total
.done
    RTS
}
.second
{
    LDX #3
.again
    INC total
    DEX : BNE again
.done
    RTS
}
.total EQUB 1
.text EQUS "Hi", 0, 200
