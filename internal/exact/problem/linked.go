package problem

import (
	"iter"
	"slices"

	"github.com/sharpbis/bis/internal/job"
)

// An Edge joins two vertices by a link, as From sees it.
type Edge struct {
	From, To int32
	Link     Link
}

// Edges yields each edge once, from its lower end.
func (s *Shape) Edges(yield func(Edge) bool) {
	for v := range int32(s.Len()) {
		for place, w := range s.Neighbors(v) {
			if v < w && !yield(Edge{v, w, s.Link(v, place)}) {
				return
			}
		}
	}
}

// Linked returns the shape with n vertices and the given edges. Repeats merge, and
// loops are dropped.
func Linked(n int, edges []Edge) Shape {
	return assemble(n, slices.Values(edges), func(int) bool { return false })
}

// Contracted returns the shape in which each vertex v has given its edges to into[v].
// It must have no exclusion between two vertices that become one.
func (s *Shape) Contracted(j *job.Job, into []int32) (Shape, error) {
	poller := j.Poller()
	edges := func(yield func(Edge) bool) {
		for e := range s.Edges {
			if poller.Stopped(1) || !yield(Edge{into[e.From], into[e.To], e.Link}) {
				return
			}
		}
	}
	return assemble(s.Len(), edges, poller.Stopped), j.Err()
}

// Pruned returns the shape without the implications that are marked, beside Adjacent,
// at the end that implies.
func (s *Shape) Pruned(j *job.Job, marked []bool) (Shape, error) {
	poller := j.Poller()
	edges := func(yield func(Edge) bool) {
		for v := int32(0); int(v) < s.Len() && !poller.Stopped(1+s.Degree(v)); v++ {
			for place, w := range s.Neighbors(v) {
				link := s.Link(v, place)
				kept := link == Implies && !marked[int(s.Start[v])+place] || link == Excludes && v < w
				if kept && !yield(Edge{v, w, link}) {
					return
				}
			}
		}
	}
	return assemble(s.Len(), edges, poller.Stopped), j.Err()
}

// assemble sorts edges into rows, and reads them twice to do so. What it returns is
// nonsense once stopped has said so.
func assemble(n int, edges iter.Seq[Edge], stopped func(steps int) bool) Shape {
	// An entry holds a neighbour above its link, so that plain integers are sorted.
	// csr.MaxVertices leaves the room.
	const linkBits = 2
	ends := make([]int32, n+1)
	for e := range edges {
		ends[e.From+1]++
		ends[e.To+1]++
	}
	for v := range n {
		ends[v+1] += ends[v]
	}
	entries := make([]int32, ends[n])
	for e := range edges { // this moves each of the ends from a row's start to its end
		entries[ends[e.From]] = e.To<<linkBits | int32(e.Link)
		ends[e.From]++
		entries[ends[e.To]] = e.From<<linkBits | int32(e.Link.Reversed())
		ends[e.To]++
	}
	var s Shape
	s.Start = make([]int32, n+1)
	s.Adjacent = entries[:0] // rows only shrink, so writing never overtakes reading
	s.Links = make([]Link, 0, len(entries))
	for v, from := int32(0), int32(0); int(v) < n && !stopped(1+int(ends[v]-from)); v++ {
		row := entries[from:ends[v]]
		from = ends[v]
		slices.Sort(row)
		for _, entry := range slices.Compact(row) {
			if w := entry >> linkBits; w != v {
				s.Adjacent = append(s.Adjacent, w)
				s.Links = append(s.Links, Link(entry&(1<<linkBits-1)))
			}
		}
		s.Start[v+1] = int32(len(s.Adjacent))
	}
	s.dropPlainLinks()
	return s
}

// dropPlainLinks forgets the links if they are all exclusions.
func (s *Shape) dropPlainLinks() {
	if !slices.Contains(s.Links, Implies) { // each ImpliedBy has one at its other end
		s.Links = nil
	}
}
