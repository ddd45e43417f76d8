// Package solvertest checks an implementation of problem.Solver against the
// definition, in every semiring and for every purpose.
package solvertest

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/num"
	"github.com/sharpbis/bis/internal/testkit"
)

// A Maker prepares the solver under test.
type Maker func(*job.Job, *problem.Graph, *algebra.Semiring, problem.Purpose) problem.Solver

// Check runs solvers on the cores of seeded random graphs of the given families, or
// of TwoSided if none is given. It also checks that a solver is a plan, which outlives
// its job and serves other weights.
func Check(t *testing.T, settings job.Settings, rounds int, newSolver Maker, families ...Family) {
	for _, family := range orTwoSided(families) {
		t.Run(string(family), func(t *testing.T) {
			family.check(t, settings, rounds, newSolver)
			family.checkReuse(t, settings, newSolver)
		})
	}
}

func (f Family) check(t *testing.T, settings job.Settings, rounds int, newSolver Maker) {
	j, rng := testkit.Job(t, settings), testkit.Rand(1)
	huge := new(big.Rat).SetFrac(new(big.Int).Lsh(big.NewInt(3), 70), big.NewInt(7))
	for round := range testkit.Rounds(rounds) {
		input := f.input(rng, []int{0, 3, 150}[round%3])
		for _, test := range []struct {
			name      string
			semiring  algebra.Semiring
			marginals bool
			degree    int // of a set to draw, or noDraw
		}{
			{"totals", algebra.Total(), true, 0},
			{"sizes", algebra.Sizes(9), false, 3},
			{"left sizes", algebra.LeftSizes(2), false, noDraw},
			{"omissions", algebra.Omissions(3, 8), false, noDraw},
			{"maxima", algebra.Maxima(), false, noDraw},
			{"leading terms", algebra.Leading(3), false, noDraw},
			{"left omissions", algebra.LeftOmissions(9), false, noDraw},
			{"a negative fugacity", algebra.Fugacities(big.NewRat(1, 1), new(big.Rat).Neg(huge)), false, noDraw},
			{"floats", randomFloats(input, rng), true, noDraw},
			{"fugacities", algebra.Fugacities(huge, big.NewRat(1, 2)), false, noDraw},
			{"a weight for each vertex", randomWeights(input, rng), true, 0},
		} {
			a := &test.semiring
			cores, weights := Cores(j, input, a)
			for _, core := range cores {
				if core.Len() > mostVertices {
					continue
				}
				c := check{t, j, core, a, weights, newSolver}
				c.sums(rng)
				if test.marginals {
					c.marginals()
				}
				if test.degree != noDraw {
					c.draw(rng, test.degree)
				}
				if t.Failed() {
					t.Fatalf("in round %d, with %s", round, test.name)
				}
			}
		}
	}
}

const noDraw = -1

// mostVertices is the largest core for the definition. A twin of a vertex with links of
// both directions is not folded, so decorations can leave a larger one.
const mostVertices = 16

// randomWeights gives each vertex a base kind of its own. A few weigh 0 when In.
func randomWeights(g problem.Shape, rng *rand.Rand) algebra.Semiring {
	factors, kindOf := make([]algebra.Factor, g.Len()), make([]int32, g.Len())
	for v := range int32(g.Len()) {
		factors[v] = algebra.Factor{Right: !g.IsLeft(v), Out: big.NewInt(1 + rng.Int64N(3)), In: big.NewInt(1 + rng.Int64N(999))}
		if rng.IntN(8) == 0 {
			factors[v].In.SetInt64(0)
		}
		kindOf[v] = v
	}
	return algebra.Weighted(factors, kindOf)
}

// randomFloats gives each vertex a weight of its own: 1, moderate, extreme, or now
// and then 0.
func randomFloats(g problem.Shape, rng *rand.Rand) algebra.Semiring {
	fugacities := make([]algebra.Fugacity, g.Len())
	for v := range int32(g.Len()) {
		choices := []float64{1, 1 + rng.Float64(), math.Ldexp(1+rng.Float64(), rng.IntN(2000)-1000)}
		fugacities[v] = algebra.Fugacity{Right: !g.IsLeft(v), In: choices[rng.IntN(len(choices))]}
		if rng.IntN(8) == 0 {
			fugacities[v].In = 0
		}
	}
	return algebra.Real(fugacities, adjacency.Vertices(0, g.Len()))
}

type check struct {
	*testing.T
	job       *job.Job
	core      *problem.Graph
	semiring  *algebra.Semiring
	weights   []algebra.Weight
	newSolver Maker
}

func (c check) byDefinition(required map[int32]int) algebra.Value {
	return ByDefinition(c.core, c.semiring, c.weights, required)
}

func (c check) equal(what string, want, got algebra.Value) {
	c.Helper()
	Near(c, c.semiring, what, want, got, want)
}

// compare checks the degree of an exact sum, and its first terms in each variable.
func compare(t testing.TB, what string, terms int, want, got algebra.Value) {
	t.Helper()
	if want.Degree() != got.Degree() {
		t.Errorf("%s: the degree is %d, want %d", what, got.Degree(), want.Degree())
	}
	for row := range terms {
		for col := range terms {
			if w, g := want.Coefficient(row, col), got.Coefficient(row, col); w.Cmp(g) != 0 {
				t.Errorf("%s: the coefficient at (%d, %d) is %v, want %v", what, row, col, g, w)
			}
		}
	}
}

// Near checks that two sums are equal or, if the semiring rounds, that they differ by
// no more than their roundings of the scale.
func Near(t testing.TB, a *algebra.Semiring, what string, want, got, scale algebra.Value) {
	t.Helper()
	if !a.Rounds() {
		const terms = 10
		compare(t, what, terms, want, got)
		return
	}
	x, r := want.Float()
	y, s := got.Float()
	unit, _ := scale.Float()
	slack := unit.Times(2 * (r + s + 1) * num.Roundoff)
	if x.Add(slack).Less(y) || y.Add(slack).Less(x) {
		t.Errorf("%s: got %v, want %v", what, y.Big(), x.Big())
	}
}

func (c check) sums(rng *rand.Rand) {
	solver := c.newSolver(c.job, c.core, c.semiring, problem.Summing)
	sum := func(s problem.Assignment, required map[int32]int) {
		got := testkit.Must(solver.Sum(c.job, c.weights, s))
		c.equal(fmt.Sprint("the sum with the states ", required), c.byDefinition(required), got)
	}
	var s problem.Assignment
	required := make(map[int32]int)
	sum(s, required)
	// Split twice, as shards do: the second split meets vertices that are fixed.
	splits := 0
	for _, i := range rng.Perm(c.core.Len()) {
		v := int32(i)
		if splits == 2 || !s.Free(v) {
			continue
		}
		splits++
		for state := range 2 {
			required[v] = state
			sum(c.core.Fix(s, v, state), required)
		}
		required[v] = rng.IntN(2)
		s = c.core.Fix(s, v, required[v])
	}
	// Chance meets few void assignments, so look for one.
	for v := range int32(c.core.Len()) {
		if in := c.core.Fix(problem.Assignment{}, v, algebra.In); in.IsVoid() {
			sum(in, map[int32]int{v: algebra.In})
			break
		}
	}
}

func (c check) marginals() {
	total, counts, err := c.newSolver(c.job, c.core, c.semiring, problem.Marginalizing).Marginals(c.job, c.weights)
	c.equal("total", c.byDefinition(nil), testkit.Must(total, err))
	for v, count := range counts {
		want := c.byDefinition(map[int32]int{int32(v): algebra.In})
		// A marginal may come from a difference, so its scale is the total.
		Near(c, c.semiring, "a vertex's part", want, count, total)
	}
}

// draw checks that a draw is possible. Package count tests that draws are uniform.
func (c check) draw(rng *rand.Rand, degree int) {
	sampler := testkit.Must(c.newSolver(c.job, c.core, c.semiring, problem.Sampling).NewSampler(c.job, c.weights))
	if sampler.Sum().Coefficient(0, degree).Sign() == 0 {
		return
	}
	choices := make([]problem.Choice, c.core.Len())
	if err := sampler.Draw(c.job, rng, degree, choices); err != nil {
		c.Error(err)
		return
	}
	for v, choice := range choices {
		degree -= choice.Degree
		if c.weights[c.core.Kind[v]][choice.State].Coefficient(0, choice.Degree).Sign() == 0 {
			c.Errorf("vertex %d cannot be %+v", v, choice)
		}
	}
	if !Allowed(c.core, choices) {
		c.Errorf("the choices %v break an edge", choices)
	}
	if degree != 0 {
		c.Errorf("the degrees fall short by %d", degree)
	}
}
