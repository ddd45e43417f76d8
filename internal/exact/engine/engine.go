// Package engine sums over the independent sets of any bipartite graph, in any
// semiring: the partition function of a graphical model with one binary variable
// for each vertex and one constraint for each edge.
//
// That one algorithm answers many questions by a change of semiring is the
// generalised distributive law (Aji and McEliece), and Dechter's bucket elimination
// is its usual form. No one method suits all graphs, so the engine folds the graph
// (package fold), lets its solvers race for each core that is left, by their
// estimated cost, and multiplies the results. docs/engine.md works an example.
//
// Read engine.go, then solvers.go for the table of solvers and race.go for the
// choice among them; then marginals.go, sample.go and shard.go. Of the packages
// below, begin with semiring and weighted.
package engine

import (
	"math"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/problem/fold"
	"github.com/sharpbis/bis/internal/exact/solve/biclique"
	"github.com/sharpbis/bis/internal/exact/solve/eliminate"
	"github.com/sharpbis/bis/internal/exact/solve/frontier"
	"github.com/sharpbis/bis/internal/exact/solve/hybrid"
	"github.com/sharpbis/bis/internal/exact/solve/transform"
	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/job"
)

// tinyVertices is the size up to which a graph is branched on as it comes.
const tinyVertices = 44

// Options say what an engine is for.
type Options struct {
	Purpose problem.Purpose
	Method  Method
	Shard   Shard

	// Rival is the work of the caller's other way to the answer, or 0. It
	// bounds the time spent on planning.
	Rival float64
}

// An Engine is a graph with a plan.
type Engine struct {
	semiring algebra.Semiring
	vertices int
	reduced  *fold.Reduced
	solvers  []problem.Solver // by core
	shard    shardPlan
	cost     job.Cost
	method   Method // of the dearest core
}

// Floor estimates the least work that Prepare takes.
func Floor(g *adjacency.Graph) float64 {
	const stepsPerVertex, stepsPerEdge = 1500, 50
	if IsTiny(g) {
		return 0
	}
	return stepsPerVertex*float64(g.Len()) + stepsPerEdge*float64(g.NumEdges())
}

// IsTiny reports whether the engine counts g in microseconds, with no plan.
func IsTiny(g *adjacency.Graph) bool { return g.Len() <= tinyVertices }

// Prepare plans. The engine may be run only if its cost fits the job and, given a
// Rival, is no more work than that: planning stops at either.
func Prepare(j *job.Job, g *adjacency.Graph, a algebra.Semiring, o Options) (*Engine, error) {
	e := &Engine{semiring: a, vertices: g.Len(), shard: shardPlan{core: noCore, skipped: o.Shard.Index > 0}, method: Sweep}
	var err error
	if IsTiny(g) && o.Method == Auto && o.Shard.Count <= 1 {
		e.reduced = fold.Whole(problem.Of(problem.TwoSided(g), &e.semiring))
	} else {
		e.reduced, err = fold.Reduce(j, problem.Of(problem.TwoSided(g), &e.semiring))
	}
	if err != nil {
		return nil, err
	}
	e.cost = e.reduced.Cost(&e.semiring, o.Purpose)
	c := chooser{semiring: e.semiring.For(j), purpose: o.Purpose, method: o.Method, ceiling: j.WorkLimit}
	if o.Rival > 0 {
		c.ceiling = min(c.ceiling, o.Rival)
	}
	if o.Shard.Count > 1 {
		return e, e.prepareShard(j, c, o.Shard)
	}
	return e, e.chooseSolvers(j, c)
}

// chooseSolvers stops early, with the cost so far, once that passes the ceiling.
func (e *Engine) chooseSolvers(j *job.Job, c chooser) error {
	shared, dearest := e.cost.Memory, -1.0
	inner := *j
	inner.MemoryLimit = max(j.MemoryLimit/16, j.MemoryLimit-int64(min(shared, math.MaxInt64/2)))
	for i, core := range e.reduced.Cores {
		solver, method, err := c.choose(&inner, core)
		if err != nil {
			return err
		}
		cost := solver.Cost()
		if i == e.shard.core {
			cost.Work *= e.shard.share
		}
		e.solvers = append(e.solvers, solver)
		if cost.Work > dearest {
			dearest, e.method = cost.Work, method
		}
		e.cost.Work += cost.Work
		e.cost.Memory = max(e.cost.Memory, shared+cost.Memory)
		if c.purpose == problem.Sampling {
			shared = e.cost.Memory
		}
		if e.cost.Work > c.ceiling {
			break
		}
	}
	return nil
}

// Cost estimates the run.
func (e *Engine) Cost() job.Cost { return e.cost }

// Method returns the method that does the most work.
func (e *Engine) Method() Method { return e.method }

// eachCore returns the sum over each core, from solve, and reports the progress.
func (e *Engine) eachCore(j *job.Job, solve func(j *job.Job, core int) (algebra.Value, error)) ([]algebra.Value, error) {
	sums := make([]algebra.Value, len(e.solvers))
	done, due := 0.0, 1.0
	for _, solver := range e.solvers {
		due += solver.Cost().Work
	}
	for i, solver := range e.solvers {
		next := done + solver.Cost().Work/due
		part := j.Part(done, next)
		if e.semiring.Rounds() && !addsInOneOrder(solver) {
			part.Workers = 1
		}
		sum, err := solve(part, i)
		if err != nil {
			return nil, err
		}
		sums[i] = sum
		done = next
		j.Report(done)
	}
	return sums, j.Err()
}

// addsInOneOrder reports whether a solver rounds alike on any number of workers.
func addsInOneOrder(solver problem.Solver) bool {
	switch solver.(type) {
	case *eliminate.Sweep, *hybrid.Solver, *transform.Solver, *biclique.Solver, *frontier.Solver:
		return true
	}
	return false
}

// Sum returns the sum of the weights of the independent sets, or the shard's part.
func (e *Engine) Sum(j *job.Job) (algebra.Value, error) {
	if e.shard.skipped {
		return algebra.Value{}, nil
	}
	a := e.semiring.For(j)
	weights, err := e.reduced.Weights(j, a, a.BaseWeights(), problem.Summing)
	if err != nil {
		return algebra.Value{}, err
	}
	sums, err := e.eachCore(j, func(j *job.Job, core int) (algebra.Value, error) {
		if core == e.shard.core {
			return e.sumShard(j, weights)
		}
		return e.solvers[core].Sum(j, weights, problem.Assignment{})
	})
	if err != nil {
		return algebra.Value{}, err
	}
	return a.MulAll(e.reduced.Factors(a, weights, sums)), j.Err()
}
