package boundeddeg

import (
	"context"
	"math/big"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/convert"
	"github.com/sharpbis/bis/internal/exact"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/small/profile"
	"github.com/sharpbis/bis/internal/fault"
	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/graph/matching"
	"github.com/sharpbis/bis/internal/job"
)

// Size counts the independent sets of g with k vertices. It takes about n·(Δ-1)^k
// steps for n vertices of degree at most Δ, and far fewer where short cycles are
// rare. A k that no set reaches gives 0.
func Size(ctx context.Context, g *bipartite.Graph, k int) (*big.Int, error) {
	return Counter{}.Size(ctx, g, k)
}

// LeftSize counts the independent sets of g with l left vertices, and any number of
// right ones. It costs no more than [Neighborhoods].
func LeftSize(ctx context.Context, g *bipartite.Graph, l int) (*big.Int, error) {
	return Counter{}.LeftSize(ctx, g, l)
}

// LeftMax counts the largest among the independent sets of g with l left vertices:
// as many as the left l-sets with fewest neighbours. It costs the same as
// [Neighborhoods].
func LeftMax(ctx context.Context, g *bipartite.Graph, l int) (*big.Int, error) {
	return Counter{}.LeftMax(ctx, g, l)
}

// Neighborhoods returns at index r the number of sets of l left vertices that have
// exactly r neighbours. It has no trailing zeros, and so is empty if the left class
// has fewer than l vertices. It takes about n·(Δ-1)^(2l) steps for n vertices of
// degree at most Δ, and far fewer where short cycles are rare.
func Neighborhoods(ctx context.Context, g *bipartite.Graph, l int) ([]*big.Int, error) {
	return Counter{}.Neighborhoods(ctx, g, l)
}

// Size is the function [Size] with the settings of c.
func (c Counter) Size(ctx context.Context, g *bipartite.Graph, k int) (*big.Int, error) {
	return countSets(ctx, c, g, "k", k, func(j *job.Job, a *adjacency.Graph) (*big.Int, error) {
		if met, err := matching.HasSet(j, a, k); !met {
			return new(big.Int), err
		}
		if c.Method == BasisChange {
			return c.sizeByBasis(j, a, k)
		}
		return bySeries(c, j, a, k, exact.Call.Size, "a smaller k, count.Size or approx.Size")
	})
}

// LeftSize is the function [LeftSize] with the settings of c.
func (c Counter) LeftSize(ctx context.Context, g *bipartite.Graph, l int) (*big.Int, error) {
	return countSets(ctx, c, g, "l", l, func(j *job.Job, a *adjacency.Graph) (*big.Int, error) {
		if c.Method == BasisChange || l > a.Left {
			counts, err := c.neighborhoods(ctx, j, a, l)
			return profile.LeftSize(counts, a.Right), err
		}
		return bySeries(c, j, a, l, exact.Call.LeftSize, "a smaller l, count.LeftSize or approx.LeftSize")
	})
}

// LeftMax is the function [LeftMax] with the settings of c.
func (c Counter) LeftMax(ctx context.Context, g *bipartite.Graph, l int) (*big.Int, error) {
	counts, err := c.Neighborhoods(ctx, g, l)
	if err != nil {
		return nil, err
	}
	count, _ := profile.LeftMax(counts)
	return count, nil
}

// Neighborhoods is the function [Neighborhoods] with the settings of c.
func (c Counter) Neighborhoods(ctx context.Context, g *bipartite.Graph, l int) ([]*big.Int, error) {
	return countSets(ctx, c, g, "l", l, func(j *job.Job, a *adjacency.Graph) ([]*big.Int, error) {
		return c.neighborhoods(ctx, j, a, l)
	})
}

func (c Counter) neighborhoods(ctx context.Context, j *job.Job, a *adjacency.Graph, l int) ([]*big.Int, error) {
	switch {
	case l > a.Left:
		return nil, nil
	case c.Method == BasisChange:
		return neighborhoodsByBasis(ctx, j, a, l)
	}
	return bySeries(c, j, a, l, exact.Call.Neighborhoods, "a smaller l, or package count")
}

// The series pays where sets are small beside the graph. On a graph of up to smallGraph
// vertices, where it needs more than slowSeries steps, other methods get to bid.
const (
	smallGraph = 256
	slowSeries = 1e6
)

// bySeries solves a problem by the series' row of the table of methods, or by the
// best row where the graph is too small for that.
func bySeries[T any](c Counter, j *job.Job, a *adjacency.Graph, size int,
	find func(exact.Call, int) (exact.Route[T], error), advice string) (none T, _ error) {
	series, err := find(exact.Call{Job: j, Graph: problem.TwoSided(a), Method: exact.Series}, size)
	if err != nil {
		return none, err
	}
	if c.Method == Auto && a.Len() <= smallGraph && series.Cost.Work > slowSeries {
		return exact.Solve(exact.Call{Job: j, Graph: problem.TwoSided(a)}, size, find)
	}
	return series.Advising(advice).Run(j)
}

// countSets checks a graph and a named size, and calls f as one job.
func countSets[T any](ctx context.Context, c Counter, g *bipartite.Graph, name string, size int,
	f func(*job.Job, *adjacency.Graph) (T, error)) (T, error) {
	return run(ctx, c, func(j *job.Job) (none T, _ error) {
		if err := fault.CheckNonNegative(name, size); err != nil {
			return none, err
		}
		a, err := convert.Graph(g)
		if err != nil {
			return none, err
		}
		return f(j, a)
	})
}
