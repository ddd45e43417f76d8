package approx

import (
	"context"
	"math/big"
	"math/rand/v2"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/estimate"
	"github.com/sharpbis/bis/internal/estimate/sampling"
	"github.com/sharpbis/bis/internal/exact"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/fault"
	"github.com/sharpbis/bis/internal/graph/matching"
	"github.com/sharpbis/bis/internal/job"
)

// Size estimates the number of independent sets of g with k vertices. With
// probability at least 1 - delta, Value is within a factor of 1 ± eps of the count
// and the count lies in [Lo, Hi]. A nil src is seeded afresh.
//
// After one pass over the graph, the work is at most of the order of
// 16^k · k² · ln(1/delta)/eps³, and as a rule far less: sampling stops as soon as
// the guarantee is met. The samples that a sparse graph of n vertices takes grow with
// its degree and with k²/n: from dozens to thousands for eps = 0.1, while k is below √n.
// At larger k the Markov chains of [Weighted] take over, unless the graph has two phases
// at that density.
//
// If the limit or the context stops it, Size returns its best interval along with the
// error. If the context ended before there was one, the Estimate is zero.
func Size(ctx context.Context, g *bipartite.Graph, k int, eps, delta float64, src rand.Source) (Estimate, error) {
	return Estimator{}.Size(ctx, g, k, eps, delta, src)
}

// LeftSize estimates the number of independent sets of g with l vertices in the
// left class and any number in the right, with the guarantee of [Size].
//
// No useful bound on its work holds on all graphs, since a few left subsets with
// small neighbourhoods can outweigh all the rest. It never guesses that there are
// none: if it cannot vouch for an answer within the limit, it returns its best interval
// with an error that wraps [ErrTooLarge].
func LeftSize(ctx context.Context, g *bipartite.Graph, l int, eps, delta float64, src rand.Source) (Estimate, error) {
	return Estimator{}.LeftSize(ctx, g, l, eps, delta, src)
}

// Size is the function [Size] with the settings of e.
func (e Estimator) Size(ctx context.Context, g *bipartite.Graph, k int, eps, delta float64, src rand.Source) (Estimate, error) {
	c, err := e.start(ctx, g, fault.CheckNonNegative("k", k), checkShare("eps", eps), checkShare("delta", delta),
		e.Method.check("Size", Strata, Uniform, Chains))
	if err != nil {
		return Estimate{}, err
	}
	key := newKey(src)
	found, err := matching.HasSet(c.job, c.graph, k)
	if err != nil {
		return Estimate{}, err
	}
	if !found {
		return c.counted(new(big.Int))
	}
	var s *sampling.Sampler
	switch e.Method {
	case Strata:
		s, err = sampling.Strata(c.job, c.graph, k)
	case Uniform:
		s = sampling.Uniform(c.graph, k)
	default:
		s, err = sampling.Size(c.job, c.graph, k, eps)
	}
	if err != nil {
		return Estimate{}, err
	}
	return c.size(estimate.SizeQuery{Graph: c.graph, Size: k, Eps: eps, Delta: delta}, s, key, exact.Call.Size)
}

// LeftSize is the function [LeftSize] with the settings of e.
func (e Estimator) LeftSize(ctx context.Context, g *bipartite.Graph, l int, eps, delta float64, src rand.Source) (Estimate, error) {
	c, err := e.start(ctx, g, fault.CheckNonNegative("l", l), checkShare("eps", eps), checkShare("delta", delta),
		e.Method.check("LeftSize", Strata, Uniform, Chains))
	if err != nil {
		return Estimate{}, err
	}
	key := newKey(src)
	var s *sampling.Sampler
	switch {
	case l > c.graph.Left:
		return c.counted(new(big.Int))
	case e.Method == Uniform:
		s = sampling.UniformLeft(c.graph, l)
	default:
		s, err = sampling.LeftSize(c.job, c.graph, l)
	}
	if err != nil {
		return Estimate{}, err
	}
	return c.size(estimate.SizeQuery{Graph: c.graph, Size: l, LeftOnly: true, Eps: eps, Delta: delta}, s, key, exact.Call.LeftSize)
}

// size finishes a call for the sets of one size, or of one left size.
func (c call) size(q estimate.SizeQuery, s *sampling.Sampler, key job.Key,
	find func(exact.Call, int) (exact.Route[*big.Int], error)) (Estimate, error) {
	var run *estimate.SizeRun
	if c.method == Chains {
		run = q.ByChains(s, key)
	} else {
		run = q.BySamples(s, c.method == Auto, key)
	}
	count, err := c.race(estimate.Race{Refiner: run, Graph: c.graph, Patience: run.Patience()}, func(j *job.Job) (*big.Int, error) {
		return exact.Solve(exact.Call{Job: j, Graph: problem.TwoSided(c.graph)}, q.Size, find)
	})
	if count != nil {
		return c.counted(count)
	}
	result := run.Result()
	return ofCount(result), c.end(err, sampledAdvice(q.Eps, result.Width(), "a smaller size is cheaper"))
}
