package eliminate

import (
	"math/big"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/num"
)

// A sweep whose tables are too large can run modulo one prime after another, with one
// word to an entry, and join the residues by the Chinese remainder theorem. A
// polynomial is also evaluated at one point after another, and interpolated. The
// numbers of primes and of points come from bounds that are proven beforehand.

// modular returns a copy of s that runs on residues, or nil if its semiring or its
// purpose rules that out. Where even one word to an entry is too much, each pass
// conditions on some vertices.
func (s Sweep) modular(j *job.Job) *Sweep {
	if s.purpose != problem.Summing || !s.semiring.IsUnivariate() {
		return nil
	}
	passes := s.passes()
	each := *j // or one pass would go on conditioning long after all of them are too dear
	each.WorkLimit /= passes
	s.residues = newTuned(&each, s.core, new(algebra.Residues(nil)), s.order, s.purpose, s.tuning)
	s.cost = s.residues.cost
	s.cost.Work *= passes
	return &s
}

// passes estimates the number of primes times the number of points.
func (s *Sweep) passes() float64 {
	a, mass := s.semiring, s.core.TotalMass()
	// A graph with sides mostly has a matching that covers the smaller.
	pairs := int(mass.Pairs) + min(s.core.Left, s.core.Right)
	// Only one end of a matched edge is In, so the other adds no degree.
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
func (s *Sweep) sumModular(
	j *job.Job, weights []algebra.Weight, assignment problem.Assignment,
) (algebra.Value, error) {
	// An assignment only drops terms, so the bounds for the whole hold for it too.
	bits, degree := s.core.BoundSum(s.core.Terms(s.semiring, weights))
	at := func(j *job.Job, field *num.Field, point int, sample *num.Sample) error {
		a := new(algebra.Residues(field))
		evaluate := func(v algebra.Value) algebra.Value { return a.Evaluate(v, uint64(point)) }
		pass := *s.residues // its schedule is the same for every prime
		pass.semiring = a
		sum, err := pass.Sum(j, s.mapWeights(weights, evaluate), assignment)
		*sample = num.Sample{X: field.FromWord(uint64(point)), Y: field.FromWord(a.Residue(sum))}
		return err
	}
	coefficients, err := new(num.CRT).Polynomial(j, bits, degree+1, at)
	if err != nil {
		return algebra.Value{}, err
	}
	terms := make([]*big.Int, len(coefficients))
	for i := range terms {
		terms[i] = &coefficients[i]
	}
	return s.semiring.FromTerms(terms), nil
}

// mapWeights passes the weights of the core's kinds through f.
func (s *Sweep) mapWeights(weights []algebra.Weight, f func(algebra.Value) algebra.Value) []algebra.Weight {
	mapped := make([]algebra.Weight, len(weights))
	for _, kind := range s.core.Kind {
		// Once for each kind, and only for those of this core.
		if mapped[kind] == (algebra.Weight{}) {
			mapped[kind] = algebra.Weight{f(weights[kind][algebra.Out]), f(weights[kind][algebra.In])}
		}
	}
	return mapped
}
