// Package matching finds a maximum matching of a bipartite graph, and from it
// a maximum independent set.
//
// A greedy pass by least degree matches forests fully and lattices nearly so.
// The phases of Hopcroft and Karp finish the work, in O(m√n) steps at worst.
package matching

import (
	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/graph/bitset"
	"github.com/sharpbis/bis/internal/job"
)

const (
	// none stands for no mate, and for no level.
	none = -1

	// batchSize is the number of vertices that a search expands together.
	batchSize = 64
)

// Maximum returns a maximum matching: mate[v] is the partner of v, or -1.
func Maximum(j *job.Job, a *adjacency.Graph) (mate []int32, err error) {
	m := newMatcher(j, a)
	if err := m.maximize(); err != nil {
		return nil, err
	}
	return m.mate, nil
}

// MaxSet returns a maximum independent set, ascending. Of all such sets it is
// the one with fewest left vertices, so it does not depend on the numbering.
func MaxSet(j *job.Job, a *adjacency.Graph) ([]int32, error) {
	m := newMatcher(j, a)
	if err := m.maximize(); err != nil {
		return nil, err
	}
	// König's theorem: take the left vertices that an alternating path reaches
	// from an unmatched left vertex, and the right vertices that none does.
	set := make([]int32, 0, a.Len()-m.size)
	for v := range int32(a.Len()) {
		if reached := m.level[v] != none; reached == a.IsLeft(v) {
			set = append(set, v)
		}
	}
	return set, nil
}

type matcher struct {
	poller job.Poller
	graph  *adjacency.Graph
	mate   []int32
	size   int     // edges matched
	level  []int32 // matched edges on a shortest alternating path from an unmatched left vertex

	// Scratch for findLevels.
	queue, reached []int32
	seen           bitset.Set
}

func newMatcher(j *job.Job, a *adjacency.Graph) matcher {
	m := matcher{poller: j.Poller(), graph: a, mate: make([]int32, a.Len()), level: make([]int32, a.Len())}
	for v := range m.mate {
		m.mate[v] = none
	}
	return m
}

func (m *matcher) maximize() error {
	if err := m.matchGreedily(); err != nil {
		return err
	}
	return m.runPhases()
}

// runPhases augments until no path is left, and leaves the last levels in
// place. A phase takes a shortest path to every unmatched right vertex that it
// can, not only to the nearest: each distance still rises with every phase, so
// the bound holds, and far fewer phases are needed.
func (m *matcher) runPhases() error {
	var ends []int32
	var path []step
	m.queue = make([]int32, 0, m.graph.Left)
	m.seen = bitset.New(m.graph.Len())
	for {
		var err error
		ends, err = m.findLevels(ends[:0])
		if err != nil || len(ends) == 0 {
			return err
		}
		for _, end := range ends {
			path, err = m.augment(end, path[:0])
			if err != nil {
				return err
			}
		}
	}
}

// findLevels searches breadth first from the unmatched left vertices, and
// appends the unmatched right vertices that it reaches to ends.
func (m *matcher) findLevels(ends []int32) ([]int32, error) {
	mate, level, queue := m.mate, m.level, m.queue
	for v := range level {
		level[v] = none
		if v < m.graph.Left && mate[v] == none {
			level[v] = 0
			queue = append(queue, int32(v))
		}
	}
	clear(m.seen)
	var rows [batchSize][]int32
	for depth, done := int32(0), 0; done < len(queue); depth++ {
		for end := len(queue); done < end; {
			batch := queue[done:min(end, done+batchSize)]
			done += len(batch)
			// One loop for each load lets the cache misses of a batch overlap.
			for i, u := range batch {
				rows[i] = m.graph.Neighbors(u)
			}
			reached := m.reached[:0]
			for _, row := range rows[:len(batch)] {
				reached = append(reached, row...)
			}
			m.reached = reached
			for _, v := range m.unseen(reached) {
				level[v] = depth
				if u := mate[v]; u == none {
					ends = append(ends, v)
				} else {
					level[u] = depth + 1
					queue = append(queue, u)
				}
			}
			if m.poller.Stopped(len(batch) + len(reached)) {
				return nil, m.poller.Err()
			}
		}
	}
	return ends, nil
}

// unseen marks the vertices as seen, and keeps, in place, those that were not.
func (m *matcher) unseen(vertices []int32) []int32 {
	kept := 0
	for _, v := range vertices {
		vertices[kept] = v
		kept += 1 - m.seen.Bit(v)
		m.seen.Add(v)
	}
	return vertices[:kept]
}

// A step is a right vertex of a path, and the place in Adjacent of the
// neighbour to try next.
type step struct{ vertex, next int32 }

// augment searches depth first from end, down the levels, and flips the path
// if it reaches an unmatched left vertex. Searching in this direction meets a
// dead end only where an earlier path of the phase has passed. It returns the
// path's storage for reuse.
func (m *matcher) augment(end int32, path []step) ([]step, error) {
	a := m.graph
	path = append(path, step{end, a.Start[end]})
	for len(path) > 0 {
		if m.poller.Stopped(1) {
			return nil, m.poller.Err()
		}
		top := &path[len(path)-1]
		if top.next == a.Start[top.vertex+1] {
			path = path[:len(path)-1]
			continue
		}
		u := a.Adjacent[top.next]
		top.next++
		if m.level[u] != m.level[top.vertex] {
			continue
		}
		m.level[u] = none // a vertex is tried once in a phase
		if v := m.mate[u]; v != none {
			path = append(path, step{v, a.Start[v]})
			continue
		}
		for _, s := range path {
			u := a.Adjacent[s.next-1]
			m.mate[u], m.mate[s.vertex] = s.vertex, u
		}
		m.size++
		break
	}
	return path, nil
}
