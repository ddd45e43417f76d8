package estimate

import (
	"errors"
	"math/big"

	"github.com/sharpbis/bis/internal/exact"
	"github.com/sharpbis/bis/internal/exact/engine"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/fault"
	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/job"
)

// follow takes what the search for a route returned, and gives a function that runs the
// route and also returns its price.
func follow[T any](route exact.Route[T], err error) func(*job.Job) (T, float64, error) {
	return func(j *job.Job) (result T, work float64, _ error) {
		if err != nil {
			return result, 0, err
		}
		result, err := route.Run(j)
		return result, route.Cost.Work, err
	}
}

// refuseBelowFloor refuses a WorkLimit that the engine's planning alone would use up.
func refuseBelowFloor(j *job.Job, g *adjacency.Graph) error {
	if engine.Floor(&g.Rows) > j.WorkLimit {
		return fault.ErrTooLarge
	}
	return nil
}

// A planner decides when it is worth asking the exact engine about a graph that chains can
// take on. Its plans for a wide graph take many times its floor, which is often all the
// time that the chains need.
type planner struct {
	limit float64 // the call's own WorkLimit
}

// refuse returns ErrTooLarge unless g is small, or the job's budget is ample or about all
// that there is.
func (p planner) refuse(j *job.Job, g *adjacency.Graph) error {
	const ample = 32
	if floor := engine.Floor(&g.Rows); floor > freeSteps && j.WorkLimit < min(ample*floor, p.limit/2) {
		return fault.ErrTooLarge
	}
	return refuseBelowFloor(j, g)
}

// ExactTotal counts the independent sets, or gives ErrTooLarge quickly.
func ExactTotal(j *job.Job, g *adjacency.Graph) (*big.Int, error) {
	if err := refuseBelowFloor(j, g); err != nil {
		return nil, err
	}
	count, _, err := follow(exact.Call{Job: j, Graph: problem.TwoSided(g)}.Total())(j)
	return count, err
}

// offerEach calls solve for each of n components, which share the job's WorkLimit. solve
// returns the work that it took. The result is the last refusal, or else ErrTooLarge, and
// any error of another kind.
func offerEach(j *job.Job, n int, solve func(j *job.Job, i int) (float64, error)) (refusal, err error) {
	budget := *j
	if n > 1 {
		budget = *j.Part(0, 0)
	}
	refusal = fault.ErrTooLarge
	for i := range n {
		switch work, err := solve(&budget, i); {
		case err == nil:
			budget.WorkLimit = max(budget.WorkLimit-work, 1)
		case errors.Is(err, fault.ErrTooLarge):
			refusal = err
			budget.WorkLimit = max(budget.WorkLimit/2, 1) // for the planning, which is wasted
		default:
			return nil, err
		}
	}
	return refusal, nil
}
