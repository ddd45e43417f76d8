package count

import (
	"context"
	"fmt"
	"iter"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/graph"

	"github.com/sharpbis/bis/internal/convert"
	"github.com/sharpbis/bis/internal/exact"
	"github.com/sharpbis/bis/internal/exact/engine"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/job"
)

// A Model is a family of sets of a graph's nodes: its independent sets, from
// [NewModel], or its downsets, from [NewDownsetModel]. It is safe for concurrent use.
//
// Slices of weights and marginals have an entry for each node, by ascending ID. Nil
// weights are all 1. A set weighs the product of its nodes' weights, so a weight of 0
// keeps its node out of every set.
//
// The methods cost what this package's functions do: time exponential in the width of
// the graph, once its hubs are fixed. A bipartite graph gets the very same methods.
// Any other lacks those for dense graphs and small classes, and Subsets and Series.
//
// A Model keeps its [Counter]'s settings, and its latest plans, so that a call that is
// repeated with other weights goes straight to the arithmetic. A plan serves as long as
// the same nodes have the weights 0 and 1, the same ones have equal weights, and exact
// weights keep their length in bits. No result depends on earlier calls.
type Model struct {
	counter Counter
	family  *convert.Family
	plans   engine.Cache
}

// NewModel returns the model of the independent sets of any undirected graph. A node
// with a loop is in none of them. It copies h, in about linear time.
func NewModel(ctx context.Context, h graph.Undirected) (*Model, error) {
	return Counter{}.NewModel(ctx, h)
}

// NewModel is the function [NewModel], for a model under c's settings.
func (c Counter) NewModel(ctx context.Context, h graph.Undirected) (*Model, error) {
	return c.newModel(ctx, func(j *job.Job) (convert.Family, error) { return convert.IndependentSets(j, h) })
}

// NewDownsetModel returns the model of the sets that no arc of h leaves: with a node,
// such a set holds every node that it points to. If the arcs point down an order, they
// are its downsets. The nodes of a cycle go together, and loops mean nothing. It copies
// h, in about linear time. Arcs that follow from others only make the graph wider. They
// are all dropped on up to 4096 nodes, so leave them out of a larger order.
func NewDownsetModel(ctx context.Context, h graph.Directed) (*Model, error) {
	return Counter{}.NewDownsetModel(ctx, h)
}

// NewDownsetModel is the function [NewDownsetModel], for a model under c's settings.
func (c Counter) NewDownsetModel(ctx context.Context, h graph.Directed) (*Model, error) {
	return c.newModel(ctx, func(j *job.Job) (convert.Family, error) { return convert.Downsets(j, h) })
}

func (c Counter) newModel(ctx context.Context, read func(*job.Job) (convert.Family, error)) (*Model, error) {
	return start(ctx, c, problem.Shape{}, func(call exact.Call) (*Model, error) {
		family, err := read(call.Job)
		if err != nil {
			return nil, err
		}
		call.Graph = family.Shape
		return &Model{counter: c, family: &family}, call.Check()
	})
}

// ask finds a route on a model's graph, under its settings, and runs it.
func ask[T any](ctx context.Context, m *Model, find func(exact.Call) (exact.Route[T], error)) (none T, _ error) {
	if m == nil || m.family == nil {
		return none, fmt.Errorf("%w: the Model is not from NewModel or NewDownsetModel", ErrInvalid)
	}
	return start(ctx, m.counter, m.family.Shape, func(call exact.Call) (T, error) {
		call.Cache = &m.plans
		return follow(m.counter, call, find)
	})
}

// Total returns the number of sets. The empty set is one.
func (m *Model) Total(ctx context.Context) (*big.Int, error) { return ask(ctx, m, exact.Call.Total) }

// Sizes returns the number of sets of each size, from 0 to the largest. It costs about
// that size times what Total does. The parts of a [Shard] all have one length, and may
// end in zeros.
func (m *Model) Sizes(ctx context.Context) ([]*big.Int, error) {
	sizes, err := ask(ctx, m, exact.Call.Sizes)
	for err == nil && m.counter.Shard.Count <= 1 && sizes[len(sizes)-1].Sign() == 0 {
		sizes = sizes[:len(sizes)-1] // it ends at the empty set, if not before
	}
	return sizes, err
}

// Weighted returns the sum of the weights of the sets, exactly. A weight may be any
// rational. The time grows with the length of the weights, which [Model.LogSum] avoids.
func (m *Model) Weighted(ctx context.Context, weights []*big.Rat) (*big.Rat, error) {
	return ask(ctx, m, func(call exact.Call) (none exact.Route[*big.Rat], _ error) {
		all, err := m.rationals(weights, anySign)
		if err != nil {
			return none, err
		}
		return call.Weighted(all)
	})
}

// mostError is the error past which LogSum gives no answer.
const mostError = 1e-6

// LogSum returns ln Z, where Z is the sum of the weights of the sets, in floating
// point. The weights must be finite, and not negative. Z may lie far outside the range
// of a float64. It cannot be split into shards.
//
// Unless marginals is nil, LogSum fills it with each node's chance to be in a set that
// is drawn in proportion to its weight, which takes some times as long. That is the
// gradient of ln Z by the logarithms of the weights. After an error it is unchanged.
//
// Nothing is estimated, and the only error is that of rounding. The arithmetic counts
// the roundings r that any term has passed through. Each marginal is within r·2⁻⁵² of
// the truth, and so is ln Z, beyond its own last digits. On a thousand nodes that bound
// is typically under 10⁻¹¹ for ln Z, and 10⁻⁸ for a marginal, and the true error is far
// less. The bound is never over 10⁻⁶: the call would fail with [ErrTooLarge] instead.
func (m *Model) LogSum(ctx context.Context, weights, marginals []float64) (float64, error) {
	chances, err := ask(ctx, m, func(call exact.Call) (none exact.Route[exact.Chances], _ error) {
		all, err := m.reals(weights)
		if err != nil {
			return none, err
		}
		if marginals != nil && len(marginals) != len(m.family.IDs) {
			return none, fmt.Errorf("%w: room for %d marginals of %d nodes", ErrInvalid, len(marginals), len(m.family.IDs))
		}
		return call.RealWithin(all, marginals != nil, mostError)
	})
	if err != nil {
		return 0, err
	}
	clear(marginals)
	for v, chance := range chances.In {
		marginals[m.family.Node[v]] = chance
	}
	return chances.Sum.Value.Log(), nil
}

// Samples yields random sets without end, each as ascending node IDs, and each drawn
// exactly in proportion to its weight. A negative weight is [ErrInvalid]. An error is
// yielded once, with a nil set, and ends the sequence; so does the end of ctx.
//
// Before its first set, each loop reads the weights and prepares a sampler, which takes
// about the time of Weighted, and more memory. A draw then typically takes some
// microseconds a node. The same source gives the same sets, whatever Workers is, and a
// nil src is seeded afresh. It cannot be split into shards.
func (m *Model) Samples(ctx context.Context, weights []*big.Rat, src rand.Source) iter.Seq2[[]int64, error] {
	return func(yield func([]int64, error) bool) {
		sampler, err := ask(ctx, m, func(call exact.Call) (none exact.Route[*exact.Sampler], _ error) {
			all, err := m.rationals(weights, notNegative)
			if err != nil {
				return none, err
			}
			return call.WeightedSampler(all)
		})
		rng := rand.New(job.SourceOrFresh(src))
		for err == nil {
			var set []int64
			set, err = m.draw(ctx, sampler, rng)
			if err == nil && !yield(set, nil) {
				return
			}
		}
		yield(nil, err)
	}
}

func (m *Model) draw(ctx context.Context, sampler *exact.Sampler, rng *rand.Rand) ([]int64, error) {
	return job.Run(ctx, job.Settings{Workers: 1}, func(j *job.Job) ([]int64, error) {
		vertices, err := sampler.Draw(j, rng)
		set := make([]int64, len(vertices))
		for i, v := range vertices {
			set[i] = m.family.IDs[m.family.Node[v]]
		}
		slices.Sort(set)
		return set, err
	})
}

func (m *Model) rationals(weights []*big.Rat, leastSign int) ([]*big.Rat, error) {
	return byVertex(m.family, weights, big.NewRat(1, 1), func(w *big.Rat) string { return flawOf(w, leastSign) })
}

func (m *Model) reals(weights []float64) ([]float64, error) {
	return byVertex(m.family, weights, 1, func(w float64) string {
		if w >= 0 && w <= math.MaxFloat64 { // which NaN is not
			return ""
		}
		return fmt.Sprintf("%v, and must be finite and not negative", w)
	})
}

// byVertex checks the weights of the nodes, and returns those of the shape's vertices.
// flaw says what a weight is that may not be, and otherwise nothing.
func byVertex[W any](f *convert.Family, weights []W, one W, flaw func(W) string) ([]W, error) {
	if weights == nil {
		return slices.Repeat([]W{one}, len(f.Node)), nil
	}
	if len(weights) != len(f.IDs) {
		return nil, fmt.Errorf("%w: %d weights for %d nodes", ErrInvalid, len(weights), len(f.IDs))
	}
	for i, w := range weights {
		if text := flaw(w); text != "" {
			return nil, fmt.Errorf("%w: the weight of node %d is %s", ErrInvalid, f.IDs[i], text)
		}
	}
	all := make([]W, len(f.Node))
	for v, node := range f.Node {
		all[v] = weights[node]
	}
	return all, nil
}
