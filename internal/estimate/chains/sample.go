package chains

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/sharpbis/bis/internal/estimate/hardcore"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/num"
)

// One sample needs one lane, so a vertex is a byte with a bit for each of the two chains.
const (
	leftFull  = 1 // the chain that started with the left class full
	rightFull = 2
	both      = leftFull | rightFull

	// The prices, in steps, of a vertex and of an edge in a sweep.
	singleVertexSteps = 4
	singleEdgeSteps   = 2
	singleSweepSteps  = 1500

	// A biased coin reads coinBits random bits, and more only if they tie with its chance.
	coinBits = 16

	// A trial has stalled if, after minProbeSweeps, the last three quarters of it have
	// brought the chains no closer.
	stalledSpan = 4
)

// A coupling is a pair of single chains whose coins depend only on the time.
type coupling struct {
	*layout
	thresholds [2][]threshold // by class and kind
	key        job.Key
	states     [2][]byte
}

// A threshold places a coin's chance among the values of coinBits random bits. Those
// below heads are heads, and those from tails up are tails, whatever bits follow.
type threshold struct{ heads, tails uint32 }

func (l *layout) newCoupling(seeds rand.Source) *coupling {
	const doubt = 1e-6 // far above the rounding of the scaled chance
	c := &coupling{layout: l, key: job.NewKey(seeds)}
	for side, class := range l.classes {
		c.states[side] = make([]byte, len(class.vertices))
		for _, w := range class.weights {
			scaled := float64(hardcore.Chance(w) * (1 << coinBits))
			c.thresholds[side] = append(c.thresholds[side], threshold{uint32(max(scaled-doubt, 0)), uint32(scaled+doubt) + 1})
		}
	}
	c.reset()
	return c
}

func (c *coupling) reset() {
	for side, start := range [2]byte{leftFull, rightFull} {
		for i := range c.states[side] {
			c.states[side][i] = start
		}
	}
}

func (l *layout) singleSteps() float64 {
	return float64(singleSweepSteps + singleVertexSteps*int64(l.model.Len()) + singleEdgeSteps*int64(l.model.NumEdges()))
}

// sweep redraws both classes with the coins of the given time.
func (c *coupling) sweep(j *job.Job, time int) error {
	for side := range 2 {
		err := c.eachBlock(j, side, func(block int) {
			var bits rand.ChaCha8
			bits.Seed(c.key.Stream(uint64(time), uint64(2*block+side)))
			c.toss(side, block, &bits)
			c.exclude(side, block)
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// toss puts each vertex of a block into both chains or neither. Every coin is tossed,
// needed or not, so that a time's coins are the same in every run.
func (c *coupling) toss(side, block int, bits *rand.ChaCha8) {
	class, b, state := &c.classes[side], c.classes[side].blocks[block], c.states[side]
	split := min(max(class.fair, b.from), b.to)
	for part := range slices.Chunk(state[b.from:split], 64) {
		word := bits.Uint64()
		for i := range part {
			part[i] = byte(word&1) * both
			word >>= 1
		}
	}
	var word uint64
	for i := split; i < b.to; i++ {
		if (i-split)%(64/coinBits) == 0 {
			word = bits.Uint64()
		}
		value, t := uint32(word%(1<<coinBits)), c.thresholds[side][class.kinds[i]]
		word >>= coinBits
		state[i] = byte(int32(value-t.heads)>>31) & both
		if value-t.heads < t.tails-t.heads && breakTie(value, class.weights[class.kinds[i]], bits) {
			state[i] = both
		}
	}
}

// breakTie reports whether a uniform number, whose first coinBits bits are given, is below
// w/(1 + w). It draws further bits until that is certain.
func breakTie(first uint32, w num.Float, bits rand.Source) bool {
	weight, _ := w.Big().Rat(nil)
	whole := new(big.Int).Add(weight.Num(), weight.Denom())
	// The rest of the number is below rest/whole.
	rest := new(big.Int).Lsh(weight.Num(), coinBits)
	drawn := big.NewInt(int64(first))
	for {
		rest.Sub(rest, drawn.Mul(drawn, whole))
		if rest.Sign() <= 0 || rest.Cmp(whole) >= 0 {
			return rest.Sign() > 0
		}
		rest.Lsh(rest, 64)
		drawn.SetUint64(bits.Uint64())
	}
}

// exclude takes each vertex of a block out of the chains in which it has a neighbour.
func (c *coupling) exclude(side, block int) {
	class, b, other := &c.classes[side], c.classes[side].blocks[block], c.states[1-side]
	state, ends, at := c.states[side][b.from:b.to], class.Start[b.from+1:b.to+1], class.Start[b.from]
	for i, end := range ends {
		var blocked byte
		for _, u := range class.Adjacent[at:end] {
			blocked |= other[u]
		}
		state[i] &^= blocked
		at = end
	}
}

// distance returns the number of vertices on which the chains disagree.
func (c *coupling) distance() (n int) {
	for _, state := range c.states {
		for _, s := range state {
			n += int((s ^ s>>1) & 1)
		}
	}
	return n
}

// vertices returns, ascending and by the model's numbers, those whose state is wanted.
func (c *coupling) vertices(wanted func(state byte) bool) (vertices []int32) {
	states := make([]byte, c.model.Len())
	for side, class := range c.classes {
		for i, v := range class.vertices {
			states[v] = c.states[side][i]
		}
	}
	for v, s := range states {
		if wanted(s) {
			vertices = append(vertices, int32(v))
		}
	}
	return vertices
}

// A Trial runs a coupling forwards, to learn how long coupling from the past will take.
// Its coins are its own, so acting on what it shows puts no bias on a sample.
type Trial struct {
	*coupling
	looks []look // each with the least distance so far
}

// NewTrial begins a trial.
func NewTrial(j *job.Job, m hardcore.Model, seeds rand.Source) (*Trial, error) {
	l, err := newLayout(j, m)
	if err != nil {
		return nil, err
	}
	return &Trial{l.newCoupling(seeds), []look{{distance: float64(m.Len())}}}, nil
}

func (t *Trial) last() look { return t.looks[len(t.looks)-1] }

// Done reports whether the chains have met.
func (t *Trial) Done() bool { return t.last().distance == 0 }

// Spent returns the steps taken so far.
func (t *Trial) Spent() float64 { return float64(float64(t.last().sweeps) * t.singleSteps()) }

// TwoPhases reports whether the chains have stopped closing in.
func (t *Trial) TwoPhases() bool {
	now := t.last()
	return now.sweeps >= minProbeSweeps && now.distance > stalledShare*lookBefore(t.looks, now.sweeps/stalledSpan).distance
}

// Forecast returns the steps that the trial and a sample are likely still to need.
func (t *Trial) Forecast() float64 {
	const leastSweeps = 32
	if t.TwoPhases() {
		return math.Inf(1)
	}
	return float64(float64(max(leastSweeps, 2*t.last().sweeps)) * t.singleSteps())
}

// Refine runs on to the next look. It returns false if that would pass the allowance.
func (t *Trial) Refine(j *job.Job, allowance float64) (bool, error) {
	from := t.last().sweeps
	to := from + from/lookEvery + 2
	if float64(to-from)*t.singleSteps() > allowance || to > maxSweeps/2 {
		return false, nil
	}
	for time := from; time < to; time++ {
		if err := t.sweep(j, time); err != nil {
			return false, err
		}
	}
	t.looks = append(t.looks, look{sweeps: to, distance: min(t.last().distance, float64(t.distance()))})
	return true, nil
}

// Apart returns the vertices on which the chains still disagree.
func (t *Trial) Apart() []int32 {
	return t.vertices(func(s byte) bool { return s == leftFull || s == rightFull })
}

// Draw returns a set drawn exactly in proportion to its weight, by coupling from the past.
// The model is the trial's, or some of its components. It returns false if the chains do
// not meet within the allowance.
func (t *Trial) Draw(j *job.Job, m hardcore.Model, allowance float64, seeds rand.Source) (set []int32, ok bool, err error) {
	l := t.layout
	if m.Graph != l.model.Graph {
		l, err = newLayout(j, m)
		if err != nil {
			return nil, false, err
		}
	}
	c := l.newCoupling(seeds)
	// A run that is somewhat longer than the trial seldom has to be repeated.
	for sweeps := t.last().sweeps + t.last().sweeps/lookEvery + 1; ; sweeps *= 2 {
		allowance -= float64(float64(sweeps) * l.singleSteps())
		if allowance < 0 || sweeps >= maxSweeps {
			return nil, false, nil
		}
		c.reset()
		for before := sweeps; before > 0; before-- {
			if err := c.sweep(j, before); err != nil {
				return nil, false, err
			}
		}
		if c.distance() == 0 {
			return c.vertices(func(s byte) bool { return s == both }), true, nil
		}
	}
}
