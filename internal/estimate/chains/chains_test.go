package chains

import (
	"math"
	"math/big"
	"testing"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/convert"
	"github.com/sharpbis/bis/internal/estimate/hardcore"
	"github.com/sharpbis/bis/internal/estimate/lanes"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/num"
	"github.com/sharpbis/bis/internal/testkit"
	"github.com/sharpbis/bis/internal/testkit/brute"
)

func modelOf(j *job.Job, g *bipartite.Graph, weights []float64) hardcore.Model {
	return testkit.Must(hardcore.NewInput(j, testkit.Must(convert.Graph(g)), weights)).Model()
}

// meanWeight returns the logarithm of the mean weight of some paths, and its standard error.
func meanWeight(t *testing.T, j *job.Job, r *route, d direction, burnIn, steps, batches int) (mean, standardError float64) {
	var logs []float64
	for seed := range batches {
		b := r.newBatch(d, testkit.Rand(seed))
		if d == down {
			if err := b.burnIn(j, burnIn); err != nil {
				t.Fatal(err)
			}
		}
		if err := b.anneal(j, steps, func() {}); err != nil {
			t.Fatal(err)
		}
		logs = append(logs, b.logs[:]...)
	}
	mean, variance := logMean(logs)
	return mean, math.Sqrt(variance / float64(len(logs)))
}

// The means are what the bounds rest on. Upwards, and downwards after a burn-in, they are
// Z and 1/Z however few the steps. With no burn-in the latter falls short.
func TestMeanWeights(t *testing.T) {
	j, rng := testkit.Job(t, job.Settings{}), testkit.Rand(1)
	g := testkit.Must(bipartite.Crown(5))
	weights := make([]float64, 10)
	for v := range weights {
		weights[v] = []float64{1, 0.2 + 2*rng.Float64()}[v%2]
	}
	z := 0.0
	for left, right := range brute.Sets(g) {
		product := 1.0
		for v, w := range weights {
			if (left|right<<5)>>v&1 == 1 {
				product *= w
			}
		}
		z += product
	}
	l := testkit.Must(newLayout(j, modelOf(j, g, weights)))
	for side := range 2 {
		r := l.newRoute(side, 1e-6)
		for _, d := range []direction{up, down} {
			if got, noise := meanWeight(t, j, r, d, 200, 1, 100); math.Abs(got-d.sign()*math.Log(z)) > 4*noise || noise > 0.02 {
				t.Errorf("side %d, direction %d: got %g ± %g, and ln Z is %g", side, d, got, noise, math.Log(z))
			}
		}
		if got, noise := meanWeight(t, j, r, down, 0, 1, 100); got > -math.Log(z)-4*noise {
			t.Errorf("side %d with no burn-in: got %g ± %g, and ln Z is %g", side, got, noise, math.Log(z))
		}
		// Coarse units cost their slack, and never raise a mean.
		if got, noise := meanWeight(t, j, l.newRoute(side, 1), up, 0, 1, 20); got > math.Log(z)+4*noise {
			t.Errorf("side %d in coarse units: got %g ± %g, and ln Z is %g", side, got, noise, math.Log(z))
		}
	}
}

// Annealing upwards alone never leaves the phase in which it began. It finds half of the
// sets, with an error bar that says all is well.
func TestALoneChainIsConfidentAndWrong(t *testing.T) {
	const n = 40
	j := testkit.Job(t, job.Settings{})
	m := modelOf(j, testkit.Must(bipartite.Crown(n)), nil)
	want := math.Log(2*math.Exp2(n) - 1 + n)
	got, noise := meanWeight(t, j, testkit.Must(newLayout(j, m)).newRoute(0, 1e-6), up, 0, 100, 4)
	if noise > 0.001 || math.Abs(want-got-math.Ln2) > 0.01 {
		t.Errorf("the lone chain gave %g ± %g for %g", got, noise, want)
	}

	const allowance = 3e7
	a := testkit.Must(Anneal(j, m, num.Interval{Lo: num.Pow2(0), Hi: num.Pow2(2 * n)}, Goal{0.2, math.Log(0.01)}, testkit.Rand(1)))
	for testkit.Must(a.Refine(j, allowance-a.Spent())) {
		if lo, hi := a.Interval().Logs(); lo > want || hi < want || a.Done() {
			t.Fatalf("ours gave [%g, %g] for %g", lo, hi, want)
		}
	}
	if !a.TwoPhases() || math.Abs(a.Value().Log()-want) > 0.01 || a.Spent() > allowance {
		t.Errorf("ours guessed %g for %g in %g steps; two phases: %t", a.Value().Log(), want, a.Spent(), a.TwoPhases())
	}
}

func TestPairStaysOrderedAndIndependent(t *testing.T) {
	j := testkit.Job(t, job.Settings{})
	weights := make([]float64, 64)
	for v := range weights {
		weights[v] = float64(1 + v%3)
	}
	l := testkit.Must(newLayout(j, modelOf(j, testkit.Must(bipartite.Hypercube(6)), weights)))
	p := l.newPair(testkit.Rand(1))
	for sweeps := 1; sweeps < 20; sweeps++ {
		if err := p.runTo(j, sweeps); err != nil {
			t.Fatal(err)
		}
		for side, c := range l.classes {
			for i := range c.vertices {
				if p.states[1-side][side][i].And(p.states[side][side][i].Not()) != (lanes.Vector{}) {
					t.Fatalf("sweep %d: the chains have crossed", sweeps)
				}
				for _, u := range c.Row(i) {
					if p.states[0][side][i].And(p.states[0][1-side][u]) != (lanes.Vector{}) {
						t.Fatalf("sweep %d: a set has an edge", sweeps)
					}
				}
			}
		}
	}
}

// The chance that a weight gives lies between the two roundings of its coin.
func TestCoinsErrToTheSafeSide(t *testing.T) {
	chance := func(c lanes.Coin) *big.Rat {
		for shift := 1; shift < 64; shift *= 2 { // undoes the Gray code
			c ^= c >> shift
		}
		return new(big.Rat).SetFrac(new(big.Int).SetUint64(uint64(c>>4)+uint64(c>>3&1)), big.NewInt(1<<lanes.CoinDigits))
	}
	for _, w := range []float64{1e-300, 1e-17, 0.1, 1, 3, 1e17, 1e300} {
		coin := tosser{class: &class{masses: []float64{num.NewFloat(w).Log1p()}}, coins: make([]lanes.Coin, 1)}
		want := new(big.Rat).SetFloat64(w)
		want.Quo(want, new(big.Rat).Add(want, big.NewRat(1, 1)))
		coin.setLevel(1, false)
		below := chance(coin.coins[0])
		coin.setLevel(1, true)
		above := chance(coin.coins[0])
		if gap, _ := new(big.Rat).Sub(above, below).Float64(); below.Cmp(want) > 0 || above.Cmp(want) < 0 || gap > 3*coinMargin {
			t.Errorf("weight %g: got %v and %v", w, below, above)
		}
	}
}

// words is a source that gives fixed words.
type words []uint64

func (w *words) Uint64() uint64 {
	first := (*w)[0]
	*w = (*w)[1:]
	return first
}

func TestTiesAreBrokenExactly(t *testing.T) {
	const third = 0x5555555555555555 // the digits of 1/3, the chance of a weight of 1/2
	for _, test := range []struct {
		weight float64
		first  uint32
		rest   words
		want   bool
	}{
		{0.5, 0x5554, nil, true},
		{0.5, 0x5556, nil, false},
		{0.5, 0x5555, words{third, third, third - 1}, true},
		{0.5, 0x5555, words{third, third + 1}, false},
		{3, 0xc000, nil, false},
		{3, 0xbfff, nil, true},
		{0x1p-100, 0, words{0, 1 << 43}, true},
		{0x1p-100, 0, words{0, 1 << 44}, false},
	} {
		if got := breakTie(test.first, num.NewFloat(test.weight), &test.rest); got != test.want || len(test.rest) > 0 {
			t.Errorf("weight %g, first bits %#x: got %t, with %d words unread", test.weight, test.first, got, len(test.rest))
		}
	}
}

// Where the chains stay apart, a trial bets more as its paths vary less.
func TestTrialBetsFollowTheVariance(t *testing.T) {
	j := testkit.Job(t, job.Settings{})
	certain := num.Interval{Lo: num.NewFloat(1), Hi: num.NewFloat(1 << 60)}
	a := testkit.Must(Anneal(j, modelOf(j, testkit.Must(bipartite.Crown(30)), nil), certain, Goal{Width: 0.1, LogDelta: -5}, testkit.Rand(1)))
	for a.previous.steps == 0 {
		testkit.Must(a.Refine(j, 1e8))
	}
	ceiling := 1.0
	for _, variance := range []float64{0, 1e-9, 0.1, 1, 10, 1000} {
		a.routes[0].history = []trial{{variance: variance}}
		bet := a.trialPlan(firstSteps).bets[up]
		if !(trialBet <= bet && bet <= ceiling) || variance == 0 && bet == trialBet {
			t.Errorf("at a variance of %g the bet is %g, after %g", variance, bet, ceiling)
		}
		ceiling = bet
	}
}
