package bipartite

import (
	"fmt"
	"iter"
	"slices"
	"strconv"

	"github.com/sharpbis/bis/internal/graph/csr"
)

// A Side names one of the two vertex classes.
type Side int8

// The two classes.
const (
	Left Side = iota
	Right
)

// String returns "left" or "right".
func (s Side) String() string {
	switch s {
	case Left:
		return "left"
	case Right:
		return "right"
	}
	return "Side(" + strconv.Itoa(int(s)) + ")"
}

func (s Side) other() Side { return Left + Right - s }

// An Edge joins left vertex U to right vertex V. Each class is indexed from 0.
type Edge struct{ U, V int }

// A Set is a set of vertices: its members in each class, ascending.
type Set struct{ Left, Right []int }

// A Graph is a simple bipartite graph with fixed classes. It is immutable and
// safe to share between goroutines, and takes 8 bytes an edge and 4 a vertex.
// The zero Graph has no vertices.
type Graph struct {
	rows    [2]csr.Rows
	names   [2]*naming // nil: each vertex goes by its index
	guessed bool
}

// empty stands in for a nil graph. Nothing writes to it.
var empty Graph

func (g *Graph) orEmpty() *Graph {
	if g == nil {
		return &empty
	}
	return g
}

// New returns the graph with the given class sizes and edges, in linear time.
// Repeated edges merge. It does not keep the slice.
func New(left, right int, edges []Edge) (*Graph, error) {
	if err := checkNotNegative(left, right); err != nil {
		return nil, err
	}
	if err := csr.CheckSize(float64(left)+float64(right), float64(len(edges))); err != nil {
		return nil, err
	}
	pairs := make([]csr.Pair, len(edges))
	for i, e := range edges {
		if uint(e.U) >= uint(left) || uint(e.V) >= uint(right) {
			return nil, invalid("edge %d, %+v, is outside classes of %d and %d vertices", i, e, left, right)
		}
		pairs[i] = pair(e.U, e.V)
	}
	return build(left, right, pairs), nil
}

func pair(u, v int) csr.Pair { return csr.Pair{int32(u), int32(v)} }

func build(left, right int, pairs []csr.Pair) *Graph {
	return &Graph{rows: csr.Build(left, right, pairs)}
}

// graphOf wraps what an internal package has built.
func graphOf(built csr.Graph) *Graph {
	g := &Graph{rows: built.Rows, guessed: built.Guessed}
	if label := built.Label; label != nil {
		g.setLabels(func(s Side, i int) string { return label(int(s), i) })
	}
	return g
}

// Len returns the number of vertices in a class.
func (g *Graph) Len(s Side) int { return g.orEmpty().rows[s].Len() }

// order returns the number of vertices in both classes.
func (g *Graph) order() int { return g.Len(Left) + g.Len(Right) }

// NumEdges returns the number of edges.
func (g *Graph) NumEdges() int { return len(g.orEmpty().rows[Left].Adjacent) }

// Edges yields each edge once, ordered by U and then by V.
func (g *Graph) Edges() iter.Seq[Edge] {
	return func(yield func(Edge) bool) {
		for u := range g.Len(Left) {
			for _, v := range g.rows[Left].Row(u) {
				if !yield(Edge{u, int(v)}) {
					return
				}
			}
		}
	}
}

// Neighbors yields the neighbours of vertex i of class s, ascending, as indices
// into the other class. It panics if there is no such vertex.
func (g *Graph) Neighbors(s Side, i int) iter.Seq[int] {
	row := g.rows[s].Row(i)
	return func(yield func(int) bool) {
		for _, v := range row {
			if !yield(int(v)) {
				return
			}
		}
	}
}

// Degree returns the number of neighbours of vertex i of class s. It panics if
// there is no such vertex.
func (g *Graph) Degree(s Side, i int) int { return len(g.rows[s].Row(i)) }

// MaxDegree returns the largest degree in either class, or 0 if there is no
// edge. It takes one pass over the vertices.
func (g *Graph) MaxDegree() int {
	var most int32
	for _, rows := range g.orEmpty().rows {
		for i := range rows.Len() {
			most = max(most, rows.Start[i+1]-rows.Start[i])
		}
	}
	return int(most)
}

// HasEdge reports whether left vertex u and right vertex v exist and are
// joined, in time logarithmic in the degree of u.
func (g *Graph) HasEdge(u, v int) bool {
	if uint(u) >= uint(g.Len(Left)) || uint(v) >= uint(g.Len(Right)) {
		return false
	}
	_, found := slices.BinarySearch(g.rows[Left].Row(u), int32(v))
	return found
}

// SidesGuessed reports whether g came from a source that declares no classes
// and has more than one component, so that each component could as well have
// been turned round. Totals and counts by size do not depend on that guess;
// left counts do. Graphs derived from g inherit the mark.
func (g *Graph) SidesGuessed() bool { return g.orEmpty().guessed }

// Equal reports whether g and h have the same class sizes and the same edges.
// It ignores labels, and is no test of isomorphism. A nil graph equals only nil.
func (g *Graph) Equal(h *Graph) bool {
	if g == nil || h == nil {
		return g == h
	}
	if g.Len(Left) != h.Len(Left) || g.Len(Right) != h.Len(Right) {
		return false
	}
	a, b := g.rows[Left], h.rows[Left]
	return a.Len() == 0 || slices.Equal(a.Start, b.Start) && slices.Equal(a.Adjacent, b.Adjacent)
}

// String gives the size of g, as in "18 + 14 vertices, 89 edges".
func (g *Graph) String() string {
	noun := "edges"
	if g.NumEdges() == 1 {
		noun = "edge"
	}
	return fmt.Sprintf("%d + %d vertices, %d %s", g.Len(Left), g.Len(Right), g.NumEdges(), noun)
}
