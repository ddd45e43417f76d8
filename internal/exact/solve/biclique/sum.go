package biclique

import (
	"slices"
	"sync/atomic"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/problem/fold"
	"github.com/sharpbis/bis/internal/exact/solve/histogram"
	"github.com/sharpbis/bis/internal/job"
)

// An instance is the members that an assignment leaves free.
type instance struct {
	*Solver
	assignment problem.Assignment
	sizes      []int // by group
	steps      []steps
	layout     histogram.Layout // two digits for each group
}

// steps are what a member adds to a key.
type steps struct{ held, free uint64 }

func (s *Solver) restricted(assignment problem.Assignment) *instance {
	p := &instance{Solver: s, assignment: assignment, sizes: make([]int, len(s.groups))}
	for _, members := range s.members {
		for _, m := range members {
			if assignment.Free(m.vertex) {
				p.sizes[m.group]++
			}
		}
	}
	for i, g := range s.groups {
		size := min(g.reach, p.sizes[i])
		p.layout = append(p.layout,
			histogram.Digit{Recipe: g.recipe, Size: size, Counted: histogram.Open, Others: histogram.Out},
			histogram.Digit{Recipe: g.recipe, Size: size, Counted: histogram.Either, Others: histogram.In})
	}
	for digits := p.layout.Steps(); len(digits) > 0; digits = digits[2:] {
		p.steps = append(p.steps, steps{held: digits[0], free: digits[0] + digits[1]})
	}
	return p
}

func (p *instance) isFree(side int, m int32) bool {
	return p.assignment.Free(p.members[side][m].vertex)
}

func (p *instance) memberSteps(side int, m int32) steps { return p.steps[p.members[side][m].group] }

// A scale holds the weights that turn a histogram into the whole sum.
type scale struct {
	semiring *algebra.Semiring
	weigh    histogram.Weigh
	classes  [2]algebra.Weight // each as one vertex: within one class, members are as good as twins
	beyond   algebra.Value     // of the members that the keys have no room for, which are Out
}

func (p *instance) newScale(j *job.Job, weights []algebra.Weight) scale {
	a := p.semiring.For(j)
	weigher := fold.NewWeigher(a, p.core, weights)
	s := scale{semiring: a, beyond: algebra.Word(1)}
	s.weigh = func(r *problem.Recipe) algebra.Weight {
		if r == nil {
			return algebra.Weight{algebra.Out: algebra.Word(1)}
		}
		return weigher.Weight(r)
	}
	var classes [2]*problem.Recipe
	for i, g := range p.groups {
		classes[g.side] = twinned(classes[g.side], copies(g.recipe, p.sizes[i]))
		if beyond := p.sizes[i] - g.reach; beyond > 0 {
			s.beyond = a.Mul(s.beyond, a.MulAll(slices.Repeat([]algebra.Value{s.weigh(g.recipe)[algebra.Out]}, beyond)))
		}
	}
	s.classes = [2]algebra.Weight{s.weigh(classes[0]), s.weigh(classes[1])}
	return s
}

// total adds the sets within one class to the histogram's sum.
func (s scale) total(mixed algebra.Value) algebra.Value {
	a, left, right := s.semiring, s.classes[0], s.classes[1]
	sum := a.Add(a.Mul(mixed, s.beyond), a.Mul(left[algebra.Out], a.Sum(right)))
	return a.Add(sum, a.Mul(left[algebra.In], right[algebra.Out]))
}

func (p *instance) sum(j *job.Job, weights []algebra.Weight) (algebra.Value, error) {
	searchers, err := p.searchAll(j, func(*searcher, int) {})
	if err != nil {
		return algebra.Value{}, err
	}
	var bins []histogram.Bin
	for _, s := range searchers {
		bins = histogram.Merged(bins, s.take())
	}
	scale := p.newScale(j, weights)
	a := scale.semiring
	sum := scale.total(p.layout.Sum(j, a, scale.weigh, bins))
	return a.Mul(sum, p.core.Factor(a, weights, p.assignment)), j.Err()
}

// twinned merges two recipes, where nil stands for no vertex.
func twinned(r, s *problem.Recipe) *problem.Recipe {
	switch {
	case r == nil:
		return s
	case s == nil:
		return r
	}
	return problem.Merged(problem.Twin, r, s)
}

// copies merges n twins by doubling.
func copies(r *problem.Recipe, n int) *problem.Recipe {
	if n <= 0 {
		return nil
	}
	half := copies(r, n/2)
	if n%2 == 0 {
		return twinned(half, half)
	}
	return twinned(twinned(half, half), r)
}

// largerSide is the class whose members are the tasks, so that those are many and small.
func (c *complement) largerSide() int {
	if len(c.members[1]) > len(c.members[0]) {
		return 1
	}
	return 0
}

// searchAll searches from every compatible pair, on all workers, and returns their
// searchers. It calls after at the end of each task.
func (p *instance) searchAll(j *job.Job, after func(s *searcher, task int)) ([]*searcher, error) {
	side, searchers := p.largerSide(), make([]*searcher, j.Workers)
	var done atomic.Int64
	err := j.Each(len(p.members[side]), func(worker, task int) error {
		if !p.isFree(side, int32(task)) {
			return nil
		}
		if searchers[worker] == nil {
			searchers[worker] = p.newSearcher(j)
		}
		s := searchers[worker]
		s.member(int32(task))
		after(s, task)
		j.Report(float64(done.Add(int64(len(p.partners[side][task])))) / float64(p.pairs+1))
		return j.Err()
	})
	return slices.DeleteFunc(searchers, func(s *searcher) bool { return s == nil }), err
}
