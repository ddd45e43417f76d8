package algebra

// A Multiplier is a weight that a kernel applies as it goes, at next to no cost: a
// monomial, or a number of fixed width. A vertex with such a weight needs no table
// of its own. The zero Multiplier is 1.
type Multiplier struct {
	scales bool      // it is other than 1
	words  [2]uint64 // as the arithmetic has it, and both 0 if it is 1
}

// IsMultiplier reports whether the weight of a vertex is a pair of multipliers. The
// base kind counts only if the vertex is single, with nothing folded into it.
func (a *Semiring) IsMultiplier(single bool, kind int32) bool {
	return a.traits.scalesByAll || single && a.bases[kind].bare
}

// Multipliers returns a weight for which IsMultiplier holds, by state.
func (a *Semiring) Multipliers(w Weight) (m [2]Multiplier) {
	for state, v := range w {
		if v != Word(1) {
			m[state] = a.numbers.(scaler).multiplier(v)
		}
	}
	return m
}

// Times returns m·n.
func (a *Semiring) Times(m, n Multiplier) Multiplier {
	switch {
	case !m.scales:
		return n
	case !n.scales:
		return m
	}
	return a.numbers.(scaler).times(m, n)
}

// BoundWeighted returns an extent that holds what e does, times either state of a
// weight for which IsMultiplier holds.
func (a *Semiring) BoundWeighted(e Extent, w Weight) Extent {
	if w == (Weight{Word(1), Word(1)}) {
		return e
	}
	return a.numbers.(scaler).widen(e, w)
}
