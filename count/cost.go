package count

import (
	"cmp"
	"context"
	"fmt"
	"math/big"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/exact"
	"github.com/sharpbis/bis/internal/job"
)

// A Problem names a function of this package, for [CostOf].
type Problem int

// The problems, each named for its function.
const (
	ProblemTotal Problem = iota
	ProblemMax
	ProblemSize
	ProblemLeftSize
	ProblemLeftMax // and LeftMaxSize
	ProblemSizes
	ProblemLeftSizes
	ProblemJoint
	ProblemNeighborhoods
	ProblemHardCore
	ProblemVertexCounts
	ProblemSampler
	ProblemSizeSampler
	ProblemWeighted
	ProblemMarginals
	ProblemWeightedSampler
)

// String returns the name of the problem's function.
func (p Problem) String() string {
	names := [...]string{
		"Total", "Max", "Size", "LeftSize", "LeftMax", "Sizes", "LeftSizes", "Joint", "Neighborhoods",
		"HardCore", "VertexCounts", "NewSampler", "NewSizeSampler", "Weighted", "Marginals", "NewWeightedSampler",
	}
	if p < 0 || int(p) >= len(names) {
		return fmt.Sprintf("Problem(%d)", int(p))
	}
	return names[p]
}

// A Call is a problem with its arguments. The zero Call is that of [Total].
type Call struct {
	Problem     Problem
	K           int      // k or l, if the problem has one
	Left, Right *big.Rat // the fugacities of ProblemHardCore
	Weights     *Weights // of the problems with a weight for each vertex; nil means all 1
}

// A Cost is what a call is expected to take.
type Cost struct {
	// Work is in steps, as for [Counter.WorkLimit], summed over the workers. It
	// is usually right within a small factor, and is +Inf where no method applies.
	// For LeftMax it is a ceiling, since pruning may finish far sooner: CostOf
	// tries that for up to a tenth of a second.
	Work float64

	// Memory is in bytes, as for [Counter.MemoryLimit], and is usually right within a
	// small factor too. It is +Inf where no limit would do, or where planning gave up
	// because the work is far past WorkLimit.
	Memory float64

	// Method does most of the work. It is Auto where there is none to do.
	Method Method
}

// CostOf estimates a call without running it. A cost past the limits is no
// error, but is only rough. CostOf plans as the call would, which takes a share
// of the run's time that falls as the run grows: some seconds for a run of minutes.
func CostOf(ctx context.Context, g *bipartite.Graph, call Call) (Cost, error) {
	return Counter{}.CostOf(ctx, g, call)
}

// CostOf is the function [CostOf] under c's settings.
func (c Counter) CostOf(ctx context.Context, g *bipartite.Graph, call Call) (Cost, error) {
	return do(ctx, c, g, call.K, func(e exact.Call) (Cost, error) {
		p, err := call.cost(e)
		cost := Cost{Work: p.Work, Memory: e.Job.Peak(p.Cost), Method: Method(p.method)}
		return cost, cmp.Or(err, e.Job.Err()) // an estimate that was cut short means nothing
	})
}

func (call Call) cost(e exact.Call) (price, error) {
	weights := cmp.Or(call.Weights, new(Weights))
	switch call.Problem {
	case ProblemTotal:
		return costOf(e.Total())
	case ProblemMax:
		return costOf(e.Max())
	case ProblemSize:
		return costOf(e.Size(call.K))
	case ProblemLeftSize:
		return costOf(e.LeftSize(call.K))
	case ProblemLeftMax:
		return costOf(e.PricedLeftMax(call.K))
	case ProblemSizes:
		return costOf(e.Sizes())
	case ProblemLeftSizes:
		return costOf(e.LeftSizes())
	case ProblemJoint:
		return costOf(e.Joint())
	case ProblemNeighborhoods:
		return costOf(e.Neighborhoods(call.K))
	case ProblemHardCore:
		return costOf(hardCore(call.Left, call.Right)(e))
	case ProblemVertexCounts:
		return costOf(e.VertexCounts())
	case ProblemSampler:
		return costOf(e.Sampler())
	case ProblemSizeSampler:
		return costOf(e.SizeSampler(call.K))
	case ProblemWeighted:
		return costOf(weights.sum(e))
	case ProblemMarginals:
		return costOf(weights.marginals(e))
	case ProblemWeightedSampler:
		return costOf(weights.sampler(e))
	}
	return price{}, fmt.Errorf("%w: unknown %v", ErrInvalid, call.Problem)
}

// A price is a route of any type, without the way to run it.
type price struct {
	job.Cost
	method exact.Method
}

func costOf[T any](route exact.Route[T], err error) (price, error) {
	return price{route.Cost, route.Method}, err
}
