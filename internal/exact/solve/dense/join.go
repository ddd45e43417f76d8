package dense

import (
	"math/bits"
	"slices"
)

// A block is 2^class cells.
type block struct{ cell, class int32 }

// A view is a factor in terms of the separator at hand.
type view struct {
	cell   int32
	stored mask  // the vertices that index its cells
	live   mask  // those of them that may be In
	block  block // where it may be overwritten; or none

	// A sparse view is its one cell where all its vertices are Out, and 1 elsewhere:
	// what a vertex leaves that had nothing in its bucket. It needs no table, and
	// touches only a corner of another.
	sparse bool
}

const none = -1

func constant(cell int32) view { return view{cell: cell, block: block{cell: none}} }

// with returns the part of v in which some vertices of the separator are In.
func (v view) with(held mask) view {
	for rest := held & v.stored; rest != 0; rest &= rest - 1 {
		below := rest&-rest - 1
		v.cell += 1 << bits.OnesCount32(v.stored&below)
	}
	return v
}

func (v view) writable() bool { return v.block.cell != none }

// multiply joins views until the given number are left, of which the first
// is not sparse. It grows one product, always by the view that widens it least.
func (c *compiler) multiply(views []view, left int) []view {
	product := constant(oneCell)
	// A join costs as many entries as its result has, so narrow ones should come first.
	for len(views) >= left {
		best, least := 0, 2*maxClass+2
		for i, v := range views {
			cost := 2 * bits.OnesCount32(product.live|v.live)
			if v.sparse { // it may find a table to go into
				cost++
			}
			if cost < least {
				best, least = i, cost
			}
			if v.live&^product.live == 0 { // none can widen it less
				break
			}
		}
		next := views[best]
		views[best] = views[len(views)-1]
		views = views[:len(views)-1]
		if host := narrowestCover(views, next, product); host != nil && !c.without.covers {
			*host = c.join(*host, next)
		} else {
			product = c.join(product, next)
		}
	}
	return slices.Insert(views, 0, product)
}

// narrowestCover returns the table that takes v in for less than the product
// would, if there is one.
func narrowestCover(views []view, v, product view) (cover *view) {
	if product.cell == oneCell && !v.sparse { // v becomes the product, at no cost
		return nil
	}
	least := bits.OnesCount32(product.live | v.live)
	if v.sparse && v.live&^product.live != 0 { // the product would have to be copied out
		least += bits.OnesCount32(v.live)
	}
	for i := range views {
		other := &views[i]
		width := bits.OnesCount32(other.live)
		if width < least && other.writable() && v.live&^other.live == 0 {
			cover, least = other, width
		}
	}
	return cover
}

// join returns x·y, in the storage of one of them if it can. Only y may be sparse.
func (c *compiler) join(x, y view) view {
	both := x.live | y.live
	switch {
	case y.sparse && x.cell == oneCell && both == 0:
		return constant(y.cell)
	case y.sparse: // it is 1 outside its corner, so only that changes
		z := c.widened(x, both)
		c.emitLive(z, z, constant(y.cell), both&^y.live, opSet)
		return z
	case x.cell == oneCell:
		return y
	}
	// Each factor is read by one bucket alone, which may therefore overwrite it.
	var z view
	switch {
	case x.writable() && x.live == both:
		z = x
	case y.writable() && y.live == both:
		z = y
	default:
		z = c.allocate(both)
	}
	c.emitLive(z, x, y, both, opSet)
	return z
}

// widened returns v as a writable table over the given vertices.
func (c *compiler) widened(v view, vertices mask) view {
	if v.writable() && v.live == vertices {
		return v
	}
	z := c.allocate(vertices)
	c.emitLive(z, v, constant(oneCell), vertices, opCopy)
	return z
}

func (c *compiler) allocate(vertices mask) view {
	b := block{cell: c.cells, class: int32(bits.OnesCount32(vertices))}
	// The block that was freed last is the likeliest to be in the cache.
	if idle := c.idle[b.class]; len(idle) > 0 {
		b.cell = idle[len(idle)-1]
		c.idle[b.class] = idle[:len(idle)-1]
	} else {
		c.cells += 1 << b.class
	}
	c.spent = append(c.spent, b) // sumOver spares the one that holds its result
	return view{cell: b.cell, stored: vertices, live: vertices, block: b}
}
