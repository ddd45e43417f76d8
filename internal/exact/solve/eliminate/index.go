package eliminate

import (
	"math/bits"
	"slices"
)

// An indexer ranks the allowed subsets of one bag, and of its parts.
type indexer struct {
	edges
	counts memo
	lists  memo // where each list is in the arena
	arena  []uint16
	zero   [1]uint16
}

func (x *indexer) load(s *schedule, bag []int32) {
	x.edges.load(s, bag)
	x.counts.reset()
	x.forgetLists()
}

// count returns the number of allowed subsets of m.
func (x *indexer) count(m mask) uint64 {
	// A vertex with no neighbour left only doubles the count, and stays out of the key.
	free := bits.OnesCount64(m &^ x.linked)
	for m &= x.linked; m != 0 && x.neighbors(bits.TrailingZeros64(m))&m == 0; m &= m - 1 {
		free++
	}
	if m == 0 {
		return 1 << free
	}
	n, ok := x.counts.get(key{a: m})
	if !ok {
		// Ranks decide the first vertex first, so they will ask for these same parts.
		out, in := x.fork(partial{open: m}, bits.TrailingZeros64(m))
		n = x.count(out.open)
		if in.isPossible() {
			n += x.count(in.open)
		}
		x.counts.put(key{a: m}, n)
	}
	return n << free
}

// size is count for a bag that may be far too large to run. It splits components
// and branches on high degrees first, which ranks cannot, and so stays quick.
func (x *indexer) size(m mask) uint64 {
	n := uint64(1) << bits.OnesCount64(m&^x.linked)
	// The components multiply. A hub breaks one up soonest, and the pieces recur.
	for m &= x.linked; m != 0; {
		component, hub, highest := m&-m, 0, -1
		for todo := component; todo != 0; {
			v := bits.TrailingZeros64(todo)
			neighbors := x.neighbors(v) & m
			degree := bits.OnesCount64(neighbors)
			if degree > highest {
				hub, highest = v, degree
			}
			todo = todo&(todo-1) | neighbors&^component
			component |= neighbors
		}
		m &^= component
		if component&(component-1) == 0 {
			n *= 2
			continue
		}
		sets, ok := x.counts.get(key{a: component})
		if !ok {
			out, in := x.fork(partial{open: component}, hub)
			sets = x.size(out.open)
			if in.isPossible() {
				sets += x.size(in.open)
			}
			x.counts.put(key{a: component}, sets)
		}
		n *= sets
	}
	return n
}

// A cursor points at the entries of a table that agree with the choices made so
// far. They are consecutive, and ranked by the vertices still open.
type cursor struct {
	open mask
	base int
}

// divide returns the entries under c in which v, the first undecided vertex of the bag,
// is Out, and those in which it is In. Either means nothing if that state is impossible.
func (x *indexer) divide(c cursor, v int) (out, in cursor) {
	if c.open>>v&1 == 0 { // the table does not range over v, or has already decided it
		return c, c
	}
	without, with := x.fork(partial{open: c.open}, v)
	return cursor{without.open, c.base}, cursor{with.open, c.base + int(x.count(without.open))}
}

// advance decides the vertices before end: In if they are in set, and otherwise Out.
func (x *indexer) advance(c cursor, set mask, end int) cursor {
	// A vertex that is Out, and has no implication, only leaves the open ones.
	for moving := (set | x.ordered) & firstBits(end); c.open&moving != 0; {
		v := bits.TrailingZeros64(c.open & moving)
		c.open &^= firstBits(v)
		out, in := x.divide(c, v)
		c = out
		if set>>v&1 != 0 {
			c = in
		}
	}
	c.open &^= firstBits(end)
	return c
}

// rank returns the place of an allowed set in a table over separator.
func (x *indexer) rank(separator, set mask) int {
	return x.advance(cursor{open: separator}, set, bits.Len64(set)).base
}

// ranks lists, for each completion of p in turn, the entry under c that agrees with
// it, counted from base. There must be at most 2^16 entries under c. The list is
// good until forgetLists.
func (x *indexer) ranks(p partial, c cursor) (list []uint16, base int) {
	if !p.isPossible() {
		return nil, 0
	}
	// The table may still have vertices open that p has decided, by way of others
	// over which the table does not range.
	v := bits.TrailingZeros64(p.open)
	if c.open&firstBits(v) != 0 {
		c = x.advance(c, p.held, v)
	}
	if p.open == 0 {
		return x.zero[:], c.base
	}
	// The fewer vertices in the key, the more blocks share the list.
	k := key{p.open, c.open, p.held & c.open}
	if at, ok := x.lists.get(k); ok {
		return x.arena[at>>32:][:uint32(at)], c.base
	}
	out, in := x.fork(p, v)
	outAt, inAt := x.divide(cursor{open: c.open}, v)
	without, withoutBase := x.ranks(out, outAt)
	with, withBase := x.ranks(in, inAt)
	from := len(x.arena)
	if end := from + len(without) + len(with); end > cap(x.arena) {
		x.arena = slices.Grow(x.arena, 3*end) // in few large steps, since fresh pages are dear
	}
	x.arena = append(append(x.arena, without...), with...)
	list = x.arena[from:]
	raise(list[:len(without)], uint16(withoutBase))
	raise(list[len(without):], uint16(withBase))
	x.lists.put(k, uint64(from)<<32|uint64(len(list)))
	return list, c.base
}

func raise(list []uint16, by uint16) {
	if by != 0 {
		for i := range list {
			list[i] += by
		}
	}
}

func (x *indexer) forgetLists() {
	x.lists.reset()
	x.arena = x.arena[:0]
}
