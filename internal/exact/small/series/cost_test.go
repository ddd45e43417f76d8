package series

import (
	"errors"
	"math"
	"testing"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/fault"
	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/testkit"
)

// treeNodes deletes v, and counts the nodes of its walk tree to a depth.
func treeNodes(w *walkTree, v int32, depth int) float64 {
	w.remove(v)
	nodes, mark := 1.0, len(w.trail)
	for _, u := range w.Neighbors(v) {
		if depth > 0 && w.degree[u] >= 0 {
			nodes += treeNodes(w, u, depth-1)
			w.trail = append(w.trail, u)
		}
	}
	w.restoreNeighbors(mark)
	return nodes
}

func TestProbesMeasureTheWalkTrees(t *testing.T) {
	for name, a := range map[string]*adjacency.Graph{
		"regular": adjacent(regular(500, 4), nil),
		"grid":    shuffled(bipartite.Grid(30, 30)),
		"tree":    shuffled(bipartite.New(500, 500, treeEdges(testkit.Rand(1), 500))),
		"hubs":    plusHubs(regular(500, 2), 3, 3, 50),
	} {
		m, w := model{order: 9}, newWalkTree(a)
		roots, heavy := rootOrder(a, w.degree, plainPlan(a, m).lightDegree)
		s := newTreeSampler(testkit.Job(t, job.Settings{}), a, m, nil, a.Degrees())
		var got, want float64
		for _, group := range [][]stratum{s.stratify(0, heavy, strata/2, true), s.stratify(heavy, len(roots), strata, false)} {
			for _, level := range s.walks(roots, group, noCycle, mostProbes) {
				got += level.nodes
			}
		}
		for _, v := range roots {
			want += treeNodes(w, v, m.span()-3)
		}
		if got < want/2 || got > 2*want {
			t.Errorf("%s: estimated %.0f nodes, of %.0f", name, got, want)
		}
	}
}

func TestPlansSuitTheirGraphs(t *testing.T) {
	if testing.Short() {
		t.Skip("needs large graphs")
	}
	cubic := regular(10000, 3)
	if p := newPlan(testkit.Job(t, job.Settings{}), adjacent(cubic, nil), model{order: 10}); !p.messages || p.memoize {
		t.Errorf("regular graph: plan %+v, want messages", *p)
	}
	if p := newPlan(testkit.Job(t, job.Settings{}), shuffled(bipartite.Grid(100, 100)), model{order: 10}); p.messages || !p.memoize {
		t.Errorf("grid: plan %+v, want the memo", *p)
	}
	if p := newPlan(testkit.Job(t, job.Settings{}), plusHubs(cubic, 18, 18, 200), model{order: 8}); p.tableOrder == 0 || p.cost.Work > 2e9 {
		t.Errorf("three dozen hubs: a table of order %d and %.2g steps, want a cheap table", p.tableOrder, p.cost.Work)
	}
	for _, hubs := range [][3]int{{2, 2, 5000}, {0, 3, 9000}, {15, 15, 20000}} {
		a := plusHubs(cubic, hubs[0], hubs[1], hubs[2])
		for _, m := range []model{{false, 8}, {true, 4}} {
			if p := newPlan(testkit.Job(t, job.Settings{}), a, m); len(p.hubs) == 0 || p.cost.Work > 2e9 {
				t.Errorf("hubs %v, %+v: %d hubs and %.2g steps, want cheap conditioning", hubs, m, len(p.hubs), p.cost.Work)
			}
		}
	}
}

func TestHopelessOrdersDoNotFit(t *testing.T) {
	j, a := testkit.Job(t, job.Settings{}), adjacent(regular(5000, 6), nil)
	for _, order := range []int{40, 500, maxOrder, maxOrder + 1} {
		for _, cost := range []job.Cost{Sizes(j, a, order).Cost, Neighborhoods(j, a, order).Cost} {
			if j.Fits(cost) || math.IsNaN(cost.Work) || math.IsNaN(cost.Memory) {
				t.Errorf("order %d costs %+v", order, cost)
			}
		}
	}
	if _, err := Sizes(j, a, maxOrder+1).Run(j); !errors.Is(err, fault.ErrTooLarge) {
		t.Errorf("got %v, want ErrTooLarge", err)
	}
	if cost := Neighborhoods(j, a, math.MaxInt).Cost; !j.Fits(cost) {
		t.Errorf("an l past the left class costs %+v", cost)
	}
}

func TestWorkersFitIntoMemory(t *testing.T) {
	p := newPlan(testkit.Job(t, job.Settings{}), adjacent(regular(5000, 3), nil), model{order: 10})
	for workers := 1; workers <= 4; workers++ {
		limit := int64(p.cost.Memory + (float64(workers)-0.5)*p.workerMemory)
		if got := p.limitWorkers(testkit.Job(t, job.Settings{Workers: 4, MemoryLimit: limit})).Workers; got != workers {
			t.Errorf("%d workers within %d bytes, want %d", got, limit, workers)
		}
	}
}

func TestASmallHardCoreIsSeen(t *testing.T) {
	a := shuffled(bipartite.Union(testkit.Must(bipartite.Path(50000)), regular(200, 3)))
	j := testkit.Job(t, job.Settings{WorkLimit: 1e5})
	if cost := Sizes(j, a, 80).Cost; cost.Work < job.DefaultWorkLimit {
		t.Errorf("estimated only %.2g steps", cost.Work)
	}
}
