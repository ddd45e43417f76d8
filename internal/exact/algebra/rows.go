package algebra

import "math/bits"

// addRowPortable adds x to z, as integers of one length, and returns the carry.
func addRowPortable(z, x []uint) (carry uint) {
	x = x[:len(z)]
	// Unrolled, the compiler keeps the carry in the processor's flag.
	for ; len(z) >= 4 && len(x) >= 4; z, x = z[4:], x[4:] {
		z[0], carry = bits.Add(z[0], x[0], carry)
		z[1], carry = bits.Add(z[1], x[1], carry)
		z[2], carry = bits.Add(z[2], x[2], carry)
		z[3], carry = bits.Add(z[3], x[3], carry)
	}
	for i := range z {
		z[i], carry = bits.Add(z[i], x[i], carry)
	}
	return carry
}

// mulAddRowPortable adds w·x to z, as integers of one length, and returns the carry.
func mulAddRowPortable(z, x []uint, w uint) (carry uint) {
	x = x[:len(z)]
	for i := range z {
		z[i], carry = mulAddWord(z[i], x[i], w, carry)
	}
	return carry
}

// mulAddWord returns z + x·w + carry, in two words.
func mulAddWord(z, x, w, carry uint) (low, high uint) {
	high, low = bits.Mul(x, w)
	low, c := bits.Add(low, z, 0)
	high, _ = bits.Add(high, 0, c) // the whole is at most the largest number of two words
	low, c = bits.Add(low, carry, 0)
	high, _ = bits.Add(high, 0, c)
	return low, high
}

// addCarrying adds x to an integer z that is at least as long.
func addCarrying(z, x []uint) { carryInto(z[len(x):], addRow(z[:len(x)], x)) }

// carryInto drops a carry past the end of z, which only a cut can leave.
func carryInto(z []uint, carry uint) {
	for i := 0; carry != 0 && i < len(z); i++ {
		z[i], carry = bits.Add(z[i], carry, 0)
	}
}
