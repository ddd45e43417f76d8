package eliminate

import (
	"math"
	"testing"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/solve/solvertest"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/testkit"
)

func benchmarkSum(b *testing.B, j *job.Job, s *Sweep, weights []algebra.Weight) {
	for b.Loop() {
		testkit.Must(s.Sum(j, weights, problem.Assignment{}))
	}
	b.ReportMetric(s.cost.Memory, "bytes")
	b.ReportMetric(s.cost.Work, "steps")
}

// BenchmarkCutOffs runs a sweep with and without each of its refinements.
func BenchmarkCutOffs(b *testing.B) {
	grid := testkit.Must(bipartite.Grid(22, 22))
	for _, test := range []struct {
		name    string
		g       *bipartite.Graph
		disable func(*tuning)
	}{
		{"fusing", grid, func(t *tuning) { t.fuseEntries = math.Inf(1) }},
		{"kept lists", grid, func(t *tuning) { t.listBytes = 0 }},
		{"slimming", testkit.Must(bipartite.RandomRegular(100, 3, testkit.Rand(1))), func(t *tuning) { t.slimBytes = math.MaxInt64 }},
	} {
		b.Run(test.name, func(b *testing.B) {
			j, a, without := testkit.Job(b, job.Settings{}), new(algebra.Total()), defaultTuning()
			test.disable(&without)
			core, weights := solvertest.Core(j, test.g, a)
			s := planned(j, core, a, problem.Summing)
			b.Run("with", func(b *testing.B) { benchmarkSum(b, j, s, weights) })
			s = newTuned(j, core, a, s.order, problem.Summing, without)
			b.Run("without", func(b *testing.B) { benchmarkSum(b, j, s, weights) })
		})
	}
}

// BenchmarkShortOfMemory runs each way to fit a limit, where it is the best, beside the next best.
func BenchmarkShortOfMemory(b *testing.B) {
	ways := map[string]func(Sweep, *job.Job) *Sweep{
		"shared": Sweep.extendCut, "centered": Sweep.centered, "modular": Sweep.modular, "halved": Sweep.halved,
	}
	for _, test := range []struct {
		best, next string
		g          *bipartite.Graph
		a          algebra.Semiring
		bytes      int64
	}{
		{"modular", "halved", testkit.Must(bipartite.Grid(16, 16)), algebra.Total(), 85 << 10},
		{"halved", "shared", testkit.Must(bipartite.Grid(12, 12)), algebra.Total(), 8 << 10},
		{"centered", "modular", testkit.Must(bipartite.Torus(12, 12)), algebra.Sizes(algebra.Uncut), 100 << 20},
	} {
		b.Run(test.best, func(b *testing.B) {
			roomy, tight := testkit.Job(b, job.Settings{}), testkit.Job(b, job.Settings{MemoryLimit: test.bytes})
			core, weights := solvertest.Core(roomy, test.g, &test.a)
			whole := Unconditioned(tight, core, &test.a, planned(roomy, core, &test.a, problem.Summing).order, problem.Summing)
			for _, way := range []string{test.best, test.next} {
				b.Run(way, func(b *testing.B) { benchmarkSum(b, tight, ways[way](*whole, tight), weights) })
			}
		})
	}
}
