ORG &2F00
T = &5734
PRINT "built"
.mine LDA #>T+1
