\ The calls that this operating system lacks. Each puts its name on the screen
\ and stops at missingReported, where the host reads the name from the top row.

.noOSBYTE JSR missingNumber : EQUS "OSBYTE ", 0
.noOSWORD JSR missingNumber : EQUS "OSWORD ", 0
.noVDU    JSR missingNumber : EQUS "VDU ", 0
.noVDU23  JSR missingNumber : EQUS "VDU 23,", 0
.noMODE   JSR missingNumber : EQUS "MODE ", 0
.noOSCLI  JSR missingCall : EQUS "OSCLI", 0
.noOSFILE JSR missingCall : EQUS "OSFILE", 0
.noOSARGS JSR missingCall : EQUS "OSARGS", 0
.noOSBGET JSR missingCall : EQUS "OSBGET", 0
.noOSBPUT JSR missingCall : EQUS "OSBPUT", 0
.noOSGBPB JSR missingCall : EQUS "OSGBPB", 0
.noOSFIND JSR missingCall : EQUS "OSFIND", 0
.noOSRDRM JSR missingCall : EQUS "OSRDRM", 0
.noOSEVEN JSR missingCall : EQUS "OSEVEN", 0
.noGSINIT JSR missingCall : EQUS "GSINIT", 0
.noGSREAD JSR missingCall : EQUS "GSREAD", 0
.noUSERV  JSR missingCall : EQUS "USERV", 0

{
number    = tickScratch                     \ the tick cannot use these, since interrupts are off
hasNumber = tickScratch + 1

\ Both print the text that follows their JSR. missingNumber adds A, in decimal.
.*missingNumber
    SEC : BCS report
.*missingCall
    CLC
.report
    SEI : CLD
    STA number : ROR hasNumber
    LDA #LO(writeCharacter) : STA WRCHV
    LDA #HI(writeCharacter) : STA WRCHV + 1
    LDA #0 : STA vduWanted
    JSR selectMode7
    JSR placeCursor
    PLA : TAY
    PLA : TAX
    TYA : JSR printAfter
    BIT hasNumber : BPL named

    LDX #2
.skipZeros
    LDA number : CMP powers,X : BCS digit
    DEX : BNE skipZeros
.digit
    LDY #'0' - 1
    LDA number
.subtract
    STA number : INY
    SEC : SBC powers,X : BCS subtract
    TYA : JSR OSWRCH
    DEX : BPL digit

.named
    JSR printInline : EQUS 13, "is not in the revs OS.", 13, 0
.*missingReported
    JMP missingReported

.powers
    EQUB 1, 10, 100
}
