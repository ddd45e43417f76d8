package listing

import (
	"errors"
	"slices"
	"testing"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/convert"
	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/testkit"
)

// Package count checks the search in words against the definition.
func TestBothClosureSearchesAgree(t *testing.T) {
	const most = 2000
	rng, enough := testkit.Rand(1), errors.New("enough")
	graphs := slices.Collect(testkit.AllGraphs(3, 3))
	graphs = append(graphs, testkit.Must(bipartite.Crown(64)), testkit.Must(bipartite.Path(128)))
	for range testkit.Rounds(40) {
		graphs = append(graphs, testkit.RandomGraph(rng, 9), testkit.Must(bipartite.Random(rng.IntN(65), rng.IntN(65), rng.Float64(), rng)))
	}
	for _, g := range graphs {
		var sets [2][]bipartite.Set
		for i, search := range []func(emitter, *adjacency.Graph, bool) error{maximalInWords, maximalByWatches} {
			e := emitter{job: testkit.Job(t, job.Settings{}), visit: func(set bipartite.Set) error {
				sets[i] = append(sets[i], set)
				if len(sets[i]) == most {
					return enough
				}
				return nil
			}}
			if err := search(e, testkit.Must(convert.Graph(g)), g.NumEdges()%2 == 0); err != nil && err != enough {
				t.Fatal(err)
			}
		}
		same := func(a, b bipartite.Set) bool { return slices.Equal(a.Left, b.Left) && slices.Equal(a.Right, b.Right) }
		if !slices.EqualFunc(sets[0], sets[1], same) {
			t.Fatalf("on %v (-words +watches):\n%s", slices.Collect(g.Edges()), testkit.Diff(sets[0], sets[1]))
		}
	}
}

func BenchmarkClosureSearches(b *testing.B) {
	g := testkit.Must(convert.Graph(testkit.Must(bipartite.Random(45, 45, 0.5, testkit.Rand(1)))))
	e := emitter{job: testkit.Job(b, job.Settings{}), visit: func(bipartite.Set) error { return nil }}
	for name, search := range map[string]func(emitter, *adjacency.Graph, bool) error{
		"words": maximalInWords, "watches": maximalByWatches,
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if err := search(e, g, false); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
