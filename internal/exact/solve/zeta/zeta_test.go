package zeta

import (
	"slices"
	"testing"

	"github.com/sharpbis/bis/internal/testkit"
)

func TestAgainstTheDefinition(t *testing.T) {
	rng := testkit.Rand(1)
	for bits := range 14 {
		block := make([]uint32, 1<<bits)
		for i := range block {
			block[i] = rng.Uint32()
		}
		for done := range min(bits, 4) + 1 {
			want := slices.Clone(block)
			for set := range want {
				low, high := set%(1<<done), set>>done
				for subset := high; subset > 0; {
					subset = (subset - 1) & high
					want[set] += block[subset<<done+low]
				}
			}
			chosen, portable := slices.Clone(block), slices.Clone(block)
			Transform(chosen, done)
			passes(portable, 1<<done)
			if !slices.Equal(want, chosen) || !slices.Equal(want, portable) {
				t.Errorf("on %d bits with %d done, the chosen kernel is right: %t, and the portable one: %t",
					bits, done, slices.Equal(want, chosen), slices.Equal(want, portable))
			}
		}
	}
}

func BenchmarkTransform(b *testing.B) {
	block := make([]uint32, 1<<13)
	b.Run("chosen", func(b *testing.B) {
		for b.Loop() {
			Transform(block, 0)
		}
	})
	b.Run("portable", func(b *testing.B) {
		for b.Loop() {
			passes(block, 1)
		}
	})
}
