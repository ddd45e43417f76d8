package chains

import (
	"math"
	"math/bits"
	"slices"

	"github.com/sharpbis/bis/internal/estimate/hardcore"
	"github.com/sharpbis/bis/internal/estimate/lanes"
	"github.com/sharpbis/bis/internal/graph/csr"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/num"
)

// The prices, in steps, of the parts of a sweep of all lanes. Package lanes has their
// benchmark.
const (
	sweepSteps  = 60
	vertexSteps = 3
	edgeSteps   = 0.5 // at each end
	coinSteps   = 18  // for a coin that is not fair
	kindSteps   = 25  // to work out a coin
	tallySteps  = 1   // for each binary digit of a vertex's value

	// blockSteps is the size of the blocks that a class is cut into. Each has its own
	// random bits, so the workers can share a sweep without changing its outcome.
	blockSteps = 100_000

	// minSharedBlocks is the least number of blocks that is worth waking workers for.
	minSharedBlocks = 4
)

// A layout is a model with its classes numbered for the kernels.
type layout struct {
	model   hardcore.Model
	classes [2]class
}

// A class lists its vertices of weight 1 first, since their coins are fair, and within
// each part goes by degree, so that the processor predicts the loops over neighbours.
type class struct {
	vertices []int32 // the model's number for each
	csr.Rows         // neighbours, by their place in the other class
	fair     int     // how many have weight 1
	kinds    []int32 // vertices of equal weight are of one kind
	weights  []num.Float
	masses   []float64 // by kind, as the weights are: ln(1 + w)
	blocks   []block
}

// A block is a range of places in a class.
type block struct{ from, to int }

func newLayout(j *job.Job, m hardcore.Model) (*layout, error) {
	l, place := &layout{model: m}, make([]int32, m.Len())
	for side := range l.classes {
		c := &l.classes[side]
		if err := c.arrange(j, m, side); err != nil {
			return nil, err
		}
		for i, v := range c.vertices {
			place[v] = int32(i)
		}
	}
	for side := range l.classes {
		c := &l.classes[side]
		c.Start, c.Adjacent = make([]int32, 1, len(c.vertices)+1), make([]int32, 0, m.NumEdges())
		for _, b := range c.blocks {
			if err := j.Err(); err != nil {
				return nil, err
			}
			for _, v := range c.vertices[b.from:b.to] {
				for _, u := range m.Neighbors(v) {
					c.Adjacent = append(c.Adjacent, place[u])
				}
				c.Start = append(c.Start, int32(len(c.Adjacent)))
			}
		}
	}
	return l, nil
}

// arrange orders the vertices by a counting sort, and finds their kinds and blocks.
func (c *class) arrange(j *job.Job, m hardcore.Model, side int) error {
	const degrees = 64 // that are told apart
	var buckets [2 * degrees][]int32
	for v, end := m.Class(side); v < end; v++ {
		bucket := min(m.Degree(v), degrees-1)
		if m.Weights[v] == num.NewFloat(1) {
			c.fair++
		} else {
			bucket += degrees
		}
		buckets[bucket] = append(buckets[bucket], v)
	}
	c.vertices = slices.Concat(buckets[:]...)
	c.kinds = make([]int32, len(c.vertices))
	kindOf := map[num.Float]int32{}
	from, steps := 0, 0
	for i, v := range c.vertices {
		w := m.Weights[v]
		if _, known := kindOf[w]; !known {
			kindOf[w] = int32(len(c.weights))
			c.weights = append(c.weights, w)
			c.masses = append(c.masses, w.Log1p())
		}
		c.kinds[i] = kindOf[w]
		steps += vertexSteps + coinSteps + m.Degree(v)
		if steps >= blockSteps || i == len(c.vertices)-1 {
			c.blocks = append(c.blocks, block{from, i + 1})
			from = i + 1
			steps = 0
			if err := j.Err(); err != nil {
				return err
			}
		}
	}
	return nil
}

// biased returns the number of vertices whose coins are not fair.
func (l *layout) biased() int { return l.model.Len() - l.classes[0].fair - l.classes[1].fair }

// steps returns the price of one sweep at the model's own weights.
func (l *layout) steps() float64 {
	return sweepSteps + float64(vertexSteps*int64(l.model.Len())+coinSteps*int64(l.biased())) + float64(2*edgeSteps*float64(l.model.NumEdges()))
}

// bytes returns the memory of one chain.
func (l *layout) bytes() int64 { return int64(l.model.Len()+1) * lanes.Count / 8 }

// each calls f for n batches of a given number of chains each. It runs as many at once
// as the workers and the memory allow, and lets the workers that are over share sweeps.
func (l *layout) each(j *job.Job, n, chains int, f func(j *job.Job, worker, i int) error) error {
	batchBytes := float64(int64(chains) * l.bytes())
	outer := j.Within(batchBytes, batchBytes)
	outer.Workers = max(1, min(outer.Workers, n))
	inner := *j
	inner.Workers = j.Workers / outer.Workers
	return outer.Each(n, func(worker, i int) error { return f(&inner, worker, i) })
}

// A tally adds up a whole value for each vertex of a class that a lane has set. It lists,
// by block and binary place, the vertices whose value has a 1 there.
type tally [][][]int32

// newTally takes the value of each kind. The values of all vertices must add up to
// less than 2^64.
func (c *class) newTally(values []uint64) tally {
	var largest uint64
	for _, value := range values {
		largest = max(largest, value)
	}
	t := make(tally, len(c.blocks))
	for i, b := range c.blocks {
		places := make([][]int32, bits.Len64(largest))
		for v := b.from; v < b.to; v++ {
			for rest := values[c.kinds[v]]; rest != 0; rest &= rest - 1 {
				place := bits.TrailingZeros64(rest)
				places[place] = append(places[place], int32(v))
			}
		}
		for place := range places {
			for len(places[place])%lanes.Stride != 0 {
				places[place] = append(places[place], int32(len(c.vertices))) // always empty
			}
		}
		t[i] = places
	}
	return t
}

// sizeTally returns the tally that counts vertices.
func (c *class) sizeTally() tally { return c.newTally(slices.Repeat([]uint64{1}, len(c.weights))) }

func (t tally) add(counter *lanes.Counter, set []lanes.Vector, block int) {
	for place, members := range t[block] {
		if len(members) > 0 {
			counter.Add(place, set, members)
		}
	}
}

// sums adds each lane's total for a whole set to its sum.
func (t tally) sums(set []lanes.Vector, sums *[lanes.Count]uint64) {
	var counter lanes.Counter
	for block := range t {
		t.add(&counter, set, block)
	}
	counter.Drain(sums)
}

func (t tally) steps() float64 {
	entries := 0
	for _, places := range t {
		for _, members := range places {
			entries += len(members)
		}
	}
	return float64(tallySteps * entries)
}

// A massTally adds up masses, in whole units.
type massTally struct {
	tally
	unit  float64
	total float64 // the mass of the class
	slack float64 // bounds the error in the mass of any subset
}

// maxUnits bounds the mass of a class, so that a counter can take maxTallies of it.
const (
	maxUnits   = 1 << 52
	maxTallies = 1 << 10
)

// newMassTally takes the coarsest unit, ln 2 over a power of two, whose slack is within
// the tolerance, or else the finest that fits.
func (c *class) newMassTally(tolerance float64) massTally {
	members, values := make([]float64, len(c.masses)), make([]uint64, len(c.masses))
	for _, kind := range c.kinds {
		members[kind]++
	}
	t := massTally{unit: math.Ln2}
	for kind, mass := range c.masses {
		t.total += float64(members[kind] * mass)
	}
	for {
		t.slack = 0
		for kind, mass := range c.masses {
			units := math.Round(mass / t.unit)
			values[kind] = uint64(units)
			t.slack += float64(members[kind] * math.Abs(mass-float64(units*t.unit)))
		}
		if t.slack <= tolerance || 2*t.total/t.unit > maxUnits || t.unit < num.Roundoff {
			break
		}
		t.unit /= 2
	}
	// The masses are themselves rounded, and so is the sum above.
	const sumError = 0x1p-20
	t.slack += float64(t.slack*sumError) + float64(4*num.ElementaryError*(t.total+1))
	t.tally = c.newTally(values)
	return t
}
