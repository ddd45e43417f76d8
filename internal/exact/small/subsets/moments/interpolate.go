package moments

import (
	"math/big"
	"slices"

	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/num"
)

// bounds are what the degrees tell of N(l, ·).
type bounds struct {
	least, most int // neighbours of a set
	bits        int // of the number of sets
}

// newBounds takes the number of left vertices of each degree.
func newBounds(byDegree []int, right, size int) (b bounds) {
	vertices := 0
	// No set has more neighbours than the highest degrees add up to.
	for degree := len(byDegree) - 1; degree >= 0; degree-- {
		picks := min(byDegree[degree], max(size-vertices, 0))
		b.most = min(b.most+picks*degree, right)
		vertices += byDegree[degree]
	}
	// Some vertex of any set has at least the size-th least degree.
	for degree, seen := 0, 0; degree < len(byDegree) && seen < size; degree++ {
		seen += byDegree[degree]
		b.least = min(degree, b.most)
	}
	b.bits = num.Binomial(vertices, size).BitLen()
	return b
}

// polynomial returns the bits of a term, and the number of terms, of the polynomial that
// a goal takes. With z = 1/y, that is Σ N(l, most-i) z^i, or else its value at z = 2.
func (b bounds) polynomial(goal Goal) (bits int64, terms int) {
	// One value is a constant polynomial, which stands in the place of N(l, most). The powers
	// of 2 make it that many bits longer than the number of sets.
	if goal == AtOneHalf {
		return int64(b.bits + b.most - b.least), 1
	}
	return int64(b.bits), b.most - b.least + 1
}

// solve finds N(l, ·), or what the goal allows, from values of Σ N(l, r) y^r.
func (b bounds) solve(j *job.Job, crt *num.CRT, goal Goal, e *evaluator) ([]big.Int, error) {
	bits, terms := b.polynomial(goal)
	n, err := crt.Polynomial(j, bits, terms, func(j *job.Job, f *num.Field, k int, s *num.Sample) error {
		p := newPoint(f, k+1) // the first is y = 1/2
		value, err := e.at(j, p)
		// The numbers 1 + t² are far below the prime, so they are distinct and not 0.
		s.X = p.inverseY()
		s.Y = f.Mul(value, f.Pow(s.X, uint64(b.most)))
		return err
	})
	if err != nil {
		return nil, err
	}
	// The term in z^i belongs to r = most-i.
	n = append(n, make([]big.Int, b.most+1-terms)...)
	slices.Reverse(n)
	return n, nil
}
