package num

import (
	"math"
	"math/big"
)

// Binomial returns C(n, k), which is 0 unless 0 ≤ k ≤ n.
func Binomial(n, k int) *big.Int {
	if k < 0 || k > n {
		return new(big.Int)
	}
	// By symmetry, the shorter products will do.
	k = min(k, n-k)
	// Two balanced products and one division beat big.Int.Binomial's k divisions.
	c := new(big.Int).MulRange(int64(n-k+1), int64(n))
	return c.Quo(c, new(big.Int).MulRange(1, int64(k)))
}

// BinomialRow returns C(n, 0), ..., C(n, min(n, upTo)).
func BinomialRow(n, upTo int) []*big.Int {
	row := make([]*big.Int, min(n, upTo)+1)
	row[0] = big.NewInt(1)
	var factor big.Int
	for k := 1; k < len(row); k++ {
		c := new(big.Int).Mul(row[k-1], factor.SetInt64(int64(n-k+1)))
		// The product is k·C(n, k), so the division is exact.
		row[k] = c.Quo(c, factor.SetInt64(int64(k)))
	}
	return row
}

// Log2Binomial approximates log₂ C(n, k), for estimates of cost. It is -Inf unless
// 0 ≤ k ≤ n.
func Log2Binomial(n, k int) float64 {
	if k < 0 || k > n {
		return math.Inf(-1)
	}
	// Logarithms, since the factorials overflow a float64 from 171! on.
	logFactorial := func(m int) float64 {
		v, _ := math.Lgamma(float64(m) + 1)
		return v
	}
	return (logFactorial(n) - logFactorial(k) - logFactorial(n-k)) / math.Ln2
}

// RoughBinomial approximates C(n, k), for estimates of cost. It is 0 unless
// 0 ≤ k ≤ n, and may be +Inf.
func RoughBinomial(n, k int) float64 { return math.Exp2(Log2Binomial(n, k)) }
