// Package colored holds the vertex-coloured graph that the pattern engines work on,
// and what their searches share.
//
// A search starts afresh from every vertex of the host, its root, and keeps below
// it in an order of rising degree. So a search from an ordinary vertex never enters
// a hub, and the roots are independent pieces of work. Its cost is estimated from a
// stratified sample of the roots.
//
// Read colored.go for the graph, derive.go for its subgraphs, host.go for the order,
// roots.go for the sharing out and the estimate, and ball.go for pruning by distance.
package colored

import (
	"slices"

	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/graph/csr"
)

// A Graph is a simple graph with a colour on each vertex. It is read-only once
// built. The zero value has no vertices.
type Graph struct {
	csr.Rows // each edge is in the rows of both its ends
	Color    []int
}

// New keeps the colours and builds the graph. The edges must join different
// vertices in range; repeats merge.
func New(color []int, edges []csr.Pair) *Graph {
	reversed := make([]csr.Pair, len(edges))
	for i, e := range edges {
		reversed[i] = csr.Pair{e[1], e[0]}
	}
	return &Graph{csr.Build(len(color), len(color), edges, reversed)[0], color}
}

// FromAdjacency gives the left class colour 0 and the right class colour 1.
func FromAdjacency(a *adjacency.Graph) *Graph {
	color := make([]int, a.Len())
	for v := a.Left; v < len(color); v++ {
		color[v] = 1
	}
	return &Graph{csr.Rows{Start: a.Start, Adjacent: a.Adjacent}, color}
}

// Uncolored returns g with colour 0 on every vertex.
func (g *Graph) Uncolored() *Graph { return &Graph{g.Rows, make([]int, g.Len())} }

// MaxDegree returns the largest degree, or 0 if there are no vertices.
func (g *Graph) MaxDegree() int {
	most := 0
	for v := range int32(g.Len()) {
		most = max(most, g.Degree(v))
	}
	return most
}

// HasEdge reports whether u and v are adjacent, by a search of the shorter row.
func (g *Graph) HasEdge(u, v int32) bool {
	if g.Degree(u) > g.Degree(v) {
		u, v = v, u
	}
	_, found := slices.BinarySearch(g.Neighbors(u), v)
	return found
}

// Narrowest returns the shortest row among the images of the listed indices, of
// which there must be one at least, and the image that owns it. The row holds all
// their common neighbours.
func (g *Graph) Narrowest(image []int32, indices []int) (row []int32, owner int32) {
	owner = image[indices[0]]
	for _, i := range indices[1:] {
		if g.Degree(image[i]) < g.Degree(owner) {
			owner = image[i]
		}
	}
	return g.Neighbors(owner), owner
}

// JoinsAll reports whether v, a neighbour of owner, is adjacent to the image of
// each listed index.
func (g *Graph) JoinsAll(v int32, image []int32, indices []int, owner int32) bool {
	for _, i := range indices {
		if image[i] != owner && !g.HasEdge(v, image[i]) {
			return false
		}
	}
	return true
}

// Equal reports whether g and h have the same colours and edges, as numbered.
func (g *Graph) Equal(h *Graph) bool { return Compare(g, h) == 0 }

// Compare is a total order on graphs as numbered.
func Compare(g, h *Graph) int {
	if order := slices.Compare(g.Color, h.Color); order != 0 || g.Len() == 0 {
		return order
	}
	if order := slices.Compare(g.Start, h.Start); order != 0 {
		return order
	}
	return slices.Compare(g.Adjacent, h.Adjacent)
}

// ColorCounts returns how many vertices have each colour.
func (g *Graph) ColorCounts() map[int]int {
	counts := map[int]int{}
	for from, to := 0, 0; from < len(g.Color); from = to {
		// Colours mostly come in long runs, and a run takes one look-up.
		for to < len(g.Color) && g.Color[to] == g.Color[from] {
			to++
		}
		counts[g.Color[from]] += to - from
	}
	return counts
}
