package count

import (
	"context"
	"fmt"
	"math/big"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/exact"
)

// Weighted returns the sum, over the independent sets, of the product of the weights
// of their vertices: the multivariate independence polynomial at a point. left and
// right hold a weight for each vertex of that class, and nil means all 1.
//
// A weight may be any rational; 0 keeps its vertex out of every set. Weights that are
// equal within each class cost what [HardCore] does. Others cost about as much on a
// narrow graph, and may cost more on a dense one, where equal weights go in bulk.
// Subsets and Series take only weights that are 0 or else equal within each class.
func Weighted(ctx context.Context, g *bipartite.Graph, left, right []*big.Rat) (*big.Rat, error) {
	return Counter{}.Weighted(ctx, g, left, right)
}

// Weighted is the function [Weighted] under c's settings.
func (c Counter) Weighted(ctx context.Context, g *bipartite.Graph, left, right []*big.Rat) (*big.Rat, error) {
	return solve(ctx, c, g, Weights{left, right}.sum)
}

// Marginals returns, for each left and each right vertex, its chance to be in an
// independent set that is drawn in proportion to its weight. The weights are as for
// [Weighted], but a negative one is [ErrInvalid].
//
// It costs some times what Weighted does, and for each vertex the reduction of a
// fraction as long as that sum, which is quadratic in the length. Where the last
// digits do not matter, approx.Marginals is much cheaper.
func Marginals(ctx context.Context, g *bipartite.Graph, left, right []*big.Rat) (l, r []*big.Rat, err error) {
	return Counter{}.Marginals(ctx, g, left, right)
}

// Marginals is the function [Marginals] under c's settings.
func (c Counter) Marginals(ctx context.Context, g *bipartite.Graph, left, right []*big.Rat) (l, r []*big.Rat, err error) {
	chances, err := solve(ctx, c, g, Weights{left, right}.marginals)
	if err != nil {
		return nil, nil, err
	}
	n := g.Len(bipartite.Left)
	return chances[:n:n], chances[n:], nil
}

// Weights are the arguments left and right of [Weighted], [Marginals] and
// [NewWeightedSampler], for a [Call].
type Weights struct{ Left, Right []*big.Rat }

func (w Weights) sum(call exact.Call) (exact.Route[*big.Rat], error) {
	return withWeights(call, w, anySign, exact.Call.Weighted)
}

func (w Weights) marginals(call exact.Call) (exact.Route[[]*big.Rat], error) {
	return withWeights(call, w, notNegative, exact.Call.Marginals)
}

func (w Weights) sampler(call exact.Call) (exact.Route[*exact.Sampler], error) {
	return withWeights(call, w, notNegative, exact.Call.WeightedSampler)
}

// The least sign that a weight may have.
const anySign, notNegative = -1, 0

// flawOf says what a weight is that may not be, and otherwise nothing.
func flawOf(weight *big.Rat, leastSign int) string {
	switch {
	case weight == nil:
		return "nil"
	case weight.Sign() < leastSign:
		return "negative, and a chance cannot be"
	}
	return ""
}

// withWeights checks the weights, and finds a route with one for each vertex.
func withWeights[T any](call exact.Call, w Weights, leastSign int,
	find func(exact.Call, []*big.Rat) (exact.Route[T], error)) (none exact.Route[T], _ error) {
	all := make([]*big.Rat, 0, call.Graph.Len())
	one := big.NewRat(1, 1)
	for _, class := range [...]struct {
		name    string
		size    int
		weights []*big.Rat
	}{{"left", call.Graph.Left, w.Left}, {"right", call.Graph.Right, w.Right}} {
		if class.weights != nil && len(class.weights) != class.size {
			return none, fmt.Errorf("%w: %d %s weights for %d vertices", ErrInvalid, len(class.weights), class.name, class.size)
		}
		for i := range class.size {
			weight := one
			if class.weights != nil {
				weight = class.weights[i]
			}
			if flaw := flawOf(weight, leastSign); flaw != "" {
				return none, fmt.Errorf("%w: the weight of %s vertex %d is %s", ErrInvalid, class.name, i, flaw)
			}
			all = append(all, weight)
		}
	}
	return find(call, all)
}
