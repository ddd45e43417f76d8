//go:build !purego

package dense

import (
	"unsafe"

	"golang.org/x/sys/cpu"
)

func hasVectorKernel() bool { return cpu.X86.HasAVX2 && cpu.X86.HasFMA && cpu.X86.HasBMI1 }

func hasWideKernel() bool { return cpu.X86.HasAVX512F }

// moduli are the constants of the vector kernels.
type moduli struct{ primes, reciprocals [wideLanes]float64 }

func (m *machine) runVector() {
	var constants moduli
	for lane := range m.used {
		constants.primes[lane] = float64(m.fields[lane].Modulus())
		constants.reciprocals[lane] = 1 / constants.primes[lane]
	}
	if m.used < m.lanes { // an idle lane computes with zeros, since stale words could be slow denormals
		for at := range m.constants {
			clear(m.cell(at)[m.used:])
		}
	}
	// The scheduler cannot interrupt assembly, so it gets a stretch at a time.
	const stretch = 64
	strides := unsafe.SliceData(m.strides)
	for rest := m.instructions; len(rest) > 0; {
		n := min(stretch, len(rest))
		if m.lanes == wideLanes {
			runAVX512(&m.memory[0], &rest[0], n, strides, &constants)
		} else {
			runAVX2(&m.memory[0], &rest[0], n, strides, &constants)
		}
		rest = rest[n:]
	}
}

//go:noescape
func runAVX2(memory *uint64, instructions *instruction, n int, strides *stride, constants *moduli)

//go:noescape
func runAVX512(memory *uint64, instructions *instruction, n int, strides *stride, constants *moduli)
