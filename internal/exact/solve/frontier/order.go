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
// degree, under one long interval.
func fewestNew(fresh, _ int) int { return fresh }

// mostAlike takes the least Hamming distance to the frontier, after any vertex that
// cannot widen it. It may leave a vertex of low degree behind.
func mostAlike(fresh, met int) int {
	if fresh == 0 {
		return math.MinInt
	}
	return fresh - met
}

// A lengthwise hands out one class of a connected graph, from one far end to the other.
type lengthwise struct {
	rule       rule
	graph      *csr.Rows
	fresh      []int32   // by vertex of the class: its neighbours that no decided vertex has
	depth      []float64 // by vertex of the class: how far it is from the end where the order starts
	candidates []int32   // the undecided vertices beside the frontier
	reached    []bool    // by vertex: whether it has been a candidate, or in the frontier
}

// depths returns the mean distance of each vertex's neighbours from one far end of
// the graph, which tells vertices apart more finely than their own distance.
func depths(g *csr.Rows) []float64 {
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

// newLengthwise orders the class of the vertices from..to-1, the deepest first.
func newLengthwise(g *csr.Rows, depth []float64, from, to int, rule rule) *lengthwise {
	l := &lengthwise{rule: rule, graph: g, fresh: make([]int32, g.Len()), depth: depth, reached: make([]bool, g.Len())}
	for v := from; v < to; v++ {
		l.fresh[v] = int32(g.Degree(int32(v)))
	}
	first := from + slices.Index(depth[from:to], slices.Max(depth[from:to]))
	l.candidates = []int32{int32(first)}
	l.reached[first] = true
	return l
}

// next returns the next vertex, and about how many entries it read to find it.
func (l *lengthwise) next() (v int32, read int) {
	best, least := 0, math.MaxInt
	for i, u := range l.candidates {
		fresh := int(l.fresh[u])
		if score := l.rule(fresh, l.graph.Degree(u)-fresh); score < least || score == least && l.depth[u] > l.depth[l.candidates[best]] {
			best, least = i, score
		}
	}
	v, read = l.candidates[best], len(l.candidates)
	l.candidates = slices.Delete(l.candidates, best, best+1)
	for _, w := range l.graph.Neighbors(v) {
		if l.reached[w] {
			continue
		}
		l.reached[w] = true
		read += l.graph.Degree(w)
		for _, u := range l.graph.Neighbors(w) {
			l.fresh[u]--
			if !l.reached[u] {
				l.reached[u] = true
				l.candidates = append(l.candidates, u)
			}
		}
	}
	return v, read + l.graph.Degree(v)
}

func (l *lengthwise) done() bool { return len(l.candidates) == 0 }
