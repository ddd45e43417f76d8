package algebra

import "math/big"

// signed sums the terms of each sign apart, so that no kernel meets a sign. An element
// is a polynomial modulo y² - 1, in which y stands for -1. It is that of the polynomials
// cut after y, but for the product of the two negative parts, which is added to the
// positive one. The bound on a product allows for it: two terms in each coefficient.
type signed struct{ polynomials }

// integers is never written.
var integers = &signed{polynomials{rows: 1, cols: 2, weighted: true}}

// negative returns -n, for a natural number n.
func negative(n Value) Value {
	a := newSemiring(integers, nil, nil)
	return a.Mul(n, integers.monomial(Shift{Y: 1}))
}

// Integer returns a fresh copy of an element of a Weighted semiring.
func (a *Semiring) Integer(v Value) *big.Int {
	var view big.Int
	n := v.Int()
	return n.Sub(n, v.viewCoefficient(&view, 0, 1))
}

func (*signed) traits() traits { return traits{} }

func (p *signed) mul(a *Semiring, v, w Value) Value {
	s, t := v.table(new(constantCell)), w.table(new(constantCell))
	product := a.newCell(p.bound(s.used, t.used, 0))
	a.NewKernel().mulAddSigned(product, product.words, &s, s.terms(), &t, t.terms())
	return p.settle(product)
}

// mulAddSigned is mulAddTerms modulo y² - 1.
func (k *Kernel) mulAddSigned(dst *Table, z []uint, s *Table, x []uint, t *Table, y []uint) {
	k.mulAddTerms(dst, z, s, x, t, y, Shift{})
	if s.used.Cols == 2 && t.used.Cols == 2 {
		sTerm, tTerm := *s, *t // as if each had only its second term
		sTerm.used.Cols, tTerm.used.Cols = 1, 1
		sTerm.cols, tTerm.cols = 1, 1
		k.mulAddTerms(dst, z, &sTerm, x[s.limbs:], &tTerm, y[t.limbs:], Shift{})
	}
}

func (p *signed) accumulate(k *Kernel, z, x, y Operand, m Multiplier) {
	if y.Table == nil { // sums are those of the polynomials
		p.polynomials.accumulate(k, z, x, y, m)
		return
	}
	if x.Table.used.Bits < y.Table.used.Bits {
		x, y = y, x // as the kernels for plain numbers need
	}
	limbs := x.Table.used.limbs()
	if limbs >= len(mulAddKernels) {
		for i := range z.Index {
			k.mulAddSigned(z.Table, z.cell(i), x.Table, x.cell(i), y.Table, y.cell(i))
		}
		return
	}
	// Up to four passes of a kernel for plain numbers beat one that goes cell by cell.
	for xCol := range x.Table.used.Cols {
		for yCol := range y.Table.used.Cols {
			x.offset, y.offset = xCol*x.Table.limbs, yCol*y.Table.limbs
			z.offset = (xCol + yCol) % 2 * z.Table.limbs // y² is 1
			mulAddKernels[limbs](z, x, y)
		}
	}
}
