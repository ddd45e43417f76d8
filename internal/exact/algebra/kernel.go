package algebra

import (
	"math/big"
	"math/bits"
)

// A Kernel does arithmetic on blocks of table entries. It holds scratch space, so each
// goroutine needs its own.
type Kernel struct {
	semiring    *Semiring
	left, right []uint
	product     big.Int
}

// NewKernel returns a kernel for tables of this semiring.
func (a *Semiring) NewKernel() *Kernel { return &Kernel{semiring: a} }

// An Operand selects a block: the entries Base+Index[0], Base+Index[1], ... of a table.
type Operand struct {
	Table *Table
	Base  int
	Index []uint16

	offset int // words to skip in each cell, for a kernel that is to see one coefficient
}

// words returns the table's storage from the entry Base on.
func (o Operand) words() []uint { return o.Table.words[o.Base*o.Table.stride()+o.offset:] }

// cell returns the i-th entry of the block.
func (o *Operand) cell(i int) []uint { return o.Table.cell(o.Base + int(o.Index[i])) }

// Accumulate adds m·x·y to z, entry by entry. A y with no table stands for 1. The
// table of z must have room for the sums: see [Semiring.Bound]. z may select an entry
// more than once, and its terms are then added in order.
func (k *Kernel) Accumulate(z, x, y Operand, m Multiplier) {
	k.semiring.numbers.accumulate(k, z, x, y, m)
}

// Assign is Accumulate onto entries that hold anything. They must be
// consecutive: z.Index is 0, 1, 2, ...
func (k *Kernel) Assign(z, x, y Operand, m Multiplier) {
	if y.Table != nil { // beside the products, a pass to clear costs little
		k.overwrite(z, x, y, m)
		return
	}
	k.semiring.numbers.assign(k, z, x, m)
}

// overwrite is Assign in two passes.
func (k *Kernel) overwrite(z, x, y Operand, m Multiplier) {
	z.Table.Clear(z.Base, len(z.Index))
	k.Accumulate(z, x, y, m)
}

// The indices of the blocks of a dot product, which are never written: one entry
// again and again, and consecutive ones.
var same, rising = func() (same, rising [256]uint16) {
	for i := range rising {
		rising[i] = uint16(i)
	}
	return same, rising
}()

// Dot returns the sum of the products of n entries of s and t, from the given one on.
func (k *Kernel) Dot(s, t *Table, from, n int) Value {
	a := k.semiring
	sum := a.newCell(a.Bound(s, t, bits.Len(uint(n))))
	// The blocks are short, so that the indices can be shared and a stop is seen soon.
	for end := from + n; from < end && !a.stopped(); from += len(rising) {
		index := rising[:min(len(rising), end-from)]
		x := Operand{Table: s, Base: from, Index: index}
		y := Operand{Table: t, Base: from, Index: index}
		k.Accumulate(Operand{Table: sum, Index: same[:len(index)]}, x, y, Multiplier{})
	}
	return a.numbers.settle(sum)
}
