package problem

import (
	"slices"

	"github.com/sharpbis/bis/internal/job"
)

// A Numbering says how the vertices of a component are ordered within each side.
type Numbering int

// The numberings.
const (
	BreadthFirst Numbering = iota // which keeps neighbours close in memory
	Inherited                     // as in the whole, so that a component is numbered alike however it came about
)

// What a splitter knows of a vertex until it has a number in its component.
const absent, unreached = -2, -1

// A splitter cuts components out of a graph.
type splitter struct {
	*Graph
	job   *job.Job
	local []int32 // by vertex: absent, unreached, the parity of its depth, then its number
}

// Components returns the connected components of the present vertices. Their
// Vertex fields refer to g, and they have its kinds. Those with no implication have
// no Links. Numbered BreadthFirst, they have sides whenever they can.
func (g *Graph) Components(j *job.Job, present func(v int32) bool, numbering Numbering) ([]*Graph, error) {
	s := splitter{Graph: g, job: j, local: make([]int32, g.Len())}
	count := 0
	for v := range int32(g.Len()) {
		s.local[v] = absent
		if present(v) {
			s.local[v] = unreached
			count++
		}
	}
	var components []*Graph
	members := make([]int32, 0, count)
	for root := range int32(g.Len()) {
		if s.local[root] != unreached {
			continue
		}
		members = s.reach(members[:0], root)
		// Sides that were given are kept. New ones would change an inherited order.
		var isLeft func(int32) bool
		switch {
		case g.HasSides():
			isLeft = g.IsLeft
		case numbering == BreadthFirst && s.alternates(members):
			isLeft = func(v int32) bool { return s.local[v] == 0 }
		}
		if numbering == Inherited {
			slices.Sort(members)
		}
		component, err := s.induce(members, isLeft)
		if err != nil {
			return nil, err
		}
		components = append(components, component)
	}
	return components, nil
}

// Renumbered returns g with its vertices in the given order within each side.
// Vertex refers to the graph that g's does.
func (g *Graph) Renumbered(j *job.Job, order []int32) (*Graph, error) {
	s := splitter{Graph: g, job: j, local: make([]int32, g.Len())}
	var isLeft func(int32) bool
	if g.HasSides() {
		isLeft = g.IsLeft
	}
	h, err := s.induce(order, isLeft)
	if err != nil {
		return nil, err
	}
	for i, v := range h.Vertex {
		h.Vertex[i] = g.Vertex[v]
	}
	return h, nil
}

// reach appends the component of root, breadth first. It stops short if the job ends.
func (s *splitter) reach(members []int32, root int32) []int32 {
	s.local[root] = 0
	members = append(members, root)
	for i := 0; i < len(members) && !s.job.StoppedAt(i); i++ {
		parity := 1 - s.local[members[i]]
		for _, w := range s.Neighbors(members[i]) {
			if s.local[w] == unreached {
				s.local[w] = parity
				members = append(members, w)
			}
		}
	}
	return members
}

// alternates reports whether every edge of a component that has just been reached is
// an exclusion between an even and an odd depth.
func (s *splitter) alternates(members []int32) bool {
	for i, v := range members {
		if s.job.StoppedAt(i) {
			return false
		}
		for place, w := range s.Neighbors(v) {
			if s.local[w] != absent && (s.local[w] == s.local[v] || s.Link(v, place) != Excludes) {
				return false
			}
		}
	}
	return true
}

// induce builds the subgraph on a whole component. It has sides unless isLeft is nil.
func (s *splitter) induce(members []int32, isLeft func(int32) bool) (*Graph, error) {
	n := len(members)
	space := make([]int32, 3*n+1) // one allocation, since a search makes many small components
	c := &Graph{Vertex: space[:0:n], Kind: space[n : 2*n], Recipes: s.Recipes}
	c.Start = space[2*n:]
	if isLeft == nil {
		c.Vertex = append(c.Vertex, members...)
	} else {
		for _, left := range [...]bool{true, false} {
			c.Left = len(c.Vertex)
			for _, v := range members {
				if isLeft(v) == left {
					c.Vertex = append(c.Vertex, v)
				}
			}
		}
		c.Right = n - c.Left
	}
	var entries int32
	for i, v := range c.Vertex {
		if s.job.StoppedAt(i) {
			return nil, s.job.Err()
		}
		s.local[v] = int32(i)
		c.Kind[i] = s.Kind[v]
		c.Start[i+1] = entries // where the list begins, until filling it has moved this to its end
		for _, w := range s.Neighbors(v) {
			if s.local[w] != absent {
				entries++
			}
		}
	}
	c.Adjacent = make([]int32, entries)
	if s.Links != nil {
		c.Links = make([]Link, entries)
	}
	for i, v := range c.Vertex { // appending in order of i leaves every list ascending
		if s.job.StoppedAt(i) {
			return nil, s.job.Err()
		}
		for place, w := range s.Neighbors(v) {
			if k := s.local[w]; k != absent {
				c.Adjacent[c.Start[k+1]] = int32(i)
				if c.Links != nil {
					// This is w's row, so it sees the link from the other end.
					c.Links[c.Start[k+1]] = s.Link(v, place).Reversed()
				}
				c.Start[k+1]++
			}
		}
	}
	c.dropPlainLinks()
	return c, nil
}
