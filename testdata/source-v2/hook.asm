\ Gives first gear a little more power, each time that the game starts.
firstGearPower = &5A0F

.start
    LDA firstGearPower
    CLC : ADC #5
    JSR keep
    RTS

ORG room2
.keep
    STA firstGearPower
    RTS
