package count_test

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/graph/simple"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/count"
	"github.com/sharpbis/bis/internal/testkit"
)

func publishedGraph(family string, m, n int) (*bipartite.Graph, error) {
	h := simple.NewUndirectedGraph()
	join := func(a, b int) { h.SetEdge(simple.Edge{F: simple.Node(a), T: simple.Node(b)}) }
	switch family {
	case "grid":
		return bipartite.Grid(m, n)
	case "knight":
		return bipartite.Knight(m, n)
	case "torus":
		return bipartite.Torus(m, n)
	case "hypercube":
		return bipartite.Hypercube(m)
	case "prism":
		return bipartite.Torus(2, m)
	case "moebius":
		for v := range 2 * m {
			join(v, (v+1)%(2*m))
			join(v, (v+m)%(2*m))
		}
	case "tree": // a centre with three children, which carry paths of these lengths
		next := 4
		for child, paths := range [][][]int{1: {{2, 2, 2}, {2, 2, 2, 2}, {2, 2, 2, 2}}, 2: {{2, 2, 4}, {2, 2, 2}, {2, 2, 2, 2}}}[m] {
			join(0, 1+child)
			for _, length := range paths {
				for end := 1 + child; length > 0; end, next, length = next, next+1, length-1 {
					join(end, next)
				}
			}
		}
	}
	return bipartite.FromGonum(h, nil)
}

// publishedCount counts on a shuffled graph, through a Model if it is not bipartite.
func publishedCount(ctx context.Context, name string, m, n int, function string, rng *rand.Rand) []*big.Int {
	total := func(f family) []*big.Int {
		model := testkit.Must(f.shuffled(rng).model(ctx, count.Counter{}))
		return []*big.Int{testkit.Must(model.Total(ctx))}
	}
	switch {
	case name == "king":
		return total(kings(m, n))
	case name == "torus" && m%2 == 1:
		return total(anyTorus(m, n))
	}
	g := testkit.Shuffled(testkit.Must(publishedGraph(name, m, n)), rng)
	switch function {
	case "Max":
		return []*big.Int{testkit.Must(count.Max(ctx, g))}
	case "Sizes":
		return testkit.Must(count.Sizes(ctx, g))
	}
	return []*big.Int{testkit.Must(count.Total(ctx, g))}
}

func TestPublishedValues(t *testing.T) {
	rng := testkit.Rand(1)
	for line := range strings.Lines(string(testkit.Must(os.ReadFile("testdata/published.txt")))) {
		f := strings.Fields(line)
		if len(f) == 0 || f[0] == "#" {
			continue
		}
		t.Run(strings.Join(f[:4], "-"), func(t *testing.T) {
			m, n := testkit.Must(strconv.Atoi(f[1])), testkit.Must(strconv.Atoi(f[2]))
			if f[0] == "knight" && m > 13 || f[0] == "torus" && m > 15 || testing.Short() && m*n > 100 {
				testkit.Long(t)
			}
			got := publishedCount(t.Context(), f[0], m, n, f[3], rng)
			if diff := testkit.Diff(fmt.Sprint(f[4:]), fmt.Sprint(got)); diff != "" {
				t.Errorf("(-want +got):\n%s", diff)
			}
		})
	}
}

// From OEIS A289203: knights fill one colour, and an odd board has a larger one.
func TestMostKnightsOnLargeBoards(t *testing.T) {
	for _, n := range []int{5, 12, 33, 100} {
		got := testkit.Must(count.Max(t.Context(), testkit.Must(bipartite.Knight(n, n))))
		if want := big.NewInt(int64(2 - n%2)); got.Cmp(want) != 0 {
			t.Errorf("board %d: got %v, want %v", n, got, want)
		}
	}
}

// From OEIS A172226 and A172134.
func TestThreePiecesOnLargeBoards(t *testing.T) {
	const n int64 = 150
	for family, want := range map[string]int64{
		"grid":   (n - 2) * (n*n*n*n*n + 2*n*n*n*n - 11*n*n*n - 10*n*n + 42*n - 12) / 6,
		"knight": (n - 2) * (n + 5) * (n*n*n*n - 3*n*n*n - 8*n*n + 66*n - 108) / 6,
	} {
		got := testkit.Must(count.Size(t.Context(), testkit.Must(publishedGraph(family, int(n), int(n))), 3))
		if got.Cmp(big.NewInt(want)) != 0 {
			t.Errorf("%s: got %v, want %v", family, got, want)
		}
	}
}
