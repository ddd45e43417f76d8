package csr

import (
	"math/bits"
	"math/rand/v2"
	"testing"

	"github.com/sharpbis/bis/internal/job"
)

func TestCliqueCoverBoundsTheIndependentSets(t *testing.T) {
	j, err := job.Start(t.Context(), job.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	rng := rand.New(rand.NewPCG(1, 2))
	for round := range 300 {
		n, density := round%10, float64(round%7)/6
		joined := make([]uint, n)
		for v := range n {
			for w := range v {
				if rng.Float64() < density {
					joined[v] |= 1 << w
					joined[w] |= 1 << v
				}
			}
		}
		g := Rows{Start: []int32{0}}
		for _, row := range joined {
			for ; row != 0; row &= row - 1 {
				g.Adjacent = append(g.Adjacent, int32(bits.TrailingZeros(row)))
			}
			g.Start = append(g.Start, int32(len(g.Adjacent)))
		}
		largest := 0
		for set := range uint(1) << n {
			var reached uint
			for rest := set; rest != 0; rest &= rest - 1 {
				reached |= joined[bits.TrailingZeros(rest)]
			}
			if reached&set == 0 {
				largest = max(largest, bits.OnesCount(set))
			}
		}
		exact := density == 0 || density == 1
		if got, err := g.CliqueCover(j); err != nil || got < largest || exact && got != largest {
			t.Fatalf("%b: got %d cliques and %v; the largest set has %d", joined, got, err, largest)
		}
	}
}
