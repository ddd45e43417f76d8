package engine

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"sync/atomic"
	"testing"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/solve/biclique"
	"github.com/sharpbis/bis/internal/exact/solve/branch"
	"github.com/sharpbis/bis/internal/exact/solve/frontier"
	"github.com/sharpbis/bis/internal/exact/solve/solvertest"
	"github.com/sharpbis/bis/internal/exact/solve/transform"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/testkit"
)

// searches returns the solvers of search.go that are quick on a core, the branching
// search first.
func searches(j *job.Job, core *problem.Graph, a *algebra.Semiring, purpose problem.Purpose) []problem.Solver {
	const quick = 3e7
	search := branch.New(core, a)
	search.Estimate(j, purpose, math.Inf(1), false)
	solvers := []problem.Solver{search}
	if s := transform.New(j, core, a, purpose); s != nil && s.Cost().Work < quick {
		solvers = append(solvers, s)
	}
	if s := biclique.New(j, core, a, purpose, quick); s != nil && s.Cost().Work < quick {
		solvers = append(solvers, s)
	}
	if s := frontier.New(j, core, a, purpose, quick); s != nil && s.Cost().Work < quick {
		solvers = append(solvers, s)
	}
	return solvers
}

// lopsided draws a graph with twins and pendants that all four can solve.
func lopsided(rng *rand.Rand) *bipartite.Graph {
	sizes := []int{7 + rng.IntN(9), 10 + rng.IntN(90)}
	rng.Shuffle(len(sizes), func(i, k int) { sizes[i], sizes[k] = sizes[k], sizes[i] })
	return testkit.Decorated(testkit.Must(bipartite.Random(sizes[0], sizes[1], 0.5+0.3*rng.Float64(), rng)), rng, rng.IntN(12))
}

func TestTheSearchesAgreeOnThePiecesOfEachOther(t *testing.T) {
	j, rng := testkit.Job(t, job.Settings{Workers: 3}), testkit.Rand(1)
	semirings := []algebra.Semiring{
		algebra.Total(), algebra.Sizes(12), algebra.Joint(), algebra.Omissions(5, 100), algebra.Leading(2),
		algebra.LeftSizes(7), algebra.Fugacities(big.NewRat(2, 3), big.NewRat(-5, 7)),
	}
	for round := range testkit.Rounds(3 * len(semirings)) {
		a := &semirings[round%len(semirings)]
		core, weights := solvertest.Core(j, lopsided(rng), a)
		solvers := searches(j, core, a, problem.Summing)
		var piece problem.Assignment
		for range rng.IntN(4) {
			if v, _ := solvers[rng.IntN(len(solvers))].Pivot(j, piece); v >= 0 {
				out, in := core.Split(piece, v)
				piece = []problem.Assignment{out, out, in}[rng.IntN(3)]
			}
		}
		want := testkit.Must(solvers[0].Sum(j, weights, piece))
		for _, s := range solvers[1:] {
			solvertest.Equal(t, want, testkit.Must(s.Sum(j, weights, piece)))
			if t.Failed() {
				t.Fatalf("in round %d, by %T", round, s)
			}
		}
	}
}

// A countdown is a context that ends when it has been asked often enough.
type countdown struct {
	context.Context
	left atomic.Int64
}

func (c *countdown) Err() error {
	if c.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func TestASearchStopsAtAnyPoint(t *testing.T) {
	j, rng := testkit.Job(t, job.Settings{}), testkit.Rand(1)
	for round := range testkit.Rounds(10) {
		a, purpose, degree := algebra.Total(), problem.Marginalizing, 0
		if round%2 == 1 {
			a, purpose, degree = algebra.Sizes(4), problem.Sampling, 4
		}
		core, weights := solvertest.Core(j, lopsided(rng), &a)
		for _, s := range searches(j, core, &a, purpose) {
			run := func(j *job.Job) error {
				if purpose == problem.Marginalizing {
					_, _, err := s.Marginals(j, weights)
					return err
				}
				sampler, err := s.NewSampler(j, weights)
				if err != nil {
					return err
				}
				return sampler.Draw(j, rng, degree, make([]problem.Choice, core.Len()))
			}
			for looks, stopped := int64(1), true; stopped; looks += 1 + rng.Int64N(2*looks) {
				ctx := &countdown{Context: t.Context()}
				ctx.left.Store(looks)
				err := run(testkit.Must(job.Start(ctx, job.Settings{Workers: 1})))
				stopped = ctx.left.Load() < 0
				if stopped != errors.Is(err, context.Canceled) {
					t.Fatalf("round %d, %T, with a context that lasts %d looks: %v", round, s, looks, err)
				}
			}
		}
	}
}
