package dense

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/convert"
	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/problem/fold"
	"github.com/sharpbis/bis/internal/exact/solve/eliminate"
	"github.com/sharpbis/bis/internal/exact/solve/ordering"
	"github.com/sharpbis/bis/internal/exact/solve/solvertest"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/testkit"
)

func folded(j *job.Job, g *bipartite.Graph, a *algebra.Semiring) ([]*problem.Graph, []algebra.Weight) {
	reduced := testkit.Must(fold.Reduce(j, problem.Of(problem.TwoSided(testkit.Must(convert.Graph(g))), a)))
	return reduced.Cores, testkit.Must(reduced.Weights(j, a, a.BaseWeights(), problem.Summing))
}

func eliminated(j *job.Job, a *algebra.Semiring, core *problem.Graph, order []int32, weights []algebra.Weight) algebra.Value {
	return testkit.Must(eliminate.New(j, core, a, order, problem.Summing).Sum(j, weights, problem.Assignment{}))
}

func randomOrder(n int, rng *rand.Rand) (order []int32) {
	for _, v := range rng.Perm(n) {
		order = append(order, int32(v))
	}
	return order
}

// variants returns a workspace for each kernel, and one without each shortcut.
func variants() map[string]*Workspace {
	return map[string]*Workspace{
		"default":   {},
		"narrow":    {machine: machine{narrow: true}},
		"portable":  {machine: machine{portable: true}},
		"no sparse": {compiler: compiler{without: shortcuts{sparse: true}}},
		"no splits": {compiler: compiler{without: shortcuts{splits: true}}},
		"no covers": {compiler: compiler{without: shortcuts{covers: true}}},
	}
}

func TestLongNumbersAgainstEliminate(t *testing.T) {
	j, rng := testkit.Job(t, job.Settings{}), testkit.Rand(1)
	// The second fugacity is 0 modulo the first primes, which must then be passed over.
	multiple := new(big.Rat).SetFrac(big.NewInt(3), firstPrimes(2))
	semirings := []algebra.Semiring{
		algebra.Total(), algebra.Sizes(1000), algebra.Sizes(5), algebra.LeftSizes(1000),
		algebra.Fugacities(big.NewRat(0, 1), big.NewRat(7, 5)), algebra.Fugacities(big.NewRat(1<<40, 3), multiple),
	}
	workspaces := variants()
	for round := range testkit.Rounds(60) {
		a := &semirings[round%len(semirings)]
		g := testkit.Must(bipartite.Random(4+rng.IntN(9), 4+rng.IntN(9), 0.2+0.3*rng.Float64(), rng))
		cores, weights := folded(j, testkit.Decorated(g, rng, []int{0, 3, 30, 0, 10}[round%5]), a)
		for _, core := range cores {
			order := randomOrder(core.Len(), rng)
			want := a.Terms(eliminated(j, a, core, order, weights))
			for name, w := range workspaces {
				got := a.Terms(testkit.Must(w.Sum(j, a, core, order, weights)))
				if diff := testkit.Diff(want, got); diff != "" {
					t.Fatalf("round %d, %s (-want +got):\n%s", round, name, diff)
				}
			}
		}
	}
}

// Random orders make separators wide enough to be split, and leave vertices of every
// sort with an empty bucket.
func TestEveryFamilyAgainstTheDefinition(t *testing.T) {
	j, rng := testkit.Job(t, job.Settings{}), testkit.Rand(2)
	semirings := []algebra.Semiring{
		algebra.Total(), algebra.Sizes(20), algebra.Sizes(3),
		algebra.Fugacities(big.NewRat(1<<60, 3), big.NewRat(1<<60, 7)),
		algebra.Fugacities(big.NewRat(1, 1<<60), big.NewRat(0, 1)),
	}
	workspaces := variants()
	for _, family := range solvertest.All {
		for round := range testkit.Rounds(60) {
			a := &semirings[round%len(semirings)]
			cores, weights := solvertest.Cores(j, family.Random(rng, 6+rng.IntN(11), 0.2+0.4*rng.Float64()), a)
			for _, core := range cores {
				order := randomOrder(core.Len(), rng)
				want := a.Terms(solvertest.ByDefinition(core, a, weights, nil))
				for name, w := range workspaces {
					got := a.Terms(testkit.Must(w.Sum(j, a, core, order, weights)))
					if diff := testkit.Diff(want, got); diff != "" {
						t.Fatalf("%s, round %d, %s (-want +got):\n%s", family, round, name, diff)
					}
				}
			}
		}
	}
}

// firstPrimes returns the product of the first primes that a sum uses.
func firstPrimes(n int) *big.Int {
	product := big.NewInt(1)
	for p := big.NewInt(primeLimit); n > 0; p.Sub(p, big.NewInt(1)) {
		if p.ProbablyPrime(0) {
			product.Mul(product, p)
			n--
		}
	}
	return product
}

func TestSumStopsWithItsJob(t *testing.T) {
	j, a := testkit.Job(t, job.Settings{}), new(algebra.Total())
	core, order, weights := networkLeaf(j, a)
	ctx, cancel := context.WithCancel(t.Context())
	ended := testkit.Must(job.Start(ctx, job.Settings{}))
	cancel()
	var w Workspace
	if _, err := w.Sum(ended, a, core, order, weights); !errors.Is(err, context.Canceled) {
		t.Errorf("got the error %v, want that of the context", err)
	}
	solvertest.Equal(t, eliminated(j, a, core, order, weights), testkit.Must(w.Sum(j, a, core, order, weights)))
}

// networkLeaf returns a core like a leaf of a real network.
func networkLeaf(j *job.Job, a *algebra.Semiring) (*problem.Graph, []int32, []algebra.Weight) {
	rng := testkit.Rand(1)
	g := testkit.Decorated(testkit.Must(bipartite.Random(90, 32, 0.06, rng)), rng, 8)
	cores, weights := folded(j, g, a)
	var draft ordering.Draft
	draft.Reset(&cores[0].Rows)
	draft.OfferLeastFill(j, MaxWidth)
	return cores[0], draft.Order, weights
}

func BenchmarkAgainstEliminate(b *testing.B) {
	j := testkit.Job(b, job.Settings{Workers: 1})
	for name, a := range map[string]algebra.Semiring{"Total": algebra.Total(), "Sizes": algebra.Sizes(1000)} {
		core, order, weights := networkLeaf(j, &a)
		b.Run(name+"/dense", func(b *testing.B) {
			var w Workspace
			for b.Loop() {
				testkit.Must(w.Sum(j, &a, core, order, weights))
			}
		})
		b.Run(name+"/eliminate", func(b *testing.B) {
			for b.Loop() {
				eliminated(j, &a, core, order, weights)
			}
		})
	}
}

func BenchmarkShortcuts(b *testing.B) {
	j, a := testkit.Job(b, job.Settings{Workers: 1}), new(algebra.Sizes(1000))
	core, order, weights := networkLeaf(j, a)
	for name, w := range variants() {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				testkit.Must(w.Sum(j, a, core, order, weights))
			}
		})
	}
}
