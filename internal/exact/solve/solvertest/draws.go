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
// a small folded core of each family in proportion to their weights. With no family
// given, it takes TwoSided.
func CheckDraws(t *testing.T, newSolver Maker, families ...Family) {
	for _, family := range orTwoSided(families) {
		t.Run(string(family), func(t *testing.T) { checkDraws(t, family.small(), newSolver) })
	}
}

// small returns a shape with one core and few enough sets to see each many times.
func (f Family) small() problem.Shape {
	if f != TwoSided {
		// A cycle of seven with a chord, a twin of vertex 5, and two pendants.
		ends := [][2]int32{
			{0, 1}, {2, 1}, {2, 3}, {4, 3}, {5, 4}, {5, 6}, {0, 6}, {0, 3},
			{7, 4}, {7, 6}, {8, 1}, {2, 9},
		}
		edges := make([]problem.Edge, len(ends))
		for i, e := range ends {
			edges[i] = problem.Edge{From: e[0], To: e[1]}
			if f == Ordered || f == Mixed && e[1] != 3 && e[1] != 6 {
				edges[i].Link = problem.Implies
			}
		}
		return problem.Linked(10, edges)
	}
	// A cycle of eight with a chord, a twin of left vertex 3, and a pendant on each side.
	neighbors := [][]int{{0, 1, 4}, {1, 2}, {0, 2, 3}, {0, 3}, {0, 3}, {1}}
	var edges []bipartite.Edge
	for u, row := range neighbors {
		for _, v := range row {
			edges = append(edges, bipartite.Edge{U: u, V: v})
		}
	}
	return twoSided(testkit.Must(bipartite.New(len(neighbors), len(neighbors)-1, edges)))
}

func checkDraws(t *testing.T, shape problem.Shape, newSolver Maker) {
	const leastChance = 1e-6
	draws := int64(max(1000, testkit.Rounds(5000)))
	j := testkit.Job(t, job.Settings{Workers: 2})
	for degree, a := range map[int]algebra.Semiring{0: algebra.Total(), 3: algebra.Sizes(3)} {
		cores, weights := Cores(j, shape, &a)
		core := cores[0]
		sampler := testkit.Must(newSolver(j, core, &a, problem.Sampling).NewSampler(j, weights))
		total, _ := sampler.Sum().Coefficient(0, degree).Float64()
		seen, expected := make(map[string]float64), make(map[string]float64)
		rng := testkit.Rand(degree)
		for range draws {
			choices := make([]problem.Choice, core.Len())
			if err := sampler.Draw(j, rng, degree, choices); err != nil {
				t.Fatal(err)
			}
			if !Allowed(core, choices) {
				t.Fatalf("the choices %v break an edge", choices)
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
