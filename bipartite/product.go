package bipartite

import (
	"strconv"

	"github.com/sharpbis/bis/internal/graph/csr"
)

// Product returns the Cartesian product of g and h, in time linear in its size. It has
// a vertex (a, b) for each vertex a of g and b of h, and two are joined if they agree
// in one place and are neighbours in the other. Products of paths and cycles are
// cylinders, boxes and prisms.
//
// A vertex is on the left if a and b are on the same side. In each class, those whose
// a is on the left come first; they are then ordered by a, and then by b. The label of
// (a, b) is their two labels with a comma between. A graph without labels gives "L0",
// "L1", ... for its left class, and "R0", "R1", ... for its right.
func Product(g, h *Graph) (*Graph, error) {
	if g == nil || h == nil {
		return nil, errNilGraph
	}
	m, n := float64(g.order()), float64(h.order())
	edges := m*float64(h.NumEdges()) + n*float64(g.NumEdges())
	if err := csr.CheckSize(m*n, edges); err != nil {
		return nil, err
	}
	p := pairing{
		first:  [2]int{g.Len(Left), g.Len(Right)},
		second: [2]int{h.Len(Left), h.Len(Right)},
	}
	pairs := make([]csr.Pair, 0, int(edges))
	for _, side := range [...]Side{Left, Right} {
		// The copy of one factor at a right vertex of the other has its sides exchanged.
		join := func(u, v int) {
			if side == Right {
				u, v = v, u
			}
			pairs = append(pairs, pair(u, v))
		}
		for e := range g.Edges() {
			for b := range h.Len(side) {
				join(p.index(Left, e.U, side, b), p.index(Right, e.V, side, b))
			}
		}
		for e := range h.Edges() {
			for a := range g.Len(side) {
				join(p.index(side, a, Left, e.U), p.index(side, a, Right, e.V))
			}
		}
	}
	product := build(p.size(Left), p.size(Right), pairs)
	product.guessed = g.guessed || h.guessed
	first, second := g.factorLabeler(), h.factorLabeler()
	product.setLabels(func(s Side, i int) string {
		sideA, a, sideB, b := p.factors(s, i)
		return first(sideA, a) + "," + second(sideB, b)
	})
	return product, nil
}

// A pairing numbers the vertices of a product, from the sizes of its factors' classes.
type pairing struct{ first, second [2]int }

func (p pairing) size(s Side) int {
	return p.first[Left]*p.second[s] + p.first[Right]*p.second[s.other()]
}

// index returns the place of (a, b) in its class.
func (p pairing) index(sideA Side, a int, sideB Side, b int) int {
	i := a*p.second[sideB] + b
	if sideA == Right {
		i += p.first[Left] * p.second[sideB.other()]
	}
	return i
}

// factors undoes index, for vertex i of a class.
func (p pairing) factors(s Side, i int) (sideA Side, a int, sideB Side, b int) {
	sideA, sideB = Left, s
	if earlier := p.first[Left] * p.second[s]; i >= earlier {
		sideA, sideB = Right, s.other()
		i -= earlier
	}
	return sideA, i / p.second[sideB], sideB, i % p.second[sideB]
}

// factorLabeler tells apart the classes of a graph without labels, whose indices would
// give two vertices of a product's class one label.
func (g *Graph) factorLabeler() func(Side, int) string {
	if g.hasLabels() {
		return g.labeler()
	}
	return func(s Side, i int) string { return [...]string{Left: "L", Right: "R"}[s] + strconv.Itoa(i) }
}
