package series

import (
	"math/rand/v2"
	"slices"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/convert"
	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/testkit"
)

func adjacent(g *bipartite.Graph, err error) *adjacency.Graph {
	return testkit.Must(convert.Graph(testkit.Must(g, err)))
}

func shuffled(g *bipartite.Graph, err error) *adjacency.Graph {
	return adjacent(testkit.Shuffled(testkit.Must(g, err), testkit.Rand(1)), nil)
}

func regular(n, degree int) *bipartite.Graph {
	return testkit.Must(bipartite.RandomRegular(n, degree, testkit.Rand(1)))
}

// treeEdges draws a random tree on n + n vertices.
func treeEdges(rng *rand.Rand, n int) []bipartite.Edge {
	edges := []bipartite.Edge{{}}
	for v := 1; v < n; v++ {
		edges = append(edges, bipartite.Edge{U: v, V: rng.IntN(v)}, bipartite.Edge{U: rng.IntN(v + 1), V: v})
	}
	return edges
}

// sparse draws a graph with long cycles: a tree, or a regular graph of low
// degree, with a few edges more.
func sparse(rng *rand.Rand, n int) *bipartite.Graph {
	edges := treeEdges(rng, n)
	if degree := rng.IntN(4); degree > 0 {
		edges = slices.Collect(testkit.Must(bipartite.RandomRegular(n, degree, rng)).Edges())
	}
	for range rng.IntN(n/4+1) * rng.IntN(2) {
		edges = append(edges, bipartite.Edge{U: rng.IntN(n), V: rng.IntN(n)})
	}
	return testkit.Must(bipartite.New(n, n, edges))
}

// plusHubs adds vertices to each class, and joins each to the given number of
// the other class, hubs included.
func plusHubs(g *bipartite.Graph, leftHubs, rightHubs, degree int) *adjacency.Graph {
	rng, edges := testkit.Rand(1), slices.Collect(g.Edges())
	left, right := g.Len(bipartite.Left)+leftHubs, g.Len(bipartite.Right)+rightHubs
	for u := left - leftHubs; u < left; u++ {
		for _, v := range rng.Perm(right)[:min(degree, right)] {
			edges = append(edges, bipartite.Edge{U: u, V: v})
		}
	}
	for v := right - rightHubs; v < right; v++ {
		for _, u := range rng.Perm(left)[:min(degree, left)] {
			edges = append(edges, bipartite.Edge{U: u, V: v})
		}
	}
	return shuffled(bipartite.New(left, right, edges))
}

// plusTwinHubs adds as many hubs to each class, each with the given number of twins, itself
// included. The first left hub and the first right one are adjacent.
func plusTwinHubs(g *bipartite.Graph, hubs, twins, degree int) *adjacency.Graph {
	rng, edges := testkit.Rand(1), slices.Collect(g.Edges())
	left, right := g.Len(bipartite.Left), g.Len(bipartite.Right)
	for first := 0; first < hubs*twins; first += twins {
		us, vs := rng.Perm(left)[:degree], rng.Perm(right)[:degree]
		for twin := first; twin < first+twins; twin++ {
			for i := range degree {
				edges = append(edges,
					bipartite.Edge{U: left + twin, V: vs[i]},
					bipartite.Edge{U: us[i], V: right + twin})
			}
		}
	}
	for i := range twins * twins {
		edges = append(edges, bipartite.Edge{U: left + i/twins, V: right + i%twins})
	}
	return shuffled(bipartite.New(left+hubs*twins, right+hubs*twins, edges))
}

// holes returns an n by n grid that lacks a tenth of its edges.
func holes(n int) (*bipartite.Graph, error) {
	rng, g := testkit.Rand(1), testkit.Must(bipartite.Grid(n, n))
	edges := slices.Collect(g.Edges())
	edges = slices.DeleteFunc(edges, func(bipartite.Edge) bool { return rng.IntN(10) == 0 })
	return bipartite.New(g.Len(bipartite.Left), g.Len(bipartite.Right), edges)
}

// categories returns a path, with each left vertex joined to one of some right hubs.
func categories(n, hubs int) *adjacency.Graph {
	g := testkit.Must(bipartite.Path(n))
	left, right, edges := g.Len(bipartite.Left), g.Len(bipartite.Right), slices.Collect(g.Edges())
	for u := range left {
		edges = append(edges, bipartite.Edge{U: u, V: right + u%hubs})
	}
	return shuffled(bipartite.New(left, right+hubs, edges))
}
