// Package convert translates between the graphs of users, from package bipartite or
// from gonum, and the form in which the engines see them.
package convert

import (
	"fmt"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/fault"
	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/job"
)

// parallelEdges is the size from which the two classes are copied side by side. Most
// of the time goes to touching fresh pages.
const parallelEdges = 1 << 18

// Graph copies g in linear time. A nil g is invalid.
func Graph(g *bipartite.Graph) (*adjacency.Graph, error) {
	if g == nil {
		return nil, fmt.Errorf("%w: nil graph", fault.ErrInvalid)
	}
	left, right := g.Len(bipartite.Left), g.Len(bipartite.Right)
	a := &adjacency.Graph{Left: left, Right: right}
	a.Start, a.Adjacent = make([]int32, left+right+1), make([]int32, 2*g.NumEdges())
	if g.NumEdges() < parallelEdges {
		copyClass(a, g, bipartite.Left)
		copyClass(a, g, bipartite.Right)
	} else {
		job.Together(2, func(side int) { copyClass(a, g, bipartite.Side(side)) })
	}
	return a, nil
}

// copyClass fills in the rows of one class.
func copyClass(g *adjacency.Graph, from *bipartite.Graph, side bipartite.Side) {
	ends, adjacent, at, shift := g.Start[1:1+g.Left], g.Adjacent, 0, g.Left
	if side == bipartite.Right {
		ends = g.Start[1+g.Left:]
		at = from.NumEdges()
		shift = 0
	}
	for v := range ends {
		for w := range from.Neighbors(side, v) {
			adjacent[at] = int32(w + shift)
			at++
		}
		ends[v] = int32(at)
	}
}

// Set returns ascending vertices as a set, for a graph with a left class of the given size.
func Set(vertices []int32, left int) (set bipartite.Set) {
	for _, v := range vertices {
		if int(v) < left {
			set.Left = append(set.Left, int(v))
		} else {
			set.Right = append(set.Right, int(v)-left)
		}
	}
	return set
}
