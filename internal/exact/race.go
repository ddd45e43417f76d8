package exact

import (
	"math"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/engine"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/job"
)

// A race keeps the best of the routes offered to it.
type race[T any] struct {
	Call
	best Route[T]
}

func (r *race[T]) started() bool { return r.best.run != nil }

// leads reports whether some route so far fits the limits.
func (r *race[T]) leads() bool { return r.started() && r.Job.Fits(r.best.Cost) }

func (r *race[T]) offer(other Route[T]) {
	if !r.started() || r.Job.Prefers(other.Cost, r.best.Cost) {
		r.best = other
	}
}

// winner returns the best route, with what to try if even that costs too much.
func (r *race[T]) winner(a advice) Route[T] {
	c := r.Call
	route := r.best
	route.Cost = c.trimmed(route.Cost)
	route.advice = func(cost job.Cost) string { return c.advise(a, cost) }
	return route
}

// allows reports whether a method with pricers of its own may enter.
func (c Call) allows(m *row) bool {
	switch {
	case m.can&canSum != 0:
		return false
	case c.Method != Auto:
		return c.Method == m.method
	}
	return (!c.sharded() || m.can&canShard != 0) && !engine.IsTiny(c.Graph)
}

// pricingWork estimates what it takes to price a method: some passes over the graph.
func (c Call) pricingWork() float64 {
	const stepsPerEntry = 150
	return stepsPerEntry * float64(1+c.Graph.Len()+c.Graph.NumEdges())
}

// offerEach enters each method that is allowed. It stops once the job has ended or
// the leader is quicker than pricing another.
func (r *race[T]) offerEach(route func(*row) Route[T]) {
	for i := range methods {
		if r.leads() && r.best.Cost.Work < r.pricingWork() || r.started() && r.Job.Err() != nil {
			return
		}
		if r.allows(&methods[i]) {
			r.offer(route(&methods[i]))
		}
	}
}

// floorsWorthRisking is how many times the engine's least planning the leader must
// cost, since a plan for a graph that proves too wide is wasted.
const floorsWorthRisking = 4

// offerEngine enters the engine in the race, unless the leader would finish
// soon after it had a plan. read turns its sum into the result, at the extra cost.
func (r *race[T]) offerEngine(a algebra.Semiring, extra job.Cost, read func(*job.Job, algebra.Value) (T, error)) error {
	if !r.Method.can(canSum) {
		return nil
	}
	floor := engine.Floor(r.Graph)
	var rival float64
	switch {
	case r.leads() && r.best.Cost.Work <= floorsWorthRisking*floor:
		return nil
	case r.leads():
		rival = r.best.Cost.Work
	case r.started() && floor > r.Job.WorkLimit:
		return nil
	}
	route, err := byEngine(r.reserving(extra), a, problem.Summing, rival, (*engine.Engine).Sum)
	if err != nil {
		return err
	}
	r.offer(then(route, read).plus(extra))
	return nil
}

// reserving returns the call with less memory to plan in, for a cost that comes on top.
func (c Call) reserving(extra job.Cost) Call {
	if extra.Memory > 0 && extra.Memory < float64(c.Job.MemoryLimit)-1 {
		rest := *c.Job
		rest.MemoryLimit -= int64(math.Ceil(extra.Memory))
		c.Job = &rest
	}
	return c
}

// byEngine plans the engine, for no longer than the rival's work warrants.
func byEngine[T any](c Call, a algebra.Semiring, purpose problem.Purpose, rival float64,
	run func(*engine.Engine, *job.Job) (T, error)) (Route[T], error) {
	e, err := engine.Prepare(c.Job, c.Graph, a, engine.Options{Purpose: purpose, Method: c.Method.row().solver, Shard: c.Shard, Rival: rival})
	if err != nil {
		return Route[T]{}, err
	}
	return Route[T]{Method: methodOf(e.Method()), Cost: e.Cost(), Fingerprint: e.Fingerprint(), run: func(j *job.Job) (T, error) { return run(e, j) }}, nil
}
