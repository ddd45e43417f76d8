package series

import (
	"golang.org/x/sys/cpu"

	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/job"
)

const (
	// gone is taken from the degree of a deleted vertex, and makes it negative.
	gone = 1 << 30

	// closedOrder and closedLeftOrder are the highest orders at which the ratio
	// at a vertex has a closed form, for sizes and for a right vertex of the
	// left model.
	closedOrder, closedLeftOrder = 4, 2

	// closedDegree is the degree below which the form of closedOrder fits a word.
	closedDegree = 1 << 20
)

// A walkTree computes ratios Z(G)/Z(G-v) by Weitz's recursion, on its own view of
// the live graph G. The tree itself is never stored.
type walkTree struct {
	adjacency.Graph
	degree  []int32 // live neighbours, less gone for a deleted vertex
	deleted int     // how many of the telescope's deletions this view has made
	trail   []int32 // deletions of the walk in progress

	ring    ring
	closed  int      // the highest order to take from a closed form
	scratch []level  // by order
	sum     []uint64 // of the log derivatives so far
	term    []uint64
	ratio   []uint64
	memo    memo
	job.Poller

	_ cpu.CacheLinePad // keeps workers apart
}

// A level holds the series of one order. No walk needs two of a kind at once.
type level struct {
	counted []uint64 // the ratio at a vertex that carries x
	right   []uint64 // the ratio at one that does not
	inverse []uint64 // 1/Π at a left vertex
}

func newWalkTree(g *adjacency.Graph) *walkTree {
	return &walkTree{Graph: *g, degree: g.Degrees()}
}

// prepare readies w for a pass in the given ring, with an empty sum.
func (w *walkTree) prepare(j *job.Job, r ring, order int) {
	if len(w.scratch) <= order || r.slope != w.ring.slope {
		const perLevel = 3 // series in a level, and as many besides
		words := perLevel * r.size(order)
		for n := range order + 1 {
			words += perLevel * r.size(n)
		}
		space := padded(words)
		take := func(n int) []uint64 {
			s := space[:r.size(n)]
			space = space[len(s):]
			return s
		}
		w.sum = take(order)
		w.term = take(order)
		w.ratio = take(order)
		w.scratch = make([]level, order+1)
		for n := range w.scratch {
			w.scratch[n] = level{take(n), take(n), take(n)}
		}
	}
	w.Poller = j.Poller()
	w.ring = r
	clear(w.sum)
	w.memo.forget()
}

// padded returns words that share no cache line with another allocation.
func padded(words int) []uint64 {
	const line = 8
	return make([]uint64, words+2*line)[line : line+words]
}

func (w *walkTree) remove(v int32) {
	degree := w.degree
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
func (w *walkTree) walk(v int32, m model) []uint64 {
	switch {
	case !m.leftOnly:
		w.sizeRatio(w.ratio, v, m.order)
	case w.IsLeft(v):
		w.leftRatio(w.ratio, v, m.order)
	default:
		w.rightRatio(w.ratio, v, m.order)
	}
	size := w.ring.size(m.order)
	w.ring.logDerivative(w.term, w.ratio[:size], m.order)
	return w.term[:size]
}

// sizeRatio deletes v and sets r to its ratio: 1 + x/Π, where Π is the product
// of the ratios at its neighbours, each taken after those before it are deleted.
func (w *walkTree) sizeRatio(r []uint64, v int32, order int) {
	if order <= w.closed {
		w.closedSizeRatio(r, v, order)
		return
	}
	w.remove(v)
	r[0] = 1
	q, child := r[1:], w.scratch[order-1].counted
	w.ring.one(q, order-1)
	mark := len(w.trail)
	for _, u := range w.Neighbors(v) {
		if w.degree[u] < 0 || order == 1 {
			continue
		}
		if w.Stopped(order * order) {
			break
		}
		w.sizeRatio(child, u, order-1)
		w.trail = append(w.trail, u)
		w.ring.divide(q, child, order-1)
	}
	w.restoreNeighbors(mark)
}

// closedSizeRatio is sizeRatio up to closedOrder, from degrees alone.
func (w *walkTree) closedSizeRatio(r []uint64, v int32, order int) {
	degree, start, adjacent := w.degree, w.Start, w.Adjacent
	neighbors := adjacent[start[v]:start[v+1]]
	d := int64(degree[v])
	degree[v] -= gone
	var second, third int64 // what levels 2 and 3 of the walk tree add
	steps := len(neighbors)
	for _, u := range neighbors {
		degree[u]--
		e := int64(degree[u])
		if e <= 0 {
			continue
		}
		second += e
		if order == closedOrder {
			third += e * (e + 1) >> 1
			for _, t := range adjacent[start[u]:start[u+1]] {
				degree[t]--
				third += int64(max(degree[t], 0))
			}
		}
	}
	pairs := d * (d + 1) >> 1
	if order == closedOrder {
		for _, u := range neighbors {
			if degree[u] > 0 {
				further := adjacent[start[u]:start[u+1]]
				steps += len(further)
				for _, t := range further {
					degree[t]++
				}
			}
		}
		r[4] = uint64(-pairs*(d+2)/3 - (d+1)*second - third)
	}
	w.Stopped(steps)
	r[0], r[1] = 1, 1
	if order >= 2 {
		r[2] = uint64(-d)
	}
	if order >= 3 {
		r[3] = uint64(pairs + second)
	}
	if w.ring.Modulus != 0 {
		w.ring.reduce(r[:order+1])
	}
}
