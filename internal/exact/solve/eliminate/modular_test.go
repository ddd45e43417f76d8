package eliminate

import (
	"math/big"
	"testing"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/convert"
	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/solve/ordering"
	"github.com/sharpbis/bis/internal/exact/solve/solvertest"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/testkit"
)

func TestModularByDefinition(t *testing.T) {
	rng := testkit.Rand(3)
	var modular, conditioned int
	solvertest.Check(t, job.Settings{}, 6, func(j *job.Job, core *problem.Graph, a *algebra.Semiring, p problem.Purpose) problem.Solver {
		s := New(j, core, a, randomOrder(core, rng.Perm), p)
		m := s.modular(j)
		if m == nil {
			return s
		}
		modular++
		if rng.IntN(2) == 0 {
			tight := *j
			tight.MemoryLimit = int64(m.cost.Memory / 2)
			m = s.modular(&tight)
			conditioned += len(m.residues.cut)
		}
		return m
	}, solvertest.All...)
	if modular == 0 || conditioned == 0 {
		t.Errorf("%d sweeps were modular, and they fixed %d vertices", modular, conditioned)
	}
}

func lattice(rows, cols int, a *algebra.Semiring) *problem.Graph {
	return problem.Of(problem.TwoSided(testkit.Must(convert.Graph(testkit.Must(bipartite.Grid(rows, cols))))), a)
}

func TestLatticeShortOfMemoryFixesNoVertex(t *testing.T) {
	for name, test := range map[string]struct {
		a          algebra.Semiring
		rows, cols int
	}{
		"total": {algebra.Total(), 40, 14},
		"sizes": {algebra.Sizes(70), 14, 10},
	} {
		a, core := &test.a, lattice(test.rows, test.cols, &test.a)
		roomy := testkit.Job(t, job.Settings{})
		var order []int32 // row by row, so that all the tables are alike
		for cell := range test.rows * test.cols {
			order = append(order, int32(cell/2+(cell/test.cols+cell)%2*core.Left))
		}
		whole := New(roomy, core, a, order, problem.Summing)
		tight := testkit.Job(t, job.Settings{MemoryLimit: int64(whole.modular(roomy).cost.Memory * 2 / 3)})
		s := New(tight, core, a, order, problem.Summing)
		if s.residues == nil || len(s.residues.cut) > 0 || !s.fits(tight) {
			t.Fatalf("%s: got a sweep of %+v that is not modular, or fixes vertices", name, s.cost)
		}
		want := testkit.Must(whole.Sum(roomy, a.BaseWeights(), problem.Assignment{}))
		got := testkit.Must(s.Sum(tight, a.BaseWeights(), problem.Assignment{}))
		if diff := testkit.Diff(a.Terms(want), a.Terms(got)); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
	}
}

func TestBoundIsAboveAndNear(t *testing.T) {
	const side = 12
	j, a := testkit.Job(t, job.Settings{}), new(algebra.Sizes(algebra.Uncut))
	g := lattice(side, side, a)
	s := New(j, g, a, ordering.Start(j, g, a).Order(), problem.Summing)
	terms, total := a.Terms(testkit.Must(s.Sum(j, a.BaseWeights(), problem.Assignment{}))), new(big.Int)
	for _, term := range terms {
		total.Add(total, term)
	}
	bits, degree := g.BoundSum(g.Terms(a, a.BaseWeights()))
	if want := int64(total.BitLen()); bits < want || bits > want*6/5 {
		t.Errorf("the bound is %d bits, and the sum has %d", bits, want)
	}
	if want := len(terms) - 1; degree < want || degree > want*11/10 {
		t.Errorf("the bound on the degree is %d, and the degree %d", degree, want)
	}
}
