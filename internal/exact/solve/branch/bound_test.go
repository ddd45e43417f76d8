package branch

import (
	"math"
	"math/big"
	"testing"

	"github.com/sharpbis/bis/internal/cmd/workload"
	"github.com/sharpbis/bis/internal/convert"
	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/testkit"
)

// A tinyCase is a tiny graph as it comes, with a semiring and a purpose.
type tinyCase struct {
	name    string
	core    *problem.Graph
	a       *algebra.Semiring
	purpose problem.Purpose
}

func tinyCases() (cases []tinyCase) {
	rng := testkit.Rand(1)
	for _, name := range []string{
		"path-10", "path-24", "path-44", "grid-4-4", "grid-5-6", "grid-6-7", "cube-5", "crown-20", "tree-44-1",
		"gnp-8-8-30-1", "gnp-14-14-30-1", "gnp-22-22-10-1", "gnp-22-22-30-1", "gnp-22-22-60-1", "gnp-8-36-30-1",
	} {
		g := testkit.Must(convert.Graph(testkit.Must(workload.Generate(name))))
		factors := make([]algebra.Factor, g.Len())
		for v := range factors {
			factors[v] = algebra.Factor{Right: v >= g.Left, Out: big.NewInt(1 << 52), In: big.NewInt(rng.Int64N(1 << 53))}
		}
		total, sizes, joint := algebra.Total(), algebra.Sizes(g.Len()), algebra.Joint()
		hardCore := algebra.Fugacities(big.NewRat(3, 2), big.NewRat(2, 7))
		weighted := algebra.Weighted(factors, adjacency.Vertices(0, g.Len()))
		for _, c := range []tinyCase{
			{name: "total", a: &total},
			{name: "sizes", a: &sizes},
			{name: "joint", a: &joint},
			{name: "hard core", a: &hardCore},
			{name: "weighted", a: &weighted},
			{name: "vertex counts", a: &total, purpose: problem.Marginalizing},
			{name: "marginals", a: &weighted, purpose: problem.Marginalizing},
		} {
			c.name = name + "/" + c.name
			c.core = problem.Of(problem.TwoSided(g), c.a)
			cases = append(cases, c)
		}
	}
	return cases
}

func TestBoundIsNotFarBelowTheEstimate(t *testing.T) {
	const slack = 4
	j := testkit.Job(t, job.Settings{})
	for _, c := range tinyCases() {
		s := Bound(c.core, c.a, c.purpose)
		bound := s.Cost().Work
		s.Estimate(j, c.purpose, math.Inf(1), false)
		if !(slack*bound >= s.Cost().Work) {
			t.Errorf("%s: bounded by %.3g steps, and estimated at %.3g", c.name, bound, s.Cost().Work)
		}
	}
}

func BenchmarkBound(b *testing.B) {
	j := testkit.Job(b, job.Settings{Workers: 1})
	for _, c := range tinyCases() {
		b.Run(c.name, func(b *testing.B) {
			repeat(b, j, Bound(c.core, c.a, c.purpose), c.purpose, c.a.BaseWeights())
		})
	}
}
