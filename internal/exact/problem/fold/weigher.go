package fold

import (
	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
)

// A Weigher finds the weights of the parts that were folded into the vertices of
// a graph, for a solver that takes those vertices apart again. It remembers them,
// and is not safe for concurrent use.
type Weigher struct {
	semiring *algebra.Semiring
	base     []algebra.Weight
	known    map[*problem.Recipe]algebra.Weight
}

// NewWeigher starts from the weights that a solver of g is given. The base kinds must
// come first among them, as they do for a core of Reduce or Whole, but not of Refold.
func NewWeigher(a *algebra.Semiring, g *problem.Graph, weights []algebra.Weight) *Weigher {
	w := &Weigher{semiring: a, base: weights, known: make(map[*problem.Recipe]algebra.Weight)}
	for _, kind := range g.Kind {
		w.known[g.Recipes[kind]] = weights[kind]
	}
	return w
}

// Weight returns the weight of what r stands for.
func (w *Weigher) Weight(r *problem.Recipe) algebra.Weight {
	weight, ok := w.known[r]
	switch {
	case ok:
		return weight
	case r.How == problem.Single:
		return w.base[r.Base]
	}
	weight = combine(w.semiring, r.How, w.Weight(r.First), w.Weight(r.Second))
	// Clones share their recipes, so without this the time would double at each level.
	w.known[r] = weight
	return weight
}
