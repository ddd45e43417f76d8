package dense

import (
	"math/bits"
	"slices"

	"github.com/sharpbis/bis/internal/graph/csr"
)

// MaxWidth is the most vertices that a separator may have.
const MaxWidth = 22

// A mask is a subset of the separator at hand. Its highest bit is the vertex that
// is eliminated soonest, so a table's first half has that vertex Out.
type mask = uint32

// A factor is a function of some vertices that waits in the bucket of the first.
type factor struct {
	cell     int32
	from, to int32 // its vertices, in compiler.members
	next     int32 // in the bucket
	block    block // its storage; none if it is sparse
}

// A compiler turns an order into a program. Vertices go by rank, the last to be
// eliminated having rank 0.
type compiler struct {
	program
	graph    *csr.Rows
	order    []int32
	idle     [MaxWidth + 1][]int32 // blocks, by class
	spent    []block               // that the current vertex is done with
	factors  []factor
	members  []int32 // ascending for each factor
	buckets  []int32 // by rank
	bit      []int32 // by rank: its place in the separator at hand, or none
	rank     []int32
	adjacent [MaxWidth]mask // within the separator at hand, if that is large
	outs     []view
	ins      []view
}

// compile returns a program that is good until the next call.
func (c *compiler) compile(g *csr.Rows, kindOf []int32, kinds int, order []int32, lanes int) *program {
	n := len(order)
	c.program = program{instructions: c.instructions[:0], strides: c.strides[:0], lanes: lanes, constants: inCell(int32(kinds))}
	c.cells = c.constants
	c.factors = c.factors[:0]
	c.members = c.members[:0]
	for class := range c.idle {
		c.idle[class] = c.idle[class][:0]
	}
	space := slices.Repeat([]int32{none}, 3*n)
	c.buckets, c.bit, c.rank = space[:n], space[n:2*n], space[2*n:]
	for i, v := range order {
		c.rank[v] = int32(n - 1 - i)
	}
	c.graph = g
	c.order = order
	for _, v := range order {
		c.eliminate(c.rank[v], g.Neighbors(v), kindOf[v])
	}
	c.strides = append(c.strides, stride{}) // the vector kernel reads a first stride even where there is none
	return &c.program
}

// eliminate sums over one vertex, and puts the result in the next bucket.
func (c *compiler) eliminate(rank int32, neighbors []int32, kind int32) {
	made := factor{from: int32(len(c.members))}
	separator := c.gather(rank, neighbors)
	made.to = int32(len(c.members))
	result := constant(eitherCell(kind))
	if c.buckets[rank] != none {
		c.findEdges(separator)
		result = c.sumOver(rank, neighbors, kind, 1<<len(separator)-1)
	}
	for _, member := range separator {
		c.bit[member] = none
	}
	if len(separator) == 0 {
		c.result = result.cell
		return
	}
	first := separator[len(separator)-1]
	made.cell = result.cell
	made.block = result.block
	made.next = c.buckets[first]
	c.buckets[first] = int32(len(c.factors))
	c.factors = append(c.factors, made)
}

// gather appends the separator of a vertex to the members, and gives each its bit.
func (c *compiler) gather(rank int32, neighbors []int32) []int32 {
	from := len(c.members)
	add := func(member int32) {
		if member < rank && c.bit[member] == none {
			c.bit[member] = 0
			c.members = append(c.members, member)
		}
	}
	for _, w := range neighbors {
		add(c.rank[w])
	}
	for i := c.buckets[rank]; i != none; i = c.factors[i].next {
		for _, member := range c.members[c.factors[i].from:c.factors[i].to] {
			add(member)
		}
	}
	separator := c.members[from:]
	slices.Sort(separator)
	for bit, member := range separator {
		c.bit[member] = int32(bit)
	}
	return separator
}

// leastSplit is the number of vertices from which an instruction is worth splitting
// to pass over the subsets that are not independent.
const leastSplit = 8

func (c *compiler) findEdges(separator []int32) {
	if len(separator) < leastSplit {
		return
	}
	for bit, member := range separator {
		var neighbors mask
		for _, w := range c.graph.Neighbors(c.order[len(c.order)-1-int(member)]) {
			if other := c.bit[c.rank[w]]; other != none {
				neighbors |= 1 << other
			}
		}
		c.adjacent[bit] = neighbors
	}
}

// emitLive is emit, but passes over most subsets with an edge in them. Their entries
// may hold anything: when one end of the edge is eliminated, only those with the
// other end Out are read on its In side.
func (c *compiler) emitLive(z, x, y view, vertices mask, op operation) {
	for bits.OnesCount32(vertices) >= leastSplit {
		hub, most := 0, 0
		for rest := vertices; rest != 0; rest &= rest - 1 {
			bit := bits.TrailingZeros32(rest)
			if degree := bits.OnesCount32(c.adjacent[bit] & vertices); degree > 0 && degree >= most {
				hub, most = bit, degree
			}
		}
		if most == 0 {
			break
		}
		vertices &^= 1 << hub
		c.emitLive(z.with(hub), x.with(hub), y.with(hub), vertices&^c.adjacent[hub], op)
	}
	c.emit(z, x, y, vertices, op)
}

// sumOver multiplies out a bucket with its vertex Out, and adds the product with
// it In to the corner where its neighbours are Out.
func (c *compiler) sumOver(rank int32, neighbors []int32, kind int32, separator mask) view {
	open := separator
	for _, w := range neighbors {
		if c.rank[w] < rank {
			open &^= 1 << c.bit[c.rank[w]]
		}
	}
	c.outs = c.outs[:0]
	c.ins = append(c.ins[:0], constant(inCell(kind)))
	for i := c.buckets[rank]; i != none; i = c.factors[i].next {
		f := &c.factors[i]
		var others mask
		for _, member := range c.members[f.from : f.to-1] {
			others |= 1 << c.bit[member]
		}
		out := view{cell: f.cell, stored: others, live: others, block: f.block, sparse: f.block.cell == none}
		c.outs = append(c.outs, out)
		if !out.sparse {
			c.ins = append(c.ins, view{cell: f.cell + 1<<bits.OnesCount32(others), stored: others, live: others & open, block: f.block})
			c.spent = append(c.spent, f.block)
		}
	}
	sum := c.widened(c.multiply(c.outs, 1)[0], separator)
	pair := c.multiply(c.ins, 2)
	c.emitLive(sum, pair[0], pair[1], open, opAdd)
	for _, b := range c.spent {
		if b != sum.block {
			c.idle[b.class] = append(c.idle[b.class], b.cell)
		}
	}
	c.spent = c.spent[:0]
	return sum
}
