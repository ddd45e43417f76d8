package algebra

import (
	"math"
	"math/bits"
)

// Uncut, as a degree, keeps every term.
const Uncut = math.MaxInt32 - 1

// polynomials are in x and y over the natural numbers, cut at fixed degrees. All the
// coefficients in a table have one length, so that a row of them adds as one long integer.
type polynomials struct {
	rows, cols int // terms kept in x and in y

	// The weights, from which the prices follow.
	shift    [2][2]Shift // by side, then state
	weighted bool        // they are numbers instead, whose lengths are in the masses
}

var _ scaler = (*polynomials)(nil)

// The weights of a vertex that counts in x or in y when it is In, or in y when it is Out.
var inX, inY, outY = [2]Shift{In: {X: 1}}, [2]Shift{In: {Y: 1}}, [2]Shift{Out: {Y: 1}}

// Sizes weighs a set y^size, up to y^k.
func Sizes(k int) Semiring { return graded(inY, inY, 0, k) }

// LeftSizes weighs a set y^(left size), up to y^l.
func LeftSizes(l int) Semiring { return graded(inY, [2]Shift{}, 0, l) }

// LeftOmissions weighs a set y^(left vertices left out), up to y^l.
func LeftOmissions(l int) Semiring { return graded(outY, [2]Shift{}, 0, l) }

// Joint weighs a set x^(left size)·y^(right size).
func Joint() Semiring { return graded(inX, inY, Uncut, Uncut) }

// Omissions weighs a set x^(left size)·y^(right vertices left out), up to x^l·y^r.
func Omissions(l, r int) Semiring { return graded(inX, outY, l, r) }

// graded gives each side its monomials, and keeps the terms up to the given degrees.
func graded(left, right [2]Shift, degreeX, degreeY int) Semiring {
	p := &polynomials{rows: degreeX + 1, cols: degreeY + 1, shift: [2][2]Shift{left, right}}
	return newSemiring(p, bareBases(p.shift, p.monomial), nil)
}

func (p *polynomials) monomial(s Shift) Value {
	if s.X >= p.rows || s.Y >= p.cols {
		return Value{}
	}
	e := Extent{Rows: s.X + 1, Cols: s.Y + 1, Bits: 1}
	t := &Table{layout: p.layout(e), used: e, words: make([]uint, e.words())}
	t.words[len(t.words)-1] = 1
	return Value{cell: t}
}

func (p *polynomials) traits() traits {
	left, right := p.shift[leftKind], p.shift[rightKind]
	return traits{
		univariate: p.rows == 1 && left[Out] == Shift{} && right[Out] == Shift{},
		bivariate:  p.rows > 1,
		degrees:    [2]int{left[In].Y, right[In].Y},
	}
}

// A constantCell is room for a word as a cell, after a head of 0.
type constantCell [1 + wordLimbs]uint

// table returns v as a table of one entry. If v has no cell, it lends the table one.
func (v Value) table(room *constantCell) Table {
	if v.cell != nil {
		return *v.cell
	}
	for i := range wordLimbs {
		room[1+i] = uint(v.word >> (i * bits.UintSize))
	}
	l := layout{rows: 1, cols: 1, limbs: wordLimbs, head: 1}
	return Table{layout: l, used: v.extent(), words: room[:]}
}

// terms returns the entry of a table of one, without its head.
func (t *Table) terms() []uint { return t.words[t.head:] }

func (*polynomials) deposit(t *Table, cell []uint, v Value, n uint32) {
	src := v.table(new(constantCell))
	addTerms(t, cell, &src, src.terms(), Shift{}, uint(n))
}

func (p *polynomials) add(a *Semiring, v, w Value) Value {
	e := v.extent().union(w.extent())
	e.Bits++ // for the carry
	sum := a.newCell(e)
	a.numbers.deposit(sum, sum.words, v, 1) // which may be that of an arithmetic that embeds p
	a.numbers.deposit(sum, sum.words, w, 1)
	return p.settle(sum)
}

func (p *polynomials) mul(a *Semiring, v, w Value) Value {
	s, t := v.table(new(constantCell)), w.table(new(constantCell))
	product := a.newCell(p.bound(s.used, t.used, 0))
	a.NewKernel().mulAddTerms(product, product.words, &s, s.terms(), &t, t.terms(), Shift{})
	if a.givesUp(product.words) { // even to measure it would take long
		return Value{}
	}
	return p.settle(product)
}

func (*polynomials) settle(t *Table) Value {
	t.Measure(false)
	if t.used.Rows > 1 || t.used.Cols > 1 || t.used.Bits > wordBits || t.used.degree > 0 {
		return Value{cell: t}
	}
	// A short constant goes back to a word, where Add and Mul are quickest.
	var word uint64
	for i, limb := range t.terms()[:t.used.limbs()] {
		word |= uint64(limb) << (i * bits.UintSize)
	}
	return Word(word)
}

func (p *polynomials) layout(e Extent) layout {
	return layout{rows: e.Rows, cols: min(e.Cols, p.cols), limbs: e.limbs()}
}

func (p *polynomials) bound(e, f Extent, logTerms int) Extent {
	if f.Rows > 0 {
		// A coefficient of a product is a sum of at most so many products of coefficients.
		overlap := min(e.Rows, f.Rows) * min(e.Cols, f.Cols)
		e = p.shifted(e, Shift{f.Rows - 1, f.Cols - 1})
		e.Bits += f.Bits + bits.Len(uint(overlap-1))
	}
	e.Bits += logTerms // no coefficient of a sum is over the number of terms times the largest
	return e
}

// shifted returns an extent that holds what e does, times any divisor of a monomial.
func (p *polynomials) shifted(e Extent, by Shift) Extent {
	e.Rows = min(e.Rows+by.X, p.rows)
	e.Cols = min(e.Cols+by.Y, p.cols)
	return e
}

func (*polynomials) measure(t *Table, firstDominates bool) {
	t.used = t.extentOf(t.largest(firstDominates))
}

// largest returns the cells among which the largest coefficients are.
func (t *Table) largest(firstDominates bool) []uint {
	if firstDominates {
		return t.cell(0)
	}
	return t.words
}

func (s Shift) multiplier() Multiplier {
	return Multiplier{scales: true, words: [2]uint64{uint64(s.X), uint64(s.Y)}}
}

func (m Multiplier) shift() Shift { return Shift{int(m.words[0]), int(m.words[1])} }

func (p *polynomials) multiplier(v Value) Multiplier {
	if v == (Value{}) { // a monomial past the cut, and any other such does as well
		return Shift{X: p.rows}.multiplier()
	}
	e := v.extent() // which is tight, and so ends at the one term
	return Shift{e.Rows - 1, e.Cols - 1}.multiplier()
}

func (*polynomials) times(m, n Multiplier) Multiplier {
	return m.shift().Plus(n.shift()).multiplier()
}

func (p *polynomials) widen(e Extent, w Weight) Extent {
	f := w[Out].extent().union(w[In].extent())
	return p.shifted(e, Shift{f.Rows - 1, f.Cols - 1}) // a monomial lengthens no coefficient
}

func (*polynomials) accumulate(k *Kernel, z, x, y Operand, m Multiplier) {
	switch shift := m.shift(); {
	case y.Table != nil:
		for i := range z.Index {
			k.mulAddTerms(z.Table, z.cell(i), x.Table, x.cell(i), y.Table, y.cell(i), shift)
		}
	case alignedRows(z.Table, x.Table, shift):
		// What addTerms works out for each entry is the same throughout the block.
		to, from := z.words()[shift.Y*z.Table.limbs:], x.words()
		zStride, xStride := z.Table.stride(), x.Table.stride()
		n := rowWords(z.Table, x.Table, shift)
		for i, at := range z.Index {
			addRow(to[int(at)*zStride:][:n], from[int(x.Index[i])*xStride:][:n])
		}
	default:
		for i := range z.Index {
			addTerms(z.Table, z.cell(i), x.Table, x.cell(i), shift, 1)
		}
	}
}

func (*polynomials) assign(k *Kernel, z, x Operand, m Multiplier) {
	if m.scales || !alignedRows(z.Table, x.Table, Shift{}) {
		k.overwrite(z, x, Operand{}, m)
		return
	}
	to, from := z.words(), x.words()
	zStride, xStride := z.Table.stride(), x.Table.stride()
	n := rowWords(z.Table, x.Table, Shift{})
	for i, at := range x.Index {
		cell := to[i*zStride:][:zStride]
		copy(cell, from[int(at)*xStride:][:n])
		clear(cell[n:]) // the columns that later terms will reach
	}
}

// alignedRows reports whether a cell of src adds to a cell of dst as one integer.
func alignedRows(dst, src *Table, shift Shift) bool {
	return dst.rows == 1 && dst.limbs == src.limbs && shift.X == 0 && shift.Y < dst.cols
}

// rowWords returns the length of that integer.
func rowWords(dst, src *Table, shift Shift) int {
	return min(src.used.Cols, dst.cols-shift.Y) * dst.limbs
}

func (p *polynomials) bytes(m Mass) float64 { return cellBytes(p.dimensions(m, p.cols-1)) }

// cellBytes returns the size of a cell for a sum of the given dimensions.
func cellBytes(rows, cols float64, length int64) float64 {
	const slackBits = 12 // covers what bound adds to the true length of a coefficient
	limbs := (length + slackBits + wordBits - 1) / wordBits
	return wordBytes * float64(float64(rows*cols)*float64(limbs))
}

func (p *polynomials) shape(m Mass) shape { return shapeFor(p.typical(m, p.cols-1)) }

func shapeFor(rows, cols float64, length int64) shape {
	return shape{rows: rows, cols: cols, limbs: float64(max(1, (length+wordBits-1)/wordBits))}
}

// typical estimates what dimensions bounds.
func (p *polynomials) typical(m Mass, chosen int) (rows, cols float64, length int64) {
	// Most graphs with sides have a matching near the largest possible, and most graphs
	// have fewer sets than the bound. Without sides, the first guess adds nothing.
	m.Pairs = max(m.Pairs, min(m.Left, m.Right)/8*7)
	rows, cols, length = p.dimensions(m, chosen)
	return rows, cols, length * 7 / 8
}

// dimensions bounds the terms in x and in y, and the bits of a coefficient, for the sum
// over a subgraph of mass m. A term that is kept has at most the degree chosen in y.
// Only what is drawn from m.Pairs assumes anything of the edges.
func (p *polynomials) dimensions(m Mass, chosen int) (rows, cols float64, length int64) {
	if p.weighted { // with no edge at all, the sum is the product of the Out + |In|
		return 1, float64(p.cols), m.Bits + 1
	}
	var degreeX, degreeY int64
	for side, n := range [2]int64{int64(m.Left), int64(m.Right)} {
		s := p.shift[side][Out].Plus(p.shift[side][In])
		degreeX += n * int64(s.X)
		degreeY += n * int64(s.Y)
		// Under a cut, a set is named by the few vertices that give it its degree.
		switch {
		case s.X > 0:
			length += subsetBits(n, int64(p.rows-1))
		case s.Y > 0:
			length += subsetBits(n, int64(chosen))
		default:
			length += n
		}
	}
	// A matched edge has 3 states, not 4, and log₂(4/3) > 2/5.
	length = min(length, int64(m.Len())-int64(m.Pairs)*2/5)
	if p.shift == [2][2]Shift{inY, inY} { // at most one end of an exclusion is In
		degreeY -= min(degreeY, int64(m.Pairs))
	}
	rows, cols = float64(min(degreeX+1, int64(p.rows))), float64(min(degreeY+1, int64(p.cols)))
	return rows, cols, length + 1
}

// subsetBits bounds log₂ of the number of subsets of at most k of n things,
// which is at most (en/k)^k.
func subsetBits(n, k int64) int64 {
	if k == 0 {
		return 0
	}
	return min(n, k*int64(bits.Len64(uint64(3*n/k))+1))
}
