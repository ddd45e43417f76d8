package series

import (
	"slices"

	"github.com/sharpbis/bis/internal/graph/adjacency"
)

// rootOrder returns vertices that meet every edge, in the order of deletion:
// the heavy ones first, so that few walks fan out at them, and then the rest of
// the left class.
func rootOrder(g *adjacency.Graph, degree []int32, threshold int) (roots []int32, heavy int) {
	roots = adjacency.ByFallingDegree(degree, threshold)
	heavy = len(roots)
	roots = slices.Grow(roots, g.Left)
	for u, d := range degree[:g.Left] {
		if d > 0 && int(d) <= threshold {
			roots = append(roots, int32(u))
		}
	}
	return roots, heavy
}
