package listing

import (
	"slices"

	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/graph/bitset"
	"github.com/sharpbis/bis/internal/job"
)

// Maximal visits the independent sets that no vertex can join.
//
// Such a set is a closed left set, one that holds every left vertex without a free
// neighbour, together with all the free vertices. Close-by-One adds a vertex to a
// closed set and closes it again, and keeps the result only if no earlier vertex
// came in, which reaches each closed set once.
func Maximal(j *job.Job, g *adjacency.Graph, visit Visitor) error {
	transposed := g.Right < g.Left
	if transposed { // each set tries every vertex of the class that is branched on
		g = g.Transposed()
	}
	// The left class is now the smaller, so both fit a word.
	if g.Right <= bitset.WordBits {
		return maximalInWords(emitter{job: j, visit: visit}, g, transposed)
	}
	return maximalByWatches(emitter{job: j, visit: visit}, g, transposed)
}

func maximalByWatches(e emitter, g *adjacency.Graph, transposed bool) error {
	s := closureSearch{emitter: e, partial: newPartial(g), poller: e.job.Poller(), transposed: transposed}
	// A vertex tends to bring in those of lower degree, so they had best come later.
	s.order, s.position = byFallingDegree(g, g.Right)
	s.firstWatcher = slices.Repeat([]int32{none}, g.Right)
	s.nextWatcher = make([]int32, g.Left)
	for u := range int32(g.Left) {
		if w := s.freeNeighbor(u); w == none {
			// An isolated vertex is in every maximal set.
			s.chosen.Add(u)
		} else {
			s.watch(u, w)
		}
	}
	return s.extend(0)
}

// A closureSearch may recurse, for the reason that an allSearch may.
type closureSearch struct {
	emitter
	*partial
	poller          job.Poller
	transposed      bool
	order, position []int32
	joined          []int32 // the vertices that closures have brought in, as a stack

	// Each left vertex outside the set watches one free neighbour, and is looked at
	// only when that is covered. Backtracking frees vertices, so it spoils no watch.
	firstWatcher []int32 // of each right vertex
	nextWatcher  []int32 // after each left vertex
}

func (s *closureSearch) watch(u, w int32) {
	s.nextWatcher[u] = s.firstWatcher[w]
	s.firstWatcher[w] = u
}

// extend visits the closed set at hand, and those that add only vertices from a
// position on.
func (s *closureSearch) extend(first int) error {
	if err := s.emit(); err != nil {
		return err
	}
	joined := len(s.joined)
	for i := first; i < len(s.order); i++ {
		// A closure may look at every left vertex.
		if s.poller.Stopped(len(s.order)) {
			return s.poller.Err()
		}
		u := s.order[i]
		// A closure has brought it in already, so adding it would repeat this set.
		if s.chosen.Has(u) {
			continue
		}
		mark := s.choose(u)
		if s.close(int32(i), mark) {
			if err := s.extend(i + 1); err != nil {
				return err
			}
		}
		// A closure that gave up has brought in some vertices too.
		for _, x := range s.joined[joined:] {
			s.chosen.Remove(x)
		}
		s.joined = s.joined[:joined]
		s.undo(u, mark)
	}
	return nil
}

// close brings in the vertices that have lost their last free neighbour since the
// mark. It gives up, and reports false, at one that stands before position first.
func (s *closureSearch) close(first int32, mark int) bool {
	// Only a vertex whose watch was just covered can have lost its last free neighbour.
	for w := range s.coveredSince(mark) {
		link := &s.firstWatcher[w]
		for *link != none {
			u := *link
			// One free neighbour is enough to keep it outside the closure.
			if other := s.freeNeighbor(u); other != none {
				*link = s.nextWatcher[u]
				s.watch(u, other)
				continue
			}
			// The closure is then reached from that earlier vertex.
			if s.position[u] < first {
				return false
			}
			s.chosen.Add(u)
			s.joined = append(s.joined, u)
			// It keeps its watch, which is free again when it leaves the set.
			link = &s.nextWatcher[u]
		}
	}
	return true
}

func (s *closureSearch) emit() error {
	if s.transposed {
		return s.emitBits(s.free, s.chosen)
	}
	return s.emitBits(s.chosen, s.free)
}
