package frontier

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/solve/branch"
	"github.com/sharpbis/bis/internal/exact/solve/solvertest"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/testkit"
)

func maker(taskWork float64) solvertest.Maker {
	return func(j *job.Job, core *problem.Graph, a *algebra.Semiring, p problem.Purpose) problem.Solver {
		s := New(j, core, a, p, math.Inf(1))
		s.taskWork = taskWork
		return s
	}
}

func TestAgainstTheDefinition(t *testing.T) {
	for _, taskWork := range []float64{1, defaultTaskWork} {
		t.Run(fmt.Sprint("tasks of ", taskWork), func(t *testing.T) {
			solvertest.Check(t, job.Settings{Workers: 3}, 6, maker(taskWork), solvertest.All...)
		})
	}
}

func TestDrawsAreUniform(t *testing.T) {
	solvertest.CheckDraws(t, maker(defaultTaskWork), solvertest.All...)
}

// intervals joins each left vertex to a run of right ones, and shuffles both.
func intervals(rng *rand.Rand, n int, wrap bool, run func(u int) (first, length int)) *bipartite.Graph {
	var edges []bipartite.Edge
	for u := range n {
		first, length := run(u)
		for v := first; v < first+length && (wrap || v < n); v++ {
			edges = append(edges, bipartite.Edge{U: u, V: v % n})
		}
	}
	return testkit.Shuffled(testkit.Must(bipartite.New(n, n, edges)), rng)
}

func TestLongDenseGraphsHaveFewStates(t *testing.T) {
	const n, degree = 400, 30
	a, j, rng := algebra.Total(), testkit.Job(t, job.Settings{}), testkit.Rand(1)
	band := func(u int) (int, int) { return u, degree }
	convex := func(int) (int, int) { return rng.IntN(n), 1 + rng.IntN(2*degree) }
	heavy := func(int) (int, int) { return rng.IntN(n), n / (1 + rng.IntN(n/4)) }
	for round := range testkit.Rounds(3) {
		for _, test := range []struct {
			name  string
			graph *bipartite.Graph
			most  int // states in the mean layer
		}{
			{"band", intervals(rng, n, false, band), 2 * degree},
			{"convex", intervals(rng, n, false, convex), 2 * degree},
			{"heavy-tailed convex", intervals(rng, n, false, heavy), n / 2},
			{"ring", intervals(rng, n, true, band), degree * degree},
		} {
			core, _ := solvertest.Core(j, test.graph, &a)
			layers, states := smallDiagram(j, core, math.Inf(1), fewestNew, mostAlike), 0
			for _, l := range layers {
				states += len(l.arcs)
			}
			if layers == nil || states > test.most*len(layers) {
				t.Errorf("round %d, %s: %d states in %d layers", round, test.name, states, len(layers))
			}
		}
	}
}

// related joins the pairs for which a relation holds, and shuffles the vertices.
func related(rng *rand.Rand, n int, link problem.Link, holds func(u, v int) bool) problem.Shape {
	var edges []problem.Edge
	name := rng.Perm(n)
	for u := range n {
		for v := range n {
			if holds(u, v) {
				edges = append(edges, problem.Edge{From: int32(name[u]), To: int32(name[v]), Link: link})
			}
		}
	}
	return problem.Linked(n, edges)
}

func TestLongCoresWithoutSides(t *testing.T) {
	const n, reach, layerSize = 420, 70, 35 // so that a state takes several words
	// A set in a power of a path lacks the last vertex, or the reach before it.
	spaced := []*big.Int{big.NewInt(1)}
	for i := range n {
		spaced = append(spaced, new(big.Int).Add(spaced[i], spaced[max(i-reach, 0)]))
	}
	for name, test := range map[string]struct {
		link  problem.Link
		holds func(u, v int) bool
		want  *big.Int
	}{
		"a power of a path": {problem.Excludes, func(u, v int) bool { return u < v && v <= u+reach }, spaced[n]},
		// A downset is empty, or has a highest layer, of which it holds any part but none.
		"a stack of antichains": {
			problem.Implies, func(u, v int) bool { return u/layerSize == v/layerSize+1 },
			big.NewInt(1 + n/layerSize*(1<<layerSize-1)),
		},
	} {
		a, j := algebra.Total(), testkit.Job(t, job.Settings{Workers: 3})
		cores, weights := solvertest.Cores(j, related(testkit.Rand(1), n, test.link, test.holds), &a)
		s := New(j, cores[0], &a, problem.Summing, 1e8)
		if s == nil {
			t.Fatalf("%s is declined", name)
		}
		got := testkit.Must(s.Sum(j, weights, problem.Assignment{})).Int()
		if diff := testkit.Diff(test.want, got); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
}

func TestStatesOfManyWordsAgreeWithBranching(t *testing.T) {
	a, j := algebra.Total(), testkit.Job(t, job.Settings{Workers: 3})
	core, weights := solvertest.Core(j, testkit.Must(bipartite.Random(150, 140, 0.96, testkit.Rand(1))), &a)
	wantSum, want, err := branch.New(core, &a).Marginals(j, weights)
	gotSum, got, otherErr := New(j, core, &a, problem.Marginalizing, math.Inf(1)).Marginals(j, weights)
	solvertest.Equal(t, testkit.Must(wantSum, err), testkit.Must(gotSum, otherErr))
	for v := range want {
		if diff := testkit.Diff(want[v].Int(), got[v].Int()); diff != "" {
			t.Fatalf("vertex %d: %s", v, diff)
		}
	}
}

func TestAWideCoreIsDeclined(t *testing.T) {
	a, j := algebra.Total(), testkit.Job(t, job.Settings{})
	core, _ := solvertest.Core(j, testkit.Must(bipartite.Random(200, 200, 0.05, testkit.Rand(1))), &a)
	if s := New(j, core, &a, problem.Summing, 1e7); s != nil {
		t.Errorf("priced at %+v", s.Cost())
	}
}

func TestATrialKeepsTheMemoryLimit(t *testing.T) {
	a, j := algebra.Total(), testkit.Job(t, job.Settings{MemoryLimit: 1 << 20})
	core, _ := solvertest.Core(j, intervals(testkit.Rand(1), 400, true, func(u int) (int, int) { return u, 30 }), &a)
	if s := New(j, core, &a, problem.Summing, math.Inf(1)); s != nil {
		t.Errorf("built a diagram of %+v", s.Cost())
	}
}
