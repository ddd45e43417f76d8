package matching

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/convert"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/testkit"
	"github.com/sharpbis/bis/internal/testkit/brute"
)

// certify checks that the matching and the set are valid and that their sizes
// add up to the number of vertices, which proves both maximum. It returns the
// size of the set.
func certify(t *testing.T, g *bipartite.Graph) int {
	t.Helper()
	j, a := testkit.Job(t, job.Settings{}), testkit.Must(convert.Graph(g))
	set := testkit.Must(MaxSet(j, a))
	if !slices.IsSorted(set) {
		t.Fatalf("the set %v is not ascending", set)
	}
	held := make([]bool, a.Len())
	for _, v := range set {
		if held[v] || slices.ContainsFunc(a.Neighbors(v), func(w int32) bool { return held[w] }) {
			t.Fatalf("the set holds %d twice, or with a neighbour", v)
		}
		held[v] = true
	}
	phasesAlone := newMatcher(j, a)
	if err := phasesAlone.runPhases(); err != nil {
		t.Fatal(err)
	}
	for _, mate := range [][]int32{testkit.Must(Maximum(j, a)), phasesAlone.mate} {
		matched := 0
		for v, w := range mate {
			if w == none {
				continue
			}
			if int(mate[w]) != v || !slices.Contains(a.Neighbors(w), int32(v)) {
				t.Fatalf("%d and %d are no matched edge", v, w)
			}
			matched++
		}
		if matched/2+len(set) != a.Len() {
			t.Fatalf("%d matched edges and a set of %d on %d vertices", matched/2, len(set), a.Len())
		}
	}
	return len(set)
}

func TestAgainstDefinition(t *testing.T) {
	graphs := slices.Collect(testkit.AllGraphs(3, 3))
	rng := testkit.Rand(1)
	for range 500 {
		graphs = append(graphs, testkit.RandomGraph(rng, 7))
	}
	for _, g := range graphs {
		if got, want := certify(t, g), brute.Count(g).MaxSize(); got != want {
			t.Fatalf("a set of %d, want %d, on %v", got, want, slices.Collect(g.Edges()))
		}
	}
}

// families returns shuffled graphs of about side² vertices.
func families(side int) map[string]*bipartite.Graph {
	rng, n := testkit.Rand(2), side*side
	grid := testkit.Must(bipartite.Grid(side, side))
	kept := slices.DeleteFunc(slices.Collect(grid.Edges()), func(bipartite.Edge) bool { return rng.IntN(10) == 0 })
	graphs := map[string]*bipartite.Graph{
		"path":    testkit.Must(bipartite.Path(n)),
		"grid":    grid,
		"torus":   testkit.Must(bipartite.Torus(side, side)),
		"knight":  testkit.Must(bipartite.Knight(side, side)),
		"frayed":  testkit.Must(bipartite.New(grid.Len(bipartite.Left), grid.Len(bipartite.Right), kept)),
		"regular": testkit.Must(bipartite.RandomRegular(n/2, 3, rng)),
		"random":  testkit.Must(bipartite.Random(n/2, n/2, 8/float64(n), rng)),
	}
	for name, g := range graphs {
		graphs[name] = testkit.Shuffled(g, testkit.Rand(3))
	}
	return graphs
}

func TestLargeGraphs(t *testing.T) {
	for name, g := range families(60) {
		t.Run(name, func(t *testing.T) { certify(t, g) })
	}
}

func TestEndedContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	j := testkit.Must(job.Start(ctx, job.Settings{}))
	cancel()
	a := testkit.Must(convert.Graph(testkit.Must(bipartite.Path(100))))
	if _, err := MaxSet(j, a); !errors.Is(err, context.Canceled) {
		t.Errorf("MaxSet: got %v, want context.Canceled", err)
	}
	m := newMatcher(j, a)
	if err := m.runPhases(); !errors.Is(err, context.Canceled) {
		t.Errorf("the phases: got %v, want context.Canceled", err)
	}
}

func BenchmarkMaxSet(b *testing.B) {
	graphs := families(1000)
	graphs["tiny"] = testkit.Must(bipartite.Grid(4, 4))
	for name, g := range graphs {
		b.Run(name, func(b *testing.B) {
			j, a := testkit.Job(b, job.Settings{}), testkit.Must(convert.Graph(g))
			for b.Loop() {
				testkit.Must(MaxSet(j, a))
			}
		})
	}
}
