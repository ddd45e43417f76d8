package convert_test

import (
	"slices"
	"testing"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/convert"
	"github.com/sharpbis/bis/internal/testkit"
)

func TestGraph(t *testing.T) {
	for _, n := range []int{0, 7, 800} { // the last is copied in parallel
		g := testkit.Must(bipartite.Random(n, n+3, 0.5, testkit.Rand(n)))
		a := testkit.Must(convert.Graph(g))
		for v := range int32(a.Len()) {
			side, index, shift := bipartite.Left, int(v), a.Left
			if !a.IsLeft(v) {
				side = bipartite.Right
				index -= a.Left
				shift = 0
			}
			want := slices.Collect(g.Neighbors(side, index))
			if !slices.EqualFunc(want, a.Neighbors(v), func(w int, got int32) bool { return w+shift == int(got) }) {
				t.Fatalf("%v: vertex %d has the neighbours %v", g, v, a.Neighbors(v))
			}
		}
		if b := testkit.Must(convert.Graph(g.Transpose())); !slices.Equal(b.Adjacent, a.Transposed().Adjacent) {
			t.Errorf("%v: Transposed differs from the copy of the transpose", g)
		}
	}
}
