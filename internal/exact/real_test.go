package exact

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/convert"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/fault"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/num"
	"github.com/sharpbis/bis/internal/testkit"
)

func callOn(t testing.TB, g *bipartite.Graph, s job.Settings, m Method) Call {
	return Call{Job: testkit.Job(t, s), Graph: problem.TwoSided(testkit.Must(convert.Graph(g))), Method: m}
}

func follow[T any](c Call) func(Route[T], error) T {
	return func(route Route[T], err error) T { return testkit.Must(testkit.Must(route, err).Run(c.Job)) }
}

var weightDraws = map[string]func(*rand.Rand) float64{
	"unit":     func(*rand.Rand) float64 { return 1 },
	"moderate": func(rng *rand.Rand) float64 { return math.Exp(rng.NormFloat64()) },
	"extreme": func(rng *rand.Rand) float64 {
		return []float64{0, 1, rng.Float64(), math.MaxFloat64, math.SmallestNonzeroFloat64, 1e-160, 3e160}[rng.IntN(7)]
	},
}

func drawWeights(n int, rng *rand.Rand, draw func(*rand.Rand) float64) (floats []float64, exact []*big.Rat) {
	for range n {
		w := draw(rng)
		floats = append(floats, w)
		exact = append(exact, new(big.Rat).SetFloat64(w))
	}
	return floats, exact
}

func ratOf(x num.Float) *big.Rat {
	r, _ := x.Big().Rat(nil)
	return r
}

func checkBounds(t *testing.T, got Bounds, want *big.Rat) {
	t.Helper()
	if ratOf(got.Lo).Cmp(want) > 0 || ratOf(got.Hi).Cmp(want) < 0 || got.Hi.Quo(got.Lo).Float64() > 1+1e-10 {
		t.Fatalf("got %v to %v, want a narrow interval around %v", got.Lo.Big(), got.Hi.Big(), new(big.Float).SetRat(want))
	}
}

func TestFloatsBoundTheExactValues(t *testing.T) {
	for name, draw := range weightDraws {
		t.Run(name, func(t *testing.T) {
			rng := testkit.Rand(1)
			for range testkit.Rounds(8) {
				g := testkit.Decorated(testkit.Must(bipartite.Random(1+rng.IntN(14), 1+rng.IntN(14), 0.3, rng)), rng, 30)
				c := callOn(t, g, job.Settings{}, Sweep)
				floats, exact := drawWeights(c.Graph.Len(), rng, draw)
				sum, chances := follow[*big.Rat](c)(c.Weighted(exact)), follow[[]*big.Rat](c)(c.Marginals(exact))
				for _, m := range []Method{Auto, Sweep, Branch} {
					c.Method = m
					checkBounds(t, follow[Bounds](c)(c.Real(floats)), sum)
					got := follow[Chances](c)(c.RealMarginals(floats))
					for v, want := range chances {
						off, _ := new(big.Rat).Sub(want, new(big.Rat).SetFloat64(got.In[v])).Float64()
						if math.Abs(off) > got.Error || got.Error > 1e-9 {
							t.Fatalf("%v, vertex %d: %v is off by %g, and the bound is %g", m, v, got.In[v], off, got.Error)
						}
					}
				}
			}
		})
	}
}

// A long strip makes the mantissas grow until they are scaled back, both ways along it.
func TestFloatsOnALongStrip(t *testing.T) {
	c := callOn(t, testkit.Must(bipartite.Grid(4, 500)), job.Settings{}, Sweep)
	floats, exact := drawWeights(c.Graph.Len(), testkit.Rand(1), func(rng *rand.Rand) float64 { return float64(2*rng.IntN(4) + 1) })
	sum := follow[*big.Rat](c)(c.Weighted(exact))
	checkBounds(t, follow[Bounds](c)(c.Real(floats)), sum)
	got := follow[Chances](c)(c.RealMarginals(floats))
	for _, v := range []int{0, 500, 999} {
		without := append([]*big.Rat(nil), exact...)
		without[v] = new(big.Rat)
		out, _ := new(big.Rat).Quo(follow[*big.Rat](c)(c.Weighted(without)), sum).Float64()
		if !(math.Abs(1-out-got.In[v]) <= got.Error) || got.Error > 1e-9 {
			t.Errorf("vertex %d: got %v ± %g, want %v", v, got.In[v], got.Error, 1-out)
		}
	}
}

func TestFloatsIgnoreWorkers(t *testing.T) {
	rng := testkit.Rand(1)
	for name, test := range map[string]struct {
		g *bipartite.Graph
		m Method
	}{
		"lattice": {testkit.Must(bipartite.Grid(14, 14)), Sweep},
		"dense":   {testkit.Must(bipartite.Random(26, 26, 0.3, rng)), Branch},
		"sparse":  {testkit.Must(bipartite.Random(50, 70, 0.06, rng)), Auto},
	} {
		floats, _ := drawWeights(test.g.Len(bipartite.Left)+test.g.Len(bipartite.Right), rng, weightDraws["moderate"])
		type result struct {
			Sum     Bounds
			Chances Chances
		}
		on := func(workers int) result {
			c := callOn(t, test.g, job.Settings{Workers: workers}, test.m)
			return result{follow[Bounds](c)(c.Real(floats)), follow[Chances](c)(c.RealMarginals(floats))}
		}
		if diff := cmp.Diff(on(1), on(5), cmp.AllowUnexported(num.Float{})); diff != "" {
			t.Errorf("%s (-one worker +five):\n%s", name, diff)
		}
	}
}

func TestFloatsRefuseBeforePlanning(t *testing.T) {
	c := callOn(t, testkit.Must(bipartite.Grid(100, 100)), job.Settings{WorkLimit: 1e6}, Auto)
	if _, err := c.Real(nil); !errors.Is(err, fault.ErrTooLarge) {
		t.Errorf("got %v, want ErrTooLarge", err)
	}
}

func BenchmarkReal(b *testing.B) {
	g := testkit.Shuffled(testkit.Must(bipartite.Grid(28, 28)), testkit.Rand(1))
	c := callOn(b, g, job.Settings{}, Auto)
	b.Run("exact Total", func(b *testing.B) {
		for b.Loop() {
			follow[*big.Int](c)(c.Total())
		}
	})
	for name, draw := range map[string]func(*rand.Rand) float64{
		"unit": weightDraws["unit"], "moderate": weightDraws["moderate"],
		"1e-300 to 1e300": func(rng *rand.Rand) float64 { return math.Pow(10, 600*rng.Float64()-300) },
	} {
		floats, _ := drawWeights(c.Graph.Len(), testkit.Rand(1), draw)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				follow[Bounds](c)(c.Real(floats))
			}
		})
	}
}
