package engine

import (
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/solve/biclique"
	"github.com/sharpbis/bis/internal/exact/solve/branch"
	"github.com/sharpbis/bis/internal/exact/solve/frontier"
	"github.com/sharpbis/bis/internal/exact/solve/transform"
)

// This file holds the rows of the table for the solvers that need no elimination order.

func enterTransform(r *race) problem.Solver {
	solver := transform.New(r.job, r.core, r.semiring, r.purpose)
	if solver == nil {
		return nil
	}
	return solver
}

// planningWork is about the least that the entrants take to price a core.
func planningWork(core *problem.Graph) float64 {
	const stepsPerEdge = 400
	return float64(stepsPerEdge * float64(core.NumEdges()))
}

// orderingWork is planningWork for a core whose density slows the greedy orders too.
func orderingWork(core *problem.Graph) float64 {
	const sparseDegree, mostFactor = 8, 5
	factor := float64(len(core.Adjacent)) / float64(sparseDegree*core.Len())
	return float64(planningWork(core) * max(1, min(factor, mostFactor)))
}

// trial returns the steps that a solver may spend to learn its price, or 0 if that
// is too little more than it had last. It is for the solvers that learn it by doing
// a part of their work.
func (r *race) trial(last *float64) float64 {
	const growth = 4
	effort := r.allowance()
	if effort < float64(growth*(*last)) {
		return 0
	}
	*last = effort
	return effort
}

func (r *race) allowance() float64 {
	const share, lastHopeShare, most, estimatesPerFloor = 0.01, 0.25, 3e9, 30
	stake := r.stake()
	effort, lastHope := float64(share*stake), stake >= r.job.WorkLimit
	if lastHope {
		effort = float64(lastHopeShare * stake)
	}
	switch {
	case !r.qualified && lastHope: // even above the limit, so that a refusal can tell the price
		return planningWork(r.core)
	case !r.qualified && !r.leads():
		return min(planningWork(r.core), stake)
	case !r.qualified:
		return min(planningWork(r.core), effort)
	case !r.searchEntered: // no more than the search's estimate takes, which it may spare
		return min(most, effort, branch.Floor(r.core)/estimatesPerFloor)
	}
	return min(most, effort)
}

func enterBiclique(r *race) problem.Solver {
	// With fewer edges, there are more compatible pairs than edges.
	if 2*int64(r.core.NumEdges()) < int64(r.core.Left)*int64(r.core.Right) {
		return nil
	}
	solver := biclique.New(r.job, r.core, r.semiring, r.purpose, r.trial(&r.bicliqueTrial))
	if solver == nil {
		return nil
	}
	return solver
}

func enterFrontier(r *race) problem.Solver {
	// On a sparser core, it is tried only where variable elimination has failed.
	const leastDegree = 8
	if len(r.core.Adjacent) < leastDegree*r.core.Len() && (!r.swept || r.leads()) {
		return nil
	}
	solver := frontier.New(r.job, r.core, r.semiring, r.purpose, r.trial(&r.frontierTrial))
	if solver == nil {
		return nil
	}
	return solver
}

// searchFloors is how many of its floors a leader must cost for the search to be estimated.
const searchFloors = 8

func enterSearch(r *race) problem.Solver {
	const leastDegree = 5 // below which a sweep nearly always wins, so the search waits to see its price
	if r.search != nil && len(r.core.Adjacent) < leastDegree*r.core.Len() {
		return nil
	}
	if r.best == r.hybrid && r.leads() && r.stake() <= thrift*branch.Floor(r.core) {
		return nil
	}
	if floor := branch.Floor(r.core); r.search != nil && r.stake() <= floor || r.leads() && r.stake() <= searchFloors*floor {
		return nil
	}
	return estimateSearch(r)
}

// enterSearchLate is for a core that seemed to suit a sweep, if that proved dear.
func enterSearchLate(r *race) problem.Solver {
	if r.searchEntered || r.leads() && r.stake() <= searchFloors*branch.Floor(r.core) {
		return nil
	}
	return estimateSearch(r)
}

func estimateSearch(r *race) problem.Solver {
	r.searchEntered = true
	if r.method == Auto && !branch.Suits(r.core) {
		return nil
	}
	search := branch.New(r.core, r.semiring)
	if search != nil {
		search.Estimate(r.job, r.purpose, r.stake(), r.stake() == r.ceiling)
	}
	return search
}
