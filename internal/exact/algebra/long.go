package algebra

import (
	"math/big"
	"math/bits"
)

// maxTransform is the longest product, in words, that is made by one transform,
// which takes up to transformCopies times that much memory.
const maxTransform, transformCopies = 1 << 23, 5

// A product is cut in pieces if one factor is this many times as long as the other.
const lopsided = 16

// mulLong returns x·y, in z's storage where it can.
func (a *Semiring) mulLong(z, x, y *big.Int) *big.Int {
	return a.mulInPieces(z, x, y, maxTransform)
}

// mulInPieces halves a product of more than piece words by Karatsuba's rule, which
// bounds its scratch space. It leaves to math/big only what that does in a moment.
func (a *Semiring) mulInPieces(z, x, y *big.Int, piece int) *big.Int {
	const moment = 2e7 // steps, or 20 ms, in which math/big cannot be stopped
	if len(x.Bits()) < len(y.Bits()) {
		x, y = y, x
	}
	long, short := len(x.Bits()), len(y.Bits())
	plain := karatsubaWork(float64(long), float64(short))
	byTransform := transformWork(float64(long+short)) < plain
	switch {
	case long+short <= piece && !byTransform && plain < moment || short == 0:
		return z.Mul(x, y)
	case a.stopped():
		return z.SetInt64(0)
	case long+short <= piece && byTransform && long < lopsided*short:
		return z.SetBits(bigWords(a.mulByTransform(plainWords(x.Bits()), plainWords(y.Bits()))))
	}
	// The product is too long for one call of math/big or one transform, or else so
	// lopsided that most of a transform would be of the zeros after y.
	half := (long + 1) / 2
	mul := func(x, y *big.Int) *big.Int { return a.mulInPieces(new(big.Int), x, y, piece) }
	up := uint(half * bits.UintSize)
	x0, x1 := splitAt(x, half)
	if short <= half { // y has no upper half, so two products do
		return z.Add(z.Lsh(mul(x1, y), up), mul(x0, y))
	}
	y0, y1 := splitAt(y, half)
	low, high := mul(x0, y0), mul(x1, y1)
	middle := mul(new(big.Int).Add(x0, x1), new(big.Int).Add(y0, y1))
	if a.stopped() { // the pieces may be nonsense, and their difference negative
		return z.SetInt64(0)
	}
	middle.Sub(middle, low)
	middle.Sub(middle, high)
	z.Add(z.Lsh(high, up), middle)
	return z.Add(z.Lsh(z, up), low)
}

// splitAt returns views of the words of x below and from the given one.
func splitAt(x *big.Int, word int) (low, high *big.Int) {
	words := x.Bits()
	return new(big.Int).SetBits(words[:word:word]), new(big.Int).SetBits(words[word:])
}
