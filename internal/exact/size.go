package exact

import (
	"math"
	"math/big"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/engine"
	"github.com/sharpbis/bis/internal/graph/matching"
	"github.com/sharpbis/bis/internal/job"
)

// Size is the route to the number of sets of k ≥ 0 vertices.
func (c Call) Size(k int) (Route[*big.Int], error) {
	g := c.Graph
	if k > g.Len() {
		return known(new(big.Int)), nil
	}
	top := math.MaxInt // the largest size, if k may be near it; a class is a set
	if isNearTop(k, max(g.Left, g.Right)) && !(c.Method == Auto && !c.sharded() && engine.IsTiny(g)) {
		var err error
		top, err = matching.MaxSize(c.Job, g)
		if err != nil || k > top {
			return known(new(big.Int)), err
		}
		if k == top && c.Method == Auto && !c.sharded() {
			return c.Max()
		}
	}
	r := race[*big.Int]{Call: c}
	r.offerEach(func(m *row) Route[*big.Int] { return m.size(c.Job, g, k) })
	var err error
	if isNearTop(k, top) {
		err = r.offerEngine(algebra.Leading(top-k), job.Cost{}, func(_ *job.Job, sum algebra.Value) (*big.Int, error) {
			if sum.Degree() < k { // a shard may hold only smaller sets
				return new(big.Int), nil
			}
			return sum.Coefficient(0, sum.Degree()-k), nil
		})
	}
	if err == nil && !(r.sharded() && r.started()) {
		err = r.offerEngine(algebra.Sizes(k), job.Cost{}, coefficient(k))
	}
	price := func(m *row, k int) job.Cost { return m.size(c.Job, g, k).Cost }
	return r.winner(advice{shards: true, sizeName: "k", size: k, price: price, others: []string{"approx.Size for an estimate"}}), err
}

// isNearTop reports whether a coefficient is so near the top of its polynomial that
// it may be cheaper to keep the terms above it than those below, for which there are
// faster kernels. Both ways are then priced, except for shards: each semiring splits
// the work in its own way, so they take the top on every machine.
func isNearTop(degree, top int) bool {
	const fewerTerms = 3
	return top-degree <= degree/fewerTerms
}

func coefficient(degree int) func(*job.Job, algebra.Value) (*big.Int, error) {
	return func(_ *job.Job, sum algebra.Value) (*big.Int, error) { return sum.Coefficient(0, degree), nil }
}

// Max is the route to the number of largest sets.
func (c Call) Max() (route Route[*big.Int], err error) {
	if err := c.refuseShard("the number of maximum sets"); err != nil {
		return route, err
	}
	c.Graph, err = matching.MaxSetKernel(c.Job, c.Graph)
	if err != nil {
		return route, err
	}
	if !c.Method.can(canSum) {
		return c.Size(c.Graph.Left) // the kernel has a perfect matching
	}
	r := race[*big.Int]{Call: c}
	err = offerMaxima(&r)
	return r.winner(advice{others: []string{"MaxSize, MaxSet and MaxSets, which need no count"}}), err
}
