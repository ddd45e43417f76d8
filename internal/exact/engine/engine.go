// Package engine sums, in any semiring, over the sets that a [problem.Shape] allows:
// the independent sets of a graph, or the downsets of an order. That is the partition
// function of a graphical model with a binary variable for each vertex, and a
// constraint for each edge.
//
// That one algorithm answers many questions by a change of semiring is the
// generalised distributive law (Aji and McEliece), and Dechter's bucket elimination
// is its usual form. No one method suits all graphs, so the engine folds the graph
// (package fold), lets its solvers race for each core that is left (package race),
// and multiplies the results. docs/engine.md works an example.
//
// Read engine.go, then solvers.go for the table of solvers and bids.go for how each
// is priced; then marginals.go, sample.go, shard.go and cache.go.
package engine

import (
	"cmp"
	"math"
	"slices"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/problem/fold"
	"github.com/sharpbis/bis/internal/exact/solve/ordering"
	"github.com/sharpbis/bis/internal/graph/csr"
	"github.com/sharpbis/bis/internal/job"
)

// tinyVertices is the size up to which branching may take less time than a plan.
const tinyVertices = 44

// Options say what an engine is for.
type Options struct {
	Purpose problem.Purpose
	Method  Method
	Shard   Shard

	// Rival is the work of the caller's other way to the answer, or 0. It
	// bounds the time spent on planning.
	Rival float64

	// Cache, if not nil, keeps the plan, and may have it already.
	Cache *Cache
}

// An Engine is a graph with a plan. It may be run many times, and at once.
type Engine struct {
	semiring algebra.Semiring
	vertices int
	reduced  *fold.Reduced
	plans    []plan // by core
	shard    shardPlan
	cost     job.Cost
	room     int64 // the memory that is left for a solver
}

// Floor estimates the least work that Prepare takes.
func Floor(g *csr.Rows) float64 {
	if IsTiny(g) {
		return 0
	}
	return planningWork(g)
}

// planningWork estimates folding a graph, and a first order for it.
func planningWork(g *csr.Rows) float64 {
	const stepsPerVertex, stepsPerEdge = 1500, 50
	return float64(stepsPerVertex*float64(g.Len())) + float64(stepsPerEdge*float64(g.NumEdges()))
}

// IsTiny reports whether the engine plans for g in microseconds.
func IsTiny(g *csr.Rows) bool { return g.Len() <= tinyVertices }

// Prepare plans. The engine may be run only if its cost fits the job and, given a
// Rival, is no more work than that: planning stops at either. The plan depends on
// the job's limits, and not on its workers.
func Prepare(j *job.Job, g problem.Shape, a algebra.Semiring, o Options) (*Engine, error) {
	if o.Cache != nil {
		return o.Cache.prepare(j, g, a, o)
	}
	e := &Engine{semiring: a, vertices: g.Len(), shard: shardPlan{core: noCore, skipped: o.Shard.Index > 0}}
	r := request{semiring: &e.semiring, purpose: o.Purpose, method: o.Method, ceiling: j.WorkLimit}
	if o.Rival > 0 {
		r.ceiling = min(r.ceiling, o.Rival)
	}
	whole := problem.Of(g, r.semiring)
	if p, ok := r.unplanned(j, whole); ok && o.Shard.Count <= 1 { // not even worth folding
		e.reduced, e.plans, e.cost, e.room = fold.Whole(whole), []plan{p}, p.cost, j.MemoryLimit
		return e, nil
	}
	var err error
	e.reduced, err = fold.Reduce(j, whole)
	if err != nil {
		return nil, err
	}
	e.cost = e.reduced.Cost(r.semiring, o.Purpose)
	if o.Shard.Count > 1 {
		return e, e.prepareShard(j, r, o.Shard)
	}
	return e, e.chooseSolvers(j, r, make([]*ordering.Search, len(e.reduced.Cores)))
}

// chooseSolvers stops early, with the cost so far, once that passes the ceiling. It
// goes on with the searches for orders that are not nil.
func (e *Engine) chooseSolvers(j *job.Job, r request, orders []*ordering.Search) error {
	const leastShare = 16 // of the limit, so that a refusal has the price of a sane plan
	shared := e.cost.Memory
	e.room = max(j.MemoryLimit/leastShare, j.MemoryLimit-int64(min(shared, math.MaxInt64/2)))
	inner := *j
	inner.MemoryLimit = e.room
	for i, core := range e.reduced.Cores {
		t := task{request: r, job: &inner, core: core, orders: orders[i]}
		p, err := t.choose()
		if err != nil {
			return err
		}
		if i == e.shard.core {
			p.cost.Work *= e.shard.share
		}
		e.plans = append(e.plans, p)
		e.cost.Work += p.cost.Work
		e.cost.Memory = max(e.cost.Memory, shared+p.cost.Memory) // the cores run one by one
		e.cost.PerWorker = max(e.cost.PerWorker, p.cost.PerWorker)
		if r.purpose == problem.Sampling { // but a sampler keeps the tables of all
			shared = e.cost.Memory
		}
		if e.cost.Work > r.ceiling {
			break
		}
	}
	return nil
}

// Cost estimates the run.
func (e *Engine) Cost() job.Cost { return e.cost }

// Method returns the method that does the most work. Folding is elimination.
func (e *Engine) Method() Method {
	if len(e.plans) == 0 {
		return Sweep
	}
	return e.dearest().row.method
}

func (e *Engine) dearest() plan {
	return slices.MaxFunc(e.plans, func(p, q plan) int { return cmp.Compare(p.cost.Work, q.cost.Work) })
}

// eachCore returns the sum over each core, from solve, and reports the progress.
func (e *Engine) eachCore(j *job.Job, solve func(j *job.Job, core int) (algebra.Value, error)) ([]algebra.Value, error) {
	sums := make([]algebra.Value, len(e.plans))
	// Never 0, since it divides.
	done, due := 0.0, 1.0
	for _, p := range e.plans {
		due += p.cost.Work
	}
	for i, p := range e.plans {
		next := done + p.cost.Work/due
		part := j.Part(done, next)
		// What the plan was made for: the weights and the product take the rest.
		part.MemoryLimit = min(j.MemoryLimit, e.room)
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

// Sum returns the sum of the weights of the sets, or the shard's part.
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
		return e.plans[core].solver.Sum(j, weights, problem.Assignment{})
	})
	if err != nil {
		return algebra.Value{}, err
	}
	return a.MulAll(e.reduced.Factors(a, weights, sums)), j.Err()
}
