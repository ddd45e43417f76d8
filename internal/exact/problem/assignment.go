package problem

import (
	"slices"

	"github.com/sharpbis/bis/internal/exact/algebra"
)

// An Assignment fixes the states of some vertices, and stands for the sets that agree
// with it. It holds all that those states imply, so no edge binds a free vertex to
// a fixed one. The zero Assignment fixes nothing.
type Assignment struct {
	fixed []int8 // by vertex: 0, or 1 + its state
	void  bool
}

// IsVoid reports whether no set agrees with the assignment, which takes both kinds
// of edge. It then leaves no vertex free, and its Factor is 0.
func (s Assignment) IsVoid() bool { return s.void }

// Free reports whether the assignment leaves v open.
func (s Assignment) Free(v int32) bool { return s.fixed == nil || s.fixed[v] == 0 }

// Holds reports whether the assignment fixes v to be In.
func (s Assignment) Holds(v int32) bool { return s.fixed != nil && s.fixed[v] == 1+algebra.In }

// IsEmpty reports whether the assignment fixes nothing.
func (s Assignment) IsEmpty() bool { return s.fixed == nil }

// Fixed yields the vertices that the assignment fixes, ascending, with their states.
func (s Assignment) Fixed(yield func(v int32, state int) bool) {
	for v, code := range s.fixed {
		if code != 0 && !yield(int32(v), int(code)-1) {
			return
		}
	}
}

// Split extends an assignment both ways at a vertex that is free in it.
func (g *Graph) Split(s Assignment, v int32) (out, in Assignment) {
	return g.Fix(s, v, algebra.Out), g.Fix(s, v, algebra.In)
}

// Fix extends an assignment by a state for a free vertex, and by all that follows:
// unit propagation.
func (g *Graph) Fix(s Assignment, v int32, state int) Assignment {
	fixed := make([]int8, g.Len())
	copy(fixed, s.fixed) // s is shared by both halves of a split
	fixed[v] = int8(1 + state)
	for pending := []int32{v}; len(pending) > 0; {
		u := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		for place, w := range g.Neighbors(u) {
			link := g.Link(u, place)
			if fixed[u] != int8(1+link.Active()) {
				continue
			}
			forced := int8(1 + link.Forces())
			switch fixed[w] {
			case forced: // and all that follows from it is there already
			case 0:
				fixed[w] = forced
				if g.Links != nil { // under exclusions alone, a vertex that is Out forces nothing
					pending = append(pending, w)
				}
			default:
				// With every vertex fixed, a solver has nothing left to sum over.
				allOut := slices.Repeat([]int8{1 + algebra.Out}, g.Len())
				return Assignment{fixed: allOut, void: true}
			}
		}
	}
	return Assignment{fixed: fixed}
}

// Factor returns the product of the weights of the vertices that s fixes.
func (g *Graph) Factor(a *algebra.Semiring, weights []algebra.Weight, s Assignment) algebra.Value {
	if s.void {
		return algebra.Value{}
	}
	var factors []algebra.Value
	for v, state := range s.Fixed {
		factors = append(factors, weights[g.Kind[v]][state])
	}
	return a.MulAll(factors)
}
