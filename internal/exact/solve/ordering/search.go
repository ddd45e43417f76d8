// Package ordering chooses the order in which the vertices of a core are eliminated,
// and so a tree decomposition of it.
//
// Eliminating a vertex joins its remaining neighbours, its separator, to one
// another. The vertex with its separator is a bag of a tree decomposition, and the
// largest separator bounds the treewidth. Finding the best order is NP-hard, so
// this package has the usual greedy rules, minimum degree and minimum fill, and
// simulated annealing. What we changed is the price. It is not the width but the
// entries of the tables, which are the allowed subsets of the separators, times the
// arithmetic on each: a straight front across a lattice is as wide as a diagonal
// one, and far cheaper.
//
// The result depends on the core, the semiring and the limits alone: not on the
// clock, the workers or the machine. Shards rely on that, so the code uses none of
// package math's transcendental functions and rounds every product by a conversion,
// which forbids a fused multiply-add.
//
// Read forest.go and model.go; then search.go, which tries the orders of degree.go,
// front.go and smooth.go, and anneals with line.go, tree.go and rotate.go. For the many
// small graphs of package hybrid there are draft.go and fill.go.
package ordering

import (
	"math"
	"math/rand/v2"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/graph/bitset"
	"github.com/sharpbis/bis/internal/job"
)

const (
	// greedyWork is about what one greedy order takes to make and price, for
	// each vertex.
	greedyWork = 900

	// maxAnnealed bounds the cores whose separators are kept as bit sets.
	maxAnnealed = 4096

	// A core with no geometry is out of reach beyond these, so only the best
	// order so far is annealed.
	maxRestarted, maxRestartedDegree = 512, 12

	firstPasses = 12

	// mostGained is more than annealing has been seen to divide a price by.
	mostGained = 1e6

	// hopelessWork is the most that is spent on a plan that stays above the ceiling.
	hopelessWork = 1.5e9
)

// A candidate is a priced forest.
type candidate struct {
	*Forest
	work float64
}

// A Search keeps the best forest so far.
type Search struct {
	model *model
	job   *job.Job

	// best may be base rooted elsewhere. Annealing goes on from base, since
	// rotations hardly move the join at which two sweeps meet.
	best, base candidate
	tooWide    float64 // the rough work of the best order that cannot be run
	widened    bool

	// The annealing so far.
	rounds  uint64
	passes  int     // of the next round
	spent   float64 // steps
	stalled float64 // multiplies them, and grows while rounds bring nothing
}

// Start tries the order of minimum degree on a connected core.
func Start(j *job.Job, core *problem.Graph, a *algebra.Semiring) *Search {
	none := candidate{work: math.Inf(1)}
	s := &Search{
		model: newModel(core, a), job: j, best: none, base: none, tooWide: none.work,
		passes: firstPasses, stalled: 1,
	}
	s.offer(s.priced(leastDegreeOrder(j, &core.Rows)))
	return s
}

// Widen tries the other greedy orders, once. Work above the ceiling is of no use to
// the caller, which limits how long a search for less is worth.
func (s *Search) Widen(ceiling float64) {
	const cornerCount = 3 // two that are opposite, and one that shares a side with each
	const payback = 4     // an order is tried if it takes under a quarter of what is at stake
	const rimDoubt = 8    // on most lattices a rim only finds the same front again
	if s.widened {
		return
	}
	s.widened = true
	j, g := s.job, &s.model.core.Rows
	each := s.orderWork()
	worth := func(orders float64) bool {
		return min(s.best.work, ceiling) > payback*orders*each && j.Err() == nil
	}
	if worth(2) {
		corners := landmarks(j, g, cornerCount)
		for to := range corners {
			for from := range to {
				// Where the price is past all numbers, one front tells enough.
				if worth(1) && (to == 1 || !math.IsInf(s.Work(), 1)) {
					s.try(frontOrder(corners[from], corners[to]))
				}
			}
			for from := range to + 1 {
				if worth(rimDoubt) {
					s.try(rimOrder(g, corners[from], corners[to]))
				}
			}
		}
	}
	// This one is for graphs with no geometry, on which fronts are of no use.
	if s.restartable() && worth(2) {
		s.try(smoothOrder(g, rand.NewPCG(0, 0)))
	}
	if worth(1) {
		s.reroot()
	}
}

// Work estimates the sweep along the best order so far.
func (s *Search) Work() float64 {
	if s.best.Forest == nil {
		return s.tooWide
	}
	return s.best.work
}

// Order returns the best order so far, or nil if none is narrow enough to run.
func (s *Search) Order() []int32 {
	if s.best.Forest == nil {
		return nil
	}
	return s.best.postorder()
}

// Share is the part of a sweep's work that its plan is worth.
const Share = 0.5

// Effort returns the steps to charge for one more call of Improve, or 0 if there is
// nothing left to try for a sweep that must stay under the ceiling. The call pays if
// they are at most Share of the work at stake. Annealing is charged all that it has
// spent, and more for a long search, where each further doubling saves little.
func (s *Search) Effort(ceiling float64) float64 {
	const longSearch, minute = 6e8, 6e10
	if !s.widened {
		return float64(2 * s.orderWork())
	}
	spent := s.spent + s.roundWork()
	charged := float64(spent * s.stalled)
	switch {
	case s.best.Forest == nil || !s.annealable() || charged > minute:
		return 0
	case s.best.work > ceiling && (spent > hopelessWork || s.best.work >= mostGained*ceiling):
		return 0
	}
	return float64(charged * max(1, charged/longSearch))
}

// Improve looks for a better order, with a stake of so much work: first among the
// other greedy ones, and from then on by a round of annealing.
func (s *Search) Improve(stake float64) {
	if s.widened {
		s.anneal()
	} else {
		s.Widen(stake)
	}
}

// Finish improves the order for as long as that pays, and returns the best, or nil if
// none is narrow enough to run.
func (s *Search) Finish(ceiling float64) []int32 {
	s.Widen(ceiling)
	for s.job.Err() == nil {
		effort := s.Effort(ceiling)
		if effort == 0 || effort > Share*min(s.best.work, ceiling) {
			break
		}
		s.anneal()
	}
	return s.Order()
}

// orderWork estimates making and pricing one greedy order.
func (s *Search) orderWork() float64 {
	const edgeWork = 15
	g := s.model.core
	return float64(greedyWork*float64(g.Len())) + float64(edgeWork*float64(g.NumEdges()))
}

func (s *Search) priced(order []int32) candidate {
	if order != nil {
		if f := NewForest(s.job, &s.model.core.Rows, order); f != nil {
			return candidate{f, s.model.work(s.job, f)}
		}
	}
	return candidate{work: math.Inf(1)}
}

// try offers a linear order, and if it is too wide to run, notes how dear it is.
func (s *Search) try(order []int32) {
	c := s.priced(order)
	s.offer(c)
	if c.Forest == nil && order != nil {
		s.tooWide = min(s.tooWide, s.model.roughWork(order))
	}
}

func (s *Search) offer(c candidate) {
	// Only a strictly better order wins, so a tie is settled alike on every run.
	if c.work < s.base.work {
		s.base = c
	}
	if c.work < s.best.work {
		s.best = c
	}
}

func (s *Search) reroot() {
	if s.base.Forest == nil {
		return
	}
	// The halves have shorter numbers, but end in a product, so the price must decide.
	if c := s.priced(s.base.rerooted(len(s.base.Order) / 2)); c.work < s.best.work {
		s.best = c
	}
}

// annealable reports whether the trees of both chains are small enough, and fit.
func (s *Search) annealable() bool {
	const matrices = 2 * 3 // of a bit for each pair of vertices
	n := int64(s.model.core.Len())
	return n <= maxAnnealed && matrices*n*n/8 <= s.job.MemoryLimit
}

func (s *Search) restartable() bool {
	g := s.model.core
	return g.Len() <= maxRestarted && len(g.Adjacent) <= maxRestartedDegree*g.Len()
}

// roundWork estimates the next round of annealing.
func (s *Search) roundWork() float64 {
	const stepsPerMove, stepsPerWord = 180, 18
	n := s.model.core.Len()
	moveWork := float64(stepsPerMove + stepsPerWord*bitset.Words(n))
	return float64(2 * float64(n) * (3*greedyWork + float64(float64(s.passes)*moveWork)))
}

// anneal runs one round, longer than the last. One chain goes on from the best tree,
// and one starts afresh. They are two on any machine, so that the plan does not
// depend on the workers.
func (s *Search) anneal() {
	const stallGrowth, progress = 1.3, 0.93
	g := &s.model.core.Rows
	s.spent += s.roundWork()
	s.rounds++
	var results [2]candidate
	err := s.job.Each(len(results), func(_, chain int) error {
		random, start, passes := rand.NewPCG(s.rounds, uint64(chain)), s.base.Forest, s.passes
		// Rotations seldom change the broad shape of a tree, and a fresh start does.
		if chain == 0 && s.restartable() {
			order := smoothOrder(g, random)
			straighten(s.job, g, order, passes/2, random)
			if fresh := NewForest(s.job, g, order); fresh != nil {
				start, passes = fresh, passes/2
			}
		}
		t := newTree(s.model)
		t.load(start.Order)
		results[chain] = s.priced(t.anneal(s.job, passes, random))
		return nil
	})
	if err != nil {
		return
	}
	// Growing rounds leave the last, and best, a fixed share of the whole search.
	s.passes += s.passes / 2
	before := s.base.work
	// In the order of the chains, and not of their finishing.
	s.offer(results[0])
	s.offer(results[1])
	if s.base.work < before {
		s.reroot()
	}
	// A lattice's straight front is seldom bettered, and its search should end soon.
	s.stalled *= stallGrowth
	if s.base.work < progress*before {
		s.stalled = 1
	}
}
