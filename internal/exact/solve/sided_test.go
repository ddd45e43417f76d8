// These tests hold what the solvers that need two sides have in common.
package solve_test

import (
	"fmt"
	"math"
	"math/big"
	"testing"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/cmd/workload"
	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/solve/biclique"
	"github.com/sharpbis/bis/internal/exact/solve/branch"
	"github.com/sharpbis/bis/internal/exact/solve/solvertest"
	"github.com/sharpbis/bis/internal/exact/solve/transform"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/testkit"
)

// A maker plans a solver that needs two sides, or returns nil.
type maker func(*job.Job, *problem.Graph, *algebra.Semiring, problem.Purpose) problem.Solver

var makers = map[string]maker{
	"branch": func(j *job.Job, core *problem.Graph, a *algebra.Semiring, p problem.Purpose) problem.Solver {
		s := branch.New(core, a)
		s.Estimate(j, p, math.Inf(1), false)
		return s
	},
	"biclique": func(j *job.Job, core *problem.Graph, a *algebra.Semiring, p problem.Purpose) problem.Solver {
		return biclique.New(j, core, a, p, math.Inf(1))
	},
	"transform": func(j *job.Job, core *problem.Graph, a *algebra.Semiring, p problem.Purpose) problem.Solver {
		return transform.New(j, core, a, p)
	},
}

// floatCore returns the core of a random graph with so many different weights in each class.
func floatCore(j *job.Job, left, right int, density float64, kinds int) (*problem.Graph, *algebra.Semiring, []algebra.Weight) {
	rng := testkit.Rand(1)
	fugacities, kindOf := make([]algebra.Fugacity, 2*kinds), make([]int32, left+right)
	for kind := range fugacities {
		fugacities[kind] = algebra.Fugacity{Right: kind >= kinds, In: 0.5 + rng.Float64()}
	}
	for v := range kindOf {
		kindOf[v] = int32(v % kinds)
		if v >= left {
			kindOf[v] += int32(kinds)
		}
	}
	a := algebra.Real(fugacities, kindOf)
	core, weights := solvertest.Core(j, testkit.Must(bipartite.Random(left, right, density, rng)), &a)
	return core, &a, weights
}

func TestPlansAndRoundingsDoNotDependOnTheWorkers(t *testing.T) {
	type outcome struct {
		Cost   job.Cost
		Values []string
	}
	for _, test := range []struct {
		solver      string
		left, right int
		density     float64
		kinds       int
	}{
		{"branch", 45, 45, 0.6, 3},
		{"biclique", 45, 45, 0.6, 3},
		{"biclique", 45, 45, 0.7, 45},
		{"transform", 19, 45, 0.6, 2},
	} {
		for _, purpose := range []problem.Purpose{problem.Summing, problem.Marginalizing} {
			var outcomes [2]outcome
			for i, workers := range []int{1, 16} {
				j := testkit.Job(t, job.Settings{Workers: workers, MemoryLimit: 4 << 20})
				core, a, weights := floatCore(j, test.left, test.right, test.density, test.kinds)
				s := makers[test.solver](j, core, a, purpose)
				outcomes[i].Cost = s.Cost()
				j.MemoryLimit = 1 << 30 // so that all the workers fit
				var values []algebra.Value
				if purpose == problem.Summing {
					values = append(values, testkit.Must(s.Sum(j, weights, problem.Assignment{})))
				} else {
					total, marginals, err := s.Marginals(j, weights)
					values = append(marginals, testkit.Must(total, err))
				}
				for _, v := range values {
					x, roundings := v.Float()
					outcomes[i].Values = append(outcomes[i].Values, fmt.Sprint(x.Big().Text('p', 0), " ", roundings))
				}
			}
			if diff := testkit.Diff(outcomes[0], outcomes[1]); diff != "" {
				t.Errorf("%+v, purpose %d (-1 worker +16):\n%s", test, purpose, diff)
			}
		}
	}
}

// A core may get its sides from a colouring. A kind may then be in both classes, and
// on another side than its mass names.
func TestKindsNeedNotFollowTheSides(t *testing.T) {
	j, rng := testkit.Job(t, job.Settings{Workers: 2}), testkit.Rand(1)
	hardCore := algebra.Fugacities(big.NewRat(3, 2), big.NewRat(2, 7))
	for range testkit.Rounds(6) {
		g := testkit.Decorated(testkit.Must(bipartite.Random(6, 7, 0.5, rng)), rng, 6)
		for _, a := range []algebra.Semiring{algebra.Total(), algebra.Sizes(5), algebra.Joint(), algebra.Omissions(4, 6), hardCore} {
			core, weights := solvertest.Core(j, g, &a)
			rng.Shuffle(core.Len(), func(v, w int) { core.Kind[v], core.Kind[w] = core.Kind[w], core.Kind[v] })
			want := solvertest.ByDefinition(core, &a, weights, nil)
			for name, plan := range makers {
				t.Run(name, func(t *testing.T) {
					solvertest.Equal(t, want, testkit.Must(plan(j, core, &a, problem.Summing).Sum(j, weights, problem.Assignment{})))
					solvertest.Equal(t, want, testkit.Must(plan(j, core, &a, problem.Sampling).NewSampler(j, weights)).Sum())
				})
			}
		}
	}
}

// BenchmarkRivals runs each solver on a graph that suits it, beside the next best of the three.
func BenchmarkRivals(b *testing.B) {
	j := testkit.Job(b, job.Settings{Workers: 1})
	for _, test := range []struct {
		graph    string
		semiring algebra.Semiring
		solvers  [2]string
	}{
		{"gnp-300-22-30-1", algebra.Sizes(300), [2]string{"transform", "branch"}},
		{"gnp-1000-18-15-1", algebra.Total(), [2]string{"transform", "branch"}}, // many twins and pendants
		{"gnp-120-120-85-1", algebra.Joint(), [2]string{"biclique", "branch"}},
		{"gnp-60-60-50-1", algebra.Total(), [2]string{"branch", "biclique"}},
	} {
		core, weights := solvertest.Core(j, testkit.Must(workload.Generate(test.graph)), &test.semiring)
		for _, name := range test.solvers {
			b.Run(test.graph+"/"+name, func(b *testing.B) {
				s := makers[name](j, core, &test.semiring, problem.Summing)
				for b.Loop() {
					testkit.Must(s.Sum(j, weights, problem.Assignment{}))
				}
			})
		}
	}
}
