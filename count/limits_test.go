package count_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/count"
	"github.com/sharpbis/bis/internal/cmd/workload"
	"github.com/sharpbis/bis/internal/testkit"
)

func errorOf[T any](_ T, err error) error { return err }

// everyCall returns the error of each method of c, by name.
func everyCall(ctx context.Context, c count.Counter, g *bipartite.Graph, k int) map[string]error {
	_, _, err := c.VertexCounts(ctx, g)
	return map[string]error{
		"Total": errorOf(c.Total(ctx, g)), "Max": errorOf(c.Max(ctx, g)), "MaxSize": errorOf(c.MaxSize(ctx, g)),
		"MaxSet": errorOf(c.MaxSet(ctx, g)), "Sizes": errorOf(c.Sizes(ctx, g)), "LeftSizes": errorOf(c.LeftSizes(ctx, g)),
		"Joint": errorOf(c.Joint(ctx, g)), "VertexCounts": err, "NewSampler": errorOf(c.NewSampler(ctx, g)),
		"HardCore":      errorOf(c.HardCore(ctx, g, big.NewRat(1, 2), big.NewRat(2, 1))),
		"k Size":        errorOf(c.Size(ctx, g, k)),
		"k LeftSize":    errorOf(c.LeftSize(ctx, g, k)),
		"k LeftMax":     errorOf(c.LeftMax(ctx, g, k)),
		"k LeftMaxSize": errorOf(c.LeftMaxSize(ctx, g, k)), "k Neighborhoods": errorOf(c.Neighborhoods(ctx, g, k)),
		"k NewSizeSampler": errorOf(c.NewSizeSampler(ctx, g, k)),
		"k CostOf":         errorOf(c.CostOf(ctx, g, count.Call{Problem: count.ProblemSize, K: k})),
	}
}

func TestInvalidArguments(t *testing.T) {
	ctx, g := t.Context(), testkit.Must(bipartite.Grid(3, 3))
	expect := func(what string, want error, errs map[string]error, prefix string) {
		for name, err := range errs {
			if strings.HasPrefix(name, prefix) && !errors.Is(err, want) {
				t.Errorf("%s, %s: got %v, want %v", what, name, err, want)
			}
		}
	}
	var noContext context.Context
	ended, cancel := context.WithCancel(ctx)
	cancel()
	expect("nil graph", count.ErrInvalid, everyCall(ctx, count.Counter{}, nil, 1), "")
	expect("nil context", count.ErrInvalid, everyCall(noContext, count.Counter{}, g, 1), "")
	expect("ended context", context.Canceled, everyCall(ended, count.Counter{}, g, 1), "")
	expect("negative size", count.ErrInvalid, everyCall(ctx, count.Counter{}, g, math.MinInt), "k ")
	expect("zero graph", nil, everyCall(ctx, count.Counter{}, new(bipartite.Graph), 0), "")
	expect("extreme settings", nil, everyCall(ctx, count.Counter{Workers: math.MaxInt, MemoryLimit: math.MaxInt64, WorkLimit: math.Inf(1), Method: count.Sweep}, g, 1), "")
	for _, c := range []count.Counter{
		{Workers: -1}, {MemoryLimit: -1}, {WorkLimit: math.NaN()}, {Method: -1}, {Method: count.Series + 1},
		{Shard: count.Shard{Index: 1}}, {Shard: count.Shard{Index: -1, Count: 2}}, {Shard: count.Shard{Count: 2}, Method: count.Series},
	} {
		expect("bad settings", count.ErrInvalid, everyCall(ctx, c, g, 1), "")
	}
	var sampler *count.Sampler
	expect("other", count.ErrInvalid, map[string]error{
		"nil fugacity":    errorOf(count.HardCore(ctx, g, nil, new(big.Rat))),
		"unknown problem": errorOf(count.CostOf(ctx, g, count.Call{Problem: -1})),
		"nil sampler":     errorOf(sampler.Sample(ctx, nil)),
		"zero sampler":    errorOf(new(count.Sampler).Sample(ctx, nil)),
		"nothing to draw": errorOf(count.NewSizeSampler(ctx, g, 6)),
		"wrong method":    errorOf(count.Counter{Method: count.Series}.NewSampler(ctx, g)),
		"sharded maxima":  errorOf(count.Counter{Shard: count.Shard{Count: 2}}.Max(ctx, g)),
	}, "")
}

func TestSizesThatNoSetHas(t *testing.T) {
	ctx, g := t.Context(), testkit.Must(bipartite.RandomRegular(500, 6, testkit.Rand(1)))
	for _, k := range []int{501, 1000, math.MaxInt} {
		got := []*big.Int{testkit.Must(count.Size(ctx, g, k)), testkit.Must(count.LeftSize(ctx, g, k)), testkit.Must(count.LeftMax(ctx, g, k))}
		if diff := testkit.Diff(numbers(0, 0, 0), append(got, testkit.Must(count.Neighborhoods(ctx, g, k))...)); diff != "" {
			t.Errorf("k = %d (-want +got):\n%s", k, diff)
		}
	}
	if got := testkit.Must(count.Size(ctx, g, 500)); got.Cmp(big.NewInt(2)) != 0 {
		t.Errorf("got %v largest sets, want the two classes", got)
	}
}

func TestRefusalSaysWhatToDo(t *testing.T) {
	hopeless := testkit.Must(bipartite.RandomRegular(500, 6, testkit.Rand(1)))
	if testing.Short() {
		hopeless = testkit.Must(bipartite.RandomRegular(5000, 6, testkit.Rand(1)))
	}
	for _, test := range []struct {
		err   error
		words []string
	}{
		{errorOf(count.Total(t.Context(), hopeless)), []string{"steps", "WorkLimit", "approx.Total"}},
		{errorOf(count.Counter{WorkLimit: 1e4}.Total(t.Context(), testkit.Must(bipartite.Grid(12, 12)))), []string{"needs about", "WorkLimit is 1e+04"}},
		{errorOf(count.Counter{WorkLimit: math.Inf(1)}.Sizes(t.Context(), testkit.Must(bipartite.New(500_000, 0, nil)))), []string{"GiB", "MemoryLimit"}},
	} {
		if !errors.Is(test.err, count.ErrTooLarge) || slices.ContainsFunc(test.words, func(w string) bool { return !strings.Contains(test.err.Error(), w) }) {
			t.Errorf("got %v, want ErrTooLarge with %q", test.err, test.words)
		}
	}
}

func TestALimitErrorNamesLimitsThatAdmitTheCall(t *testing.T) {
	ctx, grid := t.Context(), testkit.Must(bipartite.Grid(14, 14))
	total := func(g *bipartite.Graph) func(count.Counter) error {
		return func(c count.Counter) error { return errorOf(c.Total(ctx, g)) }
	}
	for name, test := range map[string]struct {
		counter      count.Counter
		call         func(count.Counter) error
		work, memory bool // which must be raised
	}{
		"a lattice":     {count.Counter{WorkLimit: 1}, total(grid), true, false},
		"a crown":       {count.Counter{WorkLimit: 1e3}, total(testkit.Must(bipartite.Crown(100))), true, false},
		"a dense graph": {count.Counter{WorkLimit: 1e5}, total(testkit.Must(workload.Generate("gnp-45-45-30-1"))), true, false},
		"hubs":          {count.Counter{WorkLimit: 1e6}, total(testkit.Must(workload.Generate("heavy-200-70-520-1"))), true, false},
		"a size":        {count.Counter{WorkLimit: 1e3}, func(c count.Counter) error { return errorOf(c.Size(ctx, grid, 9)) }, true, false},
		"a sampler": {
			count.Counter{MemoryLimit: 1 << 18}, func(c count.Counter) error { return errorOf(c.NewSampler(ctx, grid)) }, false, true,
		},
		"a pruned search": {
			count.Counter{WorkLimit: 1e4, Method: count.Subsets}, func(c count.Counter) error { return errorOf(c.LeftMax(ctx, grid, 5)) }, true, false,
		},
		"a hopeless graph": {count.Counter{}, total(testkit.Must(bipartite.RandomRegular(5000, 6, testkit.Rand(1)))), false, false},
	} {
		c, err := test.counter, test.call(test.counter)
		limit, ok := errors.AsType[*count.LimitError](err)
		if !ok || !errors.Is(err, count.ErrTooLarge) || limit.WorkLimit > 0 != test.work || limit.MemoryLimit > 0 != test.memory {
			t.Errorf("%s: got %#v", name, err)
			continue
		}
		c.WorkLimit, c.MemoryLimit = max(c.WorkLimit, limit.WorkLimit), max(c.MemoryLimit, limit.MemoryLimit)
		if test.work || test.memory {
			if err := test.call(c); err != nil {
				t.Errorf("%s, under %+v: %v", name, c, err)
			}
		}
	}
}

// A small core is cheap only in short numbers, and many of them add up.
func TestTinyCoresArePriced(t *testing.T) {
	price := func(g *bipartite.Graph, call count.Call) float64 {
		return testkit.Must(count.CostOf(t.Context(), g, call)).Work
	}
	weighted := func(n int) float64 {
		weights := make([]*big.Rat, n)
		for v := range weights {
			weights[v] = new(big.Rat).SetFloat64(math.Sqrt(float64(2 + v)))
		}
		call := count.Call{Problem: count.ProblemWeighted, Weights: &count.Weights{Left: weights[:n/2], Right: weights[n/2:]}}
		return price(testkit.Must(bipartite.Path(n)), call)
	}
	if tiny, larger := weighted(44), weighted(46); tiny < larger/2 || tiny > larger {
		t.Errorf("a weighted path of 44 vertices is priced at %.3g steps, and one of 46 at %.3g", tiny, larger)
	}
	grids := func(rows, cols int) float64 {
		copies := slices.Repeat([]*bipartite.Graph{testkit.Must(bipartite.Grid(rows, cols))}, 200)
		return price(testkit.Must(bipartite.Union(copies...)), count.Call{Problem: count.ProblemSampler})
	}
	if tiny, larger := grids(6, 7), grids(6, 8); tiny < larger/3 || tiny > 3*larger {
		t.Errorf("a sampler of grids of 42 vertices is priced at %.3g steps, and of 48 at %.3g", tiny, larger)
	}
}

func TestMemoryLimitTradesTime(t *testing.T) {
	ctx := t.Context()
	for _, g := range []*bipartite.Graph{
		testkit.Must(bipartite.RandomRegular(50, 3, testkit.Rand(1))), testkit.Must(bipartite.Grid(10, 10)), testkit.Must(bipartite.Torus(8, 8)),
	} {
		free := count.Counter{Method: count.Sweep}
		tight := free
		call := count.Call{Problem: count.ProblemSizes}
		roomy := testkit.Must(free.CostOf(ctx, g, call))
		tight.MemoryLimit = int64(roomy.Memory / 5)
		if cost := testkit.Must(tight.CostOf(ctx, g, call)); cost.Memory > float64(tight.MemoryLimit) || cost.Work <= roomy.Work {
			t.Errorf("%v: the cost is %+v under a limit of %d, and %+v without", g, cost, tight.MemoryLimit, roomy)
		}
		if diff := testkit.Diff(testkit.Must(free.Sizes(ctx, g)), testkit.Must(tight.Sizes(ctx, g))); diff != "" {
			t.Errorf("%v (-want +got):\n%s", g, diff)
		}
	}
}

func TestProgressRisesToOne(t *testing.T) {
	for _, g := range []*bipartite.Graph{testkit.Must(bipartite.Grid(14, 14)), testkit.Must(bipartite.Random(55, 55, 0.4, testkit.Rand(1)))} {
		var seen []float64 // unguarded, so that the race detector sees any overlap
		testkit.Must(count.Counter{Workers: 4, Progress: func(f float64) { seen = append(seen, f) }}.Total(t.Context(), g))
		if len(seen) < 10 || !slices.IsSorted(seen) || seen[0] < 0 || slices.Index(seen, 1) != len(seen)-1 {
			t.Errorf("%v: progress was %v", g, seen)
		}
	}
}

func TestStopMidwayLeavesNothing(t *testing.T) {
	before := runtime.NumGoroutine()
	for _, g := range []*bipartite.Graph{testkit.Must(bipartite.Grid(15, 15)), testkit.Must(bipartite.Random(60, 60, 0.4, testkit.Rand(1)))} {
		for name, call := range map[string]func(context.Context, count.Counter) (bool, error){
			"Sizes": func(ctx context.Context, c count.Counter) (bool, error) {
				sizes, err := c.Sizes(ctx, g)
				return sizes != nil, err
			},
			"VertexCounts": func(ctx context.Context, c count.Counter) (bool, error) {
				left, right, err := c.VertexCounts(ctx, g)
				return left != nil || right != nil, err
			},
		} {
			ctx, cancel := context.WithCancel(t.Context())
			if partial, err := call(ctx, count.Counter{Workers: 3, Progress: func(float64) { cancel() }}); partial || !errors.Is(err, context.Canceled) {
				t.Errorf("%s of %v: got a result (%v) and %v", name, g, partial, err)
			}
		}
	}
	for wait := 0; runtime.NumGoroutine() > before; wait++ {
		time.Sleep(time.Millisecond)
		if wait > 5000 { // a goroutine that is done takes a moment to go
			t.Fatalf("%d goroutines are left", runtime.NumGoroutine()-before)
		}
	}
}

// A countdown is a context that ends after it has been asked some number of times.
type countdown struct {
	context.Context
	mu   sync.Mutex
	left int
}

func (c *countdown) Err() error {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.left--
	if c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestStopAtAnyMoment(t *testing.T) {
	rng := testkit.Rand(5)
	for range testkit.Rounds(3) {
		g := midsized(rng)
		for _, c := range []count.Counter{{Method: count.Sweep}, {Method: count.Branch}, {}} {
			for name, call := range map[string]func(context.Context) (string, error){
				"Sizes": func(ctx context.Context) (string, error) { return text(c.Sizes(ctx, g)) },
				"Max":   func(ctx context.Context) (string, error) { return text(c.Max(ctx, g)) },
				"VertexCounts": func(ctx context.Context) (string, error) {
					left, _, err := c.VertexCounts(ctx, g)
					return text(left, err)
				},
				"Sample": func(ctx context.Context) (string, error) {
					sampler, err := c.NewSizeSampler(ctx, g, 5)
					if err != nil {
						return "", err
					}
					return text(sampler.Sample(ctx, testkit.Rand(1)))
				},
			} {
				want := testkit.Must(call(t.Context()))
				for polls := 0; ; polls += 1 + polls/4 {
					got, err := call(&countdown{Context: t.Context(), left: polls})
					if err == nil && got == want {
						break
					}
					if !errors.Is(err, context.Canceled) {
						t.Fatalf("%s by %v, stopped after %d polls: got %s and %v, want %s", name, c.Method, polls, got, err, want)
					}
				}
			}
		}
	}
}

func text[T any](result T, err error) (string, error) { return fmt.Sprint(result), err }

func TestResultsBelongToTheCaller(t *testing.T) {
	g := testkit.Must(bipartite.Knight(7, 7))
	want := testkit.Must(count.Sizes(t.Context(), g))
	var group sync.WaitGroup
	for range 8 {
		group.Go(func() {
			got := testkit.Must(count.Sizes(t.Context(), g))
			for k, n := range got { // growing one must not touch the next
				if n.Cmp(want[k]) != 0 {
					t.Errorf("size %d: got %v, want %v", k, n, want[k])
				}
				n.Lsh(n, 100)
			}
		})
	}
	group.Wait()
}

// The vertices of least degree have the least neighbourhoods, so pruning ends at once
// where no whole profile is in reach.
func TestLeftMaxIsPricedWithItsPruning(t *testing.T) {
	const l = 8
	g := testkit.Must(workload.Generate("heavy-900-225-3000-1"))
	whole := testkit.Must(count.CostOf(t.Context(), g, count.Call{Problem: count.ProblemNeighborhoods, K: l}))
	pruned := testkit.Must(count.CostOf(t.Context(), g, count.Call{Problem: count.ProblemLeftMax, K: l}))
	if pruned.Work > whole.Work/1e3 || pruned.Method != count.Subsets {
		t.Errorf("LeftMax costs %+v, and the whole profile %+v", pruned, whole)
	}
	want := testkit.Must(count.Counter{Method: count.Subsets}.LeftMax(t.Context(), g, l))
	got := testkit.Must(count.Counter{WorkLimit: pruned.Work}.LeftMax(t.Context(), g, l))
	if diff := testkit.Diff(want, got); diff != "" {
		t.Errorf("within its price (-want +got):\n%s", diff)
	}
}
