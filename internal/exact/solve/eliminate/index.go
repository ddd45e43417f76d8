package eliminate

import (
	"math/bits"
	"slices"

	"github.com/sharpbis/bis/internal/exact/solve/ordering"
)

// A mask is a subset of a step's bag. Bit 0 is the most significant vertex in
// the order of a table.
type mask = uint64

func firstBits(n int) mask { return 1<<n - 1 }

// An indexer ranks the independent sets of one bag.
type indexer struct {
	adjacent [ordering.MaxSeparator + 1]mask // the neighbours of each vertex in the bag
	linked   mask                            // the vertices with a neighbour in the bag
	counts   memo
	lists    memo
	arena    []uint16
	zero     [1]uint16
}

func (x *indexer) load(s *schedule, bag []int32) {
	x.linked = 0
	clear(x.adjacent[:len(bag)])
	for i, place := range bag {
		neighbors := s.core.Neighbors(s.order[place])
		for k := i + 1; k < len(bag); k++ {
			if _, adjacent := slices.BinarySearch(neighbors, s.order[bag[k]]); adjacent {
				x.adjacent[i] |= 1 << k
				x.adjacent[k] |= 1 << i
				x.linked |= 1<<k | 1<<i
			}
		}
	}
	x.counts.reset()
	x.forgetLists()
}

// count returns the number of independent sets within m.
func (x *indexer) count(m mask) uint64 {
	free := bits.OnesCount64(m &^ x.linked)
	for m &= x.linked; m != 0 && x.adjacent[bits.TrailingZeros64(m)]&m == 0; m &= m - 1 {
		free++
	}
	if m == 0 {
		return 1 << free
	}
	n, ok := x.counts.get(m, 0)
	if !ok {
		rest := m & (m - 1)
		n = x.count(rest) + x.count(rest&^x.adjacent[bits.TrailingZeros64(m)])
		x.counts.put(m, 0, n)
	}
	return n << free
}

// size is count for a bag that may be far too large to run. It splits components
// and branches on high degrees first, which ranks cannot, and so stays quick.
func (x *indexer) size(m mask) uint64 {
	const rankedVertices = 6 // up to which the order of the ranks is as quick
	if bits.OnesCount64(m&x.linked) <= rankedVertices {
		return x.count(m)
	}
	n := uint64(1) << bits.OnesCount64(m&^x.linked)
	for m &= x.linked; m != 0; {
		component, hub, highest, ends := m&-m, 0, 0, 0
		for todo := component; todo != 0; {
			v := bits.TrailingZeros64(todo)
			neighbors := x.adjacent[v] & m
			degree := bits.OnesCount64(neighbors)
			ends += degree
			if degree > highest {
				hub, highest = v, degree
			}
			todo = todo&(todo-1) | neighbors&^component
			component |= neighbors
		}
		m &^= component
		if length := bits.OnesCount64(component); highest <= 2 && ends < 2*length { // a path
			without, either := uint64(1), uint64(1)
			for range length {
				without, either = either, without+either
			}
			n *= either
			continue
		}
		sets, ok := x.counts.get(component, 0)
		if !ok {
			rest := component &^ (1 << hub)
			sets = x.size(rest) + x.size(rest&^x.adjacent[hub])
			x.counts.put(component, 0, sets)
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

// skip leaves v, the first undecided vertex of the bag, out of the set.
func (c cursor) skip(v int) cursor { return cursor{c.open &^ (1 << v), c.base} }

// take puts v, the first undecided vertex of the bag, into the set.
func (x *indexer) take(c cursor, v int) cursor {
	if c.open>>v&1 == 0 { // the table does not range over v
		return c
	}
	rest := c.open &^ (1 << v)
	return cursor{rest &^ x.adjacent[v], c.base + int(x.count(rest))}
}

// rank returns the place of an independent set in a table over separator.
func (x *indexer) rank(separator, set mask) int {
	c := cursor{open: separator}
	for set &= separator; set != 0; set &= set - 1 {
		v := bits.TrailingZeros64(set)
		c.open &^= firstBits(v)
		c = x.take(c, v)
	}
	return c.base
}

// ranks lists, for each independent set within m in turn, the rank of its part
// in separator, which must have at most 2^16 of them. The list is good until
// forgetLists.
func (x *indexer) ranks(m, separator mask) []uint16 {
	if m == 0 {
		return x.zero[:]
	}
	v := bits.TrailingZeros64(m)
	start := cursor{open: separator &^ firstBits(v)}
	if at, ok := x.lists.get(m, start.open); ok {
		return x.arena[at>>32:][:uint32(at)]
	}
	rest, taken := m&(m-1), x.take(start, v)
	without, with := x.ranks(rest, start.skip(v).open), x.ranks(rest&^x.adjacent[v], taken.open)
	from := len(x.arena)
	if n := len(without) + len(with); from+n > cap(x.arena) { // in few large steps, since fresh pages are dear
		x.arena = slices.Grow(x.arena, 3*(from+n))
	}
	x.arena = append(append(x.arena, without...), with...)
	list := x.arena[from:]
	x.lists.put(m, start.open, uint64(from)<<32|uint64(len(list)))
	raise(list[len(without):], uint16(taken.base))
	return list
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
