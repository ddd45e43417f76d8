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
