package algebra

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/sharpbis/bis/internal/num"
	"github.com/sharpbis/bis/internal/testkit"
)

// randomFloat favours zeros, and gaps between exponents around those at which a term
// is rounded away or dropped.
func randomFloat(_ *Semiring, rng *rand.Rand) Value {
	if rng.IntN(8) == 0 {
		return Value{}
	}
	gaps := []int64{0, 0, fractionBits, float64Bias, 1 << 40}
	return float{1 + rng.Float64(), bias - gaps[rng.IntN(len(gaps))] + rng.Int64N(5)}.value(0)
}

// A tracked is a float beside the truth.
type tracked struct {
	value Value
	truth *big.Rat
}

// covers reports whether the error is within the count of roundings, as a share of scale.
func (x tracked) covers(scale *big.Rat) bool {
	f, roundings := x.value.Float()
	got, _ := f.Big().Rat(nil)
	allowed := new(big.Rat).SetFloat64(2 * roundings * num.Roundoff)
	return got.Abs(got.Sub(got, x.truth)).Cmp(allowed.Mul(allowed, scale)) <= 0
}

// A weight of 0 has no count of its own, and must not make that of a result too small.
func TestRoundingsCoverWeightsOfZero(t *testing.T) {
	rng, a := testkit.Rand(2), Real(nil, nil)
	draw := func() tracked {
		extreme := math.Ldexp(1+rng.Float64(), rng.IntN(2000)-1070) // some are subnormal
		x := []float64{0, 0, 1, rng.Float64(), extreme}[rng.IntN(5)]
		return tracked{fromFloat64(x), new(big.Rat).SetFloat64(x)}
	}
	for round := range testkit.Rounds(200) {
		x := draw()
		for step := range 8 {
			// x·y·w + x·z through the kernel, and then the operations on values.
			y, z, w := draw(), draw(), draw()
			xs, ys, weight := a.TableOf(x.value), a.TableOf(y.value), Weight{z.value, w.value}
			sum := a.newCell(a.BoundWeighted(a.Bound(xs, ys, 1), weight))
			block := func(t *Table) Operand { return Operand{Table: t, Index: same[:1]} }
			k, m := a.NewKernel(), a.Multipliers(weight)
			k.Assign(block(sum), block(xs), Operand{}, m[Out])
			k.Accumulate(block(sum), block(xs), block(ys), m[In])
			factor := new(big.Rat).Mul(y.truth, w.truth)
			part := tracked{sum.Value(0), factor.Mul(x.truth, factor.Add(factor, z.truth))}

			rest := draw()
			x = tracked{a.Add(part.value, rest.value), new(big.Rat).Add(part.truth, rest.truth)}
			difference := tracked{a.Sub(x.value, part.value), rest.truth}
			restored := tracked{a.Mul(a.Quo(a.Mul(x.value, y.value), y.value), y.value), nil}
			restored.truth = new(big.Rat).Mul(x.truth, y.truth)
			if !part.covers(part.truth) || !x.covers(x.truth) || !difference.covers(x.truth) ||
				!restored.covers(restored.truth) {
				t.Fatalf("round %d, step %d: an error is past its bound", round, step)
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
