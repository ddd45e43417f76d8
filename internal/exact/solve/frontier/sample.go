package frontier

import (
	"math/rand/v2"
	"slices"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/job"
)

// A sampler keeps the completions of every state, and draws a path through them.
type sampler struct {
	solver      *Solver
	weights     []algebra.Weight
	completions [][]algebra.Value
}

// NewSampler implements problem.Solver.
func (s *Solver) NewSampler(j *job.Job, weights []algebra.Weight) (problem.Sampler, error) {
	return &sampler{s, weights, s.newRun(j, weights, problem.Assignment{}).completions(1)}, j.Err()
}

func (d *sampler) Sum() algebra.Value { return d.completions[0][0] }

func (d *sampler) Draw(j *job.Job, rng *rand.Rand, degree int, choices []problem.Choice) error {
	r := d.solver.newRun(j, d.weights, problem.Assignment{})
	states := slices.Repeat([]int{problem.Either}, r.core.Len())
	at, rest := int32(0), degree
	for i := range r.layers {
		l, after := &r.layers[i], d.completions[i+1]
		arcs := l.arcs[at]
		out := algebra.Term{X: r.outFactor(l, arcs.ending), Y: arcs.follow(algebra.Out, after)}
		in := algebra.Term{X: r.inFactor(l), Y: arcs.follow(algebra.In, after)}
		if err := j.Err(); err != nil {
			return err
		}
		var state int
		state, _, rest = algebra.Choose(rng, rest, out, in)
		r.core.Decide(states, l.vertex, state)
		at = arcs.next[state]
	}
	// The path has settled the states. Given those, the degree is shared out afresh.
	return r.core.Complete(j, r.semiring, rng, d.weights, states, degree, choices)
}
