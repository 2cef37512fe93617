\ A hook that counts to three. It lies in the two sections that Pinwheel leaves spare.
count = &70
ORG &53B0
.hook
    LDA #0 : STA count
.again
    JSR bump
    LDA count : CMP #3 : BNE again
    RTS
.bump
    INC count
    RTS
ORG &5A22
    JMP hook
