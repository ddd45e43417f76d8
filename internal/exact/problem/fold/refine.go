package fold

import (
	"cmp"
	"slices"

	"github.com/sharpbis/bis/internal/exact/problem"
)

const (
	orderBudget  = 1 << 20 // edge visits
	refineRounds = 6
)

// intrinsicOrder sorts the vertices by colours that depend only on the shape of
// the core, so that the planner breaks its ties alike however the input was
// numbered. Colour refinement alternates with singling out one vertex of the
// rarest colour. Vertices that still look alike then are almost always
// symmetric, and nothing but speed rests on that. It returns nil if the core is
// not worth it.
func intrinsicOrder(c *problem.Graph) []int32 {
	n := c.Len()
	if n < tuned.minOrdered || n > tuned.maxOrdered || len(c.Adjacent) > orderBudget/16 {
		return nil
	}
	p := palette{
		core: c, color: make([]uint64, n), spare: make([]uint64, n),
		order: make([]int32, n), depth: make([]int32, n),
	}
	for v := range n {
		// The mass, since the number of a kind depends on how the input was numbered.
		m := c.Mass(int32(v))
		p.order[v] = int32(v)
		p.color[v] = problem.Scramble(uint64(m.Left)<<32 | uint64(m.Right))
		if c.IsLeft(int32(v)) {
			p.color[v]++
		}
	}
	for {
		p.refine()
		tied := p.rarestTie()
		if tied == nil || p.spent > orderBudget {
			return p.order
		}
		// Refinement cannot tell apart the vertices of a regular graph, but their views
		// usually can. The least view is a choice that no numbering sways.
		best, least := tied[0], ^uint64(0)
		for _, v := range tied[:min(len(tied), 1+orderBudget/2/len(c.Adjacent))] {
			if view := p.viewFrom(v); view < least {
				best, least = v, view
			}
		}
		p.viewFrom(best) // again, since later views have overwritten its colours
		p.color, p.spare = p.spare, p.color
	}
}

type palette struct {
	core         *problem.Graph
	color, spare []uint64
	order        []int32
	depth, queue []int32
	spent        int
}

func (p *palette) refine() {
	for range refineRounds {
		for v := range p.color {
			sum := 3 * p.color[v] // a sum, so that the order of the row does not count
			for place, w := range p.core.Neighbors(int32(v)) {
				// An odd multiplier tells the links apart, and loses no bit of the colour.
				sum += p.color[w] * (1 + 4*uint64(p.core.Link(int32(v), place)))
			}
			p.spare[v] = problem.Scramble(sum)
		}
		p.color, p.spare = p.spare, p.color
	}
	p.spent += refineRounds*len(p.core.Adjacent) + 16*len(p.color)
}

// rarestTie sorts the vertices by colour, and returns the smallest class of
// more than one, or nil.
func (p *palette) rarestTie() []int32 {
	slices.SortFunc(p.order, func(v, w int32) int { return cmp.Compare(p.color[v], p.color[w]) })
	var rarest []int32
	for rest := p.order; len(rest) > 0; {
		n := 1
		for n < len(rest) && p.color[rest[n]] == p.color[rest[0]] {
			n++
		}
		if n > 1 && (rarest == nil || n < len(rarest)) {
			rarest = rest[:n]
		}
		rest = rest[n:]
	}
	return rarest
}

// viewFrom colours each vertex, in spare, by its shortest paths from the root,
// and returns a hash of all the colours.
func (p *palette) viewFrom(root int32) (view uint64) {
	clear(p.depth)
	copy(p.spare, p.color)
	p.depth[root] = 1
	p.queue = append(p.queue[:0], root)
	for i := 0; i < len(p.queue); i++ {
		v := p.queue[i]
		// All the vertices one step nearer have added their colours by now.
		p.spare[v] = problem.Scramble(p.spare[v])
		view += p.spare[v]
		for _, w := range p.core.Neighbors(v) {
			if p.depth[w] == 0 {
				p.depth[w] = p.depth[v] + 1
				p.queue = append(p.queue, w)
			}
			if p.depth[w] > p.depth[v] {
				p.spare[w] += p.spare[v]
			}
		}
	}
	p.spent += len(p.core.Adjacent)
	return view
}
