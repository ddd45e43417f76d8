// Package hardcore holds the hard-core model with a real weight on each vertex, and
// what can be said of it in linear time.
//
// A set weighs the product of its vertices, and the partition function Z sums that
// over the independent sets. Pendant vertices and twins can be summed out in closed
// form, as series and parallel resistors can, which leaves a smaller model with other
// weights. Package peel finds them, as it does for the exact engine, which folds over a
// semiring; here a weight is one number, since a chain needs a chance for each vertex.
//
// Read model.go, then fold.go, then bounds.go, which has the Bethe value of belief
// propagation. The proofs are in docs/estimates.md.
package hardcore

import (
	"slices"

	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/graph/csr"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/num"
)

// A Model is a graph with a positive weight on each vertex.
type Model struct {
	*adjacency.Graph
	Weights []num.Float
}

// Class returns the range of the vertices of a side: 0 for the left, 1 for the right.
func (m Model) Class(side int) (from, to int32) {
	if side == 0 {
		return 0, int32(m.Left)
	}
	return int32(m.Left), int32(m.Len())
}

// Chance returns w/(1 + w), rounded twice: the chance that a vertex of weight w is
// in the set, given that no neighbour is.
func Chance(w num.Float) float64 { return w.Quo(onePlus(w)).Float64() }

func onePlus(w num.Float) num.Float { return w.Add(num.NewFloat(1)) }

// An Input is a model as the caller gave it, which is how the exact engine takes it.
type Input struct {
	Graph    *adjacency.Graph
	Weights  []float64 // positive; nil if all are 1
	Vertices []int32   // the caller's number for each vertex, ascending
}

// NewInput drops the vertices of weight 0, which are in no set that counts. The
// weights may be nil for all 1, and must be finite and not negative.
func NewInput(j *job.Job, g *adjacency.Graph, weights []float64) (Input, error) {
	whole := Input{g, weights, adjacency.Vertices(0, g.Len())}
	if slices.Contains(weights, 0) {
		parts, err := whole.Split(j, slices.DeleteFunc(slices.Clone(whole.Vertices), func(v int32) bool { return weights[v] == 0 }))
		if err != nil {
			return Input{}, err
		}
		whole = parts[0]
	}
	if !slices.ContainsFunc(whole.Weights, func(w float64) bool { return w != 1 }) {
		whole.Weights = nil
	}
	return whole, nil
}

// Weight returns the weight of v.
func (in Input) Weight(v int32) float64 {
	if in.Weights == nil {
		return 1
	}
	return in.Weights[v]
}

// Model returns the input with wide weights.
func (in Input) Model() Model {
	weights := make([]num.Float, in.Graph.Len())
	for v := range weights {
		weights[v] = num.NewFloat(in.Weight(int32(v)))
	}
	return Model{in.Graph, weights}
}

// Split returns the input that each group of vertices induces. The groups must be
// ascending, disjoint, and not joined by any edge.
func (in Input) Split(j *job.Job, groups ...[]int32) ([]Input, error) {
	if len(groups) > 0 && len(groups[0]) == in.Graph.Len() {
		// The other groups are empty, so nothing need be copied.
		none := Input{Graph: &adjacency.Graph{Rows: csr.Rows{Start: []int32{0}}}}
		return append([]Input{in}, slices.Repeat([]Input{none}, len(groups)-1)...), nil
	}
	graphs, err := split(j, in.Graph, groups)
	parts := make([]Input, len(graphs))
	for i, g := range graphs {
		parts[i] = Input{Graph: g, Vertices: pick(in.Vertices, groups[i])}
		if in.Weights != nil {
			parts[i].Weights = pick(in.Weights, groups[i])
		}
	}
	return parts, err
}

// split returns the subgraph on each group, in linear time for them all. Each group
// has its left vertices first.
func split(j *job.Job, g *adjacency.Graph, groups [][]int32) ([]*adjacency.Graph, error) {
	// One call, since each would take time linear in the whole graph. No edge joins two
	// groups, so the rows of each are a block.
	rows, err := g.Induced(j, slices.Concat(groups...))
	if err != nil {
		return nil, err
	}
	graphs, first := make([]*adjacency.Graph, len(groups)), int32(0)
	for i, group := range groups {
		if j.StoppedAt(i) {
			return nil, j.Err()
		}
		start := rows.Start[first:][:len(group)+1]
		part := &adjacency.Graph{}
		part.Start = appendShifted(nil, start, -start[0])
		part.Adjacent = appendShifted(nil, rows.Adjacent[start[0]:start[len(group)]], -first)
		for part.Left < len(group) && g.IsLeft(group[part.Left]) {
			part.Left++
		}
		part.Right = len(group) - part.Left
		graphs[i] = part
		first += int32(len(group))
	}
	return graphs, nil
}

// Union returns the disjoint union of models, with the classes of those that are
// flipped exchanged. Each class lists the models' vertices in their order.
func Union(models []Model, flipped []bool) Model {
	u := Model{Graph: &adjacency.Graph{Rows: csr.Rows{Start: []int32{0}}}}
	sideOf := func(i, side int) int {
		if flipped[i] {
			return 1 - side
		}
		return side
	}
	for i, m := range models {
		from, to := m.Class(sideOf(i, 0))
		u.Left += int(to - from)
		u.Right += m.Len() - int(to-from)
	}
	for side := range 2 {
		opposite, _ := u.Class(1 - side) // where the next model's other class goes
		for i, m := range models {
			from, to := m.Class(sideOf(i, side))
			otherFrom, otherTo := m.Class(sideOf(i, 1-side))
			u.Start = appendShifted(u.Start, m.Start[from+1:to+1], int32(len(u.Adjacent))-m.Start[from])
			u.Adjacent = appendShifted(u.Adjacent, m.Adjacent[m.Start[from]:m.Start[to]], opposite-otherFrom)
			u.Weights = append(u.Weights, m.Weights[from:to]...)
			opposite += otherTo - otherFrom
		}
	}
	return u
}

func appendShifted(to, from []int32, shift int32) []int32 {
	to = slices.Grow(to, len(from))
	for _, x := range from {
		to = append(to, x+shift)
	}
	return to
}

func pick[T any](from []T, indices []int32) []T {
	picked := make([]T, len(indices))
	for i, index := range indices {
		picked[i] = from[index]
	}
	return picked
}
