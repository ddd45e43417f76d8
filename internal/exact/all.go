package exact

import (
	"math/big"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/small/profile"
	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/graph/matching"
	"github.com/sharpbis/bis/internal/job"
)

// Total is the route to the number of independent sets.
func (c Call) Total() (Route[*big.Int], error) {
	a := advice{shards: true, others: []string{"approx.Total or approx.ProbableTotal for an estimate"}}
	if c.Method.can(canSum) {
		return choose(c, a, bySum(c, algebra.Total(), job.Cost{}, coefficient(0)))
	}
	// A left set with r neighbours leaves the other right vertices free.
	return choose(c, a, entered(then(c.profiles(), func(_ *job.Job, p profiles) (*big.Int, error) {
		total := new(big.Int)
		for _, n := range p.bySize {
			total.Add(total, profile.LeftSize(n, p.others))
		}
		return total, nil
	})))
}

// Sizes is the route to the numbers of sets of each size, up to the largest. Without
// sides that size is not known in advance, and zeros may follow it.
func (c Call) Sizes() (Route[[]*big.Int], error) {
	top, err := c.sizeBound()
	if err != nil {
		return Route[[]*big.Int]{}, err
	}
	return c.polynomial(algebra.Sizes(top), top, func(a, b int) int { return a + b })
}

// sizeBound returns a size that no set passes, and that is the largest if there are sides.
func (c Call) sizeBound() (int, error) {
	switch g := &c.Graph; {
	case g.HasSides():
		return matching.MaxSize(c.Job, g.Bipartite())
	// The whole of an order is a downset.
	case g.Links != nil:
		return g.Len(), nil
	default: // a set has at most one vertex of a clique
		return g.CliqueCover(c.Job)
	}
}

// LeftSizes is the route to the numbers of sets by their left vertices.
func (c Call) LeftSizes() (Route[[]*big.Int], error) {
	return c.polynomial(algebra.LeftSizes(c.Graph.Left), c.Graph.Left, func(a, _ int) int { return a })
}

// polynomial is the route to the terms of a sum in one variable, in which a set
// of a left and b right vertices has the given degree.
func (c Call) polynomial(a algebra.Semiring, top int, degree func(a, b int) int) (Route[[]*big.Int], error) {
	adv := advice{shards: true, others: []string{"one small size at a time"}}
	if c.Method.can(canSum) {
		read := func(_ *job.Job, sum algebra.Value) ([]*big.Int, error) { return sum.Row(0, top+1), nil }
		return choose(c, adv, bySum(c, a, numbers(float64(top+1)), read))
	}
	return choose(c, adv, entered(then(c.jointByProfiles(), func(_ *job.Job, joint [][]*big.Int) ([]*big.Int, error) {
		terms := algebra.Value{}.Row(0, top+1)
		for a, row := range joint {
			for b, sets := range row {
				if d := degree(a, b); d <= top {
					terms[d].Add(terms[d], sets)
				}
			}
		}
		return terms, nil
	})))
}

// Joint is the route to the numbers of sets by their left and right vertices.
func (c Call) Joint() (Route[[][]*big.Int], error) {
	g := c.Graph.Bipartite()
	a := advice{shards: true, others: []string{"Sizes and LeftSizes, which have fewer terms"}}
	if !c.Method.can(canSum) {
		return choose(c, a, entered(c.jointByProfiles()))
	}
	const stepsPerWord = 8 // to copy a number out
	// The table of results can be larger than anything that the engine holds.
	reading := jointNumbers(g)
	reading.Work += stepsPerWord * new(algebra.Joint()).Words(algebra.Mass{Left: int32(g.Left), Right: int32(g.Right)})
	return choose(c, a, bySum(c, algebra.Joint(), reading, func(j *job.Job, sum algebra.Value) ([][]*big.Int, error) {
		joint := make([][]*big.Int, g.Left+1)
		for a := 0; a < len(joint) && j.Err() == nil; a++ {
			joint[a] = sum.Row(a, g.Right+1)
		}
		return joint, j.Err()
	}))
}

func jointNumbers(g *adjacency.Graph) job.Cost {
	return numbers(float64(g.Left+1) * float64(g.Right+1))
}
