//go:build !purego

#include "textflag.h"

// A shuffle looks up the low four bits of each byte, and gives 0 where the high bit
// is set. These tables hold 2^i for i below 8, in their first half and their second.
DATA tables<>+0(SB)/8, $0x8040201008040201
DATA tables<>+8(SB)/8, $0
DATA tables<>+16(SB)/8, $0
DATA tables<>+24(SB)/8, $0x8040201008040201
GLOBL tables<>(SB), RODATA|NOPTR, $32

#define SPREAD(byte, x, y) \
	MOVL         $byte, AX; \
	VMOVD        AX, x;     \
	VPBROADCASTB x, y

// DIGIT leaves in Y2 four partial sums of the powers that a table gives for Y1.
#define DIGIT(table) \
	VPSHUFB Y1, table, Y2; \
	VPSADBW Y15, Y2, Y2

// func addPowersAVX2(sum *digits, exponents *byte, n int)
//
// A round takes the sixteen exponents that make two digits. The first two digits
// are summed in Y8 and Y9, and the others in a vector each on the stack.
TEXT ·addPowersAVX2(SB), 0, $1024-24
	MOVQ exponents+8(FP), SI
	MOVQ n+16(FP), CX
	LEAQ (SI)(CX*1), CX

	VPXOR          Y15, Y15, Y15
	VBROADCASTI128 tables<>+0(SB), Y14
	VBROADCASTI128 tables<>+16(SB), Y13
	SPREAD(0x70, X12, Y12)              // sets the high bit of every exponent from 16
	SPREAD(16, X11, Y11)
	VPXOR          Y8, Y8, Y8
	VPXOR          Y9, Y9, Y9

	// R8 is the bytes of stack that the largest exponent needs.
	MOVBQZX -1(CX), R8
	SHRQ    $4, R8
	INCQ    R8
	SHLQ    $6, R8
	XORQ    DI, DI

clear:
	VMOVDQU Y15, (SP)(DI*1)
	ADDQ    $32, DI
	CMPQ    DI, R8
	JCS     clear

next:
	VMOVDQU  (SI), Y0
	VPADDUSB Y12, Y0, Y1
	DIGIT(Y14)
	VPADDQ   Y2, Y8, Y8
	DIGIT(Y13)
	VPADDQ   Y2, Y9, Y9
	MOVBQZX  31(SI), DX
	SHRQ     $4, DX
	JZ       done
	MOVQ     SP, DI

higher:
	// An exponent that has had its round wraps to 16 or more, and stays there for
	// the fifteen rounds that can follow.
	ADDQ     $64, DI
	VPSUBB   Y11, Y0, Y0
	VPADDUSB Y12, Y0, Y1
	DIGIT(Y14)
	VPADDQ   (DI), Y2, Y2
	VMOVDQU  Y2, (DI)
	DIGIT(Y13)
	VPADDQ   32(DI), Y2, Y2
	VMOVDQU  Y2, 32(DI)
	DECQ     DX
	JNZ      higher

done:
	ADDQ $32, SI
	CMPQ SI, CX
	JCS  next

	VMOVDQU Y8, (SP)
	VMOVDQU Y9, 32(SP)
	VZEROUPPER
	MOVQ    sum+0(FP), BX
	XORQ    DI, DI

fold:
	MOVQ (SP)(DI*1), AX
	ADDQ 8(SP)(DI*1), AX
	ADDQ 16(SP)(DI*1), AX
	ADDQ 24(SP)(DI*1), AX
	ADDQ AX, (BX)
	ADDQ $8, BX
	ADDQ $32, DI
	CMPQ DI, R8
	JCS  fold
	RET

// func gatherBMI2(masks, words *uint64, stride int, members, kept uint64, shift int)
TEXT ·gatherBMI2(SB), NOSPLIT, $0-48
	MOVQ masks+0(FP), DI
	MOVQ words+8(FP), SI
	MOVQ stride+16(FP), DX
	MOVQ members+24(FP), BX
	MOVQ kept+32(FP), R8
	MOVQ shift+40(FP), CX

next:
	TZCNTQ BX, AX
	IMULQ  DX, AX
	MOVQ   (SI)(AX*8), AX
	PEXTQ  R8, AX, AX
	SHLXQ  CX, AX, AX
	ORQ    AX, (DI)
	ADDQ   $8, DI
	LEAQ   -1(BX), AX
	ANDQ   AX, BX
	JNZ    next
	RET

// LANES adds a row to the lanes of Z0 that a mask selects.
#define LANES(mask, row) \
	MOVQ         $mask, AX; \
	KMOVW        AX, K1;    \
	VPORQ.BCST   row(SI), Z0, K1, Z0

// SETS adds to sum 2^(the bits of Z8 outside each lane of covered).
#define SETS(covered, sum) \
	VPANDNQ  Z8, covered, Z12; \
	VPOPCNTQ Z12, Z12;         \
	VPSLLVQ  Z12, Z9, Z12;     \
	VPADDQ   Z12, sum, sum

// func sumFreePowers(rows, free *uint64, n int) uint64
TEXT ·sumFreePowers(SB), NOSPLIT, $0-32
	MOVQ rows+0(FP), SI
	MOVQ free+8(FP), DI
	MOVQ n+16(FP), CX

	// The 64 lanes of Z0 to Z7 get the unions of the subsets of the rows.
	VPXORQ     Z0, Z0, Z0
	LANES(0xaa, 0)
	LANES(0xcc, 8)
	LANES(0xf0, 16)
	VPORQ.BCST 24(SI), Z0, Z1
	VPORQ.BCST 32(SI), Z0, Z2
	VPORQ.BCST 32(SI), Z1, Z3
	VPORQ.BCST 40(SI), Z0, Z4
	VPORQ.BCST 40(SI), Z1, Z5
	VPORQ.BCST 40(SI), Z2, Z6
	VPORQ.BCST 40(SI), Z3, Z7

	MOVQ         $1, AX
	VPBROADCASTQ AX, Z9
	VPXORQ       Z10, Z10, Z10
	VPXORQ       Z11, Z11, Z11

next:
	VPBROADCASTQ (DI), Z8
	SETS(Z0, Z10)
	SETS(Z1, Z11)
	SETS(Z2, Z10)
	SETS(Z3, Z11)
	SETS(Z4, Z10)
	SETS(Z5, Z11)
	SETS(Z6, Z10)
	SETS(Z7, Z11)
	ADDQ         $8, DI
	DECQ         CX
	JNZ          next

	VPADDQ        Z11, Z10, Z0
	VEXTRACTI64X4 $1, Z0, Y1
	VPADDQ        Y1, Y0, Y0
	VEXTRACTI128  $1, Y0, X1
	VPADDQ        X1, X0, X0
	VPSHUFD       $0x4e, X0, X1
	VPADDQ        X1, X0, X0
	VMOVQ         X0, ret+24(FP)
	VZEROUPPER
	RET
