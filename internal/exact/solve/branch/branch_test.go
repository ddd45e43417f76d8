package branch

import (
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"testing"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/solve/solvertest"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/testkit"
)

func TestEveryCutOffBothWays(t *testing.T) {
	for name, test := range map[string]struct {
		tuning tuning
		memory int64
	}{
		"default":               {defaultTuning(), 0},
		"plain branching":       {tuning{cachedSize: math.MaxInt, taskWork: math.Inf(1)}, 0},
		"all cached and shared": {tuning{leafSide: 2, taskWork: 100, minRowWords: 2}, 0},
		"a cache that is full":  {tuning{taskWork: math.Inf(1), minRowWords: 4}, 1 << 16},
		"wide leaves":           {tuning{leafSide: maxLeafSide, taskWork: math.Inf(1), minRowWords: 16}, 0},
		"the widest rows":       {tuning{leafSide: 3, taskWork: 1e4, minRowWords: 64}, 0},
	} {
		t.Run(name, func(t *testing.T) {
			solvertest.Check(t, job.Settings{Workers: 3, MemoryLimit: test.memory}, 9,
				func(j *job.Job, core *problem.Graph, a *algebra.Semiring, p problem.Purpose) problem.Solver {
					s := newTuned(core, a, test.tuning)
					s.Estimate(j, p, math.Inf(1), false)
					return s
				})
		})
	}
}

func TestDrawsAreUniform(t *testing.T) {
	solvertest.CheckDraws(t, func(_ *job.Job, core *problem.Graph, a *algebra.Semiring, _ problem.Purpose) problem.Solver {
		return New(core, a)
	})
}

func TestALeafAgainstItsDefinition(t *testing.T) {
	rng := testkit.Rand(1)
	var l leaf
	for round := range testkit.Rounds(120) {
		l.few, l.masks = rng.IntN(scalarLeafSide), make([]uint64, rng.IntN(maxLeafOthers+1))
		if round%30 == 0 {
			l.few, l.masks = maxLeafSide, make([]uint64, maxLeafOthers)
		}
		sparseness := rng.IntN(8)
		for i := range l.masks {
			l.masks[i] = 1<<l.few - 1
			for range sparseness {
				l.masks[i] &= rng.Uint64()
			}
		}
		want, power := new(big.Int), new(big.Int)
		for in := range uint64(1) << l.few {
			var free uint
			for _, mask := range l.masks {
				if mask&in == 0 {
					free++
				}
			}
			want.Add(want, power.Lsh(big.NewInt(1), free))
		}
		var portable digits
		addPowersPortable(&portable, l.freeCounts())
		carried := new(big.Int)
		for i, digit := range portable {
			carried.Add(carried, power.Lsh(power.SetUint64(digit), uint(byteBits*i)))
		}
		if diff := testkit.Diff([]*big.Int{want, want}, []*big.Int{l.total().Int(), carried}); diff != "" {
			t.Fatalf("%d + %d vertices, by the chosen and the portable kernel: %s", l.few, len(l.masks), diff)
		}
	}
}

func TestGatherMatchesThePortableKernel(t *testing.T) {
	rng := testkit.Rand(1)
	for range 200 {
		stride, shift, members, kept := 1+rng.IntN(4), rng.IntN(8), rng.Uint64()|1, rng.Uint64()&rng.Uint64()|1
		words := make([]uint64, wordBits*stride)
		for i := range words {
			words[i] = rng.Uint64()
		}
		want, got := make([]uint64, bits.OnesCount64(members)), make([]uint64, bits.OnesCount64(members))
		gatherPortable(want, words, stride, members, kept, shift)
		gather(got, words, stride, members, kept, shift)
		if diff := testkit.Diff(want, got); diff != "" {
			t.Fatal(diff)
		}
	}
}

func TestLeavesOfManyWordsAgreeWithPlainBranching(t *testing.T) {
	j, g := testkit.Job(t, job.Settings{}), testkit.Must(bipartite.Random(280, 66, 0.9, testkit.Rand(1)))
	for _, a := range []algebra.Semiring{algebra.Total(), algebra.Sizes(4)} {
		core, weights := solvertest.Core(j, g, &a)
		plain := newTuned(core, &a, tuning{cachedSize: math.MaxInt, taskWork: math.Inf(1)})
		solvertest.Equal(t, testkit.Must(plain.Sum(j, weights, problem.Assignment{})), testkit.Must(New(core, &a).Sum(j, weights, problem.Assignment{})))
	}
}

func BenchmarkLeafSide(b *testing.B) {
	j := testkit.Job(b, job.Settings{Workers: 1})
	for name, a := range map[string]algebra.Semiring{"Total": algebra.Total(), "Sizes": algebra.Sizes(100)} {
		for _, shape := range []struct {
			left, right int
			density     float64
		}{{36, 36, 0.15}, {44, 44, 0.3}, {60, 60, 0.5}, {200, 24, 0.5}} {
			core, weights := solvertest.Core(j, testkit.Must(bipartite.Random(shape.left, shape.right, shape.density, testkit.Rand(1))), &a)
			for side := maxLeafSide - 3; side <= maxLeafSide; side++ {
				b.Run(fmt.Sprint(name, "/", shape, "/leafSide=", side), func(b *testing.B) {
					t := defaultTuning()
					t.leafSide = side
					s := newTuned(core, &a, t)
					s.Estimate(j, problem.Summing, math.Inf(1), false)
					repeat(b, j, s, problem.Summing, weights)
				})
			}
		}
	}
}

// joined returns copies of a random graph that hang together by one more left vertex,
// which has two thirds of the right vertices for neighbours.
func joined(copies, side int) *bipartite.Graph {
	block := testkit.Must(bipartite.Random(side, side, 0.5, testkit.Rand(1)))
	var edges []bipartite.Edge
	for first := 0; first < copies*side; first += side {
		for u := range side {
			for v := range block.Neighbors(bipartite.Left, u) {
				edges = append(edges, bipartite.Edge{U: first + u, V: first + v})
			}
			if u%3 > 0 {
				edges = append(edges, bipartite.Edge{U: copies * side, V: first + u})
			}
		}
	}
	return testkit.Must(bipartite.New(copies*side+1, copies*side, edges))
}

// BenchmarkSearch runs each device of the search on an input that needs it.
func BenchmarkSearch(b *testing.B) {
	j, dense := testkit.Job(b, job.Settings{}), testkit.Must(bipartite.Random(40, 40, 0.4, testkit.Rand(1)))
	noLeaves := func(t *tuning) { t.leafSide = 0 }
	for _, test := range []struct {
		name      string
		graph     *bipartite.Graph
		semiring  algebra.Semiring
		purpose   problem.Purpose
		switchOff func(*tuning)
	}{
		{"cache", joined(2, 60), algebra.Total(), problem.Summing, func(t *tuning) { t.cachedSize = math.MaxInt }},
		{"tasks", dense, algebra.Sizes(80), problem.Summing, func(t *tuning) { t.taskWork = math.Inf(1) }},
		{"leaves of totals", dense, algebra.Total(), problem.Summing, noLeaves},
		{"leaves of sizes", dense, algebra.Sizes(80), problem.Summing, noLeaves},
		{"leaves of marginals", dense, algebra.Total(), problem.Marginalizing, noLeaves},
	} {
		core, weights := solvertest.Core(j, test.graph, &test.semiring)
		t := defaultTuning()
		for _, state := range []string{"on", "off"} {
			s := newTuned(core, &test.semiring, t)
			s.Estimate(j, test.purpose, math.Inf(1), false)
			b.Run(test.name+"/"+state, func(b *testing.B) { repeat(b, j, s, test.purpose, weights) })
			test.switchOff(&t)
		}
	}
}

// repeat runs a solver as a benchmark, and reports its price too.
func repeat(b *testing.B, j *job.Job, s Solver, purpose problem.Purpose, weights []algebra.Weight) {
	for b.Loop() {
		if purpose == problem.Summing {
			testkit.Must(s.Sum(j, weights, problem.Assignment{}))
			continue
		}
		total, _, err := s.Marginals(j, weights)
		testkit.Must(total, err)
	}
	b.ReportMetric(s.Cost().Work, "priced-ns/op")
}

// BenchmarkKernels sets the kernels of a leaf against their portable twins.
func BenchmarkKernels(b *testing.B) {
	rng, l := testkit.Rand(1), leaf{few: maxLeafSide, masks: make([]uint64, wordBits)}
	for i := range l.masks {
		l.masks[i] = rng.Uint64() & rng.Uint64() % (1 << l.few)
	}
	exponents, masks, kept := l.freeCounts(), make([]uint64, wordBits), rng.Uint64()
	for name, kernel := range map[string]func(){
		"addPowers":         func() { addPowers(new(digits), exponents) },
		"addPowersPortable": func() { addPowersPortable(new(digits), exponents) },
		"gather":            func() { gather(masks, l.masks, 1, math.MaxUint64, kept, 0) },
		"gatherPortable":    func() { gatherPortable(masks, l.masks, 1, math.MaxUint64, kept, 0) },
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				kernel()
			}
		})
	}
}
