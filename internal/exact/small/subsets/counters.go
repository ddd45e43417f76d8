package subsets

import (
	"slices"

	"github.com/sharpbis/bis/internal/graph/csr"
)

// A change records that a row's gain went from one value to another.
type change struct{ row, from, to int32 }

// A gainTable keeps every row's gain, with the changes that pop must undo.
type gainTable struct {
	meter   *meter
	gain    []int32
	changes []change
	marks   []int // where each push's changes begin
}

func (l *gainTable) gains(rows span) []int32 { return l.gain[rows.from:rows.to] }

func (l *gainTable) latest() []change { return l.changes[l.marks[len(l.marks)-1]:] }

func (l *gainTable) begin() { l.marks = append(l.marks, len(l.changes)) }

func (l *gainTable) add(row, amount int32) {
	from := l.gain[row]
	l.gain[row] = from + amount
	l.changes = append(l.changes, change{row, from, from + amount})
}

func (l *gainTable) undo() {
	latest := l.latest()
	// Backwards, since one push may change a row more than once.
	for i := len(latest) - 1; i >= 0; i-- {
		l.gain[latest[i].row] = latest[i].from
	}
	l.changes = l.changes[:len(l.changes)-len(latest)]
	l.marks = l.marks[:len(l.marks)-1]
	// The price covers the change and its undoing, so add need not count.
	l.meter.steps += changeSteps * int64(len(latest))
}

// transposed returns the same table by its n columns, each ascending. Unlike
// that of package csr it polls, since a large table takes longer than a context may wait.
func transposed(c *meter, table csr.Rows, n int) (csr.Rows, error) {
	start := make([]int32, n+2) // shifted by one, so that filling leaves it in place
	for _, column := range table.Adjacent {
		start[column+2]++
	}
	for column := range n {
		start[column+2] += start[column+1]
	}
	to := make([]int32, len(table.Adjacent))
	for row := range len(table.Start) - 1 {
		columns := table.Row(row)
		for _, column := range columns {
			to[start[column+1]] = int32(row)
			start[column+1]++
		}
		if err := c.spend(passSteps * (1 + len(columns))); err != nil {
			return csr.Rows{}, err
		}
	}
	return csr.Rows{Start: start[:n+1], Adjacent: to}, nil
}

// lists hold the rows and the columns as lists, with twin columns merged.
type lists struct {
	columns   []class
	columnsOf csr.Rows
	rowsOf    csr.Rows
	degree    []int32 // of each row, with the twins
}

func newLists(c *meter, s *side, rows *rowSet) (*lists, error) {
	columns := s.other.twins()
	columnOf := s.other.rowNumbers(columns)
	l := &lists{columns: columns.classes, degree: make([]int32, len(rows.classes))}
	l.columnsOf = csr.Rows{Start: make([]int32, 1, len(rows.classes)+1), Adjacent: make([]int32, 0, s.graph.NumEdges())}
	for row, class := range rows.classes {
		neighbors := s.graph.Neighbors(class.member)
		for _, v := range neighbors {
			// Of a class of twin columns only the named member is kept, with the weight of
			// all.
			if column := columnOf[int(v)-s.other.first]; column >= 0 {
				l.columnsOf.Adjacent = append(l.columnsOf.Adjacent, column)
			}
		}
		l.columnsOf.Start = append(l.columnsOf.Start, int32(len(l.columnsOf.Adjacent)))
		l.degree[row] = int32(len(neighbors))
		if err := c.spend(passSteps * (1 + len(neighbors))); err != nil {
			return nil, err
		}
	}
	var err error
	l.rowsOf, err = transposed(c, l.columnsOf, len(l.columns))
	if err != nil {
		return nil, err
	}
	return l, nil
}

// A counterKernel keeps gains, the columns that a row would newly cover, up to
// date. A push reaches only the rows that share a column with the new one.
type counterKernel struct {
	*lists
	gainTable
	covers []int32 // the picked rows of each column
}

func (l *lists) newKernel(c *meter) kernel {
	return &counterKernel{l, gainTable{meter: c, gain: slices.Clone(l.degree)}, make([]int32, len(l.columns))}
}

func (k *counterKernel) push(row int) {
	k.begin()
	for _, column := range k.columnsOf.Row(row) {
		k.covers[column]++
		// An earlier pick has taken this column out of every gain.
		if k.covers[column] > 1 {
			continue
		}
		rows, weight := k.rowsOf.Row(int(column)), k.columns[column].size
		// Picks ascend, so only later rows matter. The row itself is in the list, and ends the
		// loop.
		for i := len(rows) - 1; int(rows[i]) > row; i-- {
			k.add(rows[i], -weight)
		}
	}
}

func (k *counterKernel) pop(row int) {
	columns := k.columnsOf.Row(row)
	for _, column := range columns {
		k.covers[column]--
	}
	k.meter.steps += changeSteps * int64(len(columns))
	k.undo()
}
