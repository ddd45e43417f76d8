package listing

import (
	"errors"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/convert"
	"github.com/sharpbis/bis/internal/fault"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/testkit"
	"github.com/sharpbis/bis/internal/testkit/brute"
)

func leastByDefinition(g *bipartite.Graph, l int) (neighbors int, sets *big.Int) {
	counts := brute.Neighborhoods(g, l)
	neighbors = slices.IndexFunc(counts, func(n *big.Int) bool { return n.Sign() > 0 })
	return neighbors, counts[neighbors]
}

// The flashlight is forced off, on at every step, and on only after some refusals.
func TestTheCounterCutsOnlyDeadEnds(t *testing.T) {
	rng, calls := testkit.Rand(1), 0
	for range testkit.Rounds(200) {
		g := testkit.RandomGraph(rng, 9)
		task := LeftMaxTask{Size: rng.IntN(g.Len(bipartite.Left) + 1)}
		task.Neighbors, task.Sets = leastByDefinition(g, task.Size)
		list := func(patience, price float64) (sets []bipartite.Set) {
			task.Least = func(part *bipartite.Graph, l int, steps float64) (int, error) {
				calls++
				if steps < price {
					return 0, fault.ErrTooLarge
				}
				neighbors, _ := leastByDefinition(part, l)
				return neighbors, nil
			}
			s := newBoundSearch(testkit.Job(t, job.Settings{}), testkit.Must(convert.Graph(g)), task, func(set bipartite.Set) error {
				sets = append(sets, set)
				return nil
			})
			if err := s.run(patience); err != nil {
				t.Fatal(err)
			}
			return sets
		}
		want := list(math.Inf(1), 0)
		for _, price := range []float64{0, 50} {
			if diff := testkit.Diff(want, list(1, price)); diff != "" || int64(len(want)) != task.Sets.Int64() {
				t.Fatalf("l = %d on %v: %d sets of %v (-want +got):\n%s", task.Size, slices.Collect(g.Edges()), len(want), task.Sets, diff)
			}
		}
	}
	if calls == 0 {
		t.Error("the counter was never asked")
	}
}

func TestASearchAstrayStopsAtTheLimit(t *testing.T) {
	g := testkit.Must(convert.Graph(testkit.Shuffled(testkit.Must(bipartite.Torus(20, 20)), testkit.Rand(1))))
	task := LeftMaxTask{Size: 49, Neighbors: 64, Sets: big.NewInt(1), // a diamond
		Least: func(*bipartite.Graph, int, float64) (int, error) { return 0, fault.ErrTooLarge }}
	err := LeftMax(testkit.Job(t, job.Settings{WorkLimit: 1e7}), g, task, func(bipartite.Set) error { return nil })
	if !errors.Is(err, fault.ErrTooLarge) {
		t.Errorf("got %v, want ErrTooLarge", err)
	}
}
