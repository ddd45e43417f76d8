package subsets

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/exact/small/profile"
	"github.com/sharpbis/bis/internal/fault"
	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/num"
	"github.com/sharpbis/bis/internal/testkit"
	"github.com/sharpbis/bis/internal/testkit/brute"
)

// incidence returns the graph with a left vertex for each joined pair of n.
func incidence(n int, joined func(u, v int) bool) *adjacency.Graph {
	var edges []bipartite.Edge
	for v := range n {
		for u := range v {
			if pair := len(edges) / 2; joined(u, v) {
				edges = append(edges, bipartite.Edge{U: pair, V: u}, bipartite.Edge{U: pair, V: v})
			}
		}
	}
	return view(bipartite.New(len(edges)/2, n, edges))
}

func randomIncidence(n int, p float64, rng *rand.Rand) *adjacency.Graph {
	return incidence(n, func(int, int) bool { return rng.Float64() < p })
}

// multipartite has part^parts cliques on that many vertices.
func multipartite(parts, part int) *adjacency.Graph {
	return incidence(parts*part, func(u, v int) bool { return u%parts != v%parts })
}

// checkLeftMax checks LeftMax, and each of its searches alone, against a profile.
func checkLeftMax(t *testing.T, a *adjacency.Graph, l int, n []*big.Int) {
	t.Helper()
	want, least := profile.LeftMax(n)
	check := func(name string, got *big.Int, neighbors int, err error) {
		t.Helper()
		if err != nil || got.Cmp(want) != 0 || neighbors != least {
			t.Fatalf("%s, l = %d, on %v: got %v, %d, %v, want %v, %d", name, l, a, got, neighbors, err, want, least)
		}
	}
	j := testkit.Job(t, job.Settings{Workers: 2})
	got, neighbors, err := LeftMax(j, a, l)
	check("LeftMax", got, neighbors, err)
	if l > a.Left {
		return
	}
	left, right := newSides(j, a)
	for _, p := range everyPlan(left, l) {
		if p.Work < 1e8 {
			p.Work = max(p.Work, 16*taskSteps) // enough for a greedy bound and several tasks
			got, neighbors, err = leftMaxFromLeft(&budget{job: j, limit: math.Inf(1)}, left, p)
			check(fmt.Sprint(p), got, neighbors, err)
		}
	}
	for r := 0; r <= least; r++ {
		got, err = countEnclosing(&budget{job: j, limit: math.Inf(1)}, right, r, l)
		if err != nil || got.Sign() > 0 || r == least {
			check("from the right", got, r, err)
		}
	}
}

func TestLeftMaxAgainstDefinition(t *testing.T) {
	for _, g := range smallGraphs() {
		for l := range g.Len(bipartite.Left) + 2 {
			checkLeftMax(t, view(g, nil), l, brute.Neighborhoods(g, l))
		}
	}
}

func TestLeftMaxAgainstProfile(t *testing.T) {
	j, rng := testkit.Job(t, job.Settings{}), testkit.Rand(7)
	for range testkit.Rounds(16) {
		for _, a := range []*adjacency.Graph{
			randomIncidence(11, 0.2+0.3*rng.Float64(), rng),
			view(bipartite.Random(30, 14, 0.4*rng.Float64(), rng)),
		} {
			for l := 2; l <= 6; l++ {
				checkLeftMax(t, a, l, testkit.Must(Neighborhoods(j, a, l).Run(j)))
			}
		}
	}
}

func TestLeftMaxCountsCliques(t *testing.T) {
	for _, c := range []struct {
		graph *adjacency.Graph
		k     int
		want  *big.Int
	}{
		{multipartite(3, 30), 3, big.NewInt(30 * 30 * 30)},
		{multipartite(4, 15), 4, big.NewInt(15 * 15 * 15 * 15)},
		{multipartite(5, 10), 5, big.NewInt(1e5)},
		{multipartite(20, 1), 7, num.Binomial(20, 7)},
	} {
		got, neighbors, err := LeftMax(testkit.Job(t, job.Settings{WorkLimit: 1e9}), c.graph, c.k*(c.k-1)/2)
		if err != nil || got.Cmp(c.want) != 0 || neighbors != c.k {
			t.Errorf("k = %d: got %v, %d, %v, want %v", c.k, got, neighbors, err, c.want)
		}
	}
}

func TestLeftMaxFindsPlantedSet(t *testing.T) {
	const planted, shared = 20, 80 // so many left vertices, each next to all but one of so many
	edges := slices.Collect(testkit.Must(bipartite.Random(200, 300, 0.5, testkit.Rand(8))).Edges())
	edges = slices.DeleteFunc(edges, func(e bipartite.Edge) bool { return e.U < planted })
	for i := range planted * shared {
		if u, v := i/shared, i%shared; u != v {
			edges = append(edges, bipartite.Edge{U: u, V: v})
		}
	}
	a := view(testkit.Shuffled(testkit.Must(bipartite.New(200, 300, edges)), testkit.Rand(9)), nil)
	got, neighbors, err := LeftMax(testkit.Job(t, job.Settings{WorkLimit: 1e9}), a, planted-2)
	if want := num.Binomial(planted, 2); err != nil || got.Cmp(want) != 0 || neighbors != shared {
		t.Errorf("got %v, %d, %v, want %v, %d", got, neighbors, err, want, shared)
	}
}

func TestLeftMaxLimits(t *testing.T) {
	for _, c := range []struct {
		graph *adjacency.Graph
		l     int
	}{
		{multipartite(4, 8), 6},
		{view(bipartite.Random(40, 200, 0.5, testkit.Rand(10))), 6},
	} {
		refused := func(workers int, limit float64) bool {
			_, _, err := LeftMax(testkit.Job(t, job.Settings{Workers: workers, WorkLimit: limit}), c.graph, c.l)
			if err != nil && !errors.Is(err, fault.ErrTooLarge) {
				t.Fatal(err)
			}
			return err != nil
		}
		low, high := 1.0, 1e8
		if !refused(1, low) || refused(1, high) {
			t.Fatalf("the least limit that suffices is not between %g and %g", low, high)
		}
		for high-low > 1 {
			if middle := math.Floor((low + high) / 2); refused(1, middle) {
				low = middle
			} else {
				high = middle
			}
		}
		if !refused(4, low) || refused(4, high) {
			t.Errorf("one worker needs %g steps, and four do not", high)
		}
		if _, _, err := LeftMax(testkit.Job(t, job.Settings{MemoryLimit: 1}), c.graph, c.l); !errors.Is(err, fault.ErrTooLarge) {
			t.Errorf("with one byte: got %v, want ErrTooLarge", err)
		}
	}
}

func BenchmarkLeftMax(b *testing.B) {
	rng := testkit.Rand(1)
	dense := view(bipartite.Random(300, 300, 0.5, rng))
	for _, c := range []struct {
		name  string
		graph *adjacency.Graph
		l     int
	}{
		{"gnp-300-300-50", dense, 3},
		{"gnp-300-300-50", dense, 5},
		{"cliques-3x100", multipartite(3, 100), 3},
		{"cliques-4x40", multipartite(4, 40), 6},
		{"cliques-5x20", multipartite(5, 20), 10},
		{"cliques-gnp-200-30", randomIncidence(200, 0.3, rng), 10},
		{"no-clique-4x8", multipartite(4, 8), 10},
		{"no-clique-gnp-200-10", randomIncidence(200, 0.1, rng), 10},
	} {
		b.Run(fmt.Sprintf("%s/l=%d", c.name, c.l), func(b *testing.B) {
			j := testkit.Job(b, job.Settings{})
			for b.Loop() {
				if _, _, err := LeftMax(j, c.graph, c.l); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
