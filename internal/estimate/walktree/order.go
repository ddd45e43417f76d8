package walktree

import (
	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/graph/bitset"
	"github.com/sharpbis/bis/internal/graph/csr"
	"github.com/sharpbis/bis/internal/job"
)

// An ordered graph is numbered in the order in which its vertices are deleted.
// Once the roots are gone, no edge is left.
type ordered struct {
	csr.Rows
	roots     int
	maxDegree int
	front     int // the longest queue of a breadth-first search
}

// slowdown is the factor by which cache misses raise the price of a walk. They
// begin where the graph expands so fast that no numbering keeps neighbours close.
func (g *ordered) slowdown() int {
	const cachedFront, most = 1 << 15, 6
	return min(1+g.front/cachedFront, most)
}

// order numbers a so as to thin the walk trees of the later roots fastest. Each
// root has the highest remaining degree. Among equals the left class goes first,
// and then those that share no neighbour with an earlier equal. The last ties go
// breadth first, which keeps neighbours close in memory.
func order(j *job.Job, a *adjacency.Graph) (*ordered, error) {
	traversal, err := a.Components(j)
	if err != nil {
		return nil, err
	}
	d := newDeleter(a, traversal.Order)
	maxDegree := len(d.queues) - 1
	for degree := int32(maxDegree); degree > 0; degree-- {
		for _, spaced := range []bool{true, false} {
			if err := d.sweep(j, degree, spaced); err != nil {
				return nil, err
			}
		}
	}
	g := &ordered{roots: len(d.deleted), maxDegree: maxDegree, front: widestFront(a, traversal.Order)}
	return g, g.renumber(j, a, append(d.deleted, d.queues[0]...))
}

// A deleter takes the vertices out by falling degree.
type deleter struct {
	graph   *adjacency.Graph
	degree  []int32
	queues  [][]int32 // by degree; a vertex moves down only when its turn comes
	lostTo  []int32   // the degree of the neighbour that each vertex lost last
	deleted []int32
}

func newDeleter(a *adjacency.Graph, sequence []int32) *deleter {
	d := &deleter{graph: a, degree: a.Degrees(), queues: make([][]int32, 1), lostTo: make([]int32, a.Len())}
	for _, left := range []bool{true, false} {
		for _, v := range sequence {
			if a.IsLeft(v) != left {
				continue
			}
			for len(d.queues) <= a.Degree(v) {
				d.queues = append(d.queues, nil)
			}
			d.enqueue(v)
		}
	}
	return d
}

func (d *deleter) enqueue(v int32) { d.queues[d.degree[v]] = append(d.queues[d.degree[v]], v) }

// sweep deletes the vertices that still have the given degree. If spaced, it
// leaves for the next sweep the right class and those next to an earlier one's
// neighbours.
func (d *deleter) sweep(j *job.Job, degree int32, spaced bool) error {
	queue := d.queues[degree]
	d.queues[degree] = nil
	for i, v := range queue {
		if j.StoppedAt(i) {
			return j.Err()
		}
		if d.degree[v] < degree || spaced && (!d.graph.IsLeft(v) || d.crowded(v)) {
			d.enqueue(v)
			continue
		}
		d.deleted = append(d.deleted, v)
		for _, u := range d.graph.Neighbors(v) {
			d.degree[u]--
			d.lostTo[u] = degree
		}
	}
	return nil
}

func (d *deleter) crowded(v int32) bool {
	for _, u := range d.graph.Neighbors(v) {
		if d.lostTo[u] == d.degree[v] {
			return true
		}
	}
	return false
}

// renumber copies the edges of a, with sequence[i] as vertex i. Unlike Induced it
// keeps each list's order: the walk has no use for sorted lists.
func (g *ordered) renumber(j *job.Job, a *adjacency.Graph, sequence []int32) error {
	number := make([]int32, a.Len())
	for i, v := range sequence {
		number[v] = int32(i)
	}
	g.Start, g.Adjacent = make([]int32, 1, a.Len()+1), make([]int32, 0, len(a.Adjacent))
	for i, v := range sequence {
		if j.StoppedAt(i) {
			return j.Err()
		}
		for _, u := range a.Neighbors(v) {
			g.Adjacent = append(g.Adjacent, number[u])
		}
		g.Start = append(g.Start, int32(len(g.Adjacent)))
	}
	return nil
}

// widestFront returns the longest queue of the breadth-first search that visits the
// vertices in the given order.
func widestFront(a *adjacency.Graph, sequence []int32) int {
	seen := bitset.New(a.Len())
	queued, front := 0, 0
	for i, v := range sequence {
		front = max(front, queued-i)
		queued += 1 - seen.Bit(v)
		seen.Add(v)
		for _, u := range a.Neighbors(v) {
			queued += 1 - seen.Bit(u)
			seen.Add(u)
		}
	}
	return front
}
