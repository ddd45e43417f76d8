//go:build !purego

package branch

import "golang.org/x/sys/cpu"

func fastestLeafSide() int {
	if cpu.X86.HasAVX2 {
		return maxLeafSide
	}
	return scalarLeafSide
}

// addPowers is addPowersPortable, where each vector of exponents has its largest last.
func addPowers(sum *digits, exponents []byte) {
	if len(exponents) < vectorBytes || !cpu.X86.HasAVX2 {
		addPowersPortable(sum, exponents)
		return
	}
	addPowersAVX2(sum, &exponents[0], len(exponents))
}

//go:noescape
func addPowersAVX2(sum *digits, exponents *byte, n int)

// gather is gatherPortable, for members and kept that are not 0.
func gather(masks, words []uint64, stride int, members, kept uint64, shift int) {
	// The processors that have BMI2 but not ERMS extract bits slowly, by microcode.
	if !cpu.X86.HasBMI2 || !cpu.X86.HasERMS {
		gatherPortable(masks, words, stride, members, kept, shift)
		return
	}
	gatherBMI2(&masks[0], &words[0], stride, members, kept, shift)
}

//go:noescape
func gatherBMI2(masks, words *uint64, stride int, members, kept uint64, shift int)

func countsBitsInVectors() bool { return cpu.X86.HasAVX512F && cpu.X86.HasAVX512VPOPCNTDQ }

// sumFreePowers sums 2^(the bits left) over each of n words of free, and each subset
// of the first vectorRows rows removed from it.
//
//go:noescape
func sumFreePowers(rows, free *uint64, n int) uint64
