package count

import (
	"context"
	"errors"
	"fmt"
	"iter"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/exact"
	"github.com/sharpbis/bis/internal/exact/listing"
)

// Sets yields every independent set, in lexicographic order of the left part and
// then of the right. The delay between two sets is linear in the graph, so the
// first come at once even where [Total] is out of reach.
//
// These rules hold for every function that lists sets. Each set comes once, as a
// fresh value, in an order that depends only on the graph, the size and the release
// of this module. An error comes last, with the zero Set. The work is done on the
// caller's goroutine as the loop asks for it, in memory linear in the graph, so a
// break leaves nothing behind; a second loop starts afresh. The context or a break
// is what bounds a listing, and WorkLimit does not. A [Shard] is [ErrInvalid].
func Sets(ctx context.Context, g *bipartite.Graph) iter.Seq2[bipartite.Set, error] {
	return Counter{}.Sets(ctx, g)
}

// Sets is the function [Sets] under c's settings.
func (c Counter) Sets(ctx context.Context, g *bipartite.Graph) iter.Seq2[bipartite.Set, error] {
	return c.list(ctx, g, 0, func(call exact.Call, visit listing.Visitor) error {
		return listing.All(call.Job, call.Graph.Bipartite(), visit)
	})
}

// SizeSets yields the independent sets of k vertices, which [Size] counts, under the
// rules of [Sets]. The delay is polynomial at every k: at worst one matching for
// each left vertex, and far less while either class alone could complete a set.
func SizeSets(ctx context.Context, g *bipartite.Graph, k int) iter.Seq2[bipartite.Set, error] {
	return Counter{}.SizeSets(ctx, g, k)
}

// SizeSets is the function [SizeSets] under c's settings.
func (c Counter) SizeSets(ctx context.Context, g *bipartite.Graph, k int) iter.Seq2[bipartite.Set, error] {
	return c.list(ctx, g, k, func(call exact.Call, visit listing.Visitor) error {
		return listing.Size(call.Job, call.Graph.Bipartite(), k, visit)
	})
}

// MaxSets yields the maximum independent sets, which [Max] counts, under the rules
// of [Sets]. The first takes the time of [MaxSet], and then the delay is linear in
// the graph.
func MaxSets(ctx context.Context, g *bipartite.Graph) iter.Seq2[bipartite.Set, error] {
	return Counter{}.MaxSets(ctx, g)
}

// MaxSets is the function [MaxSets] under c's settings.
func (c Counter) MaxSets(ctx context.Context, g *bipartite.Graph) iter.Seq2[bipartite.Set, error] {
	return c.list(ctx, g, 0, func(call exact.Call, visit listing.Visitor) error {
		return listing.Max(call.Job, call.Graph.Bipartite(), visit)
	})
}

// MaximalSets yields the independent sets that no vertex can join, under the rules
// of [Sets]. Those of [bipartite.Graph.Complement] are the maximal bicliques. With m
// edges and p vertices in the smaller class, a set takes O(pm) time on average, and
// the delay is O(p²m) at worst.
func MaximalSets(ctx context.Context, g *bipartite.Graph) iter.Seq2[bipartite.Set, error] {
	return Counter{}.MaximalSets(ctx, g)
}

// MaximalSets is the function [MaximalSets] under c's settings.
func (c Counter) MaximalSets(ctx context.Context, g *bipartite.Graph) iter.Seq2[bipartite.Set, error] {
	return c.list(ctx, g, 0, func(call exact.Call, visit listing.Visitor) error {
		return listing.Maximal(call.Job, call.Graph.Bipartite(), visit)
	})
}

// LeftMaxSets yields the sets that [LeftMax] counts, under the rules of [Sets]: each
// has l left vertices with as few neighbours as can be, and every right vertex but
// those neighbours.
//
// Finding even one is NP-hard. It starts with a call of LeftMax, and where its search
// goes astray it makes more on parts of the graph: at worst O(p·log l) between two
// sets, for p left vertices. Those calls take the workers and the memory that
// LeftMax does, but hold none while the loop's body runs. The limits apply to each,
// so [ErrTooLarge] may come after some sets.
func LeftMaxSets(ctx context.Context, g *bipartite.Graph, l int) iter.Seq2[bipartite.Set, error] {
	return Counter{}.LeftMaxSets(ctx, g, l)
}

// LeftMaxSets is the function [LeftMaxSets] under c's settings.
func (c Counter) LeftMaxSets(ctx context.Context, g *bipartite.Graph, l int) iter.Seq2[bipartite.Set, error] {
	return c.list(ctx, g, l, func(call exact.Call, visit listing.Visitor) error {
		silent := c
		silent.Progress = nil
		whole, err := solveAt(ctx, silent, g, l, exact.Call.LeftMax)
		if err != nil || whole.Sets.Sign() == 0 {
			return err
		}
		least := func(part *bipartite.Graph, size int, steps float64) (int, error) {
			silent.WorkLimit = steps
			found, err := solveAt(ctx, silent, part, size, exact.Call.LeftMax)
			return found.Neighbors, err
		}
		task := listing.LeftMaxTask{Size: l, Neighbors: whole.Neighbors, Sets: whole.Sets, Least: least}
		return listing.LeftMax(call.Job, call.Graph.Bipartite(), task, visit)
	})
}

// errBreak ends a listing whose loop wants no more.
var errBreak = errors.New("count: the loop has ended")

// list checks the arguments as a count does, and turns a lister into an iterator.
func (c Counter) list(ctx context.Context, g *bipartite.Graph, size int, lister func(exact.Call, listing.Visitor) error) iter.Seq2[bipartite.Set, error] {
	return func(yield func(bipartite.Set, error) bool) {
		_, err := do(ctx, c, g, size, func(call exact.Call) (none struct{}, _ error) {
			if c.Shard.Count > 1 {
				return none, fmt.Errorf("%w: a listing cannot be split into shards; leave Shard at zero", ErrInvalid)
			}
			call.Job.Unwatch() // the time is the loop's as much as ours
			return none, lister(call, func(set bipartite.Set) error {
				if !yield(set, nil) {
					return errBreak
				}
				return nil
			})
		})
		if err != nil && !errors.Is(err, errBreak) {
			yield(bipartite.Set{}, err)
		}
	}
}
