package branch

import (
	"math/rand/v2"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/job"
)

// A sampler draws by walking one path of the search. The cache still holds the
// sums of the large components, and the small ones are quickly redone.
type sampler[R row] struct {
	graph   *graph[R]
	weights []algebra.Weight
	sums    *cache[R, algebra.Value]
	sum     algebra.Value
}

func (g *graph[R]) NewSampler(j *job.Job, weights []algebra.Weight) (problem.Sampler, error) {
	s := &sampler[R]{graph: g, weights: weights, sums: g.newSums(j)}
	// This is one task, since tasks would cache the sums of other components than those
	// that a draw walks through.
	s.sum = g.newWorker(j, weights, s.sums).sum(g.whole)
	return s, j.Err()
}

func (s *sampler[R]) Sum() algebra.Value { return s.sum }

func (s *sampler[R]) Draw(j *job.Job, rng *rand.Rand, degree int, choices []problem.Choice) error {
	d := drawer[R]{s.graph.newWorker(j, s.weights, s.sums), rng, choices}
	d.draw(d.whole, degree)
	return j.Err()
}

type drawer[R row] struct {
	*worker[R]
	rng     *rand.Rand
	choices []problem.Choice
}

// shares draws each factor's share of the degree. It reports false if the job has
// ended, when the factors may be nonsense.
func (d *drawer[R]) shares(degree int, factors func() []algebra.Value, n int) ([]int, bool) {
	// Every share is then 0, and the factors need not be computed.
	if degree == 0 {
		return make([]int, n), d.job.Err() == nil
	}
	product := d.semiring.Product(factors())
	if d.job.Err() != nil {
		return nil, false
	}
	return product.Split(d.rng, degree), true
}

func (d *drawer[R]) draw(s set[R], degree int) {
	var parts []set[R]
	lone := d.eachComponent(s, func(part set[R]) { parts = append(parts, part) })
	// The components are independent, but for the degree that they share.
	shares, ok := d.shares(degree, func() []algebra.Value {
		sums := []algebra.Value{d.bulk(&lone, either)}
		for i := range parts {
			sums = append(sums, d.sumConnected(&parts[i]))
		}
		return sums
	}, 1+len(parts))
	if !ok {
		return
	}
	d.drawBulk(&lone, either, shares[0])
	for i := range parts {
		d.drawConnected(&parts[i], shares[1+i])
	}
}

// drawBulk chooses for vertices that are all Out, or all free to be either.
func (d *drawer[R]) drawBulk(s *set[R], state, degree int) {
	shares, ok := d.shares(degree, func() (weights []algebra.Value) {
		for v := range s.all {
			weights = append(weights, d.weight(v, state))
		}
		return weights
	}, s.size())
	if !ok {
		return
	}
	for v := range s.all {
		choice := problem.Choice{State: state, Degree: shares[0]}
		shares = shares[1:]
		if state == either {
			choice.State = algebra.ChooseState(d.rng, choice.Degree, d.weights[d.core.Kind[d.number(v)]])
		}
		d.choices[d.number(v)] = choice
	}
}

func (d *drawer[R]) drawConnected(s *set[R], degree int) {
	// The pivots must not depend on the processor, or one seed would draw different sets.
	v := d.pivot(s, d.pricedBound())
	out, in, shut := d.graph.split(s, v)
	terms := []algebra.Term{{X: d.weight(v, algebra.Out), Y: d.sum(out)}, {X: d.inFactor(v, &shut), Y: d.sum(in)}}
	if d.job.Err() != nil {
		return
	}
	state, own, rest := algebra.Choose(d.rng, degree, terms...)
	if state == algebra.In {
		// The factor of this branch is the weight of v times that of the vertices that it
		// shuts out. They too may have a degree, from what was folded into them.
		var others int
		term := algebra.Term{X: d.weight(v, algebra.In), Y: d.bulk(&shut, algebra.Out)}
		if d.job.Err() != nil {
			return
		}
		_, own, others = algebra.Choose(d.rng, own, term)
		d.drawBulk(&shut, algebra.Out, others)
		out = in
	}
	d.choices[d.number(v)] = problem.Choice{State: state, Degree: own}
	d.draw(out, rest)
}
