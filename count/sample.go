package count

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/convert"
	"github.com/sharpbis/bis/internal/exact"
	"github.com/sharpbis/bis/internal/job"
)

// NewSampler prepares to draw from all the independent sets. It takes about the time
// of [Total], and more memory, since it keeps every table.
func NewSampler(ctx context.Context, g *bipartite.Graph) (*Sampler, error) {
	return Counter{}.NewSampler(ctx, g)
}

// NewSampler is the function [NewSampler] under c's settings.
func (c Counter) NewSampler(ctx context.Context, g *bipartite.Graph) (*Sampler, error) {
	inner, err := solve(ctx, c, g, exact.Call.Sampler)
	return samplerOf(g, inner, err)
}

// NewSizeSampler prepares to draw from the independent sets of k vertices. It takes
// about k times the memory of [NewSampler], and from k to k² times its time. So the
// graph must be narrow or dense, even for a small k. If no set has k vertices, the
// error is [ErrInvalid].
func NewSizeSampler(ctx context.Context, g *bipartite.Graph, k int) (*Sampler, error) {
	return Counter{}.NewSizeSampler(ctx, g, k)
}

// NewSizeSampler is the function [NewSizeSampler] under c's settings.
func (c Counter) NewSizeSampler(ctx context.Context, g *bipartite.Graph, k int) (*Sampler, error) {
	inner, err := solveAt(ctx, c, g, k, exact.Call.SizeSampler)
	return samplerOf(g, inner, err)
}

// NewWeightedSampler prepares to draw each independent set in proportion to its
// weight. The weights are as for [Weighted], but a negative one is [ErrInvalid]. It
// takes about the time of Weighted, and more memory, since it keeps every table. The
// Sampler keeps no reference to the weights.
func NewWeightedSampler(ctx context.Context, g *bipartite.Graph, left, right []*big.Rat) (*Sampler, error) {
	return Counter{}.NewWeightedSampler(ctx, g, left, right)
}

// NewWeightedSampler is the function [NewWeightedSampler] under c's settings.
func (c Counter) NewWeightedSampler(ctx context.Context, g *bipartite.Graph, left, right []*big.Rat) (*Sampler, error) {
	inner, err := solve(ctx, c, g, Weights{left, right}.sampler)
	return samplerOf(g, inner, err)
}

func samplerOf(g *bipartite.Graph, inner *exact.Sampler, err error) (*Sampler, error) {
	if err != nil {
		return nil, err
	}
	return &Sampler{inner: inner, left: g.Len(bipartite.Left)}, nil
}

// A Sampler draws independent sets exactly uniformly, or exactly in proportion to
// their weights. It is prepared once, by [NewSampler], [NewSizeSampler] or
// [NewWeightedSampler], and is then safe for concurrent use.
type Sampler struct {
	inner *exact.Sampler
	left  int
}

// Sample draws one set, typically in some microseconds a vertex. The same source
// gives the same sets, whatever Workers was; a nil src is seeded afresh. A source
// must not be used by two goroutines at once.
func (s *Sampler) Sample(ctx context.Context, src rand.Source) (bipartite.Set, error) {
	if s == nil || s.inner == nil {
		return bipartite.Set{}, fmt.Errorf("%w: the Sampler is not from NewSampler, NewSizeSampler or NewWeightedSampler", ErrInvalid)
	}
	return job.Run(ctx, job.Settings{Workers: 1}, func(j *job.Job) (bipartite.Set, error) {
		vertices, err := s.inner.Draw(j, rand.New(job.SourceOrFresh(src)))
		return convert.Set(vertices, s.left), err
	})
}
