package algebra

import (
	"math/big"
	"math/bits"
	"slices"
)

// Cut-offs, in words of the shorter factor, below which a product is never faster
// as one of long integers than term by term.
const (
	longScalarWords     = 8
	longPolynomialWords = 384
)

// The functions of this file work on the terms of cells, without their heads. Each
// comes with its table, which has its layout and its extent.

// addTerms adds n·shift·x to z, where x is of src and z of dst.
func addTerms(dst *Table, z []uint, src *Table, x []uint, shift Shift, n uint) {
	cols := min(src.used.Cols, dst.cols-shift.Y)
	if cols <= 0 { // the shift moves every term past the cut
		return
	}
	for r := range min(src.used.Rows, dst.rows-shift.X) {
		to := z[((r+shift.X)*dst.cols+shift.Y)*dst.limbs:][:cols*dst.limbs]
		from := x[r*src.cols*src.limbs:][:cols*src.limbs]
		// No coefficient overflows, so in a row no carry crosses into the next.
		switch {
		case src.limbs == dst.limbs && n == 1:
			addRow(to, from)
		case src.limbs == dst.limbs:
			mulAddRow(to, from, n)
		default:
			addUneven(to, dst.limbs, from, src.limbs, src.used.limbs(), n)
		}
	}
}

// addUneven adds n·x to z, for rows whose coefficients differ in length. Only the limbs in
// use of those of x are read, since the rest may be more than z has.
func addUneven(z []uint, zLimbs int, x []uint, xLimbs, used int, n uint) {
	for ; len(z) > 0; z, x = z[zLimbs:], x[xLimbs:] {
		sum, term := z[:used], x[:used]
		var carry uint
		if n == 1 { // as in every step of a sweep that lengthens its coefficients
			for i, word := range term {
				sum[i], carry = bits.Add(sum[i], word, carry)
			}
		} else {
			carry = mulAddRow(sum, term, n)
		}
		if carry != 0 {
			carryInto(z[used:zLimbs], carry)
		}
	}
}

// mulAddTerms adds shift·x·y to z, where x, y and z are of s, t and dst.
//
// Once x has as many limbs to a coefficient as z, a row of it is one long
// integer, and each word of y costs one multiply-and-add along that row.
func (k *Kernel) mulAddTerms(dst *Table, z []uint, s *Table, x []uint, t *Table, y []uint,
	shift Shift) {
	if shift.Y >= dst.cols {
		return
	}
	if s.used.words() < t.used.words() { // few long rows cost less than many short ones
		s, t = t, s
		x, y = y, x
	}
	if t.used.words() >= longScalarWords && isLongProduct(dst, s.used, t.used) {
		k.mulAddLong(dst, z, s, x, t, y, shift)
		return
	}
	limbs := dst.limbs
	pitch := s.cols * limbs
	if s.limbs != limbs {
		k.left = repack(k.left, s, x, s.used.Cols, limbs)
		x = k.left
		pitch = s.used.Cols * limbs
	}
	for r := range min(s.used.Rows, dst.rows-shift.X) {
		// The extent is that of a whole table, so most cells end in zeros.
		row := trim(x[r*pitch:][:s.used.Cols*limbs])
		for tr := range min(t.used.Rows, dst.rows-shift.X-r) {
			if k.semiring.givesUp(z) {
				return
			}
			to := z[(r+tr+shift.X)*dst.cols*limbs:][:dst.cols*limbs]
			factor := y[tr*t.cols*t.limbs:][:t.used.Cols*t.limbs]
			k.convolve(to[shift.Y*limbs:], row, limbs, factor, t.limbs)
		}
	}
}

// isLongProduct reports whether a product is faster as one of long integers than
// term by term. It never is if the factors have no variable in common, however long.
func isLongProduct(dst *Table, long, short Extent) bool {
	if long.Rows*long.Cols == 1 && short.Rows*short.Cols == 1 {
		return true // two plain numbers need no spreading out
	}
	if short.words() < longPolynomialWords {
		return false
	}
	byTerms, asIntegers := productWorks(shapeOf(long), shapeOf(short), float64(dst.limbs))
	return asIntegers < byTerms
}

// givesUp reports whether work on some words is long, and its job has ended. Short
// products always run to their end.
func (a *Semiring) givesUp(words []uint) bool {
	return len(words) > longPolynomialWords && a.stopped()
}

// convolve adds the product of two rows to z, and drops what falls past its end.
func (k *Kernel) convolve(z, x []uint, limbs int, y []uint, yLimbs int) {
	for ; len(y) > 0 && len(z) > 0; y, z = y[yLimbs:], z[limbs:] {
		if k.semiring.givesUp(x) {
			return
		}
		for i, w := range y[:yLimbs] {
			if w != 0 {
				// Limb i moves each product up within its coefficient, which has room for it.
				to := z[i:]
				n := min(len(x), len(to))
				if carry := mulAddRow(to[:n], x[:n], w); carry != 0 {
					carryInto(to[n:], carry)
				}
			}
		}
	}
}

// mulAddLong is mulAddTerms by Kronecker substitution: each factor is spread out
// into an integer with room for every coefficient of the product.
func (k *Kernel) mulAddLong(dst *Table, z []uint, s *Table, x []uint, t *Table, y []uint,
	shift Shift) {
	limbs := dst.limbs
	cols := s.used.Cols + t.used.Cols - 1 // uncut, or a row would run into the next
	k.left = repack(k.left, s, x, cols, limbs)
	k.right = repack(k.right, t, y, cols, limbs)
	var left, right big.Int
	left.SetBits(bigWords(k.left))
	right.SetBits(bigWords(k.right))
	product := plainWords(k.semiring.mulLong(&k.product, &left, &right).Bits())
	for r := shift.X; r < dst.rows && len(product) > 0; r++ {
		row := product[:min(len(product), cols*limbs)]
		product = product[len(row):]
		to := z[r*dst.cols*limbs:][shift.Y*limbs : dst.cols*limbs]
		addCarrying(to, row[:min(len(row), len(to))]) // which makes the cut in y
	}
}

// repack copies the terms of a cell of t into buffer with other dimensions.
func repack(buffer []uint, t *Table, cell []uint, cols, limbs int) []uint {
	n := ((t.used.Rows-1)*cols + t.used.Cols) * limbs
	buffer = slices.Grow(buffer[:0], n)[:n]
	clear(buffer)
	for r := range t.used.Rows {
		from, to := cell[r*t.cols*t.limbs:], buffer[r*cols*limbs:]
		for i := range t.used.limbs() { // outermost, since there are usually fewer limbs than terms
			for c := range t.used.Cols {
				to[c*limbs+i] = from[c*t.limbs+i]
			}
		}
	}
	return buffer
}

// extentOf returns the least extent that holds the terms of some cells.
func (l layout) extentOf(words []uint) Extent {
	e := constantOf(1)
	for stride := l.stride(); len(words) > 0; words = words[stride:] {
		at := l.head
		for r := range l.rows {
			for c := range l.cols {
				if coefficient := trim(words[at : at+l.limbs]); len(coefficient) > 0 {
					top := len(coefficient) - 1
					e.Rows = max(e.Rows, r+1)
					e.Cols = max(e.Cols, c+1)
					e.Bits = max(e.Bits, top*bits.UintSize+bits.Len(coefficient[top]))
				}
				at += l.limbs
			}
		}
	}
	return e
}

// trim drops the zeros at the high end.
func trim(words []uint) []uint {
	n := len(words)
	for n > 0 && words[n-1] == 0 {
		n--
	}
	return words[:n]
}
