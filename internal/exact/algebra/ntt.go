package algebra

import (
	"math/bits"

	"github.com/sharpbis/bis/internal/num"
)

// Long integers are multiplied by Pollard's method. Their words are convolved by a
// number-theoretic transform modulo each of three primes, and joined by the Chinese
// remainder theorem. A term of the convolution is below 2¹²⁸ times the length, and
// the primes multiply to over 2¹⁸⁵, so the result is exact.

// transformPrimes are 1 modulo 2³², and 3 is a square modulo none of them. So a
// power of 3 is a root of unity of any order up to 2³².
var transformPrimes = [3]uint64{0x3fffffee00000001, 0x3fffffa000000001, 0x3fffff4900000001}

const (
	nonResidue = 3

	// cachedResidues is the length up to which a transform goes level by level. A
	// longer one recurses on its quarters, and can be stopped between them.
	cachedResidues = 1 << 12
)

// mulByTransform returns x·y, or nil if it was stopped. Neither may be empty.
func (a *Semiring) mulByTransform(x, y []uint) []uint {
	terms := len(x) + len(y) - 1
	// A transform convolves cyclically, so it must be long enough that no term wraps.
	n := max(2, 1<<bits.Len(uint(terms-1)))
	t := transform{semiring: a, roots: make([]uint64, n/2)}
	var convolutions [len(transformPrimes)][]uint64
	var scratch []uint64
	for i, p := range transformPrimes {
		f := num.NewField(p)
		t.setPrime(&f)
		z := t.of(x, make([]uint64, n))
		other := z
		if len(x) != len(y) || &x[0] != &y[0] { // a square needs only one transform
			if scratch == nil {
				scratch = make([]uint64, n)
			}
			other = t.of(y, scratch)
		}
		// 1/n undoes the factor that the two transforms leave. It is in Montgomery's form
		// twice, for two products.
		scale := f.FromWord(uint64(f.Inverse(f.FromWord(uint64(n)))))
		t.prime.multiply(z, other, uint64(scale))
		t.backward(z, 0)
		if a.stopped() {
			return nil
		}
		convolutions[i] = z
	}
	return a.joinConvolutions(convolutions, terms)
}

// A transform evaluates a polynomial at the n-th roots of unity modulo a prime. It
// splits a residue modulo z² - r² into those modulo z - r and z + r, again and again.
type transform struct {
	semiring *Semiring
	prime    lazyPrime
	roots    []uint64 // r for each block, of which block b has the halves 2b and 2b+1
}

func (t *transform) setPrime(f *num.Field) {
	p := f.Modulus()
	t.prime = lazyPrime{p: p, inverse: 2 - p} // since (p - 1)² is 0 modulo 2⁶⁴
	t.roots[0] = uint64(f.One())
	// The roots are in bit-reversed order, so each new half is the old times a finer root.
	for known := 1; known < len(t.roots); known *= 2 {
		root := f.Pow(f.FromWord(nonResidue), (p-1)/uint64(4*known))
		for i, r := range t.roots[:known] {
			t.roots[known+i] = uint64(f.Mul(num.Residue(r), root))
		}
	}
}

// of returns the transform of some words, in z.
func (t *transform) of(words []uint, z []uint64) []uint64 {
	for i, word := range words {
		z[i] = t.prime.halve(uint64(word)) // the butterflies need it below 4p
	}
	clear(z[len(words):]) // z may hold the transform for another prime
	t.forward(z, 0)
	return z
}

// forward takes two levels at a time, and an odd one first.
func (t *transform) forward(z []uint64, block int) {
	switch {
	case bits.TrailingZeros(uint(len(z)))%2 == 1:
		t.prime.split(z, t.roots[block])
		t.forward(z[:len(z)/2], 2*block)
		t.forward(z[len(z)/2:], 2*block+1)
	case len(z) <= cachedResidues:
		for blocks := 1; blocks < len(z); blocks *= 4 {
			t.prime.splitTwice(z, t.roots[block*blocks:][:blocks], t.roots[2*block*blocks:])
		}
	case !t.semiring.stopped():
		t.prime.splitTwice(z, t.roots[block:][:1], t.roots[2*block:])
		for i := range 4 {
			t.forward(z[i*len(z)/4:][:len(z)/4], 4*block+i)
		}
	}
}

// backward is the transpose of forward. The two together multiply by n, and move
// term i to place -i.
func (t *transform) backward(z []uint64, block int) {
	switch {
	case bits.TrailingZeros(uint(len(z)))%2 == 1:
		t.backward(z[:len(z)/2], 2*block)
		t.backward(z[len(z)/2:], 2*block+1)
		t.prime.merge(z, t.roots[block])
	case len(z) <= cachedResidues:
		for blocks := len(z) / 4; blocks > 0; blocks /= 4 {
			t.prime.mergeTwice(z, t.roots[block*blocks:][:blocks], t.roots[2*block*blocks:])
		}
	case !t.semiring.stopped():
		for i := range 4 {
			t.backward(z[i*len(z)/4:][:len(z)/4], 4*block+i)
		}
		t.prime.mergeTwice(z, t.roots[block:][:1], t.roots[2*block:])
	}
}

// A lazyPrime is a num.Field that leaves its results unreduced, which saves half the
// time in BenchmarkLongProducts. The prime is below 2⁶², so a word holds four times it.
type lazyPrime struct{ p, inverse uint64 }

// mul returns a number below 2p, for an x·y below 2⁶⁴·p.
func (q lazyPrime) mul(x, y uint64) uint64 {
	high, low := bits.Mul64(x, y)
	multiple, _ := bits.Mul64(low*q.inverse, q.p)
	return high + q.p - multiple // both high words are below p, so this cannot wrap
}

// halve takes a number below 4p to one below 2p, and any word to one below 4p.
func (q lazyPrime) halve(x uint64) uint64 { return min(x, x-2*q.p) }

// down is Cooley and Tukey's butterfly, on numbers below 4p.
func (q lazyPrime) down(u, v, root uint64) (uint64, uint64) {
	u, v = q.halve(u), q.mul(v, root)
	return u + v, u + 2*q.p - v
}

// up is its transpose, on numbers below 2p.
func (q lazyPrime) up(u, v, root uint64) (uint64, uint64) {
	return q.halve(u + v), q.mul(u+2*q.p-v, root)
}

// multiply sets z to z·x·scale, term by term.
func (q lazyPrime) multiply(z, x []uint64, scale uint64) {
	for i, term := range x[:len(z)] {
		z[i] = q.mul(q.mul(z[i], scale), q.halve(term))
	}
}

func (q lazyPrime) split(z []uint64, root uint64) {
	low, high := z[:len(z)/2], z[len(z)/2:]
	for i := range low {
		low[i], high[i] = q.down(low[i], high[i], root)
	}
}

func (q lazyPrime) merge(z []uint64, root uint64) {
	low, high := z[:len(z)/2], z[len(z)/2:]
	for i := range low {
		low[i], high[i] = q.up(low[i], high[i], root)
	}
}

// splitTwice splits a block of z for each root, and then its halves.
func (q lazyPrime) splitTwice(z, roots, halves []uint64) {
	quarter := len(z) / len(roots) / 4
	for block, root := range roots {
		low, high := halves[2*block], halves[2*block+1]
		for i := 4 * block * quarter; i < (4*block+1)*quarter; i++ {
			a, c := q.down(z[i], z[i+2*quarter], root)
			b, d := q.down(z[i+quarter], z[i+3*quarter], root)
			z[i], z[i+quarter] = q.down(a, b, low)
			z[i+2*quarter], z[i+3*quarter] = q.down(c, d, high)
		}
	}
}

// mergeTwice is the transpose of splitTwice.
func (q lazyPrime) mergeTwice(z, roots, halves []uint64) {
	quarter := len(z) / len(roots) / 4
	for block, root := range roots {
		low, high := halves[2*block], halves[2*block+1]
		for i := 4 * block * quarter; i < (4*block+1)*quarter; i++ {
			a, b := q.up(z[i], z[i+quarter], low)
			c, d := q.up(z[i+2*quarter], z[i+3*quarter], high)
			z[i], z[i+2*quarter] = q.up(a, c, root)
			z[i+quarter], z[i+3*quarter] = q.up(b, d, root)
		}
	}
}

// joinConvolutions writes each term as d₀ + p₀·(d₁ + p₁·d₂), by Garner's rule, and
// carries from one to the next.
func (a *Semiring) joinConvolutions(residues [len(transformPrimes)][]uint64, terms int) []uint {
	p0, p1, p2 := transformPrimes[0], transformPrimes[1], transformPrimes[2]
	f1, f2 := num.NewField(p1), num.NewField(p2)
	over0In1 := f1.Inverse(f1.FromWord(p0))
	over0In2, over1In2 := f2.Inverse(f2.FromWord(p0)), f2.Inverse(f2.FromWord(p1))
	over01In2 := f2.Mul(over0In2, over1In2)
	product := make([]uint, terms+1)
	var carry wide
	for i := range terms {
		if a.job != nil && a.job.StoppedAt(i) {
			return nil
		}
		at := -i & (len(residues[0]) - 1) // where backward has moved term i
		// The residues are below twice their primes. A difference that wraps is the larger.
		d0 := min(residues[0][at], residues[0][at]-p0)
		// Twice a prime is more than d0, which keeps these differences from wrapping.
		d1 := f1.Mul(num.Residue(residues[1][at]+2*p1-d0), over0In1)
		d2 := f2.Mul(num.Residue(residues[2][at]+2*p2-d0), over01In2)
		d2 = f2.Sub(d2, f2.Mul(d1, over1In2))
		term := wide{low: uint64(d2)}.mulAdd(p1, wide{low: uint64(d1)}).mulAdd(p0, wide{low: d0})
		product[i], carry = term.plus(carry).cut()
	}
	product[terms], _ = carry.cut()
	return product
}

// A wide is a number of three 64-bit digits, the lowest first.
type wide struct{ low, middle, high uint64 }

// mulAdd returns x·factor + y, for an x of two digits.
func (x wide) mulAdd(factor uint64, y wide) wide {
	carried, low := bits.Mul64(x.low, factor)
	high, middle := bits.Mul64(x.middle, factor)
	return wide{low, middle, high}.plus(wide{middle: carried}).plus(y)
}

func (x wide) plus(y wide) wide {
	low, carry := bits.Add64(x.low, y.low, 0)
	middle, carry := bits.Add64(x.middle, y.middle, carry)
	return wide{low, middle, x.high + y.high + carry}
}

// cut returns the lowest machine word of x, and the rest.
func (x wide) cut() (uint, wide) {
	const down, up = bits.UintSize, 64 - bits.UintSize
	if up == 0 {
		return uint(x.low), wide{low: x.middle, middle: x.high}
	}
	const by = down % 64 // this is compiled for 64 bits too, where vet objects to a full shift
	return uint(x.low), wide{x.low>>by | x.middle<<up, x.middle>>by | x.high<<up, x.high >> by}
}
