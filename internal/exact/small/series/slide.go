package series

import (
	"math"

	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/job"
)

// slides returns for each vertex v a number t such that v+1, ..., v+t have the
// neighbours of v, moved on by 1, ..., t. Along the levels of a renumbered
// lattice whole balls slide in this way, and need not even be described.
func slides(j *job.Job, g *adjacency.Graph) ([]uint8, error) {
	slide := make([]uint8, g.Len())
	err := inBatches(j, g.Len()-1, func(_, from, to int) error {
		for v := int32(from); v < int32(to); v++ {
			// The vertex after the last left one is of the other class.
			if int(v)+1 != g.Left && movedByOne(g.Neighbors(v), g.Neighbors(v+1)) {
				slide[v] = 1
			}
		}
		return nil
	})
	// Each 1 becomes the length of the run of them that it starts, as far as a byte holds.
	for v := len(slide) - 2; v >= 0; v-- {
		slide[v] *= min(slide[v+1], math.MaxUint8-1) + 1
	}
	return slide, err
}

func movedByOne(a, b []int32) bool {
	if len(a) != len(b) {
		return false
	}
	for i := range a {
		if a[i]+1 != b[i] {
			return false
		}
	}
	return true
}

// repeats returns how many roots after the last one have its ball, moved on. It
// holds only while the left vertices are deleted in order, and no others.
func (m *memo) repeats(slide []uint8) int {
	if m.size == 0 { // a ball too large to describe is not known in full
		return 0
	}
	least := uint8(math.MaxUint8)
	for _, v := range m.ball[:m.size] {
		least = min(least, slide[v])
		if least == 0 {
			break
		}
	}
	return int(least)
}
