package biclique

import (
	"math/rand/v2"
	"slices"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/job"
)

// A sampler draws a leaf by its weight, and searches its task again to find it.
type sampler struct {
	*instance
	mixed mixture
	sum   algebra.Value
	terms [3]algebra.Term // the sets within the left class, within the right, and the others

	all     *problem.Graph // the members, with their groups as kinds, and no edges
	weights []algebra.Weight
}

// mixedTerm is the term of the sets that meet both classes. The others are numbered
// by their sides.
const mixedTerm = 2

// NewSampler implements problem.Solver.
func (s *Solver) NewSampler(j *job.Job, weights []algebra.Weight) (problem.Sampler, error) {
	w := s.restricted(problem.Assignment{}).newScale(j, weights)
	mixed, err := w.mixture(s.staffed(j), true)
	if err != nil {
		return nil, err
	}
	a, left, right := w.semiring, w.classes[0], w.classes[1]
	d := &sampler{instance: w.instance, mixed: mixed, sum: w.total(mixed)}
	d.terms = [...]algebra.Term{
		{X: right[algebra.Out], Y: a.Sum(left)},
		{X: left[algebra.Out], Y: a.Sum(right)},
		mixedTerm: {X: mixed.beyond, Y: mixed.sum},
	}
	d.all = &problem.Graph{Kind: s.groupOf}
	d.all.Start = make([]int32, len(s.groupOf)+1)
	for _, g := range s.groups {
		d.weights = append(d.weights, w.weigh(g.recipe))
	}
	return d, j.Err()
}

func (d *sampler) Sum() algebra.Value { return d.sum }

func (d *sampler) Draw(j *job.Job, rng *rand.Rand, degree int, choices []problem.Choice) error {
	drawn := make([]problem.Choice, d.all.Len())
	for {
		term, err := d.drawMembers(j, rng, degree, drawn)
		if err != nil {
			return err
		}
		// The empty set is within both classes, so it is rejected from the left one.
		// It is as likely to come from the right, so at least half the rounds end.
		isIn := func(c problem.Choice) bool { return c.State == algebra.In }
		if term != 0 || slices.ContainsFunc(drawn, isIn) {
			break
		}
	}
	// A vertex is In if any of its twins is, and has all their degrees.
	clear(choices)
	for _, members := range d.members {
		for i, m := range members {
			choices[m.vertex].Degree += drawn[i].Degree
			if drawn[i].State == algebra.In {
				choices[m.vertex].State = algebra.In
			}
		}
		drawn = drawn[len(members):]
	}
	return nil
}

// drawMembers fills in a choice for each member, and tells which term it came from.
func (d *sampler) drawMembers(j *job.Job, rng *rand.Rand, degree int, drawn []problem.Choice) (term int, err error) {
	states := slices.Repeat([]int{algebra.Out}, d.all.Len())
	term, _, rest := algebra.Choose(rng, degree, d.terms[:]...)
	if term == mixedTerm {
		task, key, rank := d.mixed.draw(j, rng, rest)
		d.newSearcher(j).find(task, key, rank, states)
	} else {
		for m := range int32(len(d.members[term])) {
			states[d.number(term, m)] = problem.Either
		}
	}
	if err := j.Err(); err != nil {
		return term, err
	}
	// Complete shares out the degree anew, so only the leaf had to be drawn.
	return term, d.all.Complete(j, d.semiring, rng, d.weights, states, degree, drawn)
}

// find records the states of the leaf of some rank among those of a task with a key.
func (s *searcher) find(task int, key, rank uint64, states []int) {
	s.search(task, func(met uint64) bool {
		switch {
		case met != key:
			return true
		case rank > 0:
			rank--
			return true
		}
		for m, state := range s.leafMembers {
			states[m] = state
		}
		return false
	})
}
