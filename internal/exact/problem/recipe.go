package problem

import (
	"math/bits"

	"github.com/sharpbis/bis/internal/exact/algebra"
)

// A Relation says how the two parts of a folded vertex stood to one another.
type Relation int8

// The relations.
const (
	Single  Relation = iota // there are no parts: it is one vertex of the input
	Pendant                 // the second part's only neighbour was the first
	Twin                    // the parts had the same neighbours
)

// A Recipe says what a vertex stands for, and so what it weighs. It is immutable.
type Recipe struct {
	How           Relation
	Base          int32   // the semiring's base kind, for Single
	First, Second *Recipe // for Pendant and Twin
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
	if how == Pendant {
		r.Depth = max(first.Depth, second.Depth+1)
		if first.How == Single && second.How == Single {
			r.Mass.Pairs++
		}
	}
	return r
}

func (r *Recipe) equal(s *Recipe) bool {
	switch {
	case r == s:
		return true
	case r.hash != s.hash || r.How != s.How:
		return false
	case r.How == Single:
		return r.Base == s.Base
	case r.First == r.Second && s.First == s.Second:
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
