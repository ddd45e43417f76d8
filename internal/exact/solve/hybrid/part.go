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

	sides *[2]side // by the hub's state, if they were made in planning
}

// A side is what an assignment leaves of a part: an AND node of the search.
type side struct {
	fixed   problem.Assignment
	reduced *fold.Reduced
	parts   []*part // by core
}

// assignments returns the hub fixed in each state.
func (p *part) assignments() [2]problem.Assignment {
	out, in := p.graph.Split(problem.Assignment{}, p.hub)
	return [...]problem.Assignment{out, in}
}

// split returns the two sides of a part.
func (s *Solver) split(j *job.Job, p *part) (*[2]side, error) {
	if p.sides != nil {
		return p.sides, nil
	}
	var sides [2]side
	for state, fixed := range p.assignments() {
		var err error
		sides[state], err = s.sideOf(j, p, fixed)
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

// sideOf folds what an assignment leaves of a part, and plans each core.
func (s *Solver) sideOf(j *job.Job, p *part, fixed problem.Assignment) (side, error) {
	scratch := s.planners.Get().(*planner)
	defer s.planners.Put(scratch)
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
		if at := places[v]; at.core > 0 {
			orders[at.core-1] = append(orders[at.core-1], at.vertex)
		}
	}
	return orders
}

// A memo finds what was recorded for an equal graph.
type memo[T any] map[uint64]memoEntry[T]

type memoEntry[T any] struct {
	graph *problem.Graph
	value T
}

func (m memo[T]) get(g *problem.Graph) (value T, ok bool) {
	if entry, found := m[g.Hash()]; found && entry.graph.Equal(g) {
		return entry.value, true
	}
	return value, false
}

func (m memo[T]) put(g *problem.Graph, value T) { m[g.Hash()] = memoEntry[T]{g, value} }
