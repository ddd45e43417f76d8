package problem

import (
	"slices"

	"github.com/sharpbis/bis/internal/exact/algebra"
)

// An Assignment fixes the states of some vertices, and stands for the independent
// sets that agree with it. The neighbours of a vertex that is In are fixed Out. The
// zero Assignment fixes nothing.
type Assignment struct {
	fixed []int8 // by vertex: 0, or 1 + its state
}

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
	out.fixed = make([]int8, g.Len())
	copy(out.fixed, s.fixed)
	in.fixed = slices.Clone(out.fixed)
	out.fixed[v] = 1 + algebra.Out
	in.fixed[v] = 1 + algebra.In
	for _, w := range g.Neighbors(v) {
		in.fixed[w] = 1 + algebra.Out
	}
	return out, in
}

// Factor returns the product of the weights of the vertices that s fixes.
func (g *Graph) Factor(a *algebra.Semiring, weights []algebra.Weight, s Assignment) algebra.Value {
	var factors []algebra.Value
	for v, state := range s.Fixed {
		factors = append(factors, weights[g.Kind[v]][state])
	}
	return a.MulAll(factors)
}
