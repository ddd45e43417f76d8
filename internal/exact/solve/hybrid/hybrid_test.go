package hybrid

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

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
		"default":             defaultTuning(),
		"one ranked leaf":     {leafRatio: never, leafBytes: never, onlyRanked: true},
		"deep, in one task":   {leafRatio: 1e-9, fillRatio: never, tasks: 1},
		"deep, in tasks":      {leafRatio: 1e-9, tasks: 1000, keptBytes: never},
		"some splits kept":    {leafRatio: 1e-9, leafBytes: 1 << 10, tasks: 2, keptBytes: 1, onlyRanked: true},
		"stopped by the load": {leafRatio: 1e-9, leastLoad: 0.9, leafBytes: never, tasks: 4},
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
	tuned := deep()
	tuned.tasks = math.MaxInt
	s := newTuned(j, core, a, problem.Summing, tuned)
	want := testkit.Must(eliminate.New(j, core, a, s.root.order, problem.Summing).Sum(j, weights, problem.Assignment{}))
	solvertest.Equal(t, want, testkit.Must(s.Sum(j, weights, problem.Assignment{})))
}

func TestPlanFitsTheLimitWhateverTheWorkers(t *testing.T) {
	const limit = 4 << 20
	g, a := heavyTailed(200, 80, 620, 1), new(algebra.Total())
	for _, purpose := range []problem.Purpose{problem.Summing, problem.Marginalizing} {
		var costs []job.Cost
		for _, workers := range []int{1, 16} {
			j := testkit.Job(t, job.Settings{Workers: workers, MemoryLimit: limit})
			core, _ := largestCore(j, g, a)
			s := New(j, core, a, purpose)
			s.Estimate(j, j.WorkLimit, false)
			further := float64(s.newTeam(j).job.Workers - 1)
			if c := s.Cost(); c.Memory+further*c.PerWorker > limit || s.keptBytes > limit/4 {
				t.Errorf("%g further workers and %g bytes kept, at a cost of %+v", further, s.keptBytes, c)
			}
			costs = append(costs, s.Cost())
		}
		if diff := cmp.Diff(costs[0], costs[1]); diff != "" {
			t.Errorf("purpose %d (-one worker +sixteen):\n%s", purpose, diff)
		}
	}
}

func TestNoDraftPastTheMemoryLimit(t *testing.T) {
	j, a := testkit.Job(t, job.Settings{MemoryLimit: 1 << 20}), new(algebra.Total())
	core, _ := largestCore(j, testkit.Must(bipartite.Grid(3, 1000)), a)
	s := New(j, core, a, problem.Summing)
	if s.draft != nil || !math.IsInf(s.Guess(), 1) {
		t.Errorf("a draft of %g bytes was made", draftBytes(core))
	}
}

// The job that made a plan has ended before the plan runs, several times at once.
func TestPlanOutlivesItsJob(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	planning, a := testkit.Must(job.Start(ctx, job.Settings{})), new(algebra.Total())
	core, weights := largestCore(planning, heavyTailed(60, 30, 140, 1), a)
	tuned := defaultTuning()
	tuned.leafRatio = 0.003
	s := estimated(planning, core, a, problem.Summing, tuned)
	cancel()
	j := testkit.Job(t, job.Settings{Workers: 3})
	sweep := eliminate.New(j, core, a, s.root.order, problem.Summing)
	want := testkit.Must(sweep.Sum(j, weights, problem.Assignment{}))
	sums := make([]algebra.Value, 6)
	err := j.Each(len(sums), func(_, i int) (err error) {
		sums[i], err = s.Sum(j, weights, problem.Assignment{})
		return err
	})
	for _, got := range testkit.Must(sums, err) {
		solvertest.Equal(t, want, got)
	}
}

// These cores are too large for the definition, and wide enough for split tables.
func TestEveryFamilyAgainstTheSweep(t *testing.T) {
	j, rng := testkit.Job(t, job.Settings{Workers: 3}), testkit.Rand(1)
	tuned := defaultTuning()
	tuned.leafRatio = 0.01
	for _, family := range solvertest.All {
		for range testkit.Rounds(4) {
			a := new(algebra.Sizes(60))
			cores, weights := solvertest.Cores(j, family.Random(rng, 50, 0.12), a)
			for _, core := range cores {
				s := estimated(j, core, a, problem.Summing, tuned)
				sweep := eliminate.New(j, core, a, s.root.order, problem.Summing)
				want := a.Terms(testkit.Must(sweep.Sum(j, weights, problem.Assignment{})))
				got := a.Terms(testkit.Must(s.Sum(j, weights, problem.Assignment{})))
				if diff := testkit.Diff(want, got); diff != "" {
					t.Fatalf("%s (-sweep +hybrid):\n%s", family, diff)
				}
			}
		}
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
		{"leastLoad=0.9", func(t *tuning) { t.leastLoad = 0.9 }},
		{"fillRatio=0", func(t *tuning) { t.fillRatio = 0 }},
		{"fillRatio*16", func(t *tuning) { t.fillRatio *= 16 }},
		{"fillRatio=Inf", func(t *tuning) { t.fillRatio = math.Inf(1) }},
		{"keptBytes=0", func(t *tuning) { t.keptBytes = 0 }},
		{"unshared", func(t *tuning) { t.tasks = 1 }},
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

// BenchmarkLeastLoad sums a long strip, as one leaf and by branching.
func BenchmarkLeastLoad(b *testing.B) {
	j, a := testkit.Job(b, job.Settings{Workers: 1}), new(algebra.Total())
	core, weights := largestCore(j, testkit.Must(bipartite.Grid(12, 60)), a)
	tuned := defaultTuning()
	for _, tuned.leastLoad = range []float64{tuned.leastLoad, 0} {
		b.Run(fmt.Sprint(tuned.leastLoad), func(b *testing.B) {
			for b.Loop() {
				s := estimated(j, core, a, problem.Summing, tuned)
				testkit.Must(s.Sum(j, weights, problem.Assignment{}))
			}
		})
	}
}

// BenchmarkGuess reports how far the guess from the root is from the survey's price.
func BenchmarkGuess(b *testing.B) {
	j, a := testkit.Job(b, job.Settings{Workers: 1}), new(algebra.Total())
	for _, name := range []string{"regular-100-3-1", "gnp-60-60-8-1", "heavy-300-100-800-1"} {
		core, _ := largestCore(j, testkit.Must(workload.Generate(name)), a)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				s := estimated(j, core, a, problem.Summing, defaultTuning())
				b.ReportMetric(s.Guess()/s.Cost().Work, "guess/price")
				b.ReportMetric(s.root.work/s.Cost().Work, "uncorrected/price")
			}
		})
	}
}
