package profile

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/num"
	"github.com/sharpbis/bis/internal/testkit"
	"github.com/sharpbis/bis/internal/testkit/brute"
)

func TestAgainstDefinition(t *testing.T) {
	rng := testkit.Rand(1)
	for range 200 {
		g := testkit.RandomGraph(rng, 7)
		counts, right := brute.Count(g), g.Len(bipartite.Right)
		for l := range len(counts) + 1 {
			n := brute.Neighborhoods(g, l)
			if diff := testkit.Diff(counts.LeftSize(l), LeftSize(n, right)); diff != "" {
				t.Fatalf("LeftSize, l = %d: %s", l, diff)
			}
			count, neighbors := LeftMax(n)
			want := -1
			if l < len(counts) {
				want = l + right - counts.LeftMaxSize(l)
				for b, sets := range counts[l] {
					if got := testkit.Must(WithRight(never, n, right, b)); got.Cmp(big.NewInt(sets)) != 0 {
						t.Fatalf("IS(%d, %d) = %v, want %d", l, b, got, sets)
					}
				}
			}
			if count.Cmp(counts.LeftMax(l)) != 0 || neighbors != want {
				t.Fatalf("LeftMax, l = %d: got %v, %d, want %v, %d", l, count, neighbors, counts.LeftMax(l), want)
			}
			count.SetInt64(-1)
			if diff := testkit.Diff(brute.Neighborhoods(g, l), n); diff != "" {
				t.Fatalf("the profile changed: %s", diff)
			}
		}
	}
}

func TestLongProfileWithGaps(t *testing.T) {
	const right = 200
	rng := testkit.Rand(2)
	n := make([]*big.Int, right+5) // with trailing zeros
	for r := range n {
		n[r] = new(big.Int)
		if r <= right && rng.IntN(4) == 0 {
			n[r].SetUint64(rng.Uint64())
		}
	}
	total := new(big.Int)
	for b := range right + 1 {
		total.Add(total, testkit.Must(WithRight(never, n, right, b)))
	}
	if diff := testkit.Diff(LeftSize(n, right), total); diff != "" {
		t.Error(diff)
	}
	for _, b := range []int{math.MinInt, -1, right + 1, math.MaxInt} {
		if got := testkit.Must(WithRight(never, n, right, b)); got.Sign() != 0 {
			t.Errorf("WithRight with b = %d is %v, want 0", b, got)
		}
	}
}

func never() error { return nil }

// BenchmarkLongProfile sets each function against its sum taken term by term.
func BenchmarkLongProfile(b *testing.B) {
	ones := func(n int) []*big.Int { return slices.Repeat([]*big.Int{big.NewInt(1)}, n) }
	const right, picks = 100000, 2000
	long, short := ones(right), ones(100)
	for name, f := range map[string]func(){
		"LeftSize/halving": func() { LeftSize(long, right) },
		"LeftSize/plain": func() {
			var sum big.Int
			for _, sets := range long {
				sum.Lsh(&sum, 1).Add(&sum, sets)
			}
		},
		"WithRight/nearby": func() { testkit.Must(WithRight(b.Context().Err, short, right, picks)) },
		"WithRight/plain": func() {
			var sum big.Int
			for r := range short {
				sum.Add(&sum, num.Binomial(right-r, picks))
			}
		},
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				f()
			}
		})
	}
}
