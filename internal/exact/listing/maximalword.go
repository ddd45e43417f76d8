package listing

import (
	"math/bits"

	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/graph/bitset"
)

// A wordSearch is a closureSearch, in the same order, for classes that each fit a
// word, as they do in most graphs whose sets can all be listed. A closure is then a
// few look-ups and no branch, which count's BenchmarkListing shows to pay.
type wordSearch struct {
	emitter
	transposed bool
	rows       [bitset.WordBits]uint64 // by position
	everyLeft  uint64

	// The neighbours of a right set, as positions and as vertices.
	positions, vertices unionTable
}

const (
	byteBits  = 8
	byteMask  = 1<<byteBits - 1
	wordBytes = bitset.WordBits / byteBits
)

// A unionTable gives the union of any of 64 words, by the method of the Four
// Russians: it holds the union for every value of each byte of the selection.
type unionTable [wordBytes][1 << byteBits]uint64

func (t *unionTable) fill(words []uint64) {
	for i, word := range words {
		unions, bit := &t[i/byteBits], 1<<(i%byteBits)
		// The selections whose highest bit is this one are the earlier ones, with one word
		// more.
		for lower := range bit {
			unions[bit|lower] = unions[lower] | word
		}
	}
}

func (t *unionTable) union(selection uint64) uint64 {
	return t[0][selection&byteMask] | t[1][selection>>byteBits&byteMask] |
		t[2][selection>>(2*byteBits)&byteMask] | t[3][selection>>(3*byteBits)&byteMask] |
		t[4][selection>>(4*byteBits)&byteMask] | t[5][selection>>(5*byteBits)&byteMask] |
		t[6][selection>>(6*byteBits)&byteMask] | t[7][selection>>(7*byteBits)]
}

func maximalInWords(e emitter, g *adjacency.Graph, transposed bool) error {
	s := &wordSearch{emitter: e, transposed: transposed, everyLeft: 1<<g.Left - 1}
	order, _ := byFallingDegree(g, g.Right)
	positions, vertices := make([]uint64, g.Right), make([]uint64, g.Right)
	for i, u := range order {
		for _, v := range g.Neighbors(u) {
			w := int(v) - g.Left
			s.rows[i] |= 1 << w
			positions[w] |= 1 << i
			vertices[w] |= 1 << u
		}
	}
	s.positions.fill(positions)
	s.vertices.fill(vertices)
	// A shift by 64 gives 0, so a full class comes out as all ones.
	free := uint64(1)<<g.Right - 1
	outside := s.positions.union(free)
	return s.extend(free, outside, outside)
}

// extend visits the closed set that leaves these vertices free and those positions
// outside, and the closed sets that add only candidates.
func (s *wordSearch) extend(free, outside, candidates uint64) error {
	// A closed set is just the vertices with no free neighbour, so it need not be carried
	// along.
	left, right := s.everyLeft&^s.vertices.union(free), free
	if s.transposed {
		left, right = right, left
	}
	if err := s.emitWords(left, right); err != nil {
		return err
	}
	for ; candidates != 0; candidates &= candidates - 1 {
		// The remainder changes nothing, but spares a bounds check.
		i := uint(bits.TrailingZeros64(candidates)) % bitset.WordBits
		stillFree := free &^ s.rows[i]
		stillOutside := s.positions.union(stillFree)
		if (outside^stillOutside)&^candidates != 0 { // an earlier vertex came in
			continue
		}
		// Those that the closure has brought in are candidates no longer, and neither is i.
		if err := s.extend(stillFree, stillOutside, stillOutside&candidates); err != nil {
			return err
		}
	}
	return nil
}
