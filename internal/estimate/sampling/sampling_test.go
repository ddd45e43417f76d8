package sampling

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/convert"
	"github.com/sharpbis/bis/internal/exact/small/profile"
	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/graph/bitset"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/testkit"
	"github.com/sharpbis/bis/internal/testkit/brute"
)

func engineForm(g *bipartite.Graph, err error) *adjacency.Graph {
	return testkit.Must(convert.Graph(testkit.Must(g, err)))
}

func newDrawer(t *testing.T, s *Sampler) drawer {
	return testkit.Must(s.prepare(testkit.Job(t, job.Settings{})))()
}

func leftSamplers(t *testing.T, a *adjacency.Graph, l int) map[string]*Sampler {
	left, _ := classes(a)
	return map[string]*Sampler{
		"plain":  UniformLeft(a, l),
		"guided": testkit.Must(guidedLeft(testkit.Job(t, job.Settings{}), left, l)),
	}
}

// checkSampler tests all that the stopping rule takes on trust.
func checkSampler(t *testing.T, name string, s *Sampler, count *big.Int, draws int) {
	t.Helper()
	const slack = 1e-9
	want, _ := count.Float64()
	known, span := s.known.Float64(), s.span.Float64()
	if floor := s.floor.Float64(); floor <= 0 || floor > want*(1+slack) || known+span < want*(1-slack) {
		t.Fatalf("%s: the count %g is not between %g and %g", name, want, floor, known+span)
	}
	if span == 0 {
		return
	}
	d, rng, sum := newDrawer(t, s), testkit.Rand(1), 0.0
	for range draws {
		x, _ := d.draw(rng)
		sum += x
	}
	// Bernstein's inequality, at a chance of e^-15.
	mean, n := min(max((want-known)/span, 0), 1), float64(draws)
	if math.Abs(sum/n-mean) > math.Sqrt(30*mean*(1-mean)/n)+10/n {
		t.Fatalf("%s: the samples' mean is %g, want %g", name, sum/n, mean)
	}
}

func TestSamplersAreUnbiased(t *testing.T) {
	graphs, draws := 60, 4000
	if testing.Short() {
		graphs = 8
	}
	j := testkit.Job(t, job.Settings{})
	for seed := range graphs {
		g := testkit.RandomGraph(testkit.Rand(seed), 8)
		a, counts := engineForm(g, nil), brute.Count(g)
		for k := range counts.MaxSize() + 1 {
			checkSampler(t, fmt.Sprint("strata ", seed, k), testkit.Must(Strata(j, a, k)), counts.Size(k), draws)
			checkSampler(t, fmt.Sprint("uniform ", seed, k), Uniform(a, k), counts.Size(k), draws)
		}
		for l := range a.Left + 1 {
			for name, s := range leftSamplers(t, a, l) {
				checkSampler(t, fmt.Sprint(name, seed, l), s, counts.LeftSize(l), draws)
			}
		}
	}
}

func TestDegreesPastTheTopLevel(t *testing.T) {
	g := testkit.Must(bipartite.Random(10, topLevel+3, 0.95, testkit.Rand(1)))
	if g.MaxDegree() <= topLevel {
		t.Fatal("the graph is too sparse to test that")
	}
	for name, s := range leftSamplers(t, engineForm(g, nil), 1) {
		checkSampler(t, name, s, profile.LeftSize(brute.Neighborhoods(g, 1), topLevel+3), 20_000)
	}
}

func TestFewestNeighborsIsALowerBound(t *testing.T) {
	for seed := range 300 {
		g := testkit.RandomGraph(testkit.Rand(seed), 8)
		left, _ := classes(engineForm(g, nil))
		for l, bound := range left.fewestNeighbors(left.size) {
			if _, fewest := profile.LeftMax(brute.Neighborhoods(g, l)); bound > fewest {
				t.Fatalf("seed %d: %d vertices have %d neighbours, below the bound %d", seed, l, fewest, bound)
			}
		}
	}
}

// A ceiling that is too low would be hidden by the clamp on the sample.
func TestGuidedCeilingsHoldForEveryPrefix(t *testing.T) {
	for seed := range 40 {
		rng := testkit.Rand(seed)
		a := engineForm(bipartite.Random(9, 1+rng.IntN(50), rng.Float64()*rng.Float64(), rng))
		d := newDrawer(t, leftSamplers(t, a, a.Left)["guided"]).(*guidedDrawer)
		for prefix := range 1<<a.Left - 1 {
			covered, picks, total := bitset.New(a.Len()), 0, int64(0)
			for u := range int32(a.Left) {
				if prefix>>u&1 == 1 {
					picks++
					for _, v := range a.Neighbors(u) {
						covered.Add(v)
					}
				}
			}
			for u := range int32(a.Left) {
				if prefix>>u&1 == 0 {
					total += weight(int32(len(slices.DeleteFunc(slices.Clone(a.Neighbors(u)), covered.Has))))
				}
			}
			if float64(total) > d.ceilings[picks] {
				t.Fatalf("seed %d, prefix %b: the weight %d is above the ceiling %g", seed, prefix, total, d.ceilings[picks])
			}
		}
	}
}

func TestRowsAndListsAgree(t *testing.T) {
	left, _ := classes(engineForm(bipartite.Random(90, 200, 0.1, testkit.Rand(1))))
	counts := func() (all []int) {
		c, rng := left.newCoverer(left.size), testkit.Rand(2)
		for size := range left.size + 1 {
			count, _ := c.cover(rng, size, math.MaxInt)
			all = append(all, count)
		}
		return all
	}
	byLists := counts()
	if err := left.fillRows(testkit.Job(t, job.Settings{})); err != nil || left.rows == nil {
		t.Fatal("no rows:", err)
	}
	if diff := testkit.Diff(byLists, counts()); diff != "" {
		t.Error(diff)
	}
}

func TestEdgeTable(t *testing.T) {
	g := testkit.Must(bipartite.Random(70, 300, 0.3, testkit.Rand(1)))
	table := testkit.Must(newEdgeTable(testkit.Job(t, job.Settings{}), engineForm(g, nil), 0))
	for u := range int32(70) {
		for v := range int32(300) {
			if want := g.HasEdge(int(u), int(v)); (*table.slot(u, 70+v) != 0) != want || (*table.slot(70+v, u) != 0) != want {
				t.Fatalf("wrong about the pair %d, %d", u, v)
			}
		}
	}
}

func TestSamplesAllocateNothing(t *testing.T) {
	for _, p := range []float64{0.01, 0.5} {
		a := engineForm(bipartite.Random(300, 300, p, testkit.Rand(1)))
		samplers := leftSamplers(t, a, 8)
		samplers["uniform"], samplers["strata"] = Uniform(a, 8), testkit.Must(Strata(testkit.Job(t, job.Settings{}), a, 8))
		for name, s := range samplers {
			d, rng := newDrawer(t, s), testkit.Rand(1)
			if allocs := testing.AllocsPerRun(100, func() { d.draw(rng) }); allocs != 0 {
				t.Errorf("%s at density %g: %g allocations a sample", name, p, allocs)
			}
		}
	}
}

func TestSizeTurnsToUniformWhenNeighborhoodsAreDear(t *testing.T) {
	const right = 200_000
	var edges []bipartite.Edge
	for v := range right {
		edges = append(edges, bipartite.Edge{U: v % 3, V: v})
	}
	hubs, ring := engineForm(bipartite.New(100, right, edges)), engineForm(bipartite.Cycle(100))
	for a, wantUniform := range map[*adjacency.Graph]bool{hubs: true, ring: false} {
		s := testkit.Must(Size(testkit.Job(t, job.Settings{}), a, 4, 0.1))
		if _, uniform := newDrawer(t, s).(*uniformDrawer); uniform != wantUniform {
			t.Errorf("on %d vertices, uniform is %t", a.Len(), uniform)
		}
	}
}

// K(10,10) has 2 independent sets of size 10. With the paper's 10⌈2^k/ε²⌉ samples
// no hit gives 0, and one hit already gives too much.
func TestPapersSampleCountCannotSucceed(t *testing.T) {
	const (
		k, eps, count = 10, 0.5, 2
		samples       = 10 * (1 << k) / (eps * eps)
	)
	s := Uniform(engineForm(bipartite.Complete(10, 10)), k)
	worthOfAHit := s.span.Float64() / samples
	if worthOfAHit <= count*(1+eps) {
		t.Fatalf("one hit gives %g, which is close enough", worthOfAHit)
	}
	d, rng, allHits := newDrawer(t, s), testkit.Rand(1), 0.0
	for range 10 {
		hits := 0.0
		for range int(samples) {
			x, _ := d.draw(rng)
			hits += x
		}
		if math.Abs(hits*worthOfAHit-count) <= eps*count {
			t.Errorf("%g hits gave a valid answer", hits)
		}
		allHits += hits
	}
	if allHits == 0 {
		t.Error("the sampler never hit, so its misses show nothing")
	}
}
