//go:build !purego

package dense

import (
	"golang.org/x/sys/cpu"
)

func hasVectorKernel() bool { return cpu.X86.HasAVX2 && cpu.X86.HasFMA && cpu.X86.HasBMI1 }

func hasWideKernel() bool { return cpu.X86.HasAVX512F }

func (m *machine) runVector(instructions []instruction) {
	if m.lanes == wideLanes {
		runAVX512(&m.memory[0], &instructions[0], len(instructions), &m.strides[0], &m.moduli)
	} else {
		runAVX2(&m.memory[0], &instructions[0], len(instructions), &m.strides[0], &m.moduli)
	}
}

//go:noescape
func runAVX2(memory *uint64, instructions *instruction, n int, strides *stride, constants *moduli)

//go:noescape
func runAVX512(memory *uint64, instructions *instruction, n int, strides *stride, constants *moduli)
