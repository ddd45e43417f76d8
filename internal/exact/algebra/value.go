package algebra

import (
	"math/big"
	"math/bits"
	"slices"
	"unsafe"
)

// A Value is one immutable element. Constants that fit 64 bits, which are most
// of what a total meets, take no allocation. The zero Value is 0.
type Value struct {
	word uint64
	cell *Table // of one entry; nil for a constant in word
}

// wordLimbs is the number of machine words in 64 bits.
const wordLimbs = wordBits / bits.UintSize

// Word returns the constant n.
func Word(n uint64) Value { return Value{word: n} }

// FromInt returns the constant n ≥ 0. Past 64 bits, it is only for a semiring that
// IsUnivariate or is Weighted.
func FromInt(n *big.Int) Value {
	if n.IsUint64() {
		return Word(n.Uint64())
	}
	return adopt(new(big.Int).Set(n))
}

// adopt is FromInt for a number that the caller gives up.
func adopt(n *big.Int) Value {
	if n.IsUint64() {
		return Word(n.Uint64())
	}
	words := plainWords(n.Bits())
	l := layout{rows: 1, cols: 1, limbs: len(words)}
	// It belongs to no semiring, and needs no arithmetic, since it is never measured.
	return Value{cell: &Table{layout: l, used: constantOf(n.BitLen()), words: words}}
}

func (v Value) extent() Extent {
	if v.cell != nil {
		return v.cell.used
	}
	return Extent{Rows: 1, Cols: 1, Bits: bits.Len64(v.word | 1), roundings: wordRoundings(v.word)}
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
	numbers, terms := make([]big.Int, n), make([]*big.Int, n) // one allocation for n headers
	var view big.Int
	for col := range terms {
		terms[col] = numbers[col].Set(v.viewCoefficient(&view, row, col))
	}
	return terms
}

// Int returns a fresh copy of the constant term.
func (v Value) Int() *big.Int { return v.Coefficient(0, 0) }

// viewCoefficient points view at a coefficient, which must then not be changed.
func (v Value) viewCoefficient(view *big.Int, row, col int) *big.Int {
	t := v.cell
	switch e := v.extent(); {
	case row >= e.Rows || col >= e.Cols:
		return view.SetBits(nil)
	case t == nil: // the view may point into a cell, which SetUint64 would overwrite
		return view.SetBits(nil).SetUint64(v.word)
	}
	return view.SetBits(bigWords(t.words[t.head+(row*t.cols+col)*t.limbs:][:t.limbs]))
}

// Add returns v + w.
func (a *Semiring) Add(v, w Value) Value {
	// A sum that wraps is less than either term.
	if sum := v.word + w.word; v.cell == nil && w.cell == nil && sum >= v.word {
		return Value{word: sum}
	}
	return a.addCells(v, w)
}

// addCells stands apart from Add, which stays short for the sum of two words.
func (a *Semiring) addCells(v, w Value) Value {
	switch {
	case v == Value{}:
		return w
	case w == Value{}:
		return v
	}
	return a.numbers.add(a, v, w)
}

// Mul returns v·w.
func (a *Semiring) Mul(v, w Value) Value {
	if high, low := bits.Mul64(v.word, w.word); v.cell == nil && w.cell == nil && high == 0 {
		return Value{word: low}
	}
	return a.mulCells(v, w)
}

func (a *Semiring) mulCells(v, w Value) Value {
	// Most weights are 1 in one state. These products are exact, and share their cells.
	switch {
	case v == Value{} || w == Word(1):
		return v
	case w == Value{} || v == Word(1):
		return w
	}
	return a.numbers.mul(a, v, w)
}

// Sub returns v - w for w ≤ v, in a semiring that IsScalar or Rounds. A rounded
// difference is accurate only relative to v, so it must not become a divisor.
func (a *Semiring) Sub(v, w Value) Value {
	if v.cell == nil && w.cell == nil { // words are exact in every arithmetic
		return Word(v.word - w.word)
	}
	return a.numbers.(divider).sub(v, w)
}

// Quo returns v / w, in a semiring that Rounds, or that IsScalar if w divides v.
//
// It is 0 if w is, as a weight or a product that was stopped may be. That serves a caller
// who divides a factor out of a product to multiply by a part of it, which is 0 too.
func (a *Semiring) Quo(v, w Value) Value {
	if w == (Value{}) {
		return w
	}
	return a.numbers.(divider).quo(v, w)
}

// Combine returns the sum of times[i]·values[i]. It makes no Value for a product or
// a partial sum, which for short polynomials is most of the cost of Mul and Add.
func (a *Semiring) Combine(values []Value, times []uint32) Value {
	if !slices.ContainsFunc(values[:len(times)], func(v Value) bool { return v.cell != nil }) {
		var sum Value // words need no cell as a rule, and among floats they stay exact
		for i, n := range times {
			sum = a.Add(sum, a.Mul(values[i], Word(uint64(n))))
		}
		return sum
	}
	e, most, terms := constantOf(1), uint32(1), uint(0)
	for i, n := range times {
		if n > 0 {
			e = e.union(values[i].extent())
			most = max(most, n)
			terms++
		}
	}
	sum := a.newCell(a.numbers.bound(e, constantOf(bits.Len32(most)), bits.Len(terms)))
	for i, n := range times {
		if n > 0 { // the bound leaves the other values out
			a.numbers.deposit(sum, sum.words, values[i], n)
		}
	}
	return a.numbers.settle(sum)
}

// Sum returns Out + In: the weight of a vertex that is free to be either.
func (a *Semiring) Sum(w Weight) Value { return a.Add(w[Out], w[In]) }

// bigWords and plainWords convert without copying: big.Word is a uint.
func bigWords(words []uint) []big.Word { return cells[big.Word](words) }

func plainWords(words []big.Word) []uint {
	return unsafe.Slice((*uint)(unsafe.Pointer(unsafe.SliceData(words))), len(words))
}
