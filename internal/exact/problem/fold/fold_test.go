package fold

import (
	"testing"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/convert"
	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/testkit"
)

// Package count tests the sums. These tests are about how far the folding gets.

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
	for n, want := range map[int]int{2 * maxDepth: 0, 3 * maxDepth: maxDepth} {
		if _, left := reduce(t, testkit.Must(bipartite.Path(n))); left != want {
			t.Errorf("a path of %d: %d vertices are left, want %d", n, left, want)
		}
	}
}
