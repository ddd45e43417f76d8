package colored

import (
	"fmt"

	"gonum.org/v1/gonum/graph"

	"github.com/sharpbis/bis/internal/fault"
	"github.com/sharpbis/bis/internal/graph/csr"
)

// FromGonum copies a simple graph, with colour 0 throughout. Vertex v of the copy
// is nodes[v], in order of ID.
func FromGonum(from graph.Undirected) (g *Graph, nodes []graph.Node, err error) {
	nodes, rows, err := csr.FromGonum(from, nil)
	if err != nil {
		return nil, nil, err
	}
	edges := csr.PairsOf(rows)
	for _, e := range edges {
		if e[0] == e[1] {
			return nil, nil, fmt.Errorf("%w: node %d has a loop", fault.ErrInvalid, nodes[e[0]].ID())
		}
	}
	return New(make([]int, len(nodes)), edges), nodes, nil
}
