package exact

import (
	"errors"
	"math/big"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/downsets"
	"github.com/sharpbis/bis/internal/exact/engine"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/job"
)

const (
	// exploringSteps is the most that is spent on pricing the search of downsets.
	exploringSteps = 3e8

	// exploringShare is the most that this takes of WorkLimit, or of a quick plan
	// of the engine's.
	exploringShare = 0.25

	// cacheShortfall is how many times too small the search's cache may be, and
	// still serve.
	cacheShortfall = 4

	// forecastSlack is how many times its first forecast the search may come to,
	// before the engine is asked again.
	forecastSlack = 100
)

// offerMaxima enters the routes to the number of maximum sets of r.Graph, which is a
// matching.MaxSetKernel: the engine, and a search of the kernel's order, which is a
// kind of branching.
func offerMaxima(r *race[*big.Int]) error {
	if engine.IsTiny(r.Graph) {
		return offerMaximaByEngine(r)
	}
	order := downsets.New(r.Graph)
	if order == nil {
		return offerMaximaByEngine(r)
	}
	if r.Method != Branch { // a sweep wants few edges, and branching many
		reduction, err := order.Reduction()
		if err != nil {
			return err
		}
		r.Graph = reduction
	}
	if r.Method != Auto && r.Method != Branch {
		return offerMaximaByEngine(r)
	}

	// Either may be far the quicker, so they take turns at rising stakes.
	stake := min(exploringSteps, exploringShare*r.Job.WorkLimit)
	if err := order.Explore(r.Job, min(stake, engine.Floor(r.Graph))); err != nil {
		return err
	}
	if order.IsCounted() {
		r.offer(byDownsets(r.Call, order))
		return nil
	}
	plan, err := byEngine(r.Call, algebra.Maxima(), problem.Summing, stake, (*engine.Engine).Sum)
	if err != nil {
		return err
	}
	planned := plan.Cost.Work <= stake && r.Job.Fits(plan.Cost)
	if planned {
		stake = exploringShare * plan.Cost.Work
	}
	if err := order.Explore(r.Job, stake); err != nil {
		return err
	}
	if planned && !order.IsCounted() {
		r.offer(then(plan, coefficient(0)))
		return nil
	}
	r.offer(byDownsets(r.Call, order))
	if order.IsCounted() {
		return nil
	}
	return offerMaximaByEngine(r)
}

func offerMaximaByEngine(r *race[*big.Int]) error {
	return r.offerEngine(algebra.Maxima(), job.Cost{}, coefficient(0))
}

// byDownsets is the route by the search, and by the engine if the forecast was so
// far out that the engine is the cheaper after all.
func byDownsets(c Call, order *downsets.Order) Route[*big.Int] {
	cost, memory := order.Cost(), cacheShortfall*float64(c.Job.MemoryLimit)
	if cost.Memory <= memory {
		cost.Memory = min(cost.Memory, float64(c.Job.MemoryLimit))
	}
	return Route[*big.Int]{Method: Branch, Cost: cost, run: func(j *job.Job) (*big.Int, error) {
		sets, err := order.Count(j, job.Cost{Work: min(j.WorkLimit, forecastSlack*cost.Work), Memory: memory})
		if !errors.Is(err, downsets.ErrOutgrown) {
			return sets, err
		}
		r := race[*big.Int]{Call: c}
		if err := offerMaximaByEngine(&r); err != nil {
			return nil, err
		}
		ceiling := job.Cost{Work: j.WorkLimit, Memory: memory}
		if r.leads() {
			ceiling.Work = r.best.Cost.Work
		}
		sets, err = order.Count(j, ceiling)
		if !errors.Is(err, downsets.ErrOutgrown) {
			return sets, err
		}
		return r.best.Advising("MaxSize, MaxSet and MaxSets, which need no count").Run(j)
	}}
}
