package fold

import (
	"math/rand/v2"
	"slices"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/job"
)

// A CoreDraw fills in the choices for a core, in a random set of the given degree.
type CoreDraw func(core, degree int, choices []problem.Choice) error

// Draw fills in the choice for each vertex that was free, in a random set of the
// given degree. The product is that of the Factors.
func (r *Reduced) Draw(j *job.Job, rng *rand.Rand, weights []algebra.Weight, product algebra.Product,
	degree int, drawCore CoreDraw, choices []problem.Choice) error {
	// Given their degrees, the factors are independent of one another.
	shares := product.Split(rng, degree)
	for i, v := range r.Loose {
		if err := j.Err(); err != nil {
			return err
		}
		choices[v] = problem.Choice{State: algebra.ChooseState(rng, shares[i], weights[r.kindOf[v]]), Degree: shares[i]}
	}
	for i, core := range r.Cores {
		within := make([]problem.Choice, core.Len())
		if err := drawCore(i, shares[len(r.Loose)+i], within); err != nil {
			return err
		}
		for v, choice := range within {
			choices[core.Vertex[v]] = choice
		}
	}
	return r.unfoldChoices(j, rng, weights, choices)
}

// unfoldChoices undoes the merges, drawing the states of the parts at each.
func (r *Reduced) unfoldChoices(j *job.Job, rng *rand.Rand, weights []algebra.Weight, choices []problem.Choice) error {
	var space [3]algebra.Term
	// Backwards, so that a vertex has its choice before its parts need it.
	for _, m := range slices.Backward(r.merges) {
		if err := j.Err(); err != nil {
			return err
		}
		first, second := r.partsOf(m.kind)
		whole := choices[m.keep]
		possible := ways[r.recipes[m.kind].How][whole.State]
		terms := space[:0]
		for _, w := range possible {
			terms = append(terms, algebra.Term{X: weights[first][w.first], Y: weights[second][w.second]})
		}
		i, firstDegree, secondDegree := algebra.Choose(rng, whole.Degree, terms...)
		choices[m.keep] = problem.Choice{State: possible[i].first, Degree: firstDegree}
		choices[m.gone] = problem.Choice{State: possible[i].second, Degree: secondDegree}
	}
	return nil
}

// Marginals returns scale times the sum over the graph and, for each vertex that
// was free, the part of that in which it is In. It is given the same for each
// core, and changes none of them. The weights must be numbers, none negative. A weight
// In may be 0, but a weight Out must be positive, since sums are divided by. In floating
// point, the roundings that a marginal counts are roundings of the total.
func (r *Reduced) Marginals(j *job.Job, a *algebra.Semiring, weights []algebra.Weight, scale algebra.Value,
	coreSums []algebra.Value, coreMarginals [][]algebra.Value) (algebra.Value, []algebra.Value, error) {
	factors := r.Factors(a, weights, coreSums)
	total := a.Mul(scale, a.MulAll(factors))
	marginals := make([]algebra.Value, len(r.kindOf))
	var others algebra.Value // the product of the other factors
	for i, factor := range factors {
		if err := j.Err(); err != nil {
			return algebra.Value{}, nil, err
		}
		if i == 0 || factor != factors[i-1] { // one division serves a run of equal factors
			others = a.Quo(total, factor)
		}
		if i < len(r.Loose) { // the factors list these first
			v := r.Loose[i]
			marginals[v] = a.Mul(weights[r.kindOf[v]][algebra.In], others)
			continue
		}
		core := i - len(r.Loose)
		for v, within := range coreMarginals[core] {
			marginals[r.Cores[core].Vertex[v]] = a.Mul(within, others)
		}
	}
	return total, marginals, r.unfoldMarginals(j, a, weights, total, marginals)
}

// unfoldMarginals undoes the merges. Every state of the inside of a folded vertex
// extends to the outside in equally many ways, so the divisions are exact.
func (r *Reduced) unfoldMarginals(j *job.Job, a *algebra.Semiring, weights []algebra.Weight,
	total algebra.Value, marginals []algebra.Value) error {
	for _, m := range slices.Backward(r.merges) {
		if err := j.Err(); err != nil {
			return err
		}
		firstKind, secondKind := r.partsOf(m.kind)
		first, second := weights[firstKind], weights[secondKind]
		// In each case the whole's marginal counts with a factor between -1 and 1, so
		// an error in it does not grow.
		whole := marginals[m.keep]
		switch r.recipes[m.kind].How {
		case problem.Pendant: // free when the first part is Out
			marginals[m.gone] = freePart(a, a.Sub(total, whole), second)
		case problem.PendantImplied: // In with the first part, and otherwise free
			marginals[m.gone] = a.Add(whole, freePart(a, a.Sub(total, whole), second))
		case problem.PendantImplying: // free when the first part is In
			marginals[m.gone] = freePart(a, whole, second)
		case problem.Twin:
			// If the whole weighs 0 when In, so do both parts, and Quo gives 0.
			outside := a.Quo(whole, weights[m.kind][in])
			marginals[m.keep] = a.Mul(outside, a.Mul(first[in], a.Sum(second)))
			marginals[m.gone] = a.Mul(outside, a.Mul(second[in], a.Sum(first)))
		case problem.DualTwin:
			// A part is In when the whole is, and also when the other part alone is Out.
			outside := a.Quo(a.Sub(total, whole), weights[m.kind][out])
			marginals[m.keep] = a.Add(whole, a.Mul(outside, a.Mul(first[in], second[out])))
			marginals[m.gone] = a.Add(whole, a.Mul(outside, a.Mul(second[in], first[out])))
		case problem.Tied:
			marginals[m.gone] = whole
		}
	}
	return j.Err()
}

// freePart takes a sum over sets that all leave a vertex free, and returns the part of
// it in which that vertex is In.
func freePart(a *algebra.Semiring, sum algebra.Value, w algebra.Weight) algebra.Value {
	return a.Mul(a.Quo(sum, a.Sum(w)), w[in])
}
