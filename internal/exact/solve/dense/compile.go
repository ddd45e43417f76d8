package dense

import (
	"math/bits"
	"slices"

	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/job"
)

// MaxWidth is the most vertices in the separator of a vertex whose bucket is not empty.
const MaxWidth = 22

// maxClass is the most vertices in any separator. All but one of them pass on to the
// next bucket, which is then not empty.
const maxClass = MaxWidth + 1

// A mask is a subset of the separator at hand. Its highest bit is the vertex that
// is eliminated soonest, so a table's first half has that vertex Out.
type mask = uint32

// linked holds a vertex's neighbours in the separator at hand, by its link to them.
type linked [3]mask

func (l *linked) all() mask {
	return l[problem.Excludes] | l[problem.Implies] | l[problem.ImpliedBy]
}

// A factor is a function of some vertices that waits in the bucket of the first.
type factor struct {
	cell     int32
	from, to int32 // its vertices, in compiler.members
	next     int32 // in the bucket
	block    block // its storage; none if it is sparse
}

// shortcuts names some that a test can switch off. BenchmarkShortcuts measures them.
type shortcuts struct{ sparse, splits, covers bool }

// A compiler turns an order into a program. Vertices go by rank, the last to be
// eliminated having rank 0.
type compiler struct {
	program
	without shortcuts

	graph   *problem.Shape
	order   []int32
	idle    [maxClass + 1][]int32 // blocks, by class
	spent   []block               // that the current vertex is done with
	factors []factor
	members []int32 // ascending for each factor
	buckets []int32 // by rank
	bit     []int32 // by rank: its place in the separator at hand, or none
	rank    []int32
	links   [maxClass]linked // within the separator at hand, if that is large
	outs    []view
	ins     []view
}

// compile returns a program that is good until the next call. It is unfinished if j ends.
func (c *compiler) compile(
	j *job.Job, g *problem.Shape, kindOf []int32, kinds int, order []int32, lanes int,
) *program {
	n := len(order)
	c.program = program{instructions: c.instructions[:0], strides: c.strides[:0], lanes: lanes}
	c.constants = inCell(int32(kinds))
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
		if j.Err() != nil { // at every vertex, since a wide one emits thousands of pieces
			break
		}
		c.eliminate(v, kindOf[v])
	}
	// The vector kernel reads a first stride even where there is none.
	c.strides = append(c.strides, stride{})
	return &c.program
}

// eliminate sums over one vertex, and puts the result in the next bucket.
func (c *compiler) eliminate(v, kind int32) {
	rank := c.rank[v]
	made := factor{from: int32(len(c.members))}
	separator := c.gather(rank, c.graph.Neighbors(v))
	made.to = int32(len(c.members))
	// With an empty bucket and exclusions alone, the sum is 1 + In where the neighbours
	// are all Out, and 1 elsewhere. An implication gives it other values, and so a table.
	result := constant(eitherCell(kind))
	if c.buckets[rank] != none || hasImplication(c.graph, v) || c.without.sparse {
		c.findEdges(separator)
		result = c.sumOver(v, kind, 1<<len(separator)-1)
	}
	for _, member := range separator {
		c.bit[member] = none
	}
	if len(separator) == 0 { // in a connected graph, only at the last vertex
		c.result = result.cell
		return
	}
	// No vertex before the soonest of the separator can change the factor.
	first := separator[len(separator)-1]
	made.cell = result.cell
	made.block = result.block
	made.next = c.buckets[first]
	c.buckets[first] = int32(len(c.factors))
	c.factors = append(c.factors, made)
}

func hasImplication(g *problem.Shape, v int32) bool {
	return g.Links != nil && slices.ContainsFunc(g.Links[g.Start[v]:g.Start[v+1]],
		func(l problem.Link) bool { return l != problem.Excludes })
}

// gather appends the separator of a vertex to the members, and gives each its bit.
func (c *compiler) gather(rank int32, neighbors []int32) []int32 {
	from := len(c.members)
	add := func(member int32) {
		// The higher ranks are summed over already, and a factor lists this vertex too.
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
	// With one order of the bits in all tables, a factor's own vertex is its highest.
	slices.Sort(separator)
	for bit, member := range separator {
		c.bit[member] = int32(bit)
	}
	return separator
}

// leastSplit is the number of vertices from which an instruction is worth splitting
// to pass over the subsets that an edge forbids. With 7 or 9, real networks take as long.
const leastSplit = 8

func (c *compiler) findEdges(separator []int32) {
	if len(separator) < leastSplit { // emitLive will not read them
		return
	}
	for bit, member := range separator {
		c.links[bit] = c.linksOf(c.order[len(c.order)-1-int(member)])
	}
}

func (c *compiler) linksOf(v int32) (l linked) {
	for place, w := range c.graph.Neighbors(v) {
		if bit := c.bit[c.rank[w]]; bit != none {
			l[c.graph.Link(v, place)] |= 1 << bit
		}
	}
	return l
}

// emitLive is emit, but passes over most subsets that an edge forbids. Their entries
// may hold anything: when one end of the edge is eliminated, each of its states reads
// only those in which the other end agrees.
func (c *compiler) emitLive(z, x, y view, vertices mask, op operation) {
	for bits.OnesCount32(vertices) >= leastSplit && !c.without.splits {
		// A tie goes to the higher bit, which leaves longer runs of adjacent cells.
		hub, most := 0, 0
		for rest := vertices; rest != 0; rest &= rest - 1 {
			bit := bits.TrailingZeros32(rest)
			if degree := bits.OnesCount32(c.links[bit].all() & vertices); degree >= most {
				hub, most = bit, degree
			}
		}
		if most == 0 {
			break
		}
		// The subsets with the hub In are emitted here, and the loop goes on with it Out.
		links := &c.links[hub]
		held := 1<<hub | links[problem.Implies]&vertices
		open := vertices &^ held &^ links[problem.Excludes]
		c.emitLive(z.with(held), x.with(held), y.with(held), open, op)
		vertices &^= 1<<hub | links[problem.ImpliedBy]
	}
	c.emit(z, x, y, vertices, op)
}

// sumOver multiplies out a bucket for each state of its vertex, and adds the products.
// Each is needed only in the corner of the table where the neighbours allow that state.
func (c *compiler) sumOver(v, kind int32, separator mask) view {
	links := c.linksOf(v)
	held := links[problem.Implies]
	openOut := separator &^ links[problem.ImpliedBy]
	openIn := separator &^ links[problem.Excludes] &^ held
	c.outs = c.outs[:0] // with no weight, since all are divided by their Out
	c.ins = append(c.ins[:0], constant(inCell(kind)))
	for i := c.buckets[c.rank[v]]; i != none; i = c.factors[i].next {
		f := &c.factors[i]
		var others mask
		for _, member := range c.members[f.from : f.to-1] {
			others |= 1 << c.bit[member]
		}
		// The factor's highest bit is v, so its halves are tables over the others.
		half := view{cell: f.cell, stored: others, live: others & openOut, block: f.block}
		half.sparse = !half.writable()
		c.outs = append(c.outs, half)
		if half.sparse { // it is 1 wherever v is In
			continue
		}
		half.cell += 1 << bits.OnesCount32(others)
		half.live = others & openIn
		c.ins = append(c.ins, half.with(held))
		c.spent = append(c.spent, f.block)
	}
	sum := c.padded(c.multiply(c.outs, 1)[0], openOut, separator)
	pair := c.multiply(c.ins, 2) // the last product is fused with the sum
	c.emitLive(sum.with(held), pair[0], pair[1], openIn, opAdd)
	// The sum may be in the first half of an input's block, which then stays in use.
	for _, b := range c.spent {
		if b != sum.block {
			c.idle[b.class] = append(c.idle[b.class], b.cell)
		}
	}
	c.spent = c.spent[:0]
	return sum
}

// padded returns a table over the separator that is v where only open vertices are
// In, and 0 elsewhere.
func (c *compiler) padded(v view, open, separator mask) view {
	z := v
	if !v.writable() || v.stored != separator { // or else its block has every entry
		z = c.allocate(separator)
		c.emitLive(z, v, constant(oneCell), open, opCopy)
	}
	// The other subsets fall into corners, by the lowest vertex that is In and not open.
	for shut := separator &^ open; shut != 0; shut &= shut - 1 {
		lowest := shut & -shut
		c.emitLive(z.with(lowest), constant(zeroCell), constant(oneCell), open|shut&^lowest, opCopy)
	}
	return z
}
