package subsets

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/sharpbis/bis/internal/exact/small/profile"
	"github.com/sharpbis/bis/internal/exact/small/subsets/moments"
	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/num"
)

const (
	// maxNeighbors is the largest neighbourhood that LeftMax looks for among
	// the sets of right vertices.
	maxNeighbors = 64

	// trialSteps bounds each effort that may not pay: the greedy bound, and a
	// search of right sets that outnumber the left ones.
	trialSteps = 1e8

	// trialShare is the most that a trial takes of the work that it may save.
	trialShare = 1.0 / 8

	// leftMaxOverhead bounds the work of LeftMax over that of Neighborhoods.
	leftMaxOverhead = 2 + 2*trialShare
)

// LeftMax returns the least number of neighbours that a left set of l vertices
// has, and how many sets have it; or 0 and -1 if there is no such set.
//
// It prunes, often by many orders of magnitude, so the caller need not admit
// its cost. Unless that fits, it counts its steps and stops with ErrTooLarge at
// j.WorkLimit. Whether it stops does not depend on the workers or the machine.
func LeftMax(j *job.Job, a *adjacency.Graph, l int) (count *big.Int, neighbors int, err error) {
	if l > a.Left {
		return new(big.Int), -1, nil
	}
	left, right := newSides(j, a)
	listing, full := left.cheapest(l), left.best(l, moments.Profile)
	cost := leftMaxCost(a, listing, full)
	b := &budget{job: j, limit: j.WorkLimit}
	switch {
	case !j.Fits(cost):
		// Only pruning can help, and it may take all that the limit allows.
		cost = leftMaxCost(a, listing, listing)
		full = listing
	case full.method != listing.method:
		// A method that cannot prune is sure to fit, so pruning is only a trial.
		b.limit = trialShare * full.Work
	default:
		// The price of no pruning fits, so there is nothing to guard against.
		b.limit = math.Inf(1)
	}
	if err := j.Admit(job.Cost{Memory: cost.Memory}, "a smaller graph"); err != nil {
		return nil, 0, err
	}
	// The right goes first, since it is quick where the least neighbourhood is small.
	count, neighbors, err = leftMaxFromRight(b, right, listing, cost)
	if errors.Is(err, errSpent) {
		count, neighbors, err = leftMaxFromLeft(b, left, listing)
	}
	switch {
	case !errors.Is(err, errSpent):
		return count, neighbors, err
	case full.method != listing.method:
		return left.least(newSearch(j, full, a.Right))
	}
	return nil, 0, job.Overrun(cost, fmt.Sprintf("the pruned search did not end within WorkLimit, which is %.3g steps (%s); without pruning it takes %s; try a higher limit or a smaller l",
		j.WorkLimit, job.CoreTime(j.WorkLimit), job.CoreTime(cost.Work)))
}

// LeftMaxCost estimates the cost of LeftMax if its bounds prune nothing.
func LeftMaxCost(j *job.Job, a *adjacency.Graph, l int) job.Cost {
	if l > a.Left {
		return job.Cost{}
	}
	left, _ := newSides(j, a)
	listing := left.cheapest(l)
	cost := leftMaxCost(a, listing, left.best(l, moments.Profile))
	if !j.Fits(cost) { // only the pruned searches will run
		cost.Memory = leftMaxCost(a, listing, listing).Memory
	}
	return cost
}

// leftMaxCost takes the plan that is pruned, and the one for the whole profile.
func leftMaxCost(a *adjacency.Graph, listing, full plan) job.Cost {
	const perVertex, perEdge = 80, 48 // bytes, in the search from the right
	memory := max(listing.Memory, full.Memory, perVertex*float64(a.Len())+perEdge*float64(a.NumEdges()))
	switch {
	case full.method == byDegrees:
		return full.Cost
	case full.method != listing.method: // pruning gets a short trial first
		return job.Cost{Work: (1 + trialShare) * full.Work, Memory: memory}
	}
	return job.Cost{Work: leftMaxOverhead * full.Work, Memory: memory}
}

// leftMaxFromRight looks for right sets that enclose enough left vertices, of
// one size after another. It gives up with errSpent once the plan for the left
// sets seems the better way. It charges b for the steps that it was allowed.
func leftMaxFromRight(b *budget, right *side, p plan, cost job.Cost) (*big.Int, int, error) {
	left := right.other
	// The left sets are so few that tables for the right would cost more.
	if p.method == byDegrees || p.Work < taskSteps {
		return nil, 0, errSpent
	}
	j := b.job.Part(0, 0).Within(cost.Memory, cost.Memory/2)
	own := &budget{job: j}
	// Sizes ascend, so the first that encloses enough is the least, as countEnclosing needs.
	for r := left.nthDegree(p.size); r <= maxNeighbors; r++ {
		own.limit = min(p.Work, b.limit)
		// With more sets to list than on the left, only pruning can make this the better way.
		if num.Log2Binomial(right.active, r) > num.Log2Binomial(left.size, p.size) {
			own.limit = min(trialShare*own.limit, trialSteps)
		}
		before := float64(own.spent.Load())
		count, err := countEnclosing(own, right, r, p.size)
		if errors.Is(err, errSpent) {
			// How far the workers overran depends on the schedule.
			b.limit -= max(own.limit, before)
			return nil, 0, err
		}
		if err != nil || count.Sign() > 0 {
			return count, r, err
		}
	}
	b.limit -= float64(own.spent.Load())
	return nil, 0, errSpent
}

// nthDegree returns the nth least degree, which the neighbours of any n
// vertices must reach.
func (s *side) nthDegree(n int) int {
	vertices := make([]int, s.maxDegree+1)
	for v := range s.size {
		vertices[s.graph.Degree(int32(s.first+v))]++
	}
	d := 0
	for ; n > vertices[d]; d++ {
		n -= vertices[d]
	}
	return d
}

// leftMaxFromLeft lists the left sets, without those that already have more
// neighbours than one that is found greedily.
func leftMaxFromLeft(b *budget, left *side, p plan) (*big.Int, int, error) {
	if b.limit <= 0 || math.IsInf(p.Work, 1) {
		return nil, 0, errSpent
	}
	q := newSearch(b.job, p, left.other.active)
	q.budget.limit = b.limit
	// The other methods do not prune, and have no use for a bound.
	if p.method == byBitsets || p.method == byCounters {
		var err error
		q.limit, err = left.greedyBound(&q.meter, p.size, min(trialShare*min(p.Work, b.limit), trialSteps))
		if err != nil {
			return nil, 0, err
		}
	}
	return left.least(q)
}

// least runs the search, and returns the first entry of the profile.
func (s *side) least(q *search) (*big.Int, int, error) {
	n, err := s.profile(q)
	if err != nil {
		return nil, 0, err
	}
	count, neighbors := profile.LeftMax(n)
	return count, neighbors, nil
}

// greedyBound returns an upper bound on the least number of neighbours of a
// subset. It grows a subset from as many vertices as the steps allow, those of
// least degree first, always by the vertex that adds fewest neighbours.
func (s *side) greedyBound(c *meter, size int, steps float64) (int, error) {
	const taken = math.MaxInt32 // above every gain, whatever is subtracted later
	a, best := s.graph, s.other.active
	// A start scans the gains at each pick, and may cover every column and cross every edge.
	perStart := float64(size+2)*float64(s.size) + float64(s.other.size) + 2*float64(a.NumEdges())
	degree := make([]int32, s.size)
	for v := range degree {
		degree[v] = int32(a.Degree(int32(s.first + v)))
	}
	unstarted, gain, covered := slices.Clone(degree), make([]int32, s.size), make([]bool, s.other.size)
	for range int(min(steps/perStart, float64(s.size))) {
		v := slices.Index(unstarted, slices.Min(unstarted))
		unstarted[v] = taken
		copy(gain, degree)
		clear(covered)
		neighbors := 0
		// A start that has reached the best so far cannot improve on it.
		for picks := 0; picks < size && neighbors < best; picks++ {
			neighbors += int(gain[v])
			gain[v] = taken
			for _, w := range a.Neighbors(int32(s.first + v)) {
				if column := int(w) - s.other.first; !covered[column] {
					covered[column] = true
					for _, u := range a.Neighbors(w) {
						gain[int(u)-s.first]--
					}
				}
			}
			v = slices.Index(gain, slices.Min(gain))
		}
		best = min(best, neighbors)
		if err := c.spend(int(perStart)); err != nil {
			return 0, err
		}
	}
	return best, nil
}
