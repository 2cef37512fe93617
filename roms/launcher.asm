\ A language ROM that does nothing. Any operating system that has started up
\ enters it, and it waits at "ready" for the host to load a program and jump there.

ORG &8000
.start
    JMP language
    RTS : EQUW 0                \ no service entry
    EQUB %01000010              \ a language, in 6502 code
    EQUB copyright - start, 1   \ where the copyright string is, and the version
    EQUS "revs"
.copyright
    EQUS 0, "(C) the revs authors", 0

.language
    LDX #&FF : TXS
    CLD : CLI
.ready
    JMP ready

SAVE start, start + &4000
