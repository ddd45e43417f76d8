package csr

import (
	"slices"

	"github.com/sharpbis/bis/internal/job"
)

// The functions of this file take rows that are a whole graph: each neighbour is
// itself a row, and each edge is listed at both ends.

// NumEdges returns the number of edges.
func (r *Rows) NumEdges() int { return len(r.Adjacent) / 2 }

// Neighbors returns the neighbours of v, ascending.
func (r *Rows) Neighbors(v int32) []int32 { return r.Adjacent[r.Start[v]:r.Start[v+1]] }

// Degree returns the number of neighbours of v.
func (r *Rows) Degree(v int32) int { return int(r.Start[v+1] - r.Start[v]) }

// Degrees returns the degree of every vertex, in a fresh slice.
func (r *Rows) Degrees() []int32 {
	degree := make([]int32, r.Len())
	for v := range degree {
		degree[v] = r.Start[v+1] - r.Start[v]
	}
	return degree
}

// Induced returns the subgraph on the given distinct vertices, renumbered in the
// order given. With all the vertices, it is a renumbering. It takes time linear in
// the vertices of r and the lists of those given, and sorts the lists that need it.
func (r *Rows) Induced(j *job.Job, vertices []int32) (Rows, error) {
	position := make([]int32, r.Len()) // one more than the new number; 0 if left out
	ends := 0
	for i, v := range vertices {
		position[v] = int32(i + 1)
		ends += len(r.Row(int(v)))
	}
	start, to := make([]int32, len(vertices)+1), make([]int32, 0, ends)
	for i, v := range vertices {
		if j.StoppedAt(i) {
			return Rows{}, j.Err()
		}
		for _, w := range r.Row(int(v)) {
			if position[w] > 0 {
				to = append(to, position[w]-1)
			}
		}
		if row := to[start[i]:]; !slices.IsSorted(row) {
			slices.Sort(row)
		}
		start[i+1] = int32(len(to))
	}
	return Rows{start, to}, nil
}

// A Traversal lists the vertices breadth first, one component after another, each
// from its lowest vertex.
type Traversal struct {
	Order     []int32
	Ends      []int32 // where in the order each component ends
	Bipartite bool    // no component has an odd cycle
}

// Components finds the connected components, in linear time.
func (r *Rows) Components(j *job.Job) (Traversal, error) {
	t := Traversal{Order: make([]int32, 0, r.Len()), Bipartite: true}
	side := make([]int8, r.Len()) // 1 or -1 once reached
	for root := range int32(r.Len()) {
		if side[root] != 0 {
			continue
		}
		side[root] = 1
		t.Order = append(t.Order, root)
		for next := len(t.Order) - 1; next < len(t.Order); next++ {
			if j.StoppedAt(next) {
				return Traversal{}, j.Err()
			}
			v := t.Order[next]
			for _, w := range r.Row(int(v)) {
				switch side[w] {
				case 0:
					side[w] = -side[v]
					t.Order = append(t.Order, w)
				case side[v]:
					t.Bipartite = false
				}
			}
		}
		t.Ends = append(t.Ends, int32(len(t.Order)))
	}
	return t, nil
}

// Distances returns how far each vertex is from the nearest source, or -1 if no
// path leads there. It takes linear time.
func (r *Rows) Distances(sources ...int32) []int32 {
	distance := slices.Repeat([]int32{-1}, r.Len())
	queue := append(make([]int32, 0, r.Len()), sources...)
	for _, v := range sources {
		distance[v] = 0
	}
	for next := 0; next < len(queue); next++ {
		v := queue[next]
		for _, w := range r.Row(int(v)) {
			if distance[w] < 0 {
				distance[w] = distance[v] + 1
				queue = append(queue, w)
			}
		}
	}
	return distance
}
