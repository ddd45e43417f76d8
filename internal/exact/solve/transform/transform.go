// Package transform sums over the independent sets of a core that has one small
// class, however large the other is.
//
// Let T be the vertices of the small class that are Out. A vertex of the large
// class is then free if all its neighbours lie in T, and is Out otherwise. The
// number z(T) of free vertices is a sum over the subsets of T: the zeta transform
// of the function that counts the vertices with each neighbourhood. Yates's
// algorithm gives it for every T, in one pass of additions for each vertex of the
// small class.
//
// Two things are changed. What is transformed is a key of package histogram, so
// that one transform on 32-bit words serves every semiring and several weights.
// And the table is never stored: the leading vertices are fixed each way, which
// drops most of the neighbourhoods, and what is left is transformed and counted
// in a block that fits the processor's first cache.
//
// Read instance.go, which turns a core into terms, then scan.go, which counts the
// keys, and then cost.go and sample.go.
package transform

import (
	"math"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/problem/fold"
	"github.com/sharpbis/bis/internal/exact/solve/histogram"
	"github.com/sharpbis/bis/internal/job"
)

const (
	// MaxSide is the most vertices that the small class may have: a subset of it
	// is a word, and so is the number of subsets.
	MaxSide = 62

	// maxKeys bounds each worker's counters to 256 MiB.
	maxKeys = 1 << 26

	// A block has 2^blockBits words, which take 32 KiB.
	blockBits = 13

	// halfBits is the length of the keys of which a word holds two.
	halfBits = 16
)

// A Solver is a core with a small class. It implements problem.Solver.
type Solver struct {
	core     *problem.Graph
	semiring *algebra.Semiring
	small    []int32          // the small class, by rising degree
	layout   histogram.Layout // for the whole core
	shares   [][]share        // by vertex
	cost     job.Cost

	// The cut-offs, which tests force both ways.
	blockBits  int
	packedKeys float64
}

// New prepares and prices a solver, in time linear in the size of the core. It
// returns nil if neither class is small, or the vertices have too many different
// weights.
func New(j *job.Job, core *problem.Graph, a *algebra.Semiring, purpose problem.Purpose) *Solver {
	if math.IsInf(Floor(core), 1) {
		return nil
	}
	s := &Solver{core: core, semiring: a, blockBits: blockBits, packedKeys: 1 << halfBits}
	if !s.findDigits() {
		return nil
	}
	s.cost = s.estimate(j, purpose)
	return s
}

// Cost implements problem.Solver.
func (s *Solver) Cost() job.Cost { return s.cost }

// Sum implements problem.Solver.
func (s *Solver) Sum(j *job.Job, weights []algebra.Weight, assignment problem.Assignment) (algebra.Value, error) {
	return s.summer(j, weights)(s.staffed(j), assignment)
}

// Marginals implements problem.Solver. With a vertex of the large class In, whose
// degree is d, one set in 2^d is left to scan.
func (s *Solver) Marginals(j *job.Job, weights []algebra.Weight) (algebra.Value, []algebra.Value, error) {
	return s.core.MarginalsBySums(s.staffed(j), s.summer(j, weights))
}

// summer returns Sum for the given weights.
func (s *Solver) summer(j *job.Job, weights []algebra.Weight) func(*job.Job, problem.Assignment) (algebra.Value, error) {
	a := s.semiring.For(j)
	weigh := s.weigh(a, weights)
	return func(j *job.Job, assignment problem.Assignment) (algebra.Value, error) {
		p := s.restricted(assignment)
		bins, err := p.histogram(j)
		if err != nil {
			return algebra.Value{}, err
		}
		sum := p.layout.Sum(j, a, weigh, bins)
		return a.Mul(sum, s.core.Factor(a, weights, assignment)), j.Err()
	}
}

// weigh returns a function for the recipes of the layout, which workers may share.
func (s *Solver) weigh(a *algebra.Semiring, weights []algebra.Weight) histogram.Weigh {
	// A Weigher fills its map as it goes, so all that is needed is weighed here, once.
	weigher := fold.NewWeigher(a, s.core, weights)
	known := make(map[*problem.Recipe]algebra.Weight, len(s.layout))
	for _, d := range s.layout {
		known[d.Recipe] = weigher.Weight(d.Recipe)
	}
	return func(r *problem.Recipe) algebra.Weight { return known[r] }
}

// Pivot implements problem.Solver. Fixing a vertex of the small class halves the
// scan, and only the evaluation is done twice.
func (s *Solver) Pivot(_ *job.Job, assignment problem.Assignment) (int32, float64) {
	p := s.restricted(assignment)
	if len(p.vertices) == 0 {
		return -1, 0
	}
	evaluation, _ := p.layout.Cost(s.semiring, p.bins())
	return p.vertices[len(p.vertices)-1], p.scanWork() + evaluation.Work
}
