package sampling

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/graph/bitset"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/num"
)

// The guided sampler picks left vertices one at a time, each with a chance in
// proportion to its weight, 2^-(the neighbours that it would add). The sample is
// then the product of the total weights met on the way. On a large sparse graph
// one pick hardly moves the total, so samples are nearly constant, where those
// of uniform subsets range over a factor exponential in l.

const (
	// topLevel is the number of added neighbours past which the weight stops
	// falling, so that weights are whole numbers. The sample makes up for it.
	topLevel = 30

	// Past maxCeiling a bound on the total weight is of no use, and might overflow.
	maxCeiling = 1 << 62
)

func level(added int32) int32  { return min(added, topLevel) }
func weight(added int32) int64 { return 1 << (topLevel - level(added)) }

// A bucketQueue keeps the left vertices sorted by level, with those picked in front.
type bucketQueue struct {
	order  []int32
	place  []int32             // the inverse of order
	added  []int32             // each vertex's neighbours that are not yet covered
	starts [topLevel + 2]int32 // where each level begins in order
}

// guide is the sampler's plan, which its drawers share.
type guide struct {
	graph    *adjacency.Graph
	total    int64     // the weight of the class before any pick
	ceilings []float64 // bounds on that weight before each pick
}

// guidedLeft returns the guided sampler.
func guidedLeft(j *job.Job, left *class, l int) (*Sampler, error) {
	a := left.graph
	rises, moves, err := largestRises(j, a, l)
	if err != nil {
		return nil, err
	}
	g := &guide{graph: a}
	for _, degree := range left.degrees {
		g.total += weight(degree)
	}
	span, bound := num.Pow2(int64(a.Right)-topLevel*int64(l)), g.total
	for i, rise := range rises {
		ceiling := float64(min(bound, int64(a.Left-i)<<topLevel))
		g.ceilings = append(g.ceilings, ceiling)
		span = span.Times(ceiling / float64(i+1))
		if bound < maxCeiling {
			bound += rise
		}
	}
	return &Sampler{
		span:      span,
		floor:     leftFloor(left, l),
		vertices:  a.Len(),
		mostSteps: sampleSteps + float64(int64(listSteps(a))*(int64(l)+2*min(int64(l)*int64(moves), int64(a.NumEdges())))),
		prepare:   func(j *job.Job) (func() drawer, error) { return func() drawer { return g.newDrawer(j) }, nil },
	}, nil
}

// largestRises bounds, for each left vertex, the rise in total weight that its
// pick can be blamed for, and returns the l largest bounds in falling order. It
// also returns the most moves that one pick makes.
//
// Weight is convex in the number of neighbours covered, so each one covered
// adds on average at most an equal share of the whole way to weight(0).
func largestRises(j *job.Job, a *adjacency.Graph, l int) (rises []int64, moves int, err error) {
	share := func(u int32) int64 {
		degree := int64(a.Degree(u))
		return (weight(0) - weight(int32(degree)) + degree - 1) / max(degree, 1)
	}
	shares := make([]int64, a.Right) // summed over each right vertex's neighbours
	for u := range int32(a.Left) {
		if j.StoppedAt(int(u)) {
			return nil, 0, j.Err()
		}
		own := share(u)
		for _, v := range a.Neighbors(u) {
			shares[int(v)-a.Left] += own
		}
	}
	keepLargest := func() {
		slices.Sort(rises)
		rises = append(rises[:0], rises[len(rises)-l:]...)
	}
	for u := range int32(a.Left) {
		if j.StoppedAt(int(u)) {
			return nil, 0, j.Err()
		}
		rise, reach := -weight(int32(a.Degree(u)))-share(u)*int64(a.Degree(u)), 0
		for _, v := range a.Neighbors(u) {
			rise += shares[int(v)-a.Left]
			reach += a.Degree(v)
		}
		moves = max(moves, reach)
		rises = append(rises, rise)
		const leastSorted = 1 << 12 // so that a small l does not sort at every other vertex
		if len(rises)-l > max(l, leastSorted) {
			keepLargest()
		}
	}
	keepLargest()
	slices.Reverse(rises)
	return rises, moves, nil
}

type guidedDrawer struct {
	*guide
	bucketQueue
	job     *job.Job
	covered bitset.Set
	log     []int32 // the right vertices covered
	swaps   [][2]int32
}

func (g *guide) newDrawer(j *job.Job) drawer {
	a := g.graph
	s := bucketQueue{order: make([]int32, a.Left), place: make([]int32, a.Left), added: make([]int32, a.Left)}
	for u := range s.added {
		s.added[u] = int32(a.Degree(int32(u)))
		s.starts[level(s.added[u])+1]++
	}
	for i := range topLevel + 1 {
		s.starts[i+1] += s.starts[i]
	}
	next := s.starts
	for u, added := range s.added {
		s.place[u] = next[level(added)]
		s.order[s.place[u]] = int32(u)
		next[level(added)]++
	}
	return &guidedDrawer{guide: g, bucketQueue: s, job: j, covered: bitset.New(a.Len())}
}

func (d *guidedDrawer) draw(rng *rand.Rand) (float64, int) {
	starts, total, x := d.starts, d.total, num.NewFloat(1)
	for i, ceiling := range d.ceilings {
		// One sample can be long. At this price the caller looks at the context next.
		if d.job.StoppedAt(i) {
			return 0, math.MaxInt32
		}
		u := d.holder(rng.Int64N(total))
		x = x.Times(float64(total) / ceiling).Mul(num.Pow2(int64(level(d.added[u]) - d.added[u])))
		total += d.coverNeighbors(u) - weight(0)
		d.lower(u, 0)
	}
	moves := d.undo()
	d.starts = starts
	return min(1, x.Float64()), sampleSteps + listSteps(d.graph)*(len(d.ceilings)+2*moves)
}

// holder returns the vertex that holds a given unit of the total weight.
func (s *bucketQueue) holder(unit int64) int32 {
	for lv := 0; ; lv++ {
		mass := int64(s.starts[lv+1]-s.starts[lv]) << (topLevel - lv)
		if unit < mass {
			return s.order[s.starts[lv]+int32(unit>>(topLevel-lv))]
		}
		unit -= mass
	}
}

// coverNeighbors covers the neighbours of u, which brings u to level 0, and
// returns the rise in total weight.
func (d *guidedDrawer) coverNeighbors(u int32) (rise int64) {
	for _, v := range d.graph.Neighbors(u) {
		if d.covered.Has(v) {
			continue
		}
		d.covered.Add(v)
		d.log = append(d.log, v)
		for _, w := range d.graph.Neighbors(v) {
			if added := d.added[w]; added <= topLevel {
				d.lower(w, added)
				rise += weight(added)
			}
			d.added[w]--
		}
	}
	return rise
}

// lower moves u from its level to the end of what lies before that.
func (d *guidedDrawer) lower(u, level int32) {
	d.swaps = append(d.swaps, [2]int32{d.place[u], d.starts[level]})
	d.swap(d.place[u], d.starts[level])
	d.starts[level]++
}

func (s *bucketQueue) swap(p, q int32) {
	u, w := s.order[p], s.order[q]
	s.order[p], s.order[q] = w, u
	s.place[u], s.place[w] = q, p
}

// undo takes back a sample's moves and returns their number. The very order is
// restored, or the next sample would depend on which worker drew it.
func (d *guidedDrawer) undo() (moves int) {
	for _, pair := range slices.Backward(d.swaps) {
		d.swap(pair[0], pair[1])
	}
	for _, v := range d.log {
		d.covered.ClearWord(v)
		for _, w := range d.graph.Neighbors(v) {
			d.added[w]++
		}
		moves += d.graph.Degree(v)
	}
	d.swaps = d.swaps[:0]
	d.log = d.log[:0]
	return moves
}
