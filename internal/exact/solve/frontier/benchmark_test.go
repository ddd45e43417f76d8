package frontier

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/solve/branch"
	"github.com/sharpbis/bis/internal/exact/solve/solvertest"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/testkit"
)

// BenchmarkBand sets the diagram, with its building, against plain branching.
func BenchmarkBand(b *testing.B) {
	a, j := algebra.Total(), testkit.Job(b, job.Settings{})
	band := intervals(testkit.Rand(1), 100, false, func(u int) (int, int) { return u, 20 })
	core, weights := solvertest.Core(j, band, &a)
	for name, plan := range map[string]func() problem.Solver{
		"frontier": func() problem.Solver { return New(j, core, &a, problem.Summing, math.Inf(1)) },
		"branch":   func() problem.Solver { return branch.New(core, &a) },
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				testkit.Must(plan().Sum(j, weights, problem.Assignment{}))
			}
		})
	}
}

// BenchmarkRules builds diagrams by each rule alone, for intervals of heavy-tailed
// lengths: as a convex graph, and as an interval graph. On most such graphs the rules do
// alike; the seeds are of two on which one of them goes astray.
func BenchmarkRules(b *testing.B) {
	const n = 400
	a, j := algebra.Total(), testkit.Job(b, job.Settings{})
	var first, length [n]int
	draw := func(seed int) *rand.Rand {
		rng := testkit.Rand(seed)
		for u := range n {
			first[u] = rng.IntN(n)
			length[u] = n / (1 + rng.IntN(n/4))
		}
		return rng
	}
	run := func(u int) (int, int) { return first[u], length[u] }
	convex, _ := solvertest.Core(j, intervals(draw(9), n, false, run), &a)
	overlaps := func(u, v int) bool { return first[u] <= first[v] && first[v] < first[u]+length[u] }
	interval, _ := solvertest.Cores(j, related(draw(3), n, problem.Excludes, overlaps), &a)
	for graph, core := range map[string]*problem.Graph{"convex": convex, "interval": interval[0]} {
		for name, rule := range map[string]rule{"fewestNew": fewestNew, "mostAlike": mostAlike} {
			b.Run(fmt.Sprint(graph, "/", name), func(b *testing.B) {
				for b.Loop() {
					smallDiagram(j, core, math.Inf(1), rule)
				}
			})
		}
	}
}
