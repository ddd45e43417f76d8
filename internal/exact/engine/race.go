package engine

import (
	"math"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/solve/branch"
	"github.com/sharpbis/bis/internal/exact/solve/eliminate"
	"github.com/sharpbis/bis/internal/exact/solve/hybrid"
	"github.com/sharpbis/bis/internal/exact/solve/ordering"
	"github.com/sharpbis/bis/internal/job"
)

// A core with this few vertices, and this light, is branched on unplanned.
const tinyCore, tinyMass = 24, 60

// A chooser picks the solver for each core of one call.
type chooser struct {
	semiring *algebra.Semiring
	purpose  problem.Purpose
	method   Method
	ceiling  float64 // the work above which an answer is of no use
	shards   int
	searches map[*problem.Graph]*ordering.Search // plans to keep and reuse, if not nil
}

// A race is the choice for one core, in progress.
type race struct {
	chooser
	job  *job.Job
	core *problem.Graph

	best       problem.Solver
	bestMethod Method

	search *ordering.Search // for the sweep's order; nil if it may not enter
	swept  bool             // the sweep has been priced exactly
	hybrid *hybrid.Solver

	hybridEntered, searchEntered bool

	qualified                    bool    // the qualifiers have had their turn
	bicliqueTrial, frontierTrial float64 // the steps that each was last allowed
}

func (c chooser) choose(j *job.Job, core *problem.Graph) (problem.Solver, Method, error) {
	if mass := core.TotalMass().Len(); c.method == Auto && (mass <= tinyVertices || core.Len() <= tinyCore && mass <= tinyMass) {
		return branch.New(core, c.semiring), Branch, nil
	}
	r := &race{chooser: c, job: j, core: core, best: outOfReach{work: math.Inf(1)}, bestMethod: Sweep}
	if !c.allows(Sweep) {
		r.bestMethod = c.method
	}
	r.run(qualifiers())
	if r.isSettled() {
		return r.best, r.bestMethod, j.Err()
	}
	r.qualified = true
	if c.allows(Sweep) {
		r.search = c.startSearch(j, core)
	}
	r.run(entrants())
	return r.best, r.bestMethod, j.Err()
}

func (r *race) run(entrants []entrant) {
	for _, e := range entrants {
		if !r.allows(e.method) || r.job.Err() != nil || r.isSettled() {
			continue
		}
		if solver := e.enter(r); solver != nil && r.job.Prefers(solver.Cost(), r.best.Cost()) {
			r.best, r.bestMethod = solver, e.method
		}
	}
}

// isSettled reports whether the leader would finish before the others were priced.
func (r *race) isSettled() bool { return r.leads() && r.best.Cost().Work <= orderingWork(r.core) }

func (c chooser) allows(m Method) bool { return c.method == Auto || c.method == m }

func (c chooser) startSearch(j *job.Job, core *problem.Graph) *ordering.Search {
	if search, ok := c.searches[core]; ok {
		return search
	}
	search := ordering.Start(j, core, c.semiring)
	if c.searches != nil {
		c.searches[core] = search
	}
	return search
}

// leads reports whether some solver is within the limits.
func (r *race) leads() bool { return r.job.Fits(r.best.Cost()) }

// bar returns the work that a solver must beat.
func (r *race) bar() float64 {
	if r.leads() {
		return min(r.ceiling, r.best.Cost().Work)
	}
	return r.ceiling
}

// stake returns the least work in sight: the bar, or the sweep along a greedy order.
func (r *race) stake() float64 {
	if r.search != nil && !r.swept {
		return min(r.bar(), r.sweepWork())
	}
	return r.bar()
}

// sweepWork estimates the sweep along the best order so far, for the race's purpose.
func (r *race) sweepWork() float64 {
	if r.purpose == problem.Marginalizing {
		return float64(eliminate.MarginalPasses * r.search.Work())
	}
	return r.search.Work()
}

// outOfReach stands in for a solver where there is none. It has only a cost,
// which no limit admits.
type outOfReach struct {
	problem.Solver
	work float64
}

func (o outOfReach) Cost() job.Cost { return job.Cost{Work: o.work, Memory: math.Inf(1)} }
