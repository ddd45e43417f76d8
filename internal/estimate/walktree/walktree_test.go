package walktree

import (
	"math"
	"math/big"
	"testing"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/convert"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/num"
	"github.com/sharpbis/bis/internal/testkit"
	"github.com/sharpbis/bis/internal/testkit/brute"
)

// unreachable is an eps that the degrees alone never meet.
const unreachable = 1e-18

func start(j *job.Job, g *bipartite.Graph, eps float64) *Run {
	return testkit.Must(Start(j, testkit.Must(convert.Graph(g)), eps))
}

func holds(a num.Interval, count *big.Int) bool {
	exact := new(big.Float).SetInt(count)
	return a.Lo.Big().Cmp(exact) <= 0 && exact.Cmp(a.Hi.Big()) <= 0
}

// checkEveryDepth compares with no slack, so it tests the rounding as well.
func checkEveryDepth(t *testing.T, g *bipartite.Graph, count *big.Int) {
	t.Helper()
	j := testkit.Job(t, job.Settings{Workers: 1})
	r := start(j, g, unreachable)
	for _, depth := range []float64{2, 3, 5, 8, 13, maxDepth} {
		if err := r.deepen(j, depth, math.Inf(1)); err != nil {
			t.Fatal(err)
		}
		if !holds(r.product(), count) || !holds(r.best, count) {
			t.Fatalf("%v at depth %g: the bracket misses %v", g, depth, count)
		}
	}
	if width := r.product().Width(); width > 1e-10 {
		t.Fatalf("%v: the whole tree leaves a width of %g", g, width)
	}
}

func TestBracketHoldsOnSmallGraphs(t *testing.T) {
	for left := range 4 {
		for right := range 4 {
			for g := range testkit.AllGraphs(left, right) {
				checkEveryDepth(t, g, brute.Count(g).Total())
			}
		}
	}
	for seed := range 200 {
		g := testkit.RandomGraph(testkit.Rand(seed), 7)
		checkEveryDepth(t, g, brute.Count(g).Total())
	}
}

// The products at such vertices underflow.
func TestHighDegrees(t *testing.T) {
	for _, n := range []int{highDegree - 1, highDegree, highDegree + 1, 4000} {
		count := new(big.Int).Lsh(big.NewInt(1), uint(n))
		checkEveryDepth(t, testkit.Must(bipartite.Complete(1, n)), new(big.Int).Add(count, big.NewInt(1)))

		j := testkit.Job(t, job.Settings{})
		r := start(j, testkit.Must(bipartite.Complete(n, 3)), unreachable)
		if err := r.deepen(j, 14, math.Inf(1)); err != nil || !holds(r.product(), count.Add(count, big.NewInt(7))) {
			t.Errorf("K(%d,3): the bracket misses, or %v", n, err)
		}
	}
}

func TestLongPathInManyBlocks(t *testing.T) {
	const n = 6 * wantedBlocks
	count, previous := big.NewInt(1), big.NewInt(1)
	for range n {
		count, previous = previous.Add(count, previous), count
	}
	checkEveryDepth(t, testkit.Must(bipartite.Path(n)), count)
}

func TestDegreesAloneSettleCompleteGraphs(t *testing.T) {
	r := start(testkit.Job(t, job.Settings{}), testkit.Must(bipartite.Complete(70, 71)), 1e-6)
	count := new(big.Int).Lsh(big.NewInt(3), 70)
	if !r.Done() || r.Spent() != 0 || !holds(r.best, count.Sub(count, big.NewInt(1))) {
		t.Errorf("got %v after %g steps", r.best, r.Spent())
	}
}

func TestPassOverBudgetIsDropped(t *testing.T) {
	const budget = 1e6
	j := testkit.Job(t, job.Settings{})
	r := start(j, testkit.Must(bipartite.Hypercube(7)), 0.1)
	best, spent := r.best, r.Spent()
	if err := r.deepen(j, maxDepth, budget); err != nil {
		t.Fatal(err)
	}
	if r.best != best || r.Spent() != spent+budget || !math.IsInf(r.Forecast(), 1) {
		t.Errorf("the bracket went from %v to %v in %g steps", best, r.best, r.Spent()-spent)
	}
	if depth, ok := r.next(budget); !ok || depth >= maxDepth {
		t.Errorf("the next pass goes to depth %g, %t", depth, ok)
	}
}
