package algebra

import (
	"math/big"

	"github.com/sharpbis/bis/internal/num"
)

// residues take 64 bits each, however long the numbers that they stand for. A table holds
// one reduced, and a Value as any word of its class. Neither is in Montgomery's form,
// so that Word(n) is n; a multiplier is, and its product comes out plain.
type residues struct {
	fixedWidth
	field *num.Field
}

var _ scaler = residues{}

// Residues computes modulo a prime below 2⁶³. The field may be nil for pricing. Its own
// weights are 1: those of interest come from another semiring, through [Semiring.Evaluate].
func Residues(field *num.Field) Semiring {
	return newSemiring(residues{1, field}, total.bases, nil)
}

// Evaluate returns, in a semiring of Residues, a univariate element at y = point.
func (a *Semiring) Evaluate(v Value, point uint64) Value {
	field := a.numbers.(residues).field
	var sum num.Residue
	var view big.Int
	y := field.FromWord(point)
	for degree := v.extent().Cols - 1; degree >= 0; degree-- { // Horner's rule
		sum = field.Add(field.Mul(sum, y), field.FromInt(v.viewCoefficient(&view, 0, degree)))
	}
	return Word(field.Word(sum))
}

// Residue returns the least number of v's class, in a semiring of Residues.
func (a *Semiring) Residue(v Value) uint64 { return a.numbers.(residues).reduced(v) }

func (r residues) reduced(v Value) uint64 { return v.word % r.field.Modulus() }

func (residues) traits() traits { return traits{scalesByAll: true} }

func (r residues) add(_ *Semiring, v, w Value) Value {
	return Word(r.reduced(v) + r.reduced(w)) // both are below 2⁶³
}

func (r residues) mul(_ *Semiring, v, w Value) Value {
	return Word(uint64(r.field.Mul(r.field.FromWord(v.word), num.Residue(w.word))))
}

func (r residues) deposit(_ *Table, cell []uint, v Value, n uint32) {
	sum := &cells[num.Residue](cell)[0]
	*sum = r.field.Add(*sum, r.field.Mul(r.field.FromWord(uint64(n)), num.Residue(v.word)))
}

func (residues) settle(t *Table) Value { return Word(cells[uint64](t.words)[0]) }

func residueMultiplier(x num.Residue) Multiplier { return Multiplier{true, [2]uint64{uint64(x)}} }

func (r residues) scale(m Multiplier) num.Residue {
	if !m.scales {
		return r.field.One()
	}
	return num.Residue(m.words[0])
}

func (r residues) multiplier(v Value) Multiplier {
	return residueMultiplier(r.field.FromWord(v.word))
}

func (r residues) times(m, n Multiplier) Multiplier {
	return residueMultiplier(r.field.Mul(r.scale(m), r.scale(n)))
}

func (residues) widen(e Extent, _ Weight) Extent { return e }

func (residues) assign(k *Kernel, z, x Operand, m Multiplier) {
	if m.scales { // which takes a vertex that weighs other than 1 when it is Out
		k.overwrite(z, x, Operand{}, m)
		return
	}
	gather[num.Residue](z, x)
}

func (r residues) accumulate(_ *Kernel, z, x, y Operand, m Multiplier) {
	zs, xs := cells[num.Residue](z.words()), cells[num.Residue](x.words())
	xIndex := x.Index[:len(z.Index)]
	field, scale := *r.field, r.scale(m) // a copy, which no store to a table can alias
	if y.Table == nil {
		for i, at := range z.Index {
			zs[at] = field.Add(zs[at], field.Mul(xs[xIndex[i]], scale))
		}
		return
	}
	scale = field.FromWord(uint64(scale)) // in Montgomery's form twice, for two products
	ys, yIndex := cells[num.Residue](y.words()), y.Index[:len(z.Index)]
	for i, at := range z.Index {
		zs[at] = field.Add(zs[at], field.Mul(field.Mul(xs[xIndex[i]], scale), ys[yIndex[i]]))
	}
}
