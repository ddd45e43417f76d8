package series

import (
	"math/bits"

	"github.com/sharpbis/bis/internal/graph/adjacency"
)

// The prices of the basic operations, in steps. BenchmarkCost compares their
// sums with the real thing.
const (
	callSteps     = 2500 // to set up a call
	setupSteps    = 6    // for each vertex and edge, in the linear passes
	renumberSteps = 25   // for each end of an edge
	searchSteps   = 18   // for each edge that a search follows
	rowSteps      = 30   // to begin and end the row of a node of a walk tree
	scanSteps     = 3    // for each edge in that row
	nodeSteps     = 15   // for each node, besides its arithmetic
	wordSteps     = 1.25 // to multiply and add, modulo 2^64
	residueSteps  = 8    // the same for any other modulus
	bigSteps      = 70   // the same for short big numbers
	tailSteps     = 3    // for each neighbour of a hub in a tail
	branchSteps   = 400  // to set up a branch

	// farVertices is the size from which a random access misses the cache, and
	// farFactor is what that does to the price of a walk.
	farVertices, farFactor = 1 << 18, 4

	// unevenFactor is what mispredicted branches do to that of a row where degrees vary.
	unevenFactor = 1.5

	// scatterFactor is how much dearer a walk is in a branch, where the roots
	// are scattered and every deletion is undone.
	scatterFactor = 2

	// exactOrder is the highest order for which an estimate works out the bound.
	exactOrder = 64
)

// A costModel prices the arithmetic of one stage.
type costModel struct {
	model
	slope  float64 // see ring
	passes float64 // one for each modulus
	spread float64 // how many more powers of y occur at each order
	edge   float64 // the price of an edge in a walk
	row    float64 // and of a row
}

func newCostModel(g *adjacency.Graph, degree []int32, p *plan) costModel {
	t := costModel{model: p.model, edge: scanSteps, row: rowSteps}
	find := boundOf
	if p.order > exactOrder { // the long powers of sumBound would make planning slow
		find = roughBound
	}
	b := find(g, degree, p.model)
	t.slope = float64(b.slope)
	t.passes = float64(b.passes())
	// A product skips the absent powers of y, and most vertices are light.
	t.spread = min(t.slope, float64(p.lightDegree)) / 2
	if p.maxDegree > p.lightDegree {
		t.row *= unevenFactor
	}
	if g.Len() >= farVertices {
		t.edge *= farFactor
		t.row *= farFactor
	}
	return t
}

// words is ring.size without overflow.
func (t costModel) words(order int) float64 {
	n := float64(order)
	return (n + 1) * (1 + t.slope*n/2)
}

// product prices one product or quotient of series, over all the passes.
func (t costModel) product(order int) float64 {
	n := float64(order)
	terms := t.words(order) * (n/2 + 1)
	if t.leftOnly {
		terms = t.words(order) * (3 + n/3*(1+t.spread*n/4))
	}
	// Every pass but the first divides at each product.
	return terms*(wordSteps+(t.passes-1)*residueSteps) + nodeSteps*t.passes
}

// walks prices walk trees of the given shape, cut at an order.
func (t costModel) walks(tree shape, order int) float64 {
	if order == 0 {
		return 0
	}
	// The closed forms start at level last, and look at no edge past span-2.
	span := t.stride() * order
	last := span - closedOrder + 1
	if t.leftOnly {
		last = span - 2*closedLeftOrder
	}
	const rootProducts = 3 // for its ratio, and the log derivative of that
	var work float64
	for level, size := range tree[:min(max(span-1, 2), len(tree))] {
		work += size.roots * rootProducts * t.product(order)
		if level > span-2 { // only the roots, at the lowest orders
			size.edges *= size.roots / max(size.nodes, 1)
			size.nodes = size.roots
		}
		work += (size.nodes*t.row + size.edges*t.edge) * t.passes
		switch {
		case level <= last:
			work += (size.nodes - size.roots) * t.product(order-level/t.stride())
		case level == last+1 && t.leftOnly: // a pass over a histogram of degrees
			work += size.nodes * t.slope * t.passes
			// A left root at this order has no closed form, but its neighbours do.
			work += size.roots * size.edges / max(size.nodes, 1) * t.product(order-1)
		}
	}
	return work
}

// newton prices the exponential of a series, on a graph of n vertices.
func (t costModel) newton(order, n int) float64 {
	const meanLength = 0.25 // of a factor, beside the longest coefficient
	k := float64(order)
	terms := 1 + t.spread*k/2
	words := k * float64(bits.Len(uint(n))) / wordBits * meanLength
	return k * k / 2 * terms * terms * (bigSteps + words*words)
}

// messages prices all the turns of forestSums, for one edge.
func (t costModel) messages() float64 {
	half := t.order / 2
	const termProducts = 3.5 // for the terms of an edge and of its ends
	work := termProducts * t.product(t.order)
	for order := 1; order <= half; order++ {
		work += float64(t.stride()) * (2*t.product(order) + t.row/2)
	}
	return work
}
