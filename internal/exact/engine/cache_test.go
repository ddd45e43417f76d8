package engine

import (
	"math/big"
	"testing"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/convert"
	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/testkit"
)

func gridShape(rows, cols int) problem.Shape {
	return problem.TwoSided(testkit.Must(convert.Graph(testkit.Must(bipartite.Grid(rows, cols)))))
}

func TestCacheKeepsAPlanOnlyForItsLike(t *testing.T) {
	j, grid := testkit.Job(t, job.Settings{}), gridShape(8, 8)
	at := func(left, right int64) algebra.Semiring {
		return algebra.Fugacities(big.NewRat(left, 1), big.NewRat(right, 1))
	}
	for name, test := range map[string]struct {
		job      *job.Job
		shape    problem.Shape
		semiring algebra.Semiring
		method   Method
		reused   bool
	}{
		"other weights":      {j, grid, at(6, 2), Auto, true},
		"other workers":      {testkit.Job(t, job.Settings{Workers: 5}), grid, at(5, 3), Auto, true},
		"longer weights":     {j, grid, at(500, 3), Auto, false},
		"a weight of 1":      {j, grid, at(5, 1), Auto, false},
		"another arithmetic": {j, grid, at(-5, 3), Auto, false},
		"another graph":      {j, gridShape(4, 16), at(5, 3), Auto, false},
		"another method":     {j, grid, at(5, 3), Branch, false},
		"another limit":      {testkit.Job(t, job.Settings{MemoryLimit: 1 << 20}), grid, at(5, 3), Auto, false},
	} {
		cache := new(Cache)
		first := testkit.Must(Prepare(j, grid, at(5, 3), Options{Cache: cache}))
		second := testkit.Must(Prepare(test.job, test.shape, test.semiring, Options{Method: test.method, Cache: cache}))
		if reused := first.reduced == second.reduced; reused != test.reused {
			t.Errorf("%s: the plan is reused: %t", name, reused)
		}
		fresh := testkit.Must(Prepare(test.job, test.shape, test.semiring, Options{}))
		sum := func(e *Engine) *big.Int { return test.semiring.Integer(testkit.Must(e.Sum(test.job))) }
		if diff := testkit.Diff(sum(fresh), sum(second)); diff != "" {
			t.Errorf("%s (-fresh +cached):\n%s", name, diff)
		}
	}
}

func TestCacheForgetsTheLeastRecent(t *testing.T) {
	j, cache := testkit.Job(t, job.Settings{}), new(Cache)
	plan := func(k int) *Engine {
		return testkit.Must(Prepare(j, gridShape(7, 7), algebra.Sizes(k), Options{Cache: cache}))
	}
	used, unused := plan(1), plan(2)
	for k := range cachedPlans {
		plan(1)
		plan(3 + k)
	}
	if plan(1).reduced != used.reduced || plan(2).reduced == unused.reduced {
		t.Error("the plan in use should stay, and the other go")
	}
}
