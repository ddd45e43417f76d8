package count

import (
	"context"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/convert"
	"github.com/sharpbis/bis/internal/exact"
	"github.com/sharpbis/bis/internal/exact/engine"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/fault"
	"github.com/sharpbis/bis/internal/job"
)

// Every package of the module has these two errors, as the same values. Test for
// them with errors.Is.
var (
	// ErrInvalid marks an argument or a setting that has no meaning.
	ErrInvalid = fault.ErrInvalid

	// ErrTooLarge marks work that is past a limit. The message says what was
	// needed, which field raises the limit, and what to try instead. A refused count
	// is a [*LimitError].
	ErrTooLarge = fault.ErrTooLarge
)

// A Counter holds the settings of a count. Its zero value is what the package's
// functions use. No setting but Shard changes a count.
type Counter struct {
	// Workers is the number of goroutines to count on; 0 means GOMAXPROCS.
	Workers int

	// MemoryLimit bounds, in bytes, the tables, caches and numbers of a call. 0
	// means 4 GiB, or half of GOMEMLIMIT or of a container's limit if that is less.
	// A count that needs more trades time for memory where it can. Working space
	// that is linear in the graph comes on top.
	MemoryLimit int64

	// WorkLimit bounds the estimated work of a call, in steps of about a
	// nanosecond of one core. 0 means 1e13, about three core-hours, and +Inf
	// means no limit. A call whose estimate was too low stops with ErrTooLarge once
	// it has taken ten times the limit, and at least a second.
	WorkLimit float64

	// Progress, if not nil, is told the fraction done, which rises to 1 when
	// the call succeeds. It is called by one goroutine at a time. If it panics, the
	// panic surfaces in the caller, after the workers have stopped.
	Progress func(fraction float64)

	// Method forces a way to count.
	Method Method

	// Shard makes a call return one part of its count.
	Shard Shard

	// OnSplit, if not nil, is told the fingerprint of how a call with a Shard has
	// split its work, once, before it counts. All the shards of a call have the
	// same, and parts with different fingerprints must not be added.
	OnSplit func(fingerprint uint64)
}

// Limits returns the WorkLimit and the MemoryLimit that a call would have now, with
// their defaults filled in. They are what a [Cost] is compared with.
func (c Counter) Limits() (work float64, memory int64) { return c.settings().Limits() }

func (c Counter) settings() job.Settings {
	return job.Settings{Workers: c.Workers, MemoryLimit: c.MemoryLimit, WorkLimit: c.WorkLimit, Progress: c.Progress}
}

// A Method is a way to count. All give the same results.
type Method int

// The methods. Subsets and Series cannot count for each vertex, give each its own
// weight, sample or shard.
const (
	// Auto takes the method with the least estimated work, part by part.
	Auto Method = iota

	// Sweep is variable elimination along a tree decomposition. Its time is
	// exponential in the width of the graph.
	Sweep

	// Branch begins by trying vertices in and out of the set: the hubs of a network,
	// whose rest it then sweeps; all of a small class; or those of a dense graph.
	Branch

	// Subsets lists the small subsets of one class. It suits a small k or l on
	// any graph. For LeftMax it prunes, and runs until it is done or has spent
	// WorkLimit.
	Subsets

	// Series expands the count over short walks. It suits a small k or l on a
	// sparse graph, and takes time linear in the graph.
	Series
)

// String returns the name of the method's constant.
func (m Method) String() string { return exact.Method(m).String() }

// A Shard is part Index of a count that is split in Count parts, with Index from
// 0 to Count-1. The zero Shard is the whole count.
//
// The parts need no communication, and add up to the count, entry by entry. That
// holds for Total, Size, Sizes, LeftSize, LeftSizes, Joint, HardCore and Weighted, and
// for the methods of a [Model] that have those names. The other counts refuse a
// Shard, and MaxSize and MaxSet ignore it.
//
// A part is the same on every machine and under any other settings, given the same
// call, the same graph, numbered alike, and the same version of this module.
// [Counter.OnSplit] gives a fingerprint by which to check that.
//
// Together the parts take more work than the whole: little more on random graphs,
// and much more on open lattices. At most 4096 of them have any work to do.
type Shard struct{ Index, Count int }

// do checks the settings, the graph and the size, and calls f with them.
func do[T any](ctx context.Context, c Counter, g *bipartite.Graph, size int, f func(exact.Call) (T, error)) (T, error) {
	return start(ctx, c, problem.Shape{}, func(call exact.Call) (none T, _ error) {
		if err := fault.CheckNonNegative("the size", size); err != nil {
			return none, err
		}
		rows, err := convert.Graph(g)
		if err != nil {
			return none, err
		}
		call.Graph = problem.TwoSided(rows)
		return f(call)
	})
}

// start checks the settings against a shape, and calls f with both. Every call of the
// package passes through it.
func start[T any](ctx context.Context, c Counter, shape problem.Shape, f func(exact.Call) (T, error)) (T, error) {
	result, err := job.Run(ctx, c.settings(), func(j *job.Job) (none T, _ error) {
		call := exact.Call{Job: j, Graph: shape, Method: exact.Method(c.Method), Shard: engine.Shard(c.Shard), PricesAdvice: true}
		if err := call.Check(); err != nil {
			return none, err
		}
		return f(call)
	})
	return result, c.explained(err)
}

// solve finds a route and runs it.
func solve[T any](ctx context.Context, c Counter, g *bipartite.Graph, find func(exact.Call) (exact.Route[T], error)) (T, error) {
	return solveAt(ctx, c, g, 0, func(call exact.Call, _ int) (exact.Route[T], error) { return find(call) })
}

// solveAt is solve for a problem with a size.
func solveAt[T any](ctx context.Context, c Counter, g *bipartite.Graph, size int, find func(exact.Call, int) (exact.Route[T], error)) (T, error) {
	return do(ctx, c, g, size, func(call exact.Call) (T, error) {
		return follow(c, call, func(call exact.Call) (exact.Route[T], error) { return find(call, size) })
	})
}

// follow finds a route for a call that has started, and runs it.
func follow[T any](c Counter, call exact.Call, find func(exact.Call) (exact.Route[T], error)) (none T, _ error) {
	route, err := find(call)
	if err != nil {
		return none, err
	}
	if c.OnSplit != nil && c.Shard != (Shard{}) && call.Job.Fits(route.Cost) {
		c.OnSplit(route.Fingerprint)
	}
	return route.Run(call.Job)
}
