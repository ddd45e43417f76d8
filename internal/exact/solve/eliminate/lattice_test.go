package eliminate

import (
	"math"
	"math/big"
	"testing"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/solve/ordering"
	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/testkit"
)

// board links each cell of a box to those that the moves lead to, and numbers the
// cells at random. A move may leave by one face and return by the other if wraps is set.
func board(link problem.Link, sides [3]int, wraps bool, moves ...[3]int) problem.Shape {
	number := testkit.Rand(1).Perm(sides[0] * sides[1] * sides[2])
	var links []problem.Edge
	for cell := range number {
		for _, move := range moves {
			target, stride, inside := 0, 1, true
			for axis, side := range sides {
				to := cell/stride%side + move[axis]
				inside = inside && (wraps || 0 <= to && to < side)
				target += (to + side) % side * stride
				stride *= side
			}
			if inside {
				links = append(links, problem.Edge{From: int32(number[cell]), To: int32(number[target]), Link: link})
			}
		}
	}
	return problem.Linked(len(number), links)
}

func kings(rows, cols int) problem.Shape {
	return board(problem.Excludes, [3]int{rows, cols, 1}, false, [][3]int{{1}, {0, 1}, {1, 1}, {1, -1}}...)
}

func torus(n int) problem.Shape {
	return board(problem.Excludes, [3]int{n, n, 1}, true, [][3]int{{1}, {0, 1}}...)
}

// chains returns the product of three chains, whose downsets are the plane partitions in a box.
func chains(a, b, c int) problem.Shape {
	return board(problem.Implies, [3]int{a, b, c}, false, [][3]int{{-1}, {0, -1}, {0, 0, -1}}...)
}

// macMahon returns the number of plane partitions in a box.
func macMahon(a, b, c int) *big.Int {
	product := big.NewRat(1, 1)
	for i := range a {
		for k := range b {
			product.Mul(product, big.NewRat(int64(i+k+c+1), int64(i+k+1)))
		}
	}
	return product.Num()
}

func planned(j *job.Job, g *problem.Graph, a *algebra.Semiring, p problem.Purpose) *Sweep {
	return New(j, g, a, ordering.Start(j, g, a).Finish(math.Inf(1)), p)
}

func TestKnownTotals(t *testing.T) {
	for name, test := range map[string]struct {
		shape problem.Shape
		want  string
	}{
		"kings":            {kings(16, 16), "44222017282082621251230960522832336"}, // OEIS A063443
		"an odd torus":     {torus(11), "2590618817013278596997"},                  // OEIS A027683
		"plane partitions": {chains(6, 6, 6), macMahon(6, 6, 6).String()},
	} {
		j, a := testkit.Job(t, job.Settings{Workers: 3}), new(algebra.Total())
		s := planned(j, problem.Of(test.shape, a), a, problem.Summing)
		if got := testkit.Must(s.Sum(j, a.BaseWeights(), problem.Assignment{})).Int(); got.String() != test.want {
			t.Errorf("%s: got %v, want %s", name, got, test.want)
		}
	}
}

func TestPlansAreCheapAndEstimatesNear(t *testing.T) {
	for name, test := range map[string]struct {
		shape problem.Shape
		work  float64 // of a straight front, with some room
	}{
		"kings":             {kings(20, 20), 4e7},
		"kings, on a strip": {kings(16, 60), 3e7},
		"an odd torus":      {torus(11), 3e7},
		"plane partitions":  {chains(6, 6, 6), 1e7},
	} {
		const doubt = 8
		j, a := testkit.Job(t, job.Settings{}), new(algebra.Total())
		g := problem.Of(test.shape, a)
		search := ordering.Start(j, g, a)
		work := New(j, g, a, search.Finish(math.Inf(1)), problem.Summing).Cost().Work
		if work > test.work || search.Work() > doubt*work || work > doubt*search.Work() {
			t.Errorf("%s: the sweep takes %.2g steps and its estimate is %.2g, want at most %.2g",
				name, work, search.Work(), test.work)
		}
	}
}

// A plane partition and its complement in the box have as many cubes together as the box.
func TestMarginalsOfPlanePartitions(t *testing.T) {
	const a, b, c = 4, 5, 6
	total := new(algebra.Total())
	g, roomy := problem.Of(chains(a, b, c), total), testkit.Job(t, job.Settings{Workers: 3})
	whole := planned(roomy, g, total, problem.Marginalizing)
	tight := testkit.Job(t, job.Settings{MemoryLimit: int64(whole.cost.Memory / 2)})
	conditioned := New(tight, g, total, whole.order, problem.Marginalizing)
	if len(conditioned.cut) == 0 {
		t.Error("no vertex was conditioned on")
	}
	want := new(big.Int).Mul(macMahon(a, b, c), big.NewInt(a*b*c/2))
	for _, s := range []*Sweep{whole, conditioned} {
		_, counts, err := s.Marginals(roomy, total.BaseWeights())
		cubes := new(big.Int)
		for _, count := range testkit.Must(counts, err) {
			cubes.Add(cubes, count.Int())
		}
		if cubes.Cmp(want) != 0 {
			t.Errorf("with the cut %v, the partitions have %v cubes, want %v", s.cut, cubes, want)
		}
	}
}

func TestFloatsRoundAlikeOnAnyWorkers(t *testing.T) {
	shape, rng := kings(10, 10), testkit.Rand(5)
	fugacities := make([]algebra.Fugacity, shape.Len())
	for v := range fugacities {
		fugacities[v] = algebra.Fugacity{In: 1 + rng.Float64()}
	}
	a := new(algebra.Real(fugacities, adjacency.Vertices(0, shape.Len())))
	s := planned(testkit.Job(t, job.Settings{}), problem.Of(shape, a), a, problem.Marginalizing)
	s.tuning.shareWork = 0
	marginalsOn := func(workers int) (marginals []float64) {
		_, counts, err := s.Marginals(testkit.Job(t, job.Settings{Workers: workers}), a.BaseWeights())
		for _, count := range testkit.Must(counts, err) {
			x, _ := count.Float()
			marginals = append(marginals, x.Float64())
		}
		return marginals
	}
	if diff := testkit.Diff(marginalsOn(1), marginalsOn(5)); diff != "" {
		t.Errorf("(-one worker +five):\n%s", diff)
	}
}
