package bipartite

import (
	"strconv"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/iterator"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/sharpbis/bis/internal/graph/csr"
	"github.com/sharpbis/bis/internal/graph/twocolor"
)

var _ graph.Undirected = view{}

// FromGonum copies a gonum graph. Each class lists its nodes by ascending ID, and
// a vertex is labelled with its node's ID.
//
// The left class is the nodes for which isLeft is true, and an edge within a
// class is an error. If isLeft is nil, the lowest ID of each component goes left
// (see [Graph.SidesGuessed]), and a graph that is not bipartite gives an
// [*OddCycleError]. The time is linear, after sorting the nodes.
func FromGonum(g graph.Undirected, isLeft func(graph.Node) bool) (*Graph, error) {
	nodes, rows, err := csr.FromGonum(g, nil)
	if err != nil {
		return nil, err
	}
	ids := make([]int64, len(nodes))
	for i, node := range nodes {
		ids[i] = node.ID()
	}
	whole := twocolor.Graph{
		Len:   len(ids),
		Edges: csr.PairsOf(rows),
		ID:    func(v int) int64 { return ids[v] },
		Name:  func(v int) string { return strconv.FormatInt(ids[v], 10) },
	}
	if isLeft == nil {
		return adopt(whole.Color())
	}
	return adopt(whole.Split(func(v int) bool { return isLeft(nodes[v]) }))
}

// Undirected returns a view of g for gonum's algorithms, in constant time. Left
// vertex u has ID u, and right vertex v has ID g.Len(Left) + v. Its nodes and
// edges are those of gonum's simple package.
func (g *Graph) Undirected() graph.Undirected {
	if g == nil {
		return nil
	}
	return view{g}
}

type view struct{ g *Graph }

func (w view) has(id int64) bool { return 0 <= id && id < int64(w.g.order()) }

func (w view) Node(id int64) graph.Node {
	if !w.has(id) {
		return nil
	}
	return simple.Node(id)
}

// nodes iterates over the IDs id(0) to id(n-1).
func nodes(n int, id func(i int) int) graph.Nodes {
	if n == 0 {
		return graph.Empty
	}
	return iterator.NewImplicitNodes(0, n, func(i int) graph.Node { return simple.Node(id(i)) })
}

func (w view) Nodes() graph.Nodes { return nodes(w.g.order(), func(i int) int { return i }) }

func (w view) From(id int64) graph.Nodes {
	if !w.has(id) {
		return graph.Empty
	}
	firstID := [2]int{Left: 0, Right: w.g.Len(Left)}
	side := Left
	if int(id) >= firstID[Right] {
		side = Right
	}
	row := w.g.rows[side].Row(int(id) - firstID[side])
	return nodes(len(row), func(k int) int { return firstID[side.other()] + int(row[k]) })
}

func (w view) HasEdgeBetween(x, y int64) bool {
	return w.has(x) && w.has(y) && w.g.HasEdge(int(min(x, y)), int(max(x, y))-w.g.Len(Left))
}

func (w view) Edge(from, to int64) graph.Edge { return w.EdgeBetween(from, to) }

func (w view) EdgeBetween(x, y int64) graph.Edge {
	if !w.HasEdgeBetween(x, y) {
		return nil
	}
	return simple.Edge{F: simple.Node(x), T: simple.Node(y)}
}

// Edges is not part of graph.Undirected, but gonum uses it where it finds it.
func (w view) Edges() graph.Edges {
	if w.g.NumEdges() == 0 {
		return graph.Empty
	}
	edges := make([]graph.Edge, 0, w.g.NumEdges())
	for e := range w.g.Edges() {
		edges = append(edges, simple.Edge{F: simple.Node(e.U), T: simple.Node(w.g.Len(Left) + e.V)})
	}
	return iterator.NewOrderedEdges(edges)
}
