package series

import (
	"math"
	"math/bits"
	"slices"

	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/job"
)

const (
	// maxOrder is the order past which nothing is tried. It bounds the depth of
	// recursion too.
	maxOrder = 1 << 12

	// serialWork is the work below which a second worker costs more than it saves.
	serialWork = 2e5

	// hubDegree is the least degree, and hubSteps the least work for each vertex
	// and edge, at which conditioning is considered.
	hubDegree, hubSteps = 16, 100

	// A degree up to tallied is rare if under one vertex in rareShare reaches it.
	tallied, rareShare = 16, 8

	// degreeDrop is the ratio of degrees at which a list of hubs may well end.
	degreeDrop = 1.5

	// manyHubs is how many hubs make enough branches to share among workers.
	manyHubs = 8
)

// A plan says how to expand one model on one graph. Every plan gives the same
// result, and its choices affect only the cost.
type plan struct {
	model
	maxDegree   int
	lightDegree int  // vertices of higher degree are deleted first
	closed      int  // the highest order to take from a closed form
	serial      bool // use one worker

	messages   bool    // walk only near short cycles, not at every root
	walked     finding // the least for which a root is then walked
	bulkRadius int     // see newForest

	renumber     bool
	sortSiblings bool // see numbering
	memoize      bool
	slide        bool // see slides

	hubs          []hub
	hubsPerVertex int // see mostRightHubs
	manyHubs      int
	tail          int  // see tailOrder; 0 for none
	tableOrder    int  // the highest order to take from a table; 0 for none
	closedTable   bool // take its last three orders from a closed form

	branches     float64
	tableMemory  float64
	work         workload
	cost         job.Cost // with one worker
	workerMemory float64  // for each worker more
}

// A workload is the estimated number of steps in each stage.
type workload struct {
	setup, search, heavy, light, messages, hubs float64
}

func (w workload) total() float64 {
	return w.setup + w.search + w.heavy + w.light + w.messages + w.hubs
}

// weighted is the total by which sets of hubs are compared. Walks from heavy
// vertices count double: they are few and long, and so hard to share out.
func (w workload) weighted() float64 { return w.total() + w.heavy }

// avoidable is the most of the weighted total that other hubs could save. Messages do
// not mind a high degree, unless it lengthens their polynomials in y.
func (w workload) avoidable(m model) float64 {
	work := 2*w.heavy + w.light + w.hubs
	if m.leftOnly {
		work += w.messages
	}
	return work
}

// plainPlan returns the plan that walks at every root, with no cost filled in.
func plainPlan(g *adjacency.Graph, m model) *plan {
	p := &plan{
		model: m, closed: closedOrder, walked: tightCycle, bulkRadius: m.messageRadius(),
		manyHubs: manyHubs, tail: tailOrder, closedTable: true,
		branches: 1, work: workload{setup: 1},
	}
	if m.radius() >= tightRadius {
		p.walked = shortCycle
	}
	if m.leftOnly {
		p.closed = closedLeftOrder
		p.tail = 0
	}
	var few [tallied + 1]int // vertices by degree; the last counts all the higher
	for v := range int32(g.Len()) {
		p.maxDegree = max(p.maxDegree, g.Degree(v))
		few[min(g.Degree(v), tallied)]++
	}
	connected := g.Len() - few[0]    // isolated vertices would drag the mean down
	if p.maxDegree >= closedDegree { // the top term of the form is cubic in a degree
		p.closed = min(p.closed, closedOrder-1)
	}
	// One above the mean, rounded up, leaves a lattice with no heavy vertex.
	p.lightDegree = (len(g.Adjacent)-1)/max(connected, 1) + 2
	// Rarer degrees count as heavy too, so that no sample misses a dense core.
	for degree, above := tallied, 0; degree > 1; degree-- {
		above += few[degree]
		if above >= connected/rareShare+1 {
			break
		}
		p.lightDegree = min(p.lightDegree, degree-1)
	}
	return p
}

// withHubs returns a copy of p that conditions on the given hubs.
func (p *plan) withHubs(g *adjacency.Graph, hubs []hub) *plan {
	q := *p
	q.hubs = linkHubs(g, hubs, p.model)
	if p.leftOnly {
		q.hubsPerVertex = mostRightHubs(g, hubs)
	}
	// The mean degree is now that of the rest. An edge between hubs is taken off twice.
	ends, vertices := len(g.Adjacent), hubVertices(hubs)
	for _, v := range vertices {
		ends -= 2 * g.Degree(v)
	}
	q.lightDegree = min(p.lightDegree, max(ends, 0)/max(g.Len()-len(vertices), 1)+3)
	return &q
}

// newPlan returns the plan of least estimated work. If the job
// ends, the plan is a hasty one.
func newPlan(j *job.Job, g *adjacency.Graph, m model) *plan {
	switch {
	case m.order == 0:
		return &plan{model: m}
	case m.order > maxOrder:
		return &plan{model: m, cost: job.Cost{Work: math.Inf(1)}}
	}
	best := bestHubs(j, g, plainPlan(g, m)).finished(j, g)
	best.serial = best.cost.Work < serialWork
	return best
}

// bestHubs returns plain, priced, with the hubs that the prices favour, if any.
func bestHubs(j *job.Job, g *adjacency.Graph, plain *plan) candidate {
	best := plain.priced(j, g)
	// Each choice takes some passes over the graph to price, and then to renumber.
	floor := hubSteps * float64(g.Len()+g.NumEdges())
	if plain.maxDegree < hubDegree || best.work.avoidable(plain.model) < floor {
		return best
	}
	for _, hubs := range hubChoices(j, g, plain) {
		if j.Err() != nil {
			break
		}
		// The branches alone, which cost nothing to count, rule out most choices.
		p := plain.withHubs(g, hubs)
		if p.leastBranchWork(g)+floor < best.work.avoidable(p.model) {
			if c := p.priced(j, g); c.work.weighted() < best.work.weighted() {
				best = c
			}
		}
	}
	return best
}

// hubChoices returns the sets of hubs that are worth pricing, the largest
// first: the heaviest few, cut where the degrees drop and at powers of four.
func hubChoices(j *job.Job, g *adjacency.Graph, p *plan) [][]hub {
	hubs := gatherHubs(j, g, adjacency.ByFallingDegree(g.Degrees(), hubDegree-1))
	var choices [][]hub
	degree := func(i int) float64 { return float64(g.Degree(hubs[i].twins[0])) }
	for n := len(hubs); n > 0; n-- {
		// A few hubs that stand out end at a drop. A heavy tail has none, and is tried
		// at a few lengths.
		drop := n == len(hubs) || degree(n-1) >= degreeDrop*degree(n)
		powerOfFour := n&(n-1) == 0 && bits.TrailingZeros(uint(n))%2 == 0
		if drop || powerOfFour && degree(n-1) > 2*float64(p.lightDegree) {
			choices = append(choices, hubs[:n])
		}
	}
	if p.leftOnly && p.maxDegree > 2*p.lightDegree {
		// A left hub lowers the order, and so costs far less than a right one.
		left := slices.DeleteFunc(slices.Clone(hubs), func(h hub) bool { return !h.left })
		if 0 < len(left) && len(left) < len(hubs) { // otherwise it is no new choice
			choices = append(choices, left)
		}
	}
	return choices
}
