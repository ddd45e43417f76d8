package series

import (
	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/graph/csr"
	"github.com/sharpbis/bis/internal/job"
)

// bulkSlot stands for every edge at a vertex of the bulk.
const bulkSlot = 0

// A forest is a live graph with no short cycles, laid out for passing messages.
// Each edge has one slot, which the two sides overwrite in turn.
//
// Vertices far from any of unusual degree all see the same tree. They make up
// the bulk, and one node on each side stands for them.
type forest struct {
	sides [2]forestSide // left, right
	slots int
}

type forestSide struct {
	slots    csr.Rows // of the edges at each node
	bulk     []int32  // the edges at a vertex of the bulk
	inBulk   int
	isolated int
}

func sideOf(g *adjacency.Graph, v int32) int {
	if g.IsLeft(v) {
		return 0
	}
	return 1
}

// newForest lays out the live graph. A vertex joins the bulk if no vertex
// within the radius has an unusual degree.
func newForest(j *job.Job, g *adjacency.Graph, degree []int32, radius int) (*forest, error) {
	poll := j.Poller()
	f := &forest{slots: bulkSlot + 1}
	// Any degree would be right here. The commonest makes the bulk largest.
	usual := [2]int32{commonest(degree[:g.Left]), commonest(degree[g.Left:])}
	var nodes []int32
	for s, span := range [2][2]int{{0, g.Left}, {g.Left, g.Len()}} {
		side := &f.sides[s]
		side.bulk = make([]int32, usual[s])
		for v := span[0]; v < span[1]; v++ {
			switch d := degree[v]; {
			case d == 0:
				side.isolated++
			case d == usual[s]:
				side.inBulk++
			case d > 0:
				nodes = append(nodes, int32(v))
			}
		}
	}
	if len(nodes) == 0 { // a biregular graph is all bulk
		return f, nil
	}

	// cursor is 0 off the nodes; at a node it ends as 1 + its next free place.
	cursor := make([]int32, g.Len())
	for _, v := range nodes {
		cursor[v] = 1
	}
	// Breadth first from the unusual vertices, until the radius or the bulk is used up.
	for next := 0; radius > 0 && next < len(nodes); radius-- {
		for end := len(nodes); next < end && f.sides[0].inBulk+f.sides[1].inBulk > 0; next++ {
			if poll.Stopped(g.Degree(nodes[next])) {
				return nil, poll.Err()
			}
			for _, u := range g.Neighbors(nodes[next]) {
				if cursor[u] == 0 && degree[u] > 0 {
					cursor[u] = 1
					nodes = append(nodes, u)
					f.sides[sideOf(g, u)].inBulk--
				}
			}
		}
	}
	return f, f.connect(&poll, g, degree, cursor)
}

// connect gives a slot to each edge between two nodes.
func (f *forest) connect(poll *job.Poller, g *adjacency.Graph, degree, cursor []int32) error {
	var places [2]int32
	for v := range int32(g.Len()) {
		if cursor[v] != 0 {
			s := sideOf(g, v)
			f.sides[s].slots.Start = append(f.sides[s].slots.Start, places[s])
			cursor[v] += places[s]
			places[s] += degree[v]
		}
	}
	for s := range f.sides {
		f.sides[s].slots.Start = append(f.sides[s].slots.Start, places[s])
		f.sides[s].slots.Adjacent = make([]int32, places[s]) // all bulkSlot so far
	}
	// An edge to the bulk keeps bulkSlot. Messages are only multiplied, so the order of
	// a node's slots does not matter.
	for u := range int32(g.Left) {
		if poll.Stopped(g.Degree(u)) {
			return poll.Err()
		}
		if cursor[u] == 0 {
			continue
		}
		for _, v := range g.Neighbors(u) {
			if cursor[v] != 0 {
				f.sides[0].slots.Adjacent[cursor[u]-1] = int32(f.slots)
				f.sides[1].slots.Adjacent[cursor[v]-1] = int32(f.slots)
				cursor[u]++
				cursor[v]++
				f.slots++
			}
		}
	}
	return nil
}

// commonest returns the positive degree that a majority has, if there is one,
// and otherwise some degree that occurs, or 0. It is Boyer and Moore's majority vote.
func commonest(degree []int32) int32 {
	var leader, lead int32
	for _, d := range degree {
		switch {
		case d <= 0: // deleted and isolated vertices pass no messages
		case d == leader:
			lead++
		case lead == 0:
			leader = d
			lead = 1
		default:
			lead--
		}
	}
	return leader
}
