package fold_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/problem/fold"
	"github.com/sharpbis/bis/internal/exact/solve/solvertest"
	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/testkit"
)

// shape draws a small shape of each family in turn, and then one with cycles.
func shape(round int, rng *rand.Rand) (s problem.Shape, cyclic bool) {
	n, turn := 1+rng.IntN(7), round%(len(solvertest.All)+1)
	if turn < len(solvertest.All) {
		family := solvertest.All[turn]
		s = family.Random(rng, n, rng.Float64())
		if family == solvertest.TwoSided {
			return s, false
		}
		return family.Decorated(s, rng, 5), false
	}
	arcs := make([]problem.Edge, rng.IntN(3*n))
	for i := range arcs {
		arcs[i] = problem.Edge{From: rng.Int32N(int32(n + 3)), To: rng.Int32N(int32(n + 3)), Link: problem.Implies}
	}
	return problem.Linked(n+3, arcs), true
}

// numbers returns the semirings that have marginals. Some of their weights are 0.
func numbers(n int, rng *rand.Rand) []algebra.Semiring {
	factors, fugacities := make([]algebra.Factor, n), make([]algebra.Fugacity, n)
	for v := range n {
		factors[v] = algebra.Factor{Out: big.NewInt(1 + rng.Int64N(3)), In: big.NewInt(rng.Int64N(4) << 40)}
		fugacities[v].In = []float64{0, 1, rng.Float64(), math.Exp(40 * rng.NormFloat64())}[rng.IntN(4)]
	}
	kinds := adjacency.Vertices(0, n)
	return []algebra.Semiring{algebra.Total(), algebra.Weighted(factors, kinds), algebra.Real(fugacities, kinds)}
}

func marginalsByDefinition(g *problem.Graph, a *algebra.Semiring, weights []algebra.Weight, required map[int32]int) []algebra.Value {
	marginals := make([]algebra.Value, g.Len())
	for v := range int32(g.Len()) {
		if _, fixed := required[v]; !fixed {
			required[v] = algebra.In
			marginals[v] = solvertest.ByDefinition(g, a, weights, required)
			delete(required, v)
		}
	}
	return marginals
}

// checkUnfolding sums the cores of r by the definition, and compares the whole with g.
func checkUnfolding(t *testing.T, j *job.Job, g *problem.Graph, a *algebra.Semiring, r *fold.Reduced, s problem.Assignment, required map[int32]int) {
	t.Helper()
	base := a.BaseWeights()
	weights := testkit.Must(r.Weights(j, a, base, problem.Marginalizing))
	var sums []algebra.Value
	var within [][]algebra.Value
	for _, core := range r.Cores {
		sums = append(sums, solvertest.ByDefinition(core, a, weights, nil))
		within = append(within, marginalsByDefinition(core, a, weights, map[int32]int{}))
	}
	total, marginals, err := r.Marginals(j, a, weights, g.Factor(a, base, s), sums, within)
	want := solvertest.ByDefinition(g, a, base, required)
	solvertest.Near(t, a, "the total", want, testkit.Must(total, err), want)
	for v, part := range marginalsByDefinition(g, a, base, required) {
		if s.Free(int32(v)) {
			solvertest.Near(t, a, "a marginal", part, marginals[v], want)
		}
	}
}

func TestMarginalsAgainstTheDefinition(t *testing.T) {
	j, rng := testkit.Job(t, job.Settings{}), testkit.Rand(1)
	var folder fold.Folder
	for round := range 50 + testkit.Rounds(300) {
		s, cyclic := shape(round, rng)
		for _, a := range numbers(s.Len(), rng) {
			g := problem.Of(s, &a)
			checkUnfolding(t, j, g, &a, testkit.Must(fold.Reduce(j, g)), problem.Assignment{}, map[int32]int{})
			if !cyclic {
				v, state := rng.Int32N(int32(g.Len())), rng.IntN(2)
				fixed := g.Fix(problem.Assignment{}, v, state)
				checkUnfolding(t, j, g, &a, testkit.Must(folder.Refold(j, g, fixed)), fixed, map[int32]int{v: state})
			}
			if t.Failed() {
				t.Fatalf("in round %d, on %v", round, slices.Collect(s.Edges))
			}
		}
	}
}

func TestPolynomialsAgainstTheDefinition(t *testing.T) {
	j, rng := testkit.Job(t, job.Settings{}), testkit.Rand(2)
	for round := range 50 + testkit.Rounds(300) {
		s, _ := shape(round, rng)
		for _, a := range []algebra.Semiring{
			algebra.Sizes(algebra.Uncut), algebra.Sizes(2), algebra.Leading(2), algebra.Omissions(2, 3),
			algebra.Fugacities(big.NewRat(2, 3), big.NewRat(-5, 7)),
		} {
			g := problem.Of(s, &a)
			r := testkit.Must(fold.Reduce(j, g))
			weights := testkit.Must(r.Weights(j, &a, a.BaseWeights(), problem.Summing))
			var sums []algebra.Value
			for _, core := range r.Cores {
				checkCore(t, core)
				sums = append(sums, solvertest.ByDefinition(core, &a, weights, nil))
			}
			want := solvertest.ByDefinition(g, &a, a.BaseWeights(), nil)
			solvertest.Equal(t, want, a.MulAll(r.Factors(&a, weights, sums)))
			if t.Failed() {
				t.Fatalf("in round %d, on %v", round, slices.Collect(s.Edges))
			}
		}
	}
}

// checkCore checks what solvers rely on.
func checkCore(t *testing.T, core *problem.Graph) {
	if core.Links != nil && !slices.Contains(core.Links, problem.Implies) {
		t.Error("a core of exclusions has links")
	}
	bipartite := testkit.Must(core.Rows.Components(testkit.Job(t, job.Settings{}))).Bipartite
	if want := bipartite && core.Links == nil; core.HasSides() != want {
		t.Errorf("HasSides is %t, want %t", core.HasSides(), want)
	}
	for v := range int32(core.Len()) {
		out := core.Fix(problem.Assignment{}, v, algebra.Out)
		in := core.Fix(problem.Assignment{}, v, algebra.In)
		for place, w := range core.Neighbors(v) {
			if place > 0 && w <= core.Neighbors(v)[place-1] || core.HasSides() && core.IsLeft(v) == core.IsLeft(w) {
				t.Errorf("vertex %d has the neighbours %v", v, core.Neighbors(v))
			}
			if !out.Free(w) && in.Holds(w) {
				t.Errorf("the vertices %d and %d imply one another", v, w)
			}
		}
	}
}

func TestDrawsAreUniform(t *testing.T) {
	const degree, draws, leastChance = 5, 2000, 1e-6
	// A tree, but for a cycle of implications, and with twins of both kinds.
	s := problem.Linked(11, []problem.Edge{
		{From: 0, To: 1, Link: problem.Implies}, {From: 1, To: 0, Link: problem.Implies},
		{From: 2, To: 3, Link: problem.Implies}, {From: 2, To: 4, Link: problem.Implies},
		{From: 5, To: 3, Link: problem.Implies}, {From: 5, To: 4, Link: problem.Implies},
		{From: 6, To: 7, Link: problem.Implies}, {From: 8, To: 7, Link: problem.Implies},
		{From: 7, To: 9, Link: problem.Implies}, {From: 7, To: 10, Link: problem.Implies},
	})
	j, rng, a := testkit.Job(t, job.Settings{}), testkit.Rand(3), algebra.Sizes(degree)
	g := problem.Of(s, &a)
	r := testkit.Must(fold.Reduce(j, g))
	weights := testkit.Must(r.Weights(j, &a, a.BaseWeights(), problem.Sampling))
	product := a.Product(r.Factors(&a, weights, nil))
	seen := make(map[[11]problem.Choice]float64)
	for range draws {
		var choices [11]problem.Choice
		if err := r.Draw(j, rng, weights, product, degree, nil, choices[:]); err != nil {
			t.Fatal(err)
		}
		if !solvertest.Allowed(g, choices[:]) {
			t.Fatalf("the choices %v break an edge", choices)
		}
		seen[choices]++
	}
	sets, _ := solvertest.ByDefinition(g, &a, a.BaseWeights(), nil).Coefficient(0, degree).Float64()
	statistic := -float64(draws)
	for _, n := range seen {
		statistic += n * n * sets / draws
	}
	if len(seen) != int(sets) || !(distuv.ChiSquared{K: sets - 1}.Survival(statistic) > leastChance) {
		t.Errorf("chi-squared is %.0f on %d of %.0f sets", statistic, len(seen), sets)
	}
}
