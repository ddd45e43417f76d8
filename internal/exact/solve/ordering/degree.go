package ordering

import (
	"slices"

	"github.com/sharpbis/bis/internal/graph/csr"
	"github.com/sharpbis/bis/internal/job"
)

// leastDegreeOrder always eliminates a vertex with the fewest neighbours, and
// joins those to one another. That suits trees of small pieces, as real networks
// are. It returns nil if every degree grows too high, or j ends.
func leastDegreeOrder(j *job.Job, g *csr.Rows) []int32 {
	// Degrees up to this count as equal and take turns, which contracts a long thin
	// graph evenly, so that few of its numbers are long.
	const floor = 2
	// A longer list is tidied only once half of it may be stale, or a hub
	// would cost its degree for each neighbour that goes.
	const longList = 2 * MaxSeparator
	// On a huge graph, more reading than this means that it is too wide.
	const readsAnyway, readsPerEntry = 1e8, 8
	type vertex struct {
		neighbors []int32 // with repeats and eliminated vertices, until tidied
		stale     int32
		ticket    int32 // of its one valid place in a queue; None once eliminated
	}
	type entry struct{ vertex, ticket int32 }
	n := g.Len()
	vertices, seenAt := make([]vertex, n), make([]int, n)
	var queues [MaxSeparator + 1][]entry
	lowest, clock := 0, 0
	budget := int64(readsAnyway) + readsPerEntry*int64(n+len(g.Adjacent))
	enqueue := func(v int32) {
		vertices[v].ticket++ // which voids its earlier place, without a search for it
		// A vertex that is too wide waits in no queue, until a neighbour goes.
		if degree := max(floor, len(vertices[v].neighbors)); degree <= MaxSeparator {
			queues[degree] = append(queues[degree], entry{v, vertices[v].ticket})
			lowest = min(lowest, degree)
		}
	}
	lists := slices.Clone(g.Adjacent)
	for v := range int32(n) {
		// Capped, so that a list that grows moves out and spares the next.
		vertices[v].neighbors = lists[g.Start[v]:g.Start[v+1]:g.Start[v+1]]
		enqueue(v)
	}
	order := make([]int32, 0, n)
	for len(order) < n {
		for len(queues[lowest]) == 0 {
			lowest++
			if lowest > MaxSeparator {
				return nil
			}
		}
		next := queues[lowest][0]
		queues[lowest] = queues[lowest][1:]
		v := &vertices[next.vertex]
		if v.ticket != next.ticket {
			continue
		}
		v.ticket = None
		order = append(order, next.vertex)
		if j.StoppedAt(len(order)) {
			return nil
		}
		for _, u := range v.neighbors {
			w := &vertices[u]
			w.stale++
			if len(w.neighbors) > longList && len(w.neighbors) > int(w.stale)*(2*len(v.neighbors)+2) {
				// It is still far too wide for a queue, so nothing needs its degree yet.
				w.neighbors = append(w.neighbors, v.neighbors...)
				continue
			}
			budget -= int64(len(w.neighbors) + len(v.neighbors))
			if budget < 0 {
				return nil
			}
			clock++
			seenAt[u] = clock // u is among v's neighbours, but is not to be its own
			w.stale = 0
			kept := w.neighbors[:0]
			for _, list := range [...][]int32{w.neighbors, v.neighbors} {
				for _, x := range list {
					if seenAt[x] != clock && vertices[x].ticket != None {
						seenAt[x] = clock
						kept = append(kept, x)
					}
				}
			}
			w.neighbors = kept
			enqueue(u)
		}
		v.neighbors = nil
	}
	return order
}
