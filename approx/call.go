package approx

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/convert"
	"github.com/sharpbis/bis/internal/estimate"
	"github.com/sharpbis/bis/internal/estimate/hardcore"
	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/job"
)

// A call is one estimate, from its checked arguments to its result.
type call struct {
	job    *job.Job
	graph  *adjacency.Graph
	method Method
}

// start begins a call, unless a check of the arguments has failed. The caller must end it.
func (e Estimator) start(ctx context.Context, g *bipartite.Graph, checks ...error) (call, error) {
	if err := cmp.Or(checks...); err != nil {
		return call{}, err
	}
	j, err := job.Start(ctx, job.Settings{Workers: e.Workers, MemoryLimit: e.MemoryLimit, WorkLimit: e.WorkLimit, Progress: e.Progress})
	if err != nil {
		return call{}, err
	}
	graph, err := convert.Graph(g)
	return call{j, graph, e.Method}, err
}

// end reports completion if there is no error, and otherwise says what would help.
func (c call) end(err error, a advice) error {
	c.job.Unwatch()
	if err != nil {
		return a.explain(c.job, err)
	}
	c.job.Finish()
	return nil
}

// counted ends a call whose count is known exactly.
func (c call) counted(count *big.Int) (Estimate, error) {
	return exactly(count), c.end(nil, advice{})
}

// race runs an estimate, against an exact count unless a method is forced. It returns the
// count if that wins. An exact method that keeps its answer to itself returns nil.
func (c call) race(r estimate.Race, exact func(*job.Job) (*big.Int, error)) (count *big.Int, err error) {
	if c.method == Auto {
		r.Exact = func(j *job.Job) (err error) {
			count, err = exact(j)
			return err
		}
	}
	if err := r.Run(c.job); err != nil {
		return nil, err
	}
	return count, nil
}

// weigh checks the weights, and returns the graph with them.
func (c call) weigh(left, right []float64) (hardcore.Input, error) {
	if err := cmp.Or(checkWeights("left", left, c.graph.Left), checkWeights("right", right, c.graph.Right)); err != nil {
		return hardcore.Input{}, err
	}
	var weights []float64
	if left != nil || right != nil {
		weights = slices.Repeat([]float64{1}, c.graph.Len())
		copy(weights, left)
		copy(weights[c.graph.Left:], right)
	}
	return hardcore.NewInput(c.job, c.graph, weights)
}

// newKey seeds a run from src, or afresh if that is nil or a nil pointer.
func newKey(src rand.Source) job.Key { return job.NewKey(job.SourceOrFresh(src)) }

func checkShare(name string, share float64) error {
	if !(0 < share && share < 1) {
		return fmt.Errorf("%w: %s is %g, want more than 0 and less than 1", ErrInvalid, name, share)
	}
	return nil
}

func checkWeights(name string, weights []float64, vertices int) error {
	if weights != nil && len(weights) != vertices {
		return fmt.Errorf("%w: %s has %d weights, and its class has %d vertices", ErrInvalid, name, len(weights), vertices)
	}
	for i, w := range weights {
		if !(0 <= w && w <= math.MaxFloat64) {
			return fmt.Errorf("%w: the weight %s[%d] is %g, want a finite number of 0 or more", ErrInvalid, name, i, w)
		}
	}
	return nil
}
