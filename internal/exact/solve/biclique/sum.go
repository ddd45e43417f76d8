package biclique

import (
	"math/rand/v2"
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
	if !s.keyed { // every key is 0
		p.steps = make([]steps, len(s.groups))
		return p
	}
	for i, g := range s.groups {
		// The first digit counts the members that are held or free, and the second
		// the free ones among them.
		size := min(g.reach, p.sizes[i])
		p.layout = append(p.layout,
			histogram.Digit{Recipe: g.recipe, Size: size, Counted: histogram.Open, Others: histogram.Out},
			histogram.Digit{Recipe: g.recipe, Size: size, Counted: histogram.Either, Others: histogram.In})
	}
	// A held member counts in the first digit of its group, and a free one in both.
	for digits := p.layout.Steps(); len(digits) > 0; digits = digits[2:] {
		p.steps = append(p.steps, steps{held: digits[0], free: digits[0] + digits[1]})
	}
	return p
}

func (p *instance) isFree(side int, m int32) bool {
	return p.assignment.Free(p.members[side][m].vertex)
}

func (p *instance) memberSteps(side int, m int32) steps { return p.steps[p.members[side][m].group] }

// A scale is an instance with its weights.
type scale struct {
	*instance
	semiring *algebra.Semiring
	weigh    histogram.Weigh
	weights  [][3]algebra.Value // by group and state
	classes  [2]algebra.Weight  // each as one vertex, as if its members were twins
}

func (p *instance) newScale(j *job.Job, weights []algebra.Weight) *scale {
	a := p.semiring.For(j)
	w := &scale{instance: p, semiring: a, weigh: fold.NewWeigher(a, p.core, weights).Weight}
	var classes [2][]*problem.Recipe
	for i, g := range p.groups {
		weight := w.weigh(g.recipe)
		w.weights = append(w.weights, [3]algebra.Value{
			algebra.Out:    weight[algebra.Out],
			algebra.In:     weight[algebra.In],
			problem.Either: a.Sum(weight),
		})
		classes[g.side] = append(classes[g.side], copies(g.recipe, p.sizes[i]))
	}
	for side, recipes := range classes {
		// An assignment may leave a class empty. It then has the empty set alone.
		w.classes[side] = algebra.Weight{algebra.Out: algebra.Word(1)}
		if class := twinnedAll(recipes); class != nil {
			w.classes[side] = w.weigh(class)
		}
	}
	return w
}

// weight returns the weight of a member, by its number, in one of the three states.
func (w *scale) weight(member int32, state int) algebra.Value {
	return w.weights[w.groupOf[member]][state]
}

// A mixture is the sets that meet both classes.
type mixture struct {
	beyond algebra.Value // the weight of the members that sum leaves out, which are Out
	sum    algebra.Value

	// draw picks a leaf by its part in a coefficient of sum. It returns its task, its
	// key, and how many of that key come before it in the task.
	draw func(j *job.Job, rng *rand.Rand, degree int) (task int, key, rank uint64)
}

// mixture searches. Its result can be drawn from only if it is told to keep its parts.
func (w *scale) mixture(j *job.Job, keep bool) (mixture, error) {
	if w.keyed {
		return w.sumKeys(j, keep)
	}
	return w.sumTerms(j, keep)
}

func (w *scale) sumKeys(j *job.Job, keep bool) (mixture, error) {
	a, chunks := w.semiring, make([][]histogram.Bin, w.tasks())
	searchers, err := w.searchAll(j, len(chunks), func(s *searcher, task int) {
		s.search(task, nil)
		if keep {
			// A histogram for each task lets a draw search just one again.
			chunks[task] = s.take()
		}
	})
	if err != nil {
		return mixture{}, err
	}
	m := mixture{beyond: algebra.Word(1)}
	for i, g := range w.groups { // a digit has room for no more members than a set can have
		m.beyond = a.Mul(m.beyond, a.Pow(w.weights[i][algebra.Out], max(0, w.sizes[i]-g.reach)))
	}
	if keep {
		tree, err := w.layout.NewTree(j, a, w.weigh, chunks)
		m.sum = tree.Sum
		m.draw = func(_ *job.Job, rng *rand.Rand, degree int) (int, uint64, uint64) {
			return tree.Draw(rng, degree)
		}
		return m, err
	}
	var bins []histogram.Bin // the counts are exact, so it is no matter which worker had which
	for _, s := range searchers {
		bins = histogram.Merged(bins, s.take())
	}
	m.sum = w.layout.Sum(j, a, w.weigh, bins)
	return m, j.Err()
}

// total adds the sets within one class. The empty set goes with the right class.
func (w *scale) total(m mixture) algebra.Value {
	a, left, right := w.semiring, w.classes[0], w.classes[1]
	// A class that is In has a member In, so the last term lacks the empty set.
	sum := a.Add(a.Mul(m.sum, m.beyond), a.Mul(left[algebra.Out], a.Sum(right)))
	return a.Add(sum, a.Mul(left[algebra.In], right[algebra.Out]))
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

// twinnedAll merges by halves, so that long products are balanced and few.
func twinnedAll(recipes []*problem.Recipe) *problem.Recipe {
	switch len(recipes) {
	case 0:
		return nil
	case 1:
		return recipes[0]
	}
	return twinned(twinnedAll(recipes[:len(recipes)/2]), twinnedAll(recipes[len(recipes)/2:]))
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

func (c *complement) tasks() int { return len(c.members[c.largerSide()]) }

// searchAll runs every task on all workers, and returns their searchers. The tasks
// that are equal modulo lanes run on one worker, in order.
func (p *instance) searchAll(j *job.Job, lanes int, run func(s *searcher, task int)) ([]*searcher, error) {
	side, searchers := p.largerSide(), make([]*searcher, j.Workers)
	var done atomic.Int64
	err := j.Each(lanes, func(worker, lane int) error {
		for task := lane; task < p.tasks() && j.Err() == nil; task += lanes {
			if !p.isFree(side, int32(task)) {
				continue
			}
			if searchers[worker] == nil {
				searchers[worker] = p.newSearcher(j)
			}
			run(searchers[worker], task)
			j.Report(float64(done.Add(int64(len(p.partners[side][task])))) / (p.pairs + 1))
		}
		return j.Err()
	})
	return slices.DeleteFunc(searchers, func(s *searcher) bool { return s == nil }), err
}
