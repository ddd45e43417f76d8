// Package subsets counts independent sets by listing the small subsets of one
// class. It asks nothing of the graph's width or degrees, so it serves where k
// or l is small and the graph is too wide to sweep.
//
// # The method
//
// A left set extends to an independent set by any right vertices that are not its
// neighbours. So all that matters of the left sets of one size is their profile:
// how many have each number of neighbours. A set of k vertices has at most k/2 in
// one class, which halves the exponent of plain enumeration.
//
// A profile is found by backtracking, as for a covering problem: the vertices of
// one class are rows, those of the other are columns, and a row's gain is the
// number of columns that it would newly cover. What is added to that is that twins
// share a row or a column, that the last pick is tallied in bulk, and that the
// least neighbourhoods are found by branch and bound, from either class. Sets of
// up to four vertices of low degree need not be listed at all: see package moments.
//
// # Reading order
//
// docs/subsets.md has the identities and the proofs. Then read
//
//  1. side.go, for rows and columns, and plan.go, which prices the ways to a profile;
//  2. profile.go and patterns.go, which turn sets of rows into sets of vertices,
//     and opposite.go, which goes by way of the other class;
//  3. search.go, which shares out the backtracking, and enumerate.go, which does it;
//  4. the kernels that keep the gains: bitsets.go, counters.go and enclosures.go;
//  5. leftmax.go and densest.go, for the least neighbourhoods.
//
// Callers pass a k or an l of 0 or more, and admit the cost of a [Count] before they
// run it.
package subsets

import (
	"math"
	"math/big"

	"github.com/sharpbis/bis/internal/exact/small/profile"
	"github.com/sharpbis/bis/internal/exact/small/subsets/moments"
	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/job"
)

// sampledSplits is the most splits of k that Size prices one by one.
const sampledSplits = 512

// A Count is planned, and ready to run if its cost is admitted. It is for one
// goroutine, and for the call that planned it.
type Count[T any] struct {
	Cost job.Cost
	Run  func(*job.Job) (T, error)
}

// Neighborhoods plans to count, at index r, the left sets of l vertices with r
// neighbours. There are no trailing zeros.
func Neighborhoods(j *job.Job, a *adjacency.Graph, l int) Count[[]*big.Int] {
	return leftProfile(j, a, l, moments.Profile)
}

// LeftSize plans to count the independent sets with l left vertices. It can cost
// far less than Neighborhoods.
func LeftSize(j *job.Job, a *adjacency.Graph, l int) Count[*big.Int] {
	// A set with r neighbours has 2^(|V|-r) extensions, so only Σ n[r]/2^r matters.
	planned := leftProfile(j, a, l, moments.AtOneHalf)
	return Count[*big.Int]{planned.Cost, func(j *job.Job) (*big.Int, error) {
		n, err := planned.Run(j)
		if err != nil {
			return nil, err
		}
		return profile.LeftSize(n, a.Right), nil
	}}
}

// leftProfile keeps its plan but not the sides' tables, since a caller may hold a
// Count for every l.
func leftProfile(j *job.Job, a *adjacency.Graph, l int, goal moments.Goal) Count[[]*big.Int] {
	if l > a.Left {
		return Count[[]*big.Int]{Run: func(*job.Job) ([]*big.Int, error) { return nil, nil }}
	}
	left, _ := newSides(j, a)
	p := left.best(l, goal)
	return Count[[]*big.Int]{p.Cost, func(j *job.Job) ([]*big.Int, error) {
		left, _ := newSides(j, a)
		return left.profile(newSearch(j, p, a.Right))
	}}
}

// Size plans to count the independent sets of k vertices. For each split of k
// between the classes it lists the part that is cheaper to list, and counts the
// other part by a binomial.
func Size(j *job.Job, a *adjacency.Graph, k int) Count[*big.Int] {
	left, right := newSides(j, a)
	cost := sizeCost(left, right, k)
	return Count[*big.Int]{cost, func(j *job.Job) (*big.Int, error) {
		sum, done := new(big.Int), 0.0
		for l := max(0, k-a.Right); l <= min(k, a.Left); l++ {
			// The choice is that of sizeCost again, so no list of plans need be kept.
			s, p := cheaperPart(left, right, l, k-l)
			part := j.Part(done/cost.Work, (done+p.Work)/cost.Work)
			done += p.Work
			sets, err := s.extensions(part, p, k-p.size)
			if err != nil {
				return nil, err
			}
			sum.Add(sum, sets)
			part.Report(1)
		}
		return sum, nil
	}}
}

func sizeCost(left, right *side, k int) job.Cost {
	if l, r := k/2, k-k/2; l > moments.MaxSize {
		// On a huge graph, this spares a search for twins that could not help.
		if floor := (job.Cost{Work: min(left.leastWork(l), right.leastWork(r))}); !floor.Feasible() {
			return floor
		}
	}
	var cost job.Cost
	// No set is so large, and the number of splits below would not be positive.
	if k > left.size+right.size {
		return cost
	}
	first := max(0, k-right.size)
	splits := min(k, left.size) - first + 1
	// A k in the thousands has as many splits, so each that is priced stands for those up to
	// the next.
	stride := 1 + splits/sampledSplits
	for i := range (splits-1)/stride + 1 {
		l := first + i*stride
		_, p := cheaperPart(left, right, l, k-l)
		cost.Work += float64(stride) * p.Work
		cost.Memory = max(cost.Memory, 2*p.Memory) // each side keeps its tables
		if math.IsInf(cost.Work, 1) {
			break
		}
	}
	return cost
}

// cheaperPart plans the count of the sets with l left and r right vertices.
func cheaperPart(left, right *side, l, r int) (*side, plan) {
	// The smaller part goes first, since it is nearly always the cheaper.
	if r < l {
		left, right, l, r = right, left, r, l
	}
	p := left.orByMoments(left.cheapest(l), moments.Profile).extended(right.size, r)
	if l <= 1 || p.Work < cheapSteps {
		return left, p // hard to beat, and the other side's twins need not be found
	}
	if q := right.orByMoments(right.cheapest(r), moments.Profile).extended(left.size, l); q.Work < p.Work {
		return right, q
	}
	return left, p
}
