package engine

import (
	"bytes"
	"testing"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/cmd/workload"
	"github.com/sharpbis/bis/internal/convert"
	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/testkit"
)

func shuffled(t testing.TB, name string) problem.Shape {
	var file bytes.Buffer
	if err := (workload.Folders{}).Write(&file, name); err != nil {
		t.Fatal(err)
	}
	return problem.TwoSided(testkit.Must(convert.Graph(testkit.Must(bipartite.Read(&file, bipartite.Auto)))))
}

// A change of a price or of the race shows here as a change of winner. That is no
// fault in itself: time both solvers on the graph before changing its row.
func TestWhichSolverWins(t *testing.T) {
	sizes := algebra.Sizes(algebra.Uncut)
	floats := algebra.Real([]algebra.Fugacity{{In: 2}, {Right: true, In: 3}}, nil)
	total := algebra.Total()
	for _, test := range []struct {
		graph    string
		semiring algebra.Semiring
		purpose  problem.Purpose
		winner   string
	}{
		{"grid-5-5", total, problem.Summing, "branch"},
		{"cube-5", total, problem.Summing, "branch"},
		{"grid-12-12", total, problem.Summing, "eliminate"},
		{"grid-20-20", total, problem.Summing, "eliminate"},
		{"grid-6-300", total, problem.Summing, "eliminate"},
		{"torus-10-10", total, problem.Summing, "eliminate"},
		{"honeycomb-12-24", total, problem.Summing, "hybrid"},
		{"box-4-4-6", total, problem.Summing, "eliminate"},
		{"knight-8", total, problem.Summing, "eliminate"},
		{"knight-10", total, problem.Summing, "eliminate"},
		{"cube-6", total, problem.Summing, "branch"},
		{"holes-30-25-1", total, problem.Summing, "eliminate"},
		{"path-5000", total, problem.Summing, "eliminate"},
		{"regular-30-3-1", total, problem.Summing, "eliminate"},
		{"regular-60-3-1", total, problem.Summing, "eliminate"},
		{"regular-40-4-1", total, problem.Summing, "eliminate"},
		{"regular-35-6-1", total, problem.Summing, "branch"},
		{"regular-40-10-1", total, problem.Summing, "branch"},
		{"gnp-40-40-10-1", total, problem.Summing, "eliminate"},
		{"gnp-50-50-15-1", total, problem.Summing, "branch"},
		{"gnp-45-45-30-1", total, problem.Summing, "branch"},
		{"gnp-60-60-50-1", total, problem.Summing, "branch"},
		{"gnp-100-100-80-1", total, problem.Summing, "biclique"},
		{"gnp-300-300-95-1", total, problem.Summing, "biclique"},
		{"crown-100", total, problem.Summing, "biclique"},
		{"gnp-12-500-30-1", total, problem.Summing, "transform"},
		{"gnp-20-3000-25-1", total, problem.Summing, "transform"},
		{"gnp-26-400-20-1", total, problem.Summing, "transform"},
		{"heavy-300-100-740-1", total, problem.Summing, "hybrid"},
		{"heavy-600-300-1300-1", total, problem.Summing, "hybrid"},
		{"heavy-100-100-450-1", total, problem.Summing, "hybrid"},
		{"band-300-20", total, problem.Summing, "frontier"},
		{"band-500-40", total, problem.Summing, "frontier"},
		{"band-200-4", total, problem.Summing, "eliminate"},
		{"digits-400-12", total, problem.Summing, "transform"},
		{"grid-12-12", sizes, problem.Summing, "eliminate"},
		{"heavy-300-100-740-1", sizes, problem.Summing, "hybrid"},
		{"gnp-45-45-50-1", sizes, problem.Summing, "branch"},
		{"grid-16-16", floats, problem.Summing, "eliminate"},
		{"heavy-300-100-740-1", floats, problem.Summing, "hybrid"},
		{"grid-14-14", total, problem.Marginalizing, "eliminate"},
		{"heavy-300-100-740-1", total, problem.Marginalizing, "hybrid"},
		{"band-200-20", total, problem.Marginalizing, "frontier"},
		{"grid-14-14", total, problem.Sampling, "eliminate"},
		{"gnp-16-800-30-1", total, problem.Sampling, "transform"},
	} {
		e := testkit.Must(Prepare(testkit.Job(t, job.Settings{}), shuffled(t, test.graph), test.semiring, Options{Purpose: test.purpose}))
		if got := e.dearest().row.name; got != test.winner {
			t.Errorf("%s, for purpose %d: %s wins, want %s", test.graph, test.purpose, got, test.winner)
		}
	}
}

// BenchmarkEachSolverPays plans and counts a graph that suits each solver, with its row
// in the table and without.
func BenchmarkEachSolverPays(b *testing.B) {
	graphs := map[string]string{
		"transform": "gnp-20-3000-25-1", "biclique": "gnp-400-400-93-1", "frontier": "band-300-20",
		"branch": "gnp-36-36-35-1", "eliminate": "grid-20-20", "hybrid": "heavy-300-100-740-1",
	}
	for i, r := range solvers {
		g := shuffled(b, graphs[r.name])
		total := func(b *testing.B) {
			for b.Loop() {
				j := testkit.Job(b, job.Settings{})
				testkit.Must(testkit.Must(Prepare(j, g, algebra.Total(), Options{})).Sum(j))
			}
		}
		b.Run(r.name+"/with", total)
		solvers[i].enter = func(*task) entrant { return entrant{} }
		b.Run(r.name+"/without", total)
		solvers[i] = r
	}
}
