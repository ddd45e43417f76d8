package listing

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/graph/bitset"
)

// A chunk is one word of a set of right vertices. A row of the chunks that are not
// empty is as quick as a bitset on a dense graph, and as small as a list on a
// sparse one.
type chunk struct {
	word int32
	mask uint64
}

// A partial is a set of left vertices that grows and shrinks like a stack, with the
// right vertices that it leaves free. Each class is numbered from 0.
type partial struct {
	chosen  bitset.Set
	free    bitset.Set
	numFree int

	start  []int32 // the neighbours of u are chunks[start[u]:start[u+1]]
	chunks []chunk
	trail  []chunk // the vertices that are not free, in the order of their covering
	list   []int
}

func newPartial(g *adjacency.Graph) *partial {
	p := &partial{chosen: bitset.New(g.Left), free: bitset.New(g.Right), numFree: g.Right, start: make([]int32, g.Left+1)}
	p.free.Fill(g.Right)
	for u := range int32(g.Left) {
		lastWord := int32(none)
		for _, v := range g.Neighbors(u) {
			w := v - int32(g.Left)
			// Neighbours ascend, so those in one word come together.
			if w/bitset.WordBits != lastWord {
				lastWord = w / bitset.WordBits
				p.chunks = append(p.chunks, chunk{word: lastWord})
			}
			p.chunks[len(p.chunks)-1].mask |= 1 << (w % bitset.WordBits)
		}
		p.start[u+1] = int32(len(p.chunks))
	}
	return p
}

func (p *partial) row(u int32) []chunk { return p.chunks[p.start[u]:p.start[u+1]] }

// choose adds u, and returns the mark that undo needs.
func (p *partial) choose(u int32) (mark int) {
	mark = len(p.trail)
	p.chosen.Add(u)
	for _, c := range p.row(u) {
		// The trail holds only what was still free, so undo frees nothing that an earlier
		// vertex covers.
		if covered := p.free[c.word] & c.mask; covered != 0 {
			p.free[c.word] &^= covered
			p.numFree -= bits.OnesCount64(covered)
			p.trail = append(p.trail, chunk{c.word, covered})
		}
	}
	return mark
}

// undo removes u, the vertex chosen last.
func (p *partial) undo(u int32, mark int) {
	p.chosen.Remove(u)
	for _, c := range p.trail[mark:] {
		p.free[c.word] |= c.mask
		p.numFree += bits.OnesCount64(c.mask)
	}
	p.trail = p.trail[:mark]
}

// freeList returns the free vertices, in a slice that is valid until its next call.
func (p *partial) freeList() []int {
	p.list = slices.Grow(p.list[:0], p.numFree)[:p.numFree]
	writeMembers(p.list, p.free)
	return p.list
}

// coveredSince yields the right vertices that were free at the mark, and are not.
func (p *partial) coveredSince(mark int) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for _, c := range p.trail[mark:] {
			for rest := c.mask; rest != 0; rest &= rest - 1 {
				if !yield(c.word*bitset.WordBits + int32(bits.TrailingZeros64(rest))) {
					return
				}
			}
		}
	}
}

// freeNeighbor returns a free neighbour of left vertex u, or none.
func (p *partial) freeNeighbor(u int32) int32 {
	for _, c := range p.row(u) {
		if free := p.free[c.word] & c.mask; free != 0 {
			return c.word*bitset.WordBits + int32(bits.TrailingZeros64(free))
		}
	}
	return none
}

// byFallingDegree orders the left vertices of at most the given degree, and gives
// the position of each in that order, or none.
func byFallingDegree(g *adjacency.Graph, most int) (order, position []int32) {
	const everyDegree = -1 // the threshold that all are above
	order = adjacency.ByFallingDegree(g.Degrees()[:g.Left], everyDegree)
	order = slices.DeleteFunc(order, func(u int32) bool { return g.Degree(u) > most })
	position = slices.Repeat([]int32{none}, g.Left)
	for i, u := range order {
		position[u] = int32(i)
	}
	return order, position
}
