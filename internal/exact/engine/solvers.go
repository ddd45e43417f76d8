package engine

import (
	"cmp"
	"math"
	"slices"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/race"
	"github.com/sharpbis/bis/internal/exact/solve/branch"
	"github.com/sharpbis/bis/internal/exact/solve/ordering"
	"github.com/sharpbis/bis/internal/job"
)

// A Method is a family of solvers that a caller can insist on.
type Method int

// The methods.
const (
	Auto   Method = iota
	Sweep         // variable elimination alone
	Branch        // whatever begins by fixing vertices
)

// A row of the table says what a solver needs, and how it bids.
type row struct {
	name   string
	method Method

	needsSides bool // it takes only the independent sets of a bipartite graph

	enter func(*task) entrant
}

// solvers is the one table of solvers. Their order decides only ties. Nothing writes it
// but BenchmarkEachSolverPays.
var solvers = [...]row{
	{name: "transform", method: Branch, needsSides: true, enter: enterTransform},
	{name: "biclique", method: Branch, needsSides: true, enter: enterBiclique},
	{name: "frontier", method: Branch, enter: enterFrontier},
	{name: "branch", method: Branch, needsSides: true, enter: enterBranch},
	{name: "eliminate", method: Sweep, enter: enterSweep},
	{name: "hybrid", method: Branch, enter: enterHybrid},
}

// branchRow is the row of the one solver that can do without a plan.
var branchRow = &solvers[slices.IndexFunc(solvers[:], func(r row) bool { return r.name == "branch" })]

// A request is what a call asks of the solvers of all its cores.
type request struct {
	semiring *algebra.Semiring
	purpose  problem.Purpose
	method   Method
	ceiling  float64 // the work above which an answer is of no use
	shards   int     // that will each repeat the planning, or 0
}

// A task is a core to find a solver for.
type task struct {
	request
	job  *job.Job
	core *problem.Graph

	// orders is the search for an elimination order, once the sweep has begun it. The
	// hybrid starts from its best, and a later race for the core goes on with it.
	orders *ordering.Search
}

// A plan is the outcome of a task.
type plan struct {
	row    *row
	solver problem.Solver // nil if the core is out of reach
	cost   job.Cost
}

// choose races the solvers that the core and the request allow.
func (t *task) choose() (plan, error) {
	if p, ok := t.unplanned(t.job, t.core); ok {
		return p, nil
	}
	var entrants [len(solvers)]entrant
	for i, r := range solvers {
		if (t.method == Auto || t.method == r.method) && (t.core.HasSides() || !r.needsSides) {
			entrants[i] = r.enter(t)
		}
	}
	winner, bid, err := race.Run(t.job, t.ceiling, entrants[:])
	if winner == race.None {
		return plan{row: &row{method: cmp.Or(t.method, Sweep)}, cost: outOfReach(math.Inf(1))}, err
	}
	p := plan{row: &solvers[winner], solver: bid.Way, cost: bid.Cost}
	if p.solver != nil {
		p.cost = p.solver.Cost() // a bid may also count what comes after the run
	}
	return p, nil
}

// unplanned gives a tiny graph to the branching search, if that would end about as soon
// as a race. Long weights and polynomials can make even a tiny graph worth a plan.
func (r *request) unplanned(j *job.Job, g *problem.Graph) (p plan, ok bool) {
	// A race and a compiled sweep take some times the least planning, and the bound
	// is some times too high. BenchmarkTinyGraph has graphs on both sides.
	const plans = 10
	if r.method != Auto || !IsTiny(&g.Rows) || !g.HasSides() {
		return p, false
	}
	search := branch.Bound(g, r.semiring, r.purpose)
	cost := search.Cost()
	return plan{row: branchRow, solver: search, cost: cost}, cost.Work <= plans*planningWork(&g.Rows) && j.Fits(cost)
}

// outOfReach is the cost of work that was not planned to the end. No limit admits it.
func outOfReach(work float64) job.Cost { return job.Cost{Work: work, Memory: math.Inf(1)} }
