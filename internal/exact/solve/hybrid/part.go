package hybrid

import (
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/problem/fold"
	"github.com/sharpbis/bis/internal/exact/solve/ordering"
	"github.com/sharpbis/bis/internal/job"
)

const none = -1

// A part is a connected, folded graph with a plan: an OR node of the search.
type part struct {
	graph        *problem.Graph
	order        []int32
	entries      float64 // that elimination along the order takes
	width        int
	firstEntries float64 // those of the entries that dense.FirstEntries counts
	leaves       float64 // those entries, over a leaf's
	work         float64 // a guess, for all that is below it
	hub          int32   // the best vertex to fix
	reach        float64 // the vertices that it decides, with those in large tables counted twice
	isLeaf       bool

	sides *[2]side // by the hub's state, if the survey kept them; a run never sets them
}

// A side is what an assignment leaves of a part: an AND node of the search.
type side struct {
	fixed   problem.Assignment
	reduced *fold.Reduced
	parts   []*part // by core
}

// with returns the assignment that gives the hub a state.
func (p *part) with(state int) problem.Assignment {
	return p.graph.Fix(problem.Assignment{}, p.hub, state)
}

// split returns the two sides of a part.
func (s *Solver) split(j *job.Job, scratch *planner, p *part) (*[2]side, error) {
	if p.sides != nil {
		return p.sides, nil
	}
	var sides [2]side
	for state := range sides {
		var err error
		sides[state], err = s.sideOf(j, scratch, p, p.with(state))
		if err != nil {
			return nil, err
		}
	}
	return &sides, nil
}

// A planner is the scratch space of sideOf.
type planner struct {
	folder fold.Folder
	draft  ordering.Draft
}

// sideOf folds what an assignment leaves of a part, and plans each core. A void
// assignment leaves none.
func (s *Solver) sideOf(
	j *job.Job, scratch *planner, p *part, fixed problem.Assignment,
) (side, error) {
	reduced, err := scratch.folder.Refold(j, p.graph, fixed)
	if err != nil {
		return side{}, err
	}
	parts := make([]*part, len(reduced.Cores))
	for i, order := range inherit(p.order, reduced.Cores) {
		parts[i] = s.plan(j, &scratch.draft, reduced.Cores[i], order)
	}
	return side{fixed, reduced, parts}, j.Err()
}

// inherit returns what an order comes to on each core. It is no wider there, but
// where a twin has taken the place of one that came sooner.
func inherit(order []int32, cores []*problem.Graph) [][]int32 {
	type place struct{ core, vertex int32 } // the core counts from 1
	places, orders := make([]place, len(order)), make([][]int32, len(cores))
	for i, core := range cores {
		orders[i] = make([]int32, 0, core.Len())
		for v, outer := range core.Vertex {
			places[outer] = place{int32(i + 1), int32(v)}
		}
	}
	for _, v := range order {
		if at := places[v]; at.core > 0 { // or else v was fixed, or folded away
			orders[at.core-1] = append(orders[at.core-1], at.vertex)
		}
	}
	return orders
}

// A memo finds the node of an equal graph. Of two graphs with one hash it keeps the
// later, which can only cost a second solution.
type memo map[uint64]*node

// share returns an earlier node with the graph of n, or else records n and returns it.
func (m memo) share(n *node) *node {
	hash := n.graph.Hash()
	if earlier := m[hash]; earlier != nil && earlier.graph.Equal(n.graph) {
		return earlier
	}
	m[hash] = n
	return n
}
