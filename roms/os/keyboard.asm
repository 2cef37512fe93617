\ The keyboard. It is left connected to the system VIA's port A (the slow bus), so
\ testing a key takes one write and one read. It cannot interrupt while it is
\ connected, so the tick polls it.

\ Values for the system VIA's port B, each of which sets one bit of the latch
latchSoundOn  = 0
latchSoundOff = 8
latchKeysOn   = 3
latchKeysOff  = 11
latchCapsLight = 6              \ add 8 for off

statusCapsOff = &10             \ in keyStatus

keyShift    = &00
keyCtrl     = &01
keyCapsLock = &40
repeatDelay = 50                \ ticks before a key first repeats
repeatRate  = 8                 \ ticks between repeats

\ Tests key A, and returns with N set if it is down. Keeps X and Y.
.testKey
    PHP : SEI
    STA systemVIA + viaPortA
    LDA systemVIA + viaPortA
    PLP
    ORA #0
    RTS

\ Scans the keyboard, acts on each key that has gone down, and repeats the last.
.keyboardTick
{
count = tickScratch             \ how many keys are down
rows  = tickScratch + 1         \ those that are down in this column
fresh = tickScratch + 2         \ those of them that were up on the last tick
key   = tickScratch + 3

    LDA #0 : STA count
    LDX #9
.column
    \ Selecting a column with a key down makes an edge on the interrupt line,
    \ provided that the line was low. Column 15 has no keys.
    LDA #15 : STA systemVIA + viaPortA
    LDA #intKeys : STA systemVIA + viaIFR
.quietColumn
    STX systemVIA + viaPortA
    LDA systemVIA + viaIFR : AND #intKeys : BNE readRows
    STA keysHeld,X
    DEX : BPL quietColumn
    BMI scanned

.readRows
    TXA : ORA #&70
.row
    STA systemVIA + viaPortA
    LDY systemVIA + viaPortA
    CPY #&80 : BCC up
    INC count
.up
    ROL rows
    SEC : SBC #&10
    CMP #&10 : BCS row
    ASL rows
    LDA keysHeld,X : EOR #&FF : AND rows : STA fresh
    LDA rows : STA keysHeld,X
    TXA : ORA #&70 : STA key
.findFresh
    LDA fresh : BEQ nextColumn
    ASL fresh : BCC notFresh
    LDA key : STA repeatKey
    LDY #repeatDelay : STY repeatTimer
    JSR keyPressed
.notFresh
    LDA key : SEC : SBC #&10 : STA key
    BNE findFresh
.nextColumn
    DEX : BPL column

.scanned
    LDA repeatKey : BEQ pad
    JSR testKey : BMI stillDown
    LDA #0 : STA repeatKey
    BEQ pad
.stillDown
    DEC repeatTimer : BNE pad
    LDA #repeatRate : STA repeatTimer
    LDA repeatKey : JSR keyPressed

    \ OS 1.20 is seen to take longest when exactly one key is down.
.pad
    LDX count : BEQ noKeys
    DEX : BNE done
    PAD 700
    PAD 640
.noKeys
    PAD 16
.done
    RTS
}

\ Acts on a press of key A. Keeps X.
.keyPressed
{
    CMP #keyCapsLock : BNE character
    LDA #0 : STA repeatKey
    LDA keyStatus : EOR #statusCapsOff : STA keyStatus
.*showCapsLock
    LDA keyStatus : AND #statusCapsOff : LSR A
    ORA #latchCapsLight : STA systemVIA + viaPortB
.ignore
    RTS

.character
    TAY
    LDA #keyShift : JSR testKey : BMI shifted
    LDA plainKeys - &10,Y : BNE lookedUp
.shifted
    LDA shiftedKeys - &10,Y : BEQ ignore
.lookedUp
    TAY : BPL ascii
    LDA cursorKeys : CMP #1 : BNE ignore    \ there is no cursor editing
    BEQ insert
.ascii
    LDA keyStatus : AND #statusCapsOff : BNE cased
    CPY #'a' : BCC cased
    CPY #'z' + 1 : BCS cased
    TYA : EOR #'a' - 'A' : TAY
.cased
    LDA #keyCtrl : JSR testKey : BPL typed
    CPY #'@' : BCC typed
    CPY #127 : BEQ typed
    TYA : AND #&1F : TAY
.typed
    CPY #27 : BNE insert
    LDA escapeEffect : LSR A : BCS ignore
    LDA #&FF : STA escapeFlag
    RTS

.insert
    TYA
    LDY keyTail : STA keyBuffer,Y
    INY : TYA : AND #keyBufferSize - 1
    CMP keyHead : BEQ ignore                \ the buffer is full
    STA keyTail
    RTS
}

\ The character that each key types, in rows 1 to 7, with sixteen bytes to a row.
\ &87 to &8B are COPY and the cursor keys, and &60 is the pound sign.
.plainKeys
    EQUS "q345", 0, "8", 0, "-^", &88 : SKIP 6
    EQUS 0, "wet7i90_", &8A : SKIP 6
    EQUS "12dr6uop[", &8B : SKIP 6
    EQUS 0, "axfyjk@:", 13 : SKIP 6
    EQUS 0, "scghnl;]", 127 : SKIP 6
    EQUS 9, "z vbm,./", &87 : SKIP 6
    EQUS 27, 0, 0, 0, 0, 0, 0, 0, "\", &89
.shiftedKeys
    EQUS "Q#$%", 0, "(", 0, "=~", &88 : SKIP 6
    EQUS 0, "WET'I)0", &60, &8A : SKIP 6
    EQUS "!""DR&UOP{", &8B : SKIP 6
    EQUS 0, "AXFYJK@*", 13 : SKIP 6
    EQUS 0, "SCGHNL+}", 127 : SKIP 6
    EQUS 9, "Z VBM<>?", &87 : SKIP 6
    EQUS 27, 0, 0, 0, 0, 0, 0, 0, "|", &89

\ Takes a character from the buffer into A, with C clear. Otherwise C is set,
\ and A is 27 if ESCAPE has been pressed or &FF if not. Keeps X and Y.
.pollCharacter
{
    SEC
    LDA #27 : BIT escapeFlag : BMI done
    LDA keyHead : CMP keyTail : BNE waiting
    LDA #&FF
.done
    RTS
.waiting
    STX scratch
    TAX
    CLC : ADC #1 : AND #keyBufferSize - 1 : PHA
    LDA keyBuffer,X : TAX
    PLA : STA keyHead
    TXA
    LDX scratch
    RTS
}

\ OSRDCH waits for a character, or returns with C set for ESCAPE.
.readCharacter
{
    CLI
    JSR pollCharacter : BCC done
    CMP #27 : BNE readCharacter
.done
    RTS
}

\ Empties the keyboard's buffer.
.flushKeys
    LDA keyTail : STA keyHead
    RTS
