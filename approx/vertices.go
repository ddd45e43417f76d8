package approx

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/convert"
	"github.com/sharpbis/bis/internal/estimate"
)

// Marginals estimates each vertex's chance to be in an independent set that is drawn in
// proportion to its weight, for weights as in [Weighted]. With probability at least
// 1 - delta, every one of the chances is within eps of the truth, additively. A nil src is
// seeded afresh.
//
// Narrow components go to the exact engine, in floating point. For the others it runs about
// ln(2n/delta)/eps² pairs of Markov chains on the n vertices, each until the two meet. Where
// they do not, as with two phases, it returns no chances and an error that wraps [ErrTooLarge].
func Marginals(ctx context.Context, g *bipartite.Graph, left, right []float64, eps, delta float64, src rand.Source) (l, r []float64, err error) {
	return Estimator{}.Marginals(ctx, g, left, right, eps, delta, src)
}

// Sample draws an independent set exactly in proportion to its weight, for weights as in
// [Weighted]. A nil src is seeded afresh.
//
// It couples from the past, which takes a few times as many passes over the graph as two
// Markov chains need to meet: some hundreds for a grid of a million cells. Components on
// which they do not meet go to the exact engine, and if those are too wide for it, the error
// wraps [ErrTooLarge]. To draw many sets of a narrow graph, count.NewWeightedSampler is faster.
//
// A set is exact or there is an error; none is ever approximate. But draws that run long end in
// other sets than quick ones do. So if the limit or the context stops a share p of the draws, and
// those are discarded or drawn again, the sets that are kept can be off by p in total variation.
func Sample(ctx context.Context, g *bipartite.Graph, left, right []float64, src rand.Source) (bipartite.Set, error) {
	return Estimator{}.Sample(ctx, g, left, right, src)
}

// Marginals is the function [Marginals] with the settings of e.
func (e Estimator) Marginals(ctx context.Context, g *bipartite.Graph, left, right []float64, eps, delta float64, src rand.Source) (l, r []float64, err error) {
	c, err := e.start(ctx, g, checkShare("eps", eps), checkShare("delta", delta), e.Method.check("Marginals", Chains))
	if err != nil {
		return nil, nil, err
	}
	in, err := c.weigh(left, right)
	if err != nil {
		return nil, nil, err
	}
	chances, err := estimate.Marginals(c.job, in, eps, delta, e.Method == Auto, newKey(src).Source())
	if err := c.end(err, advice{eps: eps, met: math.Inf(1), sampled: true}); err != nil {
		return nil, nil, err
	}
	all := make([]float64, c.graph.Len())
	for i, v := range in.Vertices {
		all[v] = chances[i]
	}
	return all[:c.graph.Left:c.graph.Left], all[c.graph.Left:], nil
}

// Sample is the function [Sample] with the settings of e.
func (e Estimator) Sample(ctx context.Context, g *bipartite.Graph, left, right []float64, src rand.Source) (bipartite.Set, error) {
	c, err := e.start(ctx, g, e.Method.check("Sample", Chains))
	if err != nil {
		return bipartite.Set{}, err
	}
	in, err := c.weigh(left, right)
	if err != nil {
		return bipartite.Set{}, err
	}
	vertices, err := estimate.Sample(c.job, in, e.Method == Auto, newKey(src).Source())
	if err := c.end(err, advice{}); err != nil {
		return bipartite.Set{}, err
	}
	return convert.Set(vertices, c.graph.Left), nil
}
