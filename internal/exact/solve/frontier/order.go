package frontier

import (
	"math"
	"slices"

	"github.com/sharpbis/bis/internal/graph/csr"
)

// A rule scores a vertex by its neighbours that are new, and those that are in the
// frontier. The lowest score comes next.
type rule func(fresh, met int) int

// On a convex graph, both rules nearly always find the next vertex in its hidden
// order, and they fail in opposite ways. fewestNew may jump ahead to a vertex of low
// degree, under one long interval. BenchmarkRules has a graph on which each wins.
func fewestNew(fresh, _ int) int { return fresh }

// mostAlike takes the least Hamming distance to the frontier, after any vertex that
// cannot widen it. It may leave a vertex of low degree behind.
func mostAlike(fresh, met int) int {
	if fresh == 0 {
		return math.MinInt
	}
	return fresh - met
}

// A span is the vertices from..to-1.
type span struct{ from, to int32 }

func (s span) has(v int32) bool { return s.from <= v && v < s.to }

// A lengthwise hands out a span of a connected graph, from one far end to the other.
type lengthwise struct {
	rule       rule
	graph      *csr.Rows
	span       span
	fresh      []int32   // by vertex: its neighbours that have not been met
	depth      []float64 // by vertex: how far it is from the end where the order stops
	met        []bool    // by vertex: whether it is decided, or a neighbour is
	listed     []bool    // by vertex: whether it has been a candidate
	candidates []int32   // the undecided vertices beside one that has been met
}

// depths returns the mean distance of each vertex's neighbours from one far end of
// the graph, which tells vertices apart more finely than their own distance.
func depths(g *csr.Rows) []float64 {
	// The farthest vertex from any one is at an end, or near it.
	depth := meanDistances(g, 0)
	return meanDistances(g, int32(slices.Index(depth, slices.Max(depth))))
}

func meanDistances(g *csr.Rows, root int32) []float64 {
	distance, mean := g.Distances(root), make([]float64, g.Len())
	for v := range int32(g.Len()) {
		var sum int64
		for _, w := range g.Neighbors(v) {
			sum += int64(distance[w])
		}
		mean[v] = float64(sum) / float64(g.Degree(v))
	}
	return mean
}

// newLengthwise starts at the deepest vertex of the span.
func newLengthwise(g *csr.Rows, depth []float64, s span, rule rule) *lengthwise {
	l := &lengthwise{
		rule: rule, graph: g, span: s, fresh: g.Degrees(), depth: depth,
		met: make([]bool, g.Len()), listed: make([]bool, g.Len()),
	}
	within := depth[s.from:s.to]
	first := s.from + int32(slices.Index(within, slices.Max(within)))
	l.candidates = []int32{first}
	l.listed[first] = true
	return l
}

// next returns the next vertex, and about how many entries it read to find it.
func (l *lengthwise) next() (v int32, read int) {
	best, least := 0, math.MaxInt
	for i, u := range l.candidates {
		fresh := int(l.fresh[u])
		score := l.rule(fresh, l.graph.Degree(u)-fresh)
		// A tie goes to the deeper, so that no vertex is left behind to hold slots.
		if score < least || score == least && l.depth[u] > l.depth[l.candidates[best]] {
			best, least = i, score
		}
	}
	v, read = l.candidates[best], len(l.candidates)
	l.candidates = slices.Delete(l.candidates, best, best+1)
	read += l.meet(v)
	for _, w := range l.graph.Neighbors(v) {
		read += l.meet(w)
	}
	return v, read
}

// meet tells the neighbours of w that it is no longer new, and returns how many it told.
func (l *lengthwise) meet(w int32) (read int) {
	if l.met[w] {
		return 0
	}
	l.met[w] = true
	for _, u := range l.graph.Neighbors(w) {
		l.fresh[u]--
		if l.span.has(u) && !l.listed[u] {
			l.listed[u] = true
			l.candidates = append(l.candidates, u)
		}
	}
	return l.graph.Degree(w)
}
