package branch

import (
	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/job"
)

// A worker sums over sets for one goroutine. Once its job has ended it returns
// nonsense, at once, and remembers none of it.
type worker[R row] struct {
	*graph[R]
	semiring *algebra.Semiring
	job      *job.Job
	weights  []algebra.Weight
	sums     *cache[R, algebra.Value]
	tallies  *cache[R, tally]

	powers  [2][states]powerTable // of the usual weights, by side and state
	mixes   map[mix][]algebra.Value
	factors []algebra.Value // scratch space
	leaf    leaf
}

func (g *graph[R]) newWorker(j *job.Job, weights []algebra.Weight, sums *cache[R, algebra.Value]) *worker[R] {
	return &worker[R]{graph: g, semiring: g.semiring.For(j), job: j, weights: weights, sums: sums}
}

// sum returns the sum over the independent sets within s.
func (w *worker[R]) sum(s set[R]) algebra.Value {
	// A leaf need not be connected, so this comes before the search for components.
	if w.isLeaf(&s, w.leafBound) {
		return w.sumLeaf(&s)
	}
	product := algebra.Word(1)
	lone := w.eachComponent(s, func(part set[R]) { product = w.semiring.Mul(product, w.sumConnected(&part)) })
	if w.job.Err() != nil {
		return algebra.Value{}
	}
	return w.semiring.Mul(product, w.bulk(&lone, either))
}

// sumConnected takes the branch with v Out first, and weighs nothing before it has
// to. That branch is the deep one, and so its frames hold no value.
func (w *worker[R]) sumConnected(s *set[R]) algebra.Value {
	if w.isLeaf(s, w.leafBound) {
		return w.sumLeaf(s)
	}
	// The cache pays where dense blocks hang together by a few vertices, since many tasks
	// then meet the same block, as BenchmarkSearch shows. It pays in every draw too.
	cached := s.size() >= w.tuning.cachedSize
	if cached {
		if sum, ok := w.sums.get(s); ok {
			return sum
		}
	}
	if w.job.Err() != nil {
		return algebra.Value{}
	}
	v := w.pivot(s, w.leafBound)
	out, in, shut := w.split(s, v)
	sum := w.semiring.Mul(w.sum(out), w.weight(v, algebra.Out))
	if w.job.Err() != nil {
		return algebra.Value{}
	}
	// A cut polynomial may have no term left, and then the whole branch is spared.
	if factor := w.inFactor(v, &shut); factor != (algebra.Value{}) {
		sum = w.semiring.Add(sum, w.semiring.Mul(factor, w.sum(in)))
	}
	if cached && w.job.Err() == nil { // or the sum may be nonsense
		w.sums.put(s, sum)
	}
	return sum
}
