package moments

import (
	"slices"

	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/num"
)

const (
	// taskPairs is about the most pairs in a batch. It bounds a worker's memory.
	taskPairs = 1 << 16

	// A batch of rows is rowShare times smaller, so that there are several.
	rowShare = 32
)

// An evaluator finds Σ N(l, r) y^r at one point after another.
//
// Averaging over its private coins turns a left vertex u into y^private times the
// product of its columns' coins. Let P_k be the sum of the k-th powers of those.
// Newton's identities give the sum over l-sets from the means of products of the P_k.
type evaluator struct {
	trie      *trie
	sets      *itemsets
	preorder  []int32 // the nodes, so that those near one another share a prefix
	size      int
	taskPairs int
	workers   []*worker

	mostDepth, mostPrivate int
}

func newEvaluator(j *job.Job, t *trie, size, taskPairs int) (*evaluator, error) {
	sets, err := newItemsets(j, t, size > MinSize)
	e := &evaluator{trie: t, sets: sets, preorder: t.preorder(), size: size, taskPairs: taskPairs, workers: make([]*worker, j.Workers)}
	e.mostDepth = int(slices.Max(t.depth))
	for _, r := range t.rows {
		e.mostPrivate = max(e.mostPrivate, int(r.private))
	}
	return e, err
}

// A powerSum is one P_k, as Σ weight · Π (1 + tφ) over the paths of the trie.
type powerSum struct {
	own     []num.Residue // by node: the weight of the rows that end there
	through []num.Residue // and of those that pass through it, too
}

func (s powerSum) mean() num.Residue { return s.through[root] }

func (e *evaluator) powerSum(p point, k int) powerSum {
	t := e.trie
	byPrivate, byDepth := p.powers(p.Pow(p.y, uint64(k)), e.mostPrivate), p.powers(p.y, e.mostDepth)
	// A coin is its own k-th power, so k changes only the factor of the private neighbours.
	own := make([]num.Residue, len(t.depth))
	for _, r := range t.rows {
		own[r.node] = p.Add(own[r.node], byPrivate[r.private])
	}
	// Each coin is y(1 + tφ), and gives its y to the weight.
	for node, depth := range t.depth {
		own[node] = p.Mul(own[node], byDepth[depth])
	}
	through := slices.Clone(own)
	// A child is numbered after its parent, so going backwards finishes it first.
	for node := len(through) - 1; node > root; node-- {
		through[t.parent[node]] = p.Add(through[t.parent[node]], through[node])
	}
	return powerSum{own, through}
}

// transform returns the Fourier coefficients of a power sum, by itemset.
func (e *evaluator) transform(p point, s powerSum) []num.Residue {
	coefficient := make([]num.Residue, len(e.sets.size))
	for node, weight := range s.through {
		subsets := e.sets.of(int32(node))
		// A subset of a row is credited at the node of its own last column, which all the rows
		// through that node share.
		for _, set := range subsets[len(subsets)/2:] {
			coefficient[set] = p.Add(coefficient[set], weight)
		}
	}
	// Each φ comes with a factor t.
	bySize := p.powers(p.t, e.mostDepth)
	for set, size := range e.sets.size {
		coefficient[set] = p.Mul(coefficient[set], bySize[size])
	}
	return coefficient
}

// A term is a mean of a product of power sums, with its factor in Newton's identity.
type term struct {
	factor int
	mean   num.Residue
}

// at returns Σ N(l, r) y^r.
func (e *evaluator) at(j *job.Job, p point) (num.Residue, error) {
	var sums [MaxSize + 1]powerSum
	for k := 1; k <= e.size; k++ {
		sums[k] = e.powerSum(p, k)
	}
	first := e.transform(p, sums[1])
	// By Parseval's identity, the mean of a product of two is an inner product.
	if e.size == 2 {
		return p.combine(2, term{1, p.dot(first, first)}, term{-1, sums[2].mean()}), nil
	}
	second := e.transform(p, sums[2])
	e.load(p, first)
	if e.size == 3 {
		cube, err := e.timesSquare(j, p, first, sums[1])
		return p.combine(6, term{1, cube}, term{-3, p.dot(first, second)}, term{2, sums[3].mean()}), err
	}
	// The pairs of the fourth moment take most of the time, so they get all the progress.
	mixed, err := e.timesSquare(j.Part(0, 0), p, first, sums[2])
	if err != nil {
		return 0, err
	}
	fourth, err := e.fourthMoment(j, p, first, sums[1])
	third := e.transform(p, sums[3])
	return p.combine(24, term{1, fourth}, term{-6, mixed}, term{3, p.dot(second, second)},
		term{8, p.dot(first, third)}, term{-6, sums[4].mean()}), err
}

// combine returns the sum of the terms over the divisor.
func (p point) combine(divisor int, terms ...term) (sum num.Residue) {
	for _, t := range terms {
		if t.factor < 0 {
			sum = p.Sub(sum, p.times(-t.factor, t.mean))
		} else {
			sum = p.Add(sum, p.times(t.factor, t.mean))
		}
	}
	return p.Mul(sum, p.Inverse(p.FromWord(uint64(divisor))))
}

// load gives each worker the coefficients of P_1.
func (e *evaluator) load(p point, first []num.Residue) {
	for i := range e.workers {
		if e.workers[i] == nil {
			e.workers[i] = &worker{sets: e.sets}
		}
		w := e.workers[i]
		w.point = p
		// Keeping a column writes to the coefficients, so they cannot be shared.
		w.coefficient = append(w.coefficient[:0], first...)
	}
}

// sumTasks adds up what the workers return for n tasks.
func (e *evaluator) sumTasks(j *job.Job, p point, n int, task func(w *worker, i int) (num.Residue, error)) (sum num.Residue, err error) {
	results := make([]num.Residue, n)
	err = j.Each(n, func(worker, i int) (err error) {
		j.Report(float64(i) / float64(n))
		results[i], err = task(e.workers[worker], i)
		return err
	})
	for _, r := range results {
		sum = p.Add(sum, r)
	}
	return sum, err
}

// timesSquare returns the mean of s · P_1². Each path of s fixes its columns.
func (e *evaluator) timesSquare(j *job.Job, p point, first []num.Residue, s powerSum) (num.Residue, error) {
	all := int32(len(first))
	// Every coin is revealed here, so all the itemsets count as before.
	win := window{middle: all, end: all, start: squares{before: p.dot(first, first)}}
	nodes, stride := e.preorder, max(e.taskPairs/rowShare, 1)
	return e.sumTasks(j, p, (len(nodes)-1)/stride+1, func(w *worker, i int) (num.Residue, error) {
		for _, node := range nodes[i*stride : min((i+1)*stride, len(nodes))] {
			// A node at which no row ends is no monomial.
			if s.own[node] != 0 {
				w.columns = e.trie.appendPath(w.columns, node)
				w.ask(s.own[node])
			}
		}
		sum, err := w.answer(j, win)
		return sum.before, err
	})
}

// A pairTask is the pairs of nodes that end in one column, and whose later one is
// among from..to-1.
type pairTask struct{ column, from, to int32 }

// pairTasks cuts the pairs of all the columns into tasks.
func (t *trie) pairTasks(most int) (tasks []pairTask) {
	for v := range t.columns() {
		from, pairs := t.first[v], 0
		for node := from; node < t.first[v+1]; node++ {
			// A node pairs with itself and with each earlier one.
			pairs += int(node-t.first[v]) + 1
			if pairs >= most || node+1 == t.first[v+1] {
				tasks = append(tasks, pairTask{v, from, node + 1})
				from = node + 1
				pairs = 0
			}
		}
	}
	return tasks
}

// fourthMoment returns the mean of P_1⁴.
//
// With the coins before v revealed, the mean of P_1 is some A. Revealing v makes it
// A + φB, which adds to the fourth moment the mean of B²(6A² + 4μAB + (1+μ²)B²),
// where μ = t - 1/t is the third moment of φ. B/t is the sum of the paths that lead
// to v, so B² is a sum over pairs of them, and each pair fixes its columns.
func (e *evaluator) fourthMoment(j *job.Job, p point, first []num.Residue, s powerSum) (num.Residue, error) {
	t, sets := e.trie, e.sets
	starts := make([]squares, t.columns())
	meanSquared := p.Mul(s.mean(), s.mean())
	before := meanSquared
	// The itemsets are ordered by last column, so the mean of A² is a running sum.
	for v := range starts {
		own := first[sets.first[v]:sets.first[v+1]]
		starts[v] = squares{before, p.dot(own, own)}
		before = p.Add(before, starts[v].at)
	}
	tt := p.Mul(p.t, p.t)
	skew := p.Sub(tt, p.One()) // tμ
	// The pairs give B²/t², so each factor of the formula takes t².
	forA, forAB, forB := p.times(6, tt), p.times(4, p.Mul(p.t, skew)), p.Add(tt, p.Mul(skew, skew))

	tasks, byShared := t.pairTasks(e.taskPairs), p.powers(p.inverseY(), e.mostDepth)
	rises, err := e.sumTasks(j, p, len(tasks), func(w *worker, i int) (num.Residue, error) {
		v := tasks[i].column
		w.askPairs(t, tasks[i], s.through, byShared)
		win := window{middle: sets.first[v], end: sets.first[v+1], start: starts[v]}
		win.own = below(sets.links[v], win.end)
		sum, err := w.answer(j, win)
		return p.Add(p.Add(p.Mul(forA, sum.before), p.Mul(forAB, sum.cross)), p.Mul(forB, sum.at)), err
	})
	// Before any coin is revealed P_1 is just its mean, whose fourth power the rises build on.
	return p.Add(p.Mul(meanSquared, meanSquared), rises), err
}

// askPairs adds a query for each pair of a task. A column on both paths is one coin,
// not two, which byShared makes up for.
func (w *worker) askPairs(t *trie, task pairTask, weight, byShared []num.Residue) {
	first := t.first[task.column]
	w.paths = w.paths[:0]
	for node := first; node < task.to; node++ {
		mark := len(w.paths)
		w.paths = t.appendPath(w.paths, t.parent[node])
		// An earlier task has this node's pairs, but its path is needed for the later nodes'.
		if node < task.from {
			continue
		}
		path, others := w.paths[mark:], w.paths
		for other := first; other <= node; other++ {
			length, mark := int(t.depth[other])-1, len(w.columns)
			w.columns = appendUnion(w.columns, path, others[:length])
			others = others[length:]
			shared := len(path) + length - (len(w.columns) - mark)
			both := w.Mul(w.Mul(weight[node], weight[other]), byShared[shared])
			if other < node {
				both = w.Add(both, both) // in either order
			}
			w.ask(both)
		}
	}
}
