package biclique

import (
	"fmt"
	"math"
	"math/big"
	"testing"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/cmd/workload"
	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/solve/branch"
	"github.com/sharpbis/bis/internal/exact/solve/solvertest"
	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/testkit"
)

// tunings force each cut-off both ways.
var tunings = map[string]tuning{
	"default":        {narrow: wordBits, maxKeys: maxKeys, terms: true},
	"keys on lists":  {narrow: 0, maxKeys: maxKeys},
	"keys on both":   {narrow: 3, maxKeys: maxKeys},
	"keys on words":  {narrow: wordBits, maxKeys: maxKeys},
	"terms on lists": {narrow: 0},
	"terms on both":  {narrow: 3},
	"terms on words": {narrow: wordBits},
}

func (t tuning) maker(j *job.Job, core *problem.Graph, a *algebra.Semiring, p problem.Purpose) problem.Solver {
	if s := newTuned(j, core, a, p, 1e6, t); s != nil {
		return s
	}
	// With its twins split up, the core has too many sets.
	return newTuned(j, core, a, p, math.Inf(1), tuning{narrow: t.narrow})
}

func TestAgainstTheDefinition(t *testing.T) {
	for name, tuning := range tunings {
		t.Run(name, func(t *testing.T) { solvertest.Check(t, job.Settings{Workers: 3}, 6, tuning.maker) })
	}
}

func TestWideListsAgreeWithBranching(t *testing.T) {
	j := testkit.Job(t, job.Settings{Workers: 3})
	g := testkit.Must(bipartite.Random(300, 10, 0.6, testkit.Rand(1)))
	for _, a := range []algebra.Semiring{algebra.Total(), algebra.Omissions(3, 10)} {
		core, weights := solvertest.Core(j, g, &a)
		want := testkit.Must(branch.New(core, &a).Sum(j, weights, problem.Assignment{}))
		got := testkit.Must(New(j, core, &a, problem.Summing, math.Inf(1)).Sum(j, weights, problem.Assignment{}))
		solvertest.Equal(t, want, got)
	}
}

func TestASampleForetellsTheSteps(t *testing.T) {
	a, j := algebra.Total(), testkit.Job(t, job.Settings{})
	core, _ := solvertest.Core(j, testkit.Must(bipartite.Random(150, 150, 0.85, testkit.Rand(1))), &a)
	s := New(j, core, &a, problem.Summing, math.Inf(1))
	all := s.restricted(problem.Assignment{}).newSearcher(j)
	for u, partners := range s.partners[0] {
		for _, v := range partners {
			all.pair(int32(u), v)
		}
	}
	if ratio := s.search / float64(all.work); ratio < 0.8 || ratio > 1.25 {
		t.Errorf("foretold %.3g steps, and took %d", s.search, all.work)
	}
}

func TestASparseCoreIsDeclinedWithinTheEffort(t *testing.T) {
	a, j := algebra.Total(), testkit.Job(t, job.Settings{})
	core, _ := solvertest.Core(j, testkit.Must(bipartite.Random(100, 100, 0.1, testkit.Rand(1))), &a)
	if s := New(j, core, &a, problem.Summing, 1e6); s != nil {
		t.Errorf("priced at %+v", s.Cost())
	}
}

func TestDrawsAreUniform(t *testing.T) {
	for _, name := range []string{"keys on lists", "keys on words", "terms on both"} {
		t.Run(name, func(t *testing.T) { solvertest.CheckDraws(t, tunings[name].maker) })
	}
}

// weighted returns a core of g, with a different weight on each vertex.
func weighted(j *job.Job, g *bipartite.Graph) (*problem.Graph, *algebra.Semiring, []algebra.Weight) {
	rng, left := testkit.Rand(1), g.Len(bipartite.Left)
	factors := make([]algebra.Factor, left+g.Len(bipartite.Right))
	for v := range factors {
		factors[v] = algebra.Factor{Right: v >= left, Out: big.NewInt(1 + rng.Int64N(999)), In: big.NewInt(rng.Int64N(999))}
	}
	a := algebra.Weighted(factors, adjacency.Vertices(0, len(factors)))
	core, weights := solvertest.Core(j, g, &a)
	return core, &a, weights
}

func TestAWeightForEachVertexAgreesWithBranching(t *testing.T) {
	j := testkit.Job(t, job.Settings{Workers: 3})
	core, a, weights := weighted(j, testkit.Must(bipartite.Random(70, 40, 0.85, testkit.Rand(1))))
	var results [2][]*big.Int
	for i, s := range []problem.Solver{branch.New(core, a), New(j, core, a, problem.Marginalizing, math.Inf(1))} {
		total, marginals, err := s.Marginals(j, weights)
		for _, v := range append(marginals, testkit.Must(total, err)) {
			results[i] = append(results[i], v.Int())
		}
	}
	if diff := testkit.Diff(results[0], results[1]); diff != "" {
		t.Error(diff)
	}
}

// The complement of a path has a biclique or two for each vertex. So its price must be
// some products of the length of the result, and for marginals a few for each vertex.
func TestFewBicliquesAreCheapWithAnyWeights(t *testing.T) {
	const n, mostProducts = 600, 8
	j := testkit.Job(t, job.Settings{})
	core, a, _ := weighted(j, testkit.Must(testkit.Must(workload.Generate(fmt.Sprint("path-", n))).Complement()))
	whole := core.TotalMass()
	for _, purpose := range []problem.Purpose{problem.Summing, problem.Marginalizing, problem.Sampling} {
		most := mostProducts * n * a.ProductWork(whole, whole)
		if s := New(j, core, a, purpose, 400*float64(core.NumEdges())); s == nil || s.Cost().Work > most {
			t.Errorf("purpose %d: it declined, or costs more than %.3g steps", purpose, most)
		}
	}
}

func BenchmarkKeysAndTerms(b *testing.B) {
	j := testkit.Job(b, job.Settings{Workers: 1})
	for _, graph := range []string{"path-2000", "gnp-300-300-5-1", "gnp-100-100-20-1"} {
		g := testkit.Must(testkit.Must(workload.Generate(graph)).Complement())
		run := func(name string, core *problem.Graph, a *algebra.Semiring, weights []algebra.Weight, t tuning) {
			b.Run(graph+"/"+name, func(b *testing.B) {
				s := newTuned(j, core, a, problem.Summing, math.Inf(1), t)
				for b.Loop() {
					testkit.Must(s.Sum(j, weights, problem.Assignment{}))
				}
				b.ReportMetric(s.Cost().Work, "priced-ns/op")
			})
		}
		total := algebra.Total()
		core, weights := solvertest.Core(j, g, &total)
		run("total by keys", core, &total, weights, tunings["keys on words"])
		run("total by terms", core, &total, weights, tunings["terms on words"])
		core, a, weights := weighted(j, g)
		run("weighted", core, a, weights, tunings["default"])
	}
}
