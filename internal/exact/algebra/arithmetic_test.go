package algebra

import (
	"fmt"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"testing"

	"github.com/sharpbis/bis/internal/num"
	"github.com/sharpbis/bis/internal/testkit"
)

// A specimen is a semiring, with ways to draw its elements and to print them.
type specimen struct {
	Semiring
	draw  func(*Semiring, *rand.Rand) Value
	print func(*Semiring, Value) string
}

const testPrime = 1<<63 - 25

func specimens() map[string]specimen {
	printFloat := func(_ *Semiring, v Value) string {
		f, _ := v.float()
		return fmt.Sprint(f)
	}
	printResidue := func(a *Semiring, v Value) string { return fmt.Sprint(a.Residue(v)) }
	printExtreme := func(_ *Semiring, v Value) string { return fmt.Sprint(ExtremeOf(v)) }
	return map[string]specimen{
		"naturals":     {Total(), randomSum, printTerms},
		"sizes":        {Sizes(4), randomSum, printTerms},
		"cut at 0":     {Omissions(0, 0), randomSum, printTerms},
		"omissions":    {Omissions(2, 3), randomSum, printTerms},
		"maxima":       {Maxima(), randomSum, printTerms},
		"leading":      {Leading(2), randomSum, printTerms},
		"signed":       {Fugacities(big.NewRat(1, 1), big.NewRat(-2, 3)), randomSum, printTerms},
		"floats":       {Real([]Fugacity{{In: 0}}, nil), randomFloat, printFloat},
		"residues":     {Residues(new(num.NewField(testPrime))), randomResidue, printResidue},
		"an extension": {Heaviest([]int64{-1, 0, 2}, 1), randomWordSum, printExtreme},
	}
}

// randomWordSum returns a sum of up to three products of base weights.
func randomWordSum(a *Semiring, rng *rand.Rand) (sum Value) {
	for range rng.IntN(4) {
		term := Word(1 + rng.Uint64N(3))
		for range rng.IntN(4) {
			term = a.Mul(term, a.bases[rng.IntN(len(a.bases))].weight[rng.IntN(2)])
		}
		sum = a.Add(sum, term)
	}
	return sum
}

// randomSum has coefficients on both sides of the longest that has a kernel of its own.
func randomSum(a *Semiring, rng *rand.Rand) Value {
	sum := randomWordSum(a, rng)
	for range rng.IntN(1 + rng.IntN(12)) {
		sum = a.Mul(sum, Word(^uint64(0)>>rng.IntN(2)))
	}
	return sum
}

func randomResidue(_ *Semiring, rng *rand.Rand) Value {
	return Word([]uint64{0, 1, testPrime - 1, testPrime, rng.Uint64(), rng.Uint64()}[rng.IntN(6)])
}

func printTerms(_ *Semiring, v Value) string {
	const terms = 5
	return fmt.Sprint(v.Degree(), v.Row(0, terms), v.Row(1, terms), v.Row(2, terms))
}

// block returns an operand that selects n random entries in a random order, and those.
func (s *specimen) block(rng *rand.Rand, n int) (Operand, []Value) {
	values, selected := make([]Value, n), make([]Value, n)
	var o Operand
	for i, at := range rng.Perm(n) {
		values[at] = s.draw(&s.Semiring, rng)
		selected[i] = values[at]
		o.Index = append(o.Index, uint16(at))
	}
	o.Table = s.TableOf(values...)
	o.Table.Measure(false)
	return o, selected
}

// weight returns a weight for which IsMultiplier holds.
func (s *specimen) weight(rng *rand.Rand) Weight {
	kind := rng.Int32N(int32(s.BaseKinds()))
	switch {
	case s.IsMultiplier(false, kind) && rng.IntN(3) > 0:
		return Weight{s.draw(&s.Semiring, rng), s.draw(&s.Semiring, rng)}
	case s.IsMultiplier(true, kind):
		return s.bases[kind].weight
	}
	return Weight{Word(1), Word(1)}
}

func (s *specimen) check(t *testing.T, what string, want, got Value) {
	t.Helper()
	if diff := testkit.Diff(s.print(&s.Semiring, want), s.print(&s.Semiring, got)); diff != "" {
		t.Fatalf("%s (-want +got):\n%s", what, diff)
	}
}

// A kernel must give what Add and Mul do, to the last bit of a float, in a table that is
// no wider than its bound.
func TestKernelsMatchValues(t *testing.T) {
	for name, s := range specimens() {
		t.Run(name, func(t *testing.T) {
			rng, k := testkit.Rand(1), s.NewKernel()
			for round := range testkit.Rounds(300) {
				n := 1 + round%5
				x, xs := s.block(rng, n)
				y, ys := s.block(rng, n)
				if round%3 > 0 {
					y = Operand{}
				}
				v, w, state := s.weight(rng), s.weight(rng), rng.IntN(2)
				e := s.BoundWeighted(s.BoundWeighted(s.Bound(x.Table, y.Table, 1), v), w)
				z := Operand{Table: s.NewTable(e, randomWords(rng, (1+n)*s.CellWords(e)))}
				z.Base, z.Index = 1, rising[:n]
				k.Assign(z, x, y, s.Times(s.Multipliers(v)[state], s.Multipliers(w)[state]))
				k.Accumulate(z, x, y, s.Multipliers(w)[In])
				for i := range n {
					first, second := s.Mul(xs[i], s.Mul(v[state], w[state])), s.Mul(xs[i], w[In])
					if y.Table != nil {
						first, second = s.Mul(first, ys[i]), s.Mul(second, ys[i])
					}
					s.check(t, fmt.Sprint("round ", round), s.Add(first, second), z.Table.Value(1+i))
				}
			}
		})
	}
}

func TestSumsOfProductsMatchValues(t *testing.T) {
	for name, s := range specimens() {
		t.Run(name, func(t *testing.T) {
			rng := testkit.Rand(2)
			for round := range testkit.Rounds(200) {
				n := 1 + round%7
				_, xs := s.block(rng, n)
				_, ys := s.block(rng, n)
				var dot, combined Value
				times := make([]uint32, n)
				for i := range n {
					times[i] = []uint32{0, 1, 7, ^uint32(0)}[rng.IntN(4)]
					dot = s.Add(dot, s.Mul(xs[i], ys[i]))
					combined = s.Add(combined, s.Mul(xs[i], Word(uint64(times[i]))))
				}
				s.check(t, "Dot", dot, s.NewKernel().Dot(s.TableOf(xs...), s.TableOf(ys...), 0, n))
				s.check(t, "Combine", combined, s.Combine(xs, times))
			}
		})
	}
}

func TestSignedMatchesIntegers(t *testing.T) {
	rng, s := testkit.Rand(3), specimens()["signed"]
	for range testkit.Rounds(300) {
		v, w := s.draw(&s.Semiring, rng), s.draw(&s.Semiring, rng)
		x, y := s.Integer(v), s.Integer(w)
		want := []*big.Int{new(big.Int).Add(x, y), new(big.Int).Mul(x, y)}
		got := []*big.Int{s.Integer(s.Add(v, w)), s.Integer(s.Mul(v, w))}
		if diff := testkit.Diff(want, got); diff != "" {
			t.Fatalf("the sum and product of %v and %v (-want +got):\n%s", x, y, diff)
		}
	}
}

// The graphs with the most sets for their mass: disjoint edges, and vertices with none.
func TestBytesHoldTheSumOfAMass(t *testing.T) {
	for name, a := range map[string]Semiring{
		"total": Total(), "sizes": Sizes(Uncut), "cut sizes": Sizes(9), "leading": Leading(40),
		"signed": Fugacities(big.NewRat(1, 1), big.NewRat(-5, 3)),
	} {
		const edges = 60
		w := a.BaseWeights()[rightKind] // as in a graph without sides
		both := a.Mul(w[Out], a.Sum(w))
		for _, edge := range []struct {
			kind  string
			sum   Value
			pairs int32
		}{
			{"none", a.Mul(a.Sum(w), a.Sum(w)), 0},
			{"exclusion", a.Add(both, a.Mul(w[In], w[Out])), 1},
			{"implication", a.Add(both, a.Mul(w[In], w[In])), 0},
		} {
			mass := a.BaseMass(rightKind).Times(2).Plus(Mass{Pairs: edge.pairs}).Times(edges)
			held := a.CellWords(a.Pow(edge.sum, edges).extent()) * bits.UintSize / 8
			if bound := a.Bytes(mass); float64(held) > bound {
				t.Errorf("%s, edge %s: the sum takes %d bytes, over %v", name, edge.kind, held, bound)
			}
		}
	}
}
