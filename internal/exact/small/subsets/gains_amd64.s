//go:build !purego

#include "textflag.h"

// func vectorGains(gains []int32, blocks [][8]uint64, free, weights []uint64)
TEXT ·vectorGains(SB), NOSPLIT, $0-96
	MOVQ gains_base+0(FP), DI
	MOVQ gains_len+8(FP), CX
	MOVQ blocks_base+24(FP), SI
	MOVQ free_base+48(FP), R8
	MOVQ free_len+56(FP), R9
	MOVQ weights_base+72(FP), R10
	SHRQ $3, CX                   // blocks left
	JZ   done

block:
	VPXORQ Z0, Z0, Z0 // a sum for each row
	XORQ   AX, AX

word:
	VPBROADCASTQ  (R8)(AX*8), Z1
	VPANDQ        (SI), Z1, Z1
	VPOPCNTQ      Z1, Z1
	VPMULUDQ.BCST (R10)(AX*8), Z1, Z1
	VPADDQ        Z1, Z0, Z0
	ADDQ          $64, SI
	INCQ          AX
	CMPQ          AX, R9
	JLT           word

	VPMOVQD Z0, Y0
	VMOVDQU Y0, (DI)
	ADDQ    $32, DI
	DECQ    CX
	JNZ     block
	VZEROUPPER

done:
	RET
