//go:build !purego

#include "textflag.h"

// CARRY finishes the sum Z0 = Z1 + (the other term), eight words at once. A word
// that wrapped sends a carry to the next, and a word of all ones passes one on,
// so adding the two masks as integers ripples every carry to where it stops.
// AX holds the carry in, and then the carries in to each word and out.
#define CARRY \
	VPCMPUQ  $1, Z1, Z0, K1; \
	VPCMPEQQ Z2, Z0, K2;     \
	KMOVB    K1, BX;         \
	KMOVB    K2, DX;         \
	LEAQ     (AX)(BX*2), AX; \
	ADDQ     DX, AX;         \
	XORQ     DX, AX;         \
	KMOVB    AX, K1;         \
	VPSUBQ   Z2, Z0, K1, Z0

// func addRowAVX512(z, x *uint, n int) (carry uint)
TEXT ·addRowAVX512(SB), NOSPLIT, $0-32
	MOVQ       z+0(FP), DI
	MOVQ       x+8(FP), SI
	MOVQ       n+16(FP), CX
	XORQ       AX, AX
	VPTERNLOGQ $0xff, Z2, Z2, Z2

whole:
	CMPQ      CX, $8
	JLE       last
	VMOVDQU64 (SI), Z1
	VPADDQ    (DI), Z1, Z0
	CARRY
	VMOVDQU64 Z0, (DI)
	SHRQ      $8, AX
	ADDQ      $64, SI
	ADDQ      $64, DI
	SUBQ      $8, CX
	JMP       whole

last:
	MOVQ        $0xff, BX
	BZHIQ       CX, BX, BX
	KMOVB       BX, K3
	VMOVDQU64.Z (SI), K3, Z1
	VMOVDQU64.Z (DI), K3, Z0
	VPADDQ      Z0, Z1, Z0
	CARRY
	VMOVDQU64   Z0, K3, (DI)
	SHRQ        CX, AX
	MOVQ        AX, carry+24(FP)
	VZEROUPPER
	RET
