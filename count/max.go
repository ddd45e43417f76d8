package count

import (
	"context"
	"math/big"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/convert"
	"github.com/sharpbis/bis/internal/exact"
	"github.com/sharpbis/bis/internal/graph/matching"
)

// Max returns the number of maximum independent sets, those of [MaxSize] vertices:
// the problem #Max-BIS. It often costs just a matching, and seldom more than a few
// times [Total]: the vertices that every maximum set treats alike are set aside first.
// The maximum sets of the rest are the downsets of a partial order, which a search of
// its own counts where that order is tall and wide. [CostOf] calls that Branch.
func Max(ctx context.Context, g *bipartite.Graph) (*big.Int, error) {
	return Counter{}.Max(ctx, g)
}

// Max is the function [Max] under c's settings.
func (c Counter) Max(ctx context.Context, g *bipartite.Graph) (*big.Int, error) {
	return solve(ctx, c, g, exact.Call.Max)
}

// MaxSize returns the size of the largest independent set, which the paper calls μ.
// It takes O(m√n) time for n vertices and m edges.
func MaxSize(ctx context.Context, g *bipartite.Graph) (int, error) {
	return Counter{}.MaxSize(ctx, g)
}

// MaxSize is the function [MaxSize] under c's settings.
func (c Counter) MaxSize(ctx context.Context, g *bipartite.Graph) (int, error) {
	return do(ctx, c, g, 0, func(call exact.Call) (int, error) { return matching.MaxSize(call.Job, call.Graph.Bipartite()) })
}

// MaxSet returns one independent set of [MaxSize] vertices, from a maximum matching
// by König's theorem. It takes O(m√n) time for n vertices and m edges.
func MaxSet(ctx context.Context, g *bipartite.Graph) (bipartite.Set, error) {
	return Counter{}.MaxSet(ctx, g)
}

// MaxSet is the function [MaxSet] under c's settings.
func (c Counter) MaxSet(ctx context.Context, g *bipartite.Graph) (bipartite.Set, error) {
	return do(ctx, c, g, 0, func(call exact.Call) (bipartite.Set, error) {
		vertices, err := matching.MaxSet(call.Job, call.Graph.Bipartite())
		return convert.Set(vertices, call.Graph.Left), err
	})
}
