package exact

import (
	"errors"
	"math/big"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/downsets"
	"github.com/sharpbis/bis/internal/exact/engine"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/race"
	"github.com/sharpbis/bis/internal/graph/matching"
	"github.com/sharpbis/bis/internal/job"
)

const (
	// exploringSteps is the most that is spent on pricing the search of downsets.
	exploringSteps = 3e8

	// exploringShare is the most that this takes of the work at stake.
	exploringShare = 0.25

	// cacheShortfall is how many times too small the search's cache may be, and
	// still serve.
	cacheShortfall = 4

	// forecastSlack is how many times its first forecast the search may come to,
	// before the engine is asked again.
	forecastSlack = 100
)

// noCount is the advice for a count of the maximum sets.
const noCount = "MaxSize, MaxSet and MaxSets, which need no count"

// Max is the route to the number of largest sets.
func (c Call) Max() (route Route[*big.Int], _ error) {
	if err := c.refuseShard("the number of maximum sets"); err != nil {
		return route, err
	}
	kernel, err := matching.MaxSetKernel(c.Job, c.Graph.Bipartite())
	if err != nil {
		return route, err
	}
	c.Graph = problem.TwoSided(kernel)
	if !c.Method.can(canSum) {
		return c.Size(kernel.Left) // the kernel has a perfect matching
	}
	var order *downsets.Order
	// The engine counts a tiny kernel before its order is closed.
	if !engine.IsTiny(&kernel.Rows) {
		order = downsets.New(kernel)
	}
	if order != nil && c.Method != Branch { // a sweep wants few edges, and branching many
		c.Graph = problem.TwoSided(order.Reduction())
	}
	a := advice{others: []string{noCount}}
	if order == nil || c.Method == Sweep { // the search of the order is a kind of branching
		return choose(c, a, maximaByEngine(c))
	}
	return choose(c, a, maximaBySearch(c, order), brieflyFirst(c, maximaByEngine(c)))
}

func maximaByEngine(c Call) entrant[*big.Int] {
	return bySum(c, algebra.Maxima(), job.Cost{}, coefficient(0))
}

// brieflyFirst holds the engine's first plan to a run of exploringSteps, since the
// search may end sooner than a longer plan would. It plans in full after the search.
func brieflyFirst[T any](c Call, e entrant[T]) entrant[T] {
	brief := true
	return entrant[T]{First: e.First, Turn: func(terms race.Terms) (race.Bid[Route[T]], error) {
		if !brief || terms.Bar <= exploringSteps {
			return e.Turn(terms)
		}
		brief = false
		b, err := e.Turn(race.Terms{Bar: exploringSteps, Rivalled: true})
		// Past the rival the price was cut short, and says nothing.
		if b.Cost.Work > exploringSteps || !c.Job.Fits(b.Cost) {
			b = race.Bid[Route[T]]{Next: race.Ask{Steps: exploringSteps, Share: 1}}
		}
		return b, err
	}}
}

// maximaBySearch enters the search of the kernel's order, which learns its price by
// exploring: once before the engine plans, and once after.
func maximaBySearch(c Call, order *downsets.Order) entrant[*big.Int] {
	floor := min(engine.Floor(&c.Graph.Rows), exploringSteps)
	steps := floor
	first := race.Ask{Steps: 1, Share: exploringShare}
	return entrant[*big.Int]{First: first, Turn: func(terms race.Terms) (b race.Bid[Route[*big.Int]], _ error) {
		if err := order.Explore(c.Job, min(steps, terms.Budget)); err != nil {
			return b, err
		}
		switch {
		case order.IsCounted():
		case steps < exploringSteps:
			steps = exploringSteps
			// It asks for just more than the engine does, so as to come after its brief plan.
			b.Next = race.Ask{Steps: min(2*max(floor, c.pricingWork()), exploringSteps), Share: exploringShare}
			return b, nil
		case terms.Rivalled: // a plan of the engine's is surer than a forecast
			return b, nil
		}
		return byDownsets(c, order).bid(), nil
	}}
}

// byDownsets is the route by the search, and by the engine if the forecast was so
// far out that the engine is the cheaper after all.
func byDownsets(c Call, order *downsets.Order) Route[*big.Int] {
	cost, memory := order.Cost(), cacheShortfall*float64(c.Job.MemoryLimit)
	// The cache forgets when it is full, so it never passes the limit.
	if cost.Memory <= memory {
		cost.Memory = min(cost.Memory, float64(c.Job.MemoryLimit))
	}
	return Route[*big.Int]{Method: Branch, Cost: cost, run: func(j *job.Job) (*big.Int, error) {
		sets, err := order.Count(j, job.Cost{Work: min(j.WorkLimit, forecastSlack*cost.Work), Memory: memory})
		if !errors.Is(err, downsets.ErrOutgrown) {
			return sets, err
		}
		// The forecast was far out. The engine is priced after all, and the search goes on
		// only while it stays the cheaper.
		rival, err := choose(c, advice{others: []string{noCount}}, maximaByEngine(c))
		if err != nil {
			return nil, err
		}
		ceiling := job.Cost{Work: j.WorkLimit, Memory: memory}
		if j.Fits(rival.Cost) {
			ceiling.Work = rival.Cost.Work
		}
		sets, err = order.Count(j, ceiling)
		if !errors.Is(err, downsets.ErrOutgrown) {
			return sets, err
		}
		return rival.Run(j)
	}}
}
