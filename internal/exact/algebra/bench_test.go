package algebra

import (
	"fmt"
	"math/big"
	"math/bits"
	"slices"
	"testing"

	"github.com/sharpbis/bis/internal/testkit"
)

// WithoutMultipliers returns a copy of a in which each weight needs a table.
func WithoutMultipliers(a Semiring) Semiring {
	a.traits.scalesByAll = false
	a.bases = slices.Clone(a.bases)
	for kind := range a.bases {
		a.bases[kind].bare = false
	}
	return a
}

// versus times a special path, and what would run without it.
func versus(b *testing.B, name string, with, without func()) {
	for i, run := range []func(){with, without} {
		b.Run(name+[]string{"/with", "/without"}[i], func(b *testing.B) {
			for b.Loop() {
				run()
			}
		})
	}
}

// fullBlock selects all of a table of equal entries.
func fullBlock(a *Semiring, v Value) Operand {
	return Operand{Table: a.TableOf(slices.Repeat([]Value{v}, len(rising))...), Index: rising[:]}
}

// roomFor selects all of a table with room for what a benchmark adds to it.
func roomFor(a *Semiring, e Extent) Operand {
	return Operand{Table: a.zeros(e, len(rising)), Index: rising[:]}
}

// The kernels for each length of a natural number, against those for polynomials.
func BenchmarkKernels(b *testing.B) {
	a := new(Total())
	k, general := a.NewKernel(), &a.numbers.(*naturals).polynomials
	for limbs := 1; limbs < len(mulAddKernels); limbs++ {
		x := fullBlock(a, a.Pow(Word(2), (limbs-1)*bits.UintSize))
		y, z := fullBlock(a, Word(1)), roomFor(a, x.Table.used)
		versus(b, fmt.Sprint("mulAdd-", limbs),
			func() { k.Accumulate(z, x, y, Multiplier{}) },
			func() { general.accumulate(k, z, x, y, Multiplier{}) })
		if limbs < len(addKernels) {
			versus(b, fmt.Sprint("add-", limbs),
				func() { k.Accumulate(z, x, Operand{}, Multiplier{}) },
				func() { general.accumulate(k, z, x, Operand{}, Multiplier{}) })
			versus(b, fmt.Sprint("assign-", limbs),
				func() { k.Assign(z, x, Operand{}, Multiplier{}) },
				func() { general.assign(k, z, x, Multiplier{}) })
		}
	}
}

// The assembly against its portable twins, on a row as long as in the sizes of a grid.
func BenchmarkRows(b *testing.B) {
	const words = 400
	rng := testkit.Rand(1)
	z, x, w := randomWords(rng, words), randomWords(rng, words), rng.Uint()
	versus(b, "add", func() { addRow(z, x) }, func() { addRowPortable(z, x) })
	versus(b, "mulAdd", func() { mulAddRow(z, x, w) }, func() { mulAddRowPortable(z, x, w) })
}

func BenchmarkSignedPasses(b *testing.B) {
	a := new(Fugacities(big.NewRat(1, 1), big.NewRat(-1, 1)))
	k, x := a.NewKernel(), fullBlock(a, a.Sum(a.BaseWeights()[rightKind]))
	z := roomFor(a, a.Bound(x.Table, x.Table, 0))
	versus(b, "one word", func() { k.Accumulate(z, x, x, Multiplier{}) }, func() {
		for i := range z.Index {
			k.mulAddSigned(z.Table, z.cell(i), x.Table, x.cell(i), x.Table, x.cell(i))
		}
	})
}

// Short polynomials added as one integer, and measured by their first entry.
func BenchmarkShortPolynomials(b *testing.B) {
	a := new(Sizes(3))
	k, x := a.NewKernel(), fullBlock(a, a.Pow(a.Sum(a.BaseWeights()[leftKind]), 9))
	z := roomFor(a, x.Table.used)
	versus(b, "aligned rows", func() { k.Accumulate(z, x, Operand{}, Multiplier{}) }, func() {
		for i := range z.Index {
			addTerms(z.Table, z.cell(i), x.Table, x.cell(i), Shift{}, 1)
		}
	})
	measure := x.Table.Measure
	versus(b, "first dominates", func() { measure(true) }, func() { measure(false) })
}

func BenchmarkProducts(b *testing.B) {
	a := new(Sizes(Uncut))
	vertex := a.Sum(a.BaseWeights()[leftKind])
	long := a.Pow(vertex, 1500).cell
	z, k := a.newCell(a.Bound(long, long, 0)), a.NewKernel()
	versus(b, "Kronecker", func() {
		k.mulAddLong(z, z.words, long, long.words, long, long.words, Shift{})
	}, func() {
		k.left = repack(k.left, long, long.words, long.cols, z.limbs)
		k.convolve(z.words, k.left, z.limbs, long.words, long.limbs)
	})

	equal, apart := slices.Repeat([]Value{vertex}, 200), make([]Value, 200)
	for i := range apart {
		apart[i] = a.Sum(a.BaseWeights()[leftKind]) // the same element, in a cell of its own
	}
	versus(b, "equal factors", func() { a.MulAll(equal) }, func() { a.MulAll(apart) })

	joint := new(Joint())
	sides := joint.BaseWeights()
	mixed := slices.Repeat([]Value{joint.Sum(sides[leftKind]), joint.Sum(sides[rightKind])}, 100)
	versus(b, "by variables", func() { joint.MulAll(mixed) }, func() { joint.mulBalanced(mixed) })

	powers, times := make([]Value, 12), slices.Repeat([]uint32{5}, 12)
	for i := range powers {
		powers[i] = a.Pow(vertex, i)
	}
	versus(b, "Combine", func() { a.Combine(powers, times) }, func() {
		var sum Value
		for i, n := range times {
			sum = a.Add(sum, a.Mul(powers[i], Word(uint64(n))))
		}
	})
}

// The metric is the time over the price, which should be near 1.
func BenchmarkLongProducts(b *testing.B) {
	rng, a := testkit.Rand(1), Total()
	for _, words := range []int{250, 1000, 2000, 4000, 16_000, 250_000} {
		x, y := asInt(randomWords(rng, words)), asInt(randomWords(rng, words))
		bench := func(name string, price float64, multiply func()) {
			b.Run(fmt.Sprint(name, "-", words), func(b *testing.B) {
				for b.Loop() {
					multiply()
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N)/price, "ns/step")
			})
		}
		bench("Karatsuba", karatsubaWork(float64(words), float64(words)), func() { new(big.Int).Mul(x, y) })
		bench("transform", transformWork(float64(2*words)), func() { a.mulByTransform(plainWords(x.Bits()), plainWords(y.Bits())) })
	}
}
