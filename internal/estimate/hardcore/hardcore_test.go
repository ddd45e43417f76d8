package hardcore

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/convert"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/num"
	"github.com/sharpbis/bis/internal/testkit"
)

const precision = 256

// solve returns the partition function and the marginals, by listing the sets.
func solve(m Model) (*big.Float, []float64) {
	total, within := new(big.Float).SetPrec(precision), make([]big.Float, m.Len())
	var extend func(v int32, set uint64, weight *big.Float)
	extend = func(v int32, set uint64, weight *big.Float) {
		if int(v) == m.Len() {
			total.Add(total, weight)
			for u := range within {
				if set>>u&1 == 1 {
					within[u].Add(&within[u], weight)
				}
			}
			return
		}
		extend(v+1, set, weight)
		for _, u := range m.Neighbors(v) {
			if set>>u&1 == 1 {
				return
			}
		}
		extend(v+1, set|1<<v, new(big.Float).Mul(weight, m.Weights[v].Big()))
	}
	extend(0, 0, new(big.Float).SetPrec(precision).SetInt64(1))
	marginals := make([]float64, m.Len())
	for v := range within {
		marginals[v], _ = within[v].Quo(&within[v], total).Float64()
	}
	return total, marginals
}

func holds(a num.Interval, x *big.Float) bool {
	return a.Lo.Big().Cmp(x) <= 0 && x.Cmp(a.Hi.Big()) <= 0
}

func randomInput(j *job.Job, g *bipartite.Graph, rng *rand.Rand) Input {
	a := testkit.Must(convert.Graph(g))
	weights := make([]float64, a.Len())
	for v := range weights {
		special := []float64{0, 1, 1, 1e-320, 1e-20, 1e20, math.MaxFloat64}
		weights[v] = math.Exp(rng.NormFloat64())
		if rng.IntN(4) == 0 {
			weights[v] = special[rng.IntN(len(special))]
		}
	}
	return testkit.Must(NewInput(j, a, weights))
}

func TestFoldKeepsTheSumAndTheMarginals(t *testing.T) {
	j, kinds, cores := testkit.Job(t, job.Settings{}), map[foldKind]bool{}, 0
	for seed := range 30 + testkit.Rounds(100) {
		rng := testkit.Rand(seed)
		g := testkit.Must(bipartite.Union(testkit.Must(bipartite.Random(4, 4, 0.7, rng)), testkit.RandomGraph(rng, 2)))
		in := randomInput(j, testkit.Decorated(g, rng, 3), rng)
		want, wantMarginals := solve(in.Model())
		f := testkit.Must(Fold(j, in))
		lo, hi := f.Trees.Lo.Big().SetPrec(precision), f.Trees.Hi.Big().SetPrec(precision)
		got := make([]float64, in.Graph.Len())
		for _, core := range f.Cores {
			sum, marginals := solve(core.Model)
			lo.Mul(lo, sum).Mul(lo, core.Factor.Lo.Big())
			hi.Mul(hi, sum).Mul(hi, core.Factor.Hi.Big())
			for i, v := range core.Vertices {
				got[v] = marginals[i]
			}
			cores++
		}
		if spread, _ := new(big.Float).Quo(hi, lo).Float64(); lo.Cmp(want) > 0 || want.Cmp(hi) > 0 || spread > 1+1e-12 {
			t.Fatalf("seed %d: got [%g, %g], want %g", seed, lo, hi, want)
		}
		f.Unfold(got)
		for v := range got {
			if math.Abs(got[v]-wantMarginals[v]) > f.UnfoldError() {
				t.Fatalf("seed %d, vertex %d: got %g, want %g", seed, v, got[v], wantMarginals[v])
			}
		}
		for _, step := range f.folds {
			kinds[step.kind] = true
		}
	}
	if len(kinds) != 4 || cores == 0 {
		t.Errorf("only the folds %v and %d cores were tested", kinds, cores)
	}
}

func TestBoundsHold(t *testing.T) {
	j := testkit.Job(t, job.Settings{})
	for seed := range testkit.Rounds(300) {
		rng := testkit.Rand(seed)
		m := randomInput(j, testkit.RandomGraph(rng, 6), rng).Model()
		want, _ := solve(m)
		if bounds := testkit.Must(m.Bounds(j)); !holds(bounds, want) {
			t.Fatalf("seed %d: got [%g, %g], want %g", seed, bounds.Lo.Big(), bounds.Hi.Big(), want)
		}
		// The Bethe bound holds for any marginals, not only for a fixed point.
		guesses := make([]float64, m.Len())
		for v := range guesses {
			guesses[v] = rng.Float64()
		}
		if bethe := testkit.Must(m.bethe(j, guesses)); bethe.Big().Cmp(want) > 0 {
			t.Fatalf("seed %d: the Bethe value %g is above %g", seed, bethe.Big(), want)
		}
	}
}

func TestBetheIsExactOnATree(t *testing.T) {
	j := testkit.Job(t, job.Settings{})
	m := testkit.Must(NewInput(j, testkit.Must(convert.Graph(testkit.Must(bipartite.Path(14)))), nil)).Model()
	const count = 987
	if got := testkit.Must(m.Bounds(j)).Lo.Float64(); got > count || got < 0.999*count {
		t.Errorf("got %g, want %d", got, count)
	}
}

func TestUnionMultipliesTheSums(t *testing.T) {
	j := testkit.Job(t, job.Settings{})
	for seed := range testkit.Rounds(30) {
		rng, want := testkit.Rand(seed), big.NewFloat(1).SetPrec(precision)
		var models []Model
		var flipped []bool
		for range 3 {
			m := randomInput(j, testkit.RandomGraph(rng, 3), rng).Model()
			sum, _ := solve(m)
			want.Mul(want, sum)
			models = append(models, m)
			flipped = append(flipped, rng.IntN(2) == 0)
		}
		union := Union(models, flipped)
		got, _ := solve(union)
		if quotient, _ := got.Quo(got, want).Float64(); quotient != 1 {
			t.Errorf("seed %d: the sum is off by a factor of %g", seed, quotient)
		}
		for v := range int32(union.Len()) {
			for _, u := range union.Neighbors(v) {
				if union.IsLeft(u) == union.IsLeft(v) {
					t.Fatalf("seed %d: %d and %d are joined within a class", seed, u, v)
				}
			}
		}
	}
}
