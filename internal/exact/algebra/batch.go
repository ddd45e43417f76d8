package algebra

import "math/bits"

// An Operand selects the entries Base+Index[0], Base+Index[1], ... of a table.
type Operand struct {
	Table *Table
	Base  int
	Index []uint16

	Distinct bool // no entry is selected twice, so several may be written at once
	col      int  // the coefficient that a kernel for plain numbers sees
}

func (o Operand) words() []uint { return o.Table.words[o.Base*o.Table.stride()+o.col*o.Table.limbs:] }

// Accumulate adds m·x·y to z, entry by entry. A y with no table stands for 1. The
// table of z must have room for the sums: see [Semiring.Bound].
func (k *Kernel) Accumulate(z, x, y Operand, m Multiplier) {
	switch a := k.semiring; a.numbers {
	case floats:
		accumulateFloats(z, x, y, m)
	case residues:
		accumulateResidues(*a.field, z, x, y, m)
	default:
		k.accumulateNaturals(z, x, y, m.shift)
	}
}

func (k *Kernel) accumulateNaturals(z, x, y Operand, shift Shift) {
	if y.Table != nil && x.Table.used.Bits < y.Table.used.Bits {
		x, y = y, x
	}
	switch limbs := x.Table.used.limbs(); {
	case k.semiring.IsScalar() && shift == Shift{} && limbs < len(scalarKernels):
		if y.Table == nil {
			scalarKernels[limbs].add(z, x)
		} else {
			scalarKernels[limbs].mulAdd(z, x, y)
		}
	case k.semiring.signed && y.Table != nil && limbs < len(scalarKernels):
		for x.col = range x.Table.used.Cols {
			for y.col = range y.Table.used.Cols {
				z.col = (x.col + y.col) % 2 // y² is 1
				scalarKernels[limbs].mulAdd(z, x, y)
			}
		}
	case y.Table != nil:
		for i, at := range z.Index {
			k.mulAddCell(z.Table, z.Table.cell(z.Base+int(at)),
				x.Table, x.Table.cell(x.Base+int(x.Index[i])),
				y.Table, y.Table.cell(y.Base+int(y.Index[i])), shift)
		}
	case alignedRows(z.Table, x.Table, shift):
		to, from := z.words()[shift.Y*z.Table.limbs:], x.words()
		zStride, xStride := z.Table.stride(), x.Table.stride()
		n := rowWords(z.Table, x.Table, shift)
		for i, at := range z.Index {
			addRow(to[int(at)*zStride:][:n], from[int(x.Index[i])*xStride:][:n])
		}
	default:
		for i, at := range z.Index {
			addCell(z.Table, z.Table.cell(z.Base+int(at)), x.Table, x.Table.cell(x.Base+int(x.Index[i])), shift)
		}
	}
}

// Assign is Accumulate onto entries that hold anything. They must be
// consecutive, so z.Index gives only their number.
func (k *Kernel) Assign(z, x, y Operand, m Multiplier) {
	switch limbs := z.Table.limbs; {
	case y.Table != nil || m.shift != Shift{} || !alignedRows(z.Table, x.Table, Shift{}):
		z.Table.Clear(z.Base, len(z.Index))
		k.Accumulate(z, x, y, m)
	case k.semiring.numbers == floats:
		assignFloats(z, x, m)
	case k.semiring.numbers == residues:
		assignResidues(*k.semiring.field, z, x, m)
	case k.semiring.IsScalar() && limbs < len(scalarKernels):
		scalarKernels[limbs].assign(z, x)
	default:
		to, from := z.words(), x.words()
		zStride, xStride := z.Table.stride(), x.Table.stride()
		n := rowWords(z.Table, x.Table, Shift{})
		for i, at := range x.Index {
			cell := to[i*zStride:][:zStride]
			copy(cell, from[int(at)*xStride:][:n])
			clear(cell[n:])
		}
	}
}

// alignedRows reports whether a cell of src adds to a cell of dst as one integer.
func alignedRows(dst, src *Table, shift Shift) bool {
	return dst.head == 0 && dst.rows == 1 && dst.limbs == src.limbs && shift.X == 0 && shift.Y < dst.cols
}

// rowWords returns the length of that integer.
func rowWords(dst, src *Table, shift Shift) int {
	return min(src.used.Cols, dst.cols-shift.Y) * dst.limbs
}

// Dot returns the sum of the products of n entries of s and t, from the given one on.
func (k *Kernel) Dot(s, t *Table, from, n int) Value {
	sum := k.semiring.newCell(k.semiring.Bound(s, t, bits.Len(uint(n))))
	const batch = 256
	var same, rising [batch]uint16
	for i := range min(n, len(rising)) {
		rising[i] = uint16(i)
	}
	for end := from + n; from < end && !k.semiring.stopped(); from += len(rising) {
		n := min(len(rising), end-from)
		k.Accumulate(Operand{Table: sum, Index: same[:n]},
			Operand{Table: s, Base: from, Index: rising[:n]}, Operand{Table: t, Base: from, Index: rising[:n]}, Multiplier{})
	}
	return settle(sum)
}
