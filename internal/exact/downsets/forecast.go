package downsets

import (
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/sharpbis/bis/internal/job"
)

// What a cache will save cannot be told beforehand. But the work grows about
// exponentially with the size of a random suborder, so a part is searched on ever
// larger samples, as up a ladder, and the last rungs forecast the whole.
const (
	// firstRung is the number of elements that are always quick to search.
	firstRung = 24

	// rungGrowth is the intended ratio of work from one rung to the next, which
	// makes all the rungs a small share of the last. A rung is abandoned at that
	// many times its own forecast.
	rungGrowth = 8

	// rungShare limits a rung to one new element for so many old ones.
	rungShare = 3

	// slopeSpan is the least ratio of work over which its growth is measured.
	slopeSpan = 30
)

// A rung is a search of the first elements of a part.
type rung struct {
	elements int
	steps    float64
}

// A ladder is what is known of the searches of a part.
type ladder struct {
	rungs     []rung   // those that finished, ascending
	abandoned rung     // the last that did not: its steps are a lower bound
	count     *big.Int // of the whole part, once it is known
}

// slopeBetween is the growth of the logarithm of the work, for each element.
func slopeBetween(low, high rung) float64 {
	return math.Log(high.steps/low.steps) / float64(high.elements-low.elements)
}

// slope needs a rung.
func (l *ladder) slope() (slope float64) {
	top := l.rungs[len(l.rungs)-1]
	for _, lower := range slices.Backward(l.rungs[:len(l.rungs)-1]) {
		slope = max(slopeBetween(lower, top), 0)
		// Neighbouring rungs are too noisy, and distant ones too easy.
		if lower.steps*slopeSpan <= top.steps {
			break
		}
	}
	// An abandoned rung is a lower bound, so it can only steepen the slope.
	if l.abandoned.elements > top.elements {
		slope = max(slope, slopeBetween(top, l.abandoned))
	}
	return slope
}

// forecast returns the steps that a search of more elements will take, or +Inf
// while there is too little to go by.
func (l *ladder) forecast(elements int) float64 {
	if len(l.rungs) < 2 {
		return math.Inf(1)
	}
	top := l.rungs[len(l.rungs)-1]
	return top.steps * math.Exp(l.slope()*float64(elements-top.elements))
}

// nextRung returns the number of elements to search next.
func (p *part) nextRung() int {
	if len(p.rungs) == 0 {
		return min(firstRung, p.size)
	}
	top := p.rungs[len(p.rungs)-1]
	// The whole is so near that another sample would be wasted.
	if p.forecast(p.size) <= top.steps*rungGrowth*rungGrowth {
		return p.size
	}
	more := min(math.Log(rungGrowth)/p.slope(), float64(top.elements/rungShare))
	return min(top.elements+max(int(more), 1), p.size)
}

// climb searches the next rung, in at most about the given steps.
func (p *part) climb(j *job.Job, limit float64) (steps float64, err error) {
	elements := p.nextRung()
	count, steps, err := p.countFirst(j, elements, min(limit, rungGrowth*p.forecast(elements)))
	switch {
	case errors.Is(err, errSpent):
		p.abandoned = rung{elements, steps}
	case err != nil:
		return steps, err
	case elements == p.size:
		p.count = count
	default:
		p.rungs = append(p.rungs, rung{elements, steps})
	}
	return steps, nil
}

// Explore spends about the given steps on a better forecast, which may be enough
// to finish the count.
func (o *Order) Explore(j *job.Job, steps float64) error {
	for steps > 0 {
		p := o.dearest()
		if p == nil {
			break
		}
		spent, err := p.climb(j, steps)
		if err != nil {
			return err
		}
		steps -= spent
		o.explored += spent
	}
	return nil
}

// dearest returns the part with the highest forecast, or nil if all are counted.
func (o *Order) dearest() (dearest *part) {
	for _, p := range o.parts {
		if p.count == nil && (dearest == nil || p.forecast(p.size) > dearest.forecast(dearest.size)) {
			dearest = p
		}
	}
	return dearest
}

// IsCounted reports whether exploring has finished the count.
func (o *Order) IsCounted() bool { return o.dearest() == nil }

// Cost forecasts the count, with what exploring has taken.
func (o *Order) Cost() job.Cost {
	cost := job.Cost{Work: o.explored}
	for _, p := range o.parts {
		if p.count == nil {
			steps := p.forecast(p.size)
			cost.Work += steps
			cost.Memory = max(cost.Memory, steps/stepsPerEntry*p.bytesPerEntry())
		}
	}
	return cost
}

// stepsPerEntry is the least work, on average, for each count that is cached: it
// is scanned, and has two branches to look up.
const stepsPerEntry = 4 * stepsPerLookup

// ErrOutgrown says that a forecast was wrong, and that another method should count.
var ErrOutgrown = errors.New("downsets: the forecast has passed its ceiling")

// Count returns the number of downsets. It climbs on, so that a forecast that was
// far too low is found out cheaply, and gives up once one passes the ceiling.
func (o *Order) Count(j *job.Job, ceiling job.Cost) (*big.Int, error) {
	var spent float64
	for p := o.dearest(); p != nil; p = o.dearest() {
		left := o.Cost()
		if spent+left.Work > ceiling.Work || left.Memory > ceiling.Memory {
			return nil, ErrOutgrown
		}
		j.Report(spent / (spent + left.Work))
		steps, err := p.climb(j, ceiling.Work-spent)
		if err != nil {
			return nil, err
		}
		spent += steps
	}
	product := new(big.Int).Lsh(big.NewInt(1), uint(o.isolated))
	for _, p := range o.parts {
		product.Mul(product, p.count)
	}
	return product, nil
}
