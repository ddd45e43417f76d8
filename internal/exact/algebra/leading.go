package algebra

// leading keeps the highest terms of polynomials in y. No coefficient is negative, so
// nothing cancels, and the highest terms of a result follow from those of its operands.
//
// A cell has a head of one word, for its degree, from which its columns count down.
type leading struct{ polynomials }

// Leading weighs a set y^size, and keeps the leading term of each sum and the
// depth terms below it. Coefficient (0, i) of a value v is that of y^(v.Degree()-i).
func Leading(depth int) Semiring {
	l := &leading{polynomials{rows: 1, cols: depth + 1, shift: [2][2]Shift{inY, inY}}}
	return newSemiring(l, bareBases(l.shift, l.monomial), nil)
}

// Maxima weighs a set y^size and keeps only the leading term of each sum.
func Maxima() Semiring { return Leading(0) }

// Degree returns the degree of an element of Leading.
func (v Value) Degree() int { return v.extent().degree }

func (l *leading) monomial(s Shift) Value {
	one := layout{rows: 1, cols: 1, limbs: 1, head: 1}
	return l.settle(&Table{layout: one, numbers: l, words: []uint{uint(s.Y), 1}})
}

func (l *leading) traits() traits { return traits{degrees: l.polynomials.traits().degrees} }

// align prepares a cell of t for a term of the given degree, and returns the column of
// that degree, which may be past the last.
func align(t *Table, cell []uint, degree uint) Shift {
	if degree > cell[0] { // the terms so far move down, and the lowest drop out
		terms := cell[1:]
		rise := min(int(degree-cell[0]), t.cols) * t.limbs
		copy(terms[rise:], terms)
		clear(terms[:rise])
		cell[0] = degree
	}
	return Shift{Y: int(cell[0] - degree)}
}

// isZero reports whether a cell of t is 0, as where implications allow no set. It has no
// degree, and so must not raise that of a sum. Any other has a leading coefficient.
func isZero(t *Table, cell []uint) bool {
	return cell[1] == 0 && len(trim(cell[1:][:t.limbs])) == 0
}

func (*leading) deposit(t *Table, cell []uint, v Value, n uint32) {
	src := v.table(new(constantCell)) // whose head is the degree of a constant
	addTerms(t, cell[1:], &src, src.terms(), align(t, cell, src.words[0]), uint(n))
}

func (l *leading) mul(a *Semiring, v, w Value) Value {
	s, t := v.table(new(constantCell)), w.table(new(constantCell))
	product := a.newCell(l.bound(s.used, t.used, 0))
	product.words[0] = s.words[0] + t.words[0]
	a.NewKernel().mulAddTerms(product, product.terms(), &s, s.terms(), &t, t.terms(), Shift{})
	return l.settle(product)
}

func (l *leading) layout(e Extent) layout {
	// A term may land in any column, down to that of y⁰.
	return layout{rows: 1, cols: min(e.degree+1, l.cols), limbs: e.limbs(), head: 1}
}

func (l *leading) bound(e, f Extent, logTerms int) Extent {
	e.degree += f.degree
	return l.polynomials.bound(e, f, logTerms)
}

// measure cannot use a first entry that dominates. Another entry may have a lower degree,
// and larger coefficients in its columns.
func (*leading) measure(t *Table, _ bool) {
	t.used = t.extentOf(t.words)
	for at, stride := 0, t.stride(); at < len(t.words); at += stride {
		t.used.degree = max(t.used.degree, int(t.words[at]))
	}
}

func (*leading) multiplier(v Value) Multiplier { return Shift{Y: v.Degree()}.multiplier() }

func (*leading) widen(e Extent, w Weight) Extent {
	e.degree += max(w[Out].Degree(), w[In].Degree())
	return e
}

func (*leading) accumulate(k *Kernel, z, x, y Operand, m Multiplier) {
	for i := range z.Index {
		sum, term := z.cell(i), x.cell(i)
		degree := term[0] + uint(m.shift().Y)
		if isZero(x.Table, term) {
			continue
		}
		if y.Table == nil {
			addTerms(z.Table, sum[1:], x.Table, term[1:], align(z.Table, sum, degree), 1)
			continue
		}
		if factor := y.cell(i); !isZero(y.Table, factor) {
			shift := align(z.Table, sum, degree+factor[0])
			k.mulAddTerms(z.Table, sum[1:], x.Table, term[1:], y.Table, factor[1:], shift)
		}
	}
}

func (*leading) assign(k *Kernel, z, x Operand, m Multiplier) { k.overwrite(z, x, Operand{}, m) }

// The terms that are kept may be of any degree, so no cut shortens their coefficients.

func (l *leading) bytes(m Mass) float64 { return wordBytes + cellBytes(l.dimensions(m, Uncut)) }

func (l *leading) shape(m Mass) shape {
	rows, cols, length := l.typical(m, Uncut)
	// The maximum sets are few, and the others differ from them in a few vertices.
	s := shapeFor(rows, cols, min(length, 1+subsetBits(int64(m.Len()), int64(l.cols-1))))
	s.head = 7 // words that are as dear, with its comparisons
	return s
}
