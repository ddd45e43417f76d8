package ordering

import (
	"cmp"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/sharpbis/bis/internal/graph/csr"
	"github.com/sharpbis/bis/internal/job"
)

// smoothingPasses is enough for the few hundred vertices of a graph that has no
// geometry and is still within reach.
const smoothingPasses = 96

// smoothOrder sorts the vertices by random numbers that have been averaged over
// neighbours many times. What survives is the slowest mode of the graph, which
// changes least across edges.
func smoothOrder(g *csr.Rows, random *rand.PCG) []int32 {
	height, order := make([]float64, g.Len()), make([]int32, g.Len())
	for v := range order {
		order[v] = int32(v)
		height[v] = float64(random.Uint64() >> 40)
	}
	for pass := range smoothingPasses {
		for v := range height {
			var sum float64
			for _, w := range g.Neighbors(int32(v)) {
				sum += height[w]
			}
			height[v] = sum / float64(max(1, g.Degree(int32(v))))
		}
		if pass%4 == 0 { // before the differences drown in rounding
			lowest := slices.Min(height)
			for v := range height {
				height[v] -= lowest
			}
		}
	}
	slices.SortFunc(order, func(v, w int32) int { return cmp.Or(cmp.Compare(height[v], height[w]), int(v-w)) })
	return order
}

// A line anneals a linear order by swaps, to shorten the time that vertices
// spend in a separator. A swap can carry a vertex far, so this finds the broad shape of
// a plan much sooner than rotations do.
type line struct {
	graph *csr.Rows
	time  []int32 // by vertex; it runs fastest mid-order, where the tables are largest
}

// wait returns how long v is in a separator.
func (l *line) wait(v int32) int32 {
	first := l.time[v]
	for _, w := range l.graph.Neighbors(v) {
		first = min(first, l.time[w])
	}
	return l.time[v] - first
}

// waits sums the waits that the time of v bears on.
func (l *line) waits(v int32) int32 {
	sum := l.wait(v)
	for _, w := range l.graph.Neighbors(v) {
		sum += l.wait(w)
	}
	return sum
}

// straighten improves the order in place.
func straighten(j *job.Job, g *csr.Rows, order []int32, passes int, random *rand.PCG) {
	n := len(order)
	l, place := line{g, make([]int32, n)}, make([]int, n)
	var now int32
	for i, v := range order {
		offCenter := 5 * (float64(i)/float64(n) - 0.5)
		now += int32(256 / (1 + float64(offCenter*offCenter)))
		l.time[v] = now
		place[v] = i
	}
	const heat = 0.03 // of the whole time
	reach := uint64(n/5 + 1)
	for pass := 0; pass < passes && j.Err() == nil; pass++ {
		temperature := float64(heat*float64(now)) * float64(passes-pass) / float64(passes)
		for v := range int32(n) {
			word, neighbors := random.Uint64(), g.Neighbors(v)
			to := place[neighbors[(word&0xffff)*uint64(len(neighbors))>>16]] + int((word>>16&0xffff)*reach>>16) - int(reach/2)
			if to < 0 || to >= n {
				continue
			}
			w := order[to]
			before := l.waits(v) + l.waits(w)
			l.time[v], l.time[w] = l.time[w], l.time[v]
			if float64(l.waits(v)+l.waits(w)-before) > temperature*exponential(word) {
				l.time[v], l.time[w] = l.time[w], l.time[v]
				continue
			}
			order[place[v]] = w
			order[to] = v
			place[v], place[w] = to, place[v]
		}
	}
}

// exponential turns a random word into something near enough to an exponential
// variable: its leading zeros are geometric, and its middle bits fill the gaps.
func exponential(word uint64) float64 {
	return float64(bits.LeadingZeros64(word)) + float64(word>>32&255)/256
}
