package listing

import (
	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/job"
)

// All visits every independent set, in lexicographic order of the left part and
// then of the right.
func All(j *job.Job, g *adjacency.Graph, visit Visitor) error {
	s := allSearch{emitter: emitter{job: j, visit: visit}, partial: newPartial(g), left: g.Left}
	return s.extendLeft(0)
}

// An allSearch may recurse: it visits a set at every level, so it is never deeper
// than the square root of its output.
type allSearch struct {
	emitter
	*partial
	left    int
	members []int // the set at hand: its left part, then its right
}

// extendLeft visits the sets that add left vertices from first on, or none.
func (s *allSearch) extendLeft(first int) error {
	size := len(s.members)
	// The free list is overwritten by the next left set, but is done with by then.
	if err := s.extendRight(size, s.freeList()); err != nil {
		return err
	}
	for u := first; u < s.left; u++ {
		mark := s.choose(int32(u))
		// Cutting back to size drops what the last branch left behind.
		s.members = append(s.members[:size], u)
		if err := s.extendLeft(u + 1); err != nil {
			return err
		}
		s.undo(int32(u), mark)
	}
	return nil
}

// extendRight visits the sets that add any of the candidates.
func (s *allSearch) extendRight(left int, candidates []int) error {
	if err := s.emitList(s.members, left); err != nil {
		return err
	}
	size := len(s.members)
	// No two right vertices are adjacent, so nothing need be tested.
	for i, w := range candidates {
		s.members = append(s.members[:size], w)
		if err := s.extendRight(left, candidates[i+1:]); err != nil {
			return err
		}
	}
	return nil
}
