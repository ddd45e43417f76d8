package exact

import (
	"errors"
	"math/big"
	"testing"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/convert"
	"github.com/sharpbis/bis/internal/exact/downsets"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/fault"
	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/graph/matching"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/testkit"
)

// twoLevels returns the kernel of the order in which each left vertex of g lies above
// its neighbours. It has a downset for each independent set of g.
func twoLevels(j *job.Job, g *bipartite.Graph) *adjacency.Graph {
	left := g.Len(bipartite.Left)
	n := left + g.Len(bipartite.Right)
	var edges []bipartite.Edge
	for v := range n {
		edges = append(edges, bipartite.Edge{U: v, V: v})
	}
	for e := range g.Edges() {
		edges = append(edges, bipartite.Edge{U: e.U, V: left + e.V})
	}
	return testkit.Must(matching.MaxSetKernel(j, testkit.Must(convert.Graph(testkit.Must(bipartite.New(n, n, edges))))))
}

// The search is run as if a brief look had admitted it, on orders that outgrow it.
func TestAMisledSearchOfDownsetsGivesWay(t *testing.T) {
	j := testkit.Job(t, job.Settings{WorkLimit: 1e9})
	misled := func(g *bipartite.Graph) (*big.Int, error) {
		kernel := twoLevels(j, g)
		order := downsets.New(kernel)
		if err := order.Explore(j, 1e4); err != nil {
			t.Fatal(err)
		}
		return byDownsets(Call{Job: j, Graph: problem.TwoSided(kernel)}, order).run(j)
	}

	strip := testkit.Must(bipartite.Grid(8, 20))
	want := testkit.Must(testkit.Must(Call{Job: j, Graph: problem.TwoSided(testkit.Must(convert.Graph(strip)))}.Total()).Run(j))
	if got, err := misled(strip); err != nil || got.Cmp(want) != 0 {
		t.Errorf("a narrow order: got %v, %v; want %v", got, err, want)
	}
	if got, err := testkit.Must(Call{Job: j, Graph: problem.TwoSided(twoLevels(j, strip))}.Max()).Run(j); err != nil || got.Cmp(want) != 0 {
		t.Errorf("the same, priced in full: got %v, %v; want %v", got, err, want)
	}
	if _, err := misled(testkit.Must(bipartite.RandomRegular(300, 3, testkit.Rand(1)))); !errors.Is(err, fault.ErrTooLarge) {
		t.Errorf("a wide order: got %v, want ErrTooLarge", err)
	}
}

// BenchmarkTallAndWideOrder shows where the search of downsets beats the engine: on
// random points of the plane, each above those to its lower left.
func BenchmarkTallAndWideOrder(b *testing.B) {
	const n = 400
	height := testkit.Rand(1).Perm(n)
	var edges []bipartite.Edge
	for u := range n {
		for v := range u + 1 {
			if height[v] <= height[u] {
				edges = append(edges, bipartite.Edge{U: u, V: v})
			}
		}
	}
	c := callOn(b, testkit.Must(bipartite.New(n, n, edges)), job.Settings{}, Auto)
	b.Run("search", func(b *testing.B) {
		for b.Loop() {
			follow[*big.Int](c)(c.Max())
		}
	})
	b.Run("engine", func(b *testing.B) {
		for b.Loop() {
			follow[*big.Int](c)(choose(c, advice{}, maximaByEngine(c)))
		}
	})
}
