package solvertest

import (
	"context"
	"math/big"
	"math/rand/v2"
	"sync"
	"testing"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/problem/fold"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/testkit"
)

// A weighing draws a semiring for a shape. Those that it draws for one shape have the
// same kinds and masses, and differ only in their weights.
type weighing func(s problem.Shape, rng *rand.Rand) algebra.Semiring

// kindsOf gives each side two kinds, so that solvers find equal weights to group.
func kindsOf(s problem.Shape) []int32 {
	kindOf := make([]int32, s.Len())
	for v := range int32(s.Len()) {
		kindOf[v] = v % 2
		if !s.IsLeft(v) {
			kindOf[v] += 2
		}
	}
	return kindOf
}

func integers(s problem.Shape, rng *rand.Rand) algebra.Semiring {
	const sum = 1 << 40 // of Out and In, which sets the mass
	var factors [4]algebra.Factor
	for kind := range factors {
		in := 1 + rng.Int64N(sum-1)
		factors[kind] = algebra.Factor{Right: kind >= 2, Out: big.NewInt(sum - in), In: big.NewInt(in)}
	}
	return algebra.Weighted(factors[:], kindsOf(s))
}

func floats(s problem.Shape, rng *rand.Rand) algebra.Semiring {
	var fugacities [4]algebra.Fugacity
	for kind := range fugacities {
		// None is 1, since a plan may take a weight of 1 for granted.
		fugacities[kind] = algebra.Fugacity{Right: kind >= 2, In: 2 + rng.Float64()}
	}
	return algebra.Real(fugacities[:], kindsOf(s))
}

// checkReuse plans under a job that then ends, and runs each plan under another job,
// twice at once, with weights that the planner never saw.
func (f Family) checkReuse(t *testing.T, settings job.Settings, newSolver Maker) {
	const shapes, decorations, runs = 2, 20, 2
	j, rng := testkit.Job(t, settings), testkit.Rand(2)
	for _, weigh := range []weighing{integers, floats} {
		for done := 0; done < shapes; {
			input := f.input(rng, decorations)
			a := weigh(input, rng)
			reduced := testkit.Must(fold.Reduce(j, problem.Of(input, &a)))
			if len(reduced.Cores) == 0 || reduced.Cores[0].Len() > mostVertices {
				continue
			}
			done++
			core := reduced.Cores[0]
			plans := planAndCancel(t, settings, core, &a, newSolver)
			var group sync.WaitGroup
			for run := range runs {
				other := weigh(input, rng)
				weights := testkit.Must(reduced.Weights(j, &a, other.BaseWeights(), problem.Sampling))
				c := check{t, testkit.Job(t, settings), core, &a, weights, plans}
				group.Go(func() {
					rng := testkit.Rand(run)
					c.sums(rng)
					c.marginals()
					if !a.Rounds() {
						c.draw(rng, 0)
					}
				})
			}
			group.Wait()
			if t.Failed() {
				t.Fatal("in a plan that was run under a new job, with other weights")
			}
		}
	}
}

// planAndCancel returns a Maker that hands out plans whose job has ended.
func planAndCancel(t *testing.T, settings job.Settings, core *problem.Graph, a *algebra.Semiring, newSolver Maker) Maker {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	planning := testkit.Must(job.Start(ctx, settings))
	plans := make(map[problem.Purpose]problem.Solver)
	for _, purpose := range []problem.Purpose{problem.Summing, problem.Marginalizing, problem.Sampling} {
		if purpose != problem.Sampling || !a.Rounds() { // floats are not drawn from
			plans[purpose] = newSolver(planning, core, a, purpose)
		}
	}
	return func(_ *job.Job, _ *problem.Graph, _ *algebra.Semiring, purpose problem.Purpose) problem.Solver {
		return plans[purpose]
	}
}
