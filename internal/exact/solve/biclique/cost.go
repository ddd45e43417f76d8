package biclique

import (
	"math"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/job"
)

// These prices steer shards, so they are the same on every machine: a searcher
// counts its steps in integers, and every product here is rounded by a conversion.
const (
	pairWork   = 100 // to start a search on lists
	testWork   = 2   // to look up whether two members are compatible
	sortWork   = 60  // for each member that is ranked
	nodeWork   = 25  // for a node of a search on words, with its share of the leaves
	memberWork = 2   // for each member in that node
	linkWork   = 15  // to list a compatible pair
	setUpWork  = 40  // for each member, in each sum

	// marginalFactor is the searching for all the marginals, in sums: about the
	// number of members in a leaf.
	marginalFactor = 10

	// An estimate searches from this many pairs, if its effort allows.
	minSamples, maxSamples = 8, 512
)

// Floor returns, at once, a lower bound on the work of building a solver.
func Floor(core *problem.Graph) float64 {
	pairs := float64(float64(core.Left)*float64(core.Right)) - float64(core.NumEdges())
	return buildWork(core.Left, core.Right, pairs)
}

func buildWork(left, right int, pairs float64) float64 {
	return float64(testWork*float64(float64(left)*float64(right))) + float64(linkWork*pairs)
}

func buildBytes(left, right int, pairs float64) float64 {
	const pairBytes, bitsPerByte = 8, 8
	return float64(pairBytes*pairs) + float64(float64(left)*float64(right))/bitsPerByte
}

// estimate reports false if the effort does not suffice for a few samples.
func (s *Solver) estimate(j *job.Job, purpose problem.Purpose, effort float64) bool {
	p := s.restricted(problem.Assignment{})
	search, bins, ok := p.sample(j, effort)
	if !ok {
		return false
	}
	a, mass := s.semiring, s.core.TotalMass()
	members := float64(len(s.members[0]) + len(s.members[1]))
	evaluation, treeBytes := p.layout.Cost(a, bins)
	rest := evaluation.Work + p.closedFormWork() + float64(setUpWork*members)
	const leafBytes = 64 // in a worker's map
	s.search, s.rest = search, rest
	s.cost.Work = search + rest
	s.cost.Memory = buildBytes(len(s.members[0]), len(s.members[1]), float64(s.pairs)) +
		float64(float64(leafBytes*j.Workers)*bins) + evaluation.Memory + a.Bytes(mass)
	switch purpose {
	case problem.Sampling:
		// A task has a share of the bins, and no more than its leaves.
		const binBytes, binWork, tasksPerKey, leafWork = 16, 100, 8, 4 * nodeWork
		kept := min(search/leafWork, float64(bins*members)/tasksPerKey)
		s.cost.Work += float64(binWork * kept)
		s.cost.Memory += treeBytes + float64(binBytes*kept)
	case problem.Marginalizing:
		n := float64(s.core.Len())
		s.cost.Work += float64(marginalFactor*search) + float64(n*(rest+float64(s.pairs)))
		const edgeBytes = 24 // the sums' garbage lets the heap double, the graph included
		s.cost.Memory += float64(n*a.Bytes(mass)) + float64(edgeBytes*float64(s.core.NumEdges()))
	}
	return true
}

// closedFormWork estimates the sets within one class, and the last two additions.
func (p *instance) closedFormWork() (work float64) {
	const productsPerDoubling = 4
	a := p.semiring
	var total algebra.Mass
	for i, g := range p.groups {
		for half := p.sizes[i] / 2; half > 0; half /= 2 {
			mass := g.recipe.Mass.Times(half)
			work += float64(productsPerDoubling * a.ProductWork(mass, mass))
		}
		total = total.Plus(g.recipe.Mass.Times(p.sizes[i]))
	}
	return work + a.SumWork(total)
}

// sample estimates the work of all the searches, and the bins of their histogram.
// It picks pairs at even steps of their size, and lets each stand for its step.
func (p *instance) sample(j *job.Job, effort float64) (work, bins float64, ok bool) {
	type pair struct {
		u, v int32
		size float64
	}
	eachPair := func(yield func(pair)) {
		passed := make([]int, len(p.members[1])) // of each right member's partners
		for u, partners := range p.partners[0] {
			for i, v := range partners {
				passed[v]++
				laterLeft, laterRight := len(p.partners[1][v])-passed[v], len(partners)-1-i
				yield(pair{int32(u), v, float64(float64(laterLeft+1) * float64(laterRight+1))})
			}
		}
	}
	var total float64
	eachPair(func(at pair) { total += at.size })
	samples := minSamples
	for samples < maxSamples && samples*minSamples < p.pairs {
		samples *= 2
	}
	step, picked := total/float64(samples), make([]pair, 0, samples)
	ahead := step / 2
	eachPair(func(at pair) {
		for ahead -= at.size; ahead < 0; ahead += step {
			picked = append(picked, at)
		}
	})
	s := p.newSearcher(j)
	s.limit = int64(min(effort, math.MaxInt64/2))
	done := 0
	for ; done < len(picked); done++ {
		const scatter = 317 // odd, and near maxSamples over the golden ratio: any first few are spread out
		at, before := picked[done*scatter%len(picked)], s.work
		s.pair(at.u, at.v)
		work += float64(s.work-before) / at.size
		if s.stopped {
			break
		}
	}
	if len(picked) == 0 {
		return 0, 0, true
	}
	work = float64(work*total) / float64(max(done, 1))
	// New keys turn up ever more seldom.
	bins = float64(float64(len(s.leaves)) * math.Sqrt(max(1, work/float64(s.work))))
	return work, min(bins, p.layout.Keys()), done >= minSamples
}

// Pivot implements problem.Solver. It takes the searching to be in proportion to the
// paths of three compatible pairs, and splits on the vertex in the middle of most.
func (s *Solver) Pivot(_ *job.Job, assignment problem.Assignment) (int32, float64) {
	v, paths := s.paths(assignment)
	return v, s.rest + float64(s.search*(paths/max(s.allPaths(), 1)))
}

func (c *complement) paths(assignment problem.Assignment) (busiest int32, paths float64) {
	var degrees [2][]float64
	for side, members := range c.members {
		degrees[side] = make([]float64, len(members))
		for i, m := range members {
			for _, other := range c.partners[side][i] {
				if assignment.Free(m.vertex) && assignment.Free(c.members[1-side][other].vertex) {
					degrees[side][i]++
				}
			}
		}
	}
	busiest, most := -1, 0.0
	for side, members := range c.members {
		for i, m := range members {
			var through float64
			for _, other := range c.partners[side][i] {
				through += float64(degrees[side][i] * degrees[1-side][other])
			}
			paths += through
			if through > most {
				busiest, most = m.vertex, through
			}
		}
	}
	return busiest, paths
}
