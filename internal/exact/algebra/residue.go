package algebra

import (
	"math/big"
	"math/bits"
	"unsafe"

	"github.com/sharpbis/bis/internal/num"
)

// A residue takes 64 bits however long the number that it stands for. A table holds
// it reduced, and a Value as any word of its class. Neither is in Montgomery's form,
// so that Word(n) is n; a multiplier is, and its product comes out plain.
const residueWords = 64 / bits.UintSize

// Residues computes modulo a prime below 2⁶³. It has no weights of its own: they
// come from another semiring's, through [Semiring.Evaluate].
func Residues(field *num.Field) Semiring {
	return Semiring{numbers: residues, rows: 1, cols: 1, field: field}
}

// Evaluate returns the residue of a univariate element at y = point.
func (a *Semiring) Evaluate(v Value, point uint64) Value {
	var sum num.Residue
	var view big.Int
	y := a.field.FromWord(point)
	for degree := v.extent().Cols - 1; degree >= 0; degree-- {
		sum = a.field.Add(a.field.Mul(sum, y), a.field.FromInt(v.viewCoefficient(&view, 0, degree)))
	}
	return Word(a.field.Word(sum))
}

// Residue returns the least number of v's class.
func (a *Semiring) Residue(v Value) uint64 { return v.word % a.field.Modulus() }

func (a *Semiring) addResidues(v, w Value) Value { return Word(a.Residue(v) + a.Residue(w)) }

func (a *Semiring) mulResidues(v, w Value) Value {
	return Word(uint64(a.field.Mul(a.field.FromWord(v.word), num.Residue(w.word))))
}

func residueCells(words []uint) []num.Residue {
	return unsafe.Slice((*num.Residue)(unsafe.Pointer(unsafe.SliceData(words))), len(words)/residueWords)
}

func assignResidues(field num.Field, z, x Operand, m Multiplier) {
	to, from := residueCells(z.words())[:len(x.Index)], residueCells(x.words())
	if !m.scaled {
		for i, at := range x.Index {
			to[i] = from[at]
		}
		return
	}
	for i, at := range x.Index {
		to[i] = field.Mul(from[at], m.residue)
	}
}

func accumulateResidues(field num.Field, z, x, y Operand, m Multiplier) {
	zs, xs, xIndex := residueCells(z.words()), residueCells(x.words()), x.Index[:len(z.Index)]
	switch {
	case y.Table != nil:
		scale := field.One()
		if m.scaled {
			scale = m.residue
		}
		scale = field.FromWord(uint64(scale)) // in Montgomery's form twice, for two products
		ys, yIndex := residueCells(y.words()), y.Index[:len(z.Index)]
		for i, at := range z.Index {
			zs[at] = field.Add(zs[at], field.Mul(field.Mul(xs[xIndex[i]], scale), ys[yIndex[i]]))
		}
	case m.scaled:
		for i, at := range z.Index {
			zs[at] = field.Add(zs[at], field.Mul(xs[xIndex[i]], m.residue))
		}
	default:
		addResidueRows(zs, z.Index, xs, xIndex, num.Residue(field.Modulus()))
	}
}

// addResidueRows takes most of a modular sweep's time. It stands apart so that its
// loop keeps all in registers.
//
//go:noinline
func addResidueRows(z []num.Residue, zIndex []uint16, x []num.Residue, xIndex []uint16, p num.Residue) {
	xIndex = xIndex[:len(zIndex)]
	for i, at := range zIndex {
		sum := z[at] + x[xIndex[i]]
		z[at] = min(sum, sum-p)
	}
}
