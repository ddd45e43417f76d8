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

// LIMB adds DX times a word of x to a word of z. The high half of the last
// product rides the carry flag, and the word of z the overflow flag.
#define LIMB(offset, last, high) \
	MULXQ offset(SI), AX, high; \
	ADCXQ last, AX;             \
	ADOXQ offset(DI), AX;       \
	MOVQ  AX, offset(DI)

// SETTLE folds both flags into the high half in BX.
#define SETTLE \
	ADCXQ R9, BX; \
	ADOXQ R9, BX

// func mulAddRowADX(z, x *uint, n int, w uint) (carry uint)
TEXT ·mulAddRowADX(SB), NOSPLIT, $0-40
	MOVQ z+0(FP), DI
	MOVQ x+8(FP), SI
	MOVQ n+16(FP), CX
	MOVQ w+24(FP), DX
	XORQ BX, BX

eight:
	CMPQ CX, $8
	JLT  one
	XORQ R9, R9
	LIMB(0, BX, R8)
	LIMB(8, R8, BX)
	LIMB(16, BX, R8)
	LIMB(24, R8, BX)
	LIMB(32, BX, R8)
	LIMB(40, R8, BX)
	LIMB(48, BX, R8)
	LIMB(56, R8, BX)
	SETTLE
	ADDQ $64, SI
	ADDQ $64, DI
	SUBQ $8, CX
	JMP  eight

one:
	TESTQ CX, CX
	JZ    done
	XORQ  R9, R9
	MOVQ  BX, R8
	LIMB(0, R8, BX)
	SETTLE
	ADDQ  $8, SI
	ADDQ  $8, DI
	DECQ  CX
	JMP   one

done:
	MOVQ BX, carry+32(FP)
	RET
