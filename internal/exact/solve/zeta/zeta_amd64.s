//go:build !purego

#include "textflag.h"

// WITHIN loads a vector and transforms its eight lanes.
#define WITHIN(at, y) \
	VMOVDQU    at(DI), y;         \
	VPSLLQ     $32, y, Y8;        \
	VPADDD     Y8, y, y;          \
	VPSLLDQ    $8, y, Y8;         \
	VPADDD     Y8, y, y;          \
	VPERM2I128 $0x08, y, y, Y8;   \
	VPADDD     Y8, y, y

// ACROSS transforms the eight vectors Y0 to Y7, lane by lane.
#define ACROSS \
	VPADDD Y0, Y1, Y1; \
	VPADDD Y2, Y3, Y3; \
	VPADDD Y4, Y5, Y5; \
	VPADDD Y6, Y7, Y7; \
	VPADDD Y0, Y2, Y2; \
	VPADDD Y1, Y3, Y3; \
	VPADDD Y4, Y6, Y6; \
	VPADDD Y5, Y7, Y7; \
	VPADDD Y0, Y4, Y4; \
	VPADDD Y1, Y5, Y5; \
	VPADDD Y2, Y6, Y6; \
	VPADDD Y3, Y7, Y7

// func firstPassAVX2(block *uint32, n int)
TEXT ·firstPassAVX2(SB), NOSPLIT, $0-16
	MOVQ block+0(FP), DI
	MOVQ n+8(FP), CX

next:
	WITHIN(0, Y0)
	WITHIN(32, Y1)
	WITHIN(64, Y2)
	WITHIN(96, Y3)
	WITHIN(128, Y4)
	WITHIN(160, Y5)
	WITHIN(192, Y6)
	WITHIN(224, Y7)
	ACROSS
	VMOVDQU Y0, 0(DI)
	VMOVDQU Y1, 32(DI)
	VMOVDQU Y2, 64(DI)
	VMOVDQU Y3, 96(DI)
	VMOVDQU Y4, 128(DI)
	VMOVDQU Y5, 160(DI)
	VMOVDQU Y6, 192(DI)
	VMOVDQU Y7, 224(DI)
	ADDQ    $256, DI
	SUBQ    $64, CX
	JNZ     next
	VZEROUPPER
	RET

// func threeBitPassAVX2(block *uint32, n, stride int)
TEXT ·threeBitPassAVX2(SB), NOSPLIT, $0-24
	MOVQ block+0(FP), DI
	MOVQ n+8(FP), CX
	LEAQ (DI)(CX*4), CX    // the end
	MOVQ stride+16(FP), AX
	SHLQ $2, AX            // a stride, in bytes
	LEAQ (AX)(AX*2), BX    // three strides

group:
	LEAQ (DI)(AX*4), SI // the upper four vectors
	MOVQ AX, DX

next:
	VMOVDQU (DI), Y0
	VMOVDQU (DI)(AX*1), Y1
	VMOVDQU (DI)(AX*2), Y2
	VMOVDQU (DI)(BX*1), Y3
	VMOVDQU (SI), Y4
	VMOVDQU (SI)(AX*1), Y5
	VMOVDQU (SI)(AX*2), Y6
	VMOVDQU (SI)(BX*1), Y7
	ACROSS
	VMOVDQU Y1, (DI)(AX*1)
	VMOVDQU Y2, (DI)(AX*2)
	VMOVDQU Y3, (DI)(BX*1)
	VMOVDQU Y4, (SI)
	VMOVDQU Y5, (SI)(AX*1)
	VMOVDQU Y6, (SI)(AX*2)
	VMOVDQU Y7, (SI)(BX*1)
	ADDQ    $32, DI
	ADDQ    $32, SI
	SUBQ    $32, DX
	JNZ     next

	LEAQ (SI)(BX*1), DI
	CMPQ DI, CX
	JCS  group
	VZEROUPPER
	RET

// func oneBitPassAVX2(block *uint32, n, stride int)
TEXT ·oneBitPassAVX2(SB), NOSPLIT, $0-24
	MOVQ block+0(FP), DI
	MOVQ n+8(FP), CX
	LEAQ (DI)(CX*4), CX    // the end
	MOVQ stride+16(FP), AX
	SHLQ $2, AX            // a stride, in bytes

group:
	MOVQ AX, DX

next:
	VMOVDQU (DI), Y0
	VPADDD  (DI)(AX*1), Y0, Y0
	VMOVDQU Y0, (DI)(AX*1)
	ADDQ    $32, DI
	SUBQ    $32, DX
	JNZ     next

	ADDQ AX, DI
	CMPQ DI, CX
	JCS  group
	VZEROUPPER
	RET
