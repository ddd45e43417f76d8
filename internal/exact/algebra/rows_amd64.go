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

// mulAddRow adds w·x to z, as integers of one length, and returns the carry.
func mulAddRow(z, x []uint, w uint) uint {
	if len(z) > 0 && cpu.X86.HasADX && cpu.X86.HasBMI2 {
		return mulAddRowADX(&z[0], &x[:len(z)][0], len(z), w)
	}
	return mulAddRowPortable(z, x, w)
}

//go:noescape
func mulAddRowADX(z, x *uint, n int, w uint) (carry uint)
