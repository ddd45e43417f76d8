package algebra

import (
	"math"
	"math/big"

	"github.com/sharpbis/bis/internal/num"
)

// floats are the reals from 0 up. Each value and each table counts its roundings, which
// is a running error analysis. A result is 0 only if the truth is, so 0 needs no count.
type floats struct{ fixedWidth }

// floatWords is the width of a float, in 64-bit words.
const floatWords = 2

var (
	_ divider = floats{}
	_ scaler  = floats{}
)

// A Fugacity is the weight of a base kind when it is In: finite, and not negative.
type Fugacity struct {
	Right bool // the side of the vertices that have it
	In    float64
}

// Real is Weighted in floating point. Read a sum with [Value.Float].
func Real(fugacities []Fugacity, kindOf []int32) Semiring {
	bases := make([]base, len(fugacities))
	for kind, f := range fugacities {
		bases[kind] = newBase(f.Right, Weight{Word(1), fromFloat64(f.In)})
	}
	return newSemiring(floats{floatWords}, bases, kindOf)
}

func (floats) traits() traits { return traits{rounds: true, scalesByAll: true} }

// A float is mantissa·2^(exponent-bias). Its exponent cannot overflow, so a sum or
// a product is off by a factor within 1 ± 2⁻⁵³, whatever the weights.
//
// The mantissa is 0 or at least 1. Kernels let it grow, within the Bits of their
// table's extent, and Measure scales it back long before it could overflow. The bias
// makes a cleared cell the least of floats, so that adding to it needs no test.
type float struct {
	mantissa float64
	exponent int64
}

const (
	bias = 1 << 60

	// A table's mantissas are scaled back once they may have more bits than this. A
	// step multiplies two, and adds under 100 bits, which is far from 1023 - 53.
	looseBits = 300

	// The fields of a float64.
	fractionBits = 52
	float64Bias  = 1023
)

// downscale returns 2^e for e ≤ 0, or 0 where that is no normal float64.
func downscale(e int64) float64 {
	return math.Float64frombits(uint64(max(e+float64Bias, 0)) << fractionBits)
}

// plus rounds once. Its products are exact, or else they drop a term that is less
// than 2⁻⁵³ of the other.
func (f float) plus(g float) float {
	top := max(f.exponent, g.exponent) // one of the two scales is 1, and no branch asks which
	return float{f.mantissa*downscale(f.exponent-top) + g.mantissa*downscale(g.exponent-top), top}
}

// times rounds once. A zero keeps an exponent far below that of any other float, since
// a product loses the bias that only one of its factors has. So plus never drops a term
// in favour of a zero.
func (f float) times(g float) float {
	// The conversion forbids fusing the product with a sum, which only some machines do.
	return float{float64(f.mantissa * g.mantissa), max(f.exponent+g.exponent-bias, 0)}
}

// normal returns f with a mantissa below 2.
func (f float) normal() float {
	if f.mantissa == 0 {
		return float{}
	}
	fraction, e := math.Frexp(f.mantissa)
	return float{2 * fraction, f.exponent + int64(e) - 1}
}

// value returns f, after so many roundings, as a Value.
func (f float) value(roundings float64) Value {
	if f.mantissa == 0 {
		return Value{}
	}
	both := new(struct { // in one allocation
		table Table
		words [floatWords * wordLimbs]uint
	})
	t := &both.table
	t.layout = fixedWidth(floatWords).layout(Extent{})
	t.numbers = floats{floatWords}
	t.used = Extent{Rows: 1, Cols: 1, Bits: 1, roundings: roundings}
	t.words = both.words[:]
	cells[float](t.words)[0] = f.normal()
	return Value{cell: t}
}

func fromFloat64(x float64) Value {
	if x == 1 { // as a word, it is never multiplied by, and costs no rounding
		return Word(1)
	}
	return float{x, bias}.value(0)
}

// float returns an element of Real in normal form, and how often it has been rounded.
func (v Value) float() (f float, roundings float64) {
	if v.cell == nil {
		return float{float64(v.word), bias}.normal(), wordRoundings(v.word)
	}
	return cells[float](v.cell.words)[0], v.cell.used.roundings
}

// wordRoundings returns how often a word is rounded on its way to a float.
func wordRoundings(word uint64) float64 {
	if word > 1<<(fractionBits+1) {
		return 1
	}
	return 0
}

// Float returns a natural number or a float, and how often it has been rounded on
// its way: it is off by a factor within (1 ± 2⁻⁵³)^±roundings. If it came from a
// [Semiring.Sub], as a marginal may, its error is that share of the total instead.
func (v Value) Float() (x num.Float, roundings float64) {
	if v == (Value{}) {
		return x, 0
	}
	if v.cell != nil && v.cell.numbers != (floats{floatWords}) {
		// A long natural number, which a total gives where all the weights are 1.
		var view big.Int
		var mantissa big.Float
		exponent := new(big.Float).SetInt(v.viewCoefficient(&view, 0, 0)).MantExp(&mantissa)
		nearest, _ := mantissa.Float64()
		v = float{nearest, bias + int64(exponent)}.value(1)
	}
	f, roundings := v.float()
	return num.NewFloat(f.mantissa).Mul(num.Pow2(f.exponent - bias)), roundings
}

func (floats) add(_ *Semiring, v, w Value) Value {
	f, r := v.float()
	g, s := w.float()
	// No term is negative, so the sum's relative error lies between those of its terms.
	return f.plus(g).value(max(r, s) + 1)
}

func (floats) mul(_ *Semiring, v, w Value) Value {
	f, r := v.float()
	g, s := w.float()
	return f.times(g).value(r + s + 1)
}

func (floats) quo(v, w Value) Value {
	f, r := v.float()
	g, s := w.float()
	return float{f.mantissa / g.mantissa, f.exponent - g.exponent + bias}.value(r + s + 1)
}

// sub counts roundings of v, since no bound relative to the difference holds.
func (floats) sub(v, w Value) Value {
	f, r := v.float()
	g, s := w.float()
	g.mantissa = -g.mantissa
	difference := f.plus(g)
	if difference.mantissa <= 0 {
		// A 0 would pass for exact. This is far less than one rounding of v.
		const tiny = 0x1p-100
		difference = float{tiny * f.mantissa, f.exponent}
	}
	return difference.value(r + s + 2)
}

func (floats) deposit(_ *Table, cell []uint, v Value, n uint32) {
	f, _ := v.float() // its roundings are in the table's extent
	sum := &cells[float](cell)[0]
	*sum = sum.plus(f.times(float{float64(n), bias}))
}

func (floats) settle(t *Table) Value { return cells[float](t.words)[0].value(t.used.roundings) }

func (floats) bound(e, f Extent, logTerms int) Extent {
	if f.Rows > 0 {
		e.Bits += f.Bits
		e.roundings += f.roundings + 1
	}
	e.Bits += logTerms
	// The kernels add in a row, so a term is rounded once for each that follows it.
	e.roundings += math.Ldexp(1, logTerms)
	return e
}

func (floats) measure(t *Table, _ bool) {
	if t.used.Bits <= looseBits { // the bound does as well, and saves a pass
		return
	}
	entries := cells[float](t.words)
	for i, f := range entries {
		entries[i] = f.normal() // which is exact
	}
	t.used.Bits = 1
}

func (f float) multiplier() Multiplier {
	return Multiplier{true, [2]uint64{math.Float64bits(f.mantissa), uint64(f.exponent)}}
}

func (m Multiplier) float() float {
	if !m.scales {
		return float{1, bias}
	}
	return float{math.Float64frombits(m.words[0]), int64(m.words[1])}
}

func (floats) multiplier(v Value) Multiplier {
	f, _ := v.float()
	return f.multiplier()
}

func (floats) times(m, n Multiplier) Multiplier {
	return m.float().times(n.float()).normal().multiplier()
}

func (floats) widen(e Extent, w Weight) Extent {
	e.Bits++ // a multiplier is normal
	// Each weight is rounded into the multiplier, or with it into the term.
	e.roundings += max(w[Out].extent().roundings, w[In].extent().roundings) + 1
	return e
}

func (floats) assign(_ *Kernel, z, x Operand, m Multiplier) {
	if !m.scales {
		gather[float](z, x)
		return
	}
	to, from, scale := cells[float](z.words())[:len(x.Index)], cells[float](x.words()), m.float()
	for i, at := range x.Index {
		to[i] = from[at].times(scale)
	}
}

func (floats) accumulate(_ *Kernel, z, x, y Operand, m Multiplier) {
	zs, xs, xIndex := cells[float](z.words()), cells[float](x.words()), x.Index[:len(z.Index)]
	scale := m.float() // a product by 1 is exact, so it adds nothing to the count
	if y.Table == nil {
		for i, at := range z.Index {
			zs[at] = zs[at].plus(xs[xIndex[i]].times(scale))
		}
		return
	}
	ys, yIndex := cells[float](y.words()), y.Index[:len(z.Index)]
	for i, at := range z.Index {
		zs[at] = zs[at].plus(xs[xIndex[i]].times(scale).times(ys[yIndex[i]]))
	}
}
