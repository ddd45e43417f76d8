//go:build !purego

package algebra

import "golang.org/x/sys/cpu"

// accumulateFloatsVector takes four entries at a time, and returns how many it took.
// It rounds as the portable kernel does. It does not hold a zero's exponent at 0, which
// only a scale of zero could drive out of range.
func accumulateFloatsVector(z []float, zIndex []uint16, x []float, xIndex []uint16, scale float) int {
	const lanes = 4
	n := len(zIndex) - len(zIndex)%lanes
	if n == 0 || !cpu.X86.HasAVX2 || scale.mantissa == 0 {
		return 0
	}
	accumulateFloatsAVX2(&z[0], &zIndex[0], &x[0], &xIndex[0], n, scale.mantissa, scale.exponent-bias)
	return n
}

//go:noescape
func accumulateFloatsAVX2(z *float, zIndex *uint16, x *float, xIndex *uint16, n int, mantissa float64, exponent int64)
