package ordering

import (
	"slices"

	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/graph/csr"
	"github.com/sharpbis/bis/internal/job"
)

// landmarks returns the distances from each of a few vertices that lie far from
// one another: on a lattice, its corners. It returns fewer if j ends.
func landmarks(j *job.Job, g *csr.Rows, count int) [][]int32 {
	nearest := g.Distances(0) // from a vertex that serves only to find the first landmark
	var maps [][]int32
	for len(maps) < count && j.Err() == nil {
		var farthest int32
		for v := range int32(g.Len()) {
			// A low degree marks a corner, which beats the centre as a landmark.
			if int(nearest[v])*g.Degree(farthest) > int(nearest[farthest])*g.Degree(v) {
				farthest = v
			}
		}
		from := g.Distances(farthest)
		for v, d := range from {
			if len(maps) == 0 || d < nearest[v] {
				nearest[v] = d
			}
		}
		maps = append(maps, from)
	}
	return maps
}

// frontOrder moves a front from one landmark to another, along the lines of
// equal difference in distance. On a lattice those are straight, and a straight
// front has edges in it, and so far fewer states than a diagonal one.
func frontOrder(from, to []int32) []int32 {
	// The first sort breaks the ties of the second, so that each line is walked in order.
	order := sortedBy(adjacency.Vertices(0, len(from)), func(v int32) int32 { return from[v] })
	farthest := slices.Max(to) // which keeps the keys from being negative
	return sortedBy(order, func(v int32) int32 { return from[v] - to[v] + farthest })
}

// rimOrder moves a front from the rim that is farthest from two landmarks together, which
// may be the same. It returns nil if that is a lone vertex, or too long.
//
// Where diagonal steps are as
// short as straight ones, as for kings, the lines of equal distance from any vertex bend,
// but the farthest vertices form a side, and the lines of equal distance from that do not.
func rimOrder(g *csr.Rows, first, second []int32) []int32 {
	far := func(v int32) int32 { return first[v] + second[v] }
	var end int32 // of the rim, where the degree is least
	for v := range int32(g.Len()) {
		if far(v) > far(end) || far(v) == far(end) && g.Degree(v) < g.Degree(end) {
			end = v
		}
	}
	seen := make([]bool, g.Len())
	seen[end] = true
	rim := spread(g, []int32{end}, seen, func(v int32) bool { return far(v) == far(end) })
	if len(rim) == 1 || len(rim) > MaxSeparator {
		return nil
	}
	return spread(g, rim, seen, func(int32) bool { return true })
}

// spread extends an order breadth first over the admitted vertices that it has not seen,
// by the rule of Cuthill and McKee. Each layer then runs the same way as the one before.
func spread(g *csr.Rows, order []int32, seen []bool, admits func(v int32) bool) []int32 {
	for i := 0; i < len(order); i++ {
		known := len(order)
		for _, w := range g.Neighbors(order[i]) {
			if !seen[w] && admits(w) {
				seen[w] = true
				order = append(order, w)
			}
		}
		// A vertex on the border has the lower degree, and must begin its layer.
		slices.SortStableFunc(order[known:], func(v, w int32) int { return g.Degree(v) - g.Degree(w) })
	}
	return order
}

// sortedBy is a stable counting sort, for keys below twice the number of vertices.
func sortedBy(vertices []int32, key func(int32) int32) []int32 {
	start, sorted := make([]int32, 2*len(vertices)+1), make([]int32, len(vertices))
	for _, v := range vertices {
		start[key(v)+1]++
	}
	for i := 1; i < len(start); i++ {
		start[i] += start[i-1]
	}
	for _, v := range vertices {
		sorted[start[key(v)]] = v
		start[key(v)]++
	}
	return sorted
}
