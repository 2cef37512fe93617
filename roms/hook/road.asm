\ Making the road. A segment's vector depends only on its section and its number,
\ so nothing is carried from one to the next, and the way that the car faces
\ decides only which segment is wanted.

step   = V                              \ the segment's number within its piece
riseBy = 4                              \ the most that the rise changes in a segment
straightKerbs = 10                      \ the segments for which a straight shows its kerbs

ORG alongX + ringSize
GUARD alongY

\ The engine calls this when it has added a segment, whose index is in X. It takes
\ the next place in the ring of vectors, and makes the segment's vector there.
.nextVector
{
    DEC thisVectorNumber : BPL inRing
    LDA #ringSize - 1 : STA thisVectorNumber
.inRing
    LDA thisVectorNumber : STA segmentVector,X
    JSR remakeVector
    ORA segmentFlags,X : STA segmentFlags,X
    JMP GetPlayerIndex
}

\ Makes the vector that leads on from the front segment. Keeps X, and returns the kerbs in A.
.remakeVector
    TXA : PHA
    LDA #0 : CMP directionFacing        \ the carry is set if the car faces forwards
    LDY frontSection
    LDA frontSegment
    JSR makeVector
    TAY
    PLA : TAX
    TYA
    RTS

\ Makes the vector of segment A of the section at offset Y. If the carry is clear,
\ it makes the vector of the segment before. Returns the kerbs in A.
.makeVector
{
    LDX sectionPiece,Y
    SBC #0 : BCS search
    TXA : BNE previous
    LDX pieceBytes
.previous
    DEX : DEX
    LDA pieceLength,X : SBC #0
.search
    CMP pieceLength,X : BCC found
    SBC pieceLength,X
    INX : INX : BNE search
.found
    STA step

\ The heading goes evenly from this piece's heading to the next piece's.
    LDA pieceHeading + 2,X : SEC : SBC pieceHeading,X
    STA U : PHP : BEQ turned
    LDA #&80 : STA T                    \ T = 256 * (step + 1/2) / length
    LDA step
    LDY #8
.divide
    ASL T : ROL A : BCS goes
    CMP pieceLength,X : BCC doesNot
.goes
    SBC pieceLength,X : INC T
.doesNot
    DEY : BNE divide
    LDA T : STA W
    LDA #&80                            \ A = U * T / 256, rounded
    LDY #8
.multiply
    LSR T : BCC shift
    CLC : ADC U
.shift
    ROR A
    DEY : BNE multiply
    BIT U : BPL turned
    SEC : SBC W                         \ U is negative, and was multiplied as U + 256
.turned
    CLC : ADC pieceHeading,X

    LDY pieceTrims,X : STY W
    PHA
    JSR sine
    STA alongX,Y
    LDA U : STA acrossZ,Y
    PLA : CLC : ADC #64
    JSR sine
    STA alongZ,Y
    LDA #0 : SEC : SBC U : STA acrossX,Y
    JSR findRise
    EOR #&80 : JSR trim
    STA alongY,Y

    PLP : BNE kerbs
    LDA step : CMP #straightKerbs : BCC kerbs
    LDA #0
    RTS
.kerbs
    LDA W : ASL A
    RTS
}

afterMakeVector = P%

ORG alongZ + ringSize + 2 * 65
GUARD signsX

\ Returns the sine of heading A at two scales: along a segment, with its trim
\ added, in A, and across the road in U. Y is left as the vector's index.
.sine
    ASL A : PHP : BPL rising
    EOR #&FF : CLC : ADC #1
.rising
    TAY
    LDA sines + 1,Y : STA U
    LDA sines,Y
    PLP : BCC sineDone
    EOR #&FF : ADC #0 : TAY
    LDA #0 : SEC : SBC U : STA U
    TYA
.sineDone
    JMP trim

ORG acrossZ + ringSize
GUARD pieceRise - 2

\ Returns this segment's rise in A. It moves by riseBy in each segment from the last
\ piece's rise to this piece's. All rises have 128 added.
.findRise
{
    LDA step : CMP #256 DIV riseBy - 1 : BCS arrived
    ASL A : ASL A : ADC #riseBy : STA T
    LDA pieceRise - 2,X
    CMP pieceRise,X : BCS falling
    ADC T : BCS arrived
    CMP pieceRise,X : BCS arrived
    RTS
.falling
    SBC T : BCC arrived
    CMP pieceRise,X : BCS done
.arrived
    LDA pieceRise,X
.done
    RTS
}

\ Adds to A the next of the trims in W, and sets Y to the vector's index.
\ A trim is -1, 0 or 1, stored in two bits with one added.
.trim
    STA T
    LDA W : LSR W : LSR W
    AND #3 : CLC : ADC T
    SEC : SBC #1
    LDY thisVectorNumber
    RTS

ORG makeFirstVector
GUARD alongX
    LDX #0 : STX thisVectorNumber
    JMP makeVector
