package problem

import (
	"slices"

	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/job"
)

// Without returns the shape of the sets that hold none of the barred vertices, with
// the vertices that are left, ascending. A vertex that implies a barred one goes too.
// It takes linear time.
func (s *Shape) Without(j *job.Job, barred func(v int32) bool) (rest Shape, kept []int32, err error) {
	gone := make([]bool, s.Len())
	var pending []int32
	for v := range int32(s.Len()) {
		if barred(v) {
			gone[v] = true
			pending = append(pending, v)
		}
	}
	for i := 0; i < len(pending) && !j.StoppedAt(i); i++ {
		for place, w := range s.Neighbors(pending[i]) {
			if s.Link(pending[i], place) == ImpliedBy && !gone[w] {
				gone[w] = true
				pending = append(pending, w)
			}
		}
	}
	kept = slices.DeleteFunc(adjacency.Vertices(0, s.Len()), func(v int32) bool { return gone[v] })
	rest.Rows, err = s.Induced(j, kept)
	if s.HasSides() {
		rest.Left, _ = slices.BinarySearch(kept, int32(s.Left))
		rest.Right = len(kept) - rest.Left
	}
	if s.Links == nil {
		return rest, kept, err
	}
	for _, v := range kept { // the rows keep their order, since the vertices do
		for place, w := range s.Neighbors(v) {
			if !gone[w] {
				rest.Links = append(rest.Links, s.Link(v, place))
			}
		}
	}
	rest.dropPlainLinks()
	return rest, kept, err
}
