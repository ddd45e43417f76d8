package dense

import (
	"cmp"

	"github.com/sharpbis/bis/internal/num"
)

const (
	// Every prime is below primeLimit, which the vector kernel needs, and has more
	// than primeBits.
	primeLimit = 5 << 47
	primeBits  = 49

	// Every prime is 1 modulo maxPoints, so it has roots of unity of each order
	// that divides it. The small factors leave short gaps between those orders.
	maxPoints = 1 << 12 * 3 * 3 * 5 * 7
)

// radices returns the prime factors of maxPoints.
func radices() [4]int { return [...]int{2, 3, 5, 7} }

// primesFor returns how many primes fix a number of the given bits.
func primesFor(bits int64) int { return int(max(1, (bits+primeBits-1)/primeBits)) }

// pointsFor returns how many points fix a polynomial of a degree below maxPoints.
func pointsFor(degree int) int {
	points := degree + 1
	for maxPoints%points != 0 {
		points++
	}
	return points
}

// A prime is a field with the points at which polynomials are evaluated.
type prime struct {
	*num.Garner
	root num.Residue // of order maxPoints

	// The points are offset times the roots of unity, since weights such as 1 + y
	// vanish at the roots themselves.
	offset num.Residue
}

// primes lists the primes from the largest down, and finds them as they are needed.
type primes struct {
	list  []*prime
	least uint64 // that was ever listed
}

func (s *primes) get(i int) *prime {
	for len(s.list) <= i {
		var last *num.Garner
		if len(s.list) > 0 {
			last = s.list[len(s.list)-1].Garner
		}
		const first = primeLimit/maxPoints*maxPoints + 1
		p := &prime{Garner: num.NewGarner(num.PrimeBelow(cmp.Or(s.least, first), maxPoints), last)}
		p.findRoot()
		s.least = p.Modulus()
		s.list = append(s.list, p)
	}
	return s.list[i]
}

// discard replaces the primes from i on by others.
func (s *primes) discard(i int) { s.list = s.list[:i] }

func (p *prime) findRoot() {
	const arbitrary = 0x9e3779b97f4a7c15
	p.offset = p.FromWord(arbitrary)
	for base := uint64(2); ; base++ {
		p.root = p.Pow(p.FromWord(base), (p.Modulus()-1)/maxPoints)
		full := true
		for _, radix := range radices() {
			full = full && p.rootOfUnity(radix) != p.One()
		}
		if full {
			return
		}
	}
}

func (p *prime) rootOfUnity(order int) num.Residue { return p.Pow(p.root, uint64(maxPoints/order)) }
