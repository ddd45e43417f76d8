package chains

import (
	"math/rand/v2"

	"github.com/sharpbis/bis/internal/estimate/hardcore"
	"github.com/sharpbis/bis/internal/estimate/lanes"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/num"
)

// A state holds the sets of all lanes, by class. Each class ends with one more vector,
// which is always empty.
type state [2][]lanes.Vector

func (l *layout) newState() (s state) {
	for side := range s {
		s[side] = make([]lanes.Vector, len(l.classes[side].vertices)+1)
	}
	return s
}

// unblock fills one block of a class with the vertices that have no neighbour in the set.
func (l *layout) unblock(s state, side, block int) {
	c, b := &l.classes[side], l.classes[side].blocks[block]
	lanes.Unblocked(s[side][b.from:b.to], s[1-side], c.Start[b.from:], c.Adjacent)
}

// eachBlock calls f for every block of a class.
func (l *layout) eachBlock(j *job.Job, side int, f func(block int)) error {
	blocks := len(l.classes[side].blocks)
	if j.Workers > 1 && blocks >= minSharedBlocks {
		return j.Each(blocks, func(_, block int) error {
			f(block)
			return nil
		})
	}
	for block := range blocks {
		if err := j.Err(); err != nil {
			return err
		}
		f(block)
	}
	return nil
}

// A tosser holds the coins of one class, and the random bits of its blocks.
type tosser struct {
	*class
	coins   []lanes.Coin // by kind
	halved  int          // how many vertices, from the first, have a fair coin
	sources []lanes.Source
}

// newTossers returns a tosser for each class, with no coins set.
func (l *layout) newTossers(seeds rand.Source) (tossers [2]*tosser) {
	for side := range tossers {
		c := &l.classes[side]
		t := &tosser{class: c, coins: make([]lanes.Coin, len(c.weights)), sources: make([]lanes.Source, len(c.blocks))}
		for block := range t.sources {
			t.sources[block] = lanes.NewSource(seeds)
		}
		tossers[side] = t
	}
	return tossers
}

// thin keeps each vertex of a block if its coin shows heads.
func (t *tosser) thin(set []lanes.Vector, block int) {
	b, source := t.blocks[block], &t.sources[block]
	split := min(max(t.halved, b.from), b.to)
	source.Halve(set[b.from:split])
	source.Thin(set[split:b.to], t.kinds[split:b.to], t.coins)
}

// coinMargin is far above the error of a chance that setLevel works out.
const coinMargin = 0x1p-42

// setLevel gives each vertex the weight (1 + w)^level - 1. Each coin errs to one side:
// towards heads if generous, and otherwise towards tails.
func (t *tosser) setLevel(level float64, generous bool) {
	t.halved = 0
	if level == 1 {
		t.halved = t.fair
	}
	for kind, mass := range t.masses {
		if chance := 1 - num.Exp(-level*mass); generous {
			t.coins[kind] = lanes.CoinAbove(chance + coinMargin)
		} else {
			t.coins[kind] = lanes.CoinBelow(chance - coinMargin)
		}
	}
}

// pairCoinError bounds the error in the chance of a pair's coin.
const pairCoinError = 4 * num.Roundoff

// A pair is the chains from the two extreme states, under the same coins. In
// states[side], that side started full, and so always has the more.
type pair struct {
	*layout
	states  [2]state
	tossers [2]*tosser
	sweeps  int
}

func (l *layout) newPair(seeds rand.Source) *pair {
	p := &pair{layout: l, states: [2]state{l.newState(), l.newState()}, tossers: l.newTossers(seeds)}
	p.setCoins()
	// The left class is redrawn first, so only the right one's start matters.
	for i := range l.classes[1].vertices {
		p.states[1][1][i] = lanes.Full()
	}
	return p
}

// setCoins takes the coins from the layout's weights.
func (p *pair) setCoins() {
	for _, t := range p.tossers {
		t.halved = t.fair
		for kind, w := range t.weights {
			t.coins[kind] = lanes.CoinBelow(hardcore.Chance(w))
		}
	}
}

// pairSteps returns the price of one sweep of a pair.
func (l *layout) pairSteps() float64 { return float64(2 * l.steps()) }

// sweep redraws both classes. If observe is not nil, it is shown each block while that
// holds the unblocked vertices, before their coins are tossed.
func (p *pair) sweep(j *job.Job, observe func(side, block int)) error {
	p.sweeps++
	for side := range 2 {
		more, fewer := p.states[side], p.states[1-side]
		err := p.eachBlock(j, side, func(block int) {
			p.unblock(more, side, block)
			p.unblock(fewer, side, block)
			if observe != nil {
				observe(side, block)
			}
			// What is unblocked in fewer is so in more, so one toss serves both.
			p.tossers[side].thin(more[side], block)
			b := p.classes[side].blocks[block]
			lanes.Intersect(fewer[side][b.from:b.to], more[side][b.from:b.to])
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// runTo sweeps until the given number of sweeps is done.
func (p *pair) runTo(j *job.Job, sweeps int) error {
	for p.sweeps < sweeps {
		if err := p.sweep(j, nil); err != nil {
			return err
		}
	}
	return nil
}

// differs returns the lanes in which the two chains disagree on a vertex.
func (p *pair) differs(side, i int) lanes.Vector {
	return p.states[0][side][i].Xor(p.states[1][side][i])
}

// apart returns the lanes in which the two chains disagree on any vertex.
func (p *pair) apart() (apart lanes.Vector) {
	for side := range p.classes {
		for i := range p.classes[side].vertices {
			apart = apart.Or(p.differs(side, i))
		}
	}
	return apart
}

// pairBias bounds the chance that a lane's coins ever differ from exact ones.
func (l *layout) pairBias(sweeps int) float64 {
	return float64(pairCoinError * float64(l.biased()) * float64(sweeps))
}
