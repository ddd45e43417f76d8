package solvertest

import (
	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
)

// ByDefinition sums the weights of the allowed sets in which the given vertices have
// the given states. It tries both states of each vertex and tests each edge, and
// shares no code with the propagation that solvers use.
func ByDefinition(g *problem.Graph, a *algebra.Semiring, weights []algebra.Weight, required map[int32]int) algebra.Value {
	states := make([]int, g.Len())
	var from func(v int32) algebra.Value
	from = func(v int32) (sum algebra.Value) {
		if int(v) == g.Len() {
			return a.MulAll(nil)
		}
		for state, weight := range weights[g.Kind[v]] {
			states[v] = state
			if only, ok := required[v]; (!ok || only == state) && agreesWithEarlier(g, states, v) {
				sum = a.Add(sum, a.Mul(weight, from(v+1)))
			}
		}
		return sum
	}
	return from(0)
}

// agreesWithEarlier tests the edges from v to the vertices before it.
func agreesWithEarlier(g *problem.Graph, states []int, v int32) bool {
	forbidden := [...][2]int{
		problem.Excludes:  {algebra.In, algebra.In},
		problem.Implies:   {algebra.In, algebra.Out},
		problem.ImpliedBy: {algebra.Out, algebra.In},
	}
	for place, w := range g.Neighbors(v) {
		if w < v && forbidden[g.Link(v, place)] == [2]int{states[v], states[w]} {
			return false
		}
	}
	return true
}

// Allowed reports whether the choices break no edge.
func Allowed(g *problem.Graph, choices []problem.Choice) bool {
	states := make([]int, len(choices))
	for v, choice := range choices {
		states[v] = choice.State
		if !agreesWithEarlier(g, states, int32(v)) {
			return false
		}
	}
	return true
}
