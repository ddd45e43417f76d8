package eliminate

import (
	"math/big"
	"slices"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/solve/ordering"
	"github.com/sharpbis/bis/internal/graph/matching"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/num"
)

// A sweep whose tables are too large can run modulo one prime after another, with one
// word to an entry, and join the residues by the Chinese remainder theorem. A
// polynomial is also evaluated at one point after another, and interpolated. The
// numbers of primes and of points come from bounds that are proven beforehand.

const (
	// The primes are the largest below this.
	primeLimit = 1 << 63

	// boundShare is the share of one pass that is spent on bounding the sum.
	boundShare = 0.1
)

// modular returns a copy of s that runs on residues, or nil if its semiring or its
// purpose rules that out. Where even one word to an entry is too much, each pass
// conditions on some vertices.
func (s Sweep) modular(j *job.Job) *Sweep {
	if s.purpose != problem.Summing || !s.semiring.IsUnivariate() {
		return nil
	}
	passes := s.passes()
	each := *j
	each.WorkLimit /= passes
	s.residues = newTuned(&each, s.core, new(algebra.Residues(nil)), s.order, s.purpose, s.tuning)
	s.cost = s.residues.cost
	s.cost.Work *= passes + boundShare
	return &s
}

// passes estimates the number of primes times the number of points.
func (s *Sweep) passes() float64 {
	a, mass := s.semiring, s.core.TotalMass()
	pairs := int(mass.Pairs) + min(s.core.Left, s.core.Right)
	lostByPair := min(a.Degree(algebra.Mass{Left: 1}), a.Degree(algebra.Mass{Right: 1}))
	points := 1 + max(0, a.Degree(mass)-pairs*lostByPair)
	return float64(s.atOne().Words(mass) * float64(points))
}

// atOne returns the semiring of the values at y = 1.
func (s *Sweep) atOne() *algebra.Semiring {
	if s.semiring.IsScalar() {
		return s.semiring
	}
	return new(algebra.Total())
}

// sumModular is Sum on residues.
func (s *Sweep) sumModular(j *job.Job, weights []algebra.Weight, assignment problem.Assignment) (algebra.Value, error) {
	degree, err := s.degreeBound(j, weights)
	if err != nil {
		return algebra.Value{}, err
	}
	stepsPerVertex := boundShare * s.residues.cost.Work / float64(s.core.Len())
	bound, err := boundSum(j.Part(0, 0), s.core, s.atOne(), s.mapWeights(weights, s.valueAtOne), stepsPerVertex)
	if err != nil {
		return algebra.Value{}, err
	}
	primes := primesAbove(bound.Int())
	terms := make([]*big.Int, degree+1)
	for i := range terms {
		terms[i] = new(big.Int)
	}
	points, values := make([]num.Residue, len(terms)), make([]num.Residue, len(terms))
	passes := float64(len(primes) * len(values))
	for i, prime := range primes {
		for point := range values {
			done := float64(i*len(values) + point)
			points[point] = prime.FromWord(uint64(point))
			values[point], err = s.sumAt(j.Part(done/passes, (done+1)/passes), &prime.Field, uint64(point), weights, assignment)
			if err != nil {
				return algebra.Value{}, err
			}
		}
		residues, err := prime.Interpolate(j.Err, points, values)
		if err != nil {
			return algebra.Value{}, err
		}
		for d, term := range terms {
			prime.Lift(term, residues[d])
		}
	}
	return s.semiring.FromTerms(terms), nil
}

// sumAt is one pass: the sum at y = point, modulo a prime.
func (s *Sweep) sumAt(j *job.Job, field *num.Field, point uint64, weights []algebra.Weight, assignment problem.Assignment) (num.Residue, error) {
	a := new(algebra.Residues(field))
	pass, whole := *s.residues, *s.residues.whole
	whole.semiring = a
	pass.semiring = a
	pass.whole = &whole
	sum, err := pass.Sum(j, s.mapWeights(weights, func(v algebra.Value) algebra.Value { return a.Evaluate(v, point) }), assignment)
	return field.FromWord(a.Residue(sum)), err
}

// mapWeights passes the weights of the core's kinds through f.
func (s *Sweep) mapWeights(weights []algebra.Weight, f func(algebra.Value) algebra.Value) []algebra.Weight {
	mapped := make([]algebra.Weight, len(weights))
	for _, kind := range s.core.Kind {
		if mapped[kind] == (algebra.Weight{}) {
			mapped[kind] = algebra.Weight{f(weights[kind][algebra.Out]), f(weights[kind][algebra.In])}
		}
	}
	return mapped
}

func (s *Sweep) valueAtOne(v algebra.Value) algebra.Value {
	sum := new(big.Int)
	for _, term := range s.semiring.Terms(v) {
		sum.Add(sum, term)
	}
	return algebra.FromInt(sum)
}

// degreeBound bounds the degree of the sum if no product were cut. A vertex gains
// some degree by being In, and only one end of a matched edge can be.
func (s *Sweep) degreeBound(j *job.Job, weights []algebra.Weight) (int, error) {
	mate := slices.Repeat([]int32{none}, s.core.Len())
	var err error
	if s.core.HasSides() {
		mate, err = matching.Maximum(j, s.core.Bipartite())
	}
	degree := 0
	gain := make([]int, len(mate))
	for v, w := range mate {
		weight := weights[s.core.Kind[v]]
		out, in := len(s.semiring.Terms(weight[algebra.Out]))-1, len(s.semiring.Terms(weight[algebra.In]))-1
		gain[v] = max(0, in-out)
		degree += out + gain[v]
		if 0 <= w && int(w) < v {
			degree -= min(gain[v], gain[w])
		}
	}
	return degree, err
}

// boundSum bounds the sum over a connected graph by the product of the sums over
// parts of it: to delete the edges between them only adds independent sets. It halves
// the graph until each part can be swept in the given steps a vertex.
func boundSum(j *job.Job, g *problem.Graph, a *algebra.Semiring, weights []algebra.Weight, stepsPerVertex float64) (algebra.Value, error) {
	if g.Len() == 1 {
		return a.Sum(weights[g.Kind[0]]), nil
	}
	budget := (stepsPerVertex + minBoundSteps) * float64(g.Len())
	search := ordering.Start(j, g, a)
	search.Widen(budget)
	if search.Work() <= budget {
		if s := Unconditioned(j, g, a, search.Order(), problem.Summing); s.fits(j) && s.cost.Work <= budget {
			return s.Sum(j, weights, problem.Assignment{})
		}
	}
	bound := algebra.Word(1)
	fromFirst, err := g.Rows.Components(j)
	if err != nil {
		return algebra.Value{}, err
	}
	near := make([]bool, g.Len()) // the half that is nearest to the first vertex
	for _, v := range fromFirst.Order[:g.Len()/2] {
		near[v] = true
	}
	for _, wanted := range [...]bool{true, false} {
		parts, err := g.Components(j, func(v int32) bool { return near[v] == wanted }, problem.BreadthFirst)
		if err != nil {
			return algebra.Value{}, err
		}
		for _, part := range parts {
			sum, err := boundSum(j, part, a, weights, stepsPerVertex)
			if err != nil {
				return algebra.Value{}, err
			}
			bound = a.Mul(bound, sum)
		}
	}
	return bound, j.Err()
}

// minBoundSteps pays for the narrowest sweep, so that no part need be a single vertex.
const minBoundSteps = 4 * ordering.StepWork

// primesAbove returns some primes whose product is above the bound.
func primesAbove(bound *big.Int) (primes []*num.Garner) {
	var last *num.Garner
	for from := uint64(primeLimit - 1); last == nil || last.Product().Cmp(bound) <= 0; from = last.Modulus() {
		last = num.NewGarner(num.PrimeBelow(from, 2), last)
		primes = append(primes, last)
	}
	return primes
}
