package hybrid

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/cmd/workload"
	"github.com/sharpbis/bis/internal/convert"
	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/problem/fold"
	"github.com/sharpbis/bis/internal/exact/solve/eliminate"
	"github.com/sharpbis/bis/internal/exact/solve/solvertest"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/testkit"
)

func TestEveryCutOffBothWays(t *testing.T) {
	never := math.Inf(1)
	for name, tuned := range map[string]tuning{
		"default":                 defaultTuning(),
		"one ranked leaf":         {leafRatio: never, leafBytes: never, onlyRanked: true},
		"deep, in one task":       {leafRatio: 1e-9, fillRatio: never, tasks: 1, sharedSize: math.MaxInt},
		"deep, in tasks":          {leafRatio: 1e-9, tasks: 1000, sharedSize: math.MaxInt},
		"shared within the tasks": {leafRatio: 1e-9, leafBytes: 1 << 20, tasks: 2},
		"a memo that is full":     {leafRatio: 1e-9, leafBytes: 1 << 10, tasks: 1, onlyRanked: true},
		"stopped by the load":     {leafRatio: 1e-9, leastLoad: 0.9, leafBytes: never, tasks: 4},
	} {
		t.Run(name, func(t *testing.T) {
			solvertest.Check(t, job.Settings{Workers: 3}, 12, func(j *job.Job, core *problem.Graph, a *algebra.Semiring, p problem.Purpose) problem.Solver {
				return estimated(j, core, a, p, tuned)
			}, solvertest.All...)
		})
	}
}

func deep() tuning { return tuning{leafRatio: 1e-9, leafBytes: 1 << 28, tasks: 1} }

func estimated(j *job.Job, core *problem.Graph, a *algebra.Semiring, p problem.Purpose, t tuning) *Solver {
	s := newTuned(j, core, a, p, t)
	s.Estimate(j, math.Inf(1), false)
	return s
}

func TestDrawsFollowTheWeights(t *testing.T) {
	for _, tuned := range []tuning{deep(), {leafRatio: 1e-9, tasks: 1}} { // with and without room for the leaves' tables
		solvertest.CheckDraws(t, func(j *job.Job, core *problem.Graph, a *algebra.Semiring, p problem.Purpose) problem.Solver {
			return estimated(j, core, a, p, tuned)
		}, solvertest.All...)
	}
}

func heavyTailed(left, right, edges, seed int) *bipartite.Graph {
	return testkit.Must(workload.Generate(fmt.Sprintf("heavy-%d-%d-%d-%d", left, right, edges, seed)))
}

func largestCore(j *job.Job, g *bipartite.Graph, a *algebra.Semiring) (*problem.Graph, []algebra.Weight) {
	reduced := testkit.Must(fold.Reduce(j, problem.Of(problem.TwoSided(testkit.Must(convert.Graph(g))), a)))
	core := slices.MaxFunc(reduced.Cores, func(c, d *problem.Graph) int { return c.Len() - d.Len() })
	return core, testkit.Must(reduced.Weights(j, a, a.BaseWeights(), problem.Sampling))
}

func TestAgainstTheSweepOnHeavyTails(t *testing.T) {
	j := testkit.Job(t, job.Settings{Workers: 3})
	small := defaultTuning()
	small.leafRatio = 0.003
	small.taskWork = 0
	small.tasks = 8
	for seed := range testkit.Rounds(4) {
		g := heavyTailed(60, 30, 140, seed)
		for _, test := range []struct {
			semiring algebra.Semiring
			purpose  problem.Purpose
		}{{algebra.Sizes(200), problem.Summing}, {algebra.Maxima(), problem.Summing}, {algebra.Total(), problem.Marginalizing}} {
			a := &test.semiring
			core, weights := largestCore(j, g, a)
			s := estimated(j, core, a, test.purpose, small)
			sweep := eliminate.New(j, core, a, s.root.order, test.purpose)
			if s.root.isLeaf {
				t.Fatalf("seed %d: the search does not branch", seed)
			}
			terms := func(solver problem.Solver) (all [][]*big.Int) {
				if test.purpose == problem.Summing {
					return append(all, a.Terms(testkit.Must(solver.Sum(j, weights, problem.Assignment{}))))
				}
				sum, marginals, err := solver.Marginals(j, weights)
				for _, value := range append(marginals, testkit.Must(sum, err)) {
					all = append(all, a.Terms(value))
				}
				return all
			}
			if diff := testkit.Diff(terms(sweep), terms(s)); diff != "" {
				t.Fatalf("seed %d (-sweep +hybrid):\n%s", seed, diff)
			}
		}
	}
}

// Branching all along a ladder takes exponentially many parts unless equal ones are shared.
func TestEqualPartsAreShared(t *testing.T) {
	j, a := testkit.Job(t, job.Settings{}), new(algebra.Total())
	core, weights := largestCore(j, testkit.Must(bipartite.Grid(3, 40)), a)
	s := newTuned(j, core, a, problem.Summing, deep())
	want := testkit.Must(eliminate.New(j, core, a, s.root.order, problem.Summing).Sum(j, weights, problem.Assignment{}))
	solvertest.Equal(t, want, testkit.Must(s.Sum(j, weights, problem.Assignment{})))
}

func TestWorkersFitTheMemoryLimit(t *testing.T) {
	j, a := testkit.Job(t, job.Settings{Workers: 16, MemoryLimit: 4 << 20}), new(algebra.Total())
	core, _ := largestCore(j, heavyTailed(200, 80, 620, 1), a)
	s := New(j, core, a, problem.Summing)
	s.Estimate(j, j.WorkLimit, false)
	if workers := s.staffed(j).Workers; !j.Fits(s.Cost()) || workers == j.Workers {
		t.Errorf("%d workers, at a cost of %+v", workers, s.Cost())
	}
}

// BenchmarkCutOffs moves each cut-off to either side of its default.
func BenchmarkCutOffs(b *testing.B) {
	j, a := testkit.Job(b, job.Settings{Workers: 1}), new(algebra.Total())
	core, weights := largestCore(j, heavyTailed(300, 100, 800, 1), a)
	for _, test := range []struct {
		name   string
		change func(*tuning)
	}{
		{"default", func(*tuning) {}},
		{"leafRatio/4", func(t *tuning) { t.leafRatio /= 4 }},
		{"leafRatio*4", func(t *tuning) { t.leafRatio *= 4 }},
		{"leastLoad=0", func(t *tuning) { t.leastLoad = 0 }},
		{"leastLoad=0.9", func(t *tuning) { t.leastLoad = 0.9 }},
		{"fillRatio=0", func(t *tuning) { t.fillRatio = 0 }},
		{"fillRatio*16", func(t *tuning) { t.fillRatio *= 16 }},
		{"onlyRanked", func(t *tuning) { t.onlyRanked = true }},
	} {
		b.Run(test.name, func(b *testing.B) {
			tuned := defaultTuning()
			test.change(&tuned)
			for b.Loop() {
				testkit.Must(estimated(j, core, a, problem.Summing, tuned).Sum(j, weights, problem.Assignment{}))
			}
		})
	}
}
