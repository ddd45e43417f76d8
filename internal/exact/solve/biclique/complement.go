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

// A complement is the compatible pairs of a core whose twins are split up again,
// so that few weights are left. Its vertices are called members, and each class
// numbers them from 0, the least compatible first, which keeps the searches small.
type complement struct {
	members    [2][]member
	partners   [2][][]int32  // of each member: those compatible with it, ascending
	compatible bitset.Matrix // a row for each left member
	groups     []group
	pairs      int
}

// A member is a vertex of the core, or one of the twins that were merged into it.
type member struct{ vertex, group int32 }

// A group is the members of one weight.
type group struct {
	recipe *problem.Recipe
	side   int
	reach  int // the most of them in a set that meets both classes
}

// complementOf returns nil if it would take more than the given steps or the job's
// memory, or if the weights are too many for a key.
func complementOf(j *job.Job, core *problem.Graph, effort float64) *complement {
	c := new(complement)
	if !c.findMembers(core) {
		return nil
	}
	copies := make([]int, core.Len())
	for _, m := range slices.Concat(c.members[0], c.members[1]) {
		copies[m.vertex]++
	}
	degrees, pairs := partnerCounts(core, copies, [2]int{len(c.members[0]), len(c.members[1])})
	left, right := len(c.members[0]), len(c.members[1])
	if buildWork(left, right, pairs) > effort || buildBytes(left, right, pairs) > float64(j.MemoryLimit) {
		return nil
	}
	for side, members := range c.members {
		slices.SortStableFunc(members, func(m, n member) int { return cmp.Compare(degrees[m.vertex], degrees[n.vertex]) })
		c.partners[side] = make([][]int32, len(members))
		space := make([]int32, int(pairs))
		for i, m := range members {
			c.partners[side][i] = space[:0:degrees[m.vertex]]
			space = space[degrees[m.vertex]:]
		}
	}
	c.pairs = int(pairs)
	if !c.findReach(degrees) || c.link(j, core) != nil {
		return nil
	}
	return c
}

func (c *complement) findMembers(core *problem.Graph) bool {
	const maxGroups = 31 // each has two digits, of a bit at least
	var splitter histogram.Splitter
	for v := range int32(core.Len()) {
		side := sideOf(core, v)
		for _, part := range splitter.Twins(core.Recipe(v)) {
			at := slices.Index(c.groups, group{recipe: part.Recipe, side: side})
			if at < 0 {
				at = len(c.groups)
				c.groups = append(c.groups, group{recipe: part.Recipe, side: side})
			}
			if at == maxGroups {
				return false
			}
			for range part.Copies {
				c.members[side] = append(c.members[side], member{v, int32(at)})
			}
		}
	}
	return true
}

func sideOf(core *problem.Graph, v int32) int {
	if core.IsLeft(v) {
		return 0
	}
	return 1
}

// partnerCounts returns how many members are compatible with each vertex, and the
// number of compatible pairs.
func partnerCounts(core *problem.Graph, copies []int, members [2]int) (degrees []int, pairs float64) {
	degrees = make([]int, core.Len())
	for v := range int32(core.Len()) {
		degree := members[1-sideOf(core, v)]
		for _, w := range core.Neighbors(v) {
			degree -= copies[w]
		}
		degrees[v] = degree
		if core.IsLeft(v) {
			pairs += float64(float64(degree) * float64(copies[v]))
		}
	}
	return degrees, pairs
}

// findReach reports whether the keys fit a word.
func (c *complement) findReach(degrees []int) bool {
	for side, members := range c.members {
		most := 0
		for _, other := range c.members[1-side] {
			most = max(most, degrees[other.vertex])
		}
		for _, m := range members {
			c.groups[m.group].reach = min(most, c.groups[m.group].reach+1)
		}
	}
	keys := 1.0
	for _, g := range c.groups {
		keys *= float64(float64(g.reach+1) * float64(g.reach+1))
	}
	return keys <= maxKeys
}

// link fills in the compatible pairs.
func (c *complement) link(j *job.Job, core *problem.Graph) error {
	c.compatible = bitset.NewMatrix(len(c.members[0]), len(c.members[1]))
	lastShutBy := slices.Repeat([]int32{-1}, core.Len())
	for u, m := range c.members[0] {
		if err := j.Err(); err != nil {
			return err
		}
		for _, w := range core.Neighbors(m.vertex) {
			lastShutBy[w] = m.vertex
		}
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
