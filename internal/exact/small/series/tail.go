package series

import (
	"math/bits"

	"github.com/sharpbis/bis/internal/graph/bitset"
)

// tailOrder is the order from which down the hubs still undecided are not
// branched on, as one pass over the neighbours of each gives its ratio. The
// lowest orders have by far the most branches.
const tailOrder = 3

// firstTailHub returns the first of the hubs that a tail may take. Those from
// there on have no twins.
func (p *plan) firstTailHub() int {
	first := len(p.hubs)
	for !p.leftOnly && first > 0 && len(p.hubs[first-1].twins) == 1 {
		first--
	}
	return first
}

// hubMasks returns for each of n vertices the set of hubs next to it.
func hubMasks(hubs []hub, n int) []uint64 {
	masks := make([]uint64, n)
	for i, h := range hubs {
		for _, v := range h.neighbors {
			masks[v] |= 1 << i
		}
	}
	return masks
}

// withTail returns the power sums of b once the hubs from the given one on,
// unless blocked, are added to its live graph.
func (r *brancher) withTail(b branch, from int) expansion {
	order := len(b.sums) - 1
	if order == 0 {
		return b.sums
	}
	var (
		added  uint64
		live   [maxHubs]int64 // neighbours that are no hubs
		gained [tailOrder + 1]int64
	)
	degree, masks := r.telescope.degrees(), r.masks
	for i := from; i < len(r.hubs); i++ {
		if b.blocked>>i&1 == 1 {
			continue
		}
		var count, second int64
		for _, v := range r.hubs[i].neighbors {
			d := int64(degree[v])
			present := ^(d >> 63) // all ones, or none
			count -= present
			second += (d + int64(bits.OnesCount64(masks[v]&added))) & present
		}
		live[i] = count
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
