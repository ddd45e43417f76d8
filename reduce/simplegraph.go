package reduce

import (
	"fmt"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/graph"

	"github.com/sharpbis/bis/internal/graph/csr"
)

// A simpleGraph is an immutable graph on 0..n-1, not always bipartite.
type simpleGraph struct {
	adjacent [][]int32 // ascending; twins may share a row
	edges    int
	label    func(v int) string
}

func (s *simpleGraph) len() int { return len(s.adjacent) }

func (s *simpleGraph) size() gadgetSize { return gadgetSize{float64(s.len()), float64(s.edges)} }

// fromGonum copies h, less its loops. Vertex v of the copy is nodes[v], in order of ID.
func fromGonum(h graph.Undirected) (s *simpleGraph, nodes []graph.Node, err error) {
	nodes, rows, err := csr.FromGonum(h, nil)
	if err != nil {
		return nil, nil, err
	}
	ends := 0
	for v, row := range rows {
		rows[v] = slices.DeleteFunc(row, func(u int32) bool { return int(u) == v })
		ends += len(rows[v])
	}
	return &simpleGraph{rows, ends / 2, func(v int) string { return nodeLabel(nodes[v]) }}, nodes, nil
}

func nodeLabel(node graph.Node) string {
	if named, ok := node.(fmt.Stringer); ok {
		return named.String()
	}
	return strconv.FormatInt(node.ID(), 10)
}

func (s *simpleGraph) hasEdge(u, v int) bool {
	_, found := slices.BinarySearch(s.adjacent[u], int32(v))
	return found
}

// withApexes adds n vertices, each joined to every other vertex, old or new.
func (s *simpleGraph) withApexes(n int) *simpleGraph {
	old := s.len()
	adjacent := make([][]int32, old+n)
	for v := range adjacent {
		from := 0
		if v < old {
			adjacent[v] = slices.Clone(s.adjacent[v])
			from = old
		}
		adjacent[v] = appendRange(adjacent[v], from, old+n, v)
	}
	return &simpleGraph{adjacent, int(s.size().withApexes(float64(n)).edges), s.extendedLabel("apex")}
}

func (s gadgetSize) withApexes(n float64) gadgetSize {
	return gadgetSize{s.vertices + n, s.edges + s.vertices*n + pairs(n)}
}

// withClique adds a separate clique of k vertices.
func (s *simpleGraph) withClique(k int) *simpleGraph {
	old := s.len()
	adjacent := slices.Clone(s.adjacent)
	for v := old; v < old+k; v++ {
		adjacent = append(adjacent, appendRange(nil, old, old+k, v))
	}
	return &simpleGraph{adjacent, int(s.size().withClique(float64(k)).edges), s.extendedLabel("planted")}
}

func (s gadgetSize) withClique(k float64) gadgetSize {
	return gadgetSize{s.vertices + k, s.edges + pairs(k)}
}

func pairs(n float64) float64 { return n * (n - 1) / 2 }

// extendedLabel labels the vertices of s, and any after them as a new family.
func (s *simpleGraph) extendedLabel(family string) func(int) string {
	old, label := s.len(), s.label
	return func(v int) string {
		if v < old {
			return label(v)
		}
		return nth(family, v-old)
	}
}

// noVertex is the exception of a range that has none.
const noVertex = -1

// appendRange appends from..to-1 to a row, except for one vertex.
func appendRange(row []int32, from, to, except int) []int32 {
	for v := from; v < to; v++ {
		if v != except {
			row = append(row, int32(v))
		}
	}
	return row
}
