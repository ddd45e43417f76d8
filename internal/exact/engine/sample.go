package engine

import (
	"math/rand/v2"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/problem/fold"
	"github.com/sharpbis/bis/internal/job"
)

// A Sampler draws sets. It is safe for concurrent use.
type Sampler struct {
	vertices int
	reduced  *fold.Reduced
	weights  []algebra.Weight
	cores    []problem.Sampler
	product  algebra.Product
}

// NewSampler runs an engine that is prepared for Sampling.
func (e *Engine) NewSampler(j *job.Job) (*Sampler, error) {
	a := e.semiring.For(j)
	weights, err := e.reduced.Weights(j, a, a.BaseWeights(), problem.Sampling)
	if err != nil {
		return nil, err
	}
	s := &Sampler{vertices: e.vertices, reduced: e.reduced, weights: weights}
	sums, err := e.eachCore(j, func(j *job.Job, core int) (algebra.Value, error) {
		sampler, err := e.plans[core].solver.NewSampler(j, weights)
		if err != nil {
			return algebra.Value{}, err
		}
		s.cores = append(s.cores, sampler)
		return sampler.Sum(), nil
	})
	if err != nil {
		return nil, err
	}
	s.product = a.Product(e.reduced.Factors(a, weights, sums))
	return s, j.Err()
}

// Draw returns the vertices, ascending, of a uniformly random set among those of
// the given degree in y. There must be one.
func (s *Sampler) Draw(j *job.Job, rng *rand.Rand, degree int) ([]int32, error) {
	choices := make([]problem.Choice, s.vertices)
	drawCore := func(core, degree int, within []problem.Choice) error {
		return s.cores[core].Draw(j, rng, degree, within)
	}
	if err := s.reduced.Draw(j, rng, s.weights, s.product, degree, drawCore, choices); err != nil {
		return nil, err
	}
	var set []int32
	for v, choice := range choices {
		if choice.State == algebra.In {
			set = append(set, int32(v))
		}
	}
	return set, nil
}
