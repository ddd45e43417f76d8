package ordering

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/convert"
	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/problem/fold"
	"github.com/sharpbis/bis/internal/exact/solve/solvertest"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/testkit"
)

func coreOf(j *job.Job, g *bipartite.Graph) *problem.Graph {
	shape := problem.TwoSided(testkit.Must(convert.Graph(testkit.Shuffled(g, testkit.Rand(1)))))
	return testkit.Must(fold.Reduce(j, problem.Of(shape, new(algebra.Total())))).Cores[0]
}

func start(t *testing.T, g *bipartite.Graph) *Search {
	j := testkit.Job(t, job.Settings{})
	s := Start(j, coreOf(j, g), new(algebra.Total()))
	s.Widen(math.Inf(1))
	return s
}

// kings returns the king's moves on an n by n board, whose squares are numbered at random.
func kings(n int) problem.Shape {
	number := testkit.Rand(1).Perm(n * n)
	var edges []problem.Edge
	for square, v := range number {
		for _, move := range [][2]int{{0, 1}, {1, -1}, {1, 0}, {1, 1}} {
			if row, col := square/n+move[0], square%n+move[1]; row < n && 0 <= col && col < n {
				edges = append(edges, problem.Edge{From: int32(v), To: int32(number[row*n+col])})
			}
		}
	}
	return problem.Linked(n*n, edges)
}

func width(f *Forest) (widest int) {
	for i := range f.Order {
		widest = max(widest, len(f.Separator(int32(i))))
	}
	return widest
}

func TestPlansAreNarrow(t *testing.T) {
	for _, test := range []struct {
		g    *bipartite.Graph
		work float64 // what a sweep row by row, or the like, takes, with some room
	}{
		{testkit.Must(bipartite.Grid(16, 16)), 1e7},
		{testkit.Must(bipartite.Grid(12, 500)), 5e8}, // too long to anneal
		{testkit.Must(bipartite.Knight(10, 10)), 2e7},
		{testkit.Must(bipartite.RandomRegular(70, 3, testkit.Rand(1))), 9e7},
	} {
		s := start(t, test.g)
		order := s.Finish(math.Inf(1))
		if got := s.priced(order).work; got > test.work {
			t.Errorf("%v: the plan takes %.2g steps, want at most %.2g", test.g, got, test.work)
		}
		slices.Sort(order)
		if len(slices.Compact(order)) != s.model.core.Len() {
			t.Errorf("%v: the order is no permutation", test.g)
		}
	}
}

func TestRotationsKeepTheBooks(t *testing.T) {
	j, total := testkit.Job(t, job.Settings{}), new(algebra.Total())
	for _, family := range solvertest.All {
		s := Start(j, problem.Of(family.Random(testkit.Rand(2), 50, 0.15), total), total)
		a := newTree(s.model)
		a.load(s.base.Order)
		a.anneal(j, 30, rand.NewPCG(1, 1))
		order := childrenFirst(a.nodes)
		if got, want := a.total()+StepWork*float64(len(order)), s.priced(order).work; math.Abs(got-want) > 1e-9*want {
			t.Errorf("%s: the annealer has %v steps, and a fresh count %v", family, got, want)
		}
	}
}

func TestKingsGetAStraightFront(t *testing.T) {
	const n = 28
	j, total := testkit.Job(t, job.Settings{}), new(algebra.Total())
	s := Start(j, problem.Of(kings(n), total), total)
	s.Widen(math.Inf(1))
	if got := width(s.best.Forest); got > n+1 {
		t.Errorf("the width is %d, want %d", got, n+1)
	}
}

func TestNoAnnealingPastTheMemoryLimit(t *testing.T) {
	g := testkit.Must(bipartite.Grid(20, 100))
	for limit, want := range map[int64]bool{1 << 20: false, 1 << 30: true} {
		j := testkit.Job(t, job.Settings{MemoryLimit: limit})
		s := Start(j, coreOf(j, g), new(algebra.Total()))
		s.Widen(math.Inf(1))
		if got := s.Effort(math.Inf(1)) > 0; got != want {
			t.Errorf("within %d bytes, annealing is offered: %t, want %t", limit, got, want)
		}
	}
}

// In a chordal graph some vertex always lacks no edge, so minimum fill adds none. This one
// is two cliques, joined by a path whose inner vertex has the least degree.
func TestLeastFillCountsTriangles(t *testing.T) {
	const clique, middle = 5, 10
	edges := []problem.Edge{{From: 0, To: middle}, {From: clique, To: middle}}
	for v := range int32(2 * clique) {
		for w := v / clique * clique; w < v; w++ {
			edges = append(edges, problem.Edge{From: v, To: w})
		}
	}
	j, g := testkit.Job(t, job.Settings{}), problem.Linked(middle+1, edges)
	var d Draft
	d.Reset(&g.Rows)
	d.OfferLeastFill(j, MaxSeparator)
	if got := len(NewForest(j, &g.Rows, d.Order).separators); got != len(edges) {
		t.Errorf("the order %v ends with %d edges, want %d", d.Order, got, len(edges))
	}
}

func TestRerootingKeepsTheWidth(t *testing.T) {
	s := start(t, testkit.Must(bipartite.Grid(14, 20)))
	for _, order := range [][]int32{s.base.rerooted(140), s.base.rerooted(30), s.base.postorder()} {
		if got, want := width(s.priced(order).Forest), width(s.base.Forest); got > want {
			t.Errorf("the width is %d, want %d", got, want)
		}
	}
}
