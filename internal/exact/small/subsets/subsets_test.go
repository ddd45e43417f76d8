package subsets

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/convert"
	"github.com/sharpbis/bis/internal/exact/small/profile"
	"github.com/sharpbis/bis/internal/exact/small/series"
	"github.com/sharpbis/bis/internal/exact/small/subsets/moments"
	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/num"
	"github.com/sharpbis/bis/internal/testkit"
	"github.com/sharpbis/bis/internal/testkit/brute"
)

func view(g *bipartite.Graph, err error) *adjacency.Graph {
	return testkit.Must(convert.Graph(testkit.Must(g, err)))
}

// cloned replaces each vertex by as many twins as the functions say.
func cloned(g *bipartite.Graph, left, right func() int) *bipartite.Graph {
	starts := func(n int, copies func() int) []int {
		start := make([]int, n+1)
		for i := range n {
			start[i+1] = start[i] + copies()
		}
		return start
	}
	us, vs := starts(g.Len(bipartite.Left), left), starts(g.Len(bipartite.Right), right)
	var edges []bipartite.Edge
	for e := range g.Edges() {
		for u := us[e.U]; u < us[e.U+1]; u++ {
			for v := vs[e.V]; v < vs[e.V+1]; v++ {
				edges = append(edges, bipartite.Edge{U: u, V: v})
			}
		}
	}
	return testkit.Must(bipartite.New(us[len(us)-1], vs[len(vs)-1], edges))
}

func upTo(rng *rand.Rand, most int) func() int { return func() int { return 1 + rng.IntN(most) } }

func times(n int) func() int { return func() int { return n } }

// everyPlan returns a plan for each method that applies, whatever its cost.
func everyPlan(s *side, size int) []plan {
	plans := []plan{s.price(size, byOmission, false)}
	for _, merge := range []bool{false, true} {
		plans = append(plans, s.price(size, byBitsets, merge), s.price(size, byCounters, merge))
	}
	return plans
}

// checkPlans runs each plan of modest cost, as one task and as many.
func checkPlans(t *testing.T, g *bipartite.Graph, l int, want []*big.Int) {
	t.Helper()
	left, right := newSides(testkit.Job(t, job.Settings{}), view(g, nil))
	plans := everyPlan(left, l)
	if p := left.orByOpposite(plan{size: l, Cost: job.Cost{Work: math.Inf(1)}}); p.method == byOpposite {
		plans = append(plans, p)
	}
	for _, p := range plans {
		if p.Work > 1e8 {
			continue
		}
		for _, workers := range []int{1, 3} {
			q := newSearch(testkit.Job(t, job.Settings{Workers: workers}), p, right.size)
			if workers > 1 {
				q.grain = p.Work / 40
				q.maxBulk = 0
			}
			if got := testkit.Must(left.profile(q)); !equal(want, got) {
				t.Fatalf("%+v with %d workers on %v: %s", p, workers, slices.Collect(g.Edges()), testkit.Diff(want, got))
			}
		}
	}
}

// equal spares the loops below the cost of a Diff.
func equal(a, b []*big.Int) bool {
	return slices.EqualFunc(a, b, func(x, y *big.Int) bool { return x.Cmp(y) == 0 })
}

func smallGraphs() []*bipartite.Graph {
	graphs := slices.Collect(testkit.AllGraphs(3, 3))
	rng := testkit.Rand(1)
	for range testkit.Rounds(240) {
		graphs = append(graphs, testkit.RandomGraph(rng, 8), cloned(testkit.RandomGraph(rng, 4), upTo(rng, 3), upTo(rng, 2)))
	}
	return graphs
}

func TestAgainstDefinition(t *testing.T) {
	j := testkit.Job(t, job.Settings{})
	for _, g := range smallGraphs() {
		a, counts := view(g, nil), brute.Count(g)
		for k := range a.Len() + 2 {
			if got := testkit.Must(Size(j, a, k).Run(j)); got.Cmp(counts.Size(k)) != 0 {
				t.Fatalf("Size %d of %v is %v, want %v", k, slices.Collect(g.Edges()), got, counts.Size(k))
			}
		}
		for l := range a.Left + 1 {
			want := brute.Neighborhoods(g, l)
			if got := testkit.Must(Neighborhoods(j, a, l).Run(j)); !equal(want, got) {
				t.Fatalf("Neighborhoods %d of %v: %s", l, slices.Collect(g.Edges()), testkit.Diff(want, got))
			}
			if got := testkit.Must(LeftSize(j, a, l).Run(j)); got.Cmp(counts.LeftSize(l)) != 0 {
				t.Fatalf("LeftSize %d of %v is %v, want %v", l, slices.Collect(g.Edges()), got, counts.LeftSize(l))
			}
			checkPlans(t, g, l, want)
		}
	}
}

// Moments serve the left class for each problem, and the right class for sizes.
func TestMomentsAgreeWithTheSeries(t *testing.T) {
	j, a := testkit.Job(t, job.Settings{}), view(bipartite.Random(3000, 2500, 0.0006, testkit.Rand(7)))
	left, right := newSides(j, a)
	for _, s := range []*side{left, right} {
		if p := s.orByMoments(s.cheapest(3), moments.Profile); p.method != byMoments {
			t.Fatalf("the plan is %+v", p)
		}
	}
	want := testkit.Must(series.Neighborhoods(j, a, 4).Run(j))
	wantLeast, wantNeighbors := profile.LeftMax(want)
	least, neighbors, err := LeftMax(j, a, 4)
	if err != nil || neighbors != wantNeighbors {
		t.Errorf("LeftMax: %d neighbours and error %v, want %d", neighbors, err, wantNeighbors)
	}
	got := append(testkit.Must(Neighborhoods(j, a, 4).Run(j)), least, testkit.Must(LeftSize(j, a, 4).Run(j)), testkit.Must(Size(j, a, 7).Run(j)))
	want = append(want, wantLeast, profile.LeftSize(want, a.Right), testkit.Must(series.Sizes(j, a, 7).Run(j))[7])
	if diff := testkit.Diff(want, got); diff != "" {
		t.Errorf("Neighborhoods, then LeftMax, LeftSize and Size:\n%s", diff)
	}
}

func TestManyWordsAndWeights(t *testing.T) {
	j, rng := testkit.Job(t, job.Settings{}), testkit.Rand(2)
	for range testkit.Rounds(40) {
		g := testkit.Must(bipartite.Random(9+rng.IntN(20), 1+rng.IntN(300), 0.5*rng.Float64(), rng))
		g = cloned(g, upTo(rng, 2), func() int { return []int{1, 1, 2, 70}[rng.IntN(4)] })
		for _, l := range []int{2, 3, g.Len(bipartite.Left) - 3} {
			checkPlans(t, g, l, testkit.Must(Neighborhoods(j, view(g, nil), l).Run(j)))
		}
	}
}

// Cloning each left vertex m times and each right vertex w times turns a set X
// into ((1+x)^m - 1)^|X| subsets, with w times its neighbours.
func TestClonesPastOneWord(t *testing.T) {
	const m, w, l = 40, 30, 70
	g := testkit.Must(bipartite.Random(7, 9, 0.3, testkit.Rand(3)))
	want := make([]big.Int, 9*w+1)
	power, clones := []*big.Int{big.NewInt(1)}, num.BinomialRow(m, m)
	for size := 1; size <= 7; size++ {
		next := make([]big.Int, len(power)+m)
		for i, c := range power {
			for d := 1; d <= m; d++ {
				next[i+d].Add(&next[i+d], new(big.Int).Mul(c, clones[d]))
			}
		}
		power = profile.Trimmed(next)
		if l < len(power) {
			for r, sets := range brute.Neighborhoods(g, size) {
				want[r*w].Add(&want[r*w], sets.Mul(sets, power[l]))
			}
		}
	}
	j := testkit.Job(t, job.Settings{})
	got := testkit.Must(Neighborhoods(j, view(cloned(g, times(m), times(w)), nil), l).Run(j))
	if diff := testkit.Diff(profile.Trimmed(want), got); diff != "" {
		t.Error(diff)
	}
}

func TestClosedForms(t *testing.T) {
	const n = 20000
	j := testkit.Job(t, job.Settings{})
	twice := func(x *big.Int) *big.Int { return x.Lsh(x, 1) }
	for _, c := range []struct {
		name  string
		graph *adjacency.Graph
		k     int
		want  *big.Int
	}{
		{"path", view(bipartite.Path(n)), 5, num.Binomial(n-4, 5)},
		{"path, nearly full", view(bipartite.Path(21)), 10, num.Binomial(12, 10)},
		{"crown", view(bipartite.Crown(100)), 50, twice(num.Binomial(100, 50))},
		{"complete", view(bipartite.Complete(3, n)), 1000, num.Binomial(n, 1000)},
		{"no edges", view(bipartite.New(60, 70, nil)), 65, num.Binomial(130, 65)},
		{"k past all", view(bipartite.Path(9)), math.MaxInt, new(big.Int)},
	} {
		if cost := Size(j, c.graph, c.k).Cost; !(cost.Work < 1e9 && cost.Memory < 1e8) {
			t.Fatalf("%s: the cost is %+v", c.name, cost)
		}
		if diff := testkit.Diff(c.want, testkit.Must(Size(j, c.graph, c.k).Run(j))); diff != "" {
			t.Errorf("%s: %s", c.name, diff)
		}
	}
}

func TestNearlyTheWholeClass(t *testing.T) {
	const n = 5000 // leaving out two vertices of a cycle loses the one between them, if any
	j := testkit.Job(t, job.Settings{})
	got := testkit.Must(Neighborhoods(j, view(bipartite.Cycle(2*n)), n-2).Run(j))
	want := make([]big.Int, n+1)
	want[n-1].SetInt64(n)
	want[n].SetInt64(n*(n-1)/2 - n)
	if !equal(profile.Trimmed(want), got) {
		t.Errorf("the profile has %d entries, and ends in %v", len(got), got[len(got)-2:])
	}
}

func TestHopelessCosts(t *testing.T) {
	j, a := testkit.Job(t, job.Settings{}), view(bipartite.RandomRegular(3000, 4, testkit.Rand(4)))
	for _, k := range []int{20, 500, 1500, 2900} {
		for _, cost := range []job.Cost{Size(j, a, k).Cost, Neighborhoods(j, a, k).Cost, LeftMaxCost(j, a, k)} {
			if !(cost.Work > j.WorkLimit) || math.IsNaN(cost.Memory) {
				t.Errorf("the cost at %d is %+v", k, cost)
			}
		}
	}
}

func TestASmallClassBoundsEveryCost(t *testing.T) {
	j := testkit.Job(t, job.Settings{})
	for right, most := range map[int]float64{12: 1e8, 96: 1e33} {
		a := view(bipartite.Random(2000, right, 0.1, testkit.Rand(8)))
		for _, cost := range []job.Cost{Size(j, a, 60).Cost, LeftSize(j, a, 60).Cost, Neighborhoods(j, a, 60).Cost, LeftMaxCost(j, a, 60)} {
			if !(cost.Work < most) {
				t.Errorf("with a class of %d, the cost is %+v", right, cost)
			}
		}
	}
}

func TestSpill(t *testing.T) {
	w := enumerator{tally: []uint64{math.MaxUint64}}
	w.spill()
	w.tally[0] += 1 << 63
	var got big.Int
	if want := testkit.Int("27670116110564327423"); !w.sets(&got, 0) || got.Cmp(want) != 0 {
		t.Errorf("got %v, want %v", &got, want)
	}
}

func TestBlockGains(t *testing.T) {
	rng := testkit.Rand(5)
	for words := 1; words < 10; words++ {
		free, weights, blocks := make([]uint64, words), make([]uint64, words), make([][blockRows]uint64, 3*words)
		want := make([]int32, 3*blockRows)
		for w := range words {
			free[w] = rng.Uint64()
			weights[w] = rng.Uint64N(1 << 20)
			for row := range want {
				word := rng.Uint64()
				blocks[row/blockRows*words+w][row%blockRows] = word
				for bit := range 64 {
					want[row] += int32(word & free[w] >> bit & 1 * weights[w])
				}
			}
		}
		for _, gains := range []func([]int32, [][blockRows]uint64, []uint64, []uint64){blockGains, portableGains} {
			got := slices.Repeat([]int32{-1}, len(want))
			gains(got, blocks, free, weights)
			if diff := testkit.Diff(want, got); diff != "" {
				t.Errorf("%d words: %s", words, diff)
			}
		}
	}
}

func TestStopsWithItsContext(t *testing.T) {
	dense, sparse := view(bipartite.Random(200, 200, 0.2, testkit.Rand(6))), view(bipartite.Cycle(4000))
	for i, call := range []func(*job.Job) error{
		func(j *job.Job) error { _, err := Size(j, dense, 8).Run(j); return err },
		func(j *job.Job) error { _, err := Neighborhoods(j, sparse, 3).Run(j); return err },
		func(j *job.Job) error { _, _, err := LeftMax(j, dense, 4); return err },
	} {
		ctx, cancel := context.WithCancel(t.Context())
		j := testkit.Must(job.Start(ctx, job.Settings{Progress: func(float64) { cancel() }}))
		if err := call(j); !errors.Is(err, context.Canceled) {
			t.Errorf("call %d: got %v, want context.Canceled", i, err)
		}
		cancel()
	}
}

// The benchmarks report the estimated steps, to set beside ns/op.

func BenchmarkSize(b *testing.B) {
	rng := testkit.Rand(1)
	dense := view(bipartite.Random(300, 300, 0.5, rng))
	for _, c := range []struct {
		name  string
		graph *adjacency.Graph
		k     int
	}{
		{"gnp-300-300-50", dense, 6},
		{"gnp-300-300-50", dense, 8},
		{"gnp-60-60-20", view(bipartite.Random(60, 60, 0.2, rng)), 12},
		{"gnp-2000-2000-5", view(bipartite.Random(2000, 2000, 0.05, rng)), 5},
		{"regular-3000-3", view(bipartite.RandomRegular(3000, 3, rng)), 6},
		{"regular-500000-3", view(bipartite.RandomRegular(500000, 3, rng)), 4},
		{"lopsided", view(cloned(testkit.Must(bipartite.Random(22, 100, 0.1, rng)), times(1), times(200)), nil), 2000},
		{"clones", view(cloned(testkit.Must(bipartite.Random(40, 40, 0.2, rng)), upTo(rng, 9), upTo(rng, 9)), nil), 10},
		{"grid-4-4", view(bipartite.Grid(4, 4)), 4},
	} {
		b.Run(fmt.Sprintf("%s/k=%d", c.name, c.k), func(b *testing.B) {
			j := testkit.Job(b, job.Settings{})
			for b.Loop() {
				testkit.Must(Size(j, c.graph, c.k).Run(j))
			}
			b.ReportMetric(Size(j, c.graph, c.k).Cost.Work, "steps/op")
		})
	}
}

func BenchmarkSizeCost(b *testing.B) {
	for name, a := range map[string]*adjacency.Graph{
		"grid-4-4":         view(bipartite.Grid(4, 4)),
		"regular-500000-3": view(bipartite.RandomRegular(500000, 3, testkit.Rand(1))),
	} {
		b.Run(name, func(b *testing.B) {
			j := testkit.Job(b, job.Settings{})
			for b.Loop() {
				Size(j, a, 8)
			}
		})
	}
}
