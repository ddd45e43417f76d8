package ordering

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/sharpbis/bis/internal/graph/csr"
)

// smoothingPasses is enough for the few hundred vertices of a graph that has no
// geometry and is still within reach.
const smoothingPasses = 96

// smoothOrder sorts the vertices by random numbers that have been averaged over
// neighbours many times. What survives is the slowest mode of the graph, which
// changes least across edges.
func smoothOrder(g *csr.Rows, random *rand.PCG) []int32 {
	height, order := make([]float64, g.Len()), make([]int32, g.Len())
	for v := range order {
		order[v] = int32(v)
		height[v] = float64(random.Uint64() >> 40)
	}
	// In place, since averaging all at once would never settle on a bipartite graph.
	for pass := range smoothingPasses {
		for v := range height {
			var sum float64
			for _, w := range g.Neighbors(int32(v)) {
				sum += height[w]
			}
			height[v] = sum / float64(max(1, g.Degree(int32(v))))
		}
		if pass%4 == 0 { // before the differences drown in rounding
			lowest := slices.Min(height)
			for v := range height {
				height[v] -= lowest
			}
		}
	}
	slices.SortFunc(order, func(v, w int32) int { return cmp.Or(cmp.Compare(height[v], height[w]), int(v-w)) })
	return order
}
