package convert

import (
	"slices"

	"gonum.org/v1/gonum/graph"

	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/graph/csr"
	"github.com/sharpbis/bis/internal/job"
)

// A Family is a family of sets of the nodes of a gonum graph.
type Family struct {
	Shape problem.Shape
	IDs   []int64 // of all the nodes, ascending
	Node  []int32 // by vertex of the shape, its place in IDs; a node that is in no set may have none
}

// IndependentSets copies an undirected graph. If it is bipartite, the shape has sides.
func IndependentSets(j *job.Job, g graph.Undirected) (Family, error) {
	nodes, lists, err := csr.FromGonum(g, j.Err)
	if err != nil {
		return Family{}, err
	}
	whole := problem.Shape{Rows: csr.Rows{Start: make([]int32, 1, len(lists)+1)}}
	for _, list := range lists {
		whole.Adjacent = append(whole.Adjacent, list...)
		whole.Start = append(whole.Start, int32(len(whole.Adjacent)))
	}
	f := Family{IDs: idsOf(nodes)}
	hasLoop := func(v int32) bool { return slices.Contains(lists[v], v) } // and so shuts itself out
	f.Shape, f.Node, err = whole.Without(j, hasLoop)
	if err != nil {
		return Family{}, err
	}
	return f, f.findSides(j)
}

// findSides renumbers the vertices by their sides, if there is no odd cycle.
func (f *Family) findSides(j *job.Job) error {
	traversal, err := f.Shape.Components(j)
	if err != nil || !traversal.Bipartite {
		return err
	}
	var roots []int32
	for _, end := range traversal.Ends {
		roots = append(roots, traversal.Order[end-1])
	}
	var sides [2][]int32
	for v, distance := range f.Shape.Distances(roots...) {
		sides[distance%2] = append(sides[distance%2], int32(v))
	}
	order := slices.Concat(sides[0], sides[1])
	rows, err := f.Shape.Induced(j, order)
	f.Shape = problem.Shape{Rows: rows, Left: len(sides[0]), Right: len(sides[1])}
	for i, v := range order {
		order[i] = f.Node[v]
	}
	f.Node = order
	return err
}

// Downsets copies a directed graph, in which each arc's tail implies its head.
func Downsets(j *job.Job, g graph.Directed) (Family, error) {
	nodes, tails, err := csr.Predecessors(g, j.Err)
	if err != nil {
		return Family{}, err
	}
	var arcs []problem.Edge
	for head := range int32(len(nodes)) {
		for _, tail := range tails[head] {
			arcs = append(arcs, problem.Edge{From: tail, To: head, Link: problem.Implies})
		}
	}
	shape := problem.Linked(len(nodes), arcs) // which drops the loops: none can leave a set
	return Family{Shape: shape, IDs: idsOf(nodes), Node: adjacency.Vertices(0, len(nodes))}, j.Err()
}

func idsOf(nodes []graph.Node) []int64 {
	ids := make([]int64, len(nodes))
	for i, node := range nodes {
		ids[i] = node.ID()
	}
	return ids
}
