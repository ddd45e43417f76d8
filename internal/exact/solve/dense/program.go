package dense

import "math/bits"

// The first cells hold 0, 1 and then, for each kind, its weights over its Out: In,
// and 1 + In.
const zeroCell, oneCell = 0, 1

func inCell(kind int32) int32     { return 2 + 2*kind }
func eitherCell(kind int32) int32 { return 3 + 2*kind }

// An instruction does an operation for every subset of some vertices.
type instruction struct {
	cells    [3]int32 // of z, x and y for the empty subset
	strides  int32    // where its strides begin
	vertices uint8
	op       operation
}

type operation uint8

// The vector kernel relies on this order.
const (
	opSet  operation = iota // z = x·y
	opAdd                   // z += x·y
	opCopy                  // z = x, with a y of 1
)

// A stride moves z, x and y on, in bytes. An instruction's first stride takes its
// first vertex In. Stride k ≥ 1 takes vertex k In, and those from 1 to k-1 Out.
type stride [3]int64

// A program computes a sum in straight-line code.
type program struct {
	instructions []instruction
	strides      []stride
	lanes        int   // of a cell
	constants    int32 // cells that are given
	cells        int32
	result       int32
}

// emit appends an instruction over the subsets of some vertices.
func (p *program) emit(z, x, y view, vertices mask, op operation) {
	p.instructions = append(p.instructions, instruction{
		cells: [3]int32{z.cell, x.cell, y.cell}, strides: int32(len(p.strides)),
		vertices: uint8(bits.OnesCount32(vertices)), op: op,
	})
	var travelled stride
	for rest := vertices; rest != 0; rest &= rest - 1 {
		vertex := rest & -rest
		var s stride
		for i, stored := range [...]mask{z.stored, x.stored, y.stored} {
			if stored&vertex != 0 {
				s[i] = int64(p.lanes*laneBytes) << bits.OnesCount32(stored&(vertex-1))
			}
			// The kernels step through the subsets as a counter does, so a stride must also
			// undo those of the vertices below it. The first is an offset, and never a step.
			if rest != vertices {
				s[i] -= travelled[i]
				travelled[i] += s[i] + travelled[i]
			}
		}
		p.strides = append(p.strides, s)
	}
}
