package algebra

import (
	"math/bits"

	"github.com/sharpbis/bis/internal/num"
)

// An Extent bounds some elements.
type Extent struct {
	Rows, Cols int // terms in x, and in y
	Bits       int // of any coefficient, or of the whole part of a float's mantissa

	degree    int     // of a leading term
	roundings float64 // of a float
}

// constantOf returns the extent of a number of the given bits.
func constantOf(bits int) Extent { return Extent{Rows: 1, Cols: 1, Bits: bits} }

func (e Extent) limbs() int { return max(1, (e.Bits+bits.UintSize-1)/bits.UintSize) }

func (e Extent) words() int { return e.Rows * e.Cols * e.limbs() }

func (e Extent) union(f Extent) Extent {
	return Extent{max(e.Rows, f.Rows), max(e.Cols, f.Cols), max(e.Bits, f.Bits), max(e.degree, f.degree), max(e.roundings, f.roundings)}
}

// A layout places the coefficient of x^r·y^c at word head+(r·cols+c)·limbs of a
// cell, low limb first. Only Leading has a head: one word, for the degree, from
// which its columns count down.
type layout struct {
	rows, cols, limbs, head int
	numbers                 numberSystem
}

func (l layout) stride() int { return l.head + l.rows*l.cols*l.limbs }

func fixedLayout(numbers numberSystem) layout {
	if numbers == floats {
		return layout{rows: 1, cols: 1, limbs: floatWords, numbers: numbers}
	}
	return layout{rows: 1, cols: 1, limbs: residueWords, numbers: numbers}
}

// A Table is a flat array of elements, one cell of words each.
type Table struct {
	layout
	used  Extent // what the cells hold, which may be less than they could
	words []uint
}

func (a *Semiring) layoutFor(e Extent) layout {
	switch {
	case a.numbers != naturals:
		return fixedLayout(a.numbers)
	case a.leading: // a term may land in any column, down to that of y⁰
		return layout{rows: 1, cols: min(e.degree+1, a.cols), limbs: e.limbs(), head: 1}
	}
	return layout{rows: e.Rows, cols: e.Cols, limbs: e.limbs()}
}

// CellWords returns the length of a cell that holds anything within e.
func (a *Semiring) CellWords(e Extent) int { return a.layoutFor(e).stride() }

// NewTable lays cells for e over words, and leaves their content as it is.
func (a *Semiring) NewTable(e Extent, words []uint) *Table {
	l := a.layoutFor(e)
	e.Cols = l.cols
	return &Table{layout: l, used: e, words: words}
}

func (a *Semiring) newCell(e Extent) *Table { return a.NewTable(e, make([]uint, a.CellWords(e))) }

// TableOf returns a table of the given values.
func (a *Semiring) TableOf(values ...Value) *Table {
	e := constantOf(1)
	if a.numbers == naturals {
		for _, v := range values {
			e = e.union(v.extent())
		}
	}
	t := a.NewTable(e, make([]uint, len(values)*a.CellWords(e)))
	for i, v := range values {
		switch a.numbers {
		case floats:
			f, roundings := v.float()
			floatCells(t.words)[i] = f
			t.used.roundings = max(t.used.roundings, roundings)
		case residues:
			residueCells(t.words)[i] = num.Residue(a.Residue(v))
		default:
			src := a.cellOf(v)
			addCell(t, t.cell(i), src, src.words, Shift{})
		}
	}
	return t
}

// Bound returns an extent that holds any sum of up to 2^logTerms products, each
// of an entry of s and an entry of t. A nil t stands for 1. This is the bound under
// which no kernel overflows; [Semiring.BoundWeighted] widens it for a multiplier.
func (a *Semiring) Bound(s, t *Table, logTerms int) Extent {
	switch a.numbers {
	case floats:
		return boundFloats(s, t, logTerms)
	case residues:
		return s.used
	}
	e := s.used
	if t != nil {
		f := t.used
		overlap := min(e.Rows, f.Rows) * min(e.Cols, f.Cols) // products in one coefficient
		e = a.shifted(e, Shift{f.Rows - 1, f.Cols - 1})
		e.degree = s.used.degree + f.degree
		e.Bits += f.Bits + bits.Len(uint(overlap-1))
	}
	e.Bits += logTerms
	return e
}

// shifted returns an extent that holds what e does, times any divisor of a monomial.
func (a *Semiring) shifted(e Extent, by Shift) Extent {
	e.Rows = min(e.Rows+by.X, a.rows)
	e.Cols = min(e.Cols+by.Y, a.cols)
	if a.leading {
		e.degree += by.Y
	}
	return e
}

// Len returns the number of entries.
func (t *Table) Len() int { return len(t.words) / t.stride() }

// Extent bounds what the table holds.
func (t *Table) Extent() Extent { return t.used }

// Words returns the table's storage.
func (t *Table) Words() []uint { return t.words }

// MovedTo returns a copy of the table in other storage of the same length.
func (t *Table) MovedTo(words []uint) *Table {
	copy(words, t.words)
	return &Table{t.layout, t.used, words}
}

func (t *Table) cell(i int) []uint {
	stride := t.stride()
	return t.words[i*stride : (i+1)*stride]
}

// Clear sets n entries to zero, from the given one on.
func (t *Table) Clear(from, n int) { clear(t.words[from*t.stride() : (from+n)*t.stride()]) }

// View returns entry i, sharing the table's storage.
func (t *Table) View(i int) Value {
	return settle(&Table{layout: t.layout, used: t.used, words: t.cell(i)})
}

// Value returns a copy of entry i.
func (t *Table) Value(i int) Value {
	return settle(&Table{layout: t.layout, used: t.used, words: append([]uint(nil), t.cell(i)...)})
}

// Measure shrinks the table's recorded extent to what it holds, which keeps the
// tables made from it narrow. firstDominates promises that no coefficient is
// larger than its counterpart in entry 0, and so saves a pass. A table of floats
// must be measured before another is made from it.
func (t *Table) Measure(firstDominates bool) {
	words := t.words
	if firstDominates && t.head == 0 {
		words = t.cell(0)
	}
	switch {
	case t.numbers == floats:
		t.measureFloats()
	case t.numbers == residues:
	case t.stride() == t.limbs:
		t.used = constantOf(longestNumber(words, t.limbs))
	default:
		t.used = t.extentOf(words)
	}
}

// longestNumber returns the bits of the longest of some numbers, or 1. The top limb
// that any of them uses decides.
func longestNumber(words []uint, limbs int) int {
	for limb := limbs - 1; limb >= 0; limb-- {
		var union uint
		for at := limb; at < len(words); at += limbs {
			union |= words[at]
		}
		if union != 0 {
			return limb*bits.UintSize + bits.Len(union)
		}
	}
	return 1
}

// extentOf returns the least extent that holds some cells.
func (l layout) extentOf(words []uint) Extent {
	e := constantOf(1)
	for stride := l.stride(); len(words) > 0; words = words[stride:] {
		if l.head > 0 {
			e.degree = max(e.degree, int(words[0]))
		}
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
