package csr

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/sharpbis/bis/internal/job"
)

func TestTraversals(t *testing.T) {
	j, err := job.Start(t.Context(), job.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	// The path 0-4-2, the triangle 1-3-5, and 6 alone.
	g := Rows{Start: []int32{0, 1, 3, 4, 6, 8, 10, 10}, Adjacent: []int32{4, 3, 5, 4, 1, 5, 0, 2, 1, 3}}

	whole, _ := g.Components(j)
	if diff := cmp.Diff(Traversal{Order: []int32{0, 4, 2, 1, 3, 5, 6}, Ends: []int32{3, 6, 7}}, whole); diff != "" {
		t.Errorf("Components (-want +got):\n%s", diff)
	}
	if diff := cmp.Diff([]int32{0, -1, 2, -1, 1, -1, 0}, g.Distances(0, 6)); diff != "" {
		t.Errorf("Distances (-want +got):\n%s", diff)
	}
	part, _ := g.Induced(j, []int32{2, 5, 4, 0, 3})
	if diff := cmp.Diff(Rows{Start: []int32{0, 1, 2, 4, 5, 6}, Adjacent: []int32{2, 4, 0, 3, 2, 1}}, part); diff != "" {
		t.Errorf("Induced (-want +got):\n%s", diff)
	}
	if paths, _ := part.Components(j); !paths.Bipartite {
		t.Error("two paths are not found bipartite")
	}
}
