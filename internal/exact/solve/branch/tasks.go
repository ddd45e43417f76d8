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

// taskCount returns how many tasks a search of the given work is cut into. Each
// task ends in a product and a sum as long as the result, which must stay a small share.
func (g *graph[R]) taskCount(work float64) int {
	const worth = 20
	if work < g.tuning.taskWork {
		return 1
	}
	return int(min(maxTasks, work/max(g.tuning.taskWork, float64(worth*g.semiring.SumWork(g.core.TotalMass())))))
}

// tasks branches on the largest task until there are enough. The largest come first.
func (w *worker[R]) tasks(s set[R]) []task[R] {
	tasks := []task[R]{{rest: s, size: s.size()}}
	insert := func(t task[R]) {
		at, _ := slices.BinarySearchFunc(tasks, t, func(a, b task[R]) int { return b.size - a.size })
		tasks = slices.Insert(tasks, at, t)
	}
	wanted := w.taskCount(w.cost.Work)
	for len(tasks) < wanted && tasks[0].size > 0 && w.job.Err() == nil {
		t := tasks[0]
		tasks = tasks[1:]
		v := w.pivot(&t.rest, w.leafBound)
		out, in, shut := w.split(&t.rest, v)
		without, with := task[R]{out, t.in, t.out, out.size()}, task[R]{in, t.in, t.out, in.size()}
		without.out.flip(v)
		with.in.flip(v)
		with.out.add(&shut)
		insert(without)
		insert(with)
	}
	return tasks
}

// share runs f on every task of s, on all workers.
func (g *graph[R]) share(j *job.Job, s set[R], newWorker func() *worker[R], f func(number int, w *worker[R], t *task[R])) error {
	workers := make([]*worker[R], j.Workers)
	workers[0] = newWorker()
	tasks := workers[0].tasks(s)
	var done atomic.Int64
	err := j.Each(len(tasks), func(number, i int) error {
		if workers[number] == nil {
			workers[number] = newWorker()
		}
		f(number, workers[number], &tasks[i])
		j.Report(float64(done.Add(1)) / float64(len(tasks)))
		return nil
	})
	if err != nil {
		return err
	}
	return j.Err()
}

// cacheBytes leaves room for the collector, which lets the heap double. More
// than the cap would miss the processor's caches for few further hits.
func cacheBytes(j *job.Job) int64 {
	const parts, most = 4, 1 << 30
	return min(j.MemoryLimit/parts, most)
}

// newSums returns nil for a search too short to meet a component twice.
func (g *graph[R]) newSums(j *job.Job) *cache[R, algebra.Value] {
	if g.cost.Work == 0 {
		return nil
	}
	return newCache[R, algebra.Value](cacheBytes(j))
}

func (g *graph[R]) Sum(j *job.Job, weights []algebra.Weight, assignment problem.Assignment) (algebra.Value, error) {
	sums, sum := g.newSums(j), algebra.Value{}
	if g.cost.Work < g.tuning.taskWork {
		sum = g.newWorker(j, weights, sums).sum(g.free(assignment))
	} else {
		parts := make([]algebra.Value, j.Workers)
		err := g.share(j, g.free(assignment), func() *worker[R] { return g.newWorker(j, weights, sums) }, func(number int, w *worker[R], t *task[R]) {
			parts[number] = w.semiring.Add(parts[number], w.semiring.Mul(w.sum(t.rest), w.factor(t)))
		})
		if err != nil {
			return algebra.Value{}, err
		}
		for _, part := range parts {
			sum = g.semiring.Add(sum, part)
		}
	}
	return g.semiring.Mul(sum, g.core.Factor(g.semiring, weights, assignment)), j.Err()
}
