package num

import (
	"math/big"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestModulusAgainstBigInt(t *testing.T) {
	for _, m := range []Modulus{0, 3, 1<<63 - 1} {
		extremes := []uint64{0, 1, uint64(m) - 2, uint64(m) - 1}
		for _, a := range extremes {
			for _, b := range extremes {
				x, y, want := new(big.Int).SetUint64(a), new(big.Int).SetUint64(b), make([]big.Int, 4)
				want[0].Add(x, y)
				want[1].Sub(x, y)
				want[2].Mul(x, y)
				want[3].Add(&want[2], x)
				got := []uint64{m.Add(a, b), m.Sub(a, b), m.Mul(a, b), m.MulAdd(a, b, a)}
				if diff := cmp.Diff(residuesOf(want, m), got); diff != "" {
					t.Errorf("%d and %d modulo %d:\n%s", a, b, m, diff)
				}
			}
		}
	}
}
