package ordering

import (
	"math/rand/v2"

	"github.com/sharpbis/bis/internal/graph/csr"
	"github.com/sharpbis/bis/internal/job"
)

// A line anneals a linear order by swaps, to shorten the time that vertices
// spend in a separator. A swap can carry a vertex far, so this finds the broad shape of
// a plan much sooner than rotations do. That counts where the search is short.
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
		// It falls evenly towards 0, so that the last passes accept little but gains.
		temperature := float64(heat*float64(now)) * float64(passes-pass) / float64(passes)
		for v := range int32(n) {
			word, neighbors := random.Uint64(), g.Neighbors(v)
			// A vertex gains only by moving to somewhere near a neighbour.
			to := place[neighbors[(word&0xffff)*uint64(len(neighbors))>>16]] + int((word>>16&0xffff)*reach>>16) - int(reach/2)
			if to < 0 || to >= n {
				continue
			}
			w := order[to]
			// Only the waits of the two and of their neighbours can change.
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
