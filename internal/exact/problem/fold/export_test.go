package fold

import (
	"math"
	"testing"
)

// FoldToAnyDepth lifts the cut-off on paths for the rest of a benchmark.
func FoldToAnyDepth(b *testing.B) { retune(b).maxDepth = math.MaxInt32 }

// KeepBreadthFirst leaves the cores' numbering alone for the rest of a benchmark.
func KeepBreadthFirst(b *testing.B) { retune(b).maxOrdered = 0 }

func retune(b *testing.B) *tuning {
	usual := tuned
	b.Cleanup(func() { tuned = usual })
	return &tuned
}
