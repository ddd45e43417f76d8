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
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/testkit"
)

func start(t *testing.T, g *bipartite.Graph) *Search {
	j := testkit.Job(t, job.Settings{})
	reduced := testkit.Must(fold.Reduce(j, problem.Of(problem.TwoSided(testkit.Must(convert.Graph(testkit.Shuffled(g, testkit.Rand(1))))), new(algebra.Total()))))
	s := Start(j, reduced.Cores[0], algebra.Total().For(j))
	s.Widen(math.Inf(1))
	return s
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
		order := s.Finish(math.Inf(1), 1)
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
	s := start(t, testkit.Must(bipartite.RandomRegular(40, 4, testkit.Rand(2))))
	a := newTree(s.model)
	a.load(s.base.Order)
	a.anneal(s.job, 30, rand.NewPCG(1, 1))
	order := childrenFirst(a.nodes)
	if got, want := a.total()+StepWork*float64(len(order)), s.priced(order).work; math.Abs(got-want) > 1e-9*want {
		t.Errorf("the annealer has %v steps, and a fresh count %v", got, want)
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
