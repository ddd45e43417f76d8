// Package problem holds what the engine's solvers share: a graph with a weight
// on each vertex, a partial assignment to its vertices, and the interface of a
// solver.
//
// A weight is a pair of elements of a semiring, one for each state of the vertex.
// The graph does not hold them. It sorts its vertices into kinds, and a solver is
// given one weight for each kind when it runs, so a plan needs no arithmetic and
// equal weights are computed once.
//
// Read shape.go, graph.go, recipe.go, assignment.go, components.go and solver.go.
// bound.go serves the solvers that work on residues.
package problem

import (
	"github.com/sharpbis/bis/internal/exact/algebra"
)

// A Graph is a Shape whose vertices have weights. A vertex may stand for a part of
// the input that was folded into it.
type Graph struct {
	Shape
	Vertex  []int32   // each vertex's number in the graph that this one was cut from, if any
	Kind    []int32   // by vertex; vertices of one kind have one weight
	Recipes []*Recipe // by kind
}

// Of returns g with the weights that a gives its vertices. Its kinds are the
// semiring's base kinds, so a.BaseWeights are its weights.
func Of(g Shape, a *algebra.Semiring) *Graph {
	w := &Graph{Shape: g, Kind: make([]int32, g.Len()), Recipes: make([]*Recipe, a.BaseKinds())}
	singles := make([]Recipe, len(w.Recipes)) // in one block, as each vertex may have a kind
	for kind := range int32(len(singles)) {
		singles[kind] = single(kind, a.BaseMass(kind))
		w.Recipes[kind] = &singles[kind]
	}
	for v := range int32(g.Len()) {
		w.Kind[v] = a.BaseKind(v, g.IsLeft(v))
	}
	return w
}

// Recipe returns what v stands for.
func (g *Graph) Recipe(v int32) *Recipe { return g.Recipes[g.Kind[v]] }

// Single reports whether v stands for one vertex of the input.
func (g *Graph) Single(v int32) bool { return g.Recipe(v).How == Single }

// Mass returns the mass of what v stands for.
func (g *Graph) Mass(v int32) algebra.Mass { return g.Recipe(v).Mass }

// TotalMass returns the mass of all the vertices together.
func (g *Graph) TotalMass() algebra.Mass {
	var total algebra.Mass
	for _, kind := range g.Kind {
		total = total.Plus(g.Recipes[kind].Mass)
	}
	return total
}

// Equal reports whether g and h have the same edges and the same weights, vertex
// for vertex.
func (g *Graph) Equal(h *Graph) bool {
	if !g.Shape.Equal(&h.Shape) {
		return false
	}
	for v := range int32(g.Len()) {
		if !g.Recipe(v).equal(h.Recipe(v)) {
			return false
		}
	}
	return true
}

// Hash returns a word that Equal graphs share.
func (g *Graph) Hash() (hash uint64) {
	for v := range int32(g.Len()) {
		hash = Scramble(hash + g.Recipe(v).hash + uint64(g.Degree(v)))
	}
	return hash
}
