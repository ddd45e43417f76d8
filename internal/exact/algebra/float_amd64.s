//go:build !purego

#include "textflag.h"

// PLACES loads four indices, doubled, since a float is two words.
#define PLACES(index, a, b, c, d) \
	MOVWLZX 0(index), a; \
	MOVWLZX 2(index), b; \
	MOVWLZX 4(index), c; \
	MOVWLZX 6(index), d; \
	ADDL    a, a;        \
	ADDL    b, b;        \
	ADDL    c, c;        \
	ADDL    d, d

// GATHER loads four floats, and parts their mantissas from their exponents.
#define GATHER(table, a, b, c, d, mantissas, exponents) \
	VMOVDQU     (table)(a*8), X8;         \
	VMOVDQU     (table)(c*8), X9;         \
	VINSERTI128 $1, (table)(b*8), Y8, Y8; \
	VINSERTI128 $1, (table)(d*8), Y9, Y9; \
	VUNPCKLPD   Y9, Y8, mantissas;        \
	VUNPCKHPD   Y9, Y8, exponents

// DOWNSCALE multiplies some mantissas by 2^(exponents - Y4), or by 0 where that is
// no normal float64. Y12 holds float64's bias, and Y13 zeros.
#define DOWNSCALE(mantissas, exponents) \
	VPADDQ   Y12, exponents, exponents; \
	VPSUBQ   Y4, exponents, exponents;  \
	VPCMPGTQ Y13, exponents, Y5;        \
	VPSLLQ   $52, exponents, exponents; \
	VPAND    Y5, exponents, exponents;  \
	VMULPD   exponents, mantissas, mantissas

// func accumulateFloatsAVX2(z *float, zIndex *uint16, x *float, xIndex *uint16, n int, mantissa float64, exponent int64)
TEXT ·accumulateFloatsAVX2(SB), NOSPLIT, $0-56
	MOVQ         z+0(FP), DI
	MOVQ         zIndex+8(FP), DX
	MOVQ         x+16(FP), SI
	MOVQ         xIndex+24(FP), BX
	MOVQ         n+32(FP), CX
	VBROADCASTSD mantissa+40(FP), Y10
	VBROADCASTSD exponent+48(FP), Y11
	MOVQ         $1023, AX
	VMOVQ        AX, X12
	VPBROADCASTQ X12, Y12
	VPXOR        Y13, Y13, Y13

four:
	PLACES(BX, R8, R9, R10, R11)
	GATHER(SI, R8, R9, R10, R11, Y0, Y1)
	PLACES(DX, R8, R9, R10, R11)
	GATHER(DI, R8, R9, R10, R11, Y2, Y3)
	VMULPD       Y10, Y0, Y0
	VPADDQ       Y11, Y1, Y1
	VPCMPGTQ     Y3, Y1, Y4
	VBLENDVPD    Y4, Y1, Y3, Y4     // the larger exponents
	DOWNSCALE(Y0, Y1)
	DOWNSCALE(Y2, Y3)
	VADDPD       Y2, Y0, Y0
	VUNPCKLPD    Y4, Y0, Y8
	VUNPCKHPD    Y4, Y0, Y9
	VMOVDQU      X8, (DI)(R8*8)
	VEXTRACTI128 $1, Y8, (DI)(R9*8)
	VMOVDQU      X9, (DI)(R10*8)
	VEXTRACTI128 $1, Y9, (DI)(R11*8)
	ADDQ         $8, BX
	ADDQ         $8, DX
	SUBQ         $4, CX
	JNZ          four
	VZEROUPPER
	RET
