// Package frontier sums over a core that is long but locally dense, such as a band, a
// convex graph or an interval graph.
//
// It decides the vertices in order. The frontier is the undecided vertices that have
// a decided neighbour, and all that the decisions mean for the rest is which of those
// they force to be Out, and which to be In. Decisions that force the same are merged
// into one state. This is the frontier-based construction of a decision diagram, and
// its width is the number of distinct unions of neighbourhoods across a cut, as in
// boolean-width.
//
// If the core has sides, only one is decided. The other is passive: each of its
// vertices is summed out with its last neighbour, and needs no layer.
//
// Variable elimination has an entry for every independent set of a separator,
// which is 2^40 in a band of degree 40. Here only the 41 states that occur are
// made. The price of that is hashing, and that the size is known only by building
// the diagram, so the building is given a budget.
//
// Read order.go, diagram.go, sum.go, and then marginals.go, sample.go and cost.go.
package frontier

import (
	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/job"
)

// A Solver is the decision diagram of a core. It implements problem.Solver.
type Solver struct {
	core     *problem.Graph
	semiring *algebra.Semiring
	layers   []layer
	cost     job.Cost
	taskWork float64 // the least that is worth handing to another worker
}

// defaultTaskWork is many times what it takes to wake a worker.
const defaultTaskWork = 100_000

// New builds the diagram of a connected core with an edge. It returns nil if that
// takes more than about the given steps, or the job's memory.
func New(j *job.Job, core *problem.Graph, a *algebra.Semiring, purpose problem.Purpose, effort float64) *Solver {
	if Floor(core) > effort {
		return nil
	}
	const buildersAtWork = 2 // the others seldom get far
	layers := smallDiagram(j, core, effort/buildersAtWork, fewestNew, mostAlike)
	if layers == nil {
		return nil
	}
	s := &Solver{core: core, semiring: a, layers: layers, taskWork: defaultTaskWork}
	s.estimate(purpose)
	return s
}

// Cost implements problem.Solver.
func (s *Solver) Cost() job.Cost { return s.cost }

// Pivot implements problem.Solver. It offers no vertex, since both halves would
// keep nearly all the states.
func (s *Solver) Pivot(*job.Job, problem.Assignment) (int32, float64) { return -1, s.cost.Work }
