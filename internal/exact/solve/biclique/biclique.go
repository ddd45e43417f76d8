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
// in turn. And a leaf is weighed in any semiring. Where the weights are few it does
// no arithmetic, but is counted under a key of package histogram.
//
// Read complement.go, search.go and sum.go; then terms.go, for weights that are too
// many for a key; and then marginals.go, sample.go and cost.go.
package biclique

import (
	"sync"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/solve/histogram"
	"github.com/sharpbis/bis/internal/job"
)

// A Solver is the complement of a core. It implements problem.Solver.
type Solver struct {
	*complement
	core         *problem.Graph
	semiring     *algebra.Semiring
	keyed        bool // leaves are counted by their keys, and not weighed one by one
	cost         job.Cost
	search, rest float64 // the work of a sum: what shards share out, and what each repeats
	tuning       tuning
	allPaths     func() float64 // with no vertex fixed; worked out once, for Pivot
}

// New prepares a solver, and prices it from a sample of its searches, in about the
// given steps. It returns nil if those are too few to tell, or if the complement
// does not fit the job's memory.
func New(j *job.Job, core *problem.Graph, a *algebra.Semiring, purpose problem.Purpose, effort float64) *Solver {
	t := tuning{narrow: wordBits, maxKeys: maxKeys, terms: true}
	return newTuned(j, core, a, purpose, effort, t)
}

// tuning holds the cut-offs, so that tests can force them both ways.
type tuning struct {
	narrow  int     // the most members a class in a search on words
	maxKeys float64 // in a histogram
	terms   bool    // leaves may be weighed one by one even where there are keys
}

func newTuned(j *job.Job, core *problem.Graph, a *algebra.Semiring, purpose problem.Purpose, effort float64, t tuning) *Solver {
	if core.Len() == 0 || Floor(core) > effort {
		return nil
	}
	s := &Solver{core: core, semiring: a, tuning: t}
	if purpose == problem.Marginalizing {
		// A key does not tell who is in a leaf, and a set that holds two twins
		// would be credited twice to their vertex.
		s.tuning.maxKeys = 0
	}
	// Twins are split up only for the sake of keys, since that makes more leaves.
	s.complement = membersOf(j, core, new(histogram.Splitter).Twins)
	if s.isSplit(core) && (s.keys() > s.tuning.maxKeys || !s.affordable(j, effort)) {
		s.complement = membersOf(j, core, func(r *problem.Recipe) []histogram.Part {
			return []histogram.Part{{Recipe: r, Copies: 1}}
		})
	}
	if j.Err() != nil || !s.affordable(j, effort) {
		return nil
	}
	err := s.link(j, core)
	if err != nil {
		return nil
	}
	priced := s.estimate(j, purpose, effort)
	if !priced {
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
	w := s.restricted(assignment).newScale(j, weights)
	mixed, err := w.mixture(s.staffed(j), false)
	if err != nil {
		return algebra.Value{}, err
	}
	return w.semiring.Mul(w.total(mixed), s.core.Factor(w.semiring, weights, assignment)), j.Err()
}

// staffed returns j with as many workers as fit.
func (s *Solver) staffed(j *job.Job) *job.Job { return j.Within(s.cost.Memory, s.cost.PerWorker) }
