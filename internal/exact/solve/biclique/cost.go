package biclique

import (
	"math"
	"math/bits"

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

	// A leaf that is weighed by itself takes termWork beside its arithmetic, and
	// supportWork for each member of each support that it is merged into.
	termWork, supportWork = 200, 10

	leafBytes = 64 // for a key in a searcher's map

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

func (c *complement) bytes() float64 {
	const pairBytes, bitsPerByte = 8, 8
	matrix := float64(float64(len(c.members[0])) * float64(len(c.members[1])))
	return float64(pairBytes*c.pairs) + matrix/bitsPerByte
}

// affordable reports whether linking takes at most the given steps, and fits the job.
func (c *complement) affordable(j *job.Job, effort float64) bool {
	work := buildWork(len(c.members[0]), len(c.members[1]), c.pairs)
	return work <= effort && c.bytes() <= float64(j.MemoryLimit)
}

// A forecast is what a sample tells of all the searches.
type forecast struct {
	work, leaves float64
	leafSize     int     // the mean number of members that are held or free
	bins         float64 // in their histogram
}

// estimate chooses between keys and terms. It reports false if the effort does not
// suffice for a few samples.
func (s *Solver) estimate(j *job.Job, purpose problem.Purpose, effort float64) bool {
	s.keyed = s.keys() <= s.tuning.maxKeys
	p := s.restricted(problem.Assignment{})
	found, ok := p.sample(j, effort)
	if !ok {
		return false
	}
	// Keys are far cheaper by the leaf, but their histogram may be too large to hold or to
	// evaluate.
	s.cost = p.termsCost(found, purpose)
	if s.keyed {
		cost := p.keysCost(found, purpose)
		s.keyed = !s.tuning.terms || !j.Prefers(s.cost, cost)
		if s.keyed {
			s.cost = cost
		}
	}
	// Keys are evaluated again in each shard, while terms are shared out with the search.
	if s.keyed {
		s.search, s.rest = found.work, p.keysCost(found, problem.Summing).Work-found.work
	} else {
		s.rest = p.baseCost().Work
		s.search = p.termsCost(found, problem.Summing).Work - s.rest
	}
	return true
}

// baseCost estimates what keys and terms have in common, but for the search.
func (p *instance) baseCost() job.Cost {
	return job.Cost{
		Work:   p.closedFormWork() + float64(setUpWork*float64(len(p.groupOf))),
		Memory: p.bytes() + p.semiring.Bytes(p.core.TotalMass()),
	}
}

func (p *instance) keysCost(found forecast, purpose problem.Purpose) job.Cost {
	evaluation, treeBytes := p.layout.Cost(p.semiring, found.bins)
	cost := p.baseCost()
	cost.Work += found.work + evaluation.Work
	cost.PerWorker = float64(leafBytes * found.bins)
	cost.Memory += cost.PerWorker + evaluation.Memory
	if purpose == problem.Sampling {
		// A task has a share of the bins, and no more than its leaves.
		const binBytes, binWork, tasksPerKey = 16, 100, 8
		kept := min(found.leaves, float64(found.bins*float64(len(p.groupOf)))/tasksPerKey)
		cost.Work += float64(binWork * kept)
		cost.Memory += treeBytes + float64(binBytes*kept)
	}
	return cost
}

// termsCost follows the partial sums up, a level at a time.
func (p *instance) termsCost(found forecast, purpose problem.Purpose) job.Cost {
	const partialBytes, memberBytes, valueBytes = 96, 4, 16
	a, whole, n := p.semiring, p.core.TotalMass(), len(p.groupOf)
	product := func(k, l int) float64 { return a.ProductWork(whole.Share(k, n), whole.Share(l, n)) }
	size := max(1, min(found.leafSize, n))
	term := termWork + float64(float64(size)*product(1, size/2))
	cost := p.baseCost()
	cost.Work += found.work + float64(found.leaves*term)
	var widest, kept float64 // bytes of the levels above the tasks
	for sums := found.leaves; sums > 1; sums /= 2 {
		// The leaves of one pair share most of their members, and two pairs few.
		lacking := size
		if sums > p.pairs {
			lacking = 1 + found.leafSize/2
		}
		lacking = min(lacking, n-size)
		each := float64(supportWork*float64(size)) + a.SumWork(whole.Share(size+lacking, n))
		if lacking > 0 && !a.Rounds() { // floats weigh 1 when they are Out
			factor := float64(float64(lacking-1) * product(1, 1))
			factor += float64(2 * product(lacking/2, lacking/2)) // with the levels below it
			each += float64(2 * (factor + product(lacking, size)))
		}
		cost.Work += float64(sums / 2 * each)
		// A sum holds its halves too, which are twice as long together.
		bytes := partialBytes + float64(memberBytes*float64(size))
		bytes += float64(3 * a.HeldBytes(whole.Share(size, n)))
		// Below the tasks, each has one sum of a level at a time.
		level := float64(min(sums, float64(p.tasks())) * bytes)
		widest = max(widest, level)
		if sums < float64(2*p.tasks()) {
			kept += level
		}
		cost.PerWorker += bytes
		size += lacking
	}
	half := whole.Share(1, 2)
	cost.PerWorker += a.MulCost(half, half).Memory
	switch purpose {
	case problem.Summing:
		// Only the level in hand and the one below it are alive.
		kept = float64(2 * widest)
	case problem.Marginalizing:
		// Each member of a leaf, and then of a class, takes a long quotient and a sum.
		const productsPerQuotient = 2
		credit := float64(productsPerQuotient*product(1, n-1)) + a.SumWork(whole)
		credits := float64(found.leaves*float64(found.leafSize+2)) + float64(2*n)
		cost.Work += found.work + float64(2*found.leaves*term) + float64(credits*credit)
		lane := float64(float64(n) * (valueBytes + a.HeldBytes(whole)))
		// Floats have their fixed lanes on any number of workers.
		if a.Rounds() {
			kept += float64(roundingLanes * lane)
		} else {
			cost.PerWorker += lane
		}
	}
	const heapGrowth = 2 // how far the collector lets the heap pass what is live
	cost.PerWorker = float64(heapGrowth * cost.PerWorker)
	cost.Memory += cost.PerWorker + float64(heapGrowth*kept)
	return cost
}

// closedFormWork estimates the sets within one class, and the last two additions.
func (p *instance) closedFormWork() (work float64) {
	const productsPerDoubling = 4
	a := p.semiring
	var total algebra.Mass
	for i, g := range p.groups { // the copies of each group, by doubling
		for half := p.sizes[i] / 2; half > 0; half /= 2 {
			mass := g.recipe.Mass.Times(half)
			work += float64(productsPerDoubling * a.ProductWork(mass, mass))
		}
		total = total.Plus(g.recipe.Mass.Times(p.sizes[i]))
	}
	for n := len(p.groups) / 2; n > 1; n /= 2 { // and then the groups, by halves
		mass := total.Share(1, 2*n)
		work += float64(float64(productsPerDoubling*n) * a.ProductWork(mass, mass))
	}
	return work + a.SumWork(total)
}

// sample picks pairs at even steps of their size, and lets each stand for its step.
func (p *instance) sample(j *job.Job, effort float64) (found forecast, ok bool) {
	if p.pairs == 0 {
		return found, true
	}
	type pair struct {
		u, v int32
		size float64
	}
	eachPair := func(yield func(pair)) {
		passed := make([]int, len(p.members[1])) // of each right member's partners
		for u, partners := range p.partners[0] {
			for i, v := range partners {
				passed[v]++
				// A search is among the later partners of both, and takes at least their
				// product.
				laterLeft, laterRight := len(p.partners[1][v])-passed[v], len(partners)-1-i
				yield(pair{int32(u), v, float64(float64(laterLeft+1) * float64(laterRight+1))})
			}
		}
	}
	var total float64
	eachPair(func(at pair) { total += at.size })
	// A power of two, so that the scatter below reaches every sample.
	samples := minSamples
	for samples < maxSamples && float64(samples*minSamples) < p.pairs {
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
	// The effort may be +Inf.
	s.limit = int64(min(effort, math.MaxInt64/2))
	var done, leaves, members, room int64 = 0, 0, 0, j.MemoryLimit / (2 * leafBytes)
	// Keys past the room are not kept. Each leaf is then taken to have its own.
	s.visit = func(key uint64) bool {
		leaves++
		members += int64(len(s.trail) + bits.OnesCount64(s.bits[0].held|s.bits[0].free) +
			bits.OnesCount64(s.bits[1].held|s.bits[1].free))
		if int64(len(s.leaves)) <= room {
			s.leaves[key] = 1
		}
		return true
	}
	for ; done < int64(len(picked)); done++ {
		// This is odd, and near maxSamples over the golden ratio, so however early the
		// effort runs out, the samples so far are spread out.
		const scatter = 317
		at, before := picked[int(done)*scatter%len(picked)], s.work
		s.pair(at.u, at.v)
		found.work += float64(s.work-before) / at.size
		if s.stopped {
			break
		}
	}
	found.work = float64(found.work*total) / float64(max(done, 1))
	scale := found.work / float64(s.work)
	found.leaves = max(p.pairs, float64(float64(leaves)*scale)) // every pair has a leaf
	found.leafSize = int((members + leaves/2) / max(leaves, 1))
	// New keys turn up ever more seldom.
	found.bins = min(p.layout.Keys(), float64(float64(len(s.leaves))*math.Sqrt(max(1, scale))))
	if int64(len(s.leaves)) > room {
		found.bins = min(p.layout.Keys(), max(found.bins, found.leaves))
	}
	return found, done >= minSamples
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
			// A pair is the middle of as many paths as the product of its ends' degrees.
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
