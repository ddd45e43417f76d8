package exact

import (
	"fmt"
	"math"

	"github.com/sharpbis/bis/internal/exact/engine"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/fault"
	"github.com/sharpbis/bis/internal/job"
)

// A Call is a graph, and the settings to count it under. Total, Sizes and the
// problems with a weight for each vertex take any shape, and the others need sides.
type Call struct {
	Job    *job.Job
	Graph  problem.Shape
	Method Method
	Shard  engine.Shard
	Cache  *engine.Cache // of plans, or nil

	// PricesAdvice lets a refusal take up to a second to price what it suggests.
	PricesAdvice bool
}

// Check returns an ErrInvalid unless the method and the shard go together. The
// problems take that for granted.
func (c Call) Check() error {
	s := c.Shard
	switch {
	case c.Method.row() == nil:
		return fmt.Errorf("%w: unknown %v", fault.ErrInvalid, c.Method)
	case s != engine.Shard{} && (s.Index < 0 || s.Index >= s.Count):
		return fmt.Errorf("%w: shard %d of %d, want 0 ≤ Index < Count", fault.ErrInvalid, s.Index, s.Count)
	case c.sharded() && !c.Method.can(canShard):
		return fmt.Errorf("%w: Method %v cannot be split into shards", fault.ErrInvalid, c.Method)
	case !c.Graph.HasSides():
		return c.Method.require(canSum, "an order, or a graph that is not bipartite,")
	}
	return nil
}

func (c Call) sharded() bool { return c.Shard.Count > 1 }

// refuseShard returns an error if the call has a shard, for results whose parts
// do not add up.
func (c Call) refuseShard(result string) error {
	if c.sharded() {
		return fmt.Errorf("%w: %s cannot be split into shards; leave Shard at zero", fault.ErrInvalid, result)
	}
	return nil
}

// A Route is a priced way to a result.
type Route[T any] struct {
	Method Method
	Cost   job.Cost

	// Fingerprint is the same for routes whose shards add up. It is 0 if no work is split.
	Fingerprint uint64

	advice      func(job.Cost) string // what to try if the cost is too high
	stopsItself bool                  // at the limits, so a cost above them need not stop it
	run         func(*job.Job) (T, error)
}

// Advising returns the route with other advice for its refusal.
func (r Route[T]) Advising(alternative string) Route[T] {
	r.advice = func(job.Cost) string { return alternative }
	return r
}

// Run follows the route, if its cost is within the job's limits. From then on the
// job ends by itself if the work runs far past them.
func (r Route[T]) Run(j *job.Job) (none T, _ error) {
	cost := r.Cost
	var alternative string
	switch {
	case j.Fits(cost):
	case r.stopsItself:
		// Its price is only a ceiling, so it is admitted and watched.
		cost = job.Cost{}
	default:
		if cost.Work > j.WorkLimit && math.IsInf(cost.Memory, 1) {
			cost.Memory = 0 // planning gave up before it came to the memory
		}
		alternative = r.advice(cost)
	}
	if err := j.Admit(cost, alternative); err != nil {
		return none, err
	}
	return r.run(j)
}

// Solve finds the route for a problem with a size, such as Call.Size, and runs it.
// A job with a small WorkLimit gets its refusal quickly.
func Solve[T any](c Call, size int, find func(Call, int) (Route[T], error)) (none T, _ error) {
	route, err := find(c, size)
	if err != nil {
		return none, err
	}
	return route.Run(c.Job)
}

// then returns a route that passes the result of r through f.
func then[T, U any](r Route[T], f func(*job.Job, T) (U, error)) Route[U] {
	run := func(j *job.Job) (none U, _ error) {
		result, err := r.run(j)
		if err != nil {
			return none, err
		}
		return f(j, result)
	}
	return Route[U]{Method: r.Method, Cost: r.Cost, Fingerprint: r.Fingerprint, advice: r.advice, stopsItself: r.stopsItself, run: run}
}

// plus returns the route with a further cost.
func (r Route[T]) plus(c job.Cost) Route[T] {
	r.Cost.Work += c.Work
	r.Cost.Memory += c.Memory
	return r
}

// known returns the route to a result that takes no counting.
func known[T any](result T) Route[T] {
	return Route[T]{run: func(*job.Job) (T, error) { return result, nil }}
}

// wordBits is the length of a word in estimates, which are the same on every machine.
const wordBits, wordBytes = 64, 8

// numberBytes is what a big.Int takes beyond its digits, with the pointer to it.
const numberBytes = 48

// numbers returns the cost of making n results.
func numbers(n float64) job.Cost { return job.Cost{Work: n * numberBytes, Memory: n * numberBytes} }
