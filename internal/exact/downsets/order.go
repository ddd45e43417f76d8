// Package downsets counts the downsets of a partial order, and so the maximum
// independent sets of a bipartite graph: see matching.Decomposition.
//
// The method is the usual recurrence on one element. A downset either lacks the
// element and all above it, or holds it and all below it, and in both cases the rest
// is any downset of what remains. As in a model counter, the remainder is split
// into connected components, and their counts are cached. A node here is a few rows
// of bits and needs no plan, so this wins on orders that are both tall and wide. On
// narrow ones the engine's sweep wins, and is best given the covering relation alone.
// Read the files in this order:
//
//	order.go     the transitive closure and reduction
//	search.go    the recurrence
//	forecast.go  its price, extrapolated from searches of random suborders
package downsets

import (
	"math/rand/v2"
	"slices"

	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/graph/bitset"
	"github.com/sharpbis/bis/internal/graph/csr"
)

// maxElements bounds the elements that are comparable to some other. Their closure
// then takes 4 MiB, and some milliseconds.
const maxElements = 4096

// An Order is a partial order, split into its connected components. It remembers
// what its searches have found, and is for one goroutine.
type Order struct {
	isolated int
	parts    []*part
	size     int        // all the elements
	covers   []csr.Pair // as edges of the kernel
	explored float64    // steps
}

// A part is a connected order. Its elements are shuffled, so that the first few are
// a random sample. Both relations are reflexive.
type part struct {
	size         int
	above, below bitset.Matrix
	ladder
}

// New returns the order of a matching.Decomposition's Kernel, or nil if it is too large.
func New(kernel *adjacency.Graph) *Order {
	o := &Order{size: kernel.Left}
	var related []int32
	for b := range int32(kernel.Left) {
		switch {
		// Such a block has only its own edge, and doubles the count.
		case kernel.Degree(b) == 1 && kernel.Degree(int32(kernel.Left)+b) == 1:
			o.isolated++
		case len(related) == maxElements:
			return nil
		default:
			related = append(related, b)
		}
	}
	// A fixed seed, so that the price is the same every time.
	rng := rand.New(rand.NewPCG(0, 0))
	place := slices.Repeat([]int32{unplaced}, kernel.Left)
	for _, b := range related {
		if place[b] != unplaced {
			continue
		}
		members := component(kernel, b, place)
		for i, shuffled := range rng.Perm(len(members)) {
			place[members[i]] = int32(shuffled)
		}
		o.parts = append(o.parts, o.close(kernel, members, place))
	}
	return o
}

const unplaced = -1

// component returns the blocks that are connected to root, ascending, and marks
// them as placed.
func component(kernel *adjacency.Graph, root int32, place []int32) []int32 {
	blocks := int32(kernel.Left)
	members := []int32{root}
	place[root] = 0
	for done := 0; done < len(members); done++ {
		for _, end := range [...]int32{members[done], blocks + members[done]} {
			for _, v := range kernel.Neighbors(end) {
				if b := v % blocks; place[b] == unplaced {
					place[b] = 0
					members = append(members, b)
				}
			}
		}
	}
	slices.Sort(members)
	return members
}

// close works out a component's closure and covers. A block forces only higher
// ones, which lie below it, so taking its arcs in ascending order meets each block
// that is no cover after one that already reaches it.
func (o *Order) close(kernel *adjacency.Graph, members, place []int32) *part {
	n := len(members)
	p := &part{size: n, above: bitset.NewMatrix(n, n), below: bitset.NewMatrix(n, n)}
	first := len(o.covers)
	for _, b := range slices.Backward(members) {
		p.above.Row(place[b]).Add(place[b])
		below := p.below.Row(place[b])
		below.Add(place[b])
		for _, v := range kernel.Neighbors(b) {
			if lower := v - int32(kernel.Left); !below.Has(place[lower]) {
				below.Or(p.below.Row(place[lower]))
				o.covers = append(o.covers, csr.Pair{b, lower})
			}
		}
	}
	// Backwards the covers run from the top down, so each row is whole before it is used.
	for _, cover := range slices.Backward(o.covers[first:]) {
		upper, lower := place[cover[0]], place[cover[1]]
		p.above.Row(lower).Or(p.above.Row(upper))
	}
	return p
}

// Reduction returns the kernel without the edges that follow from others. It has
// the same maximum sets, and is never wider.
func (o *Order) Reduction() *adjacency.Graph {
	edges := slices.Clone(o.covers)
	for b := range int32(o.size) {
		edges = append(edges, csr.Pair{b, b})
	}
	return adjacency.Join(csr.Build(o.size, o.size, edges))
}
