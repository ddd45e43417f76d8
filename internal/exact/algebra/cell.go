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

// A Kernel does arithmetic on table entries. It holds scratch space, so each
// goroutine needs its own.
type Kernel struct {
	semiring    *Semiring
	left, right []uint
	product     big.Int
}

// NewKernel returns a kernel for tables of this semiring.
func (a *Semiring) NewKernel() *Kernel { return &Kernel{semiring: a} }

// alignLeading prepares a cell of Leading for a term of the given degree, and returns
// the column of that degree, which may be past the last.
func alignLeading(t *Table, cell []uint, degree uint) Shift {
	if degree > cell[0] {
		terms := cell[1:]
		rise := min(int(degree-cell[0]), t.cols) * t.limbs
		copy(terms[rise:], terms)
		clear(terms[:rise])
		cell[0] = degree
	}
	return Shift{Y: int(cell[0] - degree)}
}

// isZeroLeading reports whether a cell of Leading is 0, as where implications allow no
// set. It has no degree, and so must not raise that of a sum.
func isZeroLeading(t *Table, cell []uint) bool {
	return cell[1] == 0 && len(trim(cell[1:][:t.limbs])) == 0
}

// addCell adds shift·x to z, where x is a cell of src and z a cell of dst.
func addCell(dst *Table, z []uint, src *Table, x []uint, shift Shift) {
	if dst.head > 0 {
		if isZeroLeading(src, x) {
			return
		}
		shift = alignLeading(dst, z, x[0]+uint(shift.Y))
		z, x = z[1:], x[1:]
	}
	cols := min(src.used.Cols, dst.cols-shift.Y)
	if cols <= 0 {
		return
	}
	for r := range min(src.used.Rows, dst.rows-shift.X) {
		to := z[((r+shift.X)*dst.cols+shift.Y)*dst.limbs:][:cols*dst.limbs]
		from := x[r*src.cols*src.limbs:][:cols*src.limbs]
		if src.limbs == dst.limbs {
			addRow(to, from) // no coefficient overflows, so no carry crosses into the next
			continue
		}
		limbs := src.used.limbs()
		for c := range cols {
			sum := to[c*dst.limbs:][:dst.limbs]
			var carry uint
			for i, word := range from[c*src.limbs:][:limbs] {
				sum[i], carry = bits.Add(sum[i], word, carry)
			}
			if carry != 0 {
				carryInto(sum[limbs:], carry)
			}
		}
	}
}

// mulAddCell adds shift·x·y to z, where x, y and z are cells of s, t and dst.
func (k *Kernel) mulAddCell(dst *Table, z []uint, s *Table, x []uint, t *Table, y []uint, shift Shift) {
	if dst.head > 0 {
		if isZeroLeading(s, x) || isZeroLeading(t, y) {
			return
		}
		shift = alignLeading(dst, z, x[0]+y[0]+uint(shift.Y))
		z, x, y = z[1:], x[1:], y[1:]
	}
	if shift.Y >= dst.cols {
		return
	}
	if s.used.words() < t.used.words() {
		s, t = t, s
		x, y = y, x
	}
	if k.semiring.signed && s.used.Cols == 2 && t.used.Cols == 2 { // y² is 1, and not cut off
		sTerm, tTerm := *s, *t
		sTerm.used.Cols, tTerm.used.Cols = 1, 1
		sTerm.cols, tTerm.cols = 1, 1
		k.mulAddTerms(dst, z, &sTerm, x[s.limbs:], &tTerm, y[t.limbs:], shift)
	}
	k.mulAddTerms(dst, z, s, x, t, y, shift)
}

// mulAddTerms is mulAddCell for cells without their heads, and an x that is no
// shorter than y.
//
// Once x has as many limbs to a coefficient as z, a row of it is one long
// integer, and each word of y costs one multiply-and-add along that row.
func (k *Kernel) mulAddTerms(dst *Table, z []uint, s *Table, x []uint, t *Table, y []uint, shift Shift) {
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
		row := trim(x[r*pitch:][:s.used.Cols*limbs])
		for tr := range min(t.used.Rows, dst.rows-shift.X-r) {
			if len(z) > pollWords && k.semiring.stopped() {
				return
			}
			to := z[(r+tr+shift.X)*dst.cols*limbs:][:dst.cols*limbs]
			k.convolve(to[shift.Y*limbs:], row, limbs, y[tr*t.cols*t.limbs:][:t.used.Cols*t.limbs], t.limbs)
		}
	}
}

// isLongProduct reports whether a product is faster as one of long integers than
// term by term. It never is if the factors have no variable in common, however long.
func isLongProduct(dst *Table, long, short Extent) bool {
	if long.Rows*long.Cols == 1 && short.Rows*short.Cols == 1 {
		return true
	}
	if short.words() < longPolynomialWords {
		return false
	}
	byTerms, asIntegers := productWorks(shapeOf(long), shapeOf(short), float64(dst.limbs))
	return asIntegers < byTerms
}

// pollWords is the length of a cell from which one product is worth interrupting.
const pollWords = 1 << 14

// convolve adds the product of two rows to z, and drops what falls past its end.
func (k *Kernel) convolve(z, x []uint, limbs int, y []uint, yLimbs int) {
	for ; len(y) > 0 && len(z) > 0; y, z = y[yLimbs:], z[limbs:] {
		if len(x) > longPolynomialWords && k.semiring.stopped() {
			return
		}
		for i, w := range y[:yLimbs] {
			if w != 0 {
				to := z[i:]
				n := min(len(x), len(to))
				if carry := mulAddRow(to[:n], x[:n], w); carry != 0 {
					carryInto(to[n:], carry)
				}
			}
		}
	}
}

// mulAddLong is mulAddCell by Kronecker substitution: each factor is spread out
// into an integer with room for every coefficient of the product.
func (k *Kernel) mulAddLong(dst *Table, z []uint, s *Table, x []uint, t *Table, y []uint, shift Shift) {
	limbs := dst.limbs
	cols := s.used.Cols + t.used.Cols - 1
	k.left = repack(k.left, s, x, cols, limbs)
	k.right = repack(k.right, t, y, cols, limbs)
	var left, right big.Int
	product := plainWords(k.semiring.mulLong(&k.product, left.SetBits(bigWords(k.left)), right.SetBits(bigWords(k.right))).Bits())
	for r := shift.X; r < dst.rows && len(product) > 0; r++ {
		row := product[:min(len(product), cols*limbs)]
		product = product[len(row):]
		to := z[r*dst.cols*limbs:][shift.Y*limbs : dst.cols*limbs]
		addCarrying(to, row[:min(len(row), len(to))])
	}
}

// repack copies a cell of t, less its head, into buffer with other dimensions.
func repack(buffer []uint, t *Table, cell []uint, cols, limbs int) []uint {
	n := ((t.used.Rows-1)*cols + t.used.Cols) * limbs
	buffer = slices.Grow(buffer[:0], n)[:n]
	clear(buffer)
	for r := range t.used.Rows {
		from, to := cell[r*t.cols*t.limbs:], buffer[r*cols*limbs:]
		for i := range t.used.limbs() {
			for c := range t.used.Cols {
				to[c*limbs+i] = from[c*t.limbs+i]
			}
		}
	}
	return buffer
}
