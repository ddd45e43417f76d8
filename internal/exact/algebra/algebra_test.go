package algebra

import (
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sharpbis/bis/internal/testkit"
)

// randomWords favours the words that start and pass on carries.
func randomWords(rng *rand.Rand, n int) []uint {
	words := make([]uint, n)
	for i := range words {
		words[i] = []uint{0, 1, ^uint(0), ^uint(0), rng.Uint()}[rng.IntN(5)]
	}
	return words
}

func asInt(words []uint) *big.Int { return new(big.Int).SetBits(bigWords(slices.Clone(words))) }

func TestRows(t *testing.T) {
	rng := testkit.Rand(1)
	for round := range 2000 {
		n, w := round%41, rng.Uint()
		z, x := randomWords(rng, n), randomWords(rng, n)
		for name, test := range map[string]struct {
			kernel func(z, x []uint) uint
			factor uint
		}{
			"addRow": {addRow, 1}, "addRowPortable": {addRowPortable, 1},
			"mulAddRow":         {func(z, x []uint) uint { return mulAddRow(z, x, w) }, w},
			"mulAddRowPortable": {func(z, x []uint) uint { return mulAddRowPortable(z, x, w) }, w},
		} {
			want := asInt([]uint{test.factor})
			want.Add(want.Mul(want, asInt(x)), asInt(z))
			got := append(slices.Clone(z), 0) // a word past the end, which must stay 0
			carry := test.kernel(got[:n], x)
			got[n] += carry
			if asInt(got).Cmp(want) != 0 {
				t.Fatalf("%s(%#x, %#x) = %#x, want %#x", name, z, x, got, want)
			}
		}
	}
}

func randomValue(a *Semiring, rng *rand.Rand, e Extent) Value {
	return a.numbers.settle(a.NewTable(e, randomWords(rng, a.CellWords(e))))
}

// schoolbook returns the coefficient at (row, col) of z + shift·x·y.
func schoolbook(z, x, y Value, shift Shift, row, col int) *big.Int {
	sum := z.Coefficient(row, col)
	for r := 0; r <= row-shift.X; r++ {
		for c := 0; c <= min(col-shift.Y, x.extent().Cols); c++ {
			term := x.Coefficient(r, c)
			sum.Add(sum, term.Mul(term, y.Coefficient(row-shift.X-r, col-shift.Y-c)))
		}
	}
	return sum
}

// The extents fall on both sides of every cut-off between the kernels.
func TestKernelsMatchSchoolbook(t *testing.T) {
	rng := testkit.Rand(2)
	for _, test := range []struct {
		semiring          Semiring
		rows, cols, limbs int
		rounds            int
	}{
		{Total(), 1, 1, 2 * longScalarWords, 600},
		{Sizes(12), 1, 10, 3, 200},
		{Omissions(3, 5), 3, 5, 3, 200},
		{Sizes(50), 1, 40, longPolynomialWords / 8, 20},
		{Omissions(5, 9), 5, 8, longPolynomialWords / 8, 20},
	} {
		a := &test.semiring
		p, ok := a.numbers.(*polynomials)
		if !ok {
			p = &a.numbers.(*naturals).polynomials
		}
		draw := func() Value {
			return randomValue(a, rng, Extent{Rows: 1 + rng.IntN(test.rows), Cols: 1 + rng.IntN(test.cols), Bits: (1 + rng.IntN(test.limbs)) * bits.UintSize})
		}
		for round := range testkit.Rounds(test.rounds) {
			x, y, shift := draw(), Word(1), Shift{rng.IntN(min(2, p.rows)), rng.IntN(min(2, p.cols))}
			first, second := Operand{Table: a.TableOf(draw(), x), Index: []uint16{1}}, Operand{}
			if round%3 > 0 {
				y = draw()
				second = Operand{Table: a.TableOf(y), Index: []uint16{0}}
			}
			var m Multiplier
			if shift != (Shift{}) {
				m = shift.multiplier()
			}
			e := p.shifted(a.Bound(first.Table, second.Table, 1), shift)
			z := Operand{Table: a.NewTable(e, randomWords(rng, 2*a.CellWords(e))), Base: 1, Index: []uint16{0}}
			a.NewKernel().Assign(z, first, second, m)
			once := z.Table.Value(1)
			a.NewKernel().Accumulate(z, first, second, m)
			for row := range p.rows {
				for col := range p.cols {
					want := []*big.Int{
						schoolbook(Value{}, x, y, shift, row, col), schoolbook(once, x, y, shift, row, col),
						schoolbook(y, x, y, Shift{}, row, col),
					}
					got := []*big.Int{once.Coefficient(row, col), z.Table.View(1).Coefficient(row, col), a.Add(y, a.Mul(x, y)).Coefficient(row, col)}
					if !slices.EqualFunc(want, got, func(a, b *big.Int) bool { return a.Cmp(b) == 0 }) {
						t.Fatalf("round %d, at (%d, %d) (-want +got):\n%s", round, row, col, testkit.Diff(want, got))
					}
				}
			}
		}
	}
}

func TestLongProducts(t *testing.T) {
	rng, a := testkit.Rand(3), Total()
	for _, test := range []struct{ long, short, piece int }{
		{40, 40, 8}, {100, 3, 8}, {61, 33, 8}, {4000, 4000, maxTransform}, {9000, 7000, 9000}, {70_000, 4000, maxTransform},
	} {
		x, y := asInt(randomWords(rng, test.long)), asInt(randomWords(rng, test.short))
		if a.mulInPieces(new(big.Int), x, y, test.piece).Cmp(new(big.Int).Mul(x, y)) != 0 {
			t.Errorf("%+v: wrong product", test)
		}
	}
}

func TestTransformAtEveryShortLength(t *testing.T) {
	rng, a := testkit.Rand(5), Total()
	ones := func(n int) []uint { return slices.Repeat([]uint{^uint(0)}, n) } // the largest terms
	square := ones(cachedResidues + 1)
	pairs := [][2][]uint{{square, square}, {ones(3 * cachedResidues), ones(cachedResidues)}}
	for n := 1; n < 40; n++ {
		pairs = append(pairs, [2][]uint{randomWords(rng, n), randomWords(rng, 1+rng.IntN(n))})
	}
	for _, pair := range pairs {
		if asInt(a.mulByTransform(pair[0], pair[1])).Cmp(new(big.Int).Mul(asInt(pair[0]), asInt(pair[1]))) != 0 {
			t.Errorf("wrong product of %d and %d words", len(pair[0]), len(pair[1]))
		}
	}
}

func TestDrawsPastAWordAreUniform(t *testing.T) {
	rng, third := testkit.Rand(4), new(big.Int).Lsh(big.NewInt(1), 100)
	var seen [3]int
	for range 3000 {
		draw := below(rng, new(big.Int).Mul(third, big.NewInt(3)))
		seen[draw.Quo(draw, third).Int64()]++
	}
	if slices.Min(seen[:]) < 900 {
		t.Errorf("the thirds were drawn %v times", seen)
	}
}
