package branch

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/sharpbis/bis/internal/testkit"
)

// randomLeaves returns one random graph in both forms.
func randomLeaves(few, many int, rng *rand.Rand) (*wordLeaf, *leaf) {
	word, transformed := new(wordLeaf), &leaf{few: few, masks: make([]uint64, many)}
	density := rng.Float64()
	for u := range few {
		for v := range many {
			if rng.Float64() < density*density {
				word.rows[u] |= 1 << v
				transformed.masks[v] |= 1 << u
			}
		}
	}
	return word, transformed
}

func TestWordLeafAgreesWithTheTransform(t *testing.T) {
	if !countsBitsInVectors() {
		t.Skip("needs AVX-512")
	}
	rng := testkit.Rand(1)
	for few := range maxLeafSide + 1 {
		for many := few; many <= wordBits; many++ {
			if !servesWordLeaf(few, many) {
				continue
			}
			word, transformed := randomLeaves(few, many, rng)
			if diff := testkit.Diff(transformed.total().Int(), new(big.Int).SetUint64(word.total(few, many))); diff != "" {
				t.Fatalf("%d + %d vertices (-transform +word):\n%s", few, many, diff)
			}
		}
	}
}

func BenchmarkWordLeaf(b *testing.B) {
	const few, many = 12, 36
	if !servesWordLeaf(few, many) {
		b.Skip("needs AVX-512")
	}
	word, transformed := randomLeaves(few, many, testkit.Rand(1))
	b.Run("word", func(b *testing.B) {
		for b.Loop() {
			word.total(few, many)
		}
	})
	b.Run("transform", func(b *testing.B) {
		for b.Loop() {
			transformed.total()
		}
	})
}
