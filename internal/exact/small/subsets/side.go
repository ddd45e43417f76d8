package subsets

import (
	"cmp"
	"slices"

	"github.com/sharpbis/bis/internal/exact/small/subsets/moments"
	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/graph/twins"
	"github.com/sharpbis/bis/internal/job"
)

// A side is one class of the graph, seen as the class that subsets are drawn
// from. Its vertices make the rows of a table, and the other side's the
// columns. Whatever takes more than a look at the degrees is made on demand.
type side struct {
	job         *job.Job
	graph       *adjacency.Graph
	other       *side
	first, size int // the vertices are first..first+size-1

	active               int     // vertices that have a neighbour
	minDegree, maxDegree int     // among those
	branching            float64 // the other edges at this end of an edge, on average

	merged, separate *rowSet
	summary          *summary
	planner          *moments.Planner
}

// A class is a set of twins: vertices with the same neighbours.
type class struct{ member, size int32 }

// A span is the rows from..to-1.
type span struct{ from, to int }

func (s span) len() int { return s.to - s.from }

// after returns the part of s that comes after the row.
func (s span) after(row int) span { return span{max(s.from, row+1), s.to} }

// A rowSet partitions a side into classes, one for each row.
type rowSet struct {
	classes []class // the largest first
	groups  []span  // the runs of classes of one size

	matrix *matrix
	lists  *lists
}

func newSides(j *job.Job, a *adjacency.Graph) (left, right *side) {
	// One allocation holds the pair, which point at each other.
	both := &[2]side{{size: a.Left}, {first: a.Left, size: a.Right}}
	for i := range both {
		s := &both[i]
		s.job = j
		s.graph = a
		s.other = &both[1-i]
		s.minDegree = a.Len()
		var wedges int64
		for v := range s.size {
			if d := a.Degree(int32(s.first + v)); d > 0 {
				s.active++
				wedges += int64(d) * int64(d-1)
				s.minDegree = min(s.minDegree, d)
				s.maxDegree = max(s.maxDegree, d)
			}
		}
		s.branching = float64(wedges) / float64(max(a.NumEdges(), 1))
	}
	return &both[0], &both[1]
}

// momentPlanner returns the planner for the subsets of this side.
func (s *side) momentPlanner() *moments.Planner {
	if s.planner == nil {
		g := s.graph
		// Package moments counts left sets. With an empty left class, the right side begins at
		// 0 too.
		if s.first > 0 || s.size != g.Left {
			g = g.Transposed()
		}
		s.planner = moments.NewPlanner(s.job, g)
	}
	return s.planner
}

// twins returns the rows that merge all twins.
func (s *side) twins() *rowSet {
	if s.merged == nil {
		s.merged = newRowSet(s.findTwins())
	}
	return s.merged
}

// singles returns the rows that merge no twins.
func (s *side) singles() *rowSet {
	if s.separate == nil {
		classes := make([]class, s.size)
		for i := range classes {
			classes[i] = class{int32(s.first + i), 1}
		}
		s.separate = newRowSet(classes)
	}
	return s.separate
}

// findTwins returns the classes of twins. Once the job has ended it leaves every
// vertex alone, which is right too, and the next poll returns the error.
func (s *side) findTwins() []class {
	vertices := adjacency.Vertices(s.first, s.first+s.size)
	first, err := new(twins.Finder).First(s.job, twins.Graph{Rows: &s.graph.Rows}, vertices)
	if err != nil {
		return s.singles().classes
	}
	// Each class is counted at its first vertex, and the other places stay empty.
	classes := make([]class, s.size)
	for i, k := range first {
		classes[i].member = vertices[i]
		classes[k].size++
	}
	return slices.DeleteFunc(classes, func(c class) bool { return c.size == 0 })
}

func newRowSet(classes []class) *rowSet {
	plural := 0 // only these need sorting
	for i, c := range classes {
		if c.size > 1 {
			classes[i] = classes[plural]
			classes[plural] = c
			plural++
		}
	}
	slices.SortFunc(classes[:plural], func(a, b class) int { return cmp.Compare(b.size, a.size) })
	rows := &rowSet{classes: classes}
	// Classes of one size are alike to inclusion and exclusion, so patterns go by these runs.
	for i, c := range classes {
		if i == 0 || c.size != classes[i-1].size {
			rows.groups = append(rows.groups, span{i, i})
		}
		rows.groups[len(rows.groups)-1].to++
	}
	return rows
}

// classSize returns the size of each class of a group.
func (r *rowSet) classSize(group span) int { return int(r.classes[group.from].size) }

// rowNumbers returns, for each vertex of the side in turn, the row that it is
// the named member of, or -1.
func (s *side) rowNumbers(rows *rowSet) []int32 {
	numbers := slices.Repeat([]int32{-1}, s.size)
	for row, c := range rows.classes {
		numbers[int(c.member)-s.first] = int32(row)
	}
	return numbers
}
