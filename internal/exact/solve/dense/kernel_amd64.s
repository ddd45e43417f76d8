//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// A product modulo p < 5·2⁴⁷ in floating point, for |x|, |y|, |z| ≤ p. The rounded
// product h and the fused x·y - h are integers that add up to x·y. The quotient q
// is (x·y + z)/p after at most four roundings, which move it by less than 1/2, and
// rounding it to an integer moves it by 1/2 more. So x·y + z - q·p is between -p
// and p, and each sum on the way to it is an integer below 2⁵³.
#define PRODUCT(x, y) \
	VMOVUPD     x, V1;     \
	VMULPD      y, V1, V0; \
	VFMSUB132PD y, V0, V1

#define REDUCE(z, estimate) \
	VMULPD       RECIPROCALS, estimate, V2; \
	ROUND        $8, V2, V2;        \
	VFNMADD231PD PRIMES, V2, V0;       \
	VADDPD       V1, V0, V0;        \
	VMOVUPD      V0, z

#define SET(z, x, y) \
	PRODUCT(x, y); \
	REDUCE(z, V0)

#define ADD(z, x, y) \
	PRODUCT(x, y);    \
	VADDPD z, V0, V2; \
	VADDPD z, V1, V1; \
	REDUCE(z, V2)

#define COPY(z, x, y) \
	VMOVUPD x, V0; \
	VMOVUPD V0, z

// DI, SI and DX point at z, x and y, and R8 to R10 hold their first strides. BX
// points at the instruction's strides, and CX counts groups of four cells up to 0.
#define PAIR(OP) \
	OP((DI), (SI), (DX)); \
	OP((DI)(R8*1), (SI)(R9*1), (DX)(R10*1))

#define LOOP(OP, few, four, done) \
	CMPQ    AX, $1;            \
	JLT     few;               \
	JEQ     done;              \
	PCALIGN $32;               \
four:                          \
	PAIR(OP);                  \
	ADDQ    24(BX), DI;        \
	ADDQ    32(BX), SI;        \
	ADDQ    40(BX), DX;        \
	INCQ    CX;                \
	JZ      done;              \
	PAIR(OP);                  \
	TZCNTQ  CX, AX;            \
	LEAQ    (AX)(AX*2), AX;    \
	ADDQ    48(BX)(AX*8), DI;  \
	ADDQ    56(BX)(AX*8), SI;  \
	ADDQ    64(BX)(AX*8), DX;  \
	JMP     four;              \
done:                          \
	OP((DI)(R8*1), (SI)(R9*1), (DX)(R10*1)); \
few:                           \
	OP((DI), (SI), (DX));      \
	JMP     next

#define CELL(field, to) \
	MOVLQSX field(R12), to; \
	SHLQ    SHIFT, to;       \
	ADDQ    R11, to

// RUN is the body of both kernels, which differ in their registers, their rounding
// instruction and the logarithm of the size of a cell.
#define RUN \
	MOVQ    memory+0(FP), R11; \
	MOVQ    instructions+8(FP), R12; \
	MOVQ    n+16(FP), R13; \
	MOVQ    constants+32(FP), AX; \
	VMOVUPD moduli_primes(AX), PRIMES; \
	VMOVUPD moduli_reciprocals(AX), RECIPROCALS; \
begin: \
	CELL(instruction_cells+0, DI); \
	CELL(instruction_cells+4, SI); \
	CELL(instruction_cells+8, DX); \
	MOVLQSX instruction_strides(R12), AX; \
	LEAQ    (AX)(AX*2), AX; \
	MOVQ    strides+24(FP), BX; \
	LEAQ    (BX)(AX*8), BX; \
	MOVQ    0(BX), R8; \
	MOVQ    8(BX), R9; \
	MOVQ    16(BX), R10; \
	MOVBQZX instruction_vertices(R12), CX; \
	MOVQ    $-1, AX; \
	SHLQ    CX, AX; \
	SARQ    $2, AX; \
	XCHGQ   AX, CX; \
	CMPB    instruction_op(R12), $const_opAdd; \
	JLT     setting; \
	JEQ     adding; \
	LOOP(COPY, copyFew, copyFour, copyDone); \
setting: \
	LOOP(SET, setFew, setFour, setDone); \
adding: \
	LOOP(ADD, addFew, addFour, addDone); \
next: \
	ADDQ $instruction__size, R12; \
	DECQ R13; \
	JNZ  begin; \
	VZEROUPPER; \
	RET

#define V0          Y0
#define V1          Y1
#define V2          Y2
#define PRIMES      Y14
#define RECIPROCALS Y15
#define ROUND       VROUNDPD
#define SHIFT       $5

// func runAVX2(memory *uint64, instructions *instruction, n int, strides *stride, constants *moduli)
TEXT ·runAVX2(SB), NOSPLIT, $0-40
	RUN

#undef V0
#undef V1
#undef V2
#undef PRIMES
#undef RECIPROCALS
#undef ROUND
#undef SHIFT

#define V0          Z0
#define V1          Z1
#define V2          Z2
#define PRIMES      Z14
#define RECIPROCALS Z15
#define ROUND       VRNDSCALEPD
#define SHIFT       $6

// func runAVX512(memory *uint64, instructions *instruction, n int, strides *stride, constants *moduli)
TEXT ·runAVX512(SB), NOSPLIT, $0-40
	RUN
