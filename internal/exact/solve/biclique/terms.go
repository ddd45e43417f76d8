package biclique

import (
	"math/rand/v2"
	"slices"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/job"
)

// This file sums the leaves term by term, for weights that are too many for a key.
//
// Nearly every member is Out in a leaf, so its weight written in full is as long as the
// result, and not every semiring can divide the members that are Out away. So sums are
// added as fractions are: each leaves out the members that are Out in all its leaves,
// and two are brought to a common denominator. Adding by halves keeps most sums short.

// A partial is the sum over some leaves. It lacks the weight of the members that are
// not in its support, which are Out in all of them.
type partial struct {
	sum     algebra.Value
	support []int32         // ascending; without those that weigh 1 when they are Out
	halves  [2]algebra.Term // of the sum, if it is of two others
}

// term returns the leaf at which a searcher stands.
func (w *scale) term(s *searcher) partial {
	t := partial{sum: algebra.Word(1)}
	for m, state := range s.leafMembers {
		t.sum = w.semiring.Mul(t.sum, w.weight(m, state))
		// In floats every single vertex weighs 1 then, so most supports are empty.
		if w.weight(m, algebra.Out) != algebra.Word(1) {
			t.support = append(t.support, m)
		}
	}
	slices.Sort(t.support)
	return t
}

// add returns the sum of two partial sums.
func (w *scale) add(x, y partial) partial {
	// A member in one support alone is Out in all the leaves of the other sum, which is
	// multiplied by that weight.
	var lacking [2][]algebra.Value
	support := make([]int32, 0, max(len(x.support), len(y.support)))
	for xs, ys := x.support, y.support; len(xs)+len(ys) > 0; {
		switch {
		case len(ys) == 0 || len(xs) > 0 && xs[0] < ys[0]:
			lacking[1] = append(lacking[1], w.weight(xs[0], algebra.Out))
			support, xs = append(support, xs[0]), xs[1:]
		case len(xs) == 0 || ys[0] < xs[0]:
			lacking[0] = append(lacking[0], w.weight(ys[0], algebra.Out))
			support, ys = append(support, ys[0]), ys[1:]
		default:
			support, xs, ys = append(support, xs[0]), xs[1:], ys[1:]
		}
	}
	a := w.semiring
	low := algebra.Term{X: a.MulAll(lacking[0]), Y: x.sum}
	high := algebra.Term{X: a.MulAll(lacking[1]), Y: y.sum}
	sum := a.Add(a.Mul(low.X, low.Y), a.Mul(high.X, high.Y))
	return partial{sum, support, [...]algebra.Term{low, high}}
}

// outside returns the weight of the free members that a support lacks, all Out.
func (w *scale) outside(support []int32) algebra.Value {
	var factors []algebra.Value
	for m := range int32(len(w.groupOf)) {
		switch {
		case len(support) > 0 && support[0] == m:
			support = support[1:]
		case w.isFree(w.place(m)):
			factors = append(factors, w.weight(m, algebra.Out))
		}
	}
	return w.semiring.MulAll(factors)
}

// sumLeaves sums a task's leaves with ranks in [from, to), and tells how many it met
// before it stopped.
func (w *scale) sumLeaves(s *searcher, task int, from, to uint64) (sum partial, met uint64) {
	// The pending sums are of 2^k leaves, one for each bit of their number, so a new
	// leaf is carried up through them as a 1 is in a binary counter.
	var pending []partial
	s.search(task, func(uint64) bool {
		if met >= from {
			t := w.term(s)
			for carry := met - from; carry%2 == 1; carry /= 2 {
				t = w.add(pending[len(pending)-1], t)
				pending = pending[:len(pending)-1]
			}
			pending = append(pending, t)
		}
		met++
		return met < to
	})
	for _, t := range slices.Backward(pending) {
		sum = w.add(t, sum)
	}
	return sum, met
}

// sumTerms returns the sets that meet both classes. They can be drawn from only if the
// sums below the last are kept.
func (w *scale) sumTerms(j *job.Job, keep bool) (mixture, error) {
	level, leaves := make([]partial, w.tasks()), make([]uint64, w.tasks())
	_, err := w.searchAll(j, len(level), func(s *searcher, task int) {
		level[task], leaves[task] = w.sumLeaves(s, task, 0, allLeaves)
	})
	// The tasks are added in pairs by their numbers, so floats round alike on any workers.
	var levels [][]partial
	for len(level) > 1 && err == nil {
		below := append(level, partial{}) // so that the last has a partner
		level = make([]partial, len(below)/2)
		err = j.Each(len(level), func(_, i int) error {
			level[i] = w.add(below[2*i], below[2*i+1])
			return nil
		})
		if keep {
			levels = append(levels, level)
		}
	}
	if err != nil {
		return mixture{}, err
	}
	draw := func(j *job.Job, rng *rand.Rand, degree int) (task int, key, rank uint64) {
		// The members beyond a half take their share of the degree, and the rest goes down.
		for _, level := range slices.Backward(levels) {
			var half int
			half, _, degree = algebra.Choose(rng, degree, level[task].halves[:]...)
			task = 2*task + half
		}
		return task, 0, w.drawLeaf(j, rng, degree, task, leaves[task])
	}
	return mixture{w.outside(level[0].support), level[0].sum, draw}, j.Err()
}

const allLeaves = 1<<64 - 1

// drawLeaf returns the rank of one of a task's n leaves. It halves their range again
// and again, which takes twice the task's arithmetic, and keeps none of its sums.
func (w scale) drawLeaf(j *job.Job, rng *rand.Rand, degree, task int, n uint64) uint64 {
	w.semiring = w.semiring.For(j) // the job that made the sampler may have ended
	s, ends := w.newSearcher(j), [2]uint64{0, n}
	for ends[1]-ends[0] > 1 {
		middle := ends[0] + (ends[1]-ends[0])/2
		low, _ := w.sumLeaves(s, task, ends[0], middle)
		high, _ := w.sumLeaves(s, task, middle, ends[1])
		both := w.add(low, high)
		if j.Err() != nil {
			break
		}
		var half int
		half, _, degree = algebra.Choose(rng, degree, both.halves[:]...)
		ends[1-half] = middle
	}
	return ends[0]
}
