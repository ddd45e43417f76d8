package approx_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/sharpbis/bis/approx"
	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/count"
	"github.com/sharpbis/bis/internal/testkit"
	"github.com/sharpbis/bis/reduce"
)

// A task is a call that is complete but for its settings and context.
type task func(approx.Estimator, context.Context) (approx.Estimate, error)

// tasks returns one call for each algorithm. Each takes several stages.
func tasks(eps float64) map[string]task {
	sparse, dense := regular(200, 3), random(60, 60, 0.3)
	sample := func(p problem, m approx.Method, g *bipartite.Graph, k int) task {
		return func(e approx.Estimator, ctx context.Context) (approx.Estimate, error) {
			e.Method = m
			return p.estimate(e, ctx, g, k, eps, 0.01, testkit.Rand(1))
		}
	}
	return map[string]task{
		"auto":            sample(size, approx.Auto, sparse, 30),
		"strata by lists": sample(size, approx.Strata, sparse, 30),
		"strata by rows":  sample(size, approx.Strata, dense, 10),
		"uniform":         sample(size, approx.Uniform, dense, 6),
		"guided left":     sample(leftSize, approx.Strata, sparse, 12),
		"uniform left":    sample(leftSize, approx.Uniform, sparse, 4),
		"size by chains":  sample(size, approx.Chains, regular(20, 3), 10),
		"probable total": func(e approx.Estimator, ctx context.Context) (approx.Estimate, error) {
			e.Method = approx.Chains
			return e.ProbableTotal(ctx, copies(regular(20, 4), 2), eps, 0.01, testkit.Rand(1))
		},
		"total": func(e approx.Estimator, ctx context.Context) (approx.Estimate, error) {
			return e.Total(ctx, sparse, eps)
		},
	}
}

func bits(e approx.Estimate, err error) string {
	return fmt.Sprintf("%s %d %v", hexadecimal(e), e.Samples, err)
}

func TestWorkersDoNotChangeTheResult(t *testing.T) {
	eps := 0.05
	if testing.Short() {
		eps = 0.15
	}
	for name, run := range tasks(eps) {
		for _, limit := range []float64{0, 1e6} {
			var results [3]string
			var group sync.WaitGroup // which also has the calls share their graph
			for i, workers := range []int{1, 2, 7} {
				group.Go(func() { results[i] = bits(run(approx.Estimator{Workers: workers, WorkLimit: limit}, t.Context())) })
			}
			group.Wait()
			if results[0] != results[1] || results[0] != results[2] || limit == 0 && !strings.HasSuffix(results[0], "<nil>") {
				t.Errorf("%s, limit %g: %q", name, limit, results)
			}
		}
	}
}

// The workers that fit a small MemoryLimit must not decide which solver runs, or
// whether any does.
func TestWorkersDoNotChangeThePlan(t *testing.T) {
	const side = 45
	g := testkit.Must(bipartite.Random(side, side, 0.6, testkit.Rand(1)))
	left, right := slices.Repeat([]float64{0.3, 1.1, 2.7}, side/3), slices.Repeat([]float64{0.7, 1.9, 3.3}, side/3)
	for _, limit := range []float64{0, 1e9} {
		on := func(workers int) string {
			e := approx.Estimator{Workers: workers, MemoryLimit: 4 << 20, WorkLimit: limit}
			return bits(e.Weighted(t.Context(), g, left, right, 1e-8, 0.01, testkit.Rand(2)))
		}
		if one, many := on(1), on(16); one != many || !strings.HasSuffix(one, "<nil>") {
			t.Errorf("limit %g: %q on one worker, and %q on 16", limit, one, many)
		}
	}
}

func TestProgressRisesToOne(t *testing.T) {
	for name, run := range tasks(0.1) {
		var seen []float64
		_, err := run(approx.Estimator{Progress: func(f float64) { seen = append(seen, f) }}, t.Context())
		if err != nil || len(seen) < 2 || !slices.IsSorted(seen) || slices.Index(seen, 1) != len(seen)-1 {
			t.Errorf("%s: %v, %v", name, seen, err)
		}
	}
}

func TestContextEnds(t *testing.T) {
	for name, run := range tasks(0.02) {
		ctx, cancel := context.WithCancel(t.Context())
		if _, err := run(approx.Estimator{Progress: func(float64) { cancel() }}, ctx); !errors.Is(err, context.Canceled) {
			t.Errorf("%s, cancelled midway: %v", name, err)
		}
		cancel()
		if e, err := run(approx.Estimator{}, ctx); !errors.Is(err, context.Canceled) || e != (approx.Estimate{}) {
			t.Errorf("%s, cancelled beforehand: %v, %v", name, e, err)
		}
	}
}

func TestWorkLimit(t *testing.T) {
	for _, eps := range []float64{1e-4, math.SmallestNonzeroFloat64} {
		for name, run := range tasks(eps) {
			e, err := run(approx.Estimator{WorkLimit: 1e6}, t.Context())
			if !errors.Is(err, approx.ErrTooLarge) || !strings.Contains(err.Error(), "WorkLimit") || e.Value == nil {
				t.Errorf("%s, eps %g: got %v, %v", name, eps, e, err)
			}
		}
	}
}

// At the default limit, running to the end would take hours.
func TestHopelessCallsAreRefusedEarly(t *testing.T) {
	testkit.Long(t)
	g := regular(500, 9)
	_, errSize := approx.Size(t.Context(), g, 300, 0.1, 0.01, testkit.Rand(1))
	_, errLeft := approx.LeftSize(t.Context(), g, 200, 0.1, 0.01, testkit.Rand(1))
	for _, err := range []error{errSize, errLeft} {
		if !errors.Is(err, approx.ErrTooLarge) {
			t.Error(err)
		}
	}
}

func TestInvalidArguments(t *testing.T) {
	g, ctx := regular(5, 2), t.Context()
	check := func(cause string) func(approx.Estimate, error) {
		return func(e approx.Estimate, err error) {
			t.Helper()
			if !errors.Is(err, approx.ErrInvalid) || !strings.Contains(err.Error(), cause) || e != (approx.Estimate{}) {
				t.Errorf("bad %s: got %v, %v", cause, e, err)
			}
		}
	}
	var plain approx.Estimator
	for _, p := range []problem{size, leftSize} {
		check("graph")(p.estimate(plain, ctx, nil, 1, 0.1, 0.1, nil))
		check("context")(p.estimate(plain, nil, g, 1, 0.1, 0.1, nil))
		check("is -1")(p.estimate(plain, ctx, g, -1, 0.1, 0.1, nil))
		check("Workers")(p.estimate(approx.Estimator{Workers: -1}, ctx, g, 1, 0.1, 0.1, nil))
		check("WalkTree")(p.estimate(approx.Estimator{Method: approx.WalkTree}, ctx, g, 1, 0.1, 0.1, nil))
		check("Method(-1)")(p.estimate(approx.Estimator{Method: -1}, ctx, g, 1, 0.1, 0.1, nil))
	}
	for _, bad := range []float64{math.NaN(), math.Inf(1), -0.1, 0, 1} {
		check("eps")(approx.Size(ctx, g, math.MaxInt, bad, 0.1, nil))
		check("delta")(approx.Size(ctx, g, 1, 0.1, bad, nil))
		check("eps")(approx.LeftSize(ctx, g, 1, bad, 0.1, nil))
		check("delta")(approx.LeftSize(ctx, g, 1, 0.1, bad, nil))
		check("eps")(approx.Total(ctx, g, bad))
		check("eps")(approx.ProbableTotal(ctx, g, bad, 0.1, nil))
		check("delta")(approx.Weighted(ctx, g, nil, nil, 0.1, bad, nil))
		_, _, err := approx.Marginals(ctx, g, nil, nil, bad, 0.1, nil)
		check("eps")(approx.Estimate{}, err)
	}
	check("graph")(approx.Total(ctx, nil, 0.1))
	check("Chains")(chains.Total(ctx, g, 0.1))
	check("Uniform")(approx.Estimator{Method: approx.Uniform}.ProbableTotal(ctx, g, 0.1, 0.1, nil))
	check("Strata")(approx.Estimator{Method: approx.Strata}.Total(ctx, g, 0.1))
}

func TestNilSourceIsSeededAfresh(t *testing.T) {
	g := regular(200, 3)
	for _, src := range []rand.Source{nil, (*rand.Rand)(nil)} {
		draw := func() string {
			return bits(approx.Estimator{Method: approx.Strata}.Size(t.Context(), g, 20, 0.1, 0.1, src))
		}
		if first, second := draw(), draw(); first == second {
			t.Errorf("twice %s", first)
		}
	}
}

func TestNumbersAreTheCallers(t *testing.T) {
	e := testkit.Must(approx.Total(t.Context(), new(bipartite.Graph), 0.1))
	e.Value.SetInt64(5)
	e.Hi.SetInt64(7)
	if got := e.String(); got != "5 [1, 7]" {
		t.Error(got)
	}
}

func TestString(t *testing.T) {
	parse := func(text string) *big.Float {
		f, _, err := big.ParseFloat(text, 0, 64, big.ToNearestEven)
		return testkit.Must(f, err)
	}
	for want, numbers := range map[string][3]string{
		"0":                                       {"0", "0", "0"},
		"1000000000000":                           {"1e12", "1e12", "1e12"},
		"1235 [1200, 1300]":                       {"1234.5", "1200", "1300"},
		"1.000e+07 [9.000e+06, 1.100e+07]":        {"9999999", "9e6", "11e6"},
		"1.2345e+20 [1.2344e+20, 1.2346e+20]":     {"1.2345e20", "1.234419e20", "1.234511e20"},
		"1.235 [1.200, 1.301]":                    {"1.23456", "1.2001", "1.3001"},
		"12345678.25 [12345678.12, 12345678.38]":  {"12345678.25", "12345678.125", "12345678.375"},
		"5 [0, +Inf]":                             {"5", "0", "Inf"},
		"1.0715086071862673e+301 (known exactly)": {"0x1p1000", "0x1p1000", "0x1p1000"},
		"4.613e+301029995 [2.306e+301029995, 9.226e+301029995]": {"0x1p1000000000", "0x1p999999999", "0x1p1000000001"},
	} {
		if got := (approx.Estimate{Value: parse(numbers[0]), Lo: parse(numbers[1]), Hi: parse(numbers[2])}).String(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	if got := (approx.Estimate{}).String(); got != "no estimate" {
		t.Error(got)
	}
}

func TestSampledEndsThatMeetAreNotExact(t *testing.T) {
	g, met := testkit.Must(bipartite.Complete(5, 5)), 0
	for seed := range 10 {
		e := testkit.Must(approx.Estimator{Method: approx.Uniform}.Size(t.Context(), g, 4, 0.05, 0.5, testkit.Rand(seed)))
		if e.Lo.Cmp(e.Hi) == 0 {
			met++
		}
		if !strings.Contains(e.String(), "[") {
			t.Errorf("seed %d: %v from %d samples looks exact", seed, e, e.Samples)
		}
	}
	if met == 0 {
		t.Error("the ends never met")
	}
}

func TestLogRoundsOutwards(t *testing.T) {
	huge := new(big.Float).SetMantExp(big.NewFloat(1), 1<<30)
	nearOne := new(big.Float).SetPrec(200).Add(big.NewFloat(1), big.NewFloat(0x1p-100))
	for want, x := range map[float64]*big.Float{1 << 30 * math.Ln2: huge, 0x1p-100: nearOne, math.Ln10: big.NewFloat(10)} {
		value, lo, hi := approx.Estimate{Value: x, Lo: x, Hi: x}.Log()
		if !(lo < want && want < hi && lo <= value && value <= hi && hi-lo < 1e-13*max(want, 1)) {
			t.Errorf("got %g in [%g, %g], want %g", value, lo, hi, want)
		}
	}
	value, lo, hi := approx.Estimate{Value: big.NewFloat(1), Lo: new(big.Float), Hi: big.NewFloat(math.Inf(1))}.Log()
	if value != 0 || !math.IsInf(lo, -1) || !math.IsInf(hi, 1) {
		t.Errorf("got %g in [%g, %g]", value, lo, hi)
	}
	if value, _, _ := (approx.Estimate{}).Log(); !math.IsNaN(value) {
		t.Errorf("the zero Estimate has the logarithm %g", value)
	}
}

func TestOracleServesAReduction(t *testing.T) {
	const l, eps = 3, 0.2
	g := random(10, 8, 0.4)
	var oracle reduce.Oracle = approx.Oracle(approx.Estimator{Method: approx.Uniform}.LeftSize, eps, 1e-6, testkit.Rand(1))
	r := testkit.Must(reduce.LeftMaxToLeftSize(g, l, reduce.Tolerance{Factor: 1 / (1 - eps)}))
	bounds, err := r.Solve(t.Context(), oracle)
	if want := testkit.Must(count.LeftMax(t.Context(), g, l)); err != nil || bounds.Lo.Cmp(want) > 0 || bounds.Hi.Cmp(want) < 0 {
		t.Errorf("got %v, %v; want %v", bounds, err, want)
	}
}

func TestOracleErrors(t *testing.T) {
	silent := func(context.Context, *bipartite.Graph, int, float64, float64, rand.Source) (approx.Estimate, error) {
		return approx.Estimate{}, nil
	}
	for i, oracle := range []reduce.Oracle{
		approx.Oracle(nil, 0.1, 0.1, nil), approx.Oracle(approx.Size, 2, 0.1, nil), approx.Oracle(silent, 0.1, 0.1, nil),
	} {
		if n, err := oracle(t.Context(), regular(5, 2), 2); n != nil || !errors.Is(err, approx.ErrInvalid) {
			t.Errorf("oracle %d: got %v, %v", i, n, err)
		}
	}
}
