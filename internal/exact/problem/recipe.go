package problem

import (
	"math/bits"

	"github.com/sharpbis/bis/internal/exact/algebra"
)

// A Relation says how the two parts of a folded vertex stood to one another.
type Relation int8

// The relations. Those named plain Pendant and Twin are all that exclusions make.
const (
	Single Relation = iota // there are no parts: it is one vertex of the input

	// The second part's only neighbour was the first, whose state the whole has.
	Pendant         // they excluded one another
	PendantImplied  // the first implied the second
	PendantImplying // the second implied the first

	// The parts had the same links to the same neighbours, and the whole binds those
	// when either part does.
	Twin     // the whole is In if either part is
	DualTwin // the whole is Out if either part is

	Tied // the parts lay on a cycle of implications, and so have the whole's state
)

// PendantBy returns the relation to a pendant, from the link as the first part sees it.
func PendantBy(l Link) Relation { return Pendant + Relation(l) }

// PendantLink is the inverse of PendantBy, if the second part was a pendant.
func (r Relation) PendantLink() (l Link, ok bool) {
	return Link(r - Pendant), Pendant <= r && r <= PendantImplying
}

// TwinsActive returns the relation of twins whose links are active in the given state.
func TwinsActive(state int) Relation {
	if state == algebra.In {
		return Twin
	}
	return DualTwin
}

// A Recipe says what a vertex stands for, and so what it weighs. It is immutable.
type Recipe struct {
	How           Relation
	Base          int32   // the semiring's base kind, for Single
	First, Second *Recipe // for all but Single
	Mass          algebra.Mass
	Depth         int32 // of the pendants on pendants

	hash uint64
}

func single(base int32, mass algebra.Mass) Recipe {
	return Recipe{How: Single, Base: base, Mass: mass, hash: Scramble(uint64(base))}
}

// Merged returns the recipe of a vertex that has swallowed another.
func Merged(how Relation, first, second *Recipe) *Recipe {
	r := &Recipe{
		How: how, First: first, Second: second,
		Mass:  first.Mass.Plus(second.Mass),
		Depth: max(first.Depth, second.Depth),
		hash:  Scramble(Scramble(first.hash+uint64(how)) + second.hash),
	}
	if _, ok := how.PendantLink(); ok { // other merges are made in balanced trees
		r.Depth = max(first.Depth, second.Depth+1)
	}
	// A pair lowers the bound on the size of a set, so only an exclusion makes one.
	// Single parts are in no pair yet, which keeps the pairs a matching.
	if how == Pendant && first.How == Single && second.How == Single {
		r.Mass.Pairs++
	}
	return r
}

func (r *Recipe) equal(s *Recipe) bool {
	switch {
	case r == s:
		return true
	case r.hash != s.hash || r.How != s.How: // a hash only rules out
		return false
	case r.How == Single:
		return r.Base == s.Base
	case r.First == r.Second && s.First == s.Second:
		// Clones double at each level: two calls here would visit every one of them.
		return r.First.equal(s.First)
	}
	return r.First.equal(s.First) && r.Second.equal(s.Second)
}

// Scramble spreads the bits of x over the whole word, alike on every machine.
func Scramble(x uint64) uint64 {
	const golden, firstOdd, secondOdd = 0x9e3779b97f4a7c15, 0xd6e8feb86659fd93, 0xa0761d6478bd642f
	high, low := bits.Mul64(x^golden, firstOdd)
	high, low = bits.Mul64(high^low, secondOdd)
	return high ^ low
}
