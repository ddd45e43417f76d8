package algebra_test

import (
	"math"
	"math/rand/v2"
	"sync/atomic"
	"testing"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/problem/fold"
	"github.com/sharpbis/bis/internal/exact/solve/branch"
	"github.com/sharpbis/bis/internal/exact/solve/eliminate"
	"github.com/sharpbis/bis/internal/exact/solve/frontier"
	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/num"
	"github.com/sharpbis/bis/internal/testkit"
)

const left, right = 6, 7

// randomSides returns a graph with sides, and each vertex's neighbours as a mask.
func randomSides(rng *rand.Rand) (problem.Shape, []uint) {
	var edges []problem.Edge
	masks := make([]uint, left+right)
	for u := range int32(left) {
		for v := int32(left); v < left+right; v++ {
			if rng.IntN(5) < 2 {
				edges = append(edges, problem.Edge{From: u, To: v})
				masks[u] |= 1 << v
			}
		}
	}
	s := problem.Linked(left+right, edges)
	s.Left, s.Right = left, right
	return s, masks
}

// extremeByDefinition tries every subset of the vertices.
func extremeByDefinition(masks []uint, values []int64) (best algebra.Extreme) {
	for set := range uint(1) << len(masks) {
		one := algebra.Extreme{Count: 1}
		for v, neighbors := range masks {
			if set>>v&1 == 1 {
				one.Value += values[v]
				if set&neighbors != 0 {
					one.Count = 0
				}
			}
		}
		best = best.Plus(one)
	}
	return best
}

// sums folds a graph, and returns its sum by each of some solvers.
func sums(j *job.Job, s problem.Shape, a *algebra.Semiring) map[string]algebra.Value {
	reduced := testkit.Must(fold.Reduce(j, problem.Of(s, a)))
	weights := testkit.Must(reduced.Weights(j, a, a.BaseWeights(), problem.Summing))
	ofCores := map[string][]algebra.Value{"sweep": nil, "branch": nil, "frontier": nil}
	for _, core := range reduced.Cores {
		for name, solver := range map[string]problem.Solver{
			"sweep":    eliminate.New(j, core, a, adjacency.Vertices(0, core.Len()), problem.Summing),
			"branch":   branch.New(core, a),
			"frontier": frontier.New(j, core, a, problem.Summing, math.Inf(1)),
		} {
			sum := testkit.Must(solver.Sum(j, weights, problem.Assignment{}))
			ofCores[name] = append(ofCores[name], sum)
		}
	}
	whole := make(map[string]algebra.Value)
	for name, values := range ofCores {
		whole[name] = a.MulAll(reduced.Factors(a, weights, values))
	}
	return whole
}

func TestSolversSumInANewArithmetic(t *testing.T) {
	j, rng := testkit.Job(t, job.Settings{Workers: 2}), testkit.Rand(1)
	for round := range testkit.Rounds(60) {
		s, masks := randomSides(rng)
		values := make([]int64, s.Len())
		for v := range values {
			values[v] = rng.Int64N(5) - 1 // few, so that sets tie
		}
		want := extremeByDefinition(masks, values)
		for name, sum := range sums(j, s, new(algebra.Heaviest(values, left))) {
			if diff := testkit.Diff(want, algebra.ExtremeOf(sum)); diff != "" {
				t.Fatalf("round %d, %s (-want +got):\n%s", round, name, diff)
			}
		}
	}
}

func TestTheSweepCallsANewKernel(t *testing.T) {
	j, rng := testkit.Job(t, job.Settings{Workers: 2}), testkit.Rand(2)
	var blocks atomic.Int64
	for round := range 10 {
		s, masks := randomSides(rng)
		want := extremeByDefinition(masks, make([]int64, s.Len())).Count // every set ties at 0
		got := sums(j, s, new(algebra.Backwards(&blocks)))["sweep"].Int().Uint64()
		if got != want {
			t.Fatalf("round %d: the total is %d, want %d", round, got, want)
		}
	}
	if blocks.Load() == 0 {
		t.Error("the kernel was never called")
	}
}

// A sweep of a grid, row by row, with its weights as multipliers and as tables.
func BenchmarkMultipliers(b *testing.B) {
	const side = 14
	var edges []problem.Edge
	for v := range int32(side * side) {
		if v%side > 0 {
			edges = append(edges, problem.Edge{From: v - 1, To: v})
		}
		if v >= side {
			edges = append(edges, problem.Edge{From: v - side, To: v})
		}
	}
	j, grid := testkit.Job(b, job.Settings{Workers: 1}), problem.Linked(side*side, edges)
	for name, with := range map[string]algebra.Semiring{
		"monomials": algebra.Sizes(6),
		"floats":    algebra.Real([]algebra.Fugacity{{In: 1.5}, {Right: true, In: 1.5}}, nil),
		"residues":  algebra.Residues(new(num.NewField(1<<61 - 1))),
	} {
		for i, a := range []algebra.Semiring{with, algebra.WithoutMultipliers(with)} {
			order := adjacency.Vertices(0, grid.Len())
			sweep := eliminate.New(j, problem.Of(grid, &a), &a, order, problem.Summing)
			b.Run(name+[]string{"/with", "/without"}[i], func(b *testing.B) {
				for b.Loop() {
					testkit.Must(sweep.Sum(j, a.BaseWeights(), problem.Assignment{}))
				}
			})
		}
	}
}
