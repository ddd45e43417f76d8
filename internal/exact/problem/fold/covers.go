package fold

import (
	"cmp"
	"slices"

	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/graph/bitset"
	"github.com/sharpbis/bis/internal/job"
)

// stretchLength is the most vertices whose transitive closure is held. It takes 2 MiB.
const stretchLength = 4096

// covers returns a shape with no cycle, less the implications that follow from others:
// its transitive reduction. They forbid nothing more, and make the shape wider. A long
// order is taken in stretches, and keeps the arcs from one stretch to another.
func (f *folder) covers(j *job.Job, s problem.Shape) (problem.Shape, error) {
	if s.Links == nil {
		return s, nil
	}
	// Each vertex comes before those that it implies. One with a single edge is no
	// part of a detour, so it need take no room.
	order := slices.DeleteFunc(finishOrder(&f.poller, &s), func(v int32) bool { return s.Degree(v) < 2 })
	slices.Reverse(order)
	traversal, err := s.Rows.Components(j)
	if err != nil {
		return s, err
	}
	component := traversal.Labels() // so that a small one is seldom cut
	slices.SortStableFunc(order, func(v, w int32) int { return cmp.Compare(component[v], component[w]) })
	place := slices.Repeat([]int32{none}, s.Len()) // within the present stretch
	implied := make([]bool, len(s.Adjacent))
	var below bitset.Matrix
	for stretch := range slices.Chunk(order, stretchLength) {
		below.Reset(len(stretch), len(stretch))
		for i, v := range slices.Backward(stretch) {
			if f.poller.Stopped(s.Degree(v) * below.Width) {
				return s, j.Err()
			}
			row := below.Row(int32(i))
			for k, w := range s.Neighbors(v) {
				if place[w] != none && s.Link(v, k) == problem.Implies && !row.Has(place[w]) {
					row.Or(below.Row(place[w]))
				}
			}
			// The row now holds what v reaches in two arcs or more.
			for k, w := range s.Neighbors(v) {
				if place[w] != none && s.Link(v, k) == problem.Implies {
					implied[int(s.Start[v])+k] = row.Has(place[w])
					row.Add(place[w])
				}
			}
			place[v] = int32(i)
		}
		for _, v := range stretch {
			place[v] = none
		}
	}
	if !slices.Contains(implied, true) {
		return s, j.Err()
	}
	return s.Pruned(j, implied)
}
