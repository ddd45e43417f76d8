package branch

import (
	"math/bits"
	"unsafe"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/job"
)

// A graph holds what does not depend on the weights.
type graph[R row] struct {
	core      *problem.Graph
	semiring  *algebra.Semiring
	tuning    tuning
	neighbors [2][]R
	words     [2][]uint64 // the same rows, end to end
	whole     set[R]

	// Most vertices of a side are of its usual kind, and are weighed in bulk.
	usual        [2]int32
	unusual      set[R]
	unusualCount int
	unit         bool // every usual weight is 1

	leafBound leafBound
	cost      job.Cost // as last estimated
	taskCount int      // into which a run is cut, whatever its workers
}

func newGraph[R row](core *problem.Graph, a *algebra.Semiring, t tuning) *graph[R] {
	var empty R
	// The search reads a row as an array, and a leaf gathers words at a stride, so there
	// are two views of one block.
	words := make([]uint64, core.Len()*len(empty))
	rows := unsafe.Slice((*R)(unsafe.Pointer(unsafe.SliceData(words))), core.Len())
	g := &graph[R]{
		core: core, semiring: a, tuning: t,
		neighbors: [2][]R{rows[:core.Left], rows[core.Left:]},
		words:     [2][]uint64{words, words[core.Left*len(empty):]},
		usual:     [2]int32{usualKind(core, core.Kind[:core.Left]), usualKind(core, core.Kind[core.Left:])},
	}
	// In a total a single vertex weighs 1 both ways, but a folded one does not.
	g.unit = a.IsTotal() && isSingle(core, g.usual[0]) && isSingle(core, g.usual[1])
	g.leafBound = g.boundFor(fastestLeafSide())
	for v := range int32(core.Len()) {
		at := g.vertex(v)
		g.whole.flip(at)
		if core.Kind[v] != g.usual[at.side] {
			g.unusual.flip(at)
			g.unusualCount++
		}
		for _, w := range core.Neighbors(v) {
			index := g.vertex(w).index
			rows[v][index/wordBits] |= 1 << (index % wordBits)
		}
	}
	return g
}

// pricedBound is the bound on a leaf for all that must be the same on every machine.
func (g *graph[R]) pricedBound() leafBound { return g.boundFor(maxLeafSide) }

// boundFor returns the bound on a leaf, given the best for totals on some processor.
func (g *graph[R]) boundFor(totalSide int) leafBound {
	if g.unit {
		return leafBound{min(g.tuning.leafSide, totalSide), maxLeafOthers}
	}
	return leafBound{g.tuning.leafSide, weightedLeafOthers}
}

func (g *graph[R]) vertex(v int32) vertex {
	if g.core.IsLeft(v) {
		return vertex{0, int(v)}
	}
	return vertex{1, int(v) - g.core.Left}
}

func (g *graph[R]) number(v vertex) int32 { return int32(v.side*g.core.Left + v.index) }

func (g *graph[R]) free(assignment problem.Assignment) set[R] {
	s := g.whole
	for v := range int32(g.core.Len()) {
		if !assignment.Free(v) {
			s.flip(g.vertex(v))
		}
	}
	return s
}

// eachComponent calls f for each component of s that has an edge, and returns
// the other vertices.
func (g *graph[R]) eachComponent(s set[R], f func(set[R])) set[R] {
	// Every edge has an end on each side, so starting from one side finds them all. What is
	// then left of the other has no neighbour.
	side, _, _ := s.smaller()
	var lone set[R]
	for i := range len(s[side]) {
		for s[side][i] != 0 {
			part := g.component(&s, vertex{side, wordBits*i + bits.TrailingZeros64(s[side][i])})
			s.remove(&part)
			if size(&part[1-side]) == 0 {
				lone[side][i] |= part[side][i]
			} else {
				f(part)
			}
		}
	}
	lone[1-side] = s[1-side]
	return lone
}

// component returns the component of v in s.
func (g *graph[R]) component(s *set[R], v vertex) (part set[R]) {
	// Breadth first, a whole level at a time: the levels alternate between the sides.
	var front R
	front[v.index/wordBits] = 1 << (v.index % wordBits)
	part[v.side] = front
	for side := v.side; ; side = 1 - side {
		var reached R
		rows := g.neighbors[side]
		for i := range len(front) {
			for word := front[i]; word != 0; word &= word - 1 {
				neighbors := &rows[wordBits*i+bits.TrailingZeros64(word)]
				for k := range len(reached) {
					reached[k] |= (*neighbors)[k]
				}
			}
		}
		var grew, missing uint64
		for k := range len(front) {
			front[k] = reached[k] & s[1-side][k] &^ part[1-side][k]
			part[1-side][k] |= front[k]
			grew |= front[k]
			missing |= s[side][k] &^ part[side][k]
		}
		if grew == 0 || missing == 0 { // the front can reach nothing new
			return part
		}
	}
}

// lopsided is how many times larger a side must be for pivot to pass it over.
const lopsided = 4

// pivot returns the vertex to branch on: one of the highest degree within s, or
// one of a few unusual vertices that alone keep s from being a leaf.
func (g *graph[R]) pivot(s *set[R], bound leafBound) vertex {
	smaller, few, many := s.smaller()
	if few <= bound.few && many <= bound.many {
		// They are often of low degree, and would come last. Taking them first doubles the
		// leaves for each, which is still less than branching on all the small side: 4 to
		// 10 times on dense graphs with a few pendants.
		if unusual := s.within(&g.unusual); unusual.size() < few {
			for v := range unusual.all {
				return v
			}
		}
	}
	// The smaller side comes first and wins ties: its vertices may have the higher degree,
	// and each one that goes brings a leaf nearer.
	best, highest := vertex{}, -1
	for _, side := range [2]int{smaller, 1 - smaller} {
		rows, others := g.neighbors[side], &s[1-side]
		for i := range len(*others) {
			for word := s[side][i]; word != 0; word &= word - 1 {
				index := wordBits*i + bits.TrailingZeros64(word)
				if degree := common(&rows[index], others); degree > highest {
					best, highest = vertex{side, index}, degree
				}
			}
		}
		// No degree on the larger side passes few. If that side is far larger, it is
		// not worth reading either.
		if highest >= few || many > lopsided*few && few > 0 {
			break
		}
	}
	return best
}

// split returns what remains of s with v Out and with v In, and the neighbours
// that v then shuts out.
func (g *graph[R]) split(s *set[R], v vertex) (out, in, shut set[R]) {
	out = *s
	out.flip(v)
	shut[1-v.side] = g.neighbors[v.side][v.index]
	shut = shut.within(s)
	in = out
	in.remove(&shut)
	return out, in, shut
}
