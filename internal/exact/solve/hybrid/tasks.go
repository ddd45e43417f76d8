package hybrid

import (
	"cmp"
	"slices"
	"sync"

	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/memory"
)

// A team is the workers of one run.
type team struct {
	*Solver
	job     *job.Job
	workers []*worker
	scope   memory.Scope // of the leaves' tables
}

func (s *Solver) newTeam(j *job.Job) *team {
	limited := j.Within(s.cost.Memory, s.cost.PerWorker)
	return &team{Solver: s, job: limited, workers: make([]*worker, limited.Workers)}
}

func (t *team) worker(number int) *worker {
	if t.workers[number] == nil { // a small search starts only a few
		t.workers[number] = t.newWorker(t.job, &t.scope)
	}
	return t.workers[number]
}

func (t *team) each(nodes []*node, f func(*worker, *node) error) error {
	return t.job.Each(len(nodes), func(number, i int) error {
		return f(t.worker(number), nodes[i])
	})
}

// solve opens the top of the tree, hands out the subtrees below it, the largest
// first, and closes the top again.
func (t *team) solve(roots []*node) error {
	defer t.release()
	opened, tasks, err := t.openTop(roots)
	if err != nil {
		return err
	}
	// A large task that began last would leave the other workers idle.
	slices.SortStableFunc(tasks, func(m, n *node) int { return cmp.Compare(n.work, m.work) })
	var progress struct {
		sync.Mutex
		done float64
	}
	due := workOf(tasks)
	err = t.each(tasks, func(w *worker, n *node) error {
		err := w.solve(n)
		progress.Lock()
		progress.done += n.work
		fraction := progress.done / due
		progress.Unlock()
		t.job.Report(fraction) // outside the lock, since it calls the user's code
		return err
	})
	if err != nil {
		return err
	}
	return t.closeTop(opened)
}

func (t *team) release() {
	clear(t.workers) // their tables are about to be freed
	t.scope.Close()
}

func workOf(nodes []*node) (work float64) {
	for _, n := range nodes {
		work += n.work
	}
	return work
}

// openTop opens the dear nodes in rounds, and merges equal ones. The rest are tasks.
func (t *team) openTop(roots []*node) (opened, tasks []*node, err error) {
	tasks, seen := slices.Clone(roots), memo{}
	// The cut does not depend on the workers, and so neither does what is shared.
	for len(tasks) < t.tuning.tasks {
		// A node with less than an even share of the work is small enough for a task.
		least := max(t.tuning.taskWork, workOf(tasks)/float64(t.tuning.tasks))
		var dear []*node
		dear, tasks = partition(tasks, func(n *node) bool { return !n.isLeaf && n.work >= least })
		if len(dear) == 0 {
			break
		}
		if err := t.each(dear, (*worker).open); err != nil {
			return nil, nil, err
		}
		opened = append(opened, dear...)
		// Equal graphs have equal recipes, and so equal weights. Sharing below the tasks
		// as well saved 2% of the parts at most, on real networks.
		for _, n := range dear {
			for _, b := range n.branches {
				for i, below := range b.nodes {
					b.nodes[i] = seen.share(below)
					if b.nodes[i] == below {
						tasks = append(tasks, below)
					}
				}
			}
		}
	}
	return opened, tasks, nil
}

// closeTop closes the opened nodes, in rounds of those that wait for no other. A shared
// node may hang below one that was opened later, so the rounds of openTop will not do.
func (t *team) closeTop(opened []*node) error {
	for len(opened) > 0 {
		var ready []*node
		ready, opened = partition(opened, (*node).isReady)
		if err := t.each(ready, (*worker).close); err != nil {
			return err
		}
	}
	return nil
}

func (n *node) isReady() bool {
	for _, b := range n.branches {
		if slices.ContainsFunc(b.nodes, func(below *node) bool { return !below.solved }) {
			return false
		}
	}
	return true
}

// partition returns the nodes that pass a test, and the others.
func partition(nodes []*node, test func(*node) bool) (passed, others []*node) {
	for _, n := range nodes {
		if test(n) {
			passed = append(passed, n)
		} else {
			others = append(others, n)
		}
	}
	return passed, others
}
