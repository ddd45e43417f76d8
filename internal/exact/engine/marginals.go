package engine

import (
	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/job"
)

// Marginals returns the sum over the sets and, for each vertex, the
// part of it in which the vertex is In. The engine must be prepared for
// Marginalizing, with weights that are positive numbers.
func (e *Engine) Marginals(j *job.Job) (total algebra.Value, marginals []algebra.Value, err error) {
	a := e.semiring.For(j)
	weights, err := e.reduced.Weights(j, a, a.BaseWeights(), problem.Marginalizing)
	if err != nil {
		return total, nil, err
	}
	within := make([][]algebra.Value, len(e.plans))
	sums, err := e.eachCore(j, func(j *job.Job, core int) (sum algebra.Value, err error) {
		sum, within[core], err = e.plans[core].solver.Marginals(j, weights)
		return sum, err
	})
	if err != nil {
		return total, nil, err
	}
	return e.reduced.Marginals(j, a, weights, algebra.Word(1), sums, within)
}
