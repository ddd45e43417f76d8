package moments

import (
	"math"
	"math/big"

	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/num"
)

// primeBits is what each prime holds: they lie just below 2^(primeBits+1).
const primeBits = 62

// bounds are what the degrees tell of N(l, ·).
type bounds struct {
	least, most int // neighbours of a set
	bits        int // of the number of sets
}

// newBounds takes the number of left vertices of each degree.
func newBounds(byDegree []int, right, size int) (b bounds) {
	vertices := 0
	for degree := len(byDegree) - 1; degree >= 0; degree-- {
		picks := min(byDegree[degree], max(size-vertices, 0))
		b.most = min(b.most+picks*degree, right)
		vertices += byDegree[degree]
	}
	for degree, seen := 0, 0; degree < len(byDegree) && seen < size; degree++ {
		seen += byDegree[degree]
		b.least = min(degree, b.most)
	}
	b.bits = num.Binomial(vertices, size).BitLen()
	return b
}

// passes returns the number of primes, and of points for each, that a goal takes.
func (b bounds) passes(goal Goal) (primes, points int) {
	if goal == AtOneHalf {
		return (b.bits+b.most-b.least)/primeBits + 1, 1
	}
	return b.bits/primeBits + 1, b.most - b.least + 1
}

// solve finds N(l, ·), or what the goal allows, from values of Σ N(l, r) y^r.
func (b bounds) solve(j *job.Job, goal Goal, at func(*job.Job, point) (num.Residue, error)) ([]big.Int, error) {
	primes, points := b.passes(goal)
	// With z = 1/y, the polynomial Σ N(l, most-i) z^i has integer coefficients.
	z, values := make([]num.Residue, points), make([]num.Residue, points)
	n := make([]big.Int, b.most+1)
	var last *num.Garner
	passes, modulus := float64(primes*points), uint64(math.MaxInt64)
	for prime := range primes {
		f := num.PrimeBelow(modulus, 2)
		last = num.NewGarner(f, last)
		modulus = f.Modulus()
		for i := range points {
			p, done := newPoint(&f, i+1), float64(prime*points+i)
			value, err := at(j.Part(done/passes, (done+1)/passes), p)
			if err != nil {
				return nil, err
			}
			z[i] = p.inverseY()
			values[i] = f.Mul(value, f.Pow(z[i], uint64(b.most)))
		}
		coefficients, err := f.Interpolate(j.Err, z, values)
		if err != nil {
			return nil, err
		}
		for i, c := range coefficients {
			last.Lift(&n[b.most-i], c)
		}
	}
	return n, nil
}
