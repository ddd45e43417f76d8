package walktree

import (
	"math"

	"github.com/sharpbis/bis/internal/num"
)

const (
	// down and up widen each vertex's bounds by more than its three roundings:
	// a sum, a quotient, and the product that takes it in at the parent.
	down = 1 - 8*num.Roundoff
	up   = 1 + 8*num.Roundoff

	// highDegree stands for itself and every degree above.
	highDegree = math.MaxUint8

	unitsPerBit = 64
	never       = 1 << 30 // a decay beyond any reach

	// The prices, in steps, of an inner vertex of the walk tree, of one whose
	// children are all leaves, and of each edge at either.
	nodeSteps   = 24
	fringeSteps = 6
	edgeSteps   = 2

	// flushSteps is how many steps a worker saves up before it charges them, since all the
	// workers contend for the budget's one word. It learns of the job's end at the same time.
	flushSteps = 1 << 18
)

// A leaf is what the degree of a vertex, with its parent counted, says of it.
type leaf struct {
	// lo and hi bound the chance that the vertex is out of a uniform independent
	// set, in any induced subgraph that lacks the parent.
	lo, hi float64

	// decay is about -log₂ of the share of an error in the children that the vertex
	// passes on, in units of 1/unitsPerBit. It steers the search, and no bound rests
	// on it. It is more than a bit, which keeps the recursion shallow.
	decay int32
}

// A leafTable is indexed by degree. Entry 0, for a deleted vertex, is neutral.
type leafTable [highDegree + 1]leaf

func newLeafTable(maxDegree int) *leafTable {
	t := &leafTable{{1, 1, never}}
	for degree := 1; degree <= min(maxDegree+1, highDegree); degree++ {
		children := degree - 1
		t[degree] = leaf{down / 2, up / (1 + math.Ldexp(1, -children)), int32(-unitsPerBit * num.Log(occupancy(children)) / math.Ln2)}
	}
	t[1].decay = never // with no children, its bounds are tight already
	return t
}

// occupancy approximates the chance that the root of a regular tree is in the
// set: the q with q = (1 - q)^(children + 1), by Newton's method from below.
func occupancy(children int) float64 {
	q, n := 0.0, float64(children+1)
	const iterations = 6
	for range iterations {
		power := num.Pow(1-q, n-1)
		q += (float64(power*(1-q)) - q) / (1 + float64(n*power))
	}
	return q
}

// A recursion is one worker's view of the graph, as the walk deletes vertices from it.
type recursion struct {
	graph  *ordered
	leaves *leafTable
	pass   *pass

	deleted int      // the vertices below this are deleted for good
	degree  []int32  // among the others
	state   []uint8  // the degree up to highDegree, or 0 where deleted for good or for now
	hidden  []hidden // a stack, in use below top
	top     int

	steps int  // since the last flush
	off   bool // whether the pass has been called off
}

// hidden remembers the state of a vertex that the walk has deleted for now.
type hidden struct {
	vertex int32
	state  uint8
}

func newRecursion(g *ordered, leaves *leafTable) *recursion {
	return &recursion{graph: g, leaves: leaves, degree: make([]int32, g.Len()), state: make([]uint8, g.Len())}
}

// join puts every vertex back, for a new pass.
func (w *recursion) join(p *pass) {
	w.pass = p
	w.deleted = 0
	w.off = false
	for v := range w.degree {
		w.degree[v] = w.graph.Start[v+1] - w.graph.Start[v]
		w.state[v] = uint8(min(w.degree[v], highDegree))
	}
}

// roots brackets the product of the chances of the roots in [from, to), each in
// the graph that the earlier ones leave. Within a pass, from only rises.
func (w *recursion) roots(from, to int) (lo, hi float64) {
	lo, hi = 1, 1
	for root := from; root < to && !w.off; root++ {
		w.deleteBelow(root)
		v := int32(root)
		w.state[v] = 0
		l, h := w.chance(v, w.pass.reach(root)-w.leaves[min(w.degree[v], highDegree-1)+1].decay)
		lo, hi = lo*l, hi*h
	}
	w.flush()
	return lo, hi
}

func (w *recursion) deleteBelow(root int) {
	for ; w.deleted < root; w.deleted++ {
		w.state[w.deleted] = 0
		for _, u := range w.graph.Neighbors(int32(w.deleted)) {
			if int(u) > w.deleted {
				w.degree[u]--
				w.state[u] = uint8(min(w.degree[u], highDegree))
			}
		}
	}
}

// chance brackets the chance that v, which the caller has hidden, is out of a
// uniform independent set. That is 1/(1 + Π), where Π multiplies the same chance
// at each neighbour, with v and the earlier neighbours deleted.
//
// A neighbour is opened if its decay is within the reach, and is otherwise a leaf.
// Any order of the neighbours will do: leaves count as coming last, so they need
// no hiding.
func (w *recursion) chance(v, reach int32) (lo, hi float64) {
	neighbors, first := w.graph.Neighbors(v), w.top
	w.steps += nodeSteps + edgeSteps*len(neighbors)
	if w.steps > flushSteps {
		w.flush()
	}
	if len(w.hidden) < first+len(neighbors) {
		w.hidden = append(w.hidden, make([]hidden, len(neighbors))...)
	}
	// Sorting the neighbours out by masks spares a branch that nothing predicts.
	lo, hi = 1, 1
	last := first
	for _, u := range neighbors {
		state := w.state[u]
		opened := (w.leaves[state].decay - reach) >> 31 // all ones, or 0
		w.hidden[last] = hidden{u, state}
		last -= int(opened)
		child := &w.leaves[state&^uint8(opened)]
		lo, hi = lo*child.lo, hi*child.hi
	}
	w.top = last
	for i := first; i < last && !w.off; i++ {
		u := w.hidden[i]
		w.state[u.vertex] = 0
		var l, h float64
		if rest := reach - w.leaves[u.state].decay; rest > w.leaves[2].decay {
			l, h = w.chance(u.vertex, rest)
		} else {
			l, h = w.fringe(u.vertex)
		}
		lo, hi = lo*l, hi*h
	}
	for _, u := range w.hidden[first:last] {
		w.state[u.vertex] = u.state
	}
	w.top = first
	return down / (1 + hi), up / (1 + lo)
}

// fringe is chance where every neighbour is a leaf, as at half of the tree's vertices.
func (w *recursion) fringe(v int32) (lo, hi float64) {
	neighbors := w.graph.Neighbors(v)
	w.steps += fringeSteps + edgeSteps*len(neighbors)
	lo, hi = 1, 1
	for _, u := range neighbors {
		child := &w.leaves[w.state[u]]
		lo, hi = lo*child.lo, hi*child.hi
	}
	return down / (1 + hi), up / (1 + lo)
}

// flush hands in the steps taken. If the pass is off, the walk unwinds at once
// with bounds that mean nothing, and the pass is dropped.
func (w *recursion) flush() {
	w.off = w.pass.charge(w.steps*w.graph.slowdown()) != nil
	w.steps = 0
}
