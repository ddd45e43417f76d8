package num

import (
	"math/bits"
)

// A Modulus is odd and below 2⁶³, or 0 for the machine's own 2⁶⁴. Unlike a
// [Field] it holds residues as they are, and divides to reduce a product.
type Modulus uint64

// Add returns a + b.
func (m Modulus) Add(a, b uint64) uint64 {
	// Both are below 2⁶³, so the sum fits. For 2⁶⁴ it wraps, and taking 0 away does no harm.
	sum := a + b
	if sum >= uint64(m) {
		sum -= uint64(m)
	}
	return sum
}

// Sub returns a - b.
func (m Modulus) Sub(a, b uint64) uint64 {
	if a < b {
		a += uint64(m)
	}
	return a - b
}

// MulAdd returns a·b + c.
func (m Modulus) MulAdd(a, b, c uint64) uint64 {
	if m == 0 {
		return a*b + c
	}
	high, low := bits.Mul64(a, b)
	low, carry := bits.Add64(low, c, 0)
	// Div64 needs a high word below m, as it is for reduced arguments.
	_, rest := bits.Div64(high+carry, low, uint64(m))
	return rest
}

// Mul returns a·b.
func (m Modulus) Mul(a, b uint64) uint64 { return m.MulAdd(a, b, 0) }
