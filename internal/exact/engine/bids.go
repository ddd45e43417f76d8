package engine

import (
	"math"

	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/race"
	"github.com/sharpbis/bis/internal/exact/solve/biclique"
	"github.com/sharpbis/bis/internal/exact/solve/branch"
	"github.com/sharpbis/bis/internal/exact/solve/eliminate"
	"github.com/sharpbis/bis/internal/exact/solve/frontier"
	"github.com/sharpbis/bis/internal/exact/solve/hybrid"
	"github.com/sharpbis/bis/internal/exact/solve/ordering"
	"github.com/sharpbis/bis/internal/exact/solve/transform"
	"github.com/sharpbis/bis/internal/job"
)

// This file says how each solver of the table bids.

type (
	entrant = race.Entrant[problem.Solver]
	bid     = race.Bid[problem.Solver]
)

func firm(s problem.Solver) bid { return bid{Standing: race.Firm, Way: s, Cost: s.Cost()} }

func rough(work float64, next race.Ask) bid {
	return bid{Standing: race.Rough, Cost: job.Cost{Work: work}, Next: next}
}

// passWork estimates one pass over the core.
func (t *task) passWork() float64 {
	const stepsPerEdge = 20
	return float64(stepsPerEdge * float64(1+t.core.NumEdges()))
}

// passesPerOrder is about what the first greedy order takes, on a sparse core.
const passesPerOrder = 20

// meanDegree is rounded down.
func (t *task) meanDegree() int { return len(t.core.Adjacent) / t.core.Len() }

// enterTransform bids at once, since the price of a transform is a formula.
func enterTransform(t *task) entrant {
	if min(t.core.Left, t.core.Right) > transform.MaxSide {
		return entrant{}
	}
	return entrant{First: race.Ask{Steps: t.passWork(), Share: 1}, Turn: func(race.Terms) (bid, error) {
		if s := transform.New(t.job, t.core, t.semiring, t.purpose); s != nil {
			return firm(s), nil
		}
		return bid{}, nil
	}}
}

// trialShare is what a trial is worth. It is small, since most trials fail.
const trialShare = 0.01

// byTrials enters a solver that learns its price only by doing a part of its work.
// try gives up, with the zero bid, after some steps, and then gets more.
func (t *task) byTrials(share float64, try func(steps float64) bid) entrant {
	const growth, most = 4, 3e9
	// The first trial comes before any order, and takes no longer than one: on the
	// cores that suit these solvers, even a greedy order is slower than they are.
	steps := float64(passesPerOrder * t.passWork())
	return entrant{First: race.Ask{Steps: t.passWork(), Share: share}, Turn: func(terms race.Terms) (bid, error) {
		if terms.Rivalled {
			steps = min(steps, terms.Budget)
		}
		b := try(steps)
		if b.Standing == race.Unpriced && steps < most {
			steps = min(float64(growth*steps), most)
			b.Next = race.Ask{Steps: steps, Share: share}
		}
		return b, nil
	}}
}

func enterBiclique(t *task) entrant {
	if 2*int64(t.core.NumEdges()) < int64(t.core.Left)*int64(t.core.Right) {
		return entrant{} // the complement has more edges than the core
	}
	return t.byTrials(trialShare, func(steps float64) bid {
		if s := biclique.New(t.job, t.core, t.semiring, t.purpose, steps); s != nil {
			return firm(s)
		}
		return bid{}
	})
}

func enterFrontier(t *task) entrant {
	const leastDegree = 8
	share := trialShare
	if t.meanDegree() < leastDegree {
		share = 0 // few states merge, so it wins only where elimination has failed
	}
	return t.byTrials(share, func(steps float64) bid {
		if s := frontier.New(t.job, t.core, t.semiring, t.purpose, steps); s != nil {
			return firm(s)
		}
		return bid{}
	})
}

// enterBranch bounds its work from the size and the density of the core, and samples
// its search if that is worth the time.
func enterBranch(t *task) entrant {
	// A node of the search costs a row of bits, too much on a long, sparse core.
	if t.method == Auto && !branch.Suits(t.core) {
		return entrant{}
	}
	const probesPerFloor = 2
	var s branch.Solver
	return entrant{First: race.Ask{Steps: t.passWork(), Share: 1}, Turn: func(terms race.Terms) (bid, error) {
		switch {
		case s == nil:
			s = branch.Bound(t.core, t.semiring, t.purpose)
			if s == nil {
				return bid{}, nil
			}
			return rough(s.Cost().Work, race.Ask{Steps: branch.Floor(t.core) / probesPerFloor, Share: 1}), nil
		case !terms.Final:
			s.Estimate(t.job, t.purpose, terms.Bar, !terms.Rivalled)
		}
		b := firm(s)
		if terms.Rivalled && math.IsInf(b.Cost.Work, 1) {
			// It gave up against a rival, which may yet prove not to fit the memory.
			b.Next = race.Ask{Steps: branch.Floor(t.core), Share: 0}
		}
		return b, nil
	}}
}

// orderWork estimates the first greedy order, which the fill of a dense core slows.
func (t *task) orderWork() float64 {
	const sparseDegree, mostSlowdown = 8, 5
	slowdown := max(1, min(t.meanDegree()/sparseDegree, mostSlowdown))
	return float64(t.passWork() * float64(passesPerOrder*slowdown))
}

// enterSweep improves its order turn by turn, and compiles only the last.
func enterSweep(t *task) entrant {
	first := race.Ask{Steps: t.orderWork(), Share: 1}
	// Every shard repeats the search, and gains from it only on its own part.
	repeats, begun := float64(max(1, t.shards)), false
	return entrant{First: first, Turn: func(terms race.Terms) (bid, error) {
		switch {
		case terms.Final:
			return t.compileSweep(terms), nil
		case t.orders == nil:
			t.orders = ordering.Start(t.job, t.core, t.semiring)
		// An earlier race may have left a search, which is first priced as it stands.
		case begun:
			t.orders.Improve(terms.Budget / ordering.Share * repeats)
		}
		begun = true
		return rough(t.sweepWork(), race.Ask{Steps: t.orders.Effort(t.ceiling), Share: ordering.Share / repeats}), nil
	}}
}

// sweepWork estimates the sweep along the best order so far, for the task's purpose.
func (t *task) sweepWork() float64 {
	if t.purpose == problem.Marginalizing {
		return float64(eliminate.MarginalPasses * t.orders.Work())
	}
	return t.orders.Work()
}

// compileSweep finds the exact price, unless the estimate shows that it is of no use.
func (t *task) compileSweep(terms race.Terms) bid {
	const doubt = 10         // the factor by which the estimate may be too high
	const ordersPerBar = 256 // a compilation takes a few, so it is then a small share
	work, order := t.sweepWork(), t.orders.Order()
	capped := *t.job // or it would go to lengths to fit a sweep that cannot win
	capped.WorkLimit = t.ceiling
	useless := float64(doubt * terms.Bar)
	switch {
	case terms.Rivalled && work > terms.Bar:
		capped.WorkLimit = terms.Bar
		if terms.Bar < ordersPerBar*t.orderWork() {
			useless = terms.Bar
		}
	case t.shards > 0: // they are split under a fixed ceiling, and a user may allow far more
		useless = math.Inf(1)
	}
	if order == nil || work > useless {
		return bid{Standing: race.Firm, Cost: outOfReach(work)}
	}
	return firm(eliminate.New(&capped, t.core, t.semiring, order, t.purpose))
}

// enterHybrid guesses its work from the root of its search. With hubs it then surveys
// the search at once. Without, it waits for the sweep's best order, and surveys only if
// its guess still leads.
func enterHybrid(t *task) entrant {
	const rootsPerFloor = 32
	var s *hybrid.Solver
	// It follows the sweep's first order, which may show that the core is too easy for it.
	first := race.Ask{Steps: max(hybrid.Floor(t.core)/rootsPerFloor, t.orderWork())}
	first.Share = first.Steps / hybrid.Floor(t.core)
	return entrant{First: first, Turn: func(terms race.Terms) (bid, error) {
		const doubt = 3 // the factor by which a guess may be out: high with hubs, and low without
		begun := s != nil
		if !begun {
			s = hybrid.New(t.job, t.core, t.semiring, t.purpose)
		}
		if t.orders != nil {
			s.Offer(t.orders.Order())
		}
		guess, useless, survey := s.Guess(), terms.Useless, race.Ask{}
		if s.IsFavored() {
			survey = t.surveyAsk(guess)
			useless *= doubt
		} else {
			guess *= doubt
		}
		switch {
		case terms.Final && guess > useless:
			return bid{}, nil
		case !begun:
			return rough(guess, survey), nil
		}
		s.Estimate(t.job, terms.Bar, terms.Rivalled)
		b := firm(s)
		if t.purpose == problem.Sampling && terms.Rivalled {
			const usualDraws = 100 // each is far dearer than from a sweep's tables
			b.Cost.Work += float64(usualDraws * s.DrawWork())
		}
		return b, nil
	}}
}

// surveyAsk asks to survey a search with hubs. The run takes over the survey's splits,
// so it costs a winner little, and comes before the dearer turns of the others.
func (t *task) surveyAsk(guess float64) race.Ask {
	// A long one waits for the sweep's other greedy orders, which take less than a
	// quarter of the floor: on a lattice of high degree they lower the stake far more.
	const wasted, floorShare = 1.0 / 512, 0.25
	steps := min(float64(wasted*guess), float64(floorShare*hybrid.Floor(t.core)))
	const stakes = 12 // that the guess may come to, before the odds against it
	return race.Ask{Steps: steps, Share: float64(stakes*steps) / guess}
}
