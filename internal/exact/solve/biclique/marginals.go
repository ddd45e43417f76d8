package biclique

import (
	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/job"
)

// roundingLanes is the number of sums into which the tasks are dealt where sums round.
// It is fixed, so that the order of the terms does not depend on the workers.
const roundingLanes = 32

// Marginals implements problem.Solver. It needs a solver that was made for that purpose.
func (s *Solver) Marginals(j *job.Job, weights []algebra.Weight) (algebra.Value, []algebra.Value, error) {
	total, err := s.Sum(j.Part(0, 0), weights, problem.Assignment{})
	if err != nil {
		return algebra.Value{}, nil, err
	}
	w := s.restricted(problem.Assignment{}).newScale(j, weights)
	marginals, err := w.marginals(s.staffed(j))
	return total, marginals, err
}

// marginals credits each leaf to its members, which must be whole vertices. Marginals
// are of numbers, with no Out of 0, so it can divide weights out of a product.
func (w *scale) marginals(j *job.Job) ([]algebra.Value, error) {
	a, lanes := w.semiring, j.Workers
	if a.Rounds() {
		lanes = roundingLanes
	}
	// A member's credit is the weight of all the others, in the sets that hold it.
	credits := make([][]algebra.Value, lanes)
	allOut := a.Mul(w.classes[0][algebra.Out], w.classes[1][algebra.Out])
	_, err := w.searchAll(j, lanes, func(s *searcher, task int) {
		if credits[task%lanes] == nil {
			credits[task%lanes] = make([]algebra.Value, len(w.groupOf))
		}
		credit := credits[task%lanes]
		s.search(task, func(uint64) bool {
			own, out := algebra.Word(1), algebra.Word(1)
			for m, state := range s.leafMembers {
				own, out = a.Mul(own, w.weight(m, state)), a.Mul(out, w.weight(m, algebra.Out))
			}
			// The short factors are gathered first, so the long product is touched twice.
			leaf := a.Mul(own, a.Quo(allOut, out))
			for m, state := range s.leafMembers {
				credit[m] = a.Add(credit[m], a.Quo(leaf, w.weight(m, state)))
			}
			return true
		})
	})
	if err != nil {
		return nil, err
	}
	var within [2]algebra.Value // the sum over the sets within each class
	for side, class := range w.classes {
		within[side] = a.Mul(a.Sum(class), w.classes[1-side][algebra.Out])
	}
	marginals := make([]algebra.Value, w.core.Len())
	err = j.Each(len(w.groupOf), func(_, i int) error {
		m := int32(i)
		side, index := w.place(m)
		// Within its own class a member is free, whatever the others are.
		sum := a.Quo(within[side], w.weight(m, problem.Either))
		for _, credit := range credits {
			if credit != nil {
				sum = a.Add(sum, credit[m])
				credit[m] = algebra.Value{} // so that a long credit goes as its marginal comes
			}
		}
		marginals[w.members[side][index].vertex] = a.Mul(sum, w.weight(m, algebra.In))
		return nil
	})
	if err != nil {
		return nil, err
	}
	return marginals, j.Err()
}
