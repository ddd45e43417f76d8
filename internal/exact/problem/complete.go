package problem

import (
	"math/rand/v2"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/job"
)

// Either, beside algebra.Out and algebra.In, is the state of a vertex that is
// free to be both, since no neighbour binds it.
const Either = 2

// Complete finishes a draw that has given each vertex one of the three states. It
// shares out the degree among the vertices, and decides those that are Either.
func (g *Graph) Complete(j *job.Job, a *algebra.Semiring, rng *rand.Rand, weights []algebra.Weight, states []int, degree int, choices []Choice) error {
	shares := make([]int, g.Len())
	if degree > 0 { // otherwise every share is 0, and no product is needed
		a = a.For(j)
		factors := make([]algebra.Value, g.Len())
		for v, state := range states {
			if state == Either {
				factors[v] = a.Sum(weights[g.Kind[v]])
			} else {
				factors[v] = weights[g.Kind[v]][state]
			}
		}
		product := a.Product(factors)
		if err := j.Err(); err != nil {
			return err
		}
		shares = product.Split(rng, degree)
	}
	for v, state := range states {
		if state == Either {
			state = algebra.ChooseState(rng, shares[v], weights[g.Kind[v]])
		}
		choices[v] = Choice{State: state, Degree: shares[v]}
	}
	return j.Err()
}

// Decide records the state of v, and those that it forces on its neighbours. It does
// not follow those further, as Fix does.
func (g *Graph) Decide(states []int, v int32, state int) {
	states[v] = state
	if g.Links == nil && state == algebra.Out { // which binds nobody, so spare the row
		return
	}
	for place, w := range g.Neighbors(v) {
		if link := g.Link(v, place); link.Active() == state {
			states[w] = link.Forces()
		}
	}
}
