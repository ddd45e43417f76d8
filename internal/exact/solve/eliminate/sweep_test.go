package eliminate

import (
	"math"
	"testing"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/solve/solvertest"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/testkit"
)

func TestEveryCutOffBothWays(t *testing.T) {
	for name, tuned := range map[string]tuning{
		"default":            defaultTuning(),
		"single entries":     {blockWords: 1, blockEntries: 1, fuseEntries: math.Inf(1), shareWork: math.Inf(1)},
		"fused and shared":   {blockWords: 1 << 20, blockEntries: 4, fuseRatio: math.Inf(1), shareWork: 0},
		"shared, one by one": {blockWords: 1, blockEntries: 1, slimBytes: 1 << 12, fuseEntries: 4, fuseRatio: 1, shareWork: 0},
	} {
		t.Run(name, func(t *testing.T) {
			rng := testkit.Rand(1)
			solvertest.Check(t, job.Settings{Workers: 3}, 15, func(j *job.Job, core *problem.Graph, a *algebra.Semiring, p problem.Purpose) problem.Solver {
				return newTuned(j, core, a, randomOrder(core, rng.Perm), p, tuned)
			}, solvertest.All...)
		})
	}
}

// Any order must give the right sum.
func randomOrder(core *problem.Graph, perm func(int) []int) (order []int32) {
	for _, v := range perm(core.Len()) {
		order = append(order, int32(v))
	}
	return order
}

func TestConditioning(t *testing.T) {
	for name, condition := range map[string]func(Sweep, *job.Job) *Sweep{
		"on shared vertices": Sweep.extendCut,
		"from both ends":     Sweep.centered,
		"on the middle":      Sweep.halved,
	} {
		t.Run(name, func(t *testing.T) {
			rng, cuts := testkit.Rand(2), 0
			solvertest.Check(t, job.Settings{MemoryLimit: 1 << 10}, 12, func(j *job.Job, core *problem.Graph, a *algebra.Semiring, p problem.Purpose) problem.Solver {
				roomy := *j
				roomy.MemoryLimit = math.MaxInt32
				s := New(&roomy, core, a, randomOrder(core, rng.Perm), p)
				if p != problem.Sampling {
					roomy.MemoryLimit = int64(s.cost.Memory / 4)
					s = condition(*s, &roomy)
					cuts += len(s.cut)
				}
				return s
			}, solvertest.All...)
			if cuts == 0 {
				t.Error("no vertex was conditioned on")
			}
		})
	}
}

func TestDrawsAreInProportion(t *testing.T) {
	rng := testkit.Rand(4)
	solvertest.CheckDraws(t, func(j *job.Job, core *problem.Graph, a *algebra.Semiring, p problem.Purpose) problem.Solver {
		return New(j, core, a, randomOrder(core, rng.Perm), p)
	}, solvertest.All...)
}
