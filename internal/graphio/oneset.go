package graphio

import (
	"math"
	"slices"

	"github.com/sharpbis/bis/internal/graph/csr"
	"github.com/sharpbis/bis/internal/graph/twocolor"
	"github.com/sharpbis/bis/internal/graphio/text"
)

// Graph libraries number all vertices together, so that 3 at either end of an
// edge is one vertex. Ratings and the like number each class by itself, so that
// user 3 is not film 3. Either way the ends share numbers, and sharing alone is no
// evidence. What speaks for one set is a regularity that two classes would show
// only by accident: no odd cycle, no loop, or the order in which a library writes.

// The amounts of each regularity that are no accident.
const (
	manyCycles = 10 // edges beyond the number of vertices, with no odd cycle
	someCycles = 3  // the same, where no pair is listed both ways either
	manyShared = 8  // names at both ends, each in its place in a library's order
	manyLoops  = 10 // loops that chance would have made, and that are not there
)

// Pairs is a list of edges over one set of vertices, each with its ends in the
// order of its file.
type Pairs struct {
	Len     int
	Edges   []csr.Pair
	Numbers []int64 // the vertices' names, or nil if those are not all numbers
	Classes bool    // a header names the two ends as things of different kinds
}

// MayBeOneSet reports whether it is plausible that a name at both ends of the
// edges is one vertex, and not one in each class.
func (p Pairs) MayBeOneSet() bool {
	return !p.hasLoop() && p.looksLikeOneSet(p.census())
}

func (p Pairs) hasLoop() bool {
	return slices.ContainsFunc(p.Edges, func(e csr.Pair) bool { return e[0] == e[1] })
}

// looksLikeOneSet is MayBeOneSet for a list with no loop.
func (p Pairs) looksLikeOneSet(c census) bool {
	words := p.Numbers == nil
	if c.shared == 0 || words && 2*c.shared >= min(c.used[0], c.used[1]) {
		return c.shared > 0
	}
	bipartite := twocolor.Graph{Len: p.Len, Edges: p.Edges}.IsBipartite()
	sorted, walked := p.isSorted(), p.isWalked()
	if !bipartite && !sorted && !walked && !c.balanced && c.loops < manyLoops {
		return false // the usual list of two classes, which is not worth building twice
	}

	rows := csr.Build(p.Len, p.Len, p.Edges)
	edges, twoWay := len(rows[0].Adjacent), countTwoWay(rows)
	excess := edges - twoWay/2 - c.vertices
	switch {
	case bipartite && edges-c.vertices >= manyCycles:
		return true
	case p.Classes:
		return false
	case twoWay == edges, expectedLoops(rows) >= manyLoops:
		return true
	case twoWay > 0:
		return false
	case (sorted || walked) && c.shared >= manyShared, bipartite && (words || excess >= someCycles):
		return true
	case words:
		return false
	}
	// A small list is left. Its numbers must look like one numbering.
	all := interval{min(c.spans[0].low, c.spans[1].low), max(c.spans[0].high, c.spans[1].high)}
	gaps := all.len() - int64(c.vertices)
	alike := 2*min(c.spans[0].high-all.low, c.spans[1].high-all.low) >= all.len()-1
	interleaved := int64(c.used[0]) < c.spans[0].len() && int64(c.used[1]) < c.spans[1].len()
	if sorted && (gaps == 0 || alike) {
		return true
	}
	return bipartite && (gaps == 0 && (excess >= -1 || interleaved) || (sorted || walked) && 3*gaps <= all.len())
}

// MayBeAdjacency reports whether a square matrix of n rows, which has the given
// entries, may be an adjacency matrix and not a biadjacency matrix.
func MayBeAdjacency(n int, entries []csr.Pair) bool {
	p := Pairs{Len: n, Edges: entries}
	if len(entries) == 0 || p.hasLoop() {
		return false
	}
	p.Numbers = make([]int64, n)
	for v := range p.Numbers {
		p.Numbers[v] = int64(v)
	}
	c := p.census()
	// Arcs from one class to the other leave an empty row or column at every index.
	return c.shared == 0 || p.looksLikeOneSet(c)
}

// ErrSquare is the question about a matrix that may be an adjacency matrix.
func ErrSquare(line int) error {
	return text.Errorf(line, "the matrix is square and its diagonal is zero, so its rows and columns could be one set of vertices or two")
}

// An interval is the numbers from low to high.
type interval struct{ low, high int64 }

func (i interval) len() int64 { return i.high - i.low + 1 }

// A census is what one pass shows of the two ends.
type census struct {
	vertices int         // in some edge
	used     [2]int      // of those, at each end
	shared   int         // at both
	spans    [2]interval // of the numbers at each end
	balanced bool        // as far as a checksum shows, each pair is listed both ways
	loops    float64     // as expectedLoops, but with repeated edges counted
}

func (p Pairs) census() census {
	degrees := make([][2]int32, p.Len)
	var checksum uint64
	for _, e := range p.Edges {
		degrees[e[0]][0]++
		degrees[e[1]][1]++
		u, v := uint64(e[0])+1, uint64(e[1])+1
		checksum += u * v * (u - v)
	}
	none := interval{math.MaxInt64, 0}
	c := census{spans: [2]interval{none, none}, balanced: checksum == 0}
	for v, degree := range degrees {
		for end, span := range c.spans {
			if degree[end] == 0 {
				continue
			}
			c.used[end]++
			if p.Numbers != nil {
				c.spans[end] = interval{min(span.low, p.Numbers[v]), max(span.high, p.Numbers[v])}
			}
		}
		if degree[0] > 0 && degree[1] > 0 {
			c.shared++
			c.loops += loopChance(int(degree[0]), int(degree[1]), len(p.Edges))
		}
	}
	c.vertices = c.used[0] + c.used[1] - c.shared
	return c
}

// loopChance returns the chance that a name with the given degrees at the two ends
// is paired with itself, if ends are paired at random (the configuration model).
// Real lists are not random, so no one name counts for more than a half.
func loopChance(first, second, edges int) float64 {
	return min(float64(first)*float64(second)/float64(edges), 0.5)
}

func expectedLoops(rows [2]csr.Rows) (loops float64) {
	for v := range rows[0].Len() {
		loops += loopChance(len(rows[0].Row(v)), len(rows[1].Row(v)), len(rows[0].Adjacent))
	}
	return loops
}

// countTwoWay returns the number of pairs whose reverse is a pair too.
func countTwoWay(rows [2]csr.Rows) (n int) {
	for u := range rows[0].Len() {
		for _, v := range rows[0].Row(u) {
			if _, found := slices.BinarySearch(rows[1].Row(u), v); found {
				n++
			}
		}
	}
	return n
}

// isSorted reports whether the lower number is at the same end of every edge, as
// igraph writes them.
func (p Pairs) isSorted() bool {
	if p.Numbers == nil {
		return false
	}
	rises := func(e csr.Pair) bool { return p.Numbers[e[0]] < p.Numbers[e[1]] }
	first := rises(p.Edges[0])
	return !slices.ContainsFunc(p.Edges, func(e csr.Pair) bool { return rises(e) != first })
}

// isWalked reports whether the edges come as a walk over adjacency lists gives
// them, as NetworkX's does: once a vertex has had its turn, it is not seen again.
func (p Pairs) isWalked() bool {
	done := make([]bool, p.Len)
	current := p.Edges[0][0]
	for _, e := range p.Edges {
		if e[0] != current {
			done[current] = true
			current = e[0]
		}
		if done[e[0]] || done[e[1]] {
			return false
		}
	}
	return true
}
