package algebra

import (
	"reflect"
	"slices"
)

// Alike reports whether a and b differ at most in the values of their weights, so
// that a plan for one is the plan for the other.
func (a *Semiring) Alike(b *Semiring) bool {
	// An arithmetic holds its type and its cut-offs, and nothing else.
	if !reflect.DeepEqual(a.numbers, b.numbers) || a.BaseKinds() != b.BaseKinds() || !slices.Equal(a.kindOf, b.kindOf) {
		return false
	}
	for kind := range int32(a.BaseKinds()) {
		shiftsA, bareA := a.Shifts(kind) // plans leave out the products with bare monomials
		shiftsB, bareB := b.Shifts(kind)
		if shiftsA != shiftsB || bareA != bareB || a.BaseMass(kind) != b.BaseMass(kind) {
			return false
		}
	}
	return true
}
