package moments

import (
	"math/big"

	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/num"
)

// gone is taken from the degree of a deleted vertex, and makes it negative.
const gone = 1 << 30

// A subgraph is a graph with some vertices deleted.
type subgraph struct {
	*adjacency.Graph
	degree []int32 // neighbours that are still there, less gone for a deleted vertex
}

func whole(g *adjacency.Graph) subgraph { return subgraph{g, g.Degrees()} }

func (s subgraph) remove(v int32) {
	// The count of neighbours goes on underneath, so restore needs no record.
	s.degree[v] -= gone
	for _, w := range s.Neighbors(v) {
		s.degree[w]--
	}
}

func (s subgraph) restore(v int32) {
	s.degree[v] += gone
	for _, w := range s.Neighbors(v) {
		s.degree[w]++
	}
}

// A conditioner tries each set of long vertices as the long part of a left set.
// The rest of the set comes from the graph without their neighbours.
type conditioner struct {
	*Plan
	job     *job.Job
	sub     subgraph
	crt     num.CRT
	profile []big.Int
	done    float64 // the planned work of the counts so far
}

// descend adds the sets that have so many vertices still to pick, the long ones
// among the given. Those picked so far have the given number of neighbours.
func (c *conditioner) descend(long []int32, size, covered int) error {
	// Each set of long vertices is reached once, in ascending order, and counted on arrival.
	if err := c.addShortSets(size, covered); err != nil || size == 0 {
		return err
	}
	for i, u := range long {
		// Only the neighbours that no earlier pick has covered are this one's to count and
		// restore.
		var fresh []int32
		for _, v := range c.sub.Neighbors(u) {
			if c.sub.degree[v] >= 0 {
				fresh = append(fresh, v)
				c.sub.remove(v)
			}
		}
		if err := c.descend(long[i+1:], size-1, covered+len(fresh)); err != nil {
			return err
		}
		for _, v := range fresh {
			c.sub.restore(v)
		}
	}
	return nil
}

// addShortSets adds the sets that pick no more long vertices.
func (c *conditioner) addShortSets(size, covered int) error {
	j := c.job.Part(c.done/c.Cost.Work, (c.done+c.work[size])/c.Cost.Work)
	c.done += c.work[size]
	n, err := c.shortProfile(j, size)
	if err != nil {
		return err
	}
	if missing := covered + len(n) - len(c.profile); missing > 0 {
		c.profile = append(c.profile, make([]big.Int, missing)...)
	}
	// The short vertices see only what the long ones have left, so the neighbours add up.
	for r := range n {
		c.profile[covered+r].Add(&c.profile[covered+r], &n[r])
	}
	return j.Err()
}

func (c *conditioner) shortProfile(j *job.Job, size int) ([]big.Int, error) {
	if size == 0 {
		return []big.Int{*big.NewInt(1)}, nil
	}
	byDegree := c.sub.leftDegrees()
	// One vertex has as many neighbours as its degree, and needs no moments.
	if size == 1 {
		n := make([]big.Int, len(byDegree))
		for r, vertices := range byDegree {
			n[r].SetInt64(int64(vertices))
		}
		return n, nil
	}
	t, err := newTrie(j, c.sub)
	if err != nil {
		return nil, err
	}
	e, err := newEvaluator(j, t, size, c.taskPairs)
	if err != nil {
		return nil, err
	}
	return newBounds(byDegree, c.sub.activeRight(), size).solve(j, &c.crt, c.goal, e)
}

// leftDegrees returns the number of left vertices of each degree.
func (s subgraph) leftDegrees() (vertices []int) {
	for _, d := range s.degree[:s.Left] {
		if d < 0 {
			continue
		}
		if missing := int(d) + 1 - len(vertices); missing > 0 {
			vertices = append(vertices, make([]int, missing)...)
		}
		vertices[d]++
	}
	return vertices
}

// activeRight returns the number of right vertices that have a neighbour.
func (s subgraph) activeRight() (vertices int) {
	for _, d := range s.degree[s.Left:] {
		if d > 0 {
			vertices++
		}
	}
	return vertices
}
