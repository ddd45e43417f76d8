package biclique

import (
	"math/rand/v2"
	"slices"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/solve/histogram"
	"github.com/sharpbis/bis/internal/graph/bitset"
	"github.com/sharpbis/bis/internal/job"
)

// A sampler draws a leaf from the histogram, and searches its task again to find it.
type sampler struct {
	*instance
	tree  histogram.Tree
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
	d := &sampler{instance: s.restricted(problem.Assignment{})}
	chunks := make([][]histogram.Bin, len(s.members[s.largerSide()]))
	if _, err := d.searchAll(j, func(s *searcher, task int) { chunks[task] = s.take() }); err != nil {
		return nil, err
	}
	scale := d.newScale(j, weights)
	a, left, right := scale.semiring, scale.classes[0], scale.classes[1]
	tree, err := d.layout.NewTree(j, a, scale.weigh, chunks)
	if err != nil {
		return nil, err
	}
	d.tree, d.sum = tree, scale.total(tree.Sum)
	d.terms = [...]algebra.Term{
		{X: right[algebra.Out], Y: a.Sum(left)},
		{X: left[algebra.Out], Y: a.Sum(right)},
		mixedTerm: {X: scale.beyond, Y: tree.Sum},
	}
	d.all = &problem.Graph{Shape: problem.Shape{Left: len(s.members[0]), Right: len(s.members[1])}}
	d.all.Start = make([]int32, d.all.Left+d.all.Right+1)
	for _, m := range slices.Concat(s.members[0], s.members[1]) {
		d.all.Kind = append(d.all.Kind, m.group)
	}
	for _, g := range s.groups {
		d.weights = append(d.weights, scale.weigh(g.recipe))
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
		if term != 0 || slices.ContainsFunc(drawn, func(c problem.Choice) bool { return c.State == algebra.In }) {
			break
		}
	}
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
	bySide := [2][]int{states[:d.all.Left], states[d.all.Left:]}
	term, _, rest := algebra.Choose(rng, degree, d.terms[:]...)
	if term == mixedTerm {
		task, key, rank := d.tree.Draw(rng, rest)
		s := d.newSearcher(j)
		s.hunt = &hunt{key: key, rank: rank, states: bySide}
		s.member(int32(task))
	} else {
		for i := range bySide[term] {
			bySide[term][i] = problem.Either
		}
	}
	if err := j.Err(); err != nil {
		return term, err
	}
	return term, d.all.Complete(j, d.semiring, rng, d.weights, states, degree, drawn)
}

// A hunt is for the leaf of some rank among those with a key. Once that is found the
// search unwinds, and each level notes the members that it held or freed.
type hunt struct {
	key, rank uint64
	found     bool
	states    [2][]int
}

// ends reports whether the next leaf is the one.
func (h *hunt) ends(key uint64) bool {
	switch {
	case key != h.key:
	case h.rank == 0:
		h.found = true
	default:
		h.rank--
	}
	return h.found
}

// note does nothing for a nil hunt, or before the leaf is found.
func (h *hunt) note(side int, member int32, state int) {
	if h != nil && h.found {
		h.states[side][member] = state
	}
}

// noteAll is note for the members of a list that some bits select.
func (h *hunt) noteAll(side int, list []int32, selected uint64, state int) {
	for i := range bitset.Ones(selected) {
		h.note(side, list[i], state)
	}
}
