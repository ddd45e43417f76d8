package biclique

import (
	"cmp"
	"slices"

	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/solve/histogram"
	"github.com/sharpbis/bis/internal/graph/bitset"
	"github.com/sharpbis/bis/internal/job"
)

// maxKeys is how many keys fit a word, with room for rounding.
const maxKeys = 1 << 62

// A complement is the compatible pairs of a core, whose twins may be split up again so
// that few weights are left. Its vertices are called members, and each class numbers
// them from 0, the least compatible first, which keeps the searches small. Where one
// number must tell the class too, the right members follow the left ones.
type complement struct {
	members    [2][]member
	groups     []group
	degrees    []int // by vertex of the core: the partners of each of its members
	pairs      float64
	partners   [2][][]int32  // of each member: those compatible with it, ascending
	compatible bitset.Matrix // a row for each left member
	groupOf    []int32       // by number
}

// A member is a vertex of the core, or one of the twins that were merged into it.
type member struct{ vertex, group int32 }

// A group is the members of one weight in one class. The other class may have the same
// weight, whatever side its mass names.
type group struct {
	recipe *problem.Recipe
	side   int
	reach  int // the most of them in a set that meets both classes
}

// membersOf returns a complement that is yet to be linked, in time linear in the core.
// It is nonsense if the job has ended.
func membersOf(j *job.Job, core *problem.Graph, split func(*problem.Recipe) []histogram.Part) *complement {
	c := new(complement)
	places, copies := make(map[group]int32), make([]int, core.Len())
	for v := range int32(core.Len()) {
		side := sideOf(core, v)
		for _, part := range split(core.Recipe(v)) {
			g := group{recipe: part.Recipe, side: side}
			at, ok := places[g]
			if !ok {
				at = int32(len(c.groups))
				places[g] = at
				c.groups = append(c.groups, g)
			}
			for range part.Copies {
				c.members[side] = append(c.members[side], member{v, at})
			}
			copies[v] += part.Copies
		}
	}
	c.countPartners(j, core, copies)
	c.findReach()
	return c
}

func sideOf(core *problem.Graph, v int32) int {
	if core.IsLeft(v) {
		return 0
	}
	return 1
}

// isSplit reports whether some vertex has several members.
func (c *complement) isSplit(core *problem.Graph) bool {
	return len(c.members[0])+len(c.members[1]) > core.Len()
}

// countPartners is given the number of members of each vertex.
func (c *complement) countPartners(j *job.Job, core *problem.Graph, copies []int) {
	c.degrees = make([]int, core.Len())
	poller, split := j.Poller(), c.isSplit(core)
	for v := range int32(core.Len()) {
		if poller.Stopped(core.Degree(v)) {
			return
		}
		// Counting from the edges takes linear time, so the size of the complement is known
		// before it is built.
		degree := len(c.members[1-sideOf(core, v)])
		if split {
			for _, w := range core.Neighbors(v) {
				degree -= copies[w]
			}
		} else {
			degree -= core.Degree(v)
		}
		c.degrees[v] = degree
		if core.IsLeft(v) {
			c.pairs += float64(float64(degree) * float64(copies[v]))
		}
	}
}

func (c *complement) findReach() {
	for side, members := range c.members {
		// All the members of a set in one class are partners of any in the other.
		most := 0
		for _, other := range c.members[1-side] {
			most = max(most, c.degrees[other.vertex])
		}
		for _, m := range members {
			c.groups[m.group].reach = min(most, c.groups[m.group].reach+1)
		}
	}
}

// keys returns the number of keys, which may be +Inf. A group has two digits.
func (c *complement) keys() float64 {
	keys := 1.0
	for _, g := range c.groups {
		keys *= float64(float64(g.reach+1) * float64(g.reach+1))
	}
	return keys
}

// place returns the class of a member and its index there, from its number.
func (c *complement) place(number int32) (side int, m int32) {
	if left := int32(len(c.members[0])); number >= left {
		return 1, number - left
	}
	return 0, number
}

// number is the inverse of place.
func (c *complement) number(side int, m int32) int32 { return int32(side*len(c.members[0])) + m }

// link orders the members, and fills in the compatible pairs.
func (c *complement) link(j *job.Job, core *problem.Graph) error {
	for side, members := range c.members {
		slices.SortStableFunc(members, func(m, n member) int {
			return cmp.Compare(c.degrees[m.vertex], c.degrees[n.vertex])
		})
		c.partners[side] = make([][]int32, len(members))
		// The lengths of the lists are known, so one allocation holds them all.
		space := make([]int32, int(c.pairs))
		for i, m := range members {
			c.partners[side][i] = space[:0:c.degrees[m.vertex]]
			space = space[c.degrees[m.vertex]:]
			c.groupOf = append(c.groupOf, m.group)
		}
	}
	c.compatible = bitset.NewMatrix(len(c.members[0]), len(c.members[1]))
	// Marking with the vertex saves clearing the marks between rows.
	lastShutBy := slices.Repeat([]int32{-1}, core.Len())
	for u, m := range c.members[0] {
		if err := j.Err(); err != nil {
			return err
		}
		for _, w := range core.Neighbors(m.vertex) {
			lastShutBy[w] = m.vertex
		}
		// Both loops ascend, and so every list of partners does.
		row := c.compatible.Row(int32(u))
		for v, other := range c.members[1] {
			if lastShutBy[other.vertex] != m.vertex {
				row.Add(int32(v))
				c.partners[0][u] = append(c.partners[0][u], int32(v))
				c.partners[1][v] = append(c.partners[1][v], int32(u))
			}
		}
	}
	return nil
}
