package fold

import (
	"slices"

	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/job"
)

// tieCycles merges each strongly connected component of the implications, whose
// vertices must all have one state. It returns the shape that is left, in which the
// vertices that were merged away keep their numbers and have no edge.
//
// This is Kosaraju's algorithm, since a shape lists each arc at both ends already.
func (f *folder) tieCycles(j *job.Job, s problem.Shape) (problem.Shape, error) {
	if s.Links == nil {
		return s, nil
	}
	into, taken := adjacency.Vertices(0, s.Len()), make([]bool, s.Len())
	var members []int32
	// Of the vertices not yet taken, the last to finish is in a component that no
	// other implies. So a search against the arcs finds just that component.
	for _, root := range slices.Backward(finishOrder(&f.poller, &s)) {
		if taken[root] {
			continue
		}
		taken[root] = true
		members = append(members[:0], root)
		for i := 0; i < len(members); i++ {
			v := members[i]
			if f.poller.Stopped(1 + s.Degree(v)) {
				return s, j.Err()
			}
			for place, w := range s.Neighbors(v) {
				if s.Link(v, place) == problem.ImpliedBy && !taken[w] {
					taken[w] = true
					members = append(members, w)
				}
			}
		}
		kept := f.mergeAll(members, problem.Tied)
		for _, v := range members {
			into[v] = kept
		}
	}
	if len(f.reduced.merges) == 0 { // an order already, so its rows need no copy
		return s, j.Err()
	}
	return s.Contracted(j, into)
}

// finishOrder lists the vertices as a depth-first search along the implications leaves
// them. It stops short if the job ends.
func finishOrder(poller *job.Poller, s *problem.Shape) []int32 {
	// The path may hold every vertex, which is too deep for recursion.
	var path []int32
	order, seen := make([]int32, 0, s.Len()), make([]bool, s.Len())
	cursor := slices.Clone(s.Start) // by vertex, the next entry of its row
	for root := range int32(s.Len()) {
		if !seen[root] {
			seen[root] = true
			path = append(path, root)
		}
		for len(path) > 0 && !poller.Stopped(1) {
			v := path[len(path)-1]
			// One entry a turn, so that a hub does not delay the poller.
			at := cursor[v]
			cursor[v]++
			switch {
			case at == s.Start[v+1]:
				path = path[:len(path)-1]
				order = append(order, v)
			case s.Links[at] == problem.Implies && !seen[s.Adjacent[at]]:
				seen[s.Adjacent[at]] = true
				path = append(path, s.Adjacent[at])
			}
		}
	}
	return order
}
