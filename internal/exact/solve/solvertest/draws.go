package solvertest

import (
	"fmt"
	"math/big"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/testkit"
)

// CheckDraws tests, by Pearson's chi-squared, that a sampler draws the choices on
// a small folded core in proportion to their weights.
func CheckDraws(t *testing.T, newSolver Maker) {
	const leastChance = 1e-6
	draws := int64(max(1000, testkit.Rounds(5000)))
	// A cycle of eight with a chord, a twin of left vertex 3, and a pendant on each side.
	neighbors := [][]int{{0, 1, 4}, {1, 2}, {0, 2, 3}, {0, 3}, {0, 3}, {1}}
	var edges []bipartite.Edge
	for u, row := range neighbors {
		for _, v := range row {
			edges = append(edges, bipartite.Edge{U: u, V: v})
		}
	}
	g := testkit.Must(bipartite.New(len(neighbors), len(neighbors)-1, edges))
	j := testkit.Job(t, job.Settings{Workers: 2})
	for degree, a := range map[int]algebra.Semiring{0: algebra.Total(), 3: algebra.Sizes(3)} {
		core, weights := Core(j, g, &a)
		sampler := testkit.Must(newSolver(j, core, &a, problem.Sampling).NewSampler(j, weights))
		total, _ := sampler.Sum().Coefficient(0, degree).Float64()
		seen, expected := make(map[string]float64), make(map[string]float64)
		rng := testkit.Rand(degree)
		for range draws {
			choices := make([]problem.Choice, core.Len())
			if err := sampler.Draw(j, rng, degree, choices); err != nil {
				t.Fatal(err)
			}
			ways := big.NewInt(draws)
			for v, choice := range choices {
				ways.Mul(ways, weights[core.Kind[v]][choice.State].Coefficient(0, choice.Degree))
			}
			key := fmt.Sprint(choices)
			seen[key]++
			expected[key] = float64(ways.Int64()) / total
		}
		statistic := -float64(draws) // in this form, an outcome that was never seen adds nothing
		for key, n := range seen {
			statistic += n * n / expected[key]
		}
		if chance := (distuv.ChiSquared{K: float64(len(seen) - 1)}).Survival(statistic); !(chance > leastChance) {
			t.Errorf("degree %d: chi-squared is %.0f on %d outcomes", degree, statistic, len(seen))
		}
	}
}
