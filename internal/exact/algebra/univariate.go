package algebra

import "math/big"

// IsUnivariate reports whether the elements are non-negative integers or such
// polynomials in y, cut above some degree, and no vertex that is Out has a degree.
// A sum can then be put together from its values at some points, modulo primes.
func (a *Semiring) IsUnivariate() bool { return a.traits.univariate }

// Terms returns copies of the coefficients of a univariate element, from y⁰ up.
func (a *Semiring) Terms(v Value) []*big.Int { return v.Row(0, v.extent().Cols) }

// FromTerms is the inverse of Terms. It drops the terms above the cut.
func (a *Semiring) FromTerms(terms []*big.Int) Value {
	e := Extent{Rows: 1, Cols: len(terms), Bits: 1}
	terms = terms[:a.numbers.layout(e).cols] // a layout has no column past the cut
	for _, term := range terms {
		e.Bits = max(e.Bits, term.BitLen())
	}
	t := a.newCell(e)
	for degree, term := range terms {
		copy(t.words[degree*t.limbs:], plainWords(term.Bits()))
	}
	return a.numbers.settle(t)
}

// Degree bounds the degree in y of the sum over a subgraph of mass m in a
// univariate semiring, if nothing were cut. It lets every vertex be In, and so holds
// on every graph.
func (a *Semiring) Degree(m Mass) int {
	return int(m.Left)*a.traits.degrees[leftKind] + int(m.Right)*a.traits.degrees[rightKind]
}
