package job

import (
	"errors"
	"math"
	"testing"

	"github.com/sharpbis/bis/internal/fault"
)

func TestRefusals(t *testing.T) {
	const limit = ", and WorkLimit is 1e+13 steps (2.8 h of one core)"
	inf := math.Inf(1)
	for _, c := range []struct {
		workLimit   float64
		cost        Cost
		alternative string
		want        string
	}{
		{0, Cost{Work: 2.6e14, Memory: 1}, "x", "needs about 2.6e+14 steps (3 days of one core)" + limit + "; raise it, or try x"},
		{0, Cost{Work: 1, Memory: 1.5 * (1 << 30)}, "", "needs about 1.5 GiB, and MemoryLimit is 350 MiB; raise it"},
		{0, Cost{Work: 8.7e13, Memory: 1 << 29}, "x", "needs about 8.7e+13 steps (1 day of one core)" + limit +
			"; it needs about 512 MiB, and MemoryLimit is 350 MiB; raise both, or try x"},
		{0, Cost{Work: 1e20, Memory: 1 << 40}, "x", "needs about 3200 years of one core" + limit + "; no higher limit would help, so try x"},
		{0, Cost{Work: 1e111, Memory: inf}, "", "needs over a million years of one core" + limit + "; no higher limit would help"},
		{0, Cost{Work: math.NaN(), Memory: 0}, "", "needs more work than can be estimated" + limit + "; no higher limit would help"},
		{inf, Cost{Work: inf, Memory: inf}, "x", "needs more work than can be estimated; no higher limit would help, so try x"},
		{inf, Cost{Work: 1e30, Memory: inf}, "", "needs more memory than a process can have, and MemoryLimit is 350 MiB; no higher limit would help"},
		{0.5, Cost{Work: 1500, Memory: 0}, "", "needs about 1.5e+03 steps (1.5 µs of one core), and WorkLimit is 0.5 steps (1 ns of one core); raise it"},
	} {
		err := start(t, Settings{WorkLimit: c.workLimit, MemoryLimit: 350 << 20}).Admit(c.cost, c.alternative)
		if !errors.Is(err, fault.ErrTooLarge) || err.Error() != "bis: too large: "+c.want {
			t.Errorf("%v:\n got %v\nwant bis: too large: %s", c.cost, err, c.want)
		}
	}
}
