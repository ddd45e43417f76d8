// Package branch sums over the independent sets of a core by backtracking search.
//
// The sets without a vertex v and those with it give
// Z(G) = out(v)·Z(G-v) + in(v)·out(Γ(v))·Z(G-v-Γ(v)), and Z is a product over
// components. Branching on a vertex of the highest degree, splitting what remains
// into components and caching their sums is how exact model counters work: it is
// DPLL with component caching. It wins where variable elimination would be too wide
// but each choice rules out many vertices: on dense graphs, and on tiny ones, where
// it needs no plan.
//
// Two things are changed for a bipartite graph. A subgraph is a row of bits for
// each class, so a node costs a few word operations a vertex. And the search stops
// as soon as one class is small, since its subsets can then be listed by a zeta
// transform on bytes, in a fraction of a cycle each.
//
// Read set.go and graph.go, then sum.go and leaf.go for the search; weights.go,
// cache.go and tasks.go serve it. marginals.go and sample.go are the other
// purposes, and bound.go, estimate.go and prices.go price all three.
package branch

import (
	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/graph/bitset"
	"github.com/sharpbis/bis/internal/job"
)

// MaxSide is the most vertices that a side of the core may have. It also bounds
// the depth of the recursion, whatever the size of the graph.
const MaxSide = 64 * wordBits

// A Solver is a core as rows of bits.
type Solver interface {
	problem.Solver

	// Estimate sets the cost by sampling the search. The stake is the work that the
	// search must beat: it bounds the sampling, and far past it the cost is +Inf.
	// A last hope is sampled more closely even then. Without Estimate, the search
	// runs as one task.
	Estimate(j *job.Job, purpose problem.Purpose, stake float64, lastHope bool)

	guess(purpose problem.Purpose)
}

// tuning holds the cut-offs, so that tests can force them both ways.
// BenchmarkLeafSide measures the first, and BenchmarkSearch shows what each is for.
type tuning struct {
	leafSide    int     // at most a side this small has its subsets listed
	cachedSize  int     // a component this large is remembered
	taskWork    float64 // steps that are worth a task of their own
	minRowWords int
}

func defaultTuning() tuning {
	return tuning{leafSide: maxLeafSide, cachedSize: 48, taskWork: 100_000}
}

// New returns a solver with no price yet, which Estimate gives it, or nil if a side
// of the core is larger than MaxSide.
func New(core *problem.Graph, a *algebra.Semiring) Solver {
	return newTuned(core, a, defaultTuning())
}

func newTuned(core *problem.Graph, a *algebra.Semiring, t tuning) Solver {
	// Each width is compiled apart. Rows of 16 words where 4 would do take twice the time,
	// so the narrowest that fits is chosen.
	switch words := max(rowWords(core), t.minRowWords); {
	case words <= 1:
		return newGraph[[1]uint64](core, a, t)
	case words <= 2:
		return newGraph[[2]uint64](core, a, t)
	case words <= 4:
		return newGraph[[4]uint64](core, a, t)
	case words <= 16:
		return newGraph[[16]uint64](core, a, t)
	case words <= MaxSide/wordBits:
		return newGraph[[MaxSide / wordBits]uint64](core, a, t)
	}
	return nil
}

func rowWords(core *problem.Graph) int {
	return bitset.Words(max(core.Left, core.Right))
}
