// Package adjacency is the form in which the engines see a bipartite graph:
// one numbering for both classes, and neighbour lists as plain slices.
package adjacency

import (
	"slices"
	"sort"

	"github.com/sharpbis/bis/internal/graph/csr"
	"github.com/sharpbis/bis/internal/job"
)

// A Graph numbers its left class 0..Left-1 and its right class from Left on.
// Engines treat it as read-only.
type Graph struct {
	Left, Right int
	csr.Rows
}

// Join returns the graph whose classes have the given rows, as csr.Build makes them.
func Join(classes [2]csr.Rows) *Graph {
	left, right := &classes[0], &classes[1]
	g := &Graph{Left: left.Len(), Right: right.Len()}
	g.Start = make([]int32, 1, g.Left+g.Right+1)
	g.Adjacent = slices.Concat(left.Adjacent, right.Adjacent)
	for i := range left.Adjacent {
		g.Adjacent[i] += int32(g.Left)
	}
	for v := range g.Left {
		g.Start = append(g.Start, left.Start[v+1])
	}
	for v := range g.Right {
		g.Start = append(g.Start, int32(len(left.Adjacent))+right.Start[v+1])
	}
	return g
}

// IsLeft reports whether v is in the left class.
func (g *Graph) IsLeft(v int32) bool { return int(v) < g.Left }

// Induced returns the subgraph on the given distinct vertices, renumbered in the
// order given, in which the left ones must come first. See [csr.Rows.Induced].
func (g *Graph) Induced(j *job.Job, vertices []int32) (*Graph, error) {
	rows, err := g.Rows.Induced(j, vertices)
	if err != nil {
		return nil, err
	}
	left := sort.Search(len(vertices), func(i int) bool { return !g.IsLeft(vertices[i]) })
	return &Graph{Left: left, Right: len(vertices) - left, Rows: rows}, nil
}

// Vertices returns the numbers from..to-1, for the functions that take a list.
func Vertices(from, to int) []int32 {
	list := make([]int32, to-from)
	for i := range list {
		list[i] = int32(from + i)
	}
	return list
}

// Transposed returns g with its classes exchanged.
func (g *Graph) Transposed() *Graph {
	t := &Graph{Left: g.Right, Right: g.Left}
	t.Start, t.Adjacent = make([]int32, 1, g.Len()+1), make([]int32, 0, len(g.Adjacent))
	for i := range g.Len() {
		v, shift := i+g.Left, g.Right
		if i >= g.Right {
			v = i - g.Right
			shift = -g.Left
		}
		for _, w := range g.Neighbors(int32(v)) {
			t.Adjacent = append(t.Adjacent, w+int32(shift))
		}
		t.Start = append(t.Start, int32(len(t.Adjacent)))
	}
	return t
}
