package exact

import (
	"errors"
	"math/big"
	"slices"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/small/profile"
	"github.com/sharpbis/bis/internal/fault"
	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/job"
)

// LeftSize is the route to the number of sets with l ≥ 0 left vertices.
func (c Call) LeftSize(l int) (Route[*big.Int], error) {
	g := c.Graph.Bipartite()
	if l > g.Left {
		return known(new(big.Int)), nil
	}
	var engines []entrant[*big.Int]
	// Near the top, the few vertices that are left out make a shorter polynomial.
	if omitted := g.Left - l; isNearTop(l, g.Left) {
		engines = append(engines, bySum(c, algebra.LeftOmissions(omitted), job.Cost{}, coefficient(omitted)))
	}
	engines = append(engines, bySum(c, algebra.LeftSizes(l), job.Cost{}, coefficient(l)))
	entrants := byPricers(c, func(m *row) Route[*big.Int] { return c.leftSizeBy(m, l) }, engines...)
	price := func(m *row, l int) job.Cost { return c.leftSizeBy(m, l).Cost }
	return choose(c, advice{shards: true, sizeName: "l", size: l, price: price, others: []string{"approx.LeftSize for an estimate"}}, entrants...)
}

func (c Call) leftSizeBy(m *row, l int) Route[*big.Int] {
	if m.leftSize != nil {
		return m.leftSize(c.Job, c.Graph.Bipartite(), l)
	}
	return then(m.neighborhoods(c.Job, c.Graph.Bipartite(), l), func(_ *job.Job, n []*big.Int) (*big.Int, error) {
		return profile.LeftSize(n, c.Graph.Right), nil
	})
}

// smallerLeft is the advice for a count by neighbourhoods.
func (c Call) smallerLeft(l int) advice {
	return advice{sizeName: "l", size: l, price: func(m *row, l int) job.Cost { return m.neighborhoods(c.Job, c.Graph.Bipartite(), l).Cost }}
}

// Neighborhoods is the route to the numbers of left sets of l ≥ 0 vertices by
// their number of neighbours.
func (c Call) Neighborhoods(l int) (Route[[]*big.Int], error) {
	if err := c.refuseShard("a count by neighbourhoods"); err != nil || l > c.Graph.Left {
		return known([]*big.Int{}), err
	}
	return c.profile(l, false)
}

// profile is Neighborhoods, but may stop after the first entry that is not 0.
func (c Call) profile(l int, firstOnly bool) (Route[[]*big.Int], error) {
	// No l vertices have more neighbours than those of the highest degrees
	// could, and those of the lowest have no more than theirs.
	byDegree := adjacency.ByFallingDegree(c.Graph.Degrees()[:c.Graph.Left], -1)
	if firstOnly {
		slices.Reverse(byDegree)
	}
	most := 0
	for _, v := range byDegree[:l] {
		most = min(most+c.Graph.Degree(v), c.Graph.Right)
	}
	// The coefficients are about C(right, r), which bounds their length.
	const bitsPerNeighbor, stepsPerTerm, passesPerTerm = 20, 50, 2
	words := 1 + float64(min(c.Graph.Right, bitsPerNeighbor*most))/wordBits
	unmixing := job.Cost{Work: float64(most) * float64(most) * (stepsPerTerm + algebra.MulWork(words, passesPerTerm))}
	byOmissions := bySum(c, algebra.Omissions(l, most), unmixing, func(j *job.Job, sum algebra.Value) ([]*big.Int, error) {
		return unmix(j, sum, l, most, c.Graph.Right)
	})
	byRow := func(m *row) Route[[]*big.Int] { return m.neighborhoods(c.Job, c.Graph.Bipartite(), l) }
	return choose(c, c.smallerLeft(l), byPricers(c, byRow, byOmissions)...)
}

// unmix recovers N(l, r), for r up to most, from the sum in the semiring of
// omissions. A left set with r neighbours must omit those and may omit the
// others, so the coefficient of x^l is Σ N(l, r)·y^r·(1+y)^(right-r).
func unmix(j *job.Job, sum algebra.Value, l, most, right int) ([]*big.Int, error) {
	n := make([]*big.Int, most+1)
	for r := range n {
		n[r] = sum.Coefficient(l, r)
	}
	var term, factor big.Int
	end := 0
	// The system is triangular: once the lower r are taken off, n[r] is N(l, r).
	for r, sets := range n {
		if err := j.Err(); err != nil {
			return nil, err
		}
		if sets.Sign() == 0 {
			continue
		}
		end = r + 1
		term.Set(sets)
		for more := 1; r+more <= most; more++ { // term is sets·C(right-r, more)
			term.Mul(&term, factor.SetInt64(int64(right-r-more+1)))
			term.Quo(&term, factor.SetInt64(int64(more)))
			n[r+more].Sub(n[r+more], &term)
		}
	}
	return n[:end], nil
}

// A Least is the least number of neighbours of a left set of some size, and how
// many sets have it. It is -1 and 0 where there is no such set.
type Least struct {
	Neighbors int
	Sets      *big.Int
}

// Before a count of the least neighbourhoods that would cost more, a pruned
// search is tried for at most this share of that cost, and these steps.
const pruningShare, maxPruning = 0.25, 3e9

// LeftMax is the route to the least neighbourhoods of l ≥ 0 left vertices. Its
// cost is an upper bound.
func (c Call) LeftMax(l int) (Route[Least], error) {
	g := c.Graph.Bipartite()
	if err := c.refuseShard("the number of left-maximum sets"); err != nil || l > g.Left {
		return known(Least{-1, new(big.Int)}), err
	}
	if search := c.Method.row().least; search != nil {
		return search(c.Job, g, l), nil
	}
	// Pruning often ends at once, and then no other route need be planned.
	if short, ended := c.glance(l, c.glanceWork()); ended {
		return short, nil
	}
	full, err := c.profile(l, true)
	route := then(full, func(_ *job.Job, n []*big.Int) (Least, error) {
		sets, neighbors := profile.LeftMax(n)
		return Least{neighbors, sets}, nil
	})
	if err != nil {
		return route, err
	}
	for i := range methods {
		if m := &methods[i]; m.least != nil && c.allows(m) {
			route = c.pruningFirst(m, l, route)
		}
	}
	return route, nil
}

// PricedLeftMax is LeftMax for a caller who wants the cost. Nothing but the search
// tells how much it prunes, so it gets a longer glance.
func (c Call) PricedLeftMax(l int) (Route[Least], error) {
	const mostSteps = 1e8
	route, err := c.LeftMax(l)
	if err != nil || route.Cost.Work <= c.glanceWork() {
		return route, err
	}
	if short, ended := c.glance(l, min(glanceShare*route.Cost.Work, mostSteps)); ended {
		return short, nil
	}
	return route, nil
}

// A glance takes at most this share of the limit, or of a price.
const glanceShare = 0.1

// glanceWork is about the least that the other routes take to plan.
func (c Call) glanceWork() float64 {
	const pricings, mostSteps = 8, 2e7
	return min(pricings*c.pricingWork(), mostSteps)
}

// glance tries the pruned searches for some steps. If one ends, it returns a route
// to that result, priced at those steps.
func (c Call) glance(l int, steps float64) (route Route[Least], ended bool) {
	trial := c.Job.Part(0, 0)
	trial.WorkLimit = min(steps, glanceShare*c.Job.WorkLimit)
	// The search would spend that on setting up.
	if trial.WorkLimit < c.pricingWork() {
		return route, false
	}
	for i := range methods {
		m := &methods[i]
		if m.least == nil || !c.allows(m) {
			continue
		}
		search := m.least(trial, c.Graph.Bipartite(), l)
		if least, err := search.run(trial); err == nil {
			route = known(least)
			route.Method = m.method
			route.Cost = job.Cost{Work: trial.WorkLimit, Memory: search.Cost.Memory}
			return route, true
		}
	}
	return route, false
}

// pruningFirst returns a route that tries m's search before it follows the full one.
func (c Call) pruningFirst(m *row, l int, full Route[Least]) Route[Least] {
	pruned := func(j *job.Job) (Least, error) { return m.least(j, c.Graph.Bipartite(), l).run(j) }
	route := full
	if full.Method == m.method && c.Job.Fits(full.Cost) { // the same search, unpruned
		route.run = pruned
		return route
	}
	a := c.smallerLeft(l)
	a.others = []string{"Method " + m.name + ", whose pruning may finish it"}
	full.advice = func(cost job.Cost) string { return c.advise(a, cost) }
	// Even a full route that would be refused is worth the pruned trial first.
	route.stopsItself = true
	route.run = func(j *job.Job) (Least, error) {
		trial := j.Part(0, 0)
		trial.WorkLimit = min(j.WorkLimit, maxPruning, pruningShare*full.Cost.Work)
		least, err := pruned(trial)
		if errors.Is(err, fault.ErrTooLarge) {
			return full.Run(j)
		}
		return least, err
	}
	return route
}
