package csr

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/graph"

	"github.com/sharpbis/bis/internal/fault"
)

// FromGonum returns the nodes of g by ascending ID, and for each its neighbours,
// ascending, as indices into the nodes. Parallel edges merge, and loops stay.
// It ends with the error of stop, if that is not nil, which it calls for each node.
func FromGonum(g graph.Undirected, stop func() error) (nodes []graph.Node, rows [][]int32, err error) {
	nodes, rows, err = Predecessors(g, stop)
	if err != nil {
		return nil, nil, err
	}
	for v, row := range rows {
		for _, u := range row {
			if _, back := slices.BinarySearch(rows[u], int32(v)); !back {
				return nil, nil, fmt.Errorf("%w: the graph has an edge from node %d to node %d, and none back",
					fault.ErrInvalid, nodes[u].ID(), nodes[v].ID())
			}
		}
	}
	return nodes, rows, nil
}

// Predecessors is FromGonum for a graph that may be directed. The row of a node lists
// those with an arc to it.
func Predecessors(g graph.Graph, stop func() error) (nodes []graph.Node, rows [][]int32, err error) {
	if stop == nil {
		stop = func() error { return nil }
	}
	if fault.IsNil(g) {
		return nil, nil, fmt.Errorf("%w: nil graph", fault.ErrInvalid)
	}
	nodes, index, err := sortedNodes(g, stop)
	if err != nil {
		return nil, nil, err
	}
	rows = make([][]int32, len(nodes))
	var ends float64
	for u, node := range nodes {
		for _, neighbor := range graph.NodesOf(g.From(node.ID())) {
			v, ok := index[neighbor.ID()]
			if !ok {
				return nil, nil, fmt.Errorf("%w: node %d has a neighbour, %d, that is not in the graph", fault.ErrInvalid, node.ID(), neighbor.ID())
			}
			// Listing u in the row of v, and not the reverse, keeps rows ascending.
			if row := rows[v]; len(row) == 0 || row[len(row)-1] != int32(u) {
				rows[v] = append(row, int32(u))
				ends = ends + 1
			}
		}
		if err := cmp.Or(stop(), CheckSize(float64(len(nodes)), ends/2)); err != nil {
			return nil, nil, err
		}
	}
	return nodes, rows, nil
}

// sortedNodes returns the nodes by ascending ID, and the place of each ID.
func sortedNodes(g graph.Graph, stop func() error) ([]graph.Node, map[int64]int32, error) {
	// Plain IDs sort several times as fast as nodes do, and a sort cannot be stopped.
	given := graph.NodesOf(g.Nodes())
	ids := make([]int64, len(given))
	for i, node := range given {
		if node == nil {
			return nil, nil, fmt.Errorf("%w: the graph has a nil node", fault.ErrInvalid)
		}
		ids[i] = node.ID()
	}
	if err := stop(); err != nil {
		return nil, nil, err
	}
	slices.Sort(ids)
	index := make(map[int64]int32, len(ids))
	for v, id := range ids {
		index[id] = int32(v)
		if len(index) <= v {
			return nil, nil, fmt.Errorf("%w: two nodes have the ID %d", fault.ErrInvalid, id)
		}
		if err := stop(); err != nil {
			return nil, nil, err
		}
	}
	nodes := make([]graph.Node, len(given))
	for _, node := range given {
		nodes[index[node.ID()]] = node
		if err := stop(); err != nil {
			return nil, nil, err
		}
	}
	return nodes, index, nil
}

// PairsOf lists each edge of some rows once, with its lower end first.
func PairsOf(rows [][]int32) (pairs []Pair) {
	for u, row := range rows {
		for _, v := range row {
			if int32(u) <= v {
				pairs = append(pairs, Pair{int32(u), v})
			}
		}
	}
	return pairs
}
