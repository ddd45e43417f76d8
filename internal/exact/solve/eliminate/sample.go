package eliminate

import (
	"math/rand/v2"
	"sync"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/job"
)

// A sampler keeps every table of a sweep, and draws sets by walking them from
// the roots down. It is safe for concurrent use.
type sampler struct {
	*schedule
	tables   []*algebra.Table
	product  algebra.Product
	indexers sync.Pool
}

// NewSampler runs the sweep, which must be planned for Sampling.
func (s *Sweep) NewSampler(j *job.Job, weights []algebra.Weight) (problem.Sampler, error) {
	r := s.newRunner(j, s.whole, weights, nil)
	if err := r.forward(0, len(r.steps), func(int32) bool { return false }); err != nil {
		return nil, err
	}
	product := r.semiring.Product(r.rootValues())
	return &sampler{schedule: s.whole, tables: r.tables, product: product}, j.Err()
}

// Sum returns the sum over all the sets.
func (s *sampler) Sum() algebra.Value { return s.product.Value() }

// Draw fills in the choice for each vertex of the core, in a uniformly random
// set of the given degree.
func (s *sampler) Draw(j *job.Job, rng *rand.Rand, degree int, choices []problem.Choice) error {
	// An indexer is scratch space, and draws may run at once.
	x, ok := s.indexers.Get().(*indexer)
	if !ok {
		x = new(indexer)
	}
	defer s.indexers.Put(x)
	degrees := make([]int, len(s.steps))
	for i, share := range s.product.Split(rng, degree) {
		degrees[s.roots[i]] = share
	}
	// From the roots down, a step's separator has been chosen before the step is reached.
	for i := len(s.steps) - 1; i >= 0; i-- {
		if err := j.Err(); err != nil {
			return err
		}
		at := &s.steps[i]
		if at.weightOf != none {
			choices[at.weightOf].Degree = degrees[i]
			continue
		}
		x.load(s.schedule, at.bag)
		var set mask
		for k := at.eliminated; k < len(at.bag); k++ {
			set |= mask(choices[s.order[at.bag[k]]].State) << k
		}
		// A weight with no table of its own is a monomial, and takes its degree here.
		var shifts [2]algebra.Shift
		if at.implicit != 0 {
			shifts = s.shifts(at.bag[0])
		}
		var terms [2]algebra.Term // a state that the separator rules out keeps the term 0
		for state := range 1 + at.eliminated {
			if at.eliminated == 0 || x.allows(set, state) {
				terms[state] = s.term(x, at, set|mask(state), shifts[state])
			}
		}
		state, first, second := algebra.Choose(rng, degrees[i], terms[:1+at.eliminated]...)
		if at.eliminated > 0 {
			choices[s.order[at.bag[0]]] = problem.Choice{State: state, Degree: shifts[state].Y}
		}
		degrees[at.inputs[0]] = first
		if at.inputs[1] != none {
			degrees[at.inputs[1]] = second
		}
	}
	return nil
}

func (s *sampler) term(x *indexer, at *step, set mask, shift algebra.Shift) algebra.Term {
	t := algebra.Term{X: s.tables[at.inputs[0]].View(x.rank(at.separators[0], set)), Y: algebra.Word(1), Shift: shift.Y}
	if at.inputs[1] != none {
		t.Y = s.tables[at.inputs[1]].View(x.rank(at.separators[1], set))
	}
	return t
}
