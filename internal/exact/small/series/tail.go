package series

import (
	"math/bits"

	"github.com/sharpbis/bis/internal/graph/bitset"
)

// tailOrder is the order from which down the hubs still undecided are not branched on, as
// one pass over the neighbours of each gives its ratio. The lowest orders have by far the
// most branches. This serves where hubs overlap so much that a table would be too large.
const tailOrder = 3

// withTail returns the power sums of b once the given hubs, which have no twins, are
// added to its live graph.
func (r *brancher) withTail(b branch, hubs uint64) expansion {
	order := len(b.sums) - 1
	var (
		added  uint64
		live   [maxHubs]int64 // neighbours that are no hubs
		gained [tailOrder + 1]int64
	)
	degree, masks := r.telescope.degrees(), r.masks
	for i := range bitset.Ones(hubs) {
		// The hubs are put back one by one, so each sees those before it. These are the d
		// and the A of the closed form in docs/series.md.
		var count, second int64
		for _, v := range r.hubs[i].neighbors {
			d := int64(degree[v])
			present := ^(d >> 63) // all ones, or none
			count -= present
			second += (d + int64(bits.OnesCount64(masks[v]&added))) & present
		}
		live[i] = count // the later hubs next to this one need its degree
		for k := range bitset.Ones(r.hubs[i].adjacent & added) {
			count++
			second += live[k] + int64(bits.OnesCount64(r.hubs[k].adjacent&added))
		}
		// The log derivative of the ratio in closedSizeRatio.
		gained[1]++
		gained[2] -= 2*count + 1
		gained[3] += 3*(count*(count+1)/2+second+count) + 1
		added |= 1 << i
	}
	sums := make(expansion, order+1)
	for n := 1; n <= order; n++ {
		sums[n] = constant(gained[n])
	}
	sums.add(b.sums)
	return sums
}
