package bipartite

import (
	"fmt"
	"slices"

	"github.com/sharpbis/bis/internal/graph/csr"
)

// Transpose returns g with its classes exchanged, labels included. It takes
// constant time and shares g's memory.
func (g *Graph) Transpose() *Graph {
	if g == nil {
		return nil
	}
	return &Graph{
		rows:    [2]csr.Rows{g.rows[Right], g.rows[Left]},
		names:   [2]*naming{g.names[Right], g.names[Left]},
		guessed: g.guessed,
	}
}

// Induced returns the subgraph on the given vertices: its left vertex i is
// set.Left[i], likewise on the right, and each keeps the label it has in g. The
// cost depends on the set and its edges, not on the size of g.
func (g *Graph) Induced(set Set) (*Graph, error) {
	if err := g.checkSet(set); err != nil {
		return nil, err
	}
	return g.induced([2][]int{slices.Clone(set.Left), slices.Clone(set.Right)}), nil
}

// Without returns g less the given vertices and their edges, in linear time. The
// others keep their order and their labels, so [Graph.Index] finds them again.
func (g *Graph) Without(set Set) (*Graph, error) {
	if err := g.checkSet(set); err != nil {
		return nil, err
	}
	return g.induced([2][]int{
		appendOthers(nil, set.Left, g.Len(Left)),
		appendOthers(nil, set.Right, g.Len(Right)),
	}), nil
}

// appendOthers appends the numbers below n that the ascending members lack.
func appendOthers[T int | int32](to, members []T, n int) []T {
	to = slices.Grow(to, n-len(members))
	for v := T(0); int(v) < n; v++ {
		if len(members) > 0 && members[0] == v {
			members = members[1:]
		} else {
			to = append(to, v)
		}
	}
	return to
}

// Complement returns the bipartite complement of g: the same vertices and labels,
// with an edge between the classes just where g has none. Its independent sets
// are the bicliques of g, those with an empty side included.
//
// It takes time linear in g and the result. A result of more than 2^28 edges, or
// 2^25 on a 32-bit machine, is [ErrTooLarge] before memory is taken.
func (g *Graph) Complement() (*Graph, error) {
	if g == nil {
		return nil, errNilGraph
	}
	edges := float64(g.Len(Left))*float64(g.Len(Right)) - float64(g.NumEdges())
	if err := csr.CheckSize(float64(g.order()), edges); err != nil {
		return nil, fmt.Errorf("%w; take the complement of a smaller part, from Induced", err)
	}
	h := &Graph{names: g.names, guessed: g.guessed}
	for _, s := range [...]Side{Left, Right} {
		rows := csr.Rows{Start: make([]int32, g.Len(s)+1), Adjacent: make([]int32, 0, int(edges))}
		for i := range g.Len(s) {
			rows.Adjacent = appendOthers(rows.Adjacent, g.rows[s].Row(i), g.Len(s.other()))
			rows.Start[i+1] = int32(len(rows.Adjacent))
		}
		h.rows[s] = rows
	}
	return h, nil
}

// induced keeps its argument, for the labels.
func (g *Graph) induced(kept [2][]int) *Graph {
	position := positions(kept[Right], g.Len(Right))
	var pairs []csr.Pair
	for i, u := range kept[Left] {
		for _, v := range g.rows[Left].Row(u) {
			if j, ok := position(int(v)); ok {
				pairs = append(pairs, pair(i, j))
			}
		}
	}
	h := build(len(kept[Left]), len(kept[Right]), pairs)
	label := g.labeler()
	h.setLabels(func(s Side, i int) string { return label(s, kept[s][i]) })
	h.guessed = g.guessed
	return h
}

// sparseShare is the ratio of a class to a subset of it past which searching
// the subset is cheaper than a table over the class.
const sparseShare = 32

// positions returns a function that finds a vertex among members, an ascending
// subset of a class of n.
func positions(members []int, n int) func(v int) (int, bool) {
	if len(members) < n/sparseShare {
		return func(v int) (int, bool) { return slices.BinarySearch(members, v) }
	}
	rank := make([]int32, n)
	for j, v := range members {
		rank[v] = int32(j + 1)
	}
	return func(v int) (int, bool) { return int(rank[v]) - 1, rank[v] > 0 }
}

func (g *Graph) checkSet(set Set) error {
	if g == nil {
		return errNilGraph
	}
	for s, members := range [2][]int{set.Left, set.Right} {
		for k, i := range members {
			if n := g.Len(Side(s)); i < 0 || i >= n {
				return invalid("the set holds vertex %d of a %v class of %d", i, Side(s), n)
			}
			if k > 0 && i <= members[k-1] {
				return invalid("the set's %v side is not ascending: %d follows %d", Side(s), i, members[k-1])
			}
		}
	}
	return nil
}

// Union returns the disjoint union of the graphs, in linear time. Each class
// lists the vertices of the first graph, then those of the second, and so on.
// If any of the graphs has labels, every vertex keeps the one it had.
func Union(graphs ...*Graph) (*Graph, error) {
	var vertices, edges float64
	for k, g := range graphs {
		if g == nil {
			return nil, invalid("graph %d of the union is nil", k)
		}
		vertices += float64(g.order())
		edges += float64(g.NumEdges())
	}
	if err := csr.CheckSize(vertices, edges); err != nil {
		return nil, err
	}
	var (
		pairs   = make([]csr.Pair, 0, int(edges))
		offsets = [2][]int{{0}, {0}}
		labels  = make([]func(Side, int) string, len(graphs))
	)
	for k, g := range graphs {
		for e := range g.Edges() {
			pairs = append(pairs, pair(offsets[Left][k]+e.U, offsets[Right][k]+e.V))
		}
		for s := range offsets {
			offsets[s] = append(offsets[s], offsets[s][k]+g.Len(Side(s)))
		}
		labels[k] = g.labeler()
	}
	h := build(offsets[Left][len(graphs)], offsets[Right][len(graphs)], pairs)
	h.guessed = slices.ContainsFunc(graphs, (*Graph).SidesGuessed)
	if slices.ContainsFunc(graphs, (*Graph).hasLabels) {
		h.setLabels(func(s Side, i int) string {
			after, _ := slices.BinarySearch(offsets[s], i+1)
			return labels[after-1](s, i-offsets[s][after-1])
		})
	}
	return h, nil
}

// Components returns the vertex sets of the connected components, in linear
// time. They are ordered by their lowest left vertex, and isolated right
// vertices come last. [Graph.Induced] makes a graph of one.
func (g *Graph) Components() []Set {
	component, sizes := g.numberComponents()
	sets := make([]Set, len(sizes))
	free := make([]int, g.order())
	carve := func(n int) (room []int) {
		if n > 0 {
			room = free[:0:n]
			free = free[n:]
		}
		return room
	}
	for c, size := range sizes {
		sets[c] = Set{carve(size[Left]), carve(size[Right])}
	}
	for u, c := range component[Left] {
		sets[c-1].Left = append(sets[c-1].Left, u)
	}
	for v, c := range component[Right] {
		sets[c-1].Right = append(sets[c-1].Right, v)
	}
	return sets
}

// numberComponents returns each vertex's component, from 1, and the class sizes
// of each component.
func (g *Graph) numberComponents() (component [2][]int32, sizes [][2]int) {
	type vertex struct {
		side  Side
		index int32
	}
	component = [2][]int32{make([]int32, g.Len(Left)), make([]int32, g.Len(Right))}
	var stack []vertex
	visit := func(s Side, i int32) {
		component[s][i] = int32(len(sizes))
		sizes[len(sizes)-1][s]++
		stack = append(stack, vertex{s, i})
	}
	for s := range component {
		for root := range component[s] {
			if component[s][root] != 0 {
				continue
			}
			sizes = append(sizes, [2]int{})
			visit(Side(s), int32(root))
			for len(stack) > 0 {
				v := stack[len(stack)-1]
				stack = stack[:len(stack)-1]
				for _, w := range g.rows[v.side].Row(int(v.index)) {
					if component[v.side.other()][w] == 0 {
						visit(v.side.other(), w)
					}
				}
			}
		}
	}
	return component, sizes
}
