package exact

import (
	"cmp"
	"fmt"
	"math/big"
	"math/rand/v2"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/engine"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/fault"
	"github.com/sharpbis/bis/internal/graph/matching"
	"github.com/sharpbis/bis/internal/job"
)

// VertexCounts is the route to the number of sets that hold each vertex.
func (c Call) VertexCounts() (Route[[]*big.Int], error) {
	return traced(c, "a count for each vertex", algebra.Total(), problem.Marginalizing, job.Cost{}, func(e *engine.Engine, j *job.Job) ([]*big.Int, error) {
		_, marginals, err := e.Marginals(j)
		if err != nil {
			return nil, err
		}
		counts := make([]*big.Int, len(marginals))
		for v := 0; v < len(counts) && j.Err() == nil; v++ {
			counts[v] = marginals[v].Int()
			marginals[v] = algebra.Value{} // so that only one copy is held
		}
		return counts, j.Err()
	})
}

// Marginals is the route to each vertex's chance to be in a set that is drawn in
// proportion to its weight. There is a weight of 0 or more for each vertex.
func (c Call) Marginals(weights []*big.Rat) (route Route[[]*big.Rat], err error) {
	w, err := c.weigh(weights)
	if err != nil {
		return route, err
	}
	a := w.semiring()
	var mass algebra.Mass
	for v := range int32(w.Graph.Len()) {
		mass = mass.Plus(a.BaseMass(a.BaseKind(v, w.Graph.IsLeft(v))))
	}
	n := float64(w.Graph.Len())
	words := a.Words(mass)
	// Lowest terms take a greatest common divisor for each vertex, often the larger cost.
	reducing := job.Cost{Work: n * (gcdCall + gcdWord*words + gcdPair*words*words), Memory: n * (2*numberBytes + a.Bytes(mass))}
	return traced(w.Call, "a chance for each vertex", a, problem.Marginalizing, reducing, func(e *engine.Engine, j *job.Job) ([]*big.Rat, error) {
		summing := e.Cost().Work / (e.Cost().Work + reducing.Work + 1)
		total, marginals, err := e.Marginals(j.Part(0, summing))
		if err != nil {
			return nil, err
		}
		return w.quotients(j.Part(summing, 1), marginals, total.Int())
	})
}

// quotients divides each of the support's marginals by the total, in lowest terms.
func (s support) quotients(j *job.Job, marginals []algebra.Value, total *big.Int) ([]*big.Rat, error) {
	chances := make([]*big.Rat, s.whole)
	// A vertex outside the support has the chance 0.
	for v := range chances {
		chances[v] = new(big.Rat)
	}
	return chances, j.Each(len(marginals), func(_, v int) error {
		chances[s.original(int32(v))].SetFrac(marginals[v].Int(), total)
		marginals[v] = algebra.Value{}
		j.Report(float64(v) / float64(len(marginals)))
		return nil
	})
}

// A Sampler draws independent sets. It is safe for concurrent use.
type Sampler struct {
	inner   *engine.Sampler
	support support // without its job
	degree  int
}

// Draw returns the vertices of a random set, ascending.
func (s *Sampler) Draw(j *job.Job, rng *rand.Rand) ([]int32, error) {
	vertices, err := s.inner.Draw(j, rng, s.degree)
	for i, v := range vertices {
		vertices[i] = s.support.original(v)
	}
	return vertices, err
}

// sampler is the route to a sampler of the support's sets of some degree.
func (s support) sampler(a algebra.Semiring, degree int) (Route[*Sampler], error) {
	return traced(s.Call, "a sampler", a, problem.Sampling, job.Cost{}, func(e *engine.Engine, j *job.Job) (*Sampler, error) {
		inner, err := e.NewSampler(j)
		return &Sampler{inner, support{vertices: s.vertices}, degree}, err
	})
}

// Sampler is the route to a sampler of all the sets.
func (c Call) Sampler() (Route[*Sampler], error) {
	return support{Call: c}.sampler(algebra.Total(), 0)
}

// SizeSampler is the route to a sampler of the sets of k ≥ 0 vertices.
func (c Call) SizeSampler(k int) (route Route[*Sampler], err error) {
	top, err := matching.MaxSize(c.Job, c.Graph.Bipartite())
	if err != nil {
		return route, err
	}
	if k > top {
		return route, fmt.Errorf("%w: no independent set has %d vertices to sample; the largest has %d", fault.ErrInvalid, k, top)
	}
	return support{Call: c}.sampler(algebra.Sizes(k), k)
}

// WeightedSampler is the route to a sampler of the sets in proportion to their
// weights. There is a weight of 0 or more for each vertex.
func (c Call) WeightedSampler(weights []*big.Rat) (route Route[*Sampler], err error) {
	w, err := c.weigh(weights)
	if err != nil {
		return route, err
	}
	return w.sampler(w.semiring(), 0)
}

// traced is the route to a result that the engine traces back to the vertices,
// which no other method can.
func traced[T any](c Call, result string, a algebra.Semiring, purpose problem.Purpose, extra job.Cost,
	run func(*engine.Engine, *job.Job) (T, error)) (route Route[T], err error) {
	needed, estimate := canSample, "approx.Sample"
	if purpose == problem.Marginalizing {
		needed, estimate = canMarginalize, "approx.Marginals for an estimate"
	}
	if err := cmp.Or(c.Method.require(needed, result), c.refuseShard(result)); err != nil {
		return route, err
	}
	return choose(c, advice{others: []string{estimate}}, byEngine(c, a, purpose, extra, run))
}
