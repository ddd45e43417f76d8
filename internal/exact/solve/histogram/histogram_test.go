package histogram

import (
	"math/big"
	"testing"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/testkit"
)

func TestSumWeighsEachKey(t *testing.T) {
	const out, in = 2, 3
	a, j, rng := algebra.Total(), testkit.Job(t, job.Settings{}), testkit.Rand(1)
	weigh := func(*problem.Recipe) algebra.Weight { return algebra.Weight{algebra.Word(out), algebra.Word(in)} }
	power := func(base, n int) *big.Int {
		return new(big.Int).Exp(big.NewInt(int64(base)), big.NewInt(int64(n)), nil)
	}
	for range testkit.Rounds(30) {
		plain, nested := rng.IntN(40), rng.IntN(9)
		layout := Layout{
			{Size: plain, Counted: Either, Others: Out},
			{Size: nested, Counted: Open, Others: Out},
			{Size: nested, Counted: Either, Others: In},
		}
		steps, want := layout.Steps(), new(big.Int)
		var bins []Bin
		for free := range plain + 1 {
			for open := range nested + 1 {
				for either := range open + 1 {
					if rng.IntN(4) > 0 {
						continue
					}
					bin := Bin{Key: uint64(free)*steps[0] + uint64(open)*steps[1] + uint64(either)*steps[2], Count: rng.Uint64()}
					bins = append(bins, bin)
					term := new(big.Int).SetUint64(bin.Count)
					term.Mul(term, power(out+in, free+either)).Mul(term, power(in, open-either))
					want.Add(want, term.Mul(term, power(out, plain-free+nested-open)))
				}
			}
		}
		if diff := testkit.Diff(want, layout.Sum(j, &a, weigh, bins).Int()); diff != "" {
			t.Fatalf("%+v: %s", layout, diff)
		}
	}
}

func TestMerged(t *testing.T) {
	got := Merged([]Bin{{1, 1}, {4, 2}, {6, 3}}, []Bin{{0, 5}, {4, 5}, {9, 5}})
	if diff := testkit.Diff([]Bin{{0, 5}, {1, 1}, {4, 7}, {6, 3}, {9, 5}}, got); diff != "" {
		t.Error(diff)
	}
}
