//go:build !purego

package algebra

import "golang.org/x/sys/cpu"

// vectorWords is the length from which a row is worth the call into assembly.
const vectorWords = 8

// addRow adds x to z, as integers of one length, and returns the carry.
func addRow(z, x []uint) uint {
	if len(z) >= vectorWords && cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ && cpu.X86.HasBMI2 {
		return addRowAVX512(&z[0], &x[:len(z)][0], len(z))
	}
	return addRowPortable(z, x)
}

//go:noescape
func addRowAVX512(z, x *uint, n int) (carry uint)
