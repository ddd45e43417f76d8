// Package profile reads counts of independent sets off a neighbourhood
// profile: the slice n in which n[r] is the number of left sets, of some fixed
// size, with exactly r neighbours. Such a set extends to an independent set by
// any of the other right vertices.
//
// No function changes or keeps its argument.
package profile

import (
	"math/big"

	"github.com/sharpbis/bis/internal/num"
)

// LeftSize returns the number of independent sets whose left part the profile
// counts, in a graph with the given number of right vertices.
func LeftSize(n []*big.Int, right int) *big.Int {
	return shiftedSum(n, 0, len(n), right)
}

// shiftedSum returns the sum of n[r]·2^(top-r) over from ≤ r < to. Halving the
// range keeps a long profile from taking quadratic time.
func shiftedSum(n []*big.Int, from, to, top int) *big.Int {
	switch {
	case from == to, from+1 == to && n[from].Sign() == 0:
		return new(big.Int)
	case from+1 == to:
		return new(big.Int).Lsh(n[from], uint(top-from))
	}
	middle := from + (to-from)/2
	// The halves are summed at their own scale and shifted once, so their numbers stay short.
	last := min(top, to-1)
	sum := shiftedSum(n, from, middle, last)
	sum.Add(sum, shiftedSum(n, middle, to, last))
	return sum.Lsh(sum, uint(top-last))
}

// LeftMax returns the least number of neighbours in the profile, and how many
// sets have it. For a profile of no sets it returns 0 and -1.
func LeftMax(n []*big.Int) (count *big.Int, neighbors int) {
	for r, sets := range n {
		if sets.Sign() != 0 {
			return new(big.Int).Set(sets), r
		}
	}
	return new(big.Int), -1
}

// WithRight returns the number of independent sets that have b right vertices
// and a left part that the profile counts. It calls stop before each entry, and gives
// up with the first error.
func WithRight(stop func() error, n []*big.Int, right, b int) (*big.Int, error) {
	sum := new(big.Int)
	if b < 0 || b > right {
		return sum, nil
	}
	var (
		ways     *big.Int // C(waysFrom, b)
		waysFrom int
		term     big.Int
	)
	// From the most neighbours down, so that each binomial grows out of the last.
	for r := min(len(n)-1, right-b); r >= 0; r-- {
		if n[r].Sign() == 0 {
			continue
		}
		if err := stop(); err != nil {
			return nil, err
		}
		free := right - r
		if ways == nil || free-waysFrom >= min(b, free-b) {
			ways = num.Binomial(free, b)
		} else { // the last binomial is nearer than a fresh start
			// The product comes first, which makes the division exact.
			ways.Mul(ways, term.MulRange(int64(waysFrom+1), int64(free)))
			ways.Quo(ways, term.MulRange(int64(waysFrom+1-b), int64(free-b)))
		}
		waysFrom = free
		sum.Add(sum, term.Mul(n[r], ways))
	}
	return sum, nil
}

// Trimmed returns pointers to the entries of n, without the trailing zeros.
func Trimmed(n []big.Int) []*big.Int {
	end := len(n)
	for end > 0 && n[end-1].Sign() == 0 {
		end--
	}
	pointers := make([]*big.Int, end)
	for r := range pointers {
		pointers[r] = &n[r]
	}
	return pointers
}
