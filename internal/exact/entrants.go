package exact

import (
	"math"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/engine"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/race"
	"github.com/sharpbis/bis/internal/job"
)

// An entrant prices a route.
type entrant[T any] = race.Entrant[Route[T]]

// choose returns the route that wins a race, with what to try if even that costs too
// much. One of the entrants must bid.
func choose[T any](c Call, a advice, entrants ...entrant[T]) (Route[T], error) {
	_, bid, err := race.Run(c.Job, math.Inf(1), entrants)
	route := bid.Way
	route.Cost = c.trimmed(route.Cost)
	route.advice = func(cost job.Cost) string { return c.advise(a, cost) }
	return route, err
}

func (r Route[T]) bid() race.Bid[Route[T]] {
	return race.Bid[Route[T]]{Standing: race.Firm, Way: r, Cost: r.Cost}
}

// entered is the entrant of a route that has its price already.
func entered[T any](r Route[T]) entrant[T] {
	return entrant[T]{
		First: race.Ask{Steps: 1, Share: 1},
		Turn:  func(race.Terms) (race.Bid[Route[T]], error) { return r.bid(), nil },
	}
}

// allows reports whether a method with pricers of its own may enter.
func (c Call) allows(m *row) bool {
	switch {
	case m.can&canSum != 0:
		return false
	case c.Method != Auto:
		return c.Method == m.method
	}
	// The engine counts a tiny graph before another method is priced.
	return (!c.sharded() || m.can&canShard != 0) && !engine.IsTiny(&c.Graph.Rows)
}

// pricingWork estimates what it takes to price a method: some passes over the graph.
func (c Call) pricingWork() float64 {
	const stepsPerEntry = 150
	return stepsPerEntry * float64(1+c.Graph.Len()+c.Graph.NumEdges())
}

// byPricers enters each method with pricers of its own that is allowed, and then the
// engine's entrants.
func byPricers[T any](c Call, route func(*row) Route[T], engines ...entrant[T]) (entrants []entrant[T]) {
	for i := range methods {
		if m := &methods[i]; c.allows(m) {
			entrants = append(entrants, entrant[T]{
				First: race.Ask{Steps: c.pricingWork(), Share: 1},
				Turn:  func(race.Terms) (race.Bid[Route[T]], error) { return route(m).bid(), nil },
			})
		}
	}
	switch {
	case entrants != nil && engine.Floor(&c.Graph.Rows) > c.Job.WorkLimit:
		return entrants // a plan would itself pass the limit, and a refusal has a price
	case c.sharded(): // each semiring splits the work in its own way, so there is no choice
		return engines[:1]
	}
	return append(entrants, engines...)
}

// bySum enters the engine, for a result that read takes from its sum, at the extra cost.
func bySum[T any](c Call, a algebra.Semiring, extra job.Cost, read func(*job.Job, algebra.Value) (T, error)) entrant[T] {
	return byEngine(c, a, problem.Summing, extra, func(e *engine.Engine, j *job.Job) (none T, _ error) {
		sum, err := e.Sum(j)
		if err != nil {
			return none, err
		}
		return read(j, sum)
	})
}

// byEngine enters the engine, unless the method cannot run it. It has one turn, in
// which its own race plans for as long as the best other route warrants.
func byEngine[T any](c Call, a algebra.Semiring, purpose problem.Purpose, extra job.Cost,
	run func(*engine.Engine, *job.Job) (T, error)) entrant[T] {
	const share = 0.25 // and no more, since a plan for a graph that proves too wide is wasted
	if !c.Method.can(canSum) {
		return entrant[T]{}
	}
	// It asks no less than the pricers, so that it knows their prices when it plans.
	first := race.Ask{Steps: max(engine.Floor(&c.Graph.Rows), c.pricingWork()), Share: share}
	return entrant[T]{First: first, Turn: func(terms race.Terms) (none race.Bid[Route[T]], _ error) {
		o := engine.Options{Purpose: purpose, Method: c.Method.row().solver, Shard: c.Shard, Cache: c.Cache}
		if terms.Rivalled {
			o.Rival = terms.Bar
		}
		e, err := engine.Prepare(reserving(c.Job, extra), c.Graph, a, o)
		if err != nil {
			return none, err
		}
		route := Route[T]{Method: methodOf(e.Method()), Cost: e.Cost(), Fingerprint: e.Fingerprint()}
		route.run = func(j *job.Job) (T, error) { return run(e, j) }
		return route.plus(extra).bid(), nil
	}}
}

// reserving returns the job with less memory to plan in, for a cost that comes on top.
func reserving(j *job.Job, extra job.Cost) *job.Job {
	// A cost that takes all the memory will be refused, and the plan only gives a price.
	if extra.Memory == 0 || extra.Memory >= float64(j.MemoryLimit)-1 {
		return j
	}
	rest := *j
	rest.MemoryLimit -= int64(math.Ceil(extra.Memory))
	return &rest
}
