package subsets

import (
	"slices"

	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/graph/csr"
)

// enclosures describe the columns that a set of a few rows can enclose, that
// is, hold every neighbour of. Only the vertices next to such a column are
// rows here, and those next to the most come last, where they cost least.
type enclosures struct {
	weight int     // of all these columns; isolated ones are left out
	gain   []int32 // for each row, the weight of the columns that it alone encloses

	// The columns of two rows or more, by their last row but one.
	start      []int32
	hyperedges []hyperedge
	rowsOf     csr.Rows
}

// A hyperedge is a class of columns that its last row encloses, once the others
// are picked.
type hyperedge struct {
	last, weight int32
	from, to     int32 // the rows before the last two, in rowsOf.Adjacent
}

func newEnclosures(c *meter, s *side, picks int) (*enclosures, error) {
	var weights []int32
	verticesOf := csr.Rows{Start: []int32{0}}
	for _, column := range s.other.twins().classes {
		neighbors := s.graph.Neighbors(column.member)
		// An isolated column is the caller's to count, and the picks cannot hold a longer one.
		if len(neighbors) == 0 || len(neighbors) > picks {
			continue
		}
		for _, v := range neighbors {
			verticesOf.Adjacent = append(verticesOf.Adjacent, v-int32(s.first))
		}
		verticesOf.Start = append(verticesOf.Start, int32(len(verticesOf.Adjacent)))
		weights = append(weights, column.size)
		if err := c.spend(passSteps * len(neighbors)); err != nil {
			return nil, err
		}
	}
	rows := renumberByUse(verticesOf.Adjacent, s.size)
	// The new numbers have left the lists out of order, and transposing twice sorts them.
	columnsOf, err := transposed(c, verticesOf, rows)
	if err != nil {
		return nil, err
	}
	e := &enclosures{gain: make([]int32, rows), start: make([]int32, 1, rows+1)}
	e.rowsOf, err = transposed(c, columnsOf, len(weights))
	if err != nil {
		return nil, err
	}
	for row := range rows {
		for _, column := range columnsOf.Row(row) {
			from, to := e.rowsOf.Start[column], e.rowsOf.Start[column+1]
			switch {
			case to-from == 1:
				e.gain[row] += weights[column]
			// Picks ascend, so only at its last row but one can a column come to lack a single
			// row that may still be picked.
			case int(e.rowsOf.Adjacent[to-2]) == row:
				e.hyperedges = append(e.hyperedges, hyperedge{e.rowsOf.Adjacent[to-1], weights[column], from, to - 2})
			default:
				continue
			}
			e.weight += int(weights[column])
		}
		e.start = append(e.start, int32(len(e.hyperedges)))
		if err := c.spend(buildSteps * len(columnsOf.Row(row))); err != nil {
			return nil, err
		}
	}
	return e, c.spend(s.graph.Len())
}

// renumberByUse replaces the items, which are below n, by numbers from 0 that
// rise with how often an item occurs. It returns how many differ.
func renumberByUse(items []int32, n int) int {
	uses := make([]int32, n)
	for _, item := range items {
		uses[item]++
	}
	// The counts are not needed once they are sorted, so the numbers take their place.
	order, number := adjacency.ByFallingDegree(uses, 0), uses
	for i, item := range order {
		number[item] = int32(len(order) - 1 - i)
	}
	for i, item := range items {
		items[i] = number[item]
	}
	return len(order)
}

// An enclosureKernel keeps gains, the columns that a row would newly enclose,
// up to date.
type enclosureKernel struct {
	gainTable
	tables *enclosures
	picked []bool
}

func (e *enclosures) newKernel(c *meter) kernel { return e.newEnclosureKernel(c) }

func (e *enclosures) newEnclosureKernel(c *meter) *enclosureKernel {
	return &enclosureKernel{gainTable{meter: c, gain: slices.Clone(e.gain)}, e, make([]bool, len(e.gain))}
}

func (k *enclosureKernel) push(row int) {
	k.begin()
	k.picked[row] = true
	e := k.tables
	hyperedges := e.hyperedges[e.start[row]:e.start[row+1]]
	k.meter.steps += int64(len(hyperedges))
nextEdge:
	for _, p := range hyperedges {
		for i := p.from; i < p.to; i++ {
			// An earlier row that was passed over can no longer be picked.
			if !k.picked[e.rowsOf.Adjacent[i]] {
				continue nextEdge
			}
		}
		k.add(p.last, p.weight)
	}
}

func (k *enclosureKernel) pop(row int) {
	k.picked[row] = false
	k.undo()
}
