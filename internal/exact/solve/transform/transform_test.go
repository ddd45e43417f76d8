package transform

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/solve/branch"
	"github.com/sharpbis/bis/internal/exact/solve/histogram"
	"github.com/sharpbis/bis/internal/exact/solve/solvertest"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/testkit"
)

func TestAgainstTheDefinition(t *testing.T) {
	for _, block := range []int{0, 2, blockBits} {
		t.Run(fmt.Sprint("blocks of ", 1<<block), func(t *testing.T) {
			solvertest.Check(t, job.Settings{Workers: 3}, 6, func(j *job.Job, core *problem.Graph, a *algebra.Semiring, p problem.Purpose) problem.Solver {
				s := New(j, core, a, p)
				if s == nil {
					return branch.New(core, a)
				}
				s.blockBits = block
				if core.Len()%2 == 0 {
					s.packedKeys = 0
				}
				return s
			})
		})
	}
}

// lopsided returns the core of a random graph with twins and pendants, and its weights.
func lopsided(j *job.Job, a *algebra.Semiring, many, few int, density float64) (*problem.Graph, []algebra.Weight) {
	return solvertest.Core(j, testkit.Must(bipartite.Random(many, few, density, testkit.Rand(few))), a)
}

func TestManyBlocksAndTasksAgreeWithBranching(t *testing.T) {
	j := testkit.Job(t, job.Settings{Workers: 3})
	for _, a := range []algebra.Semiring{algebra.Total(), algebra.Sizes(6)} {
		core, weights := lopsided(j, &a, 70, 20, 0.2)
		want := testkit.Must(branch.New(core, &a).Sum(j, weights, problem.Assignment{}))
		got := testkit.Must(New(j, core, &a, problem.Summing).Sum(j, weights, problem.Assignment{}))
		solvertest.Equal(t, want, got)
	}
}

func TestDrawsAreUniform(t *testing.T) {
	for _, packedKeys := range []float64{0, 1 << halfBits} {
		solvertest.CheckDraws(t, func(j *job.Job, core *problem.Graph, a *algebra.Semiring, p problem.Purpose) problem.Solver {
			s := New(j, core, a, p)
			s.blockBits, s.packedKeys = 1, packedKeys
			return s
		})
	}
}

func TestDrawsDoNotDependOnTheChunks(t *testing.T) {
	a := algebra.Total()
	var draws [2][]problem.Choice
	for i, memory := range []int64{1, 1 << 30} {
		j := testkit.Job(t, job.Settings{MemoryLimit: memory})
		core, weights := lopsided(j, &a, 30, 16, 0.3)
		d := testkit.Must(New(j, core, &a, problem.Sampling).NewSampler(j, weights))
		if chunks := 1 << (len(d.(*sampler).instance.vertices) - d.(*sampler).bits); (chunks > 1) != (i > 0) {
			t.Fatalf("%d chunks within %d bytes", chunks, memory)
		}
		draws[i] = make([]problem.Choice, 20*core.Len())
		rng := testkit.Rand(1)
		for choices := range slices.Chunk(draws[i], core.Len()) {
			if err := d.Draw(j, rng, 0, choices); err != nil {
				t.Fatal(err)
			}
		}
	}
	if diff := testkit.Diff(draws[0], draws[1]); diff != "" {
		t.Error(diff)
	}
}

func TestCountsPassThirtyTwoBits(t *testing.T) {
	p := &instance{layout: histogram.Layout{{Size: 1}}}
	c := p.newCounter(testkit.Job(t, job.Settings{}))
	c.counts[1], c.room = math.MaxUint32-1, 1
	c.add([]uint32{1, 1, 0, 1})
	if diff := testkit.Diff([]histogram.Bin{{Key: 0, Count: 1}, {Key: 1, Count: math.MaxUint32 + 2}}, c.take()); diff != "" {
		t.Error(diff)
	}
}

func BenchmarkTotal(b *testing.B) {
	a, j := algebra.Total(), testkit.Job(b, job.Settings{Workers: 1})
	core, weights := lopsided(j, &a, 3000, 24, 0.2)
	for _, block := range []int{blockBits - 1, blockBits, blockBits + 1, blockBits + 2} {
		b.Run(fmt.Sprint("blockBits=", block), func(b *testing.B) {
			s := New(j, core, &a, problem.Summing)
			s.blockBits = block
			for b.Loop() {
				testkit.Must(s.Sum(j, weights, problem.Assignment{}))
			}
			b.ReportMetric(s.estimate(j, problem.Summing).Work, "priced-ns/op")
		})
	}
}

func BenchmarkPackedKeys(b *testing.B) {
	a, j := algebra.Total(), testkit.Job(b, job.Settings{Workers: 1})
	core, weights := lopsided(j, &a, 20000, 24, 0.3)
	for _, keys := range []float64{0, 1 << halfBits} {
		b.Run(fmt.Sprint("packedKeys=", keys), func(b *testing.B) {
			s := New(j, core, &a, problem.Summing)
			s.packedKeys = keys
			for b.Loop() {
				testkit.Must(s.Sum(j, weights, problem.Assignment{}))
			}
		})
	}
}
