package exact

import (
	"fmt"
	"math"

	"github.com/sharpbis/bis/internal/exact/engine"
	"github.com/sharpbis/bis/internal/job"
)

// An advice is what a problem's refusal may suggest. Shards and sizes are named only
// where their price shows that they can help.
type advice struct {
	shards bool // the problem's parts add up

	sizeName string                          // "k" or "l", if a smaller size is cheaper
	size     int                             // the one that was refused
	price    func(m *row, size int) job.Cost // of the problem at another size

	others []string // functions of the public packages, which all take a bipartite graph
}

// advise words the advice for a call that was refused at a cost.
func (c Call) advise(a advice, cost job.Cost) string {
	var choices []string
	if c.Method != Auto {
		// The other methods were not priced, and one of them may well fit.
		choices = append(choices, "leaving Method at Auto")
	}
	if a.sizeName != "" {
		choices = append(choices, c.smallerSize(a))
	}
	if shards := c.shardsNeeded(cost); a.shards && shards > 0 {
		choices = append(choices, fmt.Sprintf("Shard with a Count of %d or more", shards))
	}
	if c.Graph.HasSides() {
		choices = append(choices, a.others...)
	}
	return oneOf(choices, ", or ")
}

// shardsNeeded returns the fewest shards that could each be within the limits, or 0
// if no number of them would be.
func (c Call) shardsNeeded(cost job.Cost) int {
	// The cost is that of one shard, if the call is one already.
	shards := math.Ceil(cost.Work/c.Job.WorkLimit) * float64(max(1, c.Shard.Count))
	// Shards divide only the work: each needs as much memory, and plans the whole.
	if shards < 2 || shards > engine.MaxBusyShards || !cost.Feasible() || !c.Job.Fits(job.Cost{Memory: cost.Memory}) ||
		engine.Floor(&c.Graph.Rows) > c.Job.WorkLimit {
		return 0
	}
	return int(shards)
}

// smallerSize looks for the largest size within the limits, by doubling and then by
// bisection. It asks only the methods that are quick to price, and only so often.
func (c Call) smallerSize(a advice) string {
	const mostPricing, mostSizes = 1e9, 10
	// A refusal should be prompt, and cost no more than the limit would have allowed.
	sizes := int(min(mostSizes, min(mostPricing, c.Job.WorkLimit)/c.pricingWork()))
	fitting, refused := 0, a.size
	var least job.Cost
	for ; c.PricesAdvice && sizes > 0 && fitting+1 < refused && c.Job.Err() == nil; sizes-- {
		// A small size is quicker to price, so the search comes up from below.
		size := min(2*fitting+2, fitting+(refused-fitting)/2)
		cost := job.Cost{Work: math.Inf(1)}
		for i := range methods {
			if m := &methods[i]; c.allows(m) {
				if other := a.price(m, size); c.Job.Prefers(other, cost) {
					cost = other
				}
			}
		}
		if c.Job.Fits(cost) {
			fitting = size
			least = cost
		} else {
			refused = size
		}
	}
	if fitting == 0 {
		return "a smaller " + a.sizeName
	}
	return fmt.Sprintf("a smaller %s (%d takes about %s)", a.sizeName, fitting, job.CoreTime(least.Work))
}

// trimmed returns a cost out of all reach with no more work than listing the subsets
// of the smaller class, which answers every problem. The estimate of a plan that was
// given up can be far higher, and says only that the plan is hopeless.
func (c Call) trimmed(cost job.Cost) job.Cost {
	listing := job.Cost{Work: math.Ldexp(float64(c.Graph.Len()), min(c.Graph.Left, c.Graph.Right))}
	if c.Method == Auto && c.Graph.HasSides() && !listing.Feasible() && listing.Work > c.Job.WorkLimit {
		cost.Work = min(cost.Work, listing.Work)
	}
	return cost
}
