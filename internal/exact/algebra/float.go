package algebra

import (
	"math"
	"math/big"
	"unsafe"

	"github.com/sharpbis/bis/internal/num"
)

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

	floatWords = int(unsafe.Sizeof(float{}) / unsafe.Sizeof(uint(0)))
)

var floatOne = float{1, bias}

// downscale returns 2^e for e ≤ 0, or 0 where that is no normal float64.
func downscale(e int64) float64 {
	return math.Float64frombits(uint64(max(e+float64Bias, 0)) << fractionBits)
}

// plus rounds once. Its products are exact, or else they drop a term that is less
// than 2⁻⁵³ of the other.
func (f float) plus(g float) float {
	top := max(f.exponent, g.exponent)
	return float{f.mantissa*downscale(f.exponent-top) + g.mantissa*downscale(g.exponent-top), top}
}

// times rounds once. A zero keeps an exponent far below that of any other float.
func (f float) times(g float) float {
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

func floatCells(words []uint) []float {
	return unsafe.Slice((*float)(unsafe.Pointer(unsafe.SliceData(words))), len(words)/floatWords)
}

// value returns f, after so many roundings, as a Value.
func (f float) value(roundings float64) Value {
	if f.mantissa == 0 {
		return Value{}
	}
	both := new(struct {
		table Table
		words [floatWords]uint
	})
	both.table = Table{layout: fixedLayout(floats), used: constantOf(1), words: both.words[:]}
	both.table.used.roundings = roundings
	floatCells(both.words[:])[0] = f.normal()
	return Value{cell: &both.table}
}

func fromFloat64(x float64) Value {
	if x == 1 {
		return Word(1)
	}
	return float{x, bias}.value(0)
}

// float returns v in normal form, and how often it has been rounded.
func (v Value) float() (f float, roundings float64) {
	switch {
	case v.cell == nil:
		if v.word > 1<<(fractionBits+1) {
			roundings = 1
		}
		return float{float64(v.word), bias}.normal(), roundings
	case v.cell.numbers == floats:
		return floatCells(v.cell.words)[0], v.cell.used.roundings
	}
	var view big.Int
	var mantissa big.Float
	exponent := new(big.Float).SetInt(v.viewCoefficient(&view, 0, 0)).MantExp(&mantissa)
	nearest, _ := mantissa.Float64()
	return float{nearest, bias + int64(exponent)}.normal(), 1
}

// Float returns a natural number or a float, and how often it has been rounded on
// its way: it is off by a factor within (1 ± 2⁻⁵³)^±roundings.
func (v Value) Float() (x num.Float, roundings float64) {
	f, roundings := v.float()
	if f.mantissa == 0 {
		return x, roundings
	}
	return num.NewFloat(f.mantissa).Mul(num.Pow2(f.exponent - bias)), roundings
}

func addFloats(v, w Value) Value {
	f, r := v.float()
	g, s := w.float()
	return f.plus(g).value(max(r, s) + 1)
}

func mulFloats(v, w Value) Value {
	f, r := v.float()
	g, s := w.float()
	return f.times(g).value(r + s + 1)
}

func quoFloats(v, w Value) Value {
	f, r := v.float()
	g, s := w.float()
	return float{f.mantissa / g.mantissa, f.exponent - g.exponent + bias}.value(r + s + 1)
}

// subFloats counts roundings of v, since no bound relative to the difference holds.
// So that the count is not lost, a difference that vanishes becomes a tiny part of v.
func subFloats(v, w Value) Value {
	const tiny = 0x1p-100
	f, r := v.float()
	g, s := w.float()
	g.mantissa = -g.mantissa
	difference := f.plus(g)
	if difference.mantissa <= 0 {
		difference = float{tiny * f.mantissa, f.exponent}
	}
	return difference.value(r + s + 2)
}

// boundFloats is Bound. A term is rounded in its product, and at most once for
// each term of its sum.
func boundFloats(s, t *Table, logTerms int) Extent {
	e := s.used
	if t != nil {
		e.Bits += t.used.Bits
		e.roundings += t.used.roundings + 1
	}
	e.Bits += logTerms
	e.roundings += math.Ldexp(1, logTerms)
	return e
}

func (t *Table) measureFloats() {
	if t.used.Bits <= looseBits {
		return
	}
	cells := floatCells(t.words)
	for i, f := range cells {
		cells[i] = f.normal()
	}
	t.used.Bits = 1
}

func (m Multiplier) asFloat() float {
	if m.scaled {
		return m.float
	}
	return floatOne
}

func assignFloats(z, x Operand, m Multiplier) {
	to, from := floatCells(z.words())[:len(x.Index)], floatCells(x.words())
	if !m.scaled {
		for i, at := range x.Index {
			to[i] = from[at]
		}
		return
	}
	for i, at := range x.Index {
		to[i] = from[at].times(m.float)
	}
}

func accumulateFloats(z, x, y Operand, m Multiplier) {
	zs, xs, xIndex := floatCells(z.words()), floatCells(x.words()), x.Index[:len(z.Index)]
	scale := m.asFloat()
	if y.Table == nil {
		done := 0
		if z.Distinct {
			done = accumulateFloatsVector(zs, z.Index, xs, xIndex, scale)
		}
		for i := done; i < len(xIndex); i++ {
			zs[z.Index[i]] = zs[z.Index[i]].plus(xs[xIndex[i]].times(scale))
		}
		return
	}
	ys, yIndex := floatCells(y.words()), y.Index[:len(z.Index)]
	for i, at := range z.Index {
		zs[at] = zs[at].plus(xs[xIndex[i]].times(scale).times(ys[yIndex[i]]))
	}
}
