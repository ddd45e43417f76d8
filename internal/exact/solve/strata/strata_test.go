package strata

import (
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

func TestThinKeepsTheMeanOfEachWeight(t *testing.T) {
	const offsets, wanted = 1 << 12, 3
	guesses := []float64{1, 50, 2, 2, 7, 1, 3}
	weights := []float64{4, 1, 1, 2, 1, 3, 1}
	means := make([]float64, len(weights))
	for offset := range uint64(offsets) {
		var stratum []Sample[int]
		for node, weight := range weights {
			stratum = append(stratum, Sample[int]{node, weight})
		}
		random := offset * (math.MaxUint64 / offsets)
		kept := Thin(stratum, wanted, random, func(node int) float64 { return guesses[node] })
		if len(kept) == 0 || len(kept) > wanted {
			t.Fatalf("kept %d samples, want 1 to %d", len(kept), wanted)
		}
		for _, s := range kept {
			means[s.Node] += s.Weight / offsets
		}
	}
	if diff := cmp.Diff(weights, means, cmpopts.EquateApprox(0.01, 0)); diff != "" {
		t.Errorf("mean weights (-want +got):\n%s", diff)
	}
}
