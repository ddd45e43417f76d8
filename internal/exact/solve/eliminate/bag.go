package eliminate

import (
	"math/bits"
	"slices"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/solve/ordering"
)

// A mask is a subset of a step's bag. Bit 0 is the most significant vertex in
// the order of a table.
type mask = uint64

func firstBits(n int) mask { return 1<<n - 1 }

// edges holds the edges within one bag. A subset of the bag is allowed, among some
// of its vertices, if no edge between two of those forbids it.
type edges struct {
	of      [ordering.MaxSeparator + 1][3]mask // the neighbours of each vertex, by link
	linked  mask                               // the vertices with an edge
	ordered mask                               // the vertices with an implication, either way
}

func (e *edges) load(s *schedule, bag []int32) {
	e.linked, e.ordered = 0, 0
	clear(e.of[:len(bag)])
	for i, place := range bag {
		v, hashed := s.order[place], s.hashedNeighbors[place]
		for k := i + 1; k < len(bag); k++ {
			w := s.order[bag[k]]
			if hashed&hashOf(w) == 0 { // most pairs, and far quicker than the search
				continue
			}
			at, adjacent := slices.BinarySearch(s.core.Neighbors(v), w)
			if !adjacent {
				continue
			}
			link := s.core.Link(v, at)
			e.of[i][link] |= 1 << k
			e.of[k][link.Reversed()] |= 1 << i
			e.linked |= 1<<k | 1<<i
			if link != problem.Excludes {
				e.ordered |= 1<<k | 1<<i
			}
		}
	}
}

// hashOf returns the bit that stands for a vertex in a Bloom filter of one word.
func hashOf(v int32) uint64 { return 1 << (v & 63) }

func (e *edges) neighbors(v int) mask {
	return e.of[v][problem.Excludes] | e.of[v][problem.Implies] | e.of[v][problem.ImpliedBy]
}

// allows reports whether the first vertex may have a state, if the others are as in set.
func (e *edges) allows(set mask, state int) bool {
	if state == algebra.Out {
		return e.of[0][problem.ImpliedBy]&set == 0
	}
	return e.of[0][problem.Excludes]&set == 0 && e.of[0][problem.Implies]&^set == 0
}

// A partial is a choice of states for some vertices, with all that follows from it.
// No edge binds an open vertex to a decided one, so the ways to complete it are
// the allowed subsets of the open vertices, whatever the choice was.
type partial struct {
	open mask
	held mask // the decided vertices that are In
}

// impossible returns a partial that has no completion. In no other is a held vertex open.
func impossible() partial { return partial{1, 1} }

func (p partial) isPossible() bool { return p.open&p.held == 0 }

// fork returns p with v Out, and with v In. One of them may be impossible.
func (e *edges) fork(p partial, v int) (out, in partial) {
	bit := mask(1) << v
	switch {
	case p.held&bit != 0:
		return impossible(), p
	case p.open&bit == 0:
		return p, impossible()
	case e.ordered == 0: // an exclusion has no further effect
		rest := p.open &^ bit
		return partial{rest, p.held}, partial{rest &^ e.of[v][problem.Excludes], p.held | bit}
	}
	// A vertex that is Out forces others only to be Out, and so meets no conflict.
	out = partial{p.open &^ e.reach(bit, p.open, problem.ImpliedBy), p.held}
	// One that is In holds all that it implies. Each of those shuts out what it excludes,
	// and with that goes whatever implies it.
	held, shut := e.reach(bit, p.open, problem.Implies), mask(0)
	for rest := held; rest != 0; rest &= rest - 1 {
		shut |= e.of[bits.TrailingZeros64(rest)][problem.Excludes] & p.open
	}
	if held&shut != 0 {
		return out, impossible()
	}
	// There is a completion: the one with every open vertex Out.
	return out, partial{p.open &^ held &^ e.reach(shut, p.open, problem.ImpliedBy), p.held | held}
}

// reach returns some vertices, with all to which a link leads from them within open.
func (e *edges) reach(from, open mask, link problem.Link) mask {
	for todo := from; todo != 0; {
		next := e.of[bits.TrailingZeros64(todo)][link] & open &^ from
		from |= next
		todo = todo&(todo-1) | next
	}
	return from
}
