package series

import (
	"cmp"
	"slices"

	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/graph/csr"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/memory"
)

// batchRows is how many rows are fetched together, so that their cache misses overlap.
const batchRows = 64

// A numbering renames the vertices of a graph in breadth-first order, so that
// neighbours lie close in memory, and so that on a lattice most vertices see
// their surroundings in the same order.
type numbering struct {
	job.Poller
	graph        *adjacency.Graph
	limit        int  // no vertex is picked once a level ends with this many
	sortSiblings bool // order siblings by their other parents

	queue  []int32 // the picked vertices
	cells  []int32 // see rank
	picked [2]int32
	levels []int32 // how many left vertices were picked when each level began

	// The rows of the new graph, of ranks so far. The right class has its own.
	start, adjacent [2][]int32

	rows     [][2]int32
	children []sibling
	touched  int32 // keeps the loads that warm the cache
}

type sibling struct {
	vertex  int32
	parents int64 // the sum of their ranks
}

// newNumbering numbers at least limit vertices, or all, of g without some.
// If the job ends, Err says so.
func newNumbering(
	j *job.Job, scope *memory.Scope, g *adjacency.Graph, omit []int32, limit int, sortSiblings bool,
) *numbering {
	room := func(n int) []int32 { return memory.Scratch[int32](scope, n)[:0] }
	n := &numbering{
		Poller: j.Poller(), graph: g, limit: limit, sortSiblings: sortSiblings,
		queue: room(min(limit, g.Len())),
		cells: memory.Scratch[int32](scope, cellWords*len(g.Start)),
	}
	for v, start := range g.Start {
		n.cells[cellWords*v] = start
	}
	if limit >= g.Len() {
		// The right rows lie where they will stay, unless some left ones are omitted.
		start, adjacent := room(g.Len()+1), room(len(g.Adjacent))
		n.start = [2][]int32{start, start[g.Left:g.Left]}
		n.adjacent = [2][]int32{adjacent, adjacent[g.NumEdges():g.NumEdges()]}
	}
	for _, v := range omit {
		*n.rank(v) = -1
	}
	n.explore(corner(g)) // first, as a sample may end within this component
	for v := int32(0); int(v) < g.Len() && len(n.queue) < limit && n.Err() == nil; v++ {
		if *n.rank(v) == 0 {
			n.explore(v)
		}
	}
	return n
}

// cellWords is the length of a vertex's cell, which holds the start of its row and
// then its rank, so that one miss of the cache brings both.
const cellWords = 2

// rank points to that of v in its class: from 1; 0 until picked; -1 if omitted.
func (n *numbering) rank(v int32) *int32 { return &n.cells[cellWords*v+1] }

// corner returns a vertex of least positive degree. From a corner of a lattice
// all levels run the same way.
func corner(g *adjacency.Graph) int32 {
	best, least := int32(-1), g.Len()
	for v := range int32(g.Len()) {
		if d := g.Degree(v); 0 < d && d < least {
			best = v
			least = d
		}
	}
	return best
}

func (n *numbering) pick(v int32, side int) {
	n.picked[side]++
	*n.rank(v) = n.picked[side]
	n.queue = append(n.queue, v)
}

// explore numbers the component of root, if that is a vertex not yet dealt with.
func (n *numbering) explore(root int32) {
	if root < 0 || *n.rank(root) != 0 {
		return
	}
	next, side := len(n.queue), sideOf(n.graph, root)
	n.pick(root, side)
	// The levels of a bipartite graph alternate between its classes.
	for ; next < len(n.queue); side = 1 - side {
		if n.limit < n.graph.Len() { // only a sample needs them, and a path has very many
			n.levels = append(n.levels, n.picked[0])
		}
		for end := len(n.queue); next < end; {
			group := n.queue[next:min(end, next+batchRows)]
			next += len(group)
			for _, row := range n.fetch(group) {
				neighbors := n.graph.Adjacent[row[0]:row[1]]
				if n.Stopped(1 + len(neighbors)) {
					return
				}
				n.addRow(neighbors, side, end < n.limit)
			}
		}
	}
}

// fetch returns the bounds of the vertices' rows, and brings the rows and their
// ranks into the cache. No load in a loop waits for another.
func (n *numbering) fetch(group []int32) [][2]int32 {
	cells, adjacent := n.cells, n.graph.Adjacent
	n.rows = slices.Grow(n.rows[:0], len(group))
	rows := n.rows[:len(group)]
	for i, v := range group {
		rows[i] = [2]int32{cells[cellWords*v], cells[cellWords*(v+1)]}
	}
	var touched int32
	for _, row := range rows {
		if row[0] < row[1] { // the root of a component may be isolated
			touched += adjacent[row[0]] + adjacent[row[1]-1]
		}
	}
	for _, row := range rows {
		for _, u := range adjacent[row[0]:row[1]] {
			touched += cells[cellWords*u+1]
		}
	}
	n.touched += touched
	return rows
}

// addRow adds the row of the next vertex on a side. If open, it picks the new
// neighbours, and otherwise leaves them out.
func (n *numbering) addRow(neighbors []int32, side int, open bool) {
	row, children := n.adjacent[side], n.children[:0]
	n.start[side] = append(n.start[side], int32(len(row)))
	for _, u := range neighbors {
		if rank := *n.rank(u); rank > 0 {
			row = append(row, rank)
		} else if rank == 0 && open {
			children = append(children, sibling{vertex: u})
		}
	}
	// The input's order of siblings is arbitrary. Where they lie among the vertices already
	// numbered is the same all over a lattice.
	if n.sortSiblings && len(children) > 1 {
		for i := range children {
			for _, parent := range n.graph.Neighbors(children[i].vertex) {
				children[i].parents += int64(max(*n.rank(parent), 0))
			}
		}
		slices.SortFunc(children, func(a, b sibling) int { return cmp.Compare(a.parents, b.parents) })
	}
	for _, child := range children {
		n.pick(child.vertex, 1-side)
		row = append(row, n.picked[1-side])
	}
	n.adjacent[side] = row
	if cap(children) > cap(n.children) {
		n.children = children
	}
}

// renamed returns the new numbers of those vertices that have one, ascending.
func (n *numbering) renamed(vertices []int32) []int32 {
	list := make([]int32, 0, len(vertices))
	for _, v := range vertices {
		if rank := *n.rank(v); rank > 0 {
			list = append(list, rank-1+int32(sideOf(n.graph, v))*n.picked[0])
		}
	}
	slices.Sort(list)
	return list
}

// draft returns the new graph, with rows that still need finishRows.
func (n *numbering) draft() *adjacency.Graph {
	// The right rows follow the left ones, whose length is known only now.
	start, edges := n.start[0], int32(len(n.adjacent[0]))
	for _, at := range n.start[1] {
		start = append(start, edges+at)
	}
	rows := csr.Rows{Start: append(start, 2*edges), Adjacent: append(n.adjacent[0], n.adjacent[1]...)}
	return &adjacency.Graph{Left: int(n.picked[0]), Right: int(n.picked[1]), Rows: rows}
}

// finishRows turns the ranks in some rows of a draft into ascending numbers.
func finishRows(g *adjacency.Graph, from, to int) {
	for v := int32(from); v < int32(to); v++ {
		row, offset := g.Neighbors(v), int32(1-sideOf(g, v))*int32(g.Left)-1 // ranks are from 1
		for i := range row {
			row[i] += offset
		}
		sortRow(row)
	}
}

// sortRow sorts a short row by insertion, with no branch on its entries.
func sortRow(row []int32) {
	const short = 8
	if len(row) > short {
		slices.Sort(row)
		return
	}
	for i, larger := range row {
		for k, other := range row[:i] {
			row[k] = min(other, larger)
			larger = max(other, larger)
		}
		row[i] = larger
	}
}
