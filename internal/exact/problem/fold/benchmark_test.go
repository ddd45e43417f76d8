package fold_test

import (
	"testing"

	"github.com/sharpbis/bis/count"
	"github.com/sharpbis/bis/internal/cmd/workload"
	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/problem/fold"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/testkit"
)

// BenchmarkCutOffs times whole counts, with each special path and without it.
func BenchmarkCutOffs(b *testing.B) {
	for graph, switchOff := range map[string]func(*testing.B){
		"path-400000":   fold.FoldToAnyDepth,
		"holes-40-25-1": fold.KeepBreadthFirst,
	} {
		g := testkit.Shuffled(testkit.Must(workload.Generate(graph)), testkit.Rand(1))
		total := func(b *testing.B) {
			for b.Loop() {
				testkit.Must(count.Total(b.Context(), g))
			}
		}
		b.Run(graph+"/with", total)
		b.Run(graph+"/without", func(b *testing.B) {
			switchOff(b)
			total(b)
		})
	}
}

// BenchmarkImplications folds a million arcs.
func BenchmarkImplications(b *testing.B) {
	const n = 1_000_000
	j, a, rng := testkit.Job(b, job.Settings{}), algebra.Total(), testkit.Rand(1)
	for name, target := range map[string]func(v int32) int32{
		"chain": func(v int32) int32 { return max(v-1, 0) },
		"cycle": func(v int32) int32 { return (v + 1) % n },
		"tree":  func(v int32) int32 { return rng.Int32N(max(v, 1)) },
	} {
		b.Run(name, func(b *testing.B) {
			arcs := make([]problem.Edge, n)
			for v := range int32(n) {
				arcs[v] = problem.Edge{From: v, To: target(v), Link: problem.Implies}
			}
			for b.Loop() {
				testkit.Must(fold.Reduce(j, problem.Of(problem.Linked(n, arcs), &a)))
			}
		})
	}
}
