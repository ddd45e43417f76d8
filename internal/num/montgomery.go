package num

import (
	"math/big"
	"math/bits"
)

// A Field computes modulo an odd number below 2⁶³ without dividing, by
// Montgomery's method. Inverse needs the number to be a prime.
type Field struct {
	modulus, inverse uint64 // modulus·inverse = 1 modulo 2⁶⁴
	one, radix       Residue
}

// A Residue is a number x as a Field holds it: x·2⁶⁴, reduced.
type Residue uint64

// NewField returns the arithmetic modulo m ≥ 3.
func NewField(m uint64) Field {
	// An odd m is its own inverse modulo 8, which gives three bits to start from. As a word,
	// -m is 2⁶⁴ - m, and so has the residue of 2⁶⁴.
	f := Field{modulus: m, inverse: m, one: Residue(-m % m)}
	for f.inverse*m != 1 { // Newton's iteration doubles the right bits
		f.inverse *= 2 - m*f.inverse
	}
	// A product divides by 2⁶⁴, so it takes 2¹²⁸ to bring a plain word into the form.
	f.radix = Residue(Modulus(m).Mul(uint64(f.one), uint64(f.one)))
	return f
}

// Modulus returns the number that f reduces by.
func (f *Field) Modulus() uint64 { return f.modulus }

// One returns the residue of 1.
func (f *Field) One() Residue { return f.one }

// Add returns x + y.
func (f *Field) Add(x, y Residue) Residue { return f.Sub(x, Residue(f.modulus)-y) }

// Sub returns x - y.
func (f *Field) Sub(x, y Residue) Residue {
	// A mask, since a borrow is as likely as not and a branch would be mispredicted.
	difference, borrow := bits.Sub64(uint64(x), uint64(y), 0)
	return Residue(difference + f.modulus&-borrow)
}

// Mul returns x·y. One of them need not be reduced.
func (f *Field) Mul(x, y Residue) Residue {
	high, low := bits.Mul64(uint64(x), uint64(y))
	// This multiple of the modulus has the same low word as the product, so their difference
	// is the difference of the high words, times 2⁶⁴.
	multiple, _ := bits.Mul64(low*f.inverse, f.modulus)
	return f.Sub(Residue(high), Residue(multiple))
}

// Pow returns x to the power n.
func (f *Field) Pow(x Residue, n uint64) Residue {
	power := f.one
	for ; n > 0; n /= 2 {
		if n%2 == 1 {
			power = f.Mul(power, x)
		}
		x = f.Mul(x, x)
	}
	return power
}

// Inverse returns 1/x, or 0 for 0, by Fermat's little theorem.
func (f *Field) Inverse(x Residue) Residue { return f.Pow(x, f.modulus-2) }

// FromWord returns the residue of n.
func (f *Field) FromWord(n uint64) Residue { return f.Mul(Residue(n), f.radix) }

// FromInt returns the residue of n ≥ 0.
func (f *Field) FromInt(n *big.Int) (x Residue) {
	base := f.radix
	// The digits of a big.Int are machine words.
	if bits.UintSize < 64 {
		base = f.FromWord(1 << (bits.UintSize % 64))
	}
	words := n.Bits()
	for i := len(words) - 1; i >= 0; i-- {
		x = f.Add(f.Mul(x, base), f.FromWord(uint64(words[i])))
	}
	return x
}

// Word returns the least number with the residue x.
func (f *Field) Word(x Residue) uint64 { return uint64(f.Mul(x, 1)) }

// Horner returns the value of a polynomial at x.
func (f *Field) Horner(terms []Residue, x Residue) (value Residue) {
	if len(terms) == 0 {
		return 0
	}
	// Starting from the highest term spares a constant any product.
	value = terms[len(terms)-1]
	for i := len(terms) - 2; i >= 0; i-- {
		value = f.Add(f.Mul(value, x), terms[i])
	}
	return value
}

// IsPrime reports whether the modulus is a prime, for certain: no composite below
// 2⁶⁴ passes the Miller–Rabin test to all of the first twelve prime bases.
func (f *Field) IsPrime() bool {
	bases := [...]uint64{2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37}
	// These divisions rule out 70% of the odd numbers, for less than one power costs.
	for _, base := range bases {
		if f.modulus%base == 0 {
			return f.modulus == base
		}
	}
	twos := bits.TrailingZeros64(f.modulus - 1)
	minusOne := f.Sub(0, f.one)
	for _, base := range bases {
		x := f.Pow(f.FromWord(base), (f.modulus-1)>>twos)
		if x == f.one {
			continue
		}
		// Modulo a prime only ±1 square to 1, so the way to 1 must pass through -1.
		for squarings := 1; squarings < twos && x != minusOne; squarings++ {
			x = f.Mul(x, x)
		}
		if x != minusOne {
			return false
		}
	}
	return true
}
