package algebra

import (
	"math/big"
	"slices"
)

// The vertices of the input fall into base kinds, each with one weight and on one
// side. Unless the semiring is Weighted or Real, there is a kind for each side.
const leftKind, rightKind = 0, 1

// A base is a base kind whose weight is a pair of numbers.
type base struct {
	mass   Mass
	weight Weight
}

func oneVertex(right bool) Mass {
	if right {
		return Mass{Right: 1}
	}
	return Mass{Left: 1}
}

// A Factor is the weight of a base kind, as two integers. Only In may be negative.
type Factor struct {
	Right   bool // the side of the vertices that have it
	Out, In *big.Int
}

// Weighted weighs vertex v of the input by factors[kindOf[v]]. A nil kindOf gives
// the left class the first factor, and the right class the second. Read a sum with
// [Semiring.Integer].
//
// If a factor is negative, the terms of each sign are summed apart, as the two
// coefficients of a polynomial modulo y² - 1, so no kernel meets a sign.
func Weighted(factors []Factor, kindOf []int32) Semiring {
	a := Total()
	if slices.ContainsFunc(factors, func(f Factor) bool { return f.In.Sign() < 0 }) {
		a.signed = true
		a.cols = 2
	}
	a.kindOf = kindOf
	a.bases = make([]base, len(factors))
	for kind, f := range factors {
		size := new(big.Int).Abs(f.In)
		b := base{mass: oneVertex(f.Right), weight: Weight{FromInt(f.Out), FromInt(size)}}
		if f.In.Sign() < 0 {
			b.weight[In] = a.Mul(b.weight[In], a.monomial(Shift{Y: 1}))
		}
		size.Add(size, f.Out)
		b.mass.Bits = int64(size.Sub(size, big.NewInt(1)).BitLen())
		a.bases[kind] = b
	}
	return a
}

// Fugacities weighs a vertex by the numerator of its side's fugacity when it is
// in the set, and by the denominator when it is not.
func Fugacities(left, right *big.Rat) Semiring {
	return Weighted([]Factor{{Out: left.Denom(), In: left.Num()}, {Right: true, Out: right.Denom(), In: right.Num()}}, nil)
}

// Integer returns a fresh copy of an element of a Weighted semiring.
func (a *Semiring) Integer(v Value) *big.Int {
	n := v.Int()
	if a.signed {
		n.Sub(n, v.Coefficient(0, 1))
	}
	return n
}

// A Fugacity is the weight of a base kind when it is In: finite, and not negative.
type Fugacity struct {
	Right bool // the side of the vertices that have it
	In    float64
}

// Real is Weighted in floating point. Read a sum with [Value.Float].
func Real(fugacities []Fugacity, kindOf []int32) Semiring {
	a := Semiring{numbers: floats, rows: 1, cols: 1, kindOf: kindOf, bases: make([]base, len(fugacities))}
	for kind, f := range fugacities {
		a.bases[kind] = base{mass: oneVertex(f.Right), weight: Weight{Word(1), fromFloat64(f.In)}}
	}
	return a
}

// BaseKinds returns the number of base kinds.
func (a *Semiring) BaseKinds() int {
	if a.bases != nil {
		return len(a.bases)
	}
	return len(a.shift)
}

// BaseKind returns the base kind of a vertex of the input.
func (a *Semiring) BaseKind(v int32, left bool) int32 {
	switch {
	case a.kindOf != nil:
		return a.kindOf[v]
	case left:
		return leftKind
	}
	return rightKind
}

// BaseMass returns the mass of one vertex of a base kind.
func (a *Semiring) BaseMass(kind int32) Mass {
	if a.bases != nil {
		return a.bases[kind].mass
	}
	return oneVertex(kind == rightKind)
}

// Shifts returns the weight of a base kind, if it is a pair of bare monomials.
func (a *Semiring) Shifts(kind int32) (shifts [2]Shift, ok bool) {
	if a.bases != nil {
		return shifts, a.bases[kind].weight == Weight{Word(1), Word(1)}
	}
	return a.shift[kind], true
}

// BaseWeights returns the weight of each base kind.
func (a *Semiring) BaseWeights() []Weight {
	weights := make([]Weight, a.BaseKinds())
	for kind := range weights {
		if a.bases != nil {
			weights[kind] = a.bases[kind].weight
		} else {
			weights[kind] = Weight{a.monomial(a.shift[kind][Out]), a.monomial(a.shift[kind][In])}
		}
	}
	return weights
}

func (a *Semiring) monomial(s Shift) Value {
	switch {
	case s == Shift{}:
		return Word(1)
	case a.leading:
		t := a.newCell(constantOf(1))
		t.words[0] = uint(s.Y)
		t.words[t.head] = 1
		return settle(t)
	case s.X >= a.rows || s.Y >= a.cols:
		return Value{}
	}
	t := a.newCell(Extent{Rows: s.X + 1, Cols: s.Y + 1, Bits: 1})
	t.words[len(t.words)-1] = 1
	return Value{cell: t}
}
