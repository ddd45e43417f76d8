package moments

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/convert"
	"github.com/sharpbis/bis/internal/exact/small/profile"
	"github.com/sharpbis/bis/internal/exact/small/series"
	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/testkit"
	"github.com/sharpbis/bis/internal/testkit/brute"
)

// memberships draws a graph whose left vertices join up to most groups each, by a
// power law.
func memberships(rng *rand.Rand, left, right, most int) *bipartite.Graph {
	var edges []bipartite.Edge
	for u := range left {
		for range 1 + rng.IntN(1+rng.IntN(most)) {
			edges = append(edges, bipartite.Edge{U: u, V: int(math.Pow(float64(right+1), rng.Float64())) - 1})
		}
	}
	return testkit.Must(bipartite.New(left, right, edges))
}

func run(t testing.TB, p *Plan, workers int) []*big.Int {
	var list []*big.Int
	n := testkit.Must(p.Run(testkit.Job(t, job.Settings{Workers: workers})))
	for r := range n {
		list = append(list, &n[r])
	}
	for len(list) > 0 && list[len(list)-1].Sign() == 0 {
		list = list[:len(list)-1]
	}
	return list
}

// check compares both goals with a profile, under the plan that adjust leaves.
func check(t *testing.T, a *adjacency.Graph, l, workers int, want []*big.Int, adjust func(*Plan)) {
	t.Helper()
	for _, goal := range []Goal{Profile, AtOneHalf} {
		p := NewPlanner(testkit.Job(t, job.Settings{}), a).Plan(l, goal, math.Inf(1))
		adjust(p)
		got := run(t, p, workers)
		diff := testkit.Diff(profile.LeftSize(want, a.Right), profile.LeftSize(got, a.Right))
		if goal == Profile {
			diff += testkit.Diff(want, got)
		}
		if diff != "" {
			t.Fatalf("l = %d, goal %d, long %v on %v:\n%s", l, goal, p.long, a, diff)
		}
	}
}

func TestAgainstDefinition(t *testing.T) {
	rng := testkit.Rand(1)
	for range testkit.Rounds(300) {
		g := testkit.Decorated(testkit.RandomGraph(rng, 8), rng, 5)
		a := testkit.Must(convert.Graph(g))
		l := MinSize + rng.IntN(MaxSize-MinSize+1)
		check(t, a, l, 1+rng.IntN(3), brute.Neighborhoods(g, l), func(p *Plan) {
			p.taskPairs = 1 + rng.IntN(100)
			p.long = nil
			for _, u := range rng.Perm(a.Left)[:rng.IntN(a.Left+1)*rng.IntN(2)] {
				p.long = append(p.long, int32(u))
			}
		})
	}
}

func TestAgainstSeries(t *testing.T) {
	rng, j := testkit.Rand(2), testkit.Job(t, job.Settings{})
	for range testkit.Rounds(4) {
		a := testkit.Must(convert.Graph(memberships(rng, 60, 80, 6)))
		for l := MinSize; l <= MaxSize; l++ {
			check(t, a, l, 2, testkit.Must(series.Neighborhoods(j, a, l).Run(j)), func(*Plan) {})
		}
	}
}

// A real network is checked in parts that the series can count, and whole against
// a count that conditions on other vertices. Its largest groups overlap heavily.
func TestOccupations(t *testing.T) {
	folder := os.Getenv("BIS_NETWORKS")
	if folder == "" {
		t.Skip("BIS_NETWORKS is not set")
	}
	j := testkit.Job(t, job.Settings{})
	a := testkit.Must(convert.Graph(testkit.Must(bipartite.ReadFile(filepath.Join(folder, "occupations.gr.gz")))))
	var some []int32
	for _, u := range testkit.Rand(5).Perm(a.Left)[:300] {
		some = append(some, int32(u))
	}
	part := testkit.Must(a.Induced(j, append(some, adjacency.Vertices(a.Left, a.Len())...)))
	check(t, part, MaxSize, 2, testkit.Must(series.Neighborhoods(j, part, MaxSize).Run(j)), func(*Plan) {})

	t.Run("whole", func(t *testing.T) {
		testkit.Long(t)
		planner := NewPlanner(j, a)
		p := planner.Plan(MaxSize, AtOneHalf, math.Inf(1))
		want := profile.LeftSize(run(t, p, 2), a.Right)
		p.long = planner.order[:len(p.long)+10]
		if got := profile.LeftSize(run(t, p, 2), a.Right); got.Cmp(want) != 0 {
			t.Error("the count depends on the vertices that are conditioned on")
		}
	})
}

// Many twins take the counts past one prime, and many private neighbours the sum at 1/2.
func TestSeveralPrimes(t *testing.T) {
	const twins, private = 200000, 9
	var edges []bipartite.Edge
	for u := range twins {
		edges = append(edges, bipartite.Edge{U: u, V: 0})
	}
	for v := range private {
		edges = append(edges, bipartite.Edge{U: 0, V: 1 + v})
	}
	want := make([]*big.Int, private+2)
	for r := range want {
		want[r] = new(big.Int)
	}
	want[1].Binomial(twins-1, 4)
	want[1+private].Binomial(twins-1, 3)
	a := testkit.Must(convert.Graph(testkit.Must(bipartite.New(twins, private+1, edges))))
	check(t, a, 4, 1, want, func(*Plan) {})
}

func TestLongRowsAreConditionedOn(t *testing.T) {
	const left, right = 300, 100
	edges := slices.Collect(memberships(testkit.Rand(3), left, right, 4).Edges())
	for v := range right {
		edges = append(edges, bipartite.Edge{U: left + v%2, V: v})
	}
	j := testkit.Job(t, job.Settings{})
	p := NewPlanner(j, testkit.Must(convert.Graph(testkit.Must(bipartite.New(left+2, right, edges))))).Plan(4, AtOneHalf, math.Inf(1))
	if got := slices.Sorted(slices.Values(p.long)); !slices.Equal(got, []int32{left, left + 1}) || !j.Fits(p.Cost) {
		t.Errorf("conditioned on %v, at a cost of %+v", got, p.Cost)
	}
	dense := testkit.Must(convert.Graph(testkit.Must(bipartite.Crown(maxLong + 2))))
	if cost := NewPlanner(j, dense).Plan(4, AtOneHalf, math.Inf(1)).Cost; !math.IsInf(cost.Work, 1) {
		t.Errorf("a dense graph costs %+v", cost)
	}
}

func TestStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	j := testkit.Must(job.Start(ctx, job.Settings{Progress: func(float64) { cancel() }}))
	p := NewPlanner(j, testkit.Must(convert.Graph(memberships(testkit.Rand(4), 2000, 500, 6)))).Plan(4, Profile, math.Inf(1))
	if _, err := p.Run(j); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want context.Canceled", err)
	}
}

// BenchmarkCost checks the prices: steps/ns should be near 1 on every row.
func BenchmarkCost(b *testing.B) {
	rng := testkit.Rand(1)
	for _, c := range []struct {
		name  string
		graph *bipartite.Graph
	}{
		{"memberships", memberships(rng, 5000, 2000, 6)},
		{"few-groups", memberships(rng, 20000, 40, 6)},
		{"regular", testkit.Must(bipartite.RandomRegular(5000, 5, rng))},
		{"grid", testkit.Must(bipartite.Grid(200, 200))},
	} {
		a := testkit.Must(convert.Graph(c.graph))
		for l := MinSize; l <= MaxSize; l++ {
			for _, goal := range []Goal{AtOneHalf, Profile} {
				b.Run(fmt.Sprintf("%s/l=%d/profile=%v", c.name, l, goal == Profile), func(b *testing.B) {
					p := NewPlanner(testkit.Job(b, job.Settings{}), a).Plan(l, goal, math.Inf(1))
					for b.Loop() {
						run(b, p, 1)
					}
					b.ReportMetric(p.Cost.Work*float64(b.N)/float64(b.Elapsed().Nanoseconds()), "steps/ns")
				})
			}
		}
	}
}

// BenchmarkConditioning has three left vertices with 16 columns, among many with few.
func BenchmarkConditioning(b *testing.B) {
	const left, right, long, columns = 1000, 100, 3, 16
	edges := slices.Collect(memberships(testkit.Rand(1), left, right, 3).Edges())
	for i := range long * columns {
		edges = append(edges, bipartite.Edge{U: left + i%long, V: i})
	}
	a := testkit.Must(convert.Graph(testkit.Must(bipartite.New(left+long, right, edges))))
	for _, name := range []string{"with", "without"} {
		b.Run(name, func(b *testing.B) {
			p := NewPlanner(testkit.Job(b, job.Settings{}), a).Plan(4, AtOneHalf, math.Inf(1))
			if name == "without" {
				p.long = nil
			}
			for b.Loop() {
				run(b, p, 1)
			}
		})
	}
}
