// Package biclique sums over the independent sets of a dense core, as the
// bicliques of its complement, which is sparse.
//
// Call two vertices of opposite classes compatible if no edge joins them. The
// plan is that of EPivoter, by Ye and others. The sets within one class have a
// closed form. Any other set has a first vertex in each class, so there is one
// small search for each compatible pair, among the later vertices that are
// compatible with it. A leaf of that search stands for many sets: some vertices
// are held In, some are free to be either, and the rest are Out.
//
// Two things are changed. The search branches on the vertex that rules out the
// most, on one word for each class, where EPivoter takes a pivot's non-neighbours
// in turn. And a leaf does no arithmetic: it is counted under a key of package
// histogram, which makes the result exact, in any semiring.
//
// Read complement.go, search.go, sum.go, and then sample.go and cost.go.
package biclique

import (
	"sync"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/job"
)

// A Solver is the complement of a core. It implements problem.Solver.
type Solver struct {
	*complement
	core         *problem.Graph
	semiring     *algebra.Semiring
	cost         job.Cost
	search, rest float64        // the work of a sum: searching, and all else
	narrow       int            // the most vertices a class in a search on words
	allPaths     func() float64 // with no vertex fixed; worked out once, for Pivot
}

// New prepares a solver, and prices it from a sample of its searches, in about
// the given steps. It returns nil if those are too few to tell, or if the vertices
// have too many different weights.
func New(j *job.Job, core *problem.Graph, a *algebra.Semiring, purpose problem.Purpose, effort float64) *Solver {
	if Floor(core) > effort {
		return nil
	}
	s := &Solver{complement: complementOf(j, core, effort), core: core, semiring: a, narrow: wordBits}
	if s.complement == nil || !s.estimate(j, purpose, effort) {
		return nil
	}
	s.allPaths = sync.OnceValue(func() float64 {
		_, paths := s.paths(problem.Assignment{})
		return paths
	})
	return s
}

// Cost implements problem.Solver.
func (s *Solver) Cost() job.Cost { return s.cost }

// Sum implements problem.Solver.
func (s *Solver) Sum(j *job.Job, weights []algebra.Weight, assignment problem.Assignment) (algebra.Value, error) {
	return s.restricted(assignment).sum(j, weights)
}

// Marginals implements problem.Solver. A vertex that is In leaves little of the
// other class.
func (s *Solver) Marginals(j *job.Job, weights []algebra.Weight) (algebra.Value, []algebra.Value, error) {
	return s.core.MarginalsBySums(j, func(j *job.Job, in problem.Assignment) (algebra.Value, error) {
		return s.Sum(j, weights, in)
	})
}
