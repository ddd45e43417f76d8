package peel_test

import (
	"fmt"
	"testing"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/count"
	"github.com/sharpbis/bis/internal/convert"
	"github.com/sharpbis/bis/internal/graph/peel"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/testkit"
)

// greedy takes out all that it is offered.
type greedy struct{ peel.Peeler }

func (*greedy) Leaf(_, _ int32) bool { return true }
func (*greedy) Settle(int32)         {}

func (g *greedy) Twins(class []int32) {
	for _, v := range class[1:] {
		g.Remove(v)
	}
}

func TestOnlyTheCycleIsLeft(t *testing.T) {
	const length = 6
	j, rng := testkit.Job(t, job.Settings{}), testkit.Rand(1)
	var rules greedy // one for all the graphs, so that its space is reused
	for round := range testkit.Rounds(30) {
		g := testkit.Must(convert.Graph(testkit.Decorated(testkit.Must(bipartite.Cycle(length)), rng, 100)))
		if err := rules.Reset(j, &g.Rows, nil); err != nil {
			t.Fatal(err)
		}
		if left := testkit.Must(rules.Run(j, &rules)); len(left) != length {
			t.Errorf("round %d: the vertices %v are left", round, left)
		}
	}
}

func TestCountsDoNotDependOnTheScans(t *testing.T) {
	g := testkit.Decorated(testkit.Must(bipartite.Cycle(6)), testkit.Rand(1), 200)
	want := testkit.Must(count.Total(t.Context(), g))
	for scans := range int64(2) {
		peel.SetScans(t, scans)
		if diff := testkit.Diff(want, testkit.Must(count.Total(t.Context(), g))); diff != "" {
			t.Errorf("with %d scans: %s", scans, diff)
		}
	}
}

// BenchmarkScans counts the sets of a graph that is made of pendants and twins alone.
func BenchmarkScans(b *testing.B) {
	g, rng := testkit.Must(bipartite.Path(2)), testkit.Rand(1)
	for g.Len(bipartite.Left)+g.Len(bipartite.Right) < 2000 {
		g = testkit.Decorated(g, rng, 100)
	}
	for _, scans := range []int64{0, 1, 16} {
		b.Run(fmt.Sprint(scans), func(b *testing.B) {
			peel.SetScans(b, scans)
			for b.Loop() {
				testkit.Must(count.Total(b.Context(), g))
			}
		})
	}
}
