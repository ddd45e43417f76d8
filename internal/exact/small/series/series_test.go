package series

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/exact/small/profile"
	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/num"
	"github.com/sharpbis/bis/internal/testkit"
	"github.com/sharpbis/bis/internal/testkit/brute"
)

// counts runs a plan in its own model.
func counts(t testing.TB, p *plan, a *adjacency.Graph, workers int) []*big.Int {
	j := testkit.Job(t, job.Settings{Workers: workers})
	if p.leftOnly {
		return testkit.Must(p.neighborhoods(j, a))
	}
	return testkit.Must(p.sizes(j, a))
}

// randomPlan makes every choice of a plan at random, with up to most hubs.
func randomPlan(t testing.TB, rng *rand.Rand, a *adjacency.Graph, m model, most int) *plan {
	flip := func() bool { return rng.IntN(2) == 0 }
	p := plainPlan(a, m)
	if flip() {
		hubs := gatherHubs(testkit.Job(t, job.Settings{}), a, adjacency.ByFallingDegree(a.Degrees(), 0))
		p = p.withHubs(a, hubs[:rng.IntN(min(len(hubs), most)+1)])
	}
	if flip() {
		p.closed = rng.IntN(p.closed + 1)
	}
	if flip() {
		p.lightDegree = rng.IntN(6)
	}
	if flip() {
		p.manyHubs = 1
	}
	if flip() {
		p.walked = tightCycle
	}
	p.bulkRadius += rng.IntN(2) * a.Len()
	p.closedTable = flip()
	p.tail = rng.IntN(p.tail + 1)
	if !m.leftOnly && flip() {
		p.tableOrder = rng.IntN(min(maxCluster, m.order) + 1)
	}
	p.messages = flip()
	p.renumber = flip()
	p.sortSiblings = flip()
	p.memoize = flip()
	p.slide = p.memoize && flip()
	p.serial = flip()
	return p
}

func byDefinition(g *bipartite.Graph, m model) []*big.Int {
	if m.leftOnly {
		return brute.Neighborhoods(g, m.order)
	}
	table, sizes := brute.Count(g), make([]*big.Int, m.order+1)
	for k := range sizes {
		sizes[k] = table.Size(k)
	}
	return sizes
}

func TestEverySmallGraph(t *testing.T) {
	j := testkit.Job(t, job.Settings{})
	for left := range 4 {
		for right := range 4 {
			for g := range testkit.AllGraphs(left, right) {
				a := adjacent(g, nil)
				got := testkit.Must(Sizes(j, a, a.Len()).Run(j))
				if diff := testkit.Diff(byDefinition(g, model{order: a.Len()}), got); diff != "" {
					t.Fatalf("Sizes of %v:\n%s", a, diff)
				}
				l := g.NumEdges() % (left + 2)
				if diff := testkit.Diff(brute.Neighborhoods(g, l), testkit.Must(Neighborhoods(j, a, l).Run(j))); diff != "" {
					t.Fatalf("Neighborhoods(%d) of %v:\n%s", l, a, diff)
				}
				if want, got := brute.Count(g).LeftSize(l), profile.LeftSize(testkit.Must(Neighborhoods(j, a, l).Run(j)), a.Right); want.Cmp(got) != 0 {
					t.Fatalf("LeftSize(%d) of %v = %v, want %v", l, a, got, want)
				}
			}
		}
	}
}

func TestEveryPlanMeetsTheDefinition(t *testing.T) {
	rng := testkit.Rand(1)
	for range testkit.Rounds(1500) {
		g := testkit.RandomGraph(rng, 8)
		a := adjacent(g, nil)
		for _, m := range []model{{false, rng.IntN(a.Len() + 1)}, {true, rng.IntN(a.Left + 1)}} {
			p := randomPlan(t, rng, a, m, 7)
			if diff := testkit.Diff(byDefinition(g, m), counts(t, p, a, 1+rng.IntN(3))); diff != "" {
				t.Fatalf("plan %+v on %v:\n%s", *p, a, diff)
			}
		}
	}
}

// bareWalks runs the recursion with no short cut at all.
func bareWalks(t testing.TB, a *adjacency.Graph, m model) []*big.Int {
	p := plainPlan(a, m)
	p.closed = 0
	return counts(t, p, a, 1)
}

func TestEveryPlanAgreesOnSparseGraphs(t *testing.T) {
	rng := testkit.Rand(2)
	for range testkit.Rounds(150) {
		a := adjacent(sparse(rng, 4+rng.IntN(200)), nil)
		for _, m := range []model{{false, 1 + rng.IntN(8)}, {true, 1 + rng.IntN(4)}} {
			want := bareWalks(t, a, m)
			for trial := range 3 {
				p := randomPlan(t, rng, a, m, 3)
				p.messages = trial > 0
				if diff := testkit.Diff(want, counts(t, p, a, 1+rng.IntN(3))); diff != "" {
					t.Fatalf("plan %+v on %v:\n%s", *p, a, diff)
				}
			}
		}
	}
}

func TestMemoOnLattices(t *testing.T) {
	for name, a := range map[string]*adjacency.Graph{
		"grid":   shuffled(bipartite.Grid(30, 41)),
		"strip":  shuffled(bipartite.Grid(3, 200)),
		"torus":  shuffled(bipartite.Torus(20, 24)),
		"cycle":  shuffled(bipartite.Cycle(700)),
		"knight": shuffled(bipartite.Knight(3, 60)),
	} {
		for order := 1; order <= 7; order++ {
			for _, m := range []model{{false, order}, {true, (order + 1) / 2}} {
				p := plainPlan(a, m)
				p.useMemo()
				if diff := testkit.Diff(counts(t, plainPlan(a, m), a, 1), counts(t, p, a, 1+order%2)); diff != "" {
					t.Errorf("%s, %+v:\n%s", name, m, diff)
				}
			}
		}
	}
}

func TestMostOfARenumberedGridSlides(t *testing.T) {
	j, a := testkit.Job(t, job.Settings{}), shuffled(bipartite.Grid(100, 100))
	p := plainPlan(a, model{order: 8})
	p.useMemo()
	sliding := 0
	for _, steps := range testkit.Must(slides(j, testkit.Must(p.prepare(j, nil, a)))) {
		sliding += min(int(steps), 1)
	}
	if sliding < a.Len()*9/10 {
		t.Errorf("%d of %d vertices slide, want nine tenths", sliding, a.Len())
	}
}

func TestMemoWhereItDoesNotHelp(t *testing.T) {
	for name, a := range map[string]*adjacency.Graph{
		"a large ball":    plusHubs(regular(maxBall+10, 1), 1, 0, maxBall+10),
		"no two the same": adjacent(bipartite.Random(2000, 2000, 0.003, testkit.Rand(1))),
	} {
		p := plainPlan(a, model{order: 6})
		want := counts(t, p, a, 1)
		p.memoize = true
		if diff := testkit.Diff(want, counts(t, p, a, 1)); diff != "" {
			t.Errorf("%s:\n%s", name, diff)
		}
	}
}

// The formulas are those of OEIS A172228 and A201508 for grids and A172136 for
// knights, as whole coefficients of falling powers of n over k!.
func TestPublishedFormulas(t *testing.T) {
	for _, c := range []struct {
		name         string
		board        func(rows, cols int) (*bipartite.Graph, error)
		n, k         int
		coefficients []int64
	}{
		{"grid", bipartite.Grid, 100, 5, []int64{1, 0, -50, 40, 995, -1560, -8890, 21080, 24264, -97440, 59520}},
		{"grid", bipartite.Grid, 120, 8, []int64{1, 0, -140, 112, 8722, -13776, -309176, 726880, 6592369, -20974800,
			-80804780, 347456368, 445614588, -3115161504, 533820336, 11725156800, -12451057920}},
		{"knight", bipartite.Knight, 60, 5, []int64{1, 0, -90, 240, 3235, -16320, -40530, 396480, -231656, -3359520, 6509280}},
	} {
		want := new(big.Int)
		for _, coefficient := range c.coefficients {
			want.Mul(want, big.NewInt(int64(c.n))).Add(want, big.NewInt(coefficient))
		}
		want.Quo(want, new(big.Int).MulRange(1, int64(c.k)))
		j := testkit.Job(t, job.Settings{})
		got := testkit.Must(Sizes(j, shuffled(c.board(c.n, c.n)), c.k).Run(j))[c.k]
		if got.Cmp(want) != 0 {
			t.Errorf("%s %d, size %d: got %v, want %v", c.name, c.n, c.k, got, want)
		}
	}
}

func TestManyHubs(t *testing.T) {
	for _, c := range []struct {
		left, right, degree int
		model
	}{
		{9, 9, 40, model{false, 5}},
		{40, 40, 30, model{false, 3}},
		{4, 4, 1000, model{false, 5}},
		{5, 6, 40, model{true, 3}},
		{0, 14, 8, model{true, 2}},
		{3, 3, 1000, model{true, 3}},
	} {
		if testing.Short() {
			c.order--
		}
		a := plusHubs(regular(60, 2), c.left, c.right, c.degree)
		plain := plainPlan(a, c.model)
		want := counts(t, plain, a, 2)
		for workers := 1; workers <= 2; workers++ {
			p := plain.withHubs(a, gatherHubs(testkit.Job(t, job.Settings{}), a, adjacency.ByFallingDegree(a.Degrees(), 7)))
			if diff := testkit.Diff(want, counts(t, p, a, workers)); diff != "" {
				t.Errorf("%+v:\n%s", c, diff)
			}
		}
	}
}

// Left and right hubs have twins here, and some of them are adjacent.
func TestTwinHubs(t *testing.T) {
	j := testkit.Job(t, job.Settings{})
	a := plusTwinHubs(regular(40, 2), 2, 3, 25)
	hubs := gatherHubs(j, a, adjacency.ByFallingDegree(a.Degrees(), hubDegree))
	if len(hubs) != 4 || len(hubVertices(hubs)) != 12 {
		t.Fatalf("hubs %v, want four of three twins each", hubs)
	}
	for _, m := range []model{{false, 3}, {false, 5}, {true, 1}, {true, 2}, {true, 3}} {
		plain := plainPlan(a, m)
		p := plain.withHubs(a, hubs)
		if !m.leftOnly {
			p.tableOrder = closedTableOrder
		}
		if diff := testkit.Diff(counts(t, plain, a, 1), counts(t, p, a, 2)); diff != "" {
			t.Errorf("%+v:\n%s", m, diff)
		}
	}
}

// Tables are checked against walks, with hubs that are adjacent and share neighbours.
func TestTablesOfEveryOrder(t *testing.T) {
	j := testkit.Job(t, job.Settings{})
	for _, c := range []struct{ left, right, degree, k int }{{6, 6, 30, 8}, {32, 32, 12, 5}, {0, 9, 60, 9}} {
		a := plusHubs(regular(100, 2), c.left, c.right, c.degree)
		p := plainPlan(a, model{order: c.k})
		p = p.withHubs(a, gatherHubs(j, a, adjacency.ByFallingDegree(a.Degrees(), 0))[:c.left+c.right])
		want := counts(t, p, a, 2)
		for p.tableOrder = closedTableOrder; p.tableOrder <= min(maxCluster, c.k); p.tableOrder++ {
			if diff := testkit.Diff(want, counts(t, p, a, 1+p.tableOrder%2)); diff != "" {
				t.Errorf("%+v, table of order %d:\n%s", c, p.tableOrder, diff)
			}
		}
	}
}

// On this many vertices the sums of branches pass one word.
func TestTableSumsPastOneWord(t *testing.T) {
	const stars, leaves, k = 5, 4000, 8
	var edges []bipartite.Edge
	for v := range stars * leaves {
		edges = append(edges, bipartite.Edge{U: v / leaves, V: v})
	}
	a := adjacent(bipartite.New(stars, stars*leaves, edges))
	want := new(big.Int)
	for centers := range stars + 1 {
		ways := num.Binomial((stars-centers)*leaves, k-centers)
		want.Add(want, ways.Mul(ways, num.Binomial(stars, centers)))
	}
	p := plainPlan(a, model{order: k}).withHubs(a, gatherHubs(testkit.Job(t, job.Settings{}), a, adjacency.Vertices(0, stars)))
	p.tableOrder = maxCluster
	if diff := testkit.Diff(want, counts(t, p, a, 1)[k]); diff != "" {
		t.Error(diff)
	}
	if whole := a.Degrees(); tableFits(a, whole, maxCluster) || !tableFits(a, whole, closedTableOrder) {
		t.Errorf("with the centres in, a table must fit at order %d and not at %d", closedTableOrder, maxCluster)
	}
}

func TestEveryStageStops(t *testing.T) {
	rng, a := testkit.Rand(3), plusHubs(regular(300, 3), 2, 1, 50)
	for range testkit.Rounds(60) {
		ctx, cancel := context.WithCancel(t.Context())
		at, stopped := rng.Float64(), false
		j := testkit.Must(job.Start(ctx, job.Settings{Workers: 2, Progress: func(fraction float64) {
			if fraction > at {
				stopped = true
				cancel()
			}
		}}))
		p := randomPlan(t, rng, a, []model{{false, 6}, {true, 3}}[rng.IntN(2)], 3)
		p.work = workload{1, 1, 1, 1, 1, float64(len(p.hubs))}
		if _, err := p.expand(j, a); errors.Is(err, context.Canceled) != stopped {
			t.Errorf("plan %+v: error %v, but stopped is %v", *p, err, stopped)
		}
		cancel()
	}
}

// A lateContext ends once it has been asked a number of times.
type lateContext struct {
	context.Context
	looks int
}

func (c *lateContext) Err() error {
	c.looks--
	if c.looks < 0 {
		return context.Canceled
	}
	return nil
}

func TestOneEndlessWalkStops(t *testing.T) {
	a := adjacent(regular(500, 5), nil)
	for _, m := range []model{{false, 40}, {true, 20}} {
		j := testkit.Must(job.Start(&lateContext{t.Context(), 20}, job.Settings{Workers: 1}))
		if _, err := plainPlan(a, m).expand(j, a); !errors.Is(err, context.Canceled) {
			t.Errorf("%+v: got %v, want context.Canceled", m, err)
		}
	}
}
