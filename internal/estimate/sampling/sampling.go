// Package sampling estimates the number of independent sets of a given size, or
// left size, from independent samples.
//
// The paper's scheme is plain Monte Carlo: draw k vertices and see whether they are
// independent. We stratify by how the k split between the classes, draw only the
// smaller part and count the ways to finish it (conditional Monte Carlo). For left
// sizes we add sequential importance sampling. Each is a Sampler, which writes the
// count as known + span · E[X] for a random X in [0, 1], and a Run draws on all
// workers until the stopping rule of package confidence is met.
//
// Read sampling.go and run.go, then uniform.go (the paper's sampler), strata.go with
// class.go, and left.go with guided.go. The proofs are in docs/estimates.md.
package sampling

import (
	"math/rand/v2"

	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/graph/bitset"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/num"
)

// The prices, in steps, of the parts of a sample.
const (
	sampleSteps = 20
	vertexSteps = 10
	edgeSteps   = 2
	wordSteps   = 1

	// missSteps is added for each neighbour list read from a graph of more than
	// cachedSize vertices and edges.
	missSteps  = 100
	cachedSize = 1 << 19
)

// listSteps returns the price of picking a vertex of a and finding its neighbours.
func listSteps(a *adjacency.Graph) int {
	if a.NumEdges() > cachedSize-a.Len() {
		return vertexSteps + missSteps
	}
	return vertexSteps
}

// A Sampler is a way to sample one count, which is not 0.
type Sampler struct {
	known, span num.Float
	floor       num.Float // a positive lower bound on the count, and at least known
	vertices    int
	mostSteps   float64 // the price of the dearest sample

	// prepare builds the tables that drawers share. It is put off until a sample
	// is wanted, so that samplers are cheap to compare.
	prepare func(*job.Job) (newDrawer func() drawer, err error)
}

// A drawer holds one worker's scratch space. What it draws depends on the
// generator alone, never on earlier draws.
type drawer interface {
	draw(rng *rand.Rand) (x float64, steps int)
}

// noise bounds the relative error in the sampler's numbers, none of which has
// been rounded more than eight times for each vertex.
func (s *Sampler) noise() float64 {
	const perVertex, others = 16, 64 // twice the roundings
	return float64(perVertex*int64(s.vertices)+others) * num.Roundoff
}

// Bounds encloses the count with certainty.
func (s *Sampler) Bounds() num.Interval {
	return num.Interval{Lo: s.floor, Hi: num.Max(s.floor, s.known.Add(s.span))}.Widened(s.noise())
}

// Size returns the better sampler for the independent sets of size k: Strata,
// unless its samples are so dear that its best case loses to the worst case of
// Uniform. So the work is bounded in k, ε and δ, however high the degrees.
func Size(j *job.Job, a *adjacency.Graph, k int, eps float64) (*Sampler, error) {
	strata, err := Strata(j, a, k)
	if err != nil || strata.span.IsZero() || strata.mostSteps <= uniformSteps(a, k)/eps {
		return strata, err
	}
	// Both counts of samples leave out a common factor of about ln(1/δ)/ε.
	uniform := Uniform(a, k)
	samples := uniform.span.Quo(uniform.floor).Float64() / eps
	if samples*uniform.mostSteps < strata.mostSteps {
		return uniform, nil
	}
	return strata, nil
}

// A picker draws uniform subsets by Floyd's method: one random number a member,
// and no retries.
type picker struct {
	taken   bitset.Set
	members []int32
}

func newPicker(n, most int) picker { return picker{bitset.New(n), make([]int32, 0, most)} }

// pick adds and returns a member below bound. Calls with the bounds
// n-k+1, ..., n leave a uniform k-subset of [0, n).
func (p *picker) pick(rng *rand.Rand, bound int) int32 {
	v := rng.Int32N(int32(bound))
	if p.taken.Has(v) {
		v = int32(bound - 1)
	}
	p.taken.Add(v)
	p.members = append(p.members, v)
	return v
}

func (p *picker) reset() {
	for _, v := range p.members {
		p.taken.ClearWord(v)
	}
	p.members = p.members[:0]
}
