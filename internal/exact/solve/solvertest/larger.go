package solvertest

import (
	"testing"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/job"
)

// Core folds g, and returns its first core and the weights, for a test that sets
// one solver against another.
func Core(j *job.Job, g *bipartite.Graph, a *algebra.Semiring) (*problem.Graph, []algebra.Weight) {
	cores, weights := Cores(j, twoSided(g), a)
	return cores[0], weights
}

// Equal compares the degrees and the first terms of two sums.
func Equal(t *testing.T, want, got algebra.Value) {
	t.Helper()
	const terms = 20
	compare(t, "the sum", terms, want, got)
}
