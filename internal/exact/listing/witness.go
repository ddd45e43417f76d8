package listing

import (
	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/graph/bitset"
	"github.com/sharpbis/bis/internal/graph/matching"
	"github.com/sharpbis/bis/internal/job"
)

// A witness is a large independent set of the open vertices: the left ones from
// first on, and the free right ones. Only its left part is kept.
//
// Where neither class is enough it comes from a maximum matching, by König's
// theorem. The matching is kept from one call to the next, and a pair with an end
// that is not open counts as unmatched, so a few augmenting paths repair it.
type witness struct {
	job     *job.Job
	graph   *adjacency.Graph
	partial *partial
	first   int32
	kind    witnessKind

	mate    []int32    // nil until it is needed
	reached bitset.Set // by an alternating path from an unmatched left vertex
	parent  []int32    // the left vertex before a reached right one
	roots   []int32    // the unmatched left vertices
	queue   []int32
}

type witnessKind int

const (
	wholeLeft witnessKind = iota
	wholeRight
	reachedLeft
)

// has reports whether an open left vertex is in the witness found last.
func (w *witness) has(u int) bool {
	return w.kind == wholeLeft || w.kind == reachedLeft && w.reached.Has(int32(u))
}

// find reports whether the open vertices have an independent set of the given size.
func (w *witness) find(first, size int) (bool, error) {
	w.first = int32(first)
	left, right := w.graph.Left-first, w.partial.numFree
	switch {
	// Either class is independent, which settles most calls without a matching.
	case left >= size:
		w.kind = wholeLeft
		return true, nil
	case right >= size:
		w.kind = wholeRight
		return true, nil
	case left+right < size:
		return false, nil
	}
	w.kind = reachedLeft
	// A matching of the whole graph is a good start for any part of it.
	if w.mate == nil {
		mate, err := matching.Maximum(w.job, w.graph)
		if err != nil {
			return false, err
		}
		w.mate = mate
		w.reached = bitset.New(w.graph.Len())
		w.parent = make([]int32, w.graph.Len())
	}
	return w.leavesUnmatched(size - right)
}

// leavesUnmatched reports whether a maximum matching misses so many open left
// vertices. The largest independent set is as large as those and the free vertices.
func (w *witness) leavesUnmatched(wanted int) (bool, error) {
	w.roots = w.roots[:0]
	for u := w.first; int(u) < w.graph.Left; u++ {
		if w.mate[u] == none || !w.isFree(w.mate[u]) {
			w.roots = append(w.roots, u)
		}
	}
	// Each path uses up a root, so once they are too few the answer is no.
	for len(w.roots) >= wanted {
		clear(w.reached)
		unmatched := w.roots[:0]
		for _, root := range w.roots {
			grew, err := w.augment(root)
			if err != nil {
				return false, err
			}
			if !grew {
				unmatched = append(unmatched, root)
			}
		}
		// A whole pass without a path proves the matching maximum. It also leaves reached as
		// König's theorem needs it.
		if len(unmatched) == len(w.roots) {
			return true, nil
		}
		w.roots = unmatched
	}
	return false, w.job.Err()
}

func (w *witness) isFree(v int32) bool { return w.partial.free.Has(v - int32(w.graph.Left)) }

// augment searches breadth first, among the vertices that are not yet reached, for
// an alternating path from root to an unmatched right vertex, and flips it.
func (w *witness) augment(root int32) (grew bool, err error) {
	w.reached.Add(root)
	w.queue = append(w.queue[:0], root)
	for done := 0; done < len(w.queue); done++ {
		if err := w.job.Err(); err != nil {
			return false, err
		}
		u := w.queue[done]
		for _, v := range w.graph.Neighbors(u) {
			if w.reached.Has(v) || !w.isFree(v) {
				continue
			}
			w.reached.Add(v)
			w.parent[v] = u
			if w.mate[v] < w.first { // none, or not open
				w.flip(root, v)
				return true, nil
			}
			w.reached.Add(w.mate[v])
			w.queue = append(w.queue, w.mate[v])
		}
	}
	return false, nil
}

func (w *witness) flip(root, end int32) {
	// Either end may still be paired with a vertex that is not open, which must let go.
	for _, v := range [...]int32{root, end} {
		if closed := w.mate[v]; closed != none {
			w.mate[closed] = none
			w.mate[v] = none
		}
	}
	// The root has no mate now, which ends the walk back.
	for v := end; v != none; {
		u := w.parent[v]
		previous := w.mate[u]
		w.mate[u] = v
		w.mate[v] = u
		v = previous
	}
}
