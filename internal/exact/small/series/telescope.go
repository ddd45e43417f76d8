package series

import (
	"slices"

	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/num"
)

// maxBatch is the most vertices that a worker takes at a time.
const maxBatch = 1024

// inBatches calls f on consecutive ranges that cover [0, n), in parallel and
// in rising order. The first ranges are short, as the dearest vertices come
// first, and so are the last, so that the workers finish together.
func inBatches(j *job.Job, n int, f func(worker, from, to int) error) error {
	// Rising order lets a worker's view of the graph move only forwards.
	cuts := []int{0}
	for at := 0; at < n; {
		at += min(maxBatch, 1+at/j.Workers, 1+(n-at-1)/(2*j.Workers-1))
		cuts = append(cuts, at)
	}
	return j.Each(len(cuts)-1, func(worker, i int) error {
		j.Report(float64(cuts[i]) / float64(n))
		return f(worker, cuts[i], cuts[i+1])
	})
}

// rootOrder returns vertices that meet every edge, in the order of deletion:
// the heavy ones first, so that few walks fan out at them, and then the rest of
// the left class.
func rootOrder(g *adjacency.Graph, degree []int32, threshold int) (roots []int32, heavy int) {
	roots = adjacency.ByFallingDegree(degree, threshold)
	heavy = len(roots)
	roots = slices.Grow(roots, g.Left)
	// Every edge has a left end, so the light right vertices need no walks.
	for u, d := range degree[:g.Left] {
		if d > 0 && int(d) <= threshold {
			roots = append(roots, int32(u))
		}
	}
	return roots, heavy
}

// A telescope writes Z as a product of ratios. It deletes vertices from a graph,
// and finds what that takes from its power sums: the coefficients of x Z'/Z. Each
// worker's view catches up with the deletions only when it is given work.
type telescope struct {
	graph   *adjacency.Graph
	closed  int
	memoize bool
	slide   []uint8  // see slides; nil unless the left vertices go in order
	crt     *num.CRT // keeps its primes from one branch to the next
	deleted []int32
	trees   []*walkTree
}

func newTelescope(g *adjacency.Graph, p *plan, workers int) *telescope {
	trees := make([]*walkTree, workers)
	return &telescope{graph: g, closed: p.closed, memoize: p.memoize, crt: newCRT(), trees: trees}
}

// view returns a worker's walkTree, with just the first n deletions made.
func (c *telescope) view(worker, n int) *walkTree {
	w := c.trees[worker]
	if w == nil {
		w = newWalkTree(c.graph)
		w.closed = c.closed
		c.trees[worker] = w
	}
	for ; w.deleted < n; w.deleted++ {
		w.remove(c.deleted[w.deleted])
	}
	// A view goes back for another modulus, or for another branch on the hubs.
	for ; w.deleted > n; w.deleted-- {
		w.restore(c.deleted[w.deleted-1])
	}
	return w
}

// degrees returns the degrees in the live graph, negative for deleted vertices.
func (c *telescope) degrees() []int32 { return c.view(0, len(c.deleted)).degree }

// rewind undoes all but the first n deletions.
func (c *telescope) rewind(n int) {
	for worker, w := range c.trees {
		if w != nil && w.deleted > n { // before the list forgets what they deleted
			c.view(worker, n)
		}
	}
	c.deleted = c.deleted[:n]
}

// deleteAll deletes the roots, which are live, and returns the power sums before
// less those after.
func (c *telescope) deleteAll(j *job.Job, roots []int32, m model, b bound) (expansion, error) {
	base := len(c.deleted)
	c.deleted = append(c.deleted, roots...)
	return b.lift(j, c.crt, m.order, func(j *job.Job, r ring) ([]uint64, error) {
		// A tree that gets no roots in this pass still holds the sum of an earlier one.
		busy := make([]bool, len(c.trees))
		err := inBatches(j, len(roots), func(worker, from, to int) error {
			// Deleting the earlier roots needs none of their ratios, so no worker waits.
			w := c.view(worker, base+from)
			if !busy[worker] {
				busy[worker] = true
				w.prepare(j, r, m)
			}
			return c.walkAt(w, roots[from:to])
		})
		sum := make([]uint64, r.size(m.order))
		for worker, w := range c.trees {
			if busy[worker] {
				r.addScaled(sum, w.sum[:len(sum)], 1)
			}
		}
		return sum, err
	})
}

// walkAt deletes the roots, and adds their terms to the sum in w.
func (c *telescope) walkAt(w *walkTree, roots []int32) error {
	for len(roots) > 0 {
		var term []uint64
		alike := 1
		// A closed form costs no more than describing the ball, unless the ball slides.
		if c.memoize && (w.order > c.closed || c.slide != nil) {
			term = w.recall(roots[0])
			if c.slide != nil {
				alike = min(1+w.memo.repeats(c.slide), len(roots))
			}
		} else {
			term = w.walk(roots[0])
		}
		for _, v := range roots[1:alike] {
			w.remove(v)
		}
		w.ring.addScaled(w.sum, term, uint64(alike))
		w.deleted += alike
		roots = roots[alike:]
		if w.Stopped(len(term)) {
			return w.Err()
		}
	}
	return nil
}
