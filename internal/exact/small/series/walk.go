package series

import (
	"golang.org/x/sys/cpu"

	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/job"
)

// gone is taken from the degree of a deleted vertex, and makes it negative.
const gone = 1 << 30

// A walkTree computes ratios Z(G)/Z(G-v) by Weitz's recursion, on its own view of
// the live graph G. The tree itself is never stored.
type walkTree struct {
	adjacency.Graph
	degree  []int32 // live neighbours, less gone for a deleted vertex
	deleted int     // how many of the telescope's deletions this view has made
	trail   []int32 // deletions of the walk in progress

	model
	ring    ring
	closed  int      // the highest order to take from a closed form
	scratch []level  // by order
	sum     []uint64 // of the log derivatives so far
	term    []uint64
	memo    memo
	job.Poller

	_ cpu.CacheLinePad // keeps workers apart
}

// A level holds the ratios of one order. No walk needs two of a kind at once.
type level struct {
	counted []uint64 // at a vertex that carries x
	right   []uint64 // at one that does not
}

func newWalkTree(g *adjacency.Graph) *walkTree {
	return &walkTree{Graph: *g, degree: g.Degrees()}
}

// prepare readies w for a pass in the given ring, with an empty sum.
func (w *walkTree) prepare(j *job.Job, r ring, m model) {
	// Each branch on hubs makes a pass, so the space of a higher order is kept.
	if len(w.scratch) <= m.order || r.slope != w.ring.slope {
		const perLevel = 2 // series in a level, and as many besides
		words := perLevel * r.size(m.order)
		for n := range m.order + 1 {
			words += perLevel * r.size(n)
		}
		space := padded(words)
		take := func(n int) []uint64 {
			s := space[:r.size(n)]
			space = space[len(s):]
			return s
		}
		w.sum = take(m.order)
		w.term = take(m.order)
		w.scratch = make([]level, m.order+1)
		for n := range w.scratch {
			w.scratch[n] = level{take(n), take(n)}
		}
	}
	w.Poller = j.Poller()
	w.model = m
	w.ring = r
	clear(w.sum)
	w.memo.forget() // its results are of another ring or order
}

// padded returns words that share no cache line with another allocation.
func padded(words int) []uint64 {
	const line = 8 // words
	return make([]uint64, words+2*line)[line : line+words]
}

func (w *walkTree) remove(v int32) {
	degree := w.degree
	// A deleted vertex goes on counting its live neighbours, so the order in which
	// vertices are restored does not matter.
	degree[v] -= gone
	for _, u := range w.Neighbors(v) {
		degree[u]--
	}
}

func (w *walkTree) restore(v int32) {
	degree := w.degree
	degree[v] += gone
	for _, u := range w.Neighbors(v) {
		degree[u]++
	}
}

// restoreNeighbors undoes the deletion of the neighbours of a vertex, which are
// on the trail from the given mark.
func (w *walkTree) restoreNeighbors(mark int) {
	for _, u := range w.trail[mark:] {
		w.restore(u)
	}
	w.trail = w.trail[:mark]
}

// walk deletes v, and returns the log derivative of the ratio at v. The result
// lasts until the next call.
func (w *walkTree) walk(v int32) []uint64 {
	w.ring.logDerivative(w.term, w.ratio(v, w.order), w.order)
	return w.term[:w.ring.size(w.order)]
}

// ratio deletes v and returns its ratio, in the scratch space of the order. If the
// job ends, the ratio means nothing.
func (w *walkTree) ratio(v int32, order int) []uint64 {
	r, counted, inner := w.scratch[order].right, w.counted(w.IsLeft(v)), order
	if counted {
		r = w.scratch[order].counted
		inner-- // the factor x lifts all that lies below by one order
	}
	if order <= w.closed && !w.leftOnly {
		w.closedSizeRatio(r, v, order)
		return r
	}
	degree := int(w.degree[v])
	w.remove(v)
	w.ring.one(r, inner)
	if order <= w.closed && !counted {
		w.closedInverse(r, v, order)
	} else if inner > 0 {
		w.divideByNeighbors(r, v, inner)
	}
	w.ring.finish(r, counted, degree, order)
	return r
}

// divideByNeighbors divides r by Π, the product of the ratios at the live neighbours of
// the deleted vertex v, each taken after those before it are deleted.
func (w *walkTree) divideByNeighbors(r []uint64, v int32, order int) {
	var least int32
	if !w.counted(!w.IsLeft(v)) {
		least = 1 // an isolated vertex that carries no x has the ratio 1
	}
	mark := len(w.trail)
	for _, u := range w.Neighbors(v) {
		if w.degree[u] < least {
			continue
		}
		if w.Stopped(len(r) * order) {
			break
		}
		// Every ratio starts with 1, so a quotient costs what a product does.
		w.ring.divide(r, w.ratio(u, order), order)
		w.trail = append(w.trail, u)
	}
	w.restoreNeighbors(mark)
}
