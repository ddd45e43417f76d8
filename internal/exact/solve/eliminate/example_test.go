package eliminate

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/convert"
	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/testkit"
)

// These are the numbers of the example in docs/engine.md.
func TestWorkedExample(t *testing.T) {
	const a, b, c, x, y, z = 0, 1, 2, 3, 4, 5
	var edges []bipartite.Edge
	for _, e := range [][2]int{{a, x}, {a, y}, {b, x}, {b, y}, {b, z}, {c, y}, {c, z}} {
		edges = append(edges, bipartite.Edge{U: e[0], V: e[1] - x})
	}
	j, total := testkit.Job(t, job.Settings{}), new(algebra.Total())
	g := problem.Of(problem.TwoSided(testkit.Must(convert.Graph(testkit.Must(bipartite.New(3, 3, edges))))), total)
	sweep := New(j, g, total, []int32{a, x, c, z, b, y}, problem.Sampling)
	kept := testkit.Must(sweep.NewSampler(j, total.BaseWeights())).(*sampler)
	var tables [][]int64
	for i, table := range kept.tables {
		if kept.steps[i].eliminated == 0 {
			continue
		}
		var entries []int64
		for k := range table.Len() {
			entries = append(entries, table.Value(k).Int().Int64())
		}
		tables = append(tables, entries)
	}
	if diff := cmp.Diff([][]int64{{2, 1, 1, 1}, {3, 2, 2}, {2, 1, 1, 1}, {3, 2, 2}, {13, 4}, {17}}, tables); diff != "" {
		t.Errorf("the tables (-want +got):\n%s", diff)
	}
	out, in := g.Split(problem.Assignment{}, b)
	for want, fixed := range map[int64]problem.Assignment{13: out, 4: in} {
		if got := testkit.Must(New(j, g, total, sweep.order, problem.Summing).Sum(j, total.BaseWeights(), fixed)); got.Int().Int64() != want {
			t.Errorf("a side of b has %v sets, want %d", got.Int(), want)
		}
	}
}
