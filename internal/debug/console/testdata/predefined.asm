MACRO BUMP
INX
ENDMACRO
lapLength = 3
N = 4
.first
BUMP
LDA gear1Power
RTS
.table
FOR i, 1, 10
EQUB i
EQUB 0
NEXT
