package algebra

// The vertices of the input fall into base kinds, each with one weight and on one
// side. Unless the semiring has a kind for each vertex, there is one for each side.
// In a graph without sides, every vertex counts as a right one.
const leftKind, rightKind = 0, 1

// A Shift is the monomial x^X·y^Y.
type Shift struct{ X, Y int }

// Plus returns the product of two monomials.
func (s Shift) Plus(t Shift) Shift { return Shift{s.X + t.X, s.Y + t.Y} }

// A base is a base kind.
type base struct {
	mass   Mass
	weight Weight
	bare   bool     // the weight is a pair of monomials with the coefficient 1
	shifts [2]Shift // those monomials, by state
}

// newBase returns the base kind of a vertex whose weight is a pair of numbers.
func newBase(right bool, w Weight) base {
	b := base{mass: Mass{Left: 1}, weight: w, bare: w == Weight{Word(1), Word(1)}}
	if right {
		b.mass = Mass{Right: 1}
	}
	return b
}

// bareBases returns a base kind for each side, that weighs its monomials by state.
func bareBases(shifts [2][2]Shift, monomial func(Shift) Value) []base {
	bases := make([]base, len(shifts))
	for kind, s := range shifts {
		bases[kind] = newBase(kind == rightKind, Weight{Word(1), Word(1)})
		bases[kind].shifts = s
		for state, shift := range s {
			if shift != (Shift{}) {
				bases[kind].weight[state] = monomial(shift)
			}
		}
	}
	return bases
}

// BaseKinds returns the number of base kinds.
func (a *Semiring) BaseKinds() int { return len(a.bases) }

// BaseKind returns the base kind of a vertex of the input.
func (a *Semiring) BaseKind(v int32, left bool) int32 {
	switch {
	case a.kindOf != nil:
		return a.kindOf[v]
	case left:
		return leftKind
	}
	return rightKind
}

// BaseMass returns the mass of one vertex of a base kind.
func (a *Semiring) BaseMass(kind int32) Mass { return a.bases[kind].mass }

// Shifts returns the weight of a base kind, if it is a pair of bare monomials. A plan
// may rely on that, so if it is run with other weights, such a kind must keep its own.
func (a *Semiring) Shifts(kind int32) (shifts [2]Shift, ok bool) {
	return a.bases[kind].shifts, a.bases[kind].bare
}

// BaseWeights returns the weight of each base kind.
func (a *Semiring) BaseWeights() []Weight {
	weights := make([]Weight, len(a.bases))
	for kind := range weights {
		weights[kind] = a.bases[kind].weight
	}
	return weights
}
