package ordering

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/sharpbis/bis/internal/job"
)

// The heat is about the share by which a rotation may raise a price.
const hot, cold = 0.25, 0.04

// anneal improves the tree by simulated annealing on rotations, and returns the
// best order seen. Lifting a vertex over its parent changes one separator only, so
// a move costs a few word operations, and rotations lead from any tree to any
// other. It offers as many as the given passes over all the vertices would, and
// most go to the vertices that cost enough to matter.
func (t *tree) anneal(j *job.Job, passes int, random *rand.PCG) []int32 {
	// A vertex is cheap below this share of the mean, and then waits this many rounds.
	const cheapShare, cheapWait = 0.05, 8
	// Looking at a vertex, and at the children of a hub, counts towards the passes too.
	const looksPerOffer, childrenPerOffer = 32, 8
	total, n := t.total(), len(t.nodes)
	best, least := slices.Clone(t.nodes), total
	for round, offers := 0, 0; offers < passes*n && j.Err() == nil; round++ {
		heat := hot - (hot-cold)*float64(offers)/float64(passes*n)
		cheap := cheapShare * total / float64(n)
		for v := range int32(n) {
			at := &t.nodes[v]
			if round%cheapWait == 0 || at.parent != None && at.price+t.nodes[at.parent].price > cheap {
				// Metropolis's rule on the logarithm of the price: this is about e^noise.
				noise := float64(heat * exponential(random.Uint64()))
				children := t.rotate(v, 1+noise+float64(0.5*float64(noise*noise)))
				offers += 1 + children/childrenPerOffer
			}
		}
		offers += n / looksPerOffer
		total = t.total() // afresh, since a running sum of such unequal prices would drift
		// The heat lets the tree get worse, so the best is kept apart.
		if total < least {
			least = total
			copy(best, t.nodes)
		}
	}
	return childrenFirst(best)
}

// rotate lifts v over its parent, unless the two would then cost more than
// tolerance times what they do now. It returns the children that it read.
func (t *tree) rotate(v int32, tolerance float64) (children int) {
	nodes := t.nodes
	p := nodes[v].parent
	if p == None {
		return children
	}
	// The two together still have the subtree that p had, so v takes over its separator.
	// Only that of p is new: its neighbours above it, and those of the children it keeps.
	lower, upper := t.separator, t.separators.Row(p)
	for i, word := range t.neighbors.Row(p)[:len(lower)] {
		lower[i] = word & upper[i]
	}
	lowerIn, upperIn := t.own(p), t.own(v)
	for c := nodes[p].child; c != None; c = nodes[c].sibling {
		if c != v {
			lowerIn.add(nodes[c].mass)
			lower.Or(t.separators.Row(c))
		}
	}
	for c := nodes[v].child; c != None; c = nodes[c].sibling {
		// A child of v that does not touch p stays with v, and that is the gain.
		if below := t.separators.Row(c); below.Has(p) {
			lowerIn.add(nodes[c].mass)
			lower.Or(below)
		} else {
			upperIn.add(nodes[c].mass)
		}
	}
	children = int(lowerIn.count + upperIn.count)
	upperIn.add(lowerIn.mass)
	lower.Remove(p)
	lower.Add(v)

	var members, changes int
	for i, word := range lower {
		members += bits.OnesCount64(word)
		changes += bits.OnesCount64(word ^ upper[i])
	}
	var size logSize
	switch {
	// No sweep could run it, however few its entries.
	case members > MaxSeparator:
		return children
	case 2*changes < members && t.core.Links == nil: // a change takes about twice a member
		size = t.sizeFrom(upper, nodes[p].size, lower)
	default:
		size = t.sizeOf(lower)
	}
	lowerPrice, upperPrice := t.price(size, lowerIn), t.price(nodes[p].size, upperIn)
	if lowerPrice+upperPrice > (nodes[v].price+nodes[p].price)*tolerance {
		return children
	}

	copy(t.separators.Row(v), upper)
	copy(upper, lower)
	nodes[v].setCost(upperIn.mass, nodes[p].size, upperPrice)
	nodes[p].setCost(lowerIn.mass, size, lowerPrice)
	t.relink(v, p)
	return children
}

func (n *node) setCost(mass int32, size logSize, price float64) {
	n.mass = mass
	n.size = size
	n.price = price
}

// relink puts v in the place of its parent p, which takes the children that need it.
func (t *tree) relink(v, p int32) {
	t.detach(v)
	t.nodes[v].parent = None
	if above := t.nodes[p].parent; above != None {
		t.detach(p)
		t.attach(v, above)
	}
	c := t.nodes[v].child
	t.nodes[v].child = None
	for c != None {
		// Attaching overwrites the link to the next.
		next := t.nodes[c].sibling
		if t.separators.Row(c).Has(p) {
			t.attach(c, p)
		} else {
			t.attach(c, v)
		}
		c = next
	}
	t.attach(p, v)
}

// exponential turns a random word into something near enough to an exponential
// variable: its leading zeros are geometric, and its middle bits fill the gaps.
func exponential(word uint64) float64 {
	return float64(bits.LeadingZeros64(word)) + float64(word>>32&255)/256
}
