package series

import (
	"math"
	"math/bits"
	"slices"

	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/num"
)

const (
	// leastTableWork is the work on hubs below which no table is priced.
	leastTableWork = 1e6

	// A table may be expected to take one part in tableMemoryShare of the limit.
	tableMemoryShare = 2
)

// A hubSummary describes the hubs of each side.
type hubSummary struct {
	count   [2]int
	degree  [2]float64   // all together
	degrees [2][]float64 // of each, in the order of branching
	trees   [2]shape     // at a neighbour of one, on average
	apart   float64      // the chance that a left and a right one are not adjacent
}

// summarizeHubs leaves out the trees if there is no estimator.
func (p *plan) summarizeHubs(g *adjacency.Graph, e *estimator) (s hubSummary) {
	ends := 0
	for _, h := range slices.Backward(p.hubs) {
		side := sideOf(g, h.twins[0])
		if s.count[side] == 0 && e != nil {
			s.trees[side] = e.neighborWalks(h.twins[0], e.probes)
		}
		s.count[side]++
		s.degree[side] += float64(g.Degree(h.twins[0]))
		s.degrees[side] = slices.Insert(s.degrees[side], 0, float64(g.Degree(h.twins[0])))
		ends += bits.OnesCount64(h.adjacent)
	}
	s.apart = 1 - float64(ends/2)/float64(max(s.count[0]*s.count[1], 1))
	return s
}

// branches estimates the independent sets of so many left and right hubs.
func (s *hubSummary) branches(left, right int) float64 {
	return num.RoughBinomial(s.count[0], left) * num.RoughBinomial(s.count[1], right) * math.Pow(s.apart, float64(left*right))
}

// bySize estimates the independent sets of hubs by their size, up to a limit.
func (s *hubSummary) bySize(most int) []float64 {
	sets := make([]float64, min(s.count[0]+s.count[1], most)+1)
	for size := range sets {
		for left := range size + 1 {
			sets[size] += s.branches(left, size-left)
		}
	}
	return sets
}

// leastBranchWork returns a lower bound on the work of conditioning, with no sample.
func (p *plan) leastBranchWork(g *adjacency.Graph) float64 {
	s := p.summarizeHubs(g, nil)
	work, _ := p.branchWork(g, &s, nil)
	if !p.leftOnly {
		q := *p
		q.tableOrder = min(maxCluster, p.order)
		tabulated, _ := q.branchWork(g, &s, nil)
		work = min(work, tabulated)
	}
	return work
}

// priceHubs chooses the order of the table, and estimates the work of conditioning.
func (p *plan) priceHubs(g *adjacency.Graph, e *estimator) {
	s := p.summarizeHubs(g, e)
	p.tableOrder = 0
	p.tableMemory = 0
	p.work.hubs, p.branches = p.branchWork(g, &s, e)
	if p.leftOnly || p.work.hubs < max(p.work.setup, leastTableWork) {
		return
	}
	if e.clusters == nil {
		e.clusters = e.sampleClusters(p.hubs)
	}
	q, sets := *p, s.bySize(p.order)
	for q.tableOrder = min(maxCluster, p.order); q.tableOrder >= closedTableOrder; q.tableOrder-- {
		cost := q.tableCost(e.clusters, sets)
		walks, branches := q.branchWork(g, &s, e)
		if cost.Work+walks < p.work.hubs && cost.Memory*tableMemoryShare < float64(e.job.MemoryLimit) && tableFits(g, e.degree, q.tableOrder) {
			p.tableOrder = q.tableOrder
			p.tableMemory = cost.Memory
			p.work.hubs = cost.Work + walks
			p.branches = branches
		}
	}
}

// branchWork estimates the branches that are visited one by one, and their work
// apart from any table. Without an estimator it leaves out the walks and the
// arithmetic.
func (p *plan) branchWork(g *adjacency.Graph, s *hubSummary, e *estimator) (work, visited float64) {
	others := [2]float64{float64(g.Right), float64(g.Left)}
	twinHubs := p.firstTailHub()
	tail := p.tail
	if p.tableOrder > 0 {
		tail = p.tableOrder
	}
	for a := 0; a <= min(s.count[0], p.order); a++ {
		most := p.order - a
		if p.leftOnly {
			most *= p.hubsPerVertex
		}
		for b := 0; b <= min(s.count[1], most); b++ {
			// The last hub to be chosen is a right one, if there is any.
			side, chosen, order := 0, a, p.order-a
			if b > 0 {
				side = 1
				chosen = b
				if !p.leftOnly {
					order -= b
				}
			}
			branches, each := s.branches(a, b), float64(branchSteps)
			inTail := !p.leftOnly && order <= tail
			if inTail && order < tail && a+b > 0 { // only hubs with twins are branched on here
				branches *= num.RoughBinomial(twinHubs, a+b) / num.RoughBinomial(len(p.hubs), a+b)
			}
			if e != nil {
				each += e.models[0].newton(order, g.Len())
			}
			tabulated := inTail && p.tableOrder > 0
			if chosen > 0 && (order > 0 || p.leftOnly) && !tabulated {
				mean := s.degree[side] / float64(s.count[side])
				// The hubs come by falling degree, and the last chosen is a late one.
				last := s.degrees[side][s.count[side]*chosen/(chosen+1)]
				each += last
				if e != nil {
					live := math.Pow(1-mean/others[side], float64(chosen-1))
					// Every other level of a walk tree is thinned as its roots are.
					live = math.Pow(live, max(1, float64(p.stride()*order-closedOrder+1)/2))
					each += scatterFactor * last * live * e.models[0].walks(s.trees[side], order)
				}
			}
			if inTail && !tabulated && twinHubs < len(p.hubs) {
				each += tailSteps * (s.degree[0] + s.degree[1]) / float64(a+b+1)
			}
			visited += branches
			work += branches * each
		}
	}
	return work, visited
}

// neighborWalks estimates the walk tree at one neighbour of a hub, on average.
func (s *treeSampler) neighborWalks(hub int32, probes int) shape {
	s.reset()
	roots := slices.DeleteFunc(slices.Clone(s.graph.Neighbors(hub)), func(v int32) bool { return s.gone[v] })
	tree := s.walks(roots, s.stratify(0, len(roots), strata, false), false, probes/4+1)
	for level := range tree {
		tree[level].roots /= float64(max(len(roots), 1))
		tree[level].nodes /= float64(max(len(roots), 1))
		tree[level].edges /= float64(max(len(roots), 1))
	}
	return tree
}
