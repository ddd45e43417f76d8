package csr

import (
	"slices"

	"github.com/sharpbis/bis/internal/job"
)

// CliqueCover returns the number of cliques into which a greedy rule splits the
// vertices, which no independent set outnumbers. It takes about linear time.
func (r *Rows) CliqueCover(j *job.Job) (cliques int, _ error) {
	// Breadth first, the cliques are packed along a front, and leave few gaps.
	traversal, err := r.Components(j)
	if err != nil {
		return 0, err
	}
	covered := make([]bool, r.Len())
	var candidates []int32 // joined to every vertex of the clique so far
	for i, v := range traversal.Order {
		if j.StoppedAt(i) {
			return 0, j.Err()
		}
		if covered[v] {
			continue
		}
		cliques++
		candidates = append(append(candidates[:0], v), r.Neighbors(v)...)
		for len(candidates) > 0 {
			member := candidates[0]
			covered[member] = true
			candidates = slices.DeleteFunc(candidates, func(w int32) bool {
				_, joined := slices.BinarySearch(r.Neighbors(member), w)
				return covered[w] || !joined
			})
		}
	}
	return cliques, nil
}
