package count_test

import (
	"context"
	"math/rand/v2"
	"testing"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/count"
	"github.com/sharpbis/bis/internal/testkit"
)

// box returns the cube of n×n×n points, as n grids joined point to point.
func box(n int) (*bipartite.Graph, error) {
	var edges []bipartite.Edge
	for p := range n * n * n { // with n odd, a point's number gives its class and its index
		for _, step := range []int{1, n, n * n} {
			if q := p + step; p/step%n+1 < n {
				edges = append(edges, bipartite.Edge{U: []int{p, q}[p%2] / 2, V: []int{q, p}[p%2] / 2})
			}
		}
	}
	return bipartite.New((n*n*n+1)/2, n*n*n/2, edges)
}

// holes returns an n×n grid from which each square is missing with probability p.
func holes(n int, p float64, rng *rand.Rand) (*bipartite.Graph, error) {
	g := testkit.Must(bipartite.Grid(n, n))
	kept := func(side bipartite.Side) (vertices []int) {
		for v := range g.Len(side) {
			if rng.Float64() >= p {
				vertices = append(vertices, v)
			}
		}
		return vertices
	}
	return g.Induced(bipartite.Set{Left: kept(bipartite.Left), Right: kept(bipartite.Right)})
}

func bench[T any](b *testing.B, name string, g *bipartite.Graph, f func(context.Context, *bipartite.Graph) (T, error)) {
	g = testkit.Shuffled(g, testkit.Rand(1))
	b.Run(name, func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			testkit.Must(f(b.Context(), g))
		}
	})
}

// The graphs are of the families and sizes of the comparison with model counters.
func BenchmarkTotal(b *testing.B) {
	rng := testkit.Rand(1)
	bench(b, "grid-18-18", testkit.Must(bipartite.Grid(18, 18)), count.Total)
	bench(b, "torus-12-12", testkit.Must(bipartite.Torus(12, 12)), count.Total)
	bench(b, "box-5-5-5", testkit.Must(box(5)), count.Total)
	bench(b, "knight-11", testkit.Must(bipartite.Knight(11, 11)), count.Total)
	bench(b, "cube-6", testkit.Must(bipartite.Hypercube(6)), count.Total)
	bench(b, "regular-75-3", testkit.Must(bipartite.RandomRegular(75, 3, rng)), count.Total)
	bench(b, "regular-50-4", testkit.Must(bipartite.RandomRegular(50, 4, rng)), count.Total)
	bench(b, "holes-40-25", testkit.Must(holes(40, 0.25, rng)), count.Total)
	bench(b, "gnp-50-50-15", testkit.Must(bipartite.Random(50, 50, 0.15, rng)), count.Total)
	bench(b, "crown-200", testkit.Must(bipartite.Crown(200)), count.Total)
}

func BenchmarkTinyGraph(b *testing.B) {
	g := testkit.Must(bipartite.Random(6, 6, 0.4, testkit.Rand(1)))
	bench(b, "Total", g, count.Total)
	bench(b, "Sizes", g, count.Sizes)
	bench(b, "Max", g, count.Max)

	// The total of this grid is quicker with no plan, and its polynomial with one.
	grid := testkit.Must(bipartite.Grid(6, 7))
	for _, method := range []count.Method{count.Auto, count.Sweep} {
		c := count.Counter{Method: method}
		bench(b, "grid/Total/"+method.String(), grid, c.Total)
		bench(b, "grid/Sizes/"+method.String(), grid, c.Sizes)
	}
}

func BenchmarkSemirings(b *testing.B) {
	g := testkit.Must(bipartite.Grid(18, 18))
	bench(b, "Total", g, count.Total)
	bench(b, "Sizes", g, count.Sizes)
	bench(b, "NewSampler", g, count.NewSampler)
	bench(b, "VertexCounts", g, func(ctx context.Context, g *bipartite.Graph) (int, error) {
		left, _, err := count.VertexCounts(ctx, g)
		return len(left), err
	})
	sampler := testkit.Must(count.NewSampler(b.Context(), g))
	bench(b, "Sample", g, func(ctx context.Context, _ *bipartite.Graph) (bipartite.Set, error) { return sampler.Sample(ctx, nil) })
}
