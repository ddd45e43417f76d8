package fold

import (
	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/job"
)

// A way is a pair of states that the two parts of a folded vertex can be in.
type way struct{ first, second int }

const out, in = algebra.Out, algebra.In

// ways lists how the parts can make the whole be in each state.
var ways = [...][2][]way{
	problem.Pendant:         {out: {{out, out}, {out, in}}, in: {{in, out}}},
	problem.PendantImplied:  {out: {{out, out}, {out, in}}, in: {{in, in}}},
	problem.PendantImplying: {out: {{out, out}}, in: {{in, out}, {in, in}}},
	problem.Twin:            {out: {{out, out}}, in: {{in, out}, {out, in}, {in, in}}},
	problem.DualTwin:        {out: {{out, out}, {out, in}, {in, out}}, in: {{in, in}}},
	problem.Tied:            {out: {{out, out}}, in: {{in, in}}},
}

// combine sums over the ways, with the common factors taken out.
func combine(a *algebra.Semiring, how problem.Relation,
	first, second algebra.Weight) algebra.Weight {
	var w algebra.Weight
	if link, ok := how.PendantLink(); ok {
		// The first part either binds the pendant to one state, or leaves it free.
		active := link.Active()
		w[active] = a.Mul(first[active], second[link.Forces()])
		w[1-active] = a.Mul(first[1-active], a.Sum(second))
		return w
	}
	active, idle := in, out
	if how == problem.DualTwin {
		active, idle = out, in
	}
	// Twins and tied parts alike are idle as a whole only if both are.
	w[idle] = a.Mul(first[idle], second[idle])
	switch {
	case how == problem.Tied:
		w[active] = a.Mul(first[active], second[active])
	case first == second: // clones, for which one product does the work of two
		w[active] = a.Mul(first[active], a.Add(first[idle], a.Sum(first)))
	default: // not Sum·Sum less the idle term, since a semiring has no subtraction
		w[active] = a.Add(a.Mul(first[active], a.Sum(second)), a.Mul(first[idle], second[active]))
	}
	return w
}

// Weights returns the weight of each kind, from those of the graph that was
// folded. For Summing, only the inherited ones, and the loose and the core
// vertices', are kept.
func (r *Reduced) Weights(j *job.Job, a *algebra.Semiring, given []algebra.Weight, purpose problem.Purpose) ([]algebra.Weight, error) {
	weights := make([]algebra.Weight, len(r.recipes))
	for kind, from := range r.inherited {
		weights[kind] = given[from]
	}
	build := func(kind int32) {
		if first, second := r.partsOf(kind); j.Err() == nil {
			weights[kind] = combine(a, r.recipes[kind].How, weights[first], weights[second])
		}
	}
	r.eachKind(purpose, build, func(kind int32) { weights[kind] = algebra.Weight{} })
	return weights, j.Err()
}

// eachKind builds the merged kinds in order. For Summing, it drops each after its
// last use.
func (r *Reduced) eachKind(purpose problem.Purpose, build, drop func(kind int32)) {
	if len(r.merges) == 0 {
		return
	}
	uses := make([]int32, len(r.recipes))
	for _, parts := range r.parts {
		uses[parts[0]]++
		uses[parts[1]]++
	}
	// A kind that is in use at the end never counts down to 0.
	for _, v := range r.Loose {
		uses[r.kindOf[v]]++
	}
	for _, c := range r.Cores {
		for _, kind := range c.Kind {
			uses[kind]++
		}
	}
	// A kind is made after its parts, so the order of making will do.
	for i, parts := range r.parts {
		build(int32(len(r.inherited) + i))
		for _, part := range parts {
			uses[part]--
			// An inherited weight is the caller's, so dropping it would free nothing.
			if uses[part] == 0 && int(part) >= len(r.inherited) && purpose == problem.Summing {
				drop(part)
			}
		}
	}
}

// Factors returns the sum over each loose vertex and then the given sum over each
// core. Their product is the sum over the graph.
func (r *Reduced) Factors(a *algebra.Semiring, weights []algebra.Weight, coreSums []algebra.Value) []algebra.Value {
	if len(r.Loose) == 0 {
		return coreSums
	}
	factors := make([]algebra.Value, len(r.Loose), len(r.Loose)+len(coreSums))
	for i, v := range r.Loose {
		if i > 0 && r.kindOf[v] == r.kindOf[r.Loose[i-1]] {
			factors[i] = factors[i-1] // the very same Value, by which products know a run
		} else {
			factors[i] = a.Sum(weights[r.kindOf[v]])
		}
	}
	return append(factors, coreSums...)
}

// Cost estimates all but the cores: the weights, the product of the factors and,
// for Marginalizing, the unfolding.
func (r *Reduced) Cost(a *algebra.Semiring, purpose problem.Purpose) job.Cost {
	const productsPerKind, stepsPerKind = 3, 900
	const copies = 4 // of the result, with its factors and the garbage
	var cost job.Cost
	var held, scratch float64
	build := func(kind int32) {
		made := r.recipes[kind]
		product := a.MulCost(made.First.Mass, made.Second.Mass)
		cost.Work += stepsPerKind + float64(productsPerKind*product.Work)
		scratch = max(scratch, product.Memory)
		held += float64(2 * a.Bytes(made.Mass)) // a value for each state
		cost.Memory = max(cost.Memory, held)
	}
	drop := func(kind int32) { held -= float64(2 * a.Bytes(r.recipes[kind].Mass)) }
	r.eachKind(purpose, build, drop)
	product, mass := a.MulAllCost(r.factorMasses())
	cost.Work += product.Work
	cost.Memory += float64(copies*a.Bytes(mass)) + max(scratch, product.Memory)
	if purpose == problem.Marginalizing {
		const stepsPerByte = 4
		// Each marginal is about as long as the total.
		marginals := float64(float64(len(r.kindOf)) * a.Bytes(mass))
		cost.Memory += marginals
		cost.Work += float64(marginals * stepsPerByte)
	}
	return cost
}

// factorMasses returns the mass of each of the Factors.
func (r *Reduced) factorMasses() []algebra.Mass {
	masses := make([]algebra.Mass, 0, len(r.Loose)+len(r.Cores))
	for _, v := range r.Loose {
		masses = append(masses, r.recipes[r.kindOf[v]].Mass)
	}
	for _, core := range r.Cores {
		masses = append(masses, core.TotalMass())
	}
	return masses
}
