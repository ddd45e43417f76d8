package problem

import (
	"sync/atomic"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/job"
)

// MarginalsBySums is Solver.Marginals for a solver whose work falls steeply when a
// vertex is In. It sums once for the whole graph, and then once for each vertex,
// on one worker each. The sum over an assignment must allow concurrent calls.
func (g *Graph) MarginalsBySums(j *job.Job, sum func(*job.Job, Assignment) (algebra.Value, error)) (algebra.Value, []algebra.Value, error) {
	total, err := sum(j.Part(0, 0), Assignment{})
	if err != nil {
		return algebra.Value{}, nil, err
	}
	// The sums run side by side, so each has one worker and reports no progress.
	alone := j.Part(0, 0)
	alone.Workers = 1
	marginals := make([]algebra.Value, g.Len())
	var done atomic.Int64
	err = j.Each(len(marginals), func(_, v int) (err error) {
		_, in := g.Split(Assignment{}, int32(v))
		marginals[v], err = sum(alone, in)
		j.Report(float64(done.Add(1)) / float64(len(marginals)))
		return err
	})
	return total, marginals, err
}
