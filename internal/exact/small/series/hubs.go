package series

import (
	"slices"

	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/graph/twins"
	"github.com/sharpbis/bis/internal/job"
)

// maxHubs is the most hubs that one word can name.
const maxHubs = 64

// A hub is a vertex to condition on, together with its twins.
type hub struct {
	left      bool
	twins     []int32 // the vertices themselves, in the whole graph
	neighbors []int32 // in the graph without hubs
	adjacent  uint64  // the hubs next to it
}

// gatherHubs groups the first of the heavy vertices into at most maxHubs hubs. It
// returns none if the job has ended.
func gatherHubs(j *job.Job, g *adjacency.Graph, heavy []int32) []hub {
	first, err := new(twins.Finder).First(j, twins.Graph{Rows: &g.Rows}, heavy)
	if err != nil {
		return nil
	}
	var hubs []hub
	hubOf := make([]uint8, len(heavy))
	for i, v := range heavy {
		if int(first[i]) == i {
			// A twin that comes later stays in the graph, like any other vertex.
			if len(hubs) == maxHubs {
				break
			}
			hubOf[i] = uint8(len(hubs))
			hubs = append(hubs, hub{left: g.IsLeft(v)})
		}
		h := &hubs[hubOf[first[i]]]
		h.twins = append(h.twins, v)
	}
	return hubs
}

func hubVertices(hubs []hub) []int32 {
	var vertices []int32
	for _, h := range hubs {
		vertices = append(vertices, h.twins...)
	}
	return vertices
}

// linkHubs returns the hubs with their adjacent fields set, in the order of branching:
// in the left model the left ones first, and otherwise those with twins.
func linkHubs(g *adjacency.Graph, hubs []hub, m model) []hub {
	// The right hubs that a branch may choose depend on the order that left hubs have
	// spent. A table or a tail sums over a run of last hubs, and knows no twins.
	var linked []hub
	for _, early := range []bool{true, false} {
		for _, h := range hubs {
			if early == (m.leftOnly && h.left || !m.leftOnly && len(h.twins) > 1) {
				linked = append(linked, h)
			}
		}
	}
	for i := range linked {
		neighbors := g.Neighbors(linked[i].twins[0])
		for k, other := range linked {
			if _, ok := slices.BinarySearch(neighbors, other.twins[0]); ok {
				linked[i].adjacent |= 1 << k
			}
		}
	}
	return linked
}

// twinHubs returns the number of hubs that have twins. For sizes they come first.
func (p *plan) twinHubs() (n int) {
	for n < len(p.hubs) && len(p.hubs[n].twins) > 1 {
		n++
	}
	return n
}

// hubMasks returns for each of n vertices the set of hubs next to it.
func hubMasks(hubs []hub, n int) []uint64 {
	masks := make([]uint64, n)
	for i, h := range hubs {
		for _, v := range h.neighbors {
			masks[v] |= 1 << i
		}
	}
	return masks
}

// mostRightHubs returns the most right hubs that one left vertex is next to,
// among those that are no hubs.
func mostRightHubs(g *adjacency.Graph, hubs []hub) int {
	if !slices.ContainsFunc(hubs, func(h hub) bool { return !h.left }) {
		return 0
	}
	count := make([]uint8, g.Left)
	for _, h := range hubs {
		if !h.left {
			for _, u := range g.Neighbors(h.twins[0]) {
				count[u]++
			}
		}
	}
	// Left hubs are branched on, and never among the vertices still to be picked.
	for _, v := range hubVertices(hubs) {
		if g.IsLeft(v) {
			count[v] = 0
		}
	}
	return int(slices.Max(count))
}
