package num

import (
	"math"
	"math/big"
)

// Roundoff bounds the relative error of one operation.
const Roundoff = 0x1p-53

// A Float is frac · 2^exp. The zero value is 0, and none is negative. Every
// operation rounds as a float64 would, by a factor within 1 ± Roundoff, and none
// overflows, underflows or allocates.
type Float struct {
	frac float64 // 0, or in [1/2, 1)
	exp  int64
}

// NewFloat returns x, which must be finite and not negative.
func NewFloat(x float64) Float { return normal(x, 0) }

// Pow2 returns 2^exp.
func Pow2(exp int64) Float { return Float{0.5, exp + 1} }

func normal(x float64, exp int64) Float {
	if x == 0 {
		return Float{}
	}
	frac, shift := math.Frexp(x)
	return Float{frac, exp + int64(shift)}
}

// IsZero reports whether x is 0.
func (x Float) IsZero() bool { return x.frac == 0 }

// Exp returns the least e with x < 2^e, for x > 0.
func (x Float) Exp() int64 { return x.exp }

// Less reports whether x < y.
func (x Float) Less(y Float) bool {
	// Zero has the exponent 0, which says nothing of its size, but the least fraction.
	if x.exp == y.exp || x.IsZero() || y.IsZero() {
		return x.frac < y.frac
	}
	return x.exp < y.exp
}

// Min returns the smaller of x and y.
func Min(x, y Float) Float {
	if y.Less(x) {
		return y
	}
	return x
}

// Max returns the larger of x and y.
func Max(x, y Float) Float {
	if x.Less(y) {
		return y
	}
	return x
}

// Add returns x + y.
func (x Float) Add(y Float) Float {
	if x.Less(y) {
		x, y = y, x
	}
	// The smaller is scaled to the larger. If it underflows, it is far below the last bit.
	return normal(x.frac+Float{y.frac, y.exp - x.exp}.Float64(), x.exp)
}

// Mul returns x · y.
func (x Float) Mul(y Float) Float { return normal(x.frac*y.frac, x.exp+y.exp) }

// Times returns x · y, for a finite y that is not negative.
func (x Float) Times(y float64) Float { return x.Mul(NewFloat(y)) }

// Quo returns x / y, for y > 0.
func (x Float) Quo(y Float) Float { return normal(x.frac/y.frac, x.exp-y.exp) }

// Sqrt returns the square root of x.
func (x Float) Sqrt() Float { return normal(math.Sqrt(x.frac*float64(1+x.exp&1)), x.exp>>1) }

// Float64 returns x, or 0 or +Inf where it is out of range.
func (x Float) Float64() float64 {
	// The clamp keeps the exponent within an int on a 32-bit machine.
	const outOfRange = 1 << 12
	return math.Ldexp(x.frac, int(min(max(x.exp, -outOfRange), outOfRange)))
}

// Big returns x exactly. Its exponent must fit an int32.
func (x Float) Big() *big.Float {
	f := big.NewFloat(x.frac)
	return f.SetMantExp(f, int(x.exp))
}

// Factorials holds 0!, 1!, 2! and so on. The entry for n has been rounded at
// most n times.
type Factorials []Float

// NewFactorials returns the table up to n!.
func NewFactorials(n int) Factorials {
	table := make(Factorials, n+1)
	table[0] = NewFloat(1)
	for i := 1; i <= n; i++ {
		// One rounding for each entry, since i is exact as a float64.
		table[i] = normal(table[i-1].frac*float64(i), table[i-1].exp)
	}
	return table
}

// Binomial returns C(n, k), rounded at most 2n + 2 times. It is 0 unless
// 0 ≤ k ≤ n.
func (f Factorials) Binomial(n, k int) Float {
	if k < 0 || k > n {
		return Float{}
	}
	return normal(f[n].frac/(f[k].frac*f[n-k].frac), f[n].exp-f[k].exp-f[n-k].exp)
}
