package fold

import (
	"context"
	"errors"
	"testing"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/convert"
	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/testkit"
)

// These tests are about how far the folding gets.

func reduce(t *testing.T, g *bipartite.Graph) (r *Reduced, coreVertices int) {
	r = testkit.Must(Reduce(testkit.Job(t, job.Settings{}), problem.Of(problem.TwoSided(testkit.Must(convert.Graph(g))), new(algebra.Total()))))
	for _, c := range r.Cores {
		coreVertices += c.Len()
	}
	return r, coreVertices
}

func TestDecorationsFoldAway(t *testing.T) {
	rng := testkit.Rand(1)
	for range testkit.Rounds(30) {
		g := testkit.Decorated(testkit.Must(bipartite.Cycle(8)), rng, 100)
		if r, left := reduce(t, g); left != 8 || r.Cores[0].TotalMass().Len() != g.Len(bipartite.Left)+g.Len(bipartite.Right) {
			t.Fatalf("%v: %d vertices are left, want the cycle's 8 with all the mass", g, left)
		}
	}
}

func TestClonesShareKinds(t *testing.T) {
	if r, left := reduce(t, testkit.Must(bipartite.Complete(300, 1000))); left != 0 || len(r.recipes) > 40 {
		t.Errorf("%d vertices are left, and there are %d kinds", left, len(r.recipes))
	}
}

func TestLongPathsAreLeftToTheSweep(t *testing.T) {
	maxDepth := int(tuned.maxDepth)
	for n, want := range map[int]int{2 * maxDepth: 0, 3 * maxDepth: maxDepth} {
		if _, left := reduce(t, testkit.Must(bipartite.Path(n))); left != want {
			t.Errorf("a path of %d: %d vertices are left, want %d", n, left, want)
		}
	}
}

func TestLongChainsAndCyclesOfImplications(t *testing.T) {
	const n = 100_000
	j, a, rng := testkit.Job(t, job.Settings{}), algebra.Total(), testkit.Rand(1)
	for name, test := range map[string]struct {
		target func(v int32) int32
		left   int
	}{
		"chain": {func(v int32) int32 { return max(v-1, 0) }, n - 2*int(tuned.maxDepth)},
		"cycle": {func(v int32) int32 { return (v + 1) % n }, 0},
		"tree":  {func(v int32) int32 { return rng.Int32N(max(v, 1)) }, 0},
	} {
		arcs := make([]problem.Edge, n)
		for v := range int32(n) {
			arcs[v] = problem.Edge{From: v, To: test.target(v), Link: problem.Implies}
		}
		left := 0
		for _, core := range testkit.Must(Reduce(j, problem.Of(problem.Linked(n, arcs), &a))).Cores {
			left += core.Len()
		}
		if left != test.left {
			t.Errorf("%s: %d vertices are left, want %d", name, left, test.left)
		}
	}
}

func TestAnEndedJobStopsTheFolding(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	j := testkit.Must(job.Start(ctx, job.Settings{}))
	cancel()
	for _, link := range []problem.Link{problem.Excludes, problem.Implies} {
		triangle := problem.Linked(3, []problem.Edge{{From: 0, To: 1, Link: link}, {From: 1, To: 2, Link: link}, {From: 2, To: 0, Link: link}})
		if _, err := Reduce(j, problem.Of(triangle, new(algebra.Total()))); !errors.Is(err, context.Canceled) {
			t.Errorf("link %d: got the error %v", link, err)
		}
	}
}

func TestOnlyCoversAreKept(t *testing.T) {
	j, rng := testkit.Job(t, job.Settings{}), testkit.Rand(1)
	// Copies of the subsets of four things, with every inclusion. The last has a copy
	// in two stretches, which may keep some of its 33 implied arcs.
	for copies, mostKept := range map[int]int{1: 0, stretchLength / 16: 0, stretchLength/16 + 40: 33} {
		number := rng.Perm(16 * copies)
		var arcs []problem.Edge
		for u := range 16 * copies {
			for v := u &^ 15; v < u; v++ {
				if u&v == v {
					arcs = append(arcs, problem.Edge{From: int32(number[u]), To: int32(number[v]), Link: problem.Implies})
				}
			}
		}
		f := folder{poller: j.Poller()}
		got := testkit.Must(f.covers(j, problem.Linked(len(number), arcs)))
		if extra := got.NumEdges() - 32*copies; extra < 0 || extra > mostKept {
			t.Errorf("%d copies: %d arcs more than the covers", copies, extra)
		}
	}
}
