package algebra

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/sharpbis/bis/internal/num"
	"github.com/sharpbis/bis/internal/testkit"
)

// randomFloat favours zeros, and gaps between exponents around those at which a term
// is rounded away or dropped.
func randomFloat(rng *rand.Rand) Value {
	if rng.IntN(8) == 0 {
		return Value{}
	}
	gaps := []int64{0, 0, fractionBits, float64Bias, 1 << 40}
	return float{1 + rng.Float64(), bias - gaps[rng.IntN(len(gaps))] + rng.Int64N(5)}.value(0)
}

func randomResidue(rng *rand.Rand) Value {
	return Word([]uint64{0, 1, testPrime - 1, testPrime, rng.Uint64(), rng.Uint64()}[rng.IntN(6)])
}

const testPrime = 1<<63 - 25

// The kernels, with and without vectors, must round exactly as Add and Mul do.
func TestFixedWidthKernels(t *testing.T) {
	rng, field := testkit.Rand(1), num.NewField(testPrime)
	for name, test := range map[string]struct {
		a     Semiring
		draw  func(*rand.Rand) Value
		plain func(*Semiring, Value) string
	}{
		"floats": {Real(nil, nil), randomFloat, func(_ *Semiring, v Value) string {
			f, _ := v.float()
			return fmt.Sprint(f)
		}},
		"residues": {Residues(&field), randomResidue, func(a *Semiring, v Value) string { return fmt.Sprint(a.Residue(v)) }},
	} {
		a := &test.a
		for round := range 400 {
			n := 1 + round%19
			operand := func() (Operand, []Value) {
				values, selected := make([]Value, n), make([]Value, n)
				o := Operand{}
				for i, at := range rng.Perm(n) {
					values[at] = test.draw(rng)
					selected[i] = values[at]
					o.Index = append(o.Index, uint16(at))
				}
				o.Table = a.TableOf(values...)
				return o, selected
			}
			z, zs := operand()
			x, xs := operand()
			y, ys := operand()
			scale := []Value{Word(1), test.draw(rng), test.draw(rng)}[round%3]
			m := a.Multipliers(Weight{scale, scale})[In]
			if round%5 > 0 {
				y = Operand{}
			}
			a.NewKernel().Accumulate(z, x, y, m)
			assigned := Operand{Table: a.TableOf(zs...), Index: make([]uint16, n)}
			for i := range assigned.Index {
				assigned.Index[i] = uint16(i)
			}
			a.NewKernel().Assign(assigned, x, y, m)
			for i, at := range z.Index {
				term := a.Mul(xs[i], scale)
				if y.Table != nil {
					term = a.Mul(term, ys[i])
				}
				want := [2]string{test.plain(a, term), test.plain(a, a.Add(zs[i], term))}
				if got := [2]string{test.plain(a, assigned.Table.Value(i)), test.plain(a, z.Table.Value(int(at)))}; got != want {
					t.Fatalf("%s, round %d, entry %d: got %v, want %v", name, round, i, got, want)
				}
			}
		}
	}
}

// Each 1 is rounded away, which is the worst that a sum can do.
func TestRoundingsCoverAWorstCase(t *testing.T) {
	const terms = 1000
	a := Real(nil, nil)
	sum := fromFloat64(1 << 53)
	for range terms {
		sum = a.Add(sum, Word(1))
	}
	got, roundings := sum.Float()
	lost, _ := new(big.Float).Sub(big.NewFloat(1<<53+terms), got.Big()).Float64()
	if lost != terms || roundings != terms {
		t.Errorf("%v of %d terms were lost, in %v roundings", lost, terms, roundings)
	}
}
