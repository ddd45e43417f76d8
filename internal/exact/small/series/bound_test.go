package series

import (
	"math/big"
	"testing"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/num"
	"github.com/sharpbis/bis/internal/testkit"
)

func TestBoundHolds(t *testing.T) {
	j, rng := testkit.Job(t, job.Settings{Workers: 1}), testkit.Rand(4)
	for range testkit.Rounds(300) {
		a := adjacent(testkit.RandomGraph(rng, 7), nil)
		m, degree := model{rng.IntN(2) == 0, 1 + rng.IntN(12)}, a.Degrees()
		limit, rough := sumBound(a, degree, m), roughBound(a, degree, m)
		if int64(limit.BitLen()) >= rough.bits {
			t.Fatalf("%+v on %v: %d rough bits do not hold %v", m, a, rough.bits, limit)
		}
		// Far more moduli than needed, so that the sums do not rest on the bound.
		roots := make([]int32, a.Len())
		for v := range roots {
			roots[v] = int32(v)
		}
		for _, sum := range testkit.Must(newTelescope(a, plainPlan(a, m), 1).deleteAll(j, roots, m, bound{rough.slope, 200})) {
			for i := range sum {
				if sum[i].CmpAbs(limit) > 0 {
					t.Fatalf("%+v on %v: %v is past the bound %v", m, a, &sum[i], limit)
				}
			}
		}
	}
}

// checkWide compares plans that need several moduli with a closed formula.
func checkWide(t *testing.T, a *adjacency.Graph, m model, want []*big.Int) {
	t.Helper()
	if boundOf(a, a.Degrees(), m).passes() < 2 {
		t.Fatalf("%+v needs only one modulus", m)
	}
	walks, messages := plainPlan(a, m), plainPlan(a, m)
	messages.messages = true
	for _, p := range []*plan{walks, messages, newPlan(testkit.Job(t, job.Settings{}), a, m)} {
		if diff := testkit.Diff(want, counts(t, p, a, 2)); diff != "" {
			t.Errorf("plan %+v:\n%s", *p, diff)
		}
	}
}

func TestWideSumsOnPathsAndCycles(t *testing.T) {
	for _, k := range []int{41, 40, 60}[:min(testkit.Rounds(3), 3)] {
		for _, n := range []int{k / 2 * 2, 100} {
			var path, cycle []*big.Int
			for size := range k + 1 {
				path = append(path, num.Binomial(n-size+1, size))
				cycle = append(cycle, new(big.Int).Add(num.Binomial(n-size, size), num.Binomial(n-size-1, size-1)))
			}
			checkWide(t, adjacent(bipartite.Path(n)), model{order: k}, path)
			checkWide(t, adjacent(bipartite.Cycle(n)), model{order: k}, cycle)
		}
	}
}

func TestWideLeftSumsOnACycle(t *testing.T) {
	// Of n left vertices in a ring, l that form some runs have l + runs neighbours.
	const n, l = 40, 20
	want := make([]*big.Int, 2*l+1)
	for r := range want {
		want[r] = new(big.Int)
		if runs := r - l; runs > 0 {
			want[r].Mul(num.Binomial(l-1, runs-1), num.Binomial(n-l-1, runs-1))
			want[r].Mul(want[r], big.NewInt(n)).Quo(want[r], big.NewInt(int64(runs)))
		}
	}
	checkWide(t, adjacent(bipartite.Cycle(2*n)), model{true, l}, want)
}

func TestWideSumsOnStars(t *testing.T) {
	stars := [][2]int{{500, 12}}
	if !testing.Short() { // on either side of the limit of the closed form
		stars = append(stars, [2]int{closedDegree - 1, closedOrder}, [2]int{closedDegree, closedOrder})
	}
	for _, star := range stars {
		leaves, k := star[0], star[1]
		want := num.BinomialRow(leaves, k)
		want[1].Add(want[1], big.NewInt(1))
		a := adjacent(bipartite.Complete(1, leaves))
		if leaves < closedDegree-1 {
			checkWide(t, a, model{order: k}, want)
		} else if diff := testkit.Diff(want, counts(t, plainPlan(a, model{order: k}), a, 1)); diff != "" {
			t.Errorf("%d leaves:\n%s", leaves, diff)
		}
	}
	checkWide(t, adjacent(bipartite.Complete(60, 1)), model{true, 12}, []*big.Int{new(big.Int), num.Binomial(60, 12)})
}
