package exact

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/engine"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/fault"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/num"
)

// Bounds are a sum in floating point, which for certain lies from Lo to Hi.
type Bounds struct{ Value, Lo, Hi num.Float }

// Chances are each vertex's chance to be in a set that is drawn in proportion to its
// weight. For certain, none is further than Error from the truth.
type Chances struct {
	Sum   Bounds // of the weights of all the sets
	In    []float64
	Error float64
}

// Real is the route to the weighted sum, in floating point. There is a finite weight
// of 0 or more for each vertex, or nil for all 1. It cannot be sharded.
func (c Call) Real(weights []float64) (route Route[Bounds], err error) {
	s, a, unit, err := c.realSemiring(weights)
	if err := cmp.Or(err, c.Method.require(canSum, "a sum in floating point")); err != nil {
		return route, err
	}
	return inFloats(s, a, unit, func(a algebra.Semiring) entrant[Bounds] {
		return bySum(s.Call, a, job.Cost{}, func(_ *job.Job, sum algebra.Value) (Bounds, error) { return boundsOf(sum) })
	})
}

// inFloats chooses a route in the semiring of floats, or else, where every weight is
// 1, in the integers: the solvers that branch have quicker kernels for those.
func inFloats[T any](s support, floats algebra.Semiring, unit bool, enter func(algebra.Semiring) entrant[T]) (Route[T], error) {
	// Such a total fits a word, and is exact.
	if unit && engine.IsTiny(&s.Graph.Rows) {
		return choose(s.Call, advice{}, enter(algebra.Total()))
	}
	route, err := choose(s.Call, advice{}, enter(floats))
	if err != nil || !unit || route.Method == Sweep && s.Job.Fits(route.Cost) { // floats shorten its tables
		return route, err
	}
	return choose(s.Call, advice{}, entered(route), enter(algebra.Total()))
}

// RealMarginals is the route to the chances of the vertices, for weights as in Real.
func (c Call) RealMarginals(weights []float64) (route Route[Chances], err error) {
	s, a, unit, err := c.realSemiring(weights)
	if err := cmp.Or(err, c.Method.require(canMarginalize, "a chance for each vertex")); err != nil {
		return route, err
	}
	run := func(e *engine.Engine, j *job.Job) (Chances, error) {
		total, marginals, err := e.Marginals(j)
		if err != nil {
			return Chances{}, err
		}
		return s.chancesOf(total, marginals)
	}
	return inFloats(s, a, unit, func(a algebra.Semiring) entrant[Chances] {
		return byEngine(s.Call, a, problem.Marginalizing, job.Cost{}, run)
	})
}

// RealWithin is RealMarginals, or else only its Sum, with a refusal for a result whose
// error may pass a bound. That error is relative for the sum, and absolute for a chance.
func (c Call) RealWithin(weights []float64, marginals bool, most float64) (route Route[Chances], err error) {
	if marginals {
		route, err = c.RealMarginals(weights)
	} else {
		var sum Route[Bounds]
		sum, err = c.Real(weights)
		route = then(sum, func(_ *job.Job, b Bounds) (Chances, error) { return Chances{Sum: b}, nil })
	}
	return then(route, func(_ *job.Job, chances Chances) (Chances, error) {
		spread := chances.Sum.Hi.Quo(chances.Sum.Value).Float64() - 1
		if bound := max(spread, chances.Error); bound > most {
			return Chances{}, fmt.Errorf("%w: rounding may have put the result out by %.1g; use exact weights", fault.ErrTooLarge, bound)
		}
		return chances, nil
	}), err
}

// realSemiring returns the support of the weights, its semiring, and whether every
// weight on it is 1. It refuses a WorkLimit that planning would use up.
func (c Call) realSemiring(weights []float64) (s support, a algebra.Semiring, unit bool, err error) {
	if err := c.refuseShard("a sum in floating point"); err != nil {
		return s, a, false, err
	}
	if floor := (job.Cost{Work: engine.Floor(&c.Graph.Rows)}); !c.Job.Fits(floor) {
		return s, a, false, c.Job.Admit(floor, "")
	}
	s, weights, err = supportOf(c, weights, func(w float64) bool { return w == 0 })
	if err != nil || !slices.ContainsFunc(weights, func(w float64) bool { return w != 1 }) {
		return s, algebra.Real([]algebra.Fugacity{{In: 1}, {Right: true, In: 1}}, nil), true, err
	}
	kindOf, first := sortIntoKinds(s.Call, func(v int32) float64 { return weights[v] })
	fugacities := make([]algebra.Fugacity, len(first))
	for kind, v := range first {
		fugacities[kind] = algebra.Fugacity{Right: !s.Graph.IsLeft(v), In: weights[v]}
	}
	return s, algebra.Real(fugacities, kindOf), false, c.Job.Err()
}

// relativeError bounds |f - 1| for a product f of so many factors (1 + δ)^±1, with
// each |δ| at most the roundoff u. That is at most r·u/(1 - r·u), and so at most 2·r·u
// as long as r·u is at most 1/2.
func relativeError(roundings float64) (float64, error) {
	bound := 2 * num.Roundoff * roundings
	if bound >= 1 {
		return 0, fmt.Errorf("%w: floating point has lost every digit to rounding", fault.ErrTooLarge)
	}
	return bound, nil
}

func boundsOf(sum algebra.Value) (Bounds, error) {
	const ownRoundings = 2 // of 1 ± spread, and of the product with it
	value, roundings := sum.Float()
	// Nothing was rounded, so the interval is a point.
	if roundings == 0 {
		return Bounds{value, value, value}, nil
	}
	spread, err := relativeError(roundings + ownRoundings)
	if err != nil {
		return Bounds{}, err
	}
	return Bounds{value, value.Times(1 - spread), value.Times(1 + spread)}, nil
}

// chancesOf divides the marginals by the total. Each is off by at most its relative
// error times the total, even where it came from a difference.
func (s support) chancesOf(total algebra.Value, marginals []algebra.Value) (Chances, error) {
	const ownRoundings = 2 // of the quotient, and where that underflows
	whole, totalRoundings := total.Float()
	chances := Chances{In: make([]float64, s.whole)}
	var most float64
	for v, marginal := range marginals {
		part, roundings := marginal.Float()
		most = max(most, roundings)
		// Rounding can take a certain vertex just past 1.
		chances.In[s.original(int32(v))] = math.Min(1, part.Quo(whole).Float64())
	}
	var err error
	chances.Error, err = relativeError(most + totalRoundings + ownRoundings)
	if err != nil {
		return Chances{}, err
	}
	chances.Sum, err = boundsOf(total)
	return chances, err
}
