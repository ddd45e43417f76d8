package algebra

import (
	"math/bits"
	"slices"
	"unsafe"
)

// An Extent bounds some elements. An arithmetic uses the fields that it needs.
type Extent struct {
	Rows, Cols int // terms in x, and in y
	Bits       int // of any coefficient, or of the whole part of a float's mantissa

	degree    int     // of a leading term
	roundings float64 // of a float
}

// constantOf returns the extent of a number of the given bits.
func constantOf(bits int) Extent { return Extent{Rows: 1, Cols: 1, Bits: bits} }

// limbs returns the machine words of a coefficient.
func (e Extent) limbs() int { return max(1, (e.Bits+bits.UintSize-1)/bits.UintSize) }

func (e Extent) words() int { return e.Rows * e.Cols * e.limbs() }

func (e Extent) union(f Extent) Extent {
	return Extent{
		max(e.Rows, f.Rows), max(e.Cols, f.Cols), max(e.Bits, f.Bits),
		max(e.degree, f.degree), max(e.roundings, f.roundings),
	}
}

// A layout places the coefficient of x^r·y^c at word head+(r·cols+c)·limbs of a
// cell, low limb first. The words of the head are the arithmetic's own.
type layout struct{ rows, cols, limbs, head int }

func (l layout) stride() int { return l.head + l.rows*l.cols*l.limbs }

// A Table is a flat array of elements, one cell of words each.
type Table struct {
	layout
	numbers arithmetic
	used    Extent // what the cells hold, which may be less than they could
	words   []uint
}

// CellWords returns the length of a cell that holds anything within e.
func (a *Semiring) CellWords(e Extent) int { return a.numbers.layout(e).stride() }

// NewTable lays cells for e over words, and leaves their content as it is.
func (a *Semiring) NewTable(e Extent, words []uint) *Table {
	l := a.numbers.layout(e)
	e.Cols = l.cols // a kernel may write to any column that there is
	return &Table{layout: l, numbers: a.numbers, used: e, words: words}
}

// zeros returns a table of n entries for e, which are all 0.
func (a *Semiring) zeros(e Extent, n int) *Table {
	t := a.NewTable(e, nil)
	t.words = make([]uint, n*t.stride())
	return t
}

func (a *Semiring) newCell(e Extent) *Table { return a.zeros(e, 1) }

// TableOf returns a table of the given values.
func (a *Semiring) TableOf(values ...Value) *Table {
	e := constantOf(1)
	for _, v := range values {
		e = e.union(v.extent())
	}
	t := a.zeros(e, len(values))
	for i, v := range values {
		a.numbers.deposit(t, t.cell(i), v, 1)
	}
	return t
}

// Bound returns an extent that holds any sum of up to 2^logTerms products, each
// of an entry of s and an entry of t. A nil t stands for 1. This is the bound under
// which no kernel overflows; [Semiring.BoundWeighted] widens it for a multiplier.
// It rests on the two tables alone, and so holds on every graph.
func (a *Semiring) Bound(s, t *Table, logTerms int) Extent {
	if t == nil {
		return a.numbers.bound(s.used, Extent{}, logTerms)
	}
	return a.numbers.bound(s.used, t.used, logTerms)
}

// Measure shrinks the table's recorded extent to what it holds, which keeps the
// tables made from it narrow. Where the semiring Rounds, a table must be measured
// before another is made from it.
//
// firstDominates promises that no coefficient is larger than its counterpart in
// entry 0, and so saves a pass. A false promise makes later sums silently wrong. It is
// true if every entry sums a subset of the terms of entry 0, as when entry 0 has all
// of a separator Out, and only exclusions join that to what was summed. It is false
// if an implication joins them, since a vertex that is Out then rules sets out too,
// or if the entries hold the weight of a vertex of the separator.
func (t *Table) Measure(firstDominates bool) { t.numbers.measure(t, firstDominates) }

// Len returns the number of entries.
func (t *Table) Len() int { return len(t.words) / t.stride() }

// Extent bounds what the table holds.
func (t *Table) Extent() Extent { return t.used }

// Words returns the table's storage.
func (t *Table) Words() []uint { return t.words }

// MovedTo returns a copy of the table in other storage of the same length.
func (t *Table) MovedTo(words []uint) *Table {
	copy(words, t.words)
	return t.over(words)
}

// over returns a table like t, with other words.
func (t *Table) over(words []uint) *Table { return &Table{t.layout, t.numbers, t.used, words} }

func (t *Table) cell(i int) []uint {
	stride := t.stride()
	return t.words[i*stride : (i+1)*stride]
}

// Clear sets n entries to zero, from the given one on.
func (t *Table) Clear(from, n int) { clear(t.words[from*t.stride() : (from+n)*t.stride()]) }

// View returns entry i, sharing the table's storage.
func (t *Table) View(i int) Value { return t.numbers.settle(t.over(t.cell(i))) }

// Value returns a copy of entry i.
func (t *Table) Value(i int) Value { return t.numbers.settle(t.over(slices.Clone(t.cell(i)))) }

// cells views words as an array of elements of a fixed width, which hold no pointer.
func cells[Cell any](words []uint) []Cell {
	var cell Cell
	n := uintptr(len(words)) * unsafe.Sizeof(words[0]) / unsafe.Sizeof(cell)
	return unsafe.Slice((*Cell)(unsafe.Pointer(unsafe.SliceData(words))), n)
}

// gather is Assign without a multiplier, between tables whose cells are of one type.
func gather[Cell any](z, x Operand) {
	to, from := cells[Cell](z.words())[:len(x.Index)], cells[Cell](x.words())
	for i, at := range x.Index {
		to[i] = from[at]
	}
}
