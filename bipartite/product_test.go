package bipartite_test

import (
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/testkit"
)

type factorVertex struct {
	side  bipartite.Side
	index int
}

func (v factorVertex) String() string { return fmt.Sprintf("%c%d", "LR"[v.side], v.index) }

func verticesOf(g *bipartite.Graph) (all []factorVertex) {
	for _, side := range []bipartite.Side{bipartite.Left, bipartite.Right} {
		for i := range g.Len(side) {
			all = append(all, factorVertex{side, i})
		}
	}
	return all
}

func areJoined(g *bipartite.Graph, v, w factorVertex) bool {
	return v.side != w.side && slices.Contains(slices.Collect(g.Neighbors(v.side, v.index)), w.index)
}

func TestProductFollowsItsDefinition(t *testing.T) {
	rng := testkit.Rand(1)
	factor := func() *bipartite.Graph { return testkit.Must(bipartite.Random(rng.IntN(4), rng.IntN(4), 0.5, rng)) }
	for range testkit.Rounds(100) {
		g, h := factor(), factor()
		var classes [2][][2]factorVertex
		var wantLabels, gotLabels [2][]string
		for _, a := range verticesOf(g) {
			for _, b := range verticesOf(h) {
				side := a.side ^ b.side
				classes[side] = append(classes[side], [2]factorVertex{a, b})
				wantLabels[side] = append(wantLabels[side], fmt.Sprint(a, ",", b))
			}
		}
		var wantEdges []bipartite.Edge
		for u, x := range classes[bipartite.Left] {
			for v, y := range classes[bipartite.Right] {
				if x[0] == y[0] && areJoined(h, x[1], y[1]) || x[1] == y[1] && areJoined(g, x[0], y[0]) {
					wantEdges = append(wantEdges, bipartite.Edge{U: u, V: v})
				}
			}
		}
		got := testkit.Must(bipartite.Product(g, h))
		for _, v := range verticesOf(got) {
			gotLabels[v.side] = append(gotLabels[v.side], got.Label(v.side, v.index))
		}
		if diff := cmp.Diff(wantEdges, slices.Collect(got.Edges())) + cmp.Diff(wantLabels, gotLabels); diff != "" {
			t.Fatalf("%v times %v (-want +got):\n%s", g, h, diff)
		}
	}
}

func TestProductRefuses(t *testing.T) {
	long := testkit.Must(bipartite.Path(100_000))
	for _, test := range []struct {
		g, h *bipartite.Graph
		want error
	}{{nil, long, bipartite.ErrInvalid}, {long, nil, bipartite.ErrInvalid}, {long, long, bipartite.ErrTooLarge}} {
		if _, err := bipartite.Product(test.g, test.h); !errors.Is(err, test.want) {
			t.Errorf("%v times %v: got %v, want %v", test.g, test.h, err, test.want)
		}
	}
}
