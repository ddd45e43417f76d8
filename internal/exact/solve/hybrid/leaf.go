package hybrid

import (
	"math"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/solve/dense"
	"github.com/sharpbis/bis/internal/exact/solve/eliminate"
	"github.com/sharpbis/bis/internal/job"
)

// rates price a graph as a leaf, for one way to eliminate it.
type rates struct {
	dense      bool    // or else package eliminate does it
	entry      float64 // steps
	entryBytes float64
	leaf       float64 // steps before the first entry
	part       float64 // steps to fold and plan the graph, and to weigh and multiply what fell away
}

// Steps for each vertex and for each edge, and the tables that are held at once.
const (
	planVertexWork, planEdgeWork = 1000, 160
	denseVertexWork              = 700
	denseRunVertexWork           = 80
	denseEntryWork               = 1.8
	rankedVertexWork             = 5500
	heldTables                   = 4
)

// planWork estimates folding and planning a graph, whose rows of bits grow with it.
func planWork(g *problem.Graph) float64 {
	const verticesPerStep = 512
	n := float64(g.Len())
	linear := float64(planVertexWork*n) + float64(planEdgeWork*float64(g.NumEdges()))
	return float64(linear * (1 + n/verticesPerStep))
}

// ratesFor returns the rates of the way that is cheaper for a leaf of the usual size.
func (s *Solver) ratesFor(g *problem.Graph) rates {
	const usualEntries = 1 << 16
	const foldedShare, productsPerFold = 16, 8 // of the mass, that one split takes away
	a, mass, n := s.semiring, g.TotalMass(), float64(g.Len())
	words, few := a.Words(mass), a.Words(mass.Share(1, foldedShare))
	// What falls away is multiplied together first, and then once by the long sum.
	part := planWork(g) + algebra.MulWork(words, few) +
		float64(productsPerFold*algebra.MulWork(few, few))
	half := a.Words(mass.Share(1, 2))
	ranked := rates{
		entry:      algebra.AddWork(half) + float64(0.5*algebra.MulWork(half, few)),
		entryBytes: a.Bytes(mass), leaf: float64(rankedVertexWork * n), part: part,
	}
	if s.purpose == problem.Marginalizing { // package dense has no backward pass
		ranked.entry *= eliminate.MarginalPasses
		ranked.leaf *= eliminate.MarginalPasses
		return ranked
	}
	if s.tuning.onlyRanked || !dense.Serves(a, mass) {
		return ranked
	}
	// The numbers are short in most tables of a sweep, but residues pay for the length
	// of the whole sum in every one. So either way may be the cheaper.
	runs := dense.Runs(a, mass)
	// A vertex is compiled once, and its instructions are decoded in every run.
	vertex := denseVertexWork + float64(denseRunVertexWork*runs)
	plain := rates{
		dense: true, entry: float64(denseEntryWork * runs), entryBytes: dense.EntryBytes(a, mass),
		leaf: float64(n*vertex) + dense.LiftWork(a, mass), part: part,
	}
	// The choice cannot wait for the entries, since the rates decide how hard to look
	// for an order.
	if plain.work(usualEntries) < ranked.work(usualEntries) {
		return plain
	}
	return ranked
}

func (r rates) work(entries float64) float64 { return r.leaf + float64(r.entry*entries) }

// leafEntries returns the entries up to which a split costs more than it saves.
func (r rates) leafEntries(ratio float64) float64 {
	return float64(ratio*(r.leaf+r.part)) / r.entry
}

// bytes estimates the tables of a leaf. The first ones may all wait for one bucket.
func (r rates) bytes(p *part) float64 {
	return float64((math.Ldexp(heldTables, p.width) + p.firstEntries) * r.entryBytes)
}

// fits allows the narrowest tables whatever they take, so that the search ends.
func (r rates) fits(p *part, bytes float64) bool {
	return p.width <= 2 || p.width <= dense.MaxWidth && r.bytes(p) <= bytes
}

// sweep prepares a leaf for package eliminate.
func (s *Solver) sweep(j *job.Job, p *part, purpose problem.Purpose) *eliminate.Sweep {
	return eliminate.Unconditioned(j, p.graph, s.semiring, p.order, purpose)
}

func (w *worker) solveLeaf(p *part, weights []algebra.Weight) (r result, err error) {
	switch {
	case w.purpose == problem.Marginalizing:
		r.sum, r.marginals, err = w.sweep(w.job, p, w.purpose).Marginals(w.job, weights)
	case w.ratesFor(p.graph).dense: // as the plan found
		r.sum, err = w.dense.Sum(w.job, w.semiring, p.graph, p.order, weights)
	default: // for Sampling too, which remakes the tables of a leaf when a draw reaches it
		r.sum, err = w.sweep(w.job, p, problem.Summing).Sum(w.job, weights, problem.Assignment{})
	}
	return r, err
}
