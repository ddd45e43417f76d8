package adjacency_test

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/convert"
	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/graph/csr"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/testkit"
)

func TestInduced(t *testing.T) {
	a := testkit.Must(convert.Graph(testkit.Must(bipartite.Crown(3))))
	got := testkit.Must(a.Induced(testkit.Job(t, job.Settings{}), []int32{2, 0, 3, 4}))
	want := &adjacency.Graph{Left: 2, Right: 2, Rows: csr.Rows{Start: []int32{0, 2, 3, 4, 6}, Adjacent: []int32{2, 3, 3, 0, 0, 1}}}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestByFallingDegree(t *testing.T) {
	if diff := cmp.Diff([]int32{4, 0, 5, 2}, adjacency.ByFallingDegree([]int32{3, 1, 2, -5, 9, 3}, 1)); diff != "" {
		t.Error(diff)
	}
}
