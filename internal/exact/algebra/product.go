package algebra

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/sharpbis/bis/internal/job"
)

// A Product is a balanced tree of multiplications: level 0 holds the factors,
// and each level the products of the pairs of the one below.
type Product [][]Value

// Product multiplies the factors. A run of equal factors costs only as many
// multiplications as a power.
func (a *Semiring) Product(factors []Value) Product {
	p := Product{factors}
	for len(factors) > 1 {
		factors = a.pairUp(factors)
		p = append(p, factors)
	}
	return p
}

// Pow returns v to the power n.
func (a *Semiring) Pow(v Value, n int) Value {
	power := Word(1)
	for bit := bits.Len(uint(n)) - 1; bit >= 0; bit-- {
		power = a.Mul(power, power)
		if n>>bit&1 == 1 {
			power = a.Mul(power, v)
		}
	}
	return power
}

// MulAll is Product without the tree.
func (a *Semiring) MulAll(factors []Value) Value {
	if !a.traits.bivariate || len(factors) <= 2 { // no order has fewer terms than another
		return a.mulBalanced(factors)
	}
	product := Word(1)
	for _, group := range byVariables(factors, func(v Value) shape { return shapeOf(v.extent()) }) {
		product = a.Mul(product, a.mulBalanced(group))
	}
	return product
}

// byVariables sorts factors into those in x alone, those in y alone, and the rest.
// A product within either of the first two groups has far fewer terms.
func byVariables[T any](factors []T, shapeOf func(T) shape) [3][]T {
	const inBoth, inX, inY = 0, 1, 2
	var groups [3][]T
	for _, f := range factors {
		group := inBoth
		if s := shapeOf(f); s.cols == 1 {
			group = inX
		} else if s.rows == 1 {
			group = inY
		}
		groups[group] = append(groups[group], f)
	}
	return groups
}

// mulBalanced pairs factors of like length, on which the long products are quickest.
func (a *Semiring) mulBalanced(factors []Value) Value {
	for len(factors) > 1 {
		factors = a.pairUp(factors)
	}
	return Product{factors}.Value()
}

// MulAllCost estimates MulAll on the sums over subgraphs of the given masses, which
// it overwrites, and returns their total. Its memory is scratch space.
func (a *Semiring) MulAllCost(masses []Mass) (cost job.Cost, total Mass) {
	multiply := func(m, n Mass) {
		product := a.MulCost(m, n)
		cost.Work += product.Work
		cost.Memory = max(cost.Memory, product.Memory)
	}
	groups := [3][]Mass{masses}
	if a.traits.bivariate {
		groups = byVariables(masses, a.numbers.shape)
	}
	for _, group := range groups {
		for len(group) > 1 {
			var last [2]Mass
			products := group[:0] // each is written behind the pair that is read
			for pair := range slices.Chunk(group, 2) {
				if len(pair) == 2 {
					if [2]Mass(pair) != last { // pairUp makes the product of a run once
						last = [2]Mass(pair)
						multiply(pair[0], pair[1])
					}
					pair[0] = pair[0].Plus(pair[1])
				}
				products = append(products, pair[0])
			}
			group = products
		}
		if len(group) > 0 {
			if total != (Mass{}) {
				multiply(total, group[0])
			}
			total = total.Plus(group[0])
		}
	}
	return cost, total
}

func (a *Semiring) pairUp(factors []Value) []Value {
	products := make([]Value, (len(factors)+1)/2)
	for i := range products {
		switch pair := factors[2*i:]; {
		case len(pair) == 1:
			products[i] = pair[0]
		case i > 0 && pair[0] == factors[2*i-2] && pair[1] == factors[2*i-1]:
			// The products share a cell, so the run is found again at the next level.
			products[i] = products[i-1]
		case !a.stopped(): // or else the product is left 0
			products[i] = a.Mul(pair[0], pair[1])
		}
	}
	return products
}

// Value returns the product of all the factors.
func (p Product) Value() Value {
	if top := p[len(p)-1]; len(top) > 0 {
		return top[0]
	}
	return Word(1)
}

// Split draws the share of each factor in a random term of the given degree in y.
func (p Product) Split(rng *rand.Rand, degree int) []int {
	// From the root down, each product shares its degree between its two factors.
	degrees := []int{degree}
	for level := len(p) - 2; level >= 0; level-- {
		below := make([]int, len(p[level]))
		for i, d := range degrees {
			if pair := p[level][2*i:]; len(pair) == 1 {
				below[2*i] = d
			} else {
				_, below[2*i], below[2*i+1] = Choose(rng, d, Term{X: pair[0], Y: pair[1]})
			}
		}
		degrees = below
	}
	return degrees
}
