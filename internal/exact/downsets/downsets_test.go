package downsets

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/bits"
	"slices"
	"testing"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/convert"
	"github.com/sharpbis/bis/internal/graph/matching"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/testkit"
	"github.com/sharpbis/bis/internal/testkit/brute"
)

// gadget has a maximum set for each downset of the order that the arcs generate.
func gadget(n int, arc func(u, v int) bool) *bipartite.Graph {
	var edges []bipartite.Edge
	for u := range n {
		for v := range n {
			if u == v || arc(u, v) {
				edges = append(edges, bipartite.Edge{U: u, V: v})
			}
		}
	}
	return testkit.Must(bipartite.New(n, n, edges))
}

func subsetLattice(d int) *bipartite.Graph {
	return gadget(1<<d, func(u, v int) bool { return u&v == u && bits.OnesCount(uint(u^v)) == 1 })
}

func orderOf(j *job.Job, g *bipartite.Graph) *Order {
	return New(testkit.Must(matching.MaxSetKernel(j, testkit.Must(convert.Graph(g)))))
}

func countOf(j *job.Job, o *Order) (*big.Int, error) {
	return o.Count(j, job.Cost{Work: math.Inf(1), Memory: math.Inf(1)})
}

func TestAgainstDefinition(t *testing.T) {
	rng, j := testkit.Rand(1), testkit.Job(t, job.Settings{})
	graphs := slices.Collect(testkit.AllGraphs(3, 3))
	for range testkit.Rounds(200) {
		p := rng.Float64() / 2
		graphs = append(graphs, testkit.RandomGraph(rng, 7), gadget(rng.IntN(9), func(u, v int) bool { return u < v && rng.Float64() < p }))
	}
	for _, g := range graphs {
		o, want := orderOf(j, g), brute.Count(g).Max()
		reduced := New(o.Reduction())
		for _, o := range []*Order{o, reduced} {
			if got := testkit.Must(countOf(j, o)); got.Cmp(want) != 0 {
				t.Fatalf("got %v, want %v, on %v", got, want, slices.Collect(g.Edges()))
			}
		}
	}
}

func TestKnownOrders(t *testing.T) {
	const fence, chain = 150, 300
	fibonacci, next := big.NewInt(1), big.NewInt(2)
	for range fence {
		fibonacci, next = next, new(big.Int).Add(fibonacci, next)
	}
	for name, test := range map[string]struct {
		g      *bipartite.Graph
		want   *big.Int
		covers int
	}{
		"subsets": {subsetLattice(6), big.NewInt(7828354), 6 << 5},
		"chain":   {gadget(chain, func(u, v int) bool { return u < v }), big.NewInt(chain + 1), chain - 1},
		"fence":   {gadget(fence, func(u, v int) bool { return u%2 == 0 && (v == u-1 || v == u+1) }), fibonacci, fence - 1},
	} {
		for _, memory := range []int64{0, 400_000} { // the second overflows the cache
			j := testkit.Job(t, job.Settings{MemoryLimit: memory})
			o := orderOf(j, testkit.Shuffled(test.g, testkit.Rand(2)))
			if got := testkit.Must(countOf(j, o)); got.Cmp(test.want) != 0 || len(o.covers) != test.covers {
				t.Errorf("%s: %v downsets and %d covers, want %v and %d", name, got, len(o.covers), test.want, test.covers)
			}
		}
	}
}

// A sparse order falls apart when it is sampled, and so looks easy at first.
func TestAWrongForecastIsFoundOut(t *testing.T) {
	const n = 400
	g, j := testkit.Must(bipartite.RandomRegular(n, 3, testkit.Rand(3))), testkit.Job(t, job.Settings{})
	o := orderOf(j, gadget(2*n, func(u, v int) bool { return g.HasEdge(u, v-n) }))
	if err := o.Explore(j, 1e5); err != nil {
		t.Fatal(err)
	}
	if cost := o.Cost(); !j.Fits(job.Cost{Work: cost.Work}) {
		t.Fatalf("the first forecast, %.2g, is not misled", cost.Work)
	}
	if _, err := o.Count(j, job.Cost{Work: j.WorkLimit, Memory: math.Inf(1)}); !errors.Is(err, ErrOutgrown) {
		t.Errorf("got %v, want ErrOutgrown", err)
	}
}

func TestLimits(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	j := testkit.Must(job.Start(ctx, job.Settings{}))
	if orderOf(j, testkit.Must(bipartite.Path(2*maxElements+2))) != nil {
		t.Error("an order past the limit was closed")
	}
	o := orderOf(j, subsetLattice(8))
	cancel()
	if err := o.Explore(j, math.Inf(1)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want context.Canceled", err)
	}
}

// BenchmarkSearch should report about one ns/step.
func BenchmarkSearch(b *testing.B) {
	rng := testkit.Rand(4)
	for name, g := range map[string]*bipartite.Graph{
		"subsets-7":  subsetLattice(7),
		"random-300": gadget(300, func(u, v int) bool { return u < v && rng.Float64() < 0.05 }),
	} {
		b.Run(name, func(b *testing.B) {
			j, total := testkit.Job(b, job.Settings{}), 0.0
			for b.Loop() {
				for _, p := range orderOf(j, g).parts {
					_, steps, _ := p.countFirst(j, p.size, 3e9)
					total += steps
				}
			}
			b.ReportMetric(float64(b.Elapsed())/total, "ns/step")
		})
	}
}
