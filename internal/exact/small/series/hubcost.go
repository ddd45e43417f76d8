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
	degrees [2][]float64 // of each, in the order of branching
	share   [2]float64   // of the other class that one is next to, on average
	trees   [2]shape     // at a neighbour of one, on average
	edges   float64      // the sum of all their degrees
	apart   float64      // the chance that a left and a right one are not adjacent
}

// summarizeHubs leaves out the trees if there is no estimator.
func (p *plan) summarizeHubs(g *adjacency.Graph, e *estimator) (s hubSummary) {
	ends := 0
	for _, h := range slices.Backward(p.hubs) {
		side, degree := sideOf(g, h.twins[0]), float64(g.Degree(h.twins[0]))
		// The last hub of a side stands for all: late hubs end the most branches.
		if s.count[side] == 0 && e != nil {
			s.trees[side] = e.neighborWalks(h.twins[0], e.probes)
		}
		s.count[side]++
		s.edges += degree
		s.share[side] += degree
		s.degrees[side] = slices.Insert(s.degrees[side], 0, degree)
		ends += bits.OnesCount64(h.adjacent)
	}
	for side, others := range []int{g.Right, g.Left} {
		s.share[side] /= float64(s.count[side]) * float64(others)
	}
	s.apart = 1 - float64(ends/2)/float64(max(s.count[0]*s.count[1], 1))
	return s
}

// branches estimates the independent sets of so many left and right hubs.
func (s *hubSummary) branches(left, right int) float64 {
	sets := num.RoughBinomial(s.count[0], left) * num.RoughBinomial(s.count[1], right)
	return sets * math.Pow(s.apart, float64(left*right))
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
func (p plan) leastBranchWork(g *adjacency.Graph) float64 {
	if !p.leftOnly {
		p.tableOrder = min(maxCluster, p.order) // the largest table leaves the fewest branches
	}
	s := p.summarizeHubs(g, nil)
	work, _ := p.branchWork(g, &s, nil)
	return work
}

// priceHubs chooses the order of the table, and estimates the work of conditioning.
func (p *plan) priceHubs(g *adjacency.Graph, e *estimator) {
	s := p.summarizeHubs(g, e)
	// An earlier round, of fewer probes, may have chosen a table.
	p.tableOrder = 0
	p.tableMemory = 0
	p.work.hubs, p.branches = p.branchWork(g, &s, e)
	if p.leftOnly || p.work.hubs < max(p.work.setup, leastTableWork) {
		return
	}
	if e.clusters == nil {
		e.clusters = e.sampleClusters(p.hubs)
	}
	// Each order more saves a level of walks and lists larger clusters, so any may be best.
	q, sets := *p, s.bySize(p.order)
	for q.tableOrder = min(maxCluster, p.order); q.tableOrder >= closedTableOrder; q.tableOrder-- {
		cost := q.tableCost(e.clusters, sets)
		walks, branches := q.branchWork(g, &s, e)
		if cost.Work+walks < p.work.hubs &&
			cost.Memory*tableMemoryShare < float64(e.job.MemoryLimit) &&
			tableFits(g, e.degree, q.tableOrder) { // last, as it takes a pass over the graph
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
	summed := max(p.tableOrder, p.tail) // the order at which the other hubs are summed over
	for a := range min(s.count[0], p.order) + 1 {
		most := p.order - a
		if p.leftOnly {
			most *= p.hubsPerVertex // see room
		}
		for b := range min(s.count[1], most) + 1 {
			// The last hub to be chosen is taken to be a right one, if there is any.
			side, chosen, order := 0, a, p.order-a
			if b > 0 {
				side = 1
				chosen = b
			}
			if !p.leftOnly {
				order -= b
			}
			branches, each := s.branches(a, b), float64(branchSteps)
			if order < summed { // only hubs with twins are branched on here
				all := num.RoughBinomial(len(p.hubs), a+b)
				branches *= num.RoughBinomial(p.twinHubs(), a+b) / all
			}
			if e != nil {
				each += e.models[0].newton(order, g.Len())
			}
			if chosen > 0 && (order > p.tableOrder || p.leftOnly) {
				// The hubs come by falling degree, and the last chosen is a late one.
				last := s.degrees[side][s.count[side]*chosen/(chosen+1)]
				each += last
				if e != nil {
					// The earlier hubs of its side have deleted some of its neighbours, and as
					// much of every other level of their walk trees.
					levels := max(2, p.stride()*order-closedOrder+1)
					live := math.Pow(math.Sqrt(1-s.share[side]), float64((chosen-1)*levels))
					each += scatterFactor * last * live * e.models[0].walks(s.trees[side], order)
				}
			}
			if p.tableOrder < order && order <= p.tail { // a pass over the later hubs' edges
				each += tailSteps * s.edges / float64(a+b+1)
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
	roots := slices.Clone(s.graph.Neighbors(hub))
	roots = slices.DeleteFunc(roots, func(v int32) bool { return s.gone[v] })
	tree := s.walks(roots, s.stratify(0, len(roots), strata, false), noCycle, probes/4+1)
	n := float64(max(len(roots), 1))
	for level := range tree {
		tree[level].roots /= n
		tree[level].nodes /= n
		tree[level].edges /= n
	}
	return tree
}
