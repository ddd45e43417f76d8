package count_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/multi"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/count"
	"github.com/sharpbis/bis/internal/testkit"
)

// A family is the independent sets, or the downsets, of a graph on the nodes 0..n-1.
// Its edges may repeat, and may be loops.
type family struct {
	n        int
	edges    [][2]int
	downsets bool
}

// idOf spreads the IDs out, below 0 too.
func idOf(node int) int64 { return int64(7*node - 20) }

func (f family) model(ctx context.Context, c count.Counter) (*count.Model, error) {
	undirected, directed := multi.NewUndirectedGraph(), multi.NewDirectedGraph()
	var h graph.MultigraphBuilder = undirected
	if f.downsets {
		h = directed
	}
	for v := range f.n {
		h.AddNode(multi.Node(idOf(v)))
	}
	for _, e := range f.edges {
		h.SetLine(h.NewLine(multi.Node(idOf(e[0])), multi.Node(idOf(e[1]))))
	}
	if f.downsets {
		return c.NewDownsetModel(ctx, directed)
	}
	return c.NewModel(ctx, undirected)
}

func (f family) allows(holds func(v int) bool) bool {
	return !slices.ContainsFunc(f.edges, func(e [2]int) bool { return holds(e[0]) && holds(e[1]) != f.downsets })
}

// sets lists the family by its definition, as masks.
func (f family) sets() (sets []uint) {
	for set := range uint(1) << f.n {
		if f.allows(func(v int) bool { return set>>v&1 == 1 }) {
			sets = append(sets, set)
		}
	}
	return sets
}

func (f family) shuffled(rng *rand.Rand) family {
	place, edges := rng.Perm(f.n), make([][2]int, len(f.edges))
	for i, e := range f.edges {
		edges[i] = [2]int{place[e[0]], place[e[1]]}
	}
	return family{f.n, edges, f.downsets}
}

// randomFamily has about the given edges for each node. Most orders have no cycle.
func randomFamily(rng *rand.Rand, n int, density float64, downsets bool) family {
	f, acyclic := family{n: n, downsets: downsets}, rng.IntN(4) > 0
	for range int(density * float64(n)) {
		u, v := rng.IntN(n), rng.IntN(n)
		if acyclic {
			u, v = max(u, v), min(u, v)
		}
		f.edges = append(f.edges, [2]int{u, v})
	}
	return f.shuffled(rng)
}

// lattice joins each cell of a box to those that the steps lead to.
func lattice(sides [3]int, wrap bool, steps ...[3]int) family {
	f := family{n: sides[0] * sides[1] * sides[2]}
	for v := range f.n {
		for _, step := range steps {
			w, inside := 0, true
			for axis, stride := range [3]int{1, sides[0], sides[0] * sides[1]} {
				x := v/stride%sides[axis] + step[axis]
				inside = inside && (wrap || 0 <= x && x < sides[axis])
				w += (x + sides[axis]) % sides[axis] * stride
			}
			if inside {
				f.edges = append(f.edges, [2]int{v, w})
			}
		}
	}
	return f
}

func kings(rows, cols int) family {
	return lattice([3]int{rows, cols, 1}, false, [3]int{1, 0}, [3]int{0, 1}, [3]int{1, 1}, [3]int{1, -1})
}

func anyTorus(rows, cols int) family {
	return lattice([3]int{rows, cols, 1}, true, [3]int{1, 0}, [3]int{0, 1})
}

func planePartitions(a, b, c int) family {
	f := lattice([3]int{a, b, c}, false, [3]int{-1, 0, 0}, [3]int{0, -1, 0}, [3]int{0, 0, -1})
	f.downsets = true
	return f
}

// someWeights draws weights from a few values, 0 and 1 among them, as floats too.
func someWeights(rng *rand.Rand, n int, least int64) (exact []*big.Rat, floats []float64) {
	for range n {
		w := big.NewRat(least+rng.Int64N(9), 4)
		x, _ := w.Float64()
		exact, floats = append(exact, w), append(floats, x)
	}
	return exact, floats
}

func productOver(set uint, weights []*big.Rat) *big.Rat {
	product := big.NewRat(1, 1)
	for ; set != 0; set &= set - 1 {
		product.Mul(product, weights[bits.TrailingZeros(set)])
	}
	return product
}

// sumOver returns the weight of the sets that hold some nodes.
func sumOver(sets []uint, weights []*big.Rat, held uint) *big.Rat {
	sum := new(big.Rat)
	for _, set := range sets {
		if set&held == held {
			sum.Add(sum, productOver(set, weights))
		}
	}
	return sum
}

func float(x *big.Rat) float64 {
	f, _ := x.Float64()
	return f
}

// nearly allows a few roundings for each node.
func nearly(n int) cmp.Option { return cmpopts.EquateApprox(0, float64(1+n)*1e-14) }

func TestModelsFollowTheDefinition(t *testing.T) {
	ctx, rng := t.Context(), testkit.Rand(1)
	for round := range testkit.Rounds(300) {
		f := randomFamily(rng, round%12, 3*rng.Float64(), rng.IntN(2) == 0)
		method := []count.Method{count.Auto, count.Sweep, count.Branch}[rng.IntN(3)]
		m, sets := testkit.Must(f.model(ctx, count.Counter{Method: method})), f.sets()
		var sizes []*big.Int
		for _, set := range sets {
			for len(sizes) <= bits.OnesCount(set) {
				sizes = append(sizes, new(big.Int))
			}
			n := sizes[bits.OnesCount(set)]
			n.Add(n, big.NewInt(1))
		}
		signed, _ := someWeights(rng, f.n, -4)
		diff := testkit.Diff(big.NewInt(int64(len(sets))), testkit.Must(m.Total(ctx))) +
			testkit.Diff(sizes, testkit.Must(m.Sizes(ctx))) +
			testkit.Diff(big.NewRat(int64(len(sets)), 1), testkit.Must(m.Weighted(ctx, nil))) +
			testkit.Diff(sumOver(sets, signed, 0), testkit.Must(m.Weighted(ctx, signed))) +
			cmp.Diff(math.Log(float64(len(sets))), testkit.Must(m.LogSum(ctx, nil, nil)), nearly(f.n))

		weights, floats := someWeights(rng, f.n, 0)
		z := sumOver(sets, weights, 0)
		want, got := make([]float64, f.n), slices.Repeat([]float64{-1}, f.n)
		for v := range want {
			want[v] = float(sumOver(sets, weights, 1<<v)) / float(z)
		}
		diff += cmp.Diff(math.Log(float(z)), testkit.Must(m.LogSum(ctx, floats, got)), nearly(f.n))
		diff += cmp.Diff(want, got, nearly(f.n))
		if diff != "" {
			t.Fatalf("%+v by %v, with %v and %v (-want +got):\n%s", f, method, signed, weights, diff)
		}
	}
}

func TestModelSamplesFollowTheWeights(t *testing.T) {
	const leastChance = 1e-6
	ctx, rng := t.Context(), testkit.Rand(1)
	for round := range testkit.Rounds(8) {
		f := randomFamily(rng, 8, 1.5, round%2 == 0)
		weights, _ := someWeights(rng, f.n, 1)
		weights[rng.IntN(f.n)] = new(big.Rat)
		sets := f.sets()
		z, seen, draws := float(sumOver(sets, weights, 0)), map[string]float64{}, 0.0
		for set, err := range testkit.Must(f.model(ctx, count.Counter{})).Samples(ctx, weights, rng) {
			seen[fmt.Sprint(testkit.Must(set, err))]++
			draws++
			if draws == 5000 {
				break
			}
		}
		statistic, outcomes := 0.0, 0.0
		for _, set := range sets {
			var ids []int64
			for rest := set; rest != 0; rest &= rest - 1 {
				ids = append(ids, idOf(bits.TrailingZeros(rest)))
			}
			if expected := draws * float(productOver(set, weights)) / z; expected > 0 {
				statistic += math.Pow(seen[fmt.Sprint(ids)]-expected, 2) / expected
				outcomes++
				delete(seen, fmt.Sprint(ids))
			}
		}
		if len(seen) > 0 || outcomes > 1 && !((distuv.ChiSquared{K: outcomes - 1}).Survival(statistic) > leastChance) {
			t.Errorf("%+v: chi-squared is %.0f on %v outcomes, and these cannot be: %v", f, statistic, outcomes, seen)
		}
	}
}

// results returns all that a model tells, for some weights.
func results(t *testing.T, m *count.Model, weights []*big.Rat, floats []float64) (exact []string, logs []float64) {
	ctx := t.Context()
	logs = make([]float64, len(floats))
	logs = append(logs, testkit.Must(m.LogSum(ctx, floats, logs)), testkit.Must(m.LogSum(ctx, floats, nil)))
	return []string{
		testkit.Must(m.Total(ctx)).String(), fmt.Sprint(testkit.Must(m.Sizes(ctx))), testkit.Must(m.Weighted(ctx, weights)).String(),
	}, logs
}

func firstSample(t *testing.T, m *count.Model, weights []*big.Rat) []int64 {
	for set, err := range m.Samples(t.Context(), weights, rand.NewPCG(1, 2)) {
		return testkit.Must(set, err)
	}
	return nil
}

func TestModelsAgreeUnderEverySetting(t *testing.T) {
	ctx, rng := t.Context(), testkit.Rand(1)
	families := []family{kings(7, 9), anyTorus(5, 7), planePartitions(3, 4, 4)}
	for round := range testkit.Rounds(12) {
		families = append(families, randomFamily(rng, 40+rng.IntN(30), 1+1.5*rng.Float64(), round%2 == 0))
	}
	for _, f := range families {
		weights, floats := someWeights(rng, f.n, int64(rng.IntN(2)))
		want, wantLogs := results(t, testkit.Must(f.model(ctx, count.Counter{})), weights, floats)
		for _, c := range []count.Counter{{Method: count.Sweep}, {Method: count.Branch}, {MemoryLimit: 1 << 19, Workers: 3}} {
			m := testkit.Must(f.model(ctx, c))
			got, logs := results(t, m, weights, floats)
			if diff := cmp.Diff(want, got) + cmp.Diff(wantLogs, logs, nearly(f.n)); diff != "" {
				t.Fatalf("%+v under %+v (-want +got):\n%s", f, c, diff)
			}
			c.MemoryLimit = 0 // a sampler cannot trade time for memory
			set := firstSample(t, testkit.Must(f.model(ctx, c)), weights)
			if !f.allows(func(v int) bool { return slices.Contains(set, idOf(v)) }) {
				t.Fatalf("%+v under %+v: drew %v", f, c, set)
			}
		}
		const shards = 3
		total, sizes := new(big.Int), new(big.Int)
		for index := range shards {
			m := testkit.Must(f.model(ctx, count.Counter{Shard: count.Shard{Index: index, Count: shards}}))
			total.Add(total, testkit.Must(m.Total(ctx)))
			for _, n := range testkit.Must(m.Sizes(ctx)) {
				sizes.Add(sizes, n)
			}
		}
		if diff := cmp.Diff([]string{want[0], want[0]}, []string{total.String(), sizes.String()}); diff != "" {
			t.Fatalf("%+v in shards (-want +got):\n%s", f, diff)
		}
	}
}

// Kept plans, other goroutines and the number of workers must not change one bit.
func TestAModelDoesNotRemember(t *testing.T) {
	ctx, rng := t.Context(), testkit.Rand(1)
	for _, f := range []family{kings(8, 8), planePartitions(3, 3, 5), randomFamily(rng, 70, 2, false), anyTorus(6, 8)} {
		used := testkit.Must(f.model(ctx, count.Counter{Workers: 4}))
		var group sync.WaitGroup
		for round := range 6 {
			// Weights of one pattern share a plan. The last rounds have patterns of their own.
			weights, floats := someWeights(rng, f.n, 0)
			for v := 0; round < 4 && v < f.n; v++ {
				weights[v] = big.NewRat(int64(1100+100*(v%3)+2*round+1), 1024)
				floats[v] = float(weights[v])
			}
			group.Go(func() {
				fresh := testkit.Must(f.model(ctx, count.Counter{Workers: 1}))
				want, wantLogs := results(t, fresh, weights, floats)
				got, logs := results(t, used, weights, floats)
				diff := cmp.Diff(firstSample(t, fresh, weights), firstSample(t, used, weights))
				diff += cmp.Diff(want, got) + cmp.Diff(wantLogs, logs)
				if diff != "" {
					t.Errorf("round %d (-fresh +used):\n%s", round, diff)
				}
			})
			if round == 0 {
				group.Wait()
			}
		}
		group.Wait()
	}
}

func TestAModelOfABipartiteGraphHasEveryMethod(t *testing.T) {
	ctx, rng := t.Context(), testkit.Rand(1)
	for method := count.Auto; method <= count.Series; method++ {
		g := testkit.Must(bipartite.Random(5, 7, 0.3, rng))
		m := testkit.Must(count.Counter{Method: method}.NewModel(ctx, g.Undirected()))
		if diff := testkit.Diff(testkit.Must(count.Sizes(ctx, g)), testkit.Must(m.Sizes(ctx))); diff != "" {
			t.Errorf("%v (-want +got):\n%s", method, diff)
		}
	}
	// Only the solvers that need sides can count this within such a limit.
	crown := testkit.Must(bipartite.Crown(150))
	m := testkit.Must(count.Counter{WorkLimit: 1e8}.NewModel(ctx, crown.Undirected()))
	if diff := testkit.Diff(testkit.Must(count.Total(ctx, crown)), testkit.Must(m.Total(ctx))); diff != "" {
		t.Errorf("a crown (-want +got):\n%s", diff)
	}
}

// By MacMahon's formula.
func TestPlanePartitionsInABox(t *testing.T) {
	for _, box := range [][3]int{{1, 1, 3000}, {2, 3, 200}, {5, 5, 5}, {4, 6, 9}} {
		want := big.NewRat(1, 1)
		for i := range box[0] {
			for k := range box[1] {
				want.Mul(want, big.NewRat(int64(i+k+1+box[2]), int64(i+k+1)))
			}
		}
		f := planePartitions(box[0], box[1], box[2]).shuffled(testkit.Rand(1))
		if diff := testkit.Diff(want.Num(), testkit.Must(testkit.Must(f.model(t.Context(), count.Counter{})).Total(t.Context()))); diff != "" {
			t.Errorf("%v (-want +got):\n%s", box, diff)
		}
	}
}

// The separators of an order have many vertices and few entries, and the bound on the
// rounding must follow the entries. Turned upside down, a box is the same box.
func TestMarginalsOfAWideOrder(t *testing.T) {
	f := planePartitions(6, 7, 7)
	m, got := testkit.Must(f.model(t.Context(), count.Counter{Method: count.Sweep})), make([]float64, f.n)
	testkit.Must(m.LogSum(t.Context(), nil, got))
	want := make([]float64, f.n)
	for v := range want {
		want[v] = 1 - got[f.n-1-v]
	}
	if diff := cmp.Diff(want, got, nearly(f.n)); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestLogSumFarOutsideTheRangeOfFloats(t *testing.T) {
	ctx, f := t.Context(), anyTorus(3, 3)
	m, marginals := testkit.Must(f.model(ctx, count.Counter{})), make([]float64, f.n)
	// The six largest sets have three nodes, and nothing else counts.
	got := testkit.Must(m.LogSum(ctx, slices.Repeat([]float64{math.MaxFloat64}, f.n), marginals))
	diff := cmp.Diff(math.Log(6)+3*math.Log(math.MaxFloat64), got, cmpopts.EquateApprox(1e-15, 0)) +
		cmp.Diff(slices.Repeat([]float64{1.0 / 3}, f.n), marginals, nearly(f.n))
	got = testkit.Must(m.LogSum(ctx, slices.Repeat([]float64{math.SmallestNonzeroFloat64}, f.n), marginals))
	diff += cmp.Diff(make([]float64, 1+f.n), append(marginals, got), nearly(f.n))
	if diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestModelErrors(t *testing.T) {
	ctx, triangle := t.Context(), family{n: 3, edges: [][2]int{{0, 1}, {1, 2}, {2, 0}}}
	under := func(c count.Counter) *count.Model { return testkit.Must(triangle.model(ctx, c)) }
	m, sharded := under(count.Counter{}), under(count.Counter{Shard: count.Shard{Count: 2}})
	one, marginals := big.NewRat(1, 1), []float64{7, 7, 7}
	// sampling returns the error that ends the samples, and calls f at each set.
	sampling := func(ctx context.Context, m *count.Model, weights []*big.Rat, f func()) (last error) {
		for set, err := range m.Samples(ctx, weights, nil) {
			if last != nil || err != nil && set != nil {
				t.Errorf("got %v and %v, after %v", set, err, last)
			}
			last = err
			f()
		}
		return last
	}
	ended, cancel := context.WithCancel(ctx)
	stoppedSampling := sampling(ended, m, nil, cancel)
	var noGraph *multi.UndirectedGraph
	var noModel *count.Model
	for want, errs := range map[error][]error{
		count.ErrInvalid: {
			errorOf(count.NewModel(ctx, nil)), errorOf(count.NewModel(ctx, noGraph)), errorOf(count.NewDownsetModel(ctx, nil)),
			errorOf(triangle.model(ctx, count.Counter{Workers: -1})), errorOf(triangle.model(ctx, count.Counter{Method: count.Series})),
			errorOf(noModel.Total(ctx)), errorOf(new(count.Model).Sizes(ctx)), errorOf(noModel.LogSum(ctx, nil, nil)),
			errorOf(m.Weighted(ctx, []*big.Rat{})), errorOf(m.Weighted(ctx, []*big.Rat{one, nil, one})),
			errorOf(m.LogSum(ctx, []float64{1, 1}, marginals)), errorOf(m.LogSum(ctx, nil, marginals[:2])),
			errorOf(m.LogSum(ctx, []float64{1, -1, 1}, marginals)), errorOf(m.LogSum(ctx, []float64{1, math.NaN(), 1}, marginals)),
			errorOf(m.LogSum(ctx, []float64{math.Inf(1), 1, 1}, marginals)), errorOf(sharded.LogSum(ctx, nil, marginals)),
			sampling(ctx, m, []*big.Rat{one, one, big.NewRat(-1, 2)}, func() {}),
			sampling(ctx, sharded, nil, func() {}), sampling(ctx, noModel, nil, func() {}),
		},
		context.Canceled: {
			errorOf(triangle.model(ended, count.Counter{})), errorOf(m.Total(ended)), errorOf(m.LogSum(ended, nil, marginals)), stoppedSampling,
		},
		count.ErrTooLarge: {
			errorOf(testkit.Must(kings(20, 20).model(ctx, count.Counter{WorkLimit: 1e5})).Total(ctx)),
			errorOf(testkit.Must(randomFamily(testkit.Rand(1), 3000, 4, true).model(ctx, count.Counter{WorkLimit: 1e8})).LogSum(ctx, nil, nil)),
		},
	} {
		for i, err := range errs {
			if !errors.Is(err, want) {
				t.Errorf("call %d: got %v, want %v", i, err, want)
			}
		}
	}
	if diff := cmp.Diff([]float64{7, 7, 7}, marginals); diff != "" {
		t.Errorf("an error changed the marginals:\n%s", diff)
	}
}

func BenchmarkModel(b *testing.B) {
	grid := testkit.Must(bipartite.Grid(28, 28))
	bench(b, "grid-28-28/Total", testkit.Shuffled(grid, testkit.Rand(1)), count.Total)
	for _, test := range []struct {
		name string
		family
	}{
		{"grid-28-28", lattice([3]int{28, 28, 1}, false, [3]int{1, 0}, [3]int{0, 1})},
		{"kings-28-28", kings(28, 28)}, {"torus-13-13", anyTorus(13, 13)}, {"partitions-7-7-7", planePartitions(7, 7, 7)},
	} {
		f := test.shuffled(testkit.Rand(1))
		b.Run(test.name+"/Model", func(b *testing.B) {
			for b.Loop() {
				testkit.Must(testkit.Must(f.model(b.Context(), count.Counter{})).Total(b.Context()))
			}
		})
	}
	// One step of a fit, with a new model and with one that has its plan.
	f, rng := kings(12, 12), testkit.Rand(1)
	weights, marginals := make([]float64, f.n), make([]float64, f.n)
	for _, keep := range []bool{false, true} {
		b.Run(fmt.Sprintf("kings-12-12/LogSum/kept=%t", keep), func(b *testing.B) {
			var m *count.Model
			for b.Loop() {
				if m == nil || !keep {
					m = testkit.Must(f.model(b.Context(), count.Counter{}))
				}
				for v := range weights {
					weights[v] = 1 + rng.Float64()
				}
				testkit.Must(m.LogSum(b.Context(), weights, marginals))
			}
		})
	}
}
