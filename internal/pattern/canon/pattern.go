// Package canon finds canonical forms and counts automorphisms of small coloured
// graphs.
//
// The method is McKay's individualisation and refinement, which is that of nauty
// ("Practical graph isomorphism", 1981). Colour refinement splits the vertices by
// their numbers of neighbours in each cell. Where that stalls, a search tries each
// vertex of one cell in a cell of its own. Every leaf of the search numbers the
// graph, the least of those numberings is canonical, and two equal ones reveal an
// automorphism, which prunes the search.
//
// Ours differs in that a set of vertices is one word, and that twins are singled
// out together. Patterns are full of twins, and their permutations would otherwise
// be most of the search. A graph of any size is first cut down to its components,
// with the twins merged.
//
// Read pattern.go for the graph, partition.go for refinement, labeler.go for the
// search, and form.go for larger graphs.
package canon

import (
	"encoding/binary"
	"math/bits"

	"github.com/sharpbis/bis/internal/graph/bitset"
	"github.com/sharpbis/bis/internal/graph/csr"
	"github.com/sharpbis/bis/internal/pattern/colored"
)

// MaxVertices is the most vertices that a Pattern holds.
const MaxVertices = 64

// A Pattern is a small coloured graph, with a bit mask of neighbours for each
// vertex. Entries from N on are ignored.
type Pattern struct {
	N     int
	Color [MaxVertices]int
	Row   [MaxVertices]uint64
}

// A Key spells out a pattern as it is numbered. Canonical keys are equal exactly
// when their patterns are isomorphic.
type Key string

// First returns the set of the first n vertices.
func First(n int) uint64 { return 1<<n - 1 }

// FromGraph converts a graph of at most MaxVertices vertices.
func FromGraph(g *colored.Graph) *Pattern {
	p := &Pattern{N: g.Len()}
	copy(p.Color[:], g.Color)
	for v := range p.N {
		for _, w := range g.Row(v) {
			p.Row[v] |= 1 << w
		}
	}
	return p
}

// Graph converts p to the form in which hosts are held.
func (p *Pattern) Graph() *colored.Graph {
	rows := csr.Rows{Start: make([]int32, 1, p.N+1), Adjacent: make([]int32, 0, 2*p.NumEdges())}
	for _, row := range p.Row[:p.N] {
		for w := range bitset.Ones(row) {
			rows.Adjacent = append(rows.Adjacent, int32(w))
		}
		rows.Start = append(rows.Start, int32(len(rows.Adjacent)))
	}
	return &colored.Graph{Rows: rows, Color: append([]int(nil), p.Color[:p.N]...)}
}

// Len returns the number of vertices.
func (k Key) Len() int { return int(k[0]) }

// Decode sets p to the pattern that the key spells out.
func (p *Pattern) Decode(k Key) {
	p.N = k.Len()
	data := []byte(k[1:])
	for v := range p.N {
		color, n := binary.Varint(data)
		row, m := binary.Uvarint(data[n:])
		p.Color[v] = int(color)
		p.Row[v] = row
		data = data[n+m:]
	}
}

// NumEdges returns the number of edges.
func (p *Pattern) NumEdges() int {
	ends := 0
	for v := range p.N {
		ends += p.Degree(v)
	}
	return ends / 2
}

// Degree returns the number of neighbours of v.
func (p *Pattern) Degree(v int) int { return bits.OnesCount64(p.Row[v]) }

// Toggle adds the edge between u and v, or removes it if it is there.
func (p *Pattern) Toggle(u, v int) {
	p.Row[u] ^= 1 << v
	p.Row[v] ^= 1 << u
}

// Merge sets p to from with vertex v merged into u, where u < v and the two are
// not adjacent. Later vertices move down by one.
func (p *Pattern) Merge(from *Pattern, u, v int) {
	p.N = 0
	for w, row := range from.Row[:from.N] {
		if w == v {
			continue
		}
		if w == u {
			row |= from.Row[v]
		}
		p.Color[p.N] = from.Color[w]
		p.Row[p.N] = row&First(v) | row>>1&^First(v) | row>>v&1<<u
		p.N++
	}
}

// Twins returns, for each vertex, the set of vertices that can be swapped with
// it while all others stay. It includes the vertex itself. No vertex below the
// border is a twin of one from the border on.
//
// Unlike those of package twins, these may be adjacent, and two rows are compared
// in one operation on words.
func (p *Pattern) Twins(border int) (twins [MaxVertices]uint64) {
	for v := range p.N {
		if twins[v] != 0 {
			continue
		}
		class := uint64(1) << v
		for w := v + 1; w < p.N; w++ {
			if (p.Row[v]^p.Row[w])&^(1<<v|1<<w) == 0 && p.Color[v] == p.Color[w] && (v < border) == (w < border) {
				class |= 1 << w
			}
		}
		for w := range bitset.Ones(class) {
			twins[w] = class
		}
	}
	return twins
}

// Sides returns the vertices at an even and at an odd distance from v. Together
// they are its component.
func (p *Pattern) Sides(v int) (even, odd uint64) {
	sides := [2]uint64{1 << v}
	for layer, parity := sides[0], 1; layer != 0; parity ^= 1 {
		layer = p.around(layer) &^ (sides[0] | sides[1])
		sides[parity] |= layer
	}
	return sides[0], sides[1]
}

// Bipartite reports whether p has no odd cycle.
func (p *Pattern) Bipartite() bool {
	for rest := First(p.N); rest != 0; {
		even, odd := p.Sides(bits.TrailingZeros64(rest))
		if p.around(even)&even != 0 || p.around(odd)&odd != 0 {
			return false
		}
		rest &^= even | odd
	}
	return true
}

// around returns the vertices with a neighbour in the set.
func (p *Pattern) around(set uint64) (neighbors uint64) {
	for v := range bitset.Ones(set) {
		neighbors |= p.Row[v]
	}
	return neighbors
}

// Induce sets p to the subgraph of from on the set.
func (p *Pattern) Induce(from *Pattern, set uint64) {
	p.N = 0
	for v := range bitset.Ones(set) {
		p.Color[p.N] = from.Color[v]
		p.Row[p.N] = 0
		for w := range bitset.Ones(from.Row[v] & set) {
			p.Row[p.N] |= 1 << bits.OnesCount64(set&First(w))
		}
		p.N++
	}
}
