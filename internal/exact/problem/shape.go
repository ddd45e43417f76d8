package problem

import (
	"slices"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/graph/csr"
)

// A Link is an edge as one of its ends sees it. Each forbids one pair of states,
// and none forbids that both ends are Out, so the empty set is always allowed.
type Link uint8

// The links.
const (
	Excludes  Link = iota // if this end is In, the other is Out
	Implies               // if this end is In, so is the other
	ImpliedBy             // if this end is Out, so is the other
)

// Active returns the state in which this end binds the other.
func (l Link) Active() int {
	if l == ImpliedBy {
		return algebra.Out
	}
	return algebra.In
}

// Forces returns the state that the other end must have while this one is active.
func (l Link) Forces() int {
	if l == Implies {
		return algebra.In
	}
	return algebra.Out
}

// Reversed returns the link as the other end sees it.
func (l Link) Reversed() Link {
	return [...]Link{Excludes: Excludes, Implies: ImpliedBy, ImpliedBy: Implies}[l]
}

// A Shape is the vertices and edges of a problem. It has no loops. In a core two
// vertices share at most one edge, and the implications form no cycle; an input may
// have cycles of them, of length 2 too, if it has no exclusion.
type Shape struct {
	csr.Rows
	Links []Link // beside Adjacent; nil if every edge is an exclusion

	// Left and Right are the sizes of the two sides, with the left numbered first, or
	// both 0. With sides, every edge is an exclusion from one to the other.
	Left, Right int
}

// TwoSided returns the shape of the independent sets of a bipartite graph.
func TwoSided(g *adjacency.Graph) Shape { return Shape{Rows: g.Rows, Left: g.Left, Right: g.Right} }

// Link returns the link from v to the neighbour at the given place in its row.
func (s *Shape) Link(v int32, place int) Link {
	if s.Links == nil {
		return Excludes
	}
	return s.Links[int(s.Start[v])+place]
}

// LinkTo returns the link from v to its neighbour w, with which it shares one edge.
func (s *Shape) LinkTo(v, w int32) Link {
	if s.Links == nil {
		return Excludes
	}
	place, _ := slices.BinarySearch(s.Neighbors(v), w)
	return s.Link(v, place)
}

// HasSides reports whether the vertices are split into two sides.
func (s *Shape) HasSides() bool { return s.Left+s.Right == s.Len() }

// IsLeft reports whether there are sides, and v is on the left.
func (s *Shape) IsLeft(v int32) bool { return int(v) < s.Left }

// Bipartite returns a shape that has sides as a bipartite graph, which shares its memory.
func (s *Shape) Bipartite() *adjacency.Graph {
	return &adjacency.Graph{Left: s.Left, Right: s.Right, Rows: s.Rows}
}

// Equal reports whether s and t have the same sides and edges, vertex for vertex.
func (s *Shape) Equal(t *Shape) bool {
	return s.Left == t.Left && slices.Equal(s.Start, t.Start) && slices.Equal(s.Adjacent, t.Adjacent) &&
		slices.Equal(s.Links, t.Links)
}
