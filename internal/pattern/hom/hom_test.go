package hom

import (
	"math/rand/v2"
	"testing"

	"github.com/sharpbis/bis/internal/graph/csr"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/pattern/colored"
	"github.com/sharpbis/bis/internal/testkit"
)

// randomConnected draws a tree with some more edges.
func randomConnected(rng *rand.Rand, n, colors, extra int) *colored.Graph {
	color := make([]int, n)
	var edges []csr.Pair
	for v := 1; v < n; v++ {
		color[v] = rng.IntN(colors)
		edges = append(edges, csr.Pair{int32(v), int32(v - 1 - rng.IntN(min(v, 2)))})
	}
	for range extra {
		v := 1 + rng.IntN(n-1)
		edges = append(edges, csr.Pair{int32(v), int32(rng.IntN(v))})
	}
	return colored.New(color, edges)
}

// stripped returns the steps with no cache and no pruning by distance.
func stripped(steps []*step) []*step {
	var plain []*step
	for _, t := range steps {
		plain = append(plain, &step{vertex: t.vertex, back: t.back, children: stripped(t.children)})
	}
	return plain
}

// The tests of package boundeddeg compare the usual search with the definition. Here it
// meets the others, on patterns too large for that.
func TestEverySearchAndModulusAgrees(t *testing.T) {
	j := testkit.Job(t, job.Settings{Workers: 2})
	for seed := range 150 {
		rng := testkit.Rand(seed)
		colors := 1 + seed%2
		pattern, g := randomConnected(rng, 4+rng.IntN(7), colors, 1+rng.IntN(3)), randomConnected(rng, 3+rng.IntN(30), colors, 12)
		h := testkit.Must(NewHost(j, testkit.Must(colored.NewHost(j, g))))
		c := testkit.Must(newComponent(j, h, pattern))
		want := testkit.Must(c.count(j, h.size))
		check := func(how string) {
			if diff := testkit.Diff(want, testkit.Must(c.count(j, h.size))); diff != "" {
				t.Fatalf("seed %d, %s (-want +got):\n%s", seed, how, diff)
			}
		}
		if c.search != nil {
			c.search = newSearch(h, c.search.core, nil)
			check("by a free tree")
		}
		c.bits += 2 * 64
		check("in more moduli")
		c.bits = 64
		if c.search != nil {
			c.search.trees[0].children = stripped(c.search.trees[0].children)
			check("by a plain search")
		}
	}
}
