package algebra

import "math/bits"

// Most of a total's time goes to numbers of a few words. Their kernels are
// compiled once for each length n, where the tests of n fall away and leave
// straight chains of add-with-carry.
//
// Longer numbers go to the kernels for polynomials. From five words on, a whole sweep
// adds as quickly by those, but one that multiplies takes twice as long or more.
// BenchmarkKernels sets the two against each other.

type limbs interface {
	[1]uint | [2]uint | [3]uint | [4]uint | [5]uint | [6]uint | [7]uint | [8]uint
}

// The kernels, by the length of the operand x. They are never written.
var (
	assignKernels = [...]func(z, x Operand){
		1: gather[[1]uint], gather[[2]uint], gather[[3]uint], gather[[4]uint],
	}
	addKernels = [...]func(z, x Operand){
		1: addScalars[[1]uint], addScalars[[2]uint], addScalars[[3]uint], addScalars[[4]uint],
	}
	mulAddKernels = [...]func(z, x, y Operand){
		1: mulAddScalars[[1]uint], mulAddScalars[[2]uint], mulAddScalars[[3]uint],
		mulAddScalars[[4]uint], mulAddScalars[[5]uint], mulAddScalars[[6]uint],
		mulAddScalars[[7]uint], mulAddScalars[[8]uint],
	}
)

func addScalars[L [1]uint | [2]uint | [3]uint | [4]uint](z, x Operand) {
	var cell L
	n := len(cell)
	zs, xs := z.words(), x.words()
	zStride, xStride := uint(z.Table.stride()), uint(x.Table.stride())
	zLimbs := uint(z.Table.limbs)
	xIndex := x.Index[:len(z.Index)]
	if n == 1 && zStride == 1 && xStride == 1 { // the bound leaves no carry
		for i, at := range z.Index {
			zs[at] += xs[xIndex[i]]
		}
		return
	}
	for i, at := range z.Index {
		zAt, xAt := uint(at)*zStride, uint(xIndex[i])*xStride
		// Slices of a constant length spare a check of each index below.
		sum, term := zs[zAt:zAt+uint(n):zAt+uint(n)], xs[xAt:xAt+uint(n):xAt+uint(n)]
		var carry uint
		sum[0], carry = bits.Add(sum[0], term[0], 0)
		if n > 1 {
			sum[1], carry = bits.Add(sum[1], term[1], carry)
		}
		if n > 2 {
			sum[2], carry = bits.Add(sum[2], term[2], carry)
		}
		if n > 3 {
			sum[3], carry = bits.Add(sum[3], term[3], carry)
		}
		if carry != 0 { // only where z is longer than x
			carryInto(zs[zAt+uint(n):zAt+zLimbs], carry)
		}
	}
}

// mulAddScalars needs numbers in y that are no longer than those in x.
func mulAddScalars[L limbs](z, x, y Operand) {
	var cell L
	n := len(cell)
	xs := x.words()
	zStride := uint(z.Table.stride())
	xStride, yStride := uint(x.Table.stride()), uint(y.Table.stride())
	xIndex, yIndex := x.Index[:len(z.Index)], y.Index[:len(z.Index)]
	if n == 1 && z.Table.limbs == 1 {
		zs, ys := z.words(), y.words()
		for i, at := range z.Index {
			zs[uint(at)*zStride] += xs[uint(xIndex[i])*xStride] * ys[uint(yIndex[i])*yStride]
		}
		return
	}
	// One pass for each limb of y keeps the inner loop free of another.
	for limb := range uint(y.Table.used.limbs()) {
		zs, ys := z.words()[limb:], y.words()[limb:]
		above := uint(z.Table.limbs) - limb - uint(n)
		for i, at := range z.Index {
			zAt, xAt := uint(at)*zStride, uint(xIndex[i])*xStride
			w := ys[uint(yIndex[i])*yStride]
			sum, factor := zs[zAt:zAt+uint(n):zAt+uint(n)], xs[xAt:xAt+uint(n):xAt+uint(n)]
			var carry uint
			sum[0], carry = mulAddWord(sum[0], factor[0], w, 0)
			if n > 1 {
				sum[1], carry = mulAddWord(sum[1], factor[1], w, carry)
			}
			if n > 2 {
				sum[2], carry = mulAddWord(sum[2], factor[2], w, carry)
			}
			if n > 3 {
				sum[3], carry = mulAddWord(sum[3], factor[3], w, carry)
			}
			if n > 4 {
				sum[4], carry = mulAddWord(sum[4], factor[4], w, carry)
			}
			if n > 5 {
				sum[5], carry = mulAddWord(sum[5], factor[5], w, carry)
			}
			if n > 6 {
				sum[6], carry = mulAddWord(sum[6], factor[6], w, carry)
			}
			if n > 7 {
				sum[7], carry = mulAddWord(sum[7], factor[7], w, carry)
			}
			if above > 0 { // or else the bound shows that the carry is 0
				top := zAt + uint(n)
				zs[top], carry = bits.Add(zs[top], carry, 0)
				if carry != 0 {
					carryInto(zs[top+1:top+above], carry)
				}
			}
		}
	}
}
