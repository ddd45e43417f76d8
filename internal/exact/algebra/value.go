package algebra

import (
	"math/big"
	"math/bits"
	"unsafe"
)

// A Value is one immutable element. Constants that fit 64 bits, which are most
// of what a total meets, take no allocation. The zero Value is 0.
type Value struct {
	word uint64
	cell *Table // of one entry; nil for a constant in word
}

// Word returns the constant n.
func Word(n uint64) Value { return Value{word: n} }

// FromInt returns the constant n ≥ 0. It is not for Leading or Residues.
func FromInt(n *big.Int) Value {
	if n.IsUint64() {
		return Word(n.Uint64())
	}
	return adopt(new(big.Int).Set(n))
}

// adopt is FromInt for a number that the caller gives up.
func adopt(n *big.Int) Value {
	if n.Sign() == 0 {
		return Value{}
	}
	words := plainWords(n.Bits())
	return settle(&Table{layout: layout{rows: 1, cols: 1, limbs: len(words)}, words: words})
}

// settle measures a table of one entry and makes it a Value.
func settle(t *Table) Value {
	switch t.numbers {
	case floats:
		return floatCells(t.words)[0].value(t.used.roundings)
	case residues:
		return Word(uint64(residueCells(t.words)[0]))
	}
	t.Measure(false)
	if t.used.Rows > 1 || t.used.Cols > 1 || t.used.Bits > 64 || t.used.degree > 0 {
		return Value{cell: t}
	}
	var word uint64
	for i, limb := range t.words[t.head:][:t.used.limbs()] {
		word |= uint64(limb) << (i * bits.UintSize)
	}
	return Word(word)
}

func (v Value) extent() Extent {
	if v.cell != nil {
		return v.cell.used
	}
	return constantOf(max(1, bits.Len64(v.word)))
}

func (a *Semiring) cellOf(v Value) *Table {
	if v.cell != nil {
		return v.cell
	}
	t := a.newCell(v.extent())
	for i := range t.limbs {
		t.words[t.head+i] = uint(v.word >> (i * bits.UintSize))
	}
	return t
}

// Bytes returns the memory that v holds beyond itself.
func (v Value) Bytes() int {
	if v.cell == nil {
		return 0
	}
	return int(unsafe.Sizeof(*v.cell)) + len(v.cell.words)*bits.UintSize/8
}

// Coefficient returns a fresh copy of the coefficient of x^row·y^col. For
// Leading, the columns count down from the leading term.
func (v Value) Coefficient(row, col int) *big.Int {
	var view big.Int
	return new(big.Int).Set(v.viewCoefficient(&view, row, col))
}

// Row returns fresh copies of the coefficients of x^row·y⁰ to x^row·y^(n-1).
func (v Value) Row(row, n int) []*big.Int {
	numbers, terms := make([]big.Int, n), make([]*big.Int, n)
	var view big.Int
	for col := range terms {
		terms[col] = numbers[col].Set(v.viewCoefficient(&view, row, col))
	}
	return terms
}

// Degree returns the degree of an element of Leading.
func (v Value) Degree() int { return v.extent().degree }

// Int returns a fresh copy of the constant term.
func (v Value) Int() *big.Int { return v.Coefficient(0, 0) }

// viewCoefficient points view at a coefficient, which must then not be changed.
func (v Value) viewCoefficient(view *big.Int, row, col int) *big.Int {
	t := v.cell
	switch e := v.extent(); {
	case row >= e.Rows || col >= e.Cols:
		return view.SetBits(nil)
	case t == nil:
		return view.SetBits(nil).SetUint64(v.word)
	}
	return view.SetBits(bigWords(t.words[t.head+(row*t.cols+col)*t.limbs:][:t.limbs]))
}

// Add returns v + w.
func (a *Semiring) Add(v, w Value) Value {
	if sum := v.word + w.word; v.cell == nil && w.cell == nil && sum >= v.word {
		return Value{word: sum}
	}
	return a.addCells(v, w)
}

func (a *Semiring) addCells(v, w Value) Value {
	switch {
	case v == Value{}:
		return w
	case w == Value{}:
		return v
	case a.numbers == floats:
		return addFloats(v, w)
	case a.numbers == residues:
		return a.addResidues(v, w)
	}
	e := v.extent().union(w.extent())
	e.Bits++
	sum := a.newCell(e)
	for _, term := range [...]*Table{a.cellOf(v), a.cellOf(w)} {
		addCell(sum, sum.words, term, term.words, Shift{})
	}
	return settle(sum)
}

// Mul returns v·w.
func (a *Semiring) Mul(v, w Value) Value {
	if high, low := bits.Mul64(v.word, w.word); v.cell == nil && w.cell == nil && high == 0 {
		return Value{word: low}
	}
	return a.mulCells(v, w)
}

func (a *Semiring) mulCells(v, w Value) Value {
	switch {
	case v == Value{} || w == Word(1):
		return v
	case w == Value{} || v == Word(1):
		return w
	case a.numbers == floats:
		return mulFloats(v, w)
	case a.numbers == residues:
		return a.mulResidues(v, w)
	}
	s, t := a.cellOf(v), a.cellOf(w)
	product := a.newCell(a.Bound(s, t, 0))
	k := Kernel{semiring: a}
	k.mulAddCell(product, product.words, s, s.words, t, t.words, Shift{})
	if len(product.words) > pollWords && a.stopped() { // even to measure it would take long
		return Value{}
	}
	return settle(product)
}

// Sub returns v - w, for natural numbers or floats with w ≤ v.
func (a *Semiring) Sub(v, w Value) Value {
	switch {
	case v.cell == nil && w.cell == nil:
		return Word(v.word - w.word)
	case a.numbers == floats:
		return subFloats(v, w)
	}
	var x, y big.Int
	return adopt(new(big.Int).Sub(v.viewCoefficient(&x, 0, 0), w.viewCoefficient(&y, 0, 0)))
}

// Quo returns v / w, for floats, or natural numbers of which w divides v. It is 0
// if w is, as a product that was stopped may be.
func (a *Semiring) Quo(v, w Value) Value {
	switch {
	case w == Value{}:
		return w
	case a.numbers == floats:
		return quoFloats(v, w)
	case v.cell == nil && w.cell == nil:
		return Word(v.word / w.word)
	}
	var x, y big.Int
	return adopt(new(big.Int).Quo(v.viewCoefficient(&x, 0, 0), w.viewCoefficient(&y, 0, 0)))
}

// Combine returns the sum of times[i]·values[i], in one allocation.
func (a *Semiring) Combine(values []Value, times []uint32) Value {
	if a.numbers != naturals {
		var sum Value
		for i, n := range times {
			sum = a.Add(sum, a.Mul(values[i], Word(uint64(n))))
		}
		return sum
	}
	e := constantOf(1)
	var total uint64
	for i, n := range times {
		if n > 0 {
			e = e.union(values[i].extent())
			total += uint64(n)
		}
	}
	e.Bits += bits.Len64(total)
	sum := a.newCell(e)
	k := Kernel{semiring: a}
	const timesBits = 32
	factor := a.newCell(constantOf(timesBits))
	for i, n := range times {
		if n > 0 {
			term := a.cellOf(values[i])
			factor.words[factor.head] = uint(n)
			k.mulAddCell(sum, sum.words, term, term.words, factor, factor.words, Shift{})
		}
	}
	return settle(sum)
}

// Sum returns Out + In: the weight of a vertex that is free to be either.
func (a *Semiring) Sum(w Weight) Value { return a.Add(w[Out], w[In]) }

// bigWords and plainWords convert without copying: big.Word is a uint.
func bigWords(words []uint) []big.Word {
	return unsafe.Slice((*big.Word)(unsafe.Pointer(unsafe.SliceData(words))), len(words))
}

func plainWords(words []big.Word) []uint {
	return unsafe.Slice((*uint)(unsafe.Pointer(unsafe.SliceData(words))), len(words))
}
