package branch

import (
	"slices"
	"sync/atomic"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/job"
)

// maxTasks is enough to keep many workers busy, and to report progress.
const maxTasks = 1024

// A task is the part of the search in which some vertices are In, some are Out, and
// the rest are open.
type task[R row] struct {
	rest, in, out set[R]
	size          int
}

// factor returns the weight of the vertices that a task fixes.
func (w *worker[R]) factor(t *task[R]) algebra.Value {
	return w.semiring.Mul(w.bulk(&t.in, algebra.In), w.bulk(&t.out, algebra.Out))
}

// countTasks returns how many tasks a search of the given work is cut into. Each
// task ends in a product and a sum as long as the result, which must stay a small share.
func (p *pricer[R]) countTasks(j *job.Job, work float64) int {
	const worth, resultParts = 20, 16
	least := max(p.tuning.taskWork, float64(worth*p.semiring.SumWork(p.core.TotalMass())))
	n := min(maxTasks, work/least)
	if p.semiring.Rounds() { // every task's result is kept to the end: see share
		n = min(n, float64(j.MemoryLimit/resultParts)/p.resultBytes(&p.whole))
	}
	return int(n)
}

// tasks branches on the largest task until there are enough. The largest come first.
func (w *worker[R]) tasks(s set[R]) []task[R] {
	tasks := []task[R]{{rest: s, size: s.size()}}
	insert := func(t task[R]) {
		at, _ := slices.BinarySearchFunc(tasks, t, func(a, b task[R]) int { return b.size - a.size })
		tasks = slices.Insert(tasks, at, t)
	}
	// The work grows steeply with the vertices that are open, so their number is enough to
	// rank the tasks. Starting the largest first leaves no worker with a long one at the
	// end.
	for len(tasks) < w.taskCount && tasks[0].size > 0 && w.job.Err() == nil {
		t := tasks[0]
		tasks = tasks[1:]
		v := w.pivot(&t.rest, w.leafBound)
		out, in, shut := w.split(&t.rest, v)
		without, with := task[R]{out, t.in, t.out, out.size()}, task[R]{in, t.in, t.out, in.size()}
		// A task keeps sets and no weight, so that the products are left to the workers.
		without.out.flip(v)
		with.in.flip(v)
		with.out.add(&shut)
		insert(without)
		insert(with)
	}
	return tasks
}

// share adds every task of s to a tally, by f, on as many workers as fit, and returns
// the sum of the tallies.
func (g *graph[R]) share(j *job.Job, s set[R], newWorker func() *worker[R], f func(*worker[R], *task[R], *tally)) (tally, error) {
	j = j.Within(g.cost.Memory, g.cost.PerWorker)
	workers := make([]*worker[R], j.Workers)
	workers[0] = newWorker()
	a, tasks := workers[0].semiring, workers[0].tasks(s)

	// Exact sums are kept by worker. Where sums round they are kept by task, and added
	// in that order. A task's own sum is the same on any worker, since what it finds
	// in the cache is what it would have computed.
	parts := make([]tally, max(len(tasks), len(workers)))
	var done atomic.Int64
	err := j.Each(len(tasks), func(number, i int) error {
		if workers[number] == nil {
			workers[number] = newWorker()
		}
		part := &parts[number]
		if a.Rounds() {
			part = &parts[i]
		}
		f(workers[number], &tasks[i], part)
		j.Report(float64(done.Add(1)) / float64(len(tasks)))
		return nil
	})
	if err != nil {
		return tally{}, err
	}

	// Adding by halves rounds each term only log₂(tasks) times.
	for step := 1; step < len(parts) && j.Err() == nil; step *= 2 {
		for i := 0; i+step < len(parts); i += 2 * step {
			parts[i].add(a, parts[i+step])
		}
	}
	return parts[0], j.Err()
}

// cacheBytes leaves room for the collector, which lets the heap double. More
// than the cap would miss the processor's caches for few further hits.
func cacheBytes(j *job.Job) int64 {
	const parts, most = 4, 1 << 30
	return min(j.MemoryLimit/parts, most)
}

// newSums returns nil for a core that has no component large enough to be cached.
func (g *graph[R]) newSums(j *job.Job) *cache[R, algebra.Value] {
	if g.core.Len() < g.tuning.cachedSize {
		return nil
	}
	return newCache[R, algebra.Value](cacheBytes(j))
}

func (g *graph[R]) Sum(j *job.Job, weights []algebra.Weight, assignment problem.Assignment) (algebra.Value, error) {
	sum, err := g.sumWithin(j, weights, g.free(assignment), g.newSums(j))
	if err != nil {
		return algebra.Value{}, err
	}
	a := g.semiring.For(j)
	return a.Mul(sum, g.core.Factor(a, weights, assignment)), j.Err()
}

func (g *graph[R]) sumWithin(j *job.Job, weights []algebra.Weight, s set[R], sums *cache[R, algebra.Value]) (algebra.Value, error) {
	newWorker := func() *worker[R] { return g.newWorker(j, weights, sums) }
	if g.taskCount <= 1 {
		return newWorker().sum(s), j.Err()
	}
	all, err := g.share(j, s, newWorker, func(w *worker[R], t *task[R], part *tally) {
		part.sum = w.semiring.Add(part.sum, w.semiring.Mul(w.sum(t.rest), w.factor(t)))
	})
	return all.sum, err
}
