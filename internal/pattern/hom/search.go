package hom

import (
	"math"

	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/num"
	"github.com/sharpbis/bis/internal/pattern/colored"
)

// An evaluator runs a search on one goroutine.
type evaluator struct {
	*search
	poller job.Poller
	g      *colored.Graph
	m      num.Modulus
	weight [][]uint64 // by core vertex, then host vertex

	origin, ceiling int32 // where the trees start, and the first vertex that is out of bounds
	ball            *colored.Ball
	total           uint64
	image           []int32
	placed          []uint64 // when each core vertex was last placed
	clock           uint64
	caches          [][]entry

	steps, maxSteps int64
	stopped         bool // by the context or maxSteps; counts then mean nothing
}

// An entry is current while its stamp is the time at which the scope was placed.
type entry struct{ stamp, count uint64 }

func (s *search) newEvaluator(j *job.Job, m num.Modulus, weight [][]uint64) *evaluator {
	e := &evaluator{
		search: s, poller: j.Poller(), g: s.host.g, ball: colored.NewBall(s.host.g),
		m: m, weight: weight, maxSteps: math.MaxInt64,
		image: make([]int32, len(weight)), placed: make([]uint64, len(weight)),
	}
	for _, entries := range s.caches {
		e.caches = append(e.caches, make([]entry, entries))
	}
	return e
}

// run returns the sum, over the core's homomorphisms, of the product of weights.
func (s *search) run(j *job.Job, m num.Modulus, weight [][]uint64) (uint64, error) {
	newEvaluator := func() *evaluator { return s.newEvaluator(j, m, weight) }
	evaluators, err := colored.EachRoot(j, s.host.g.Len(), s.evaluatorBytes(), newEvaluator, func(e *evaluator, from, to int32) error {
		for v := from; v < to && !e.stopped; v++ {
			e.total = m.Add(e.total, e.countAt(v))
		}
		return nil
	})
	var total uint64
	for _, e := range evaluators {
		total = m.Add(total, e.total)
	}
	return total, err
}

// countAt runs every tree from the host vertex v.
func (e *evaluator) countAt(v int32) (sum uint64) {
	for i := range e.trees {
		t := &e.trees[i]
		if weight := e.begin(t, v); weight != 0 {
			sum = e.m.Add(sum, e.m.Mul(t.times, e.multiply(weight, t.children)))
		}
	}
	return sum
}

// begin puts the start of the tree at v, and returns its weight.
//
// A host vertex may stand for several twins, so the weights simply multiply: each core
// vertex of the start picks a twin of its own.
func (e *evaluator) begin(t *tree, v int32) uint64 {
	e.origin = v
	e.ceiling = math.MaxInt32
	if e.byTop {
		e.ceiling = v
	}
	e.place(t.start[0], v)
	weight := uint64(1)
	for _, u := range t.start {
		weight = e.m.Mul(weight, e.weight[u][v])
	}
	return weight
}

func (e *evaluator) place(vertex int, v int32) {
	e.clock++
	e.image[vertex] = v
	e.placed[vertex] = e.clock
}

// multiply returns the weight times the counts below the steps.
func (e *evaluator) multiply(weight uint64, steps []*step) uint64 {
	for i := 0; i < len(steps) && weight != 0; i++ {
		weight = e.m.Mul(weight, e.recall(steps[i]))
	}
	return weight
}

// recall is count, through the step's cache.
func (e *evaluator) recall(t *step) uint64 {
	if len(t.key) == 0 {
		return e.count(t)
	}
	index := 0
	for _, v := range t.key {
		index = index*len(e.g.Color) + int(e.image[v])
	}
	cached := &e.caches[t.cache][index]
	if cached.stamp != e.placed[t.scope] {
		*cached = entry{e.placed[t.scope], e.count(t)}
	}
	return cached.count
}

// count sums the weight of all below the step, over the images of its vertex.
func (e *evaluator) count(t *step) (sum uint64) {
	before := e.steps
	row, owner := e.candidates(t)
	e.stopped = e.steps > e.maxSteps || e.poller.Stopped(int(e.steps-before))
	weight := e.weight[t.vertex]
	for _, v := range row {
		if v >= e.ceiling || e.stopped {
			break
		}
		if weight[v] != 0 && (t.radius == 0 || e.ball.Within(v, t.radius)) && (len(t.back) == 1 || e.g.JoinsAll(v, e.image, t.back, owner)) {
			e.place(t.vertex, v)
			sum = e.m.Add(sum, e.multiply(weight[v], t.children))
		}
	}
	return sum
}

// candidates returns a row that holds every image of the step's vertex, and its owner.
func (e *evaluator) candidates(t *step) (row []int32, owner int32) {
	if t.radius > 0 {
		e.steps += e.ball.Grow(e.origin, t.radius, e.ceiling)
	}
	row, owner = e.g.Narrowest(e.image, t.back)
	e.steps += stepsFor(t, row)
	return row, owner
}

// stepsFor is what it costs to try a row of candidates.
func stepsFor(t *step, row []int32) int64 { return 1 + int64(len(row))*int64(len(t.back)) }
