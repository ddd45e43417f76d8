package problem

import (
	"math/rand/v2"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/job"
)

// A Purpose is what is wanted of a graph. It decides what a method must keep,
// and so what the method costs.
type Purpose int

// The purposes.
const (
	Summing       Purpose = iota // the sum over the sets
	Marginalizing                // and, for each vertex, the part in which it is In
	Sampling                     // and random sets afterwards
)

// A Solver is an exact method, made ready for one graph, semiring and purpose.
// Weights are indexed by kind.
type Solver interface {
	// Cost estimates the work and memory for the purpose.
	Cost() job.Cost

	// Sum returns the sum of the weights of the sets in an assignment.
	Sum(j *job.Job, weights []algebra.Weight, assignment Assignment) (algebra.Value, error)

	// Marginals returns the total, and for each vertex the part of it in which
	// the vertex is In.
	Marginals(j *job.Job, weights []algebra.Weight) (algebra.Value, []algebra.Value, error)

	// NewSampler sums, and keeps what it needs to draw sets.
	NewSampler(j *job.Job, weights []algebra.Weight) (Sampler, error)

	// Pivot estimates the work of an assignment, and returns the vertex on which to
	// split it with the least work done twice, or a negative number if no
	// vertex is free. Its answers are the same on every machine.
	Pivot(j *job.Job, assignment Assignment) (v int32, work float64)
}

// A Choice is a vertex's part in a random set: its state, and the degree in y
// that it must contribute.
type Choice struct{ State, Degree int }

// A Sampler draws sets. It is safe for concurrent use.
type Sampler interface {
	// Sum returns the sum over all the sets.
	Sum() algebra.Value

	// Draw fills in the choice for each vertex, in a uniformly random set of
	// the given degree.
	Draw(j *job.Job, rng *rand.Rand, degree int, choices []Choice) error
}
