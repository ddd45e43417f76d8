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
	g := c.Graph.Bipartite()
	if k > g.Len() {
		return known(new(big.Int)), nil
	}
	top := math.MaxInt // the largest size, if k may be near it; a class is a set
	if isNearTop(k, max(g.Left, g.Right)) && !(c.Method == Auto && !c.sharded() && engine.IsTiny(&g.Rows)) {
		var err error
		top, err = matching.MaxSize(c.Job, g)
		if err != nil || k > top {
			return known(new(big.Int)), err
		}
		// Max first sets aside the vertices that all the largest sets treat alike.
		if k == top && c.Method == Auto && !c.sharded() {
			return c.Max()
		}
	}
	// The first of these is the one that shards take.
	var engines []entrant[*big.Int]
	if isNearTop(k, top) {
		engines = append(engines, bySum(c, algebra.Leading(top-k), job.Cost{}, func(_ *job.Job, sum algebra.Value) (*big.Int, error) {
			if sum.Degree() < k { // a shard may hold only smaller sets
				return new(big.Int), nil
			}
			return sum.Coefficient(0, sum.Degree()-k), nil
		}))
	}
	engines = append(engines, bySum(c, algebra.Sizes(k), job.Cost{}, coefficient(k)))
	entrants := byPricers(c, func(m *row) Route[*big.Int] { return m.size(c.Job, g, k) }, engines...)
	price := func(m *row, k int) job.Cost { return m.size(c.Job, g, k).Cost }
	return choose(c, advice{shards: true, sizeName: "k", size: k, price: price, others: []string{"approx.Size for an estimate"}}, entrants...)
}

// isNearTop reports whether a coefficient is so near the top of its polynomial that
// it may be cheaper to keep the terms above it than those below, for which there are
// faster kernels. Both ways are then priced.
func isNearTop(degree, top int) bool {
	const fewerTerms = 3
	return top-degree <= degree/fewerTerms
}

func coefficient(degree int) func(*job.Job, algebra.Value) (*big.Int, error) {
	return func(_ *job.Job, sum algebra.Value) (*big.Int, error) { return sum.Coefficient(0, degree), nil }
}
