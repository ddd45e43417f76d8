package algebra

import (
	"math/big"
	"math/bits"
)

// naturals are the polynomials of one term, with quicker kernels and with division.
type naturals struct{ polynomials }

var _ divider = (*naturals)(nil)

// total is never written.
var total = func() Semiring {
	p := polynomials{rows: 1, cols: 1}
	return newSemiring(&naturals{p}, bareBases(p.shift, nil), nil)
}()

// Total weighs every set 1.
func Total() Semiring { return total }

// A Factor is the weight of a base kind, as two integers. Only In may be negative.
type Factor struct {
	Right   bool // the side of the vertices that have it
	Out, In *big.Int
}

// Weighted weighs vertex v of the input by factors[kindOf[v]]. A nil kindOf gives
// the left class the first factor, and the right class the second. Read a sum with
// [Semiring.Integer].
func Weighted(factors []Factor, kindOf []int32) Semiring {
	var numbers arithmetic = &naturals{polynomials{rows: 1, cols: 1, weighted: true}}
	bases := make([]base, len(factors))
	for kind, f := range factors {
		size := new(big.Int).Abs(f.In)
		in := FromInt(size)
		if f.In.Sign() < 0 {
			// One negative weight doubles every cell, but the other weights serve as they are.
			numbers = integers
			in = negative(in)
		}
		bases[kind] = newBase(f.Right, Weight{FromInt(f.Out), in})
		size.Add(size, f.Out)
		bases[kind].mass.Bits = int64(size.Sub(size, big.NewInt(1)).BitLen()) // ⌈log₂ size⌉
	}
	return newSemiring(numbers, bases, kindOf)
}

// Fugacities weighs a vertex by the numerator of its side's fugacity when it is
// in the set, and by the denominator when it is not.
func Fugacities(left, right *big.Rat) Semiring {
	return Weighted([]Factor{
		{Out: left.Denom(), In: left.Num()},
		{Right: true, Out: right.Denom(), In: right.Num()},
	}, nil)
}

func (n *naturals) traits() traits {
	return traits{scalar: true, total: !n.weighted, univariate: true}
}

func (*naturals) sub(v, w Value) Value {
	var x, y big.Int
	return adopt(new(big.Int).Sub(v.viewCoefficient(&x, 0, 0), w.viewCoefficient(&y, 0, 0)))
}

func (*naturals) quo(v, w Value) Value {
	if v.cell == nil && w.cell == nil {
		return Word(v.word / w.word)
	}
	var x, y big.Int
	return adopt(new(big.Int).Quo(v.viewCoefficient(&x, 0, 0), w.viewCoefficient(&y, 0, 0)))
}

// The only bare weight of a number is 1, so the kernels ignore their multiplier.

func (n *naturals) accumulate(k *Kernel, z, x, y Operand, m Multiplier) {
	if y.Table != nil && x.Table.used.Bits < y.Table.used.Bits {
		x, y = y, x // a kernel unrolls the words of x, and makes a pass for each of y
	}
	switch limbs := x.Table.used.limbs(); {
	case y.Table == nil && limbs < len(addKernels):
		addKernels[limbs](z, x)
	case y.Table != nil && limbs < len(mulAddKernels):
		mulAddKernels[limbs](z, x, y)
	default:
		n.polynomials.accumulate(k, z, x, y, m)
	}
}

func (n *naturals) assign(k *Kernel, z, x Operand, m Multiplier) {
	// A cell is copied whole, so both tables must have cells of one length.
	if limbs := z.Table.limbs; limbs == x.Table.limbs && limbs < len(assignKernels) {
		assignKernels[limbs](z, x)
		return
	}
	n.polynomials.assign(k, z, x, m)
}

func (*naturals) measure(t *Table, firstDominates bool) {
	t.used = constantOf(longestNumber(t.largest(firstDominates), t.limbs))
}

// longestNumber returns the bits of the longest of some numbers, or 1. The top limb
// that any of them uses decides.
func longestNumber(words []uint, limbs int) int {
	for limb := limbs - 1; limb >= 0; limb-- {
		var union uint // as long as the largest of the words, and needs no comparison
		for at := limb; at < len(words); at += limbs {
			union |= words[at]
		}
		if union != 0 {
			return limb*bits.UintSize + bits.Len(union)
		}
	}
	return 1
}
