package branch

import (
	"math"
	"runtime"
	"testing"

	"github.com/sharpbis/bis/internal/cmd/workload"
	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/solve/solvertest"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/testkit"
)

func heap(collect bool) (stats runtime.MemStats) {
	if collect {
		runtime.GC()
	}
	runtime.ReadMemStats(&stats)
	return stats
}

// The words that a search allocates measure its arithmetic without a clock: each is
// cleared, written and read, which takes from a few steps to a few dozen.
func TestPricesFollowLongArithmetic(t *testing.T) {
	const leastStepsPerWord, mostStepsPerWord = 2, 60
	// The heap is seen only between tasks, when it holds the tables and the cache alone.
	const looksAtTheHeap, mostOverpriced, smallHeap = 8, 10, 4 << 20
	for _, test := range []struct {
		graph    string
		semiring algebra.Semiring
	}{
		{"digits-400-10", algebra.Omissions(200, 10)},
		{"digits-1000-8", algebra.Sizes(1000)},
		{"crown-70", algebra.Joint()},
		{"gnp-300-12-30-1", algebra.LeftSizes(300)},
	} {
		var live, looked float64
		j := testkit.Job(t, job.Settings{Workers: 1, Progress: func(done float64) {
			if done > looked+1.0/looksAtTheHeap {
				looked = done
				live = max(live, float64(heap(true).HeapAlloc))
			}
		}})
		core, weights := solvertest.Core(j, testkit.Must(workload.Generate(test.graph)), &test.semiring)
		s := New(core, &test.semiring)
		s.Estimate(j, problem.Summing, math.Inf(1), false)
		before := heap(true)
		testkit.Must(s.Sum(j, weights, problem.Assignment{}))
		words := float64(heap(false).TotalAlloc-before.TotalAlloc) / 8
		live -= float64(before.HeapAlloc)
		cost := s.Cost()
		if cost.Work < leastStepsPerWord*words || cost.Work > mostStepsPerWord*words {
			t.Errorf("%s: priced at %.3g steps, and allocated %.3g words", test.graph, cost.Work, words)
		}
		if cost.Memory < live || cost.Memory > mostOverpriced*max(live, smallHeap) {
			t.Errorf("%s: priced at %.3g bytes, and held %.3g", test.graph, cost.Memory, live)
		}
	}
}

func TestAProbeStopsAtTheStake(t *testing.T) {
	const stake = 1e6
	a, j := algebra.Total(), testkit.Job(t, job.Settings{})
	core, _ := solvertest.Core(j, testkit.Must(workload.Generate("band-1000-40")), &a)
	g := New(core, &a).(*graph[[16]uint64])
	if found := g.newPricer(problem.Summing).probe(j, g.whole, minSamples, stake); found.spent > 2*stake || !math.IsInf(found.work, 1) {
		t.Errorf("with %g steps at stake, it found %+v", stake, found)
	}
}

func TestAProbeKeepsWithinTheMemoryLimit(t *testing.T) {
	const limit = 1 << 20
	a, j := algebra.Total(), testkit.Job(t, job.Settings{})
	core, _ := solvertest.Core(j, testkit.Must(workload.Generate("gnp-100-100-30-1")), &a)
	g := New(core, &a).(*graph[[2]uint64])
	held := func(bytes int64) float64 {
		j.MemoryLimit = bytes
		return g.newPricer(problem.Summing).survey(j, math.Inf(1), true).held
	}
	if tight, roomy := held(limit), held(1<<30); tight > limit/4 || roomy < 2*tight {
		t.Errorf("its samples took %.3g bytes within %d, and %.3g with room", tight, limit, roomy)
	}
}
