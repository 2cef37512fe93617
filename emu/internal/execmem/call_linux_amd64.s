#include "textflag.h"

// func call(code *byte, si, di unsafe.Pointer, r15 int32) (r15After, dx int32)
TEXT ·call(SB), NOSPLIT, $0-40
	MOVQ code+0(FP), AX
	MOVQ si+8(FP), SI
	MOVQ di+16(FP), DI
	MOVL r15+24(FP), R15
	CALL AX
	MOVL R15, r15After+32(FP)
	MOVL DX, dx+36(FP)
	RET
