package branch

import (
	"math"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/job"
)

// Bound is New with a price, found from the sizes of the sides, the density and the
// lengths of the weights alone, in a microsecond or two for a tiny core.
//
// It is for deciding whether a core needs a plan at all: run the solver as it is if
// its Cost is less than planning would take. The price is typically three times the
// time, and seldom below it. On a sparse core it may be a thousand times too high,
// since it foresees no split into components. So a high one must not count against
// the search: call Estimate, which replaces it.
func Bound(core *problem.Graph, a *algebra.Semiring, purpose problem.Purpose) Solver {
	s := New(core, a)
	if s != nil {
		s.guess(purpose)
	}
	return s
}

// BenchmarkBound sets these against the clock.
const (
	// freeSide is the size of a side at which a search without leaves has about
	// ended, since what is left falls apart.
	freeSide = 2

	// margin turns a typical price into one that is seldom too low.
	margin = 2.5

	callWork = 400 // to set up a worker
)

func (g *graph[R]) guess(purpose problem.Purpose) {
	p := pricer[R]{graph: g, purpose: purpose, bound: g.pricedBound()}
	a, mass := g.semiring, g.core.TotalMass()
	_, few, many := g.whole.smaller()
	n := max(1, few+many)

	// Every node is priced as if it had half the core. It multiplies each branch by
	// the pivot's weight, and one of them by the unusual vertices that are shut out.
	half := mass.Share((n+1)/2, n)
	product := g.productWork(mass.Share(1, n), half)
	shut := float64(float64(g.unusualCount)*float64(len(g.core.Adjacent))) / float64(n*n)
	arithmetic := a.SumWork(half) + float64((3+shut)*product)
	if purpose == problem.Marginalizing { // most nodes are small, and carry few values up
		arithmetic = float64(arithmetic * 2 * freeSide)
	}
	node := g.scanWork(n/2) + arithmetic
	nodes := g.ends(freeSide)
	work := float64(nodes * node)
	if many <= p.bound.many && (g.unit || purpose != problem.Marginalizing) {
		// Each unusual vertex is branched on before a leaf can be reached.
		leaves, side := math.Ldexp(g.ends(p.bound.few), g.unusualCount), min(few, p.bound.few)
		leaf := p.listingWork(side, many, mass.Share(side+many, n))
		nodes = min(nodes, leaves)
		work = min(work, float64(leaves*(leaf+node))-node)
	}
	work += float64(float64(2*n) * product) // the tables of powers

	// Some value is held for each vertex, on the stack or in a table, and in the cache
	// one for each node.
	held := float64(n + workingCopies)
	if n >= g.tuning.cachedSize {
		held += nodes
	}
	g.cost = job.Cost{
		Work:   float64(margin * (callWork + work)),
		Memory: float64(heapGrowth * float64(held*p.valuesBytes(mass, n))),
	}
}

// ends estimates the ends of a search that stops when a side has the given size. It
// decides the vertices of the smaller side, and each that is In leaves a share of the
// other side, so only a few can be: the ends are the small subsets of those decided.
func (g *graph[R]) ends(side int) float64 {
	_, few, many := g.whole.smaller()
	if few <= side {
		return 1
	}
	density := float64(g.core.NumEdges()) / float64(few*many)
	ends, subsets, left := 1.0, 1.0, float64(many)
	for in := 1; in <= few-side && left > float64(side); in++ {
		// This is the binomial coefficient (few-side choose in), from the one before.
		subsets = float64(subsets*float64(few-side-in+1)) / float64(in)
		ends += subsets
		left -= 1 + float64(density*left) // a pivot has more neighbours than the mean
	}
	return ends
}
