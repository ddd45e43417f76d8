package ordering

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/testkit"
)

// BenchmarkOrders times each way to an order, and reports the steps of the sweep along
// it. Each graph suits another of them.
func BenchmarkOrders(b *testing.B) {
	j, a := testkit.Job(b, job.Settings{}), new(algebra.Total())
	for name, g := range map[string]*problem.Graph{
		"grid":  coreOf(j, testkit.Must(bipartite.Grid(20, 20))),
		"kings": problem.Of(kings(20), a),
		"torus": coreOf(j, testkit.Must(bipartite.Torus(14, 14))),
		"cubic": coreOf(j, testkit.Must(bipartite.RandomRegular(75, 3, testkit.Rand(1)))),
	} {
		overCorners := func(s *Search, order func(first, second []int32) []int32) {
			corners := landmarks(j, &g.Rows, 3)
			for i := range corners {
				s.try(order(corners[i], corners[(i+1)%len(corners)]))
			}
		}
		rim := func(first, second []int32) []int32 { return rimOrder(&g.Rows, first, second) }
		for way, improve := range map[string]func(*Search){
			"degree": func(*Search) {},
			"fronts": func(s *Search) { overCorners(s, frontOrder) },
			"rims":   func(s *Search) { overCorners(s, rim) },
			"smooth": func(s *Search) { s.try(smoothOrder(&g.Rows, rand.NewPCG(0, 0))) },
			"straightened": func(s *Search) {
				random := rand.NewPCG(0, 0)
				order := smoothOrder(&g.Rows, random)
				straighten(j, &g.Rows, order, firstPasses, random)
				s.try(order)
			},
			"greedy":   func(s *Search) { s.Widen(math.Inf(1)) },
			"annealed": func(s *Search) { s.Finish(math.Inf(1)) },
		} {
			b.Run(name+"/"+way, func(b *testing.B) {
				var s *Search
				for b.Loop() {
					s = Start(j, g, a)
					improve(s)
				}
				b.ReportMetric(s.Work(), "steps")
			})
		}
	}
}
