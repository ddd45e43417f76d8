package series

import (
	"fmt"
	"testing"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/testkit"
)

// measure times planning and counting together, and reports how many estimated
// steps passed in a nanosecond.
func measure(b *testing.B, a *adjacency.Graph, m model, workers int) {
	b.ReportAllocs()
	var p *plan
	for b.Loop() {
		p = newPlan(testkit.Job(b, job.Settings{}), a, m)
		counts(b, p, a, workers)
	}
	b.ReportMetric(p.cost.Work*float64(b.N)/float64(b.Elapsed().Nanoseconds()), "steps/ns")
}

func byWorkers(b *testing.B, a *adjacency.Graph, m model) {
	for workers := 1; workers <= 2; workers++ {
		b.Run(fmt.Sprint("workers=", workers), func(b *testing.B) { measure(b, a, m, workers) })
	}
}

func BenchmarkSize10Regular500000(b *testing.B) {
	byWorkers(b, shuffled(regular(500000, 3), nil), model{order: 10})
}

func BenchmarkSize8Grid1000(b *testing.B) {
	byWorkers(b, shuffled(bipartite.Grid(1000, 1000)), model{order: 8})
}

func BenchmarkNeighborhoods5Regular50000(b *testing.B) {
	byWorkers(b, shuffled(regular(50000, 3), nil), model{true, 5})
}

// BenchmarkSize16Regular20000 is long enough to show what a second worker gains.
func BenchmarkSize16Regular20000(b *testing.B) {
	byWorkers(b, shuffled(regular(20000, 3), nil), model{order: 16})
}

func BenchmarkSize8Hubs(b *testing.B) {
	sparse := regular(100000, 3)
	for _, hubs := range []int{24, 48, 64} {
		b.Run(fmt.Sprint("hubs=", hubs), func(b *testing.B) { measure(b, plusHubs(sparse, hubs/2, hubs/2, 1000), model{order: 8}, 2) })
	}
}

// BenchmarkPaths runs a plan with and without each special path, on an input that suits it.
func BenchmarkPaths(b *testing.B) {
	j, cubic := testkit.Job(b, job.Settings{}), regular(9000, 3)
	conditionOn := func(p *plan, a *adjacency.Graph, hubs []hub) {
		*p = *plainPlan(a, p.model).withHubs(a, hubs).priced(j, a).finished(j, a)
	}
	var a *adjacency.Graph
	noHubs := func(p *plan) { conditionOn(p, a, nil) }
	noTwins := func(p *plan) {
		var single []hub
		for _, v := range hubVertices(p.hubs) {
			single = append(single, hub{left: a.IsLeft(v), twins: []int32{v}})
		}
		conditionOn(p, a, single)
	}
	manyHubs, large := plusHubs(cubic, 24, 24, 400), shuffled(regular(50000, 3), nil)
	grid := shuffled(bipartite.Grid(300, 300))
	for _, c := range []struct {
		name  string
		graph *adjacency.Graph
		model
		without func(*plan)
	}{
		{"hubs", plusHubs(cubic, 2, 2, 700), model{false, 8}, noHubs},
		{"left hubs", plusHubs(cubic, 3, 0, 500), model{true, 4}, noHubs},
		{"right hubs", plusHubs(cubic, 0, 3, 500), model{true, 4}, noHubs},
		{"twin hubs", plusTwinHubs(cubic, 2, 3, 1000), model{true, 3}, noTwins},
		{"room", categories(6000, 12), model{true, 5}, func(p *plan) { p.hubsPerVertex = maxHubs }},
		{"table", plusHubs(cubic, 12, 12, 300), model{false, 8}, func(p *plan) { p.tableOrder = 0 }},
		{"closed table", manyHubs, model{false, 7}, func(p *plan) { p.closedTable = false }},
		{"tail", plusHubs(regular(300, 3), 24, 0, 200), model{false, 7}, func(p *plan) { p.tail = 0 }},
		{"subtrees", manyHubs, model{false, 7}, func(p *plan) { p.manyHubs = maxHubs + 1 }},
		{"heavy first", plusHubs(regular(100000, 3), 100, 0, 150), model{true, 3},
			func(p *plan) { p.lightDegree = p.maxDegree }},
		{"messages", large, model{false, 10}, func(p *plan) { p.messages = false }},
		{"tight cycles", shuffled(regular(100000, 3), nil), model{true, 6},
			func(p *plan) { p.walked = tightCycle }},
		{"bulk", large, model{true, 5}, func(p *plan) { p.bulkRadius = a.Len() }},
		{"memo", grid, model{false, 10}, func(p *plan) { p.memoize = false }},
		{"siblings", grid, model{false, 12}, func(p *plan) { p.sortSiblings = false }},
		{"slide", grid, model{false, 10}, func(p *plan) { p.slide = false }},
		{"renumber", shuffled(holes(700)), model{false, 8}, func(p *plan) { p.renumber = false }},
		{"closed forms", shuffled(holes(100)), model{false, 10}, func(p *plan) { p.closed = 0 }},
		{"closed left forms", shuffled(regular(5000, 8), nil), model{true, 3},
			func(p *plan) { p.closed = 0 }},
	} {
		a = c.graph
		p := newPlan(j, a, c.model)
		run := func(b *testing.B) {
			for b.Loop() {
				counts(b, p, a, 2)
			}
		}
		b.Run(c.name+"/with", run)
		c.without(p)
		b.Run(c.name+"/without", run)
	}
}

// BenchmarkBounds makes the same walks under the sharp bound, and under the rough one.
func BenchmarkBounds(b *testing.B) {
	j, a, m := testkit.Job(b, job.Settings{}), adjacent(regular(2000, 3), nil), model{order: 14}
	for name, limit := range map[string]bound{
		"sharp": boundOf(a, a.Degrees(), m), "rough": roughBound(a, a.Degrees(), m),
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				c := newTelescope(a, plainPlan(a, m), j.Workers)
				testkit.Must(c.deleteAll(j, adjacency.Vertices(0, a.Left), m, limit))
			}
		})
	}
}

// BenchmarkGrowth shows time and memory against the number of vertices.
func BenchmarkGrowth(b *testing.B) {
	for _, n := range []int{1e4, 1e5, 1e6} {
		b.Run(fmt.Sprint("vertices=", n), func(b *testing.B) { measure(b, shuffled(regular(n/2, 3), nil), model{order: 8}, 1) })
	}
}

// BenchmarkCost checks the cost model: steps/ns should be near 1 on every row.
func BenchmarkCost(b *testing.B) {
	for _, c := range []struct {
		name  string
		graph *adjacency.Graph
	}{
		{"regular", shuffled(regular(10000, 4), nil)},
		{"knight", shuffled(bipartite.Knight(60, 60))},
		{"tree", shuffled(bipartite.New(50000, 50000, treeEdges(testkit.Rand(1), 50000)))},
		{"uneven", shuffled(bipartite.Random(20000, 20000, 3.0/20000, testkit.Rand(1)))},
		{"hubs", plusHubs(regular(20000, 3), 3, 3, 2000)},
	} {
		b.Run(c.name+"/k=8", func(b *testing.B) { measure(b, c.graph, model{order: 8}, 1) })
		b.Run(c.name+"/l=4", func(b *testing.B) { measure(b, c.graph, model{true, 4}, 1) })
	}
}

func BenchmarkTiny(b *testing.B) {
	j, a := testkit.Job(b, job.Settings{}), adjacent(bipartite.Grid(3, 4))
	b.Run("cost", func(b *testing.B) {
		for b.Loop() {
			Sizes(j, a, 4)
		}
	})
	b.Run("count", func(b *testing.B) {
		for b.Loop() {
			testkit.Must(Sizes(j, a, 4).Run(j))
		}
	})
}
