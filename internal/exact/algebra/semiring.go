// Package algebra is the arithmetic of the exact engine.
//
// Variable elimination and branching use only the laws of a commutative semiring,
// so one algorithm answers many questions by a change of arithmetic. The engine
// computes the sum, over the independent sets, of the product of each vertex's
// weight, which depends on whether the vertex is in the set. A [Semiring] says what
// the weights are and how they add and multiply, and so turns that sum into a
// total, a polynomial, a count of maxima or a partition function.
//
// Most elements are polynomials in x and y over the natural numbers, cut at a fixed
// degree. A [Value] holds one. A [Table] holds many, flat, in as few words as a
// proven bound allows, so that a row of coefficients adds as one long integer. The
// other elements have a fixed width: floats that count their roundings, and
// residues modulo a prime. docs/semirings.md has the proofs.
//
// Read semiring.go and base.go (the semirings and their weights), value.go and
// table.go (elements and their bounds), batch.go (what a sweep calls), and
// estimate.go (the cost model). The kernels are in cell.go, scalar.go and rows.go
// for polynomials, long.go and ntt.go for long products, float.go and residue.go.
package algebra

import (
	"math"

	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/num"
)

// Uncut, as a degree, keeps every term.
const Uncut = math.MaxInt32 - 1

// The states of a vertex, as indices into a [Weight].
const (
	Out = 0
	In  = 1
)

// A Weight holds what a vertex contributes when it is Out of a set, and In.
type Weight [2]Value

// A Shift is the monomial x^X·y^Y.
type Shift struct{ X, Y int }

// Plus returns the product of two monomials.
func (s Shift) Plus(t Shift) Shift { return Shift{s.X + t.X, s.Y + t.Y} }

// A numberSystem is what the coefficients are. Only naturals make polynomials.
type numberSystem uint8

const (
	naturals numberSystem = iota
	floats
	residues
)

// A Semiring is safe for concurrent use.
type Semiring struct {
	numbers    numberSystem
	rows, cols int        // terms kept in x and in y
	leading    bool       // the terms kept in y are the highest, and not the lowest
	signed     bool       // y² is 1, so that y can stand for -1
	field      *num.Field // of the residues

	shift  [2][2]Shift // by side, then state
	bases  []base      // by base kind; nil if a vertex weighs its side's monomials
	kindOf []int32     // by vertex of the input; nil if its base kind is its side

	job *job.Job
}

// Total weighs every set 1.
func Total() Semiring { return Semiring{rows: 1, cols: 1} }

// Sizes weighs a set y^size, up to y^k.
func Sizes(k int) Semiring {
	return Semiring{shift: [2][2]Shift{{In: {Y: 1}}, {In: {Y: 1}}}, rows: 1, cols: k + 1}
}

// LeftSizes weighs a set y^(left size), up to y^l.
func LeftSizes(l int) Semiring {
	return Semiring{shift: [2][2]Shift{{In: {Y: 1}}, {}}, rows: 1, cols: l + 1}
}

// LeftOmissions weighs a set y^(left vertices left out), up to y^l.
func LeftOmissions(l int) Semiring {
	return Semiring{shift: [2][2]Shift{{Out: {Y: 1}}, {}}, rows: 1, cols: l + 1}
}

// Joint weighs a set x^(left size)·y^(right size).
func Joint() Semiring {
	return Semiring{shift: [2][2]Shift{{In: {X: 1}}, {In: {Y: 1}}}, rows: Uncut + 1, cols: Uncut + 1}
}

// Omissions weighs a set x^(left size)·y^(right vertices left out), up to x^l·y^r.
func Omissions(l, r int) Semiring {
	return Semiring{shift: [2][2]Shift{{In: {X: 1}}, {Out: {Y: 1}}}, rows: l + 1, cols: r + 1}
}

// Leading weighs a set y^size, and keeps the leading term of each sum and the
// depth terms below it. Coefficient (0, i) of a value v is that of y^(v.Degree()-i).
func Leading(depth int) Semiring {
	a := Sizes(depth)
	a.leading = true
	return a
}

// Maxima weighs a set y^size and keeps only the leading term of each sum.
func Maxima() Semiring { return Leading(0) }

// For returns a copy whose long products give up once j's context has ended.
// They then return nonsense, so the caller must check j.Err before it uses one.
func (a Semiring) For(j *job.Job) *Semiring {
	a.job = j
	return &a
}

func (a *Semiring) stopped() bool { return a.job != nil && a.job.Err() != nil }

// IsScalar reports whether every element is a natural number.
func (a *Semiring) IsScalar() bool {
	return a.numbers == naturals && a.rows == 1 && a.cols == 1 && !a.leading && !a.signed
}

// IsTotal reports whether every weight is the natural number 1.
func (a *Semiring) IsTotal() bool {
	return a.numbers == naturals && a.shift == [2][2]Shift{} && a.bases == nil
}

// Rounds reports whether a sum depends on the order of its terms.
func (a *Semiring) Rounds() bool { return a.numbers == floats }
