package ordering

import (
	"math"
	"math/bits"

	"github.com/sharpbis/bis/internal/graph/bitset"
	"github.com/sharpbis/bis/internal/job"
)

// OfferLeastFill offers the order of the minimum-fill heuristic: it eliminates the
// vertex whose neighbours lack the fewest edges among them, and adds those. The
// counts are kept up edge by edge, and never made afresh. It gives up if a
// separator would have more than the given vertices, or if j ends.
func (d *Draft) OfferLeastFill(j *job.Job, maxWidth int) {
	poller := j.Poller()
	space, n := d.begin(), d.graph.Len()
	f := filler{rows: d.trial.separators, degree: space[0], rank: space[1]}
	order, left := make([]int32, 0, n), space[2]
	for v := range int32(n) {
		left[v] = v
		f.degree[v] = int32(d.graph.Degree(v))
		f.rank[v] = fillUnit*(f.degree[v]*(f.degree[v]-1)/2) + f.degree[v]
	}
	// A triangle is a pair of a vertex's neighbours that lacks no edge. Each is found
	// from the edge opposite the vertex.
	for a := range int32(n) {
		if poller.Stopped(d.graph.Degree(a) * f.rows.Width) {
			return
		}
		for _, b := range d.graph.Neighbors(a) {
			if b < a {
				f.credit(a, b)
			}
		}
	}
	for len(left) > 0 {
		best, least := 0, int32(math.MaxInt32)
		for i, v := range left {
			if f.rank[v] < least {
				best, least = i, f.rank[v]
			}
		}
		v := left[best]
		width := int(f.degree[v])
		if width > maxWidth || poller.Stopped(len(left)+width*width*f.rows.Width) {
			return
		}
		left[best] = left[len(left)-1]
		left = left[:len(left)-1]
		order = append(order, v)
		f.eliminate(v)
	}
	d.price(order)
}

// fillUnit weighs a missing edge against a neighbour, so that the degree breaks
// ties. With at most MaxDrafted vertices, a rank fits 31 bits.
const fillUnit = 32

// A filler is a graph under elimination.
type filler struct {
	rows   bitset.Matrix
	degree []int32
	rank   []int32 // the degree, plus fillUnit for each pair of neighbours that are not adjacent
}

func (f *filler) eliminate(v int32) {
	neighbors := f.rows.Row(v)
	for k, members := range neighbors {
		for ; members != 0; members &= members - 1 {
			a := int32(bitset.WordBits*k + bits.TrailingZeros64(members))
			row := f.rows.Row(a)
			// Pairs with an earlier word have been joined. Once the rank is down to the
			// degree, no edge is missing at all.
			for i := k; i < len(row) && f.rank[v] > f.degree[v]; i++ {
				for missing := neighbors[i] &^ row[i]; missing != 0; missing &= missing - 1 {
					if b := int32(bitset.WordBits*i + bits.TrailingZeros64(missing)); b != a {
						f.join(a, b)
					}
				}
			}
		}
	}
	// Each neighbour now has all the others, and v lacks the rest of its neighbours.
	for a := range neighbors.All() {
		f.rows.Row(a).Remove(v)
		f.rank[a] -= fillUnit*(f.degree[a]-f.degree[v]) + 1
		f.degree[a]--
	}
}

// credit takes the pair of a and b off the missing edges of their common neighbours,
// and returns how many those are.
func (f *filler) credit(a, b int32) (common int32) {
	second := f.rows.Row(b)
	for i, word := range f.rows.Row(a) {
		for both := word & second[i]; both != 0; both &= both - 1 {
			f.rank[bitset.WordBits*i+bits.TrailingZeros64(both)] -= fillUnit
			common++
		}
	}
	return common
}

// join adds an edge. Each end then lacks one from the other to each of its neighbours
// that they do not share.
func (f *filler) join(a, b int32) {
	common := f.credit(a, b)
	for _, end := range [...]int32{a, b} {
		f.rank[end] += fillUnit*(f.degree[end]-common) + 1
		f.degree[end]++
	}
	f.rows.Row(a).Add(b)
	f.rows.Row(b).Add(a)
}
