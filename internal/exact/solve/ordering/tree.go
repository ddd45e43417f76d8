package ordering

import (
	"math/bits"
	"slices"

	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/graph/bitset"
)

// A tree is an elimination tree with its separators as bit sets, and the price of
// each vertex. It can be changed in place, which a Forest cannot.
type tree struct {
	*model
	neighbors  bitset.Matrix
	impliedBy  bitset.Matrix // some of the neighbours, if the core has implications
	separators bitset.Matrix
	nodes      []node
	separator  bitset.Set // scratch
	walked     bitset.Set // scratch
}

type node struct {
	parent, child, sibling int32
	mass                   int32
	size                   logSize
	price                  float64
}

// newTree returns a tree that has yet to load an order.
func newTree(m *model) *tree {
	n := m.core.Len()
	t := &tree{
		model: m, neighbors: bitset.NewMatrix(n, n), separators: bitset.NewMatrix(n, n),
		nodes: make([]node, n), separator: bitset.New(n), walked: bitset.New(n),
	}
	if m.core.Links != nil {
		t.impliedBy = bitset.NewMatrix(n, n)
	}
	for v := range int32(n) {
		for at, w := range m.core.Neighbors(v) {
			t.neighbors.Row(v).Add(w)
			if m.core.Link(v, at) == problem.ImpliedBy {
				t.impliedBy.Row(v).Add(w)
			}
		}
	}
	return t
}

// load makes t the tree of an order.
func (t *tree) load(order []int32) {
	place := make([]int32, len(order))
	for i, v := range order {
		place[v] = int32(i)
		t.nodes[v] = node{parent: None, child: None, sibling: None}
	}
	eliminated := t.separator
	clear(eliminated)
	for _, v := range order {
		separator, at, in := t.separators.Row(v), &t.nodes[v], t.own(v)
		copy(separator, t.neighbors.Row(v))
		for c := at.child; c != None; c = t.nodes[c].sibling {
			in.add(t.nodes[c].mass)
			separator.Or(t.separators.Row(c))
		}
		eliminated.Add(v)
		// What is left are the neighbours of the whole subtree.
		separator.AndNot(eliminated)
		at.mass = in.mass
		at.size = t.sizeOf(separator)
		at.price = t.price(at.size, in)
		soonest := int32(len(order))
		for w := range separator.All() {
			soonest = min(soonest, place[w])
		}
		if int(soonest) < len(order) {
			t.attach(v, order[soonest])
		}
	}
}

func (t *tree) attach(v, parent int32) {
	t.nodes[v].parent = parent
	t.nodes[v].sibling = t.nodes[parent].child
	t.nodes[parent].child = v
}

func (t *tree) detach(v int32) {
	link := &t.nodes[t.nodes[v].parent].child
	for *link != v {
		link = &t.nodes[*link].sibling
	}
	*link = t.nodes[v].sibling
}

func (t *tree) degreeIn(set bitset.Set, v int32) int {
	return min(set.Common(t.neighbors.Row(v)), MaxSeparator)
}

func (t *tree) sizeOf(separator bitset.Set) (size logSize) {
	for v := range separator.All() {
		ifOut := 0
		if t.core.Links != nil {
			ifOut = separator.Common(t.impliedBy.Row(v))
		}
		size += t.vertexBits(ifOut, separator.Common(t.neighbors.Row(v))-ifOut)
	}
	return size
}

// sizeFrom is sizeOf, by way of a known separator that differs in few vertices.
// It is for exclusions, under which the degrees alone decide.
func (t *tree) sizeFrom(known bitset.Set, size logSize, separator bitset.Set) logSize {
	copy(t.walked, known)
	for i := range separator {
		for changed := known[i] ^ separator[i]; changed != 0; changed &= changed - 1 {
			v := int32(bitset.WordBits*i + bits.TrailingZeros64(changed))
			// Either way, growth sees the set without v.
			if separator.Has(v) {
				size += t.growth(t.walked, v)
				t.walked.Add(v)
			} else {
				t.walked.Remove(v)
				size -= t.growth(t.walked, v)
			}
		}
	}
	return size
}

// growth returns what v would add to the size of a separator that lacks it.
func (t *tree) growth(separator bitset.Set, v int32) (gain logSize) {
	degree := 0
	for k, word := range t.neighbors.Row(v)[:len(separator)] {
		for word &= separator[k]; word != 0; word &= word - 1 {
			// A neighbour's degree rises too, so it adds less than it did.
			d := t.degreeIn(separator, int32(bitset.WordBits*k+bits.TrailingZeros64(word)))
			gain += t.bits[d+1] - t.bits[d]
			degree++
		}
	}
	return gain + t.bits[min(degree, MaxSeparator)]
}

func (t *tree) total() (sum float64) {
	for i := range t.nodes {
		sum += t.nodes[i].price
	}
	return sum
}

// childrenFirst returns an order that has the given tree.
func childrenFirst(nodes []node) []int32 {
	order := make([]int32, 0, len(nodes))
	var waiting []int32
	for v := range nodes {
		if nodes[v].parent == None {
			waiting = append(waiting, int32(v))
		}
	}
	for len(waiting) > 0 { // depth first, so that few tables wait at once
		v := waiting[len(waiting)-1]
		waiting = waiting[:len(waiting)-1]
		order = append(order, v)
		for c := nodes[v].child; c != None; c = nodes[c].sibling {
			waiting = append(waiting, c)
		}
	}
	slices.Reverse(order)
	return order
}
