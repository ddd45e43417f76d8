package engine

import (
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/solve/eliminate"
	"github.com/sharpbis/bis/internal/exact/solve/hybrid"
	"github.com/sharpbis/bis/internal/job"
)

// A Method is a family of solvers that a caller can insist on.
type Method int

// The methods.
const (
	Auto   Method = iota
	Sweep         // variable elimination alone
	Branch        // whatever begins by fixing vertices
)

// An entrant is a row of the table of solvers.
type entrant struct {
	method Method

	// enter returns a priced solver for the race's core, or nil if it cannot win.
	// It should spend a small share of the race's stake.
	enter func(*race) problem.Solver
}

// qualifiers lists the solvers that are priced, briefly, before any order is planned,
// since on their cores even a greedy order takes longer than they do.
func qualifiers() []entrant {
	return []entrant{{Branch, enterTransform}, {Branch, enterBiclique}, {Branch, enterFrontier}}
}

// entrants lists the solvers in the order in which they are priced. Each lowers the
// stake for the next, so those whose plans take longest come last.
func entrants() []entrant {
	return []entrant{
		{Branch, enterHybridIfFavored},
		{Sweep, widenSweep},
		{Branch, enterFrontier},
		{Branch, enterSearch},
		{Branch, enterBiclique},
		{Branch, enterFrontier},
		{Sweep, enterSweep},
		{Branch, enterHybrid},
		{Branch, enterSearchLate},
		{Branch, enterFrontier},
	}
}

// A plan that is this many times too dear is not priced exactly.
const hopeless = 10

// A greedy order that is this many times dearer than the leader is not annealed.
const outclassed = 1000

// thrift divides the time for the sweep's plan once it is overtaken.
const thrift = 64

// overtaken reports whether there are hubs, and the leader is ahead of the sweep's
// order so far. Other orders then gain little.
func (r *race) overtaken() bool {
	return r.hybridEntered && r.leads() && r.sweepWork() > r.bar()
}

// widenSweep enters nothing yet, but lowers the stake by more greedy orders.
func widenSweep(r *race) problem.Solver {
	if r.overtaken() {
		r.search.Widen(r.bar() / thrift)
	} else {
		r.search.Widen(r.bar())
	}
	return nil
}

func enterSweep(r *race) problem.Solver {
	r.swept = true
	ceiling, repeats := r.bar(), max(1, r.shards)
	if r.leads() && !r.hybridEntered && r.search.Work() > outclassed*ceiling {
		return nil
	}
	if r.overtaken() {
		repeats *= thrift
	}
	order := r.search.Finish(ceiling, repeats)
	// Shards are split under a fixed ceiling, and a user may allow far more.
	if order == nil || r.search.Work() > hopeless*ceiling && (r.shards == 0 || ceiling < r.ceiling) {
		return outOfReach{work: r.sweepWork()}
	}
	if r.overtaken() {
		return nil
	}
	capped := *r.job // or it would go to lengths to fit a sweep that cannot win
	capped.WorkLimit = ceiling
	return eliminate.New(&capped, r.core, r.semiring, order, r.purpose)
}

// enterHybridIfFavored comes first on a sparse graph with hubs, and may spare the
// others their plans.
func enterHybridIfFavored(r *race) problem.Solver {
	const denseDegree = 12
	if r.purpose == problem.Sampling && r.search != nil { // it must see whether the sweep's tables fit
		return nil
	}
	if len(r.core.Adjacent) > denseDegree*r.core.Len() || !r.startHybrid() || !r.hybrid.IsFavored() {
		return nil
	}
	// On a lattice of high degree, a straight front lowers the stake far more cheaply.
	if r.search != nil && r.hybrid.Guess() > thrift*hybrid.Floor(r.core) {
		r.search.Widen(r.bar())
	}
	return enterHybrid(r)
}

// startHybrid reports whether the hybrid is worth a guess, and plans its root.
func (r *race) startHybrid() bool {
	if r.hybridEntered || r.stake() < hybrid.Floor(r.core) {
		return false
	}
	if r.hybrid == nil {
		r.hybrid = hybrid.New(r.job, r.core, r.semiring, r.purpose)
	}
	return true
}

// enterHybrid estimates the hybrid, once, if its guess is below the stake.
func enterHybrid(r *race) problem.Solver {
	if !r.startHybrid() {
		return nil
	}
	if r.search != nil {
		r.hybrid.Offer(r.search.Order())
	}
	// Without hubs the guess is low. With them, so is the price of a greedy sweep.
	const doubt = 3
	worth := r.stake()
	switch {
	case !r.leads() && (r.swept || r.search == nil): // it can at least say how far off a count is
		worth = max(worth, min(r.best.Cost().Work, job.FeasibleWork))
	case !r.hybrid.IsFavored():
		worth /= doubt
	case !r.swept:
		worth = min(r.bar(), float64(doubt*worth))
	}
	if r.hybrid.Guess() > worth {
		return nil
	}
	r.hybridEntered = true
	ceiling := min(r.bar(), max(r.stake(), worth))
	r.hybrid.Estimate(r.job, ceiling, ceiling < r.ceiling)
	const usualDraws = 100 // each is far dearer than from a sweep's tables
	if r.purpose == problem.Sampling && r.leads() && r.hybrid.Cost().Work+float64(usualDraws*r.hybrid.DrawWork()) > r.bar() {
		return nil
	}
	return r.hybrid
}
