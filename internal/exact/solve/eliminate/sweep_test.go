package eliminate

import (
	"math"
	"testing"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/solve/solvertest"
	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/testkit"
)

func TestEveryCutOffBothWays(t *testing.T) {
	for name, tuned := range map[string]tuning{
		"default":            defaultTuning(),
		"single entries":     {blockWords: 1, blockEntries: 1, fuseEntries: math.Inf(1), shareWork: math.Inf(1)},
		"fused and shared":   {blockWords: 1 << 20, blockEntries: 4, fuseRatio: math.Inf(1), shareWork: 0, listBytes: 1 << 20},
		"shared, one by one": {blockWords: 1, blockEntries: 1, slimBytes: 1 << 12, fuseEntries: 4, fuseRatio: 1, shareWork: 0},
	} {
		t.Run(name, func(t *testing.T) {
			rng := testkit.Rand(1)
			solvertest.Check(t, job.Settings{Workers: 3}, 6, func(j *job.Job, core *problem.Graph, a *algebra.Semiring, p problem.Purpose) problem.Solver {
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
			solvertest.Check(t, job.Settings{MemoryLimit: 1 << 10}, 6, func(j *job.Job, core *problem.Graph, a *algebra.Semiring, p problem.Purpose) problem.Solver {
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

// Each vertex of a path is joined to a link of a chain, every other one by way of a bridge.
// The chain keeps the path's tables small, until a hub that is In takes the bridges away.
func TestAssignmentThatWidensATableIsSplit(t *testing.T) {
	const n = 20
	const bridges, path, chain, hub = 0, n / 2, n/2 + n, n/2 + 2*n
	var edges []problem.Edge
	for k := range int32(n) {
		from := path + k
		if k%2 == 0 {
			from = bridges + k/2
			edges = append(edges, problem.Edge{From: from, To: path + k}, problem.Edge{From: from, To: hub})
		}
		edges = append(edges, problem.Edge{From: from, To: chain + k})
		if k > 0 {
			edges = append(edges, problem.Edge{From: path + k, To: path + k - 1},
				problem.Edge{From: chain + k, To: chain + k - 1, Link: problem.Implies})
		}
	}
	j, a := testkit.Job(t, job.Settings{}), new(algebra.Total())
	g := problem.Of(problem.Linked(hub+1, edges), a)
	s := New(j, g, a, adjacency.Vertices(0, g.Len()), problem.Summing)
	_, in := g.Split(problem.Assignment{}, hub)
	if s.nextToFix(s.scheduleFor(j, in.Free), in) == none {
		t.Error("the assignment is run whole")
	}
	other := planned(j, g, a, problem.Summing)
	solvertest.Equal(t, testkit.Must(other.Sum(j, a.BaseWeights(), in)), testkit.Must(s.Sum(j, a.BaseWeights(), in)))
}

func TestMemoForgetsRatherThanGrow(t *testing.T) {
	const keys = 1 << 16
	m := memo{bytes: 1}
	m.reset()
	for k := range mask(keys) {
		m.put(key{a: k}, k)
	}
	if got, ok := m.get(key{a: keys - 1}); !ok || got != keys-1 || len(m.slots) >= keys {
		t.Errorf("got %d, %t for the last key, in %d slots", got, ok, len(m.slots))
	}
}
