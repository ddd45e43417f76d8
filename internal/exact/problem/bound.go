package problem

import (
	"math/big"
	"slices"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/num"
)

// Terms are the coefficients of a weight, by state.
type Terms [2][]*big.Int

// Terms numbers the kinds that g has, from 0. It returns each vertex's number, and each
// kind's weight in a univariate semiring.
func (g *Graph) Terms(a *algebra.Semiring, weights []algebra.Weight) (kindOf []int32, terms []Terms) {
	kindOf = make([]int32, g.Len())
	place := make([]int32, len(weights)) // 1 + the new number
	for v, k := range g.Kind {
		if place[k] == 0 {
			terms = append(terms, Terms{a.Terms(weights[k][algebra.Out]), a.Terms(weights[k][algebra.In])})
			place[k] = int32(len(terms))
		}
		kindOf[v] = place[k] - 1
	}
	return kindOf, terms
}

// A ceiling bounds a polynomial: its value at 1, and so each coefficient, up to
// rounding; and its degree.
type ceiling struct {
	value  num.Float
	degree int
}

func (c ceiling) plus(d ceiling) ceiling {
	return ceiling{c.value.Add(d.value), max(c.degree, d.degree)}
}

func (c ceiling) times(d ceiling) ceiling {
	return ceiling{c.value.Mul(d.value), c.degree + d.degree}
}

func ceilingOf(terms []*big.Int) ceiling {
	const keptBits = 53
	c := ceiling{degree: len(terms) - 1}
	var top big.Int
	for _, term := range terms {
		// A float holds the leading bits exactly, and the rest count as one more rounding.
		dropped := max(0, term.BitLen()-keptBits)
		top.Rsh(term, uint(dropped))
		c.value = c.value.Add(num.NewFloat(float64(top.Uint64())).Mul(num.Pow2(int64(dropped))))
	}
	return c
}

// BoundSum bounds the bits of any coefficient of the sum over a connected shape, and its
// degree, by the sum over a spanning tree, which allows every set that the shape does.
// No coefficient is negative, so the further sets can only add.
func (s *Shape) BoundSum(kindOf []int32, terms []Terms) (bits int64, degree int) {
	const out, in = algebra.Out, algebra.In
	ceilings := make([][2]ceiling, 0, len(terms)+len(kindOf))
	for _, weight := range terms {
		ceilings = append(ceilings, [2]ceiling{ceilingOf(weight[out]), ceilingOf(weight[in])})
	}
	for _, kind := range kindOf {
		ceilings = append(ceilings, ceilings[kind])
	}
	subtree := ceilings[len(terms):]
	const root = 0
	order, parent, links := depthFirst(s, root)
	// Backwards, each subtree is complete before its parent takes it in.
	for _, v := range slices.Backward(order[1:]) {
		// One state of the parent binds v, and the other leaves it free.
		above, active := &subtree[parent[v]], links[v].Active()
		above[active] = above[active].times(subtree[v][links[v].Forces()])
		above[1-active] = above[1-active].times(subtree[v][out].plus(subtree[v][in]))
	}
	sum := subtree[root][out].plus(subtree[root][in])
	// Each rounding loses a share of 2⁻⁵² at most, so one more bit covers them all.
	return sum.value.Exp() + 1, sum.degree
}

// depthFirst returns a spanning tree with long paths, which rule out more sets
// than stars do. Parents come first in the order, and a link is as the parent sees it.
func depthFirst(g *Shape, root int32) (order, parent []int32, links []Link) {
	const unseen = -1
	parent = slices.Repeat([]int32{unseen}, g.Len())
	parent[root] = root
	links = make([]Link, g.Len())
	order = append(make([]int32, 0, g.Len()), root)
	next := make([]int, g.Len()) // by vertex, the place in its row
	// The parents serve as the stack. The graph is connected, so the root is not left
	// for good while a vertex is unseen.
	for v := root; len(order) < g.Len(); {
		if next[v] == g.Degree(v) {
			v = parent[v]
			continue
		}
		w, link := g.Neighbors(v)[next[v]], g.Link(v, next[v])
		next[v]++
		if parent[w] == unseen {
			parent[w] = v
			links[w] = link
			order = append(order, w)
			v = w
		}
	}
	return order, parent, links
}
