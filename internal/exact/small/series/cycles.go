package series

import (
	"math/big"

	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/memory"
	"github.com/sharpbis/bis/internal/num"
)

// tightRadius is the least radius at which the longest cycles that matter can
// be counted instead of walked. Below it, two of them fit into one cluster.
const tightRadius = 3

// radius returns half the length of the longest cycle that affects the result.
func (m model) radius() int { return m.span() / 2 }

// searchAll runs a copy of the search for each worker, over all its roots.
func searchAll(j *job.Job, pattern cycleSearch) ([]*cycleSearch, error) {
	searches := make([]*cycleSearch, j.Workers)
	pattern.Poller = j.Poller()
	return searches, inBatches(j, len(pattern.roots), func(worker, from, to int) error {
		if searches[worker] == nil {
			// The copies share the findings, of which each writes only its own roots'.
			s := pattern
			if s.tally != nil {
				s.tally = s.tally.empty()
			}
			searches[worker] = &s
		}
		searches[worker].search(from, to)
		return searches[worker].Err()
	})
}

// sortRoots returns the roots that need a walk, and those that may be the first
// root of a cycle of the greatest length that matters. Every shorter cycle
// passes through a root of the first kind.
func (p *plan) sortRoots(
	j *job.Job, g *adjacency.Graph, roots []int32,
) (walk, tight []int32, err error) {
	const shortestRadius = 2 // a bipartite graph has no cycle of fewer than four edges
	if p.radius() < shortestRadius {
		return nil, nil, nil
	}
	found := make([]finding, len(roots))
	// Only this search goes from every root, and so repays a copy of the graph.
	var scope memory.Scope
	defer scope.Close()
	packed, places, err := pack(j.Part(0, 0), &scope, g, roots)
	if err != nil {
		return nil, nil, err
	}
	search := cycleSearch{packed: packed, radius: p.radius(), roots: places, found: found}
	_, err = searchAll(j, search)
	for i, f := range found {
		if f >= p.walked {
			walk = append(walk, roots[i])
		} else if f == tightCycle {
			tight = append(tight, roots[i])
		}
	}
	return walk, tight, err
}

// A cycleTally counts cycles by weight: the sum of the live degrees of their
// vertices that carry x.
type cycleTally struct {
	model
	graph  *adjacency.Graph
	degree []int32
	cycles map[int32]int64
}

func (c *cycleTally) empty() *cycleTally {
	return &cycleTally{model: c.model, graph: c.graph, degree: c.degree, cycles: make(map[int32]int64)}
}

func (c *cycleTally) weight(v int32) int32 {
	if c.counted(c.graph.IsLeft(v)) {
		return c.degree[v]
	}
	return 0
}

func (c *cycleTally) count(root int32, p, q *path) {
	c.cycles[c.weight(root)+p.weight+q.weight+c.weight(p.end)]++
}

// tightSums returns what messages miss on the telescope's live graph, whose only
// cycles that matter have the greatest such length, and each meet a given root.
func tightSums(j *job.Job, c *telescope, roots []int32, m model) (expansion, error) {
	sums := make(expansion, m.order+1)
	if len(roots) == 0 { // which spares the ranks of a whole graph
		return sums, nil
	}
	g := c.graph
	// Of the cycles that the first search saw, the walks have since broken some. And a
	// weight is of the degrees that are left.
	searches, err := searchAll(j, cycleSearch{
		graph: g, radius: m.radius(), roots: roots, rank: ranks(g, roots, len(roots), c.deleted),
		tally: &cycleTally{model: m, graph: g, degree: c.degrees()},
	})
	if err != nil {
		return nil, err
	}
	for _, s := range searches {
		if s != nil {
			for weight, n := range s.tally.cycles {
				m.addCycles(sums, int(weight), n)
			}
		}
	}
	return sums, nil
}

// addCycles adds to the power sums the share of n cycles of one weight. In
// log Z each is the product of ratio - 1 over its vertices.
func (m model) addCycles(sums expansion, weight int, n int64) {
	// A power sum is its order times the term of log Z.
	times := func(factors ...int) polynomial {
		p := constant(n)
		for _, f := range factors {
			p[0].Mul(&p[0], big.NewInt(int64(f)))
		}
		return p
	}
	if !m.leftOnly { // x^length (1 - weight x)
		length := 2 * m.radius()
		sums[length].add(times(length), 0)
		// Cycles are even, so an odd order has room for one more term.
		if length < m.order {
			sums[m.order].subtract(times(m.order, weight))
		}
		return
	}
	// x^l y^(weight-l) (1-y)^l
	for i, ways := range num.BinomialRow(m.order, m.order) {
		term := times(m.order, 1-i%2*2)
		term[0].Mul(&term[0], ways)
		sums[m.order].add(term, weight-m.order+i)
	}
}
