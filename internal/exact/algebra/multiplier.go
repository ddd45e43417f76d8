package algebra

import "github.com/sharpbis/bis/internal/num"

// A Multiplier is a weight that a kernel applies as it goes, at next to no cost: a
// monomial, or a number of fixed width. A vertex with such a weight needs no table
// of its own. The zero Multiplier is 1.
type Multiplier struct {
	shift   Shift
	scaled  bool // by float or by residue, as the semiring has it
	float   float
	residue num.Residue
}

// IsMultiplier reports whether the weight of a vertex is a pair of multipliers. The
// base kind counts only if the vertex is single, with nothing folded into it.
func (a *Semiring) IsMultiplier(single bool, kind int32) bool {
	if a.numbers != naturals {
		return true
	}
	if !single {
		return false
	}
	_, ok := a.Shifts(kind)
	return ok
}

// Multipliers returns a weight for which IsMultiplier holds, by state.
func (a *Semiring) Multipliers(kind int32, w Weight) (m [2]Multiplier) {
	for state, v := range w {
		switch {
		case v == Word(1):
		case a.numbers == floats:
			f, _ := v.float()
			m[state] = Multiplier{scaled: true, float: f}
		case a.numbers == residues:
			m[state] = Multiplier{scaled: true, residue: a.field.FromWord(v.word)}
		default:
			m[state].shift = a.shift[kind][state]
		}
	}
	return m
}

// Times returns m·n.
func (a *Semiring) Times(m, n Multiplier) Multiplier {
	switch {
	case a.numbers == naturals:
		m.shift = m.shift.Plus(n.shift)
	case !m.scaled:
		return n
	case !n.scaled:
	case a.numbers == floats:
		m.float = m.float.times(n.float).normal()
	default:
		m.residue = a.field.Mul(m.residue, n.residue)
	}
	return m
}

// BoundWeighted returns an extent that holds what e does, times either state of a
// weight for which IsMultiplier holds.
func (a *Semiring) BoundWeighted(e Extent, kind int32, w Weight) Extent {
	switch a.numbers {
	case floats:
		_, out := w[Out].float()
		_, in := w[In].float()
		e.Bits++
		e.roundings += max(out, in) + 1
	case naturals:
		if shifts, _ := a.Shifts(kind); shifts != [2]Shift{} {
			return a.shifted(e, shifts[Out].Plus(shifts[In]))
		}
	}
	return e
}
