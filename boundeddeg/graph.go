package boundeddeg

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"gonum.org/v1/gonum/graph"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/convert"
	"github.com/sharpbis/bis/internal/graph/csr"
	"github.com/sharpbis/bis/internal/pattern/canon"
	"github.com/sharpbis/bis/internal/pattern/colored"
)

// A Graph is a simple graph, not always bipartite, with a colour on each vertex.
// It serves as a pattern or as a host. Its vertices are numbered from 0, and a
// colour is any int; neighbours may share one.
//
// A Graph is immutable and safe to share. The zero Graph has no vertices. Methods
// that take a vertex panic if it is out of range.
type Graph struct{ g colored.Graph }

// New returns the graph in which vertex v has colour colors[v]. Repeated edges
// merge, in either direction; a loop is [ErrInvalid]. It keeps neither slice.
func New(colors []int, edges [][2]int) (*Graph, error) {
	if err := csr.CheckSize(float64(len(colors)), float64(len(edges))); err != nil {
		return nil, err
	}
	pairs := make([]csr.Pair, len(edges))
	for i, e := range edges {
		if min(e[0], e[1]) < 0 || max(e[0], e[1]) >= len(colors) {
			return nil, invalid("edge %d is %v, and the colours are of %d vertices", i, e, len(colors))
		}
		if e[0] == e[1] {
			return nil, invalid("edge %d is a loop at vertex %d", i, e[0])
		}
		pairs[i] = csr.Pair{int32(e[0]), int32(e[1])}
	}
	return &Graph{*colored.New(slices.Clone(colors), pairs)}, nil
}

// FromBipartite returns g with its left class first, in colour 0, and then its
// right class, in colour 1. It returns nil if g is nil.
func FromBipartite(g *bipartite.Graph) *Graph {
	a, err := convert.Graph(g)
	if err != nil {
		return nil
	}
	return &Graph{*colored.FromAdjacency(a)}
}

// FromGonum copies a gonum graph, numbering its nodes by ascending ID. A nil color
// gives every vertex colour 0. A loop is [ErrInvalid].
func FromGonum(g graph.Undirected, color func(graph.Node) int) (*Graph, error) {
	copied, nodes, err := colored.FromGonum(g)
	if err != nil {
		return nil, err
	}
	if color != nil {
		for v, node := range nodes {
			copied.Color[v] = color(node)
		}
	}
	return &Graph{*copied}, nil
}

// inner returns the engines' graph, which for a nil g has no vertices.
func (g *Graph) inner() *colored.Graph {
	if g == nil {
		return new(colored.Graph)
	}
	return &g.g
}

// Uncolored returns g with colour 0 on every vertex, or nil if g is nil.
func (g *Graph) Uncolored() *Graph {
	if g == nil {
		return nil
	}
	return &Graph{*g.g.Uncolored()}
}

// Len returns the number of vertices.
func (g *Graph) Len() int { return g.inner().Len() }

// NumEdges returns the number of edges.
func (g *Graph) NumEdges() int { return g.inner().NumEdges() }

// Color returns the colour of v.
func (g *Graph) Color(v int) int { return g.inner().Color[v] }

// Degree returns the number of neighbours of v.
func (g *Graph) Degree(v int) int { return len(g.inner().Row(v)) }

// MaxDegree returns the largest degree, or 0 if there are no vertices. It takes
// linear time.
func (g *Graph) MaxDegree() int { return g.inner().MaxDegree() }

// Connected reports whether g has exactly one component. It takes linear time.
func (g *Graph) Connected() bool { return g.inner().Connected() }

// HasEdge reports whether u and v are adjacent. It is false if either is out of
// range.
func (g *Graph) HasEdge(u, v int) bool {
	return min(u, v) >= 0 && max(u, v) < g.Len() && g.g.HasEdge(int32(u), int32(v))
}

// Neighbors yields the neighbours of v, ascending.
func (g *Graph) Neighbors(v int) iter.Seq[int] {
	row := g.inner().Row(v)
	return func(yield func(int) bool) {
		for _, w := range row {
			if !yield(int(w)) {
				return
			}
		}
	}
}

// Edges yields each edge once, with its lower end first, in ascending order.
func (g *Graph) Edges() iter.Seq[[2]int] {
	return func(yield func([2]int) bool) {
		for u := range g.Len() {
			for v := range g.Neighbors(u) {
				if u < v && !yield([2]int{u, v}) {
					return
				}
			}
		}
	}
}

// Equal reports whether g and h have the same colours and edges, as they are
// numbered. See [Isomorphic] for the same up to numbering.
func (g *Graph) Equal(h *Graph) bool {
	return (g == nil) == (h == nil) && g.inner().Equal(h.inner())
}

// String gives the colours and the edges, as in "[0 0 1] 0-2 1-2". For more than 64
// vertices it gives their number, and that of the edges.
func (g *Graph) String() string {
	if g.Len() > canon.MaxVertices {
		return fmt.Sprintf("%d vertices, %d edges", g.Len(), g.NumEdges())
	}
	var text strings.Builder
	fmt.Fprint(&text, g.inner().Color)
	for e := range g.Edges() {
		fmt.Fprintf(&text, " %d-%d", e[0], e[1])
	}
	return text.String()
}

var (
	errNilGraph   = invalid("nil graph")
	errNilPattern = invalid("nil pattern")
	errNilHost    = invalid("nil host")
)
