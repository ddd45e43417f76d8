// Package algebra is the arithmetic of the exact engine.
//
// Variable elimination and branching use only the laws of a commutative semiring,
// so one algorithm answers many questions by a change of arithmetic. The engine
// computes the sum, over the sets that a graph's edges allow, of the product of each
// vertex's weight, which depends on whether the vertex is in the set. A [Semiring]
// says what the weights are and how they add and multiply, and so turns that sum
// into a total, a polynomial, a count of maxima or a partition function.
//
// A [Value] holds one element. A [Table] holds many, flat, in as few words as a proven
// bound allows, and a [Kernel] works on a block of its entries at a time. What the
// words mean is known only to the semiring's arithmetic. docs/semirings.md has the
// proofs, and the steps to add an arithmetic.
//
// Read arithmetic.go first. Then value.go, table.go and kernel.go are what solvers
// call, base.go has the weights, and estimate.go the cost model. The arithmetics are:
//
//	polynomial.go, cell.go   polynomials in x and y, cut at fixed degrees
//	natural.go, scalar.go    natural numbers
//	leading.go               the highest terms of a polynomial
//	signed.go                integers of either sign
//	float.go                 floats that count their roundings
//	residue.go               residues modulo a prime
//
// The first four share rows.go, long.go and ntt.go, which work on long integers.
package algebra

import "github.com/sharpbis/bis/internal/job"

// The states of a vertex, as indices into a [Weight].
const (
	Out = 0
	In  = 1
)

// A Weight holds what a vertex contributes when it is Out of a set, and In.
type Weight [2]Value

// A Semiring is an arithmetic, and a weight in it for each vertex of the input. It
// is safe for concurrent use.
type Semiring struct {
	numbers arithmetic
	traits  traits // those of numbers, which inner loops ask for

	bases  []base  // by base kind
	kindOf []int32 // by vertex of the input; nil if its base kind is its side

	job *job.Job
}

func newSemiring(numbers arithmetic, bases []base, kindOf []int32) Semiring {
	return Semiring{numbers: numbers, traits: numbers.traits(), bases: bases, kindOf: kindOf}
}

// For returns a copy whose long products give up once j's context has ended.
// They then return nonsense, so the caller must check j.Err before it uses one.
func (a Semiring) For(j *job.Job) *Semiring {
	a.job = j
	return &a
}

func (a *Semiring) stopped() bool { return a.job != nil && a.job.Err() != nil }

// IsScalar reports whether every element is a natural number.
func (a *Semiring) IsScalar() bool { return a.traits.scalar }

// IsTotal reports whether the semiring is [Total], in which every weight is 1.
func (a *Semiring) IsTotal() bool { return a.traits.total }

// Rounds reports whether a sum depends on the order of its terms.
func (a *Semiring) Rounds() bool { return a.traits.rounds }
