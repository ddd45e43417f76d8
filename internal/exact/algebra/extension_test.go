package algebra

import "sync/atomic"

// This file extends the package as a new file of its own would, and nothing else knows of
// it. solvers_test.go sums with what it defines.

// heaviest is an arithmetic of extremes with counts, for integer values on the vertices.
type heaviest struct{ fixedWidth }

// An Extreme is the greatest value of some sets, and how many have it.
type Extreme struct {
	Value int64
	Count uint64
}

// Heaviest gives vertex v the value values[v]. The first left vertices are on the left.
func Heaviest(values []int64, left int) Semiring {
	a := newSemiring(heaviest{2}, nil, nil)
	for v, value := range values {
		a.bases = append(a.bases, newBase(v >= left, Weight{Word(1), Extreme{value, 1}.in(&a)}))
		a.kindOf = append(a.kindOf, int32(v))
	}
	return a
}

// ExtremeOf reads an element of Heaviest.
func ExtremeOf(v Value) Extreme {
	if v.cell == nil {
		return Extreme{Count: v.word}
	}
	return cells[Extreme](v.cell.words)[0]
}

func (e Extreme) in(a *Semiring) Value {
	t := a.newCell(constantOf(1))
	cells[Extreme](t.words)[0] = e
	return a.numbers.settle(t)
}

// Plus returns the extreme of two families that share no set.
func (e Extreme) Plus(f Extreme) Extreme {
	switch {
	case f.Count == 0 || e.Count > 0 && e.Value > f.Value:
		return e
	case e.Count == 0 || f.Value > e.Value:
		return f
	}
	return Extreme{e.Value, e.Count + f.Count}
}

func (e Extreme) times(f Extreme) Extreme { return Extreme{e.Value + f.Value, e.Count * f.Count} }

func (heaviest) traits() traits { return traits{} }

func (heaviest) add(a *Semiring, v, w Value) Value { return ExtremeOf(v).Plus(ExtremeOf(w)).in(a) }

func (heaviest) mul(a *Semiring, v, w Value) Value { return ExtremeOf(v).times(ExtremeOf(w)).in(a) }

func (heaviest) deposit(_ *Table, cell []uint, v Value, n uint32) {
	sum := &cells[Extreme](cell)[0]
	*sum = sum.Plus(ExtremeOf(v).times(Extreme{Count: uint64(n)}))
}

func (heaviest) settle(t *Table) Value {
	if cells[Extreme](t.words)[0].Count == 0 {
		return Value{}
	}
	return Value{cell: t}
}

func (heaviest) assign(k *Kernel, z, x Operand, m Multiplier) { k.overwrite(z, x, Operand{}, m) }

func (heaviest) accumulate(_ *Kernel, z, x, y Operand, _ Multiplier) {
	for i := range z.Index {
		sum, term := &cells[Extreme](z.cell(i))[0], cells[Extreme](x.cell(i))[0]
		if y.Table != nil {
			term = term.times(cells[Extreme](y.cell(i))[0])
		}
		*sum = sum.Plus(term)
	}
}

// backwards stands for a vector kernel for the naturals. It takes over the blocks that it
// can do, those of one word, and leaves all else to the arithmetic that it embeds.
type backwards struct {
	naturals
	blocks *atomic.Int64
}

// Backwards is Total with another kernel, which counts the blocks that it takes.
func Backwards(blocks *atomic.Int64) Semiring {
	return newSemiring(&backwards{*total.numbers.(*naturals), blocks}, total.bases, nil)
}

func (b *backwards) accumulate(k *Kernel, z, x, y Operand, m Multiplier) {
	if y.Table != nil || z.Table.limbs > 1 {
		b.naturals.accumulate(k, z, x, y, m)
		return
	}
	b.blocks.Add(1)
	for i := len(z.Index) - 1; i >= 0; i-- {
		z.cell(i)[0] += x.cell(i)[0]
	}
}
