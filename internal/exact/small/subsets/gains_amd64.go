//go:build !purego

package subsets

import "golang.org/x/sys/cpu"

// blockGains is portableGains, by AVX-512 where the processor has it.
func blockGains(gains []int32, blocks [][blockRows]uint64, free, weights []uint64) {
	if cpu.X86.HasAVX512F && cpu.X86.HasAVX512VPOPCNTDQ {
		vectorGains(gains, blocks, free, weights)
		return
	}
	portableGains(gains, blocks, free, weights)
}

// vectorGains needs at least one word.
//
//go:noescape
func vectorGains(gains []int32, blocks [][blockRows]uint64, free, weights []uint64)
