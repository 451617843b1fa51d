//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// A Slot is 12 bytes, with Distribution at 8.

// BEGIN takes the timetable in AX and the index of the first slot in DX. It points R8 at that slot,
// R9 at the bands and R10 at their origins.
#define BEGIN \
	LEAQ (DX)(DX*2), R8;          \
	SHLQ $2, R8;                  \
	ADDQ Timetable_slots(AX), R8; \
	MOVQ Timetable_bands(AX), R9; \
	MOVQ bands_origin(R9), R10

// ORIGIN sets AX to the origin of the band of the slot at R8, and moves on to the next slot.
#define ORIGIN \
	MOVLQSX 8(R8), AX;       \
	MOVQ    (R10)(AX*8), AX; \
	ADDQ    $12, R8

#define ADD(at, sum) \
	VMULPD (at)(R11)(AX*8), Y5, Y6; \
	VADDPD Y6, sum, sum

// SPREAD adds the arrivals from tick k of the four that Y0 starts with.
#define SPREAD(k) \
	ORIGIN;                    \
	VBROADCASTSD (8*k)(SI), Y5; \
	ADD(0-8*k, Y0);            \
	ADD(32-8*k, Y1);           \
	ADD(64-8*k, Y2);           \
	ADD(96-8*k, Y3);           \
	ADD(128-8*k, Y4);          \
	DECQ CX;                   \
	JZ   done

// func convolveBand(t *Timetable, to, from []float64, slot, least int)
TEXT ·convolveBand(SB), NOSPLIT, $0-72
	MOVQ    t+0(FP), AX
	MOVQ    slot+56(FP), DX
	BEGIN
	MOVQ    least+64(FP), R11
	SHLQ    $3, R11
	ADDQ    bands_probability(R9), R11
	MOVQ    to_base+8(FP), DI
	MOVQ    from_base+32(FP), SI
	MOVQ    from_len+40(FP), CX
	VMOVUPD (DI), Y0
	VMOVUPD 32(DI), Y1
	VMOVUPD 64(DI), Y2
	VMOVUPD 96(DI), Y3

four:
	VMOVUPD 128(DI), Y4
	SPREAD(0)
	SPREAD(1)
	SPREAD(2)
	SPREAD(3)
	VMOVUPD Y0, (DI)
	VMOVAPD Y1, Y0
	VMOVAPD Y2, Y1
	VMOVAPD Y3, Y2
	VMOVAPD Y4, Y3
	ADDQ    $32, SI
	ADDQ    $32, DI
	JMP     four

done:
	VMOVUPD Y0, (DI)
	VMOVUPD Y1, 32(DI)
	VMOVUPD Y2, 64(DI)
	VMOVUPD Y3, 96(DI)
	VMOVUPD Y4, 128(DI)
	VZEROUPPER
	RET

DATA nothing<>(SB)/8, $0
GLOBL nothing<>(SB), RODATA|NOPTR, $8

// COSTS points address at one cost of the slot with the index DX, and sets step to the distance to
// the next. For costs that are nil it stays on a 0.
#define COSTS(costs, address, step) \
	MOVQ    costs(AX), address;        \
	XORQ    step, step;                \
	TESTQ   address, address;          \
	LEAQ    (address)(DX*8), address;  \
	LEAQ    nothing<>(SB), SI;         \
	CMOVQEQ SI, address;               \
	MOVQ    $8, SI;                    \
	CMOVQNE SI, step

#define MAX(at, worst) \
	VADDPD (at)(R11)(AX*8), Y9, Y10; \
	VMAXPD Y10, worst, worst

// LIFT takes in the arrivals from tick k of the two that Y0 holds.
#define LIFT(k) \
	ORIGIN;                         \
	ADDQ        AX, AX;             \
	VMOVSD      (R12), X9;          \
	VMOVHPD     (R13), X9, X9;      \
	ADDQ        BX, R12;            \
	ADDQ        R14, R13;           \
	VADDPD      (16*k)(SI), X9, X9; \
	VINSERTF128 $1, X9, Y9, Y9;     \
	MAX(0-16*k, Y0);                \
	MAX(32-16*k, Y1);               \
	MAX(64-16*k, Y2);               \
	MAX(96-16*k, Y3);               \
	MAX(128-16*k, Y4);              \
	MAX(160-16*k, Y5);              \
	MAX(192-16*k, Y6);              \
	MAX(224-16*k, Y7);              \
	MAX(256-16*k, Y8);              \
	DECQ        CX;                 \
	JZ          done

// func raiseBand(t *Timetable, to, from [][2]float64, slot, least int)
TEXT ·raiseBand(SB), NOSPLIT, $0-72
	MOVQ    t+0(FP), AX
	MOVQ    slot+56(FP), DX
	BEGIN
	COSTS(Timetable_costs, R12, BX)
	COSTS((Timetable_costs+24), R13, R14)
	MOVQ    least+64(FP), R11
	SHLQ    $4, R11
	ADDQ    bands_barrier(R9), R11
	MOVQ    to_base+8(FP), DI
	MOVQ    from_base+32(FP), SI
	MOVQ    from_len+40(FP), CX
	VMOVUPD (DI), Y0
	VMOVUPD 32(DI), Y1
	VMOVUPD 64(DI), Y2
	VMOVUPD 96(DI), Y3
	VMOVUPD 128(DI), Y4
	VMOVUPD 160(DI), Y5
	VMOVUPD 192(DI), Y6
	VMOVUPD 224(DI), Y7

two:
	VMOVUPD 256(DI), Y8
	LIFT(0)
	LIFT(1)
	VMOVUPD Y0, (DI)
	VMOVAPD Y1, Y0
	VMOVAPD Y2, Y1
	VMOVAPD Y3, Y2
	VMOVAPD Y4, Y3
	VMOVAPD Y5, Y4
	VMOVAPD Y6, Y5
	VMOVAPD Y7, Y6
	VMOVAPD Y8, Y7
	ADDQ    $32, SI
	ADDQ    $32, DI
	JMP     two

done:
	VMOVUPD Y0, (DI)
	VMOVUPD Y1, 32(DI)
	VMOVUPD Y2, 64(DI)
	VMOVUPD Y3, 96(DI)
	VMOVUPD Y4, 128(DI)
	VMOVUPD Y5, 160(DI)
	VMOVUPD Y6, 192(DI)
	VMOVUPD Y7, 224(DI)
	VMOVUPD Y8, 256(DI)
	VZEROUPPER
	RET
