package solvertest

import (
	"testing"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/convert"
	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/problem/fold"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/testkit"
)

// Core folds g, and returns its first core and the weights, for a test that sets
// one solver against another.
func Core(j *job.Job, g *bipartite.Graph, a *algebra.Semiring) (*problem.Graph, []algebra.Weight) {
	reduced := testkit.Must(fold.Reduce(j, problem.Of(problem.TwoSided(testkit.Must(convert.Graph(g))), a)))
	return reduced.Cores[0], testkit.Must(reduced.Weights(j, a, a.BaseWeights(), problem.Sampling))
}

// Equal compares the degrees and the first terms of two sums.
func Equal(t *testing.T, want, got algebra.Value) {
	t.Helper()
	const terms = 20
	compare(t, "the sum", terms, want, got)
}
