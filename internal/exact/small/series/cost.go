package series

import (
	"math"
	"math/bits"
	"slices"

	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/job"
)

const (
	// strata is how many roots are searched from. One probe is made for each
	// probeWork steps of the estimate, up to mostProbes.
	strata, probeWork, mostProbes = 48, 5e4, 2048

	// probeGrowth is the least rise in probes that is worth another round.
	probeGrowth = 4

	// hopelessWork is the estimate past which its accuracy no longer matters.
	hopelessWork = 1e20

	// mostNear is the share of roots near short cycles past which messages are
	// not worth it.
	mostNear = 0.8
)

// An estimator holds the samples and the cost models by which one plan is priced.
type estimator struct {
	*treeSampler
	roots    []int32
	heavy    int
	groups   [2][]stratum // of the heavy roots, and of the light ones
	models   [2]costModel // likewise
	probes   int
	clusters *clusterSample // made on demand
}

func newEstimator(j *job.Job, g *adjacency.Graph, p *plan) *estimator {
	view, hubs := newWalkTree(g), hubVertices(p.hubs)
	for _, v := range hubs {
		view.remove(v)
	}
	a := &estimator{treeSampler: newTreeSampler(j, g, p.model, hubs, view.degree)}
	a.roots, a.heavy = rootOrder(g, view.degree, p.lightDegree)
	a.groups[0] = a.stratify(0, a.heavy, strata/2, true)
	a.groups[1] = a.stratify(a.heavy, len(a.roots), strata, false)
	a.probes = min(strata, len(a.roots))
	t := newCostModel(g, view.degree, p)
	a.models = [2]costModel{t, t}
	if a.heavy > 0 {
		if int(view.degree[a.roots[0]]) > 2*p.lightDegree {
			a.biasTowards(a.roots[:a.heavy])
		}
		// The light roots are walked in smaller rings. The sampler keeps the old degrees.
		view.degree = slices.Clone(view.degree)
		for _, v := range a.roots[:a.heavy] {
			view.remove(v)
		}
		a.models[1] = newCostModel(g, view.degree, p)
	}
	return a
}

// probeFactor returns how many times the usual probes a model needs. The deeper a
// tree, the more of its size lies in branches that a probe seldom takes.
func (m model) probeFactor() float64 {
	const shallow, growth = 10, 6 // without it, diseasome's price at k = 14 is a seventh
	return max(1, math.Pow(float64(m.span())/shallow, growth))
}

// walkWork prices the walks at the roots whose search finds at least so much.
func (a *estimator) walkWork(least finding) (heavy, light float64) {
	a.reset()
	heavy = a.models[0].walks(a.walks(a.roots, a.groups[0], least, a.probes), a.order)
	return heavy, a.models[1].walks(a.walks(a.roots, a.groups[1], least, a.probes), a.order)
}

// A candidate is a plan whose work is estimated without the memo, with what it takes
// to finish the price if it is chosen.
type candidate struct {
	plan
	costModel    costModel // of the heavy roots
	lightRoots   int
	messageWords float64
}

// priced returns a copy of p with the cheaper way to walk, and with its work.
func (p plan) priced(j *job.Job, g *adjacency.Graph) candidate {
	a := newEstimator(j, g, &p)
	t := a.models[0]
	p.work = workload{setup: callSteps + setupSteps*float64(g.Len()+g.NumEdges())}
	p.work.setup += t.newton(p.order, g.Len())
	if len(p.hubs) > 0 { // they are taken out by renumbering
		p.work.setup += renumberSteps * float64(len(g.Adjacent))
	}
	// A dear call deserves a better estimate, so each round sets the probes of the next.
	for {
		p.work.heavy, p.work.light = a.walkWork(noCycle)
		if len(p.hubs) > 0 {
			p.priceHubs(g, a)
		}
		total := p.work.total()
		more := min(min(total, j.WorkLimit)/probeWork*p.probeFactor(), mostProbes)
		// A total that is NaN fails both tests.
		worthMore := more >= probeGrowth*float64(max(a.probes, 1)) && total < hopelessWork
		if !worthMore || j.Err() != nil {
			break
		}
		a.probes = int(more)
	}
	words := p.considerMessages(g, a)
	return candidate{plan: p, costModel: t, lightRoots: len(a.roots) - a.heavy, messageWords: words}
}

// finished returns the plan with the memo, if that pays, and with its cost.
func (c candidate) finished(j *job.Job, g *adjacency.Graph) *plan {
	p, t := c.plan, c.costModel
	if j.Err() == nil {
		p.considerMemo(j, g, hubVertices(p.hubs), c.lightRoots)
	}
	p.setMemory(g, t, c.messageWords)
	// Past 2^31 words of scratch, the sizes of series would overflow a 32-bit int.
	p.cost.Work = p.work.total()
	if math.IsNaN(p.cost.Work) || t.words(p.order)*float64(p.order) > math.MaxInt32 {
		p.cost.Work = math.Inf(1)
	}
	return &p
}

// considerMessages turns on messages if they are cheaper than walks at every
// root, and returns how many words they take.
func (p *plan) considerMessages(g *adjacency.Graph, a *estimator) (words float64) {
	w := p.work
	// Messages take passes over the graph too, so they cannot beat walks this short.
	if w.heavy+w.light <= w.setup || a.job.Err() != nil {
		return 0
	}
	w.search = searchSteps * a.search(a.roots, a.heavy, a.groups)
	nearHeavy, roots := p.nearRoots(a.groups[0]), float64(len(a.roots))
	near := nearHeavy + p.nearRoots(a.groups[1])
	if near >= mostNear*roots {
		return 0
	}
	t := a.models[1]
	if nearHeavy < float64(a.heavy) { // some heavy vertices stay
		t = a.models[0]
	}
	edges := forestEdges(g, p.model, float64(unusualDegrees(g, a.degree)), near, roots)
	w.heavy, w.light = a.walkWork(p.walked)
	w.messages = edges * t.messages()
	if w.total() >= p.work.total() {
		return 0
	}
	p.work = w
	p.messages = true
	return edges * t.words(p.order/2)
}

// nearRoots estimates how many of a group's roots are walked, if messages serve the rest.
func (p *plan) nearRoots(group []stratum) (roots float64) {
	for _, run := range group {
		if run.found >= p.walked {
			roots += float64(run.to - run.from)
		}
	}
	return roots
}

// unusualDegrees counts the vertices that newForest would start from.
func unusualDegrees(g *adjacency.Graph, degree []int32) (count int) {
	for _, side := range [][]int32{degree[:g.Left], degree[g.Left:]} {
		usual := commonest(side)
		for _, d := range side {
			if d > 0 && d != usual {
				count++
			}
		}
	}
	return count
}

// forestEdges estimates how many edges need a slot of their own, once near of
// the roots are deleted.
func forestEdges(g *adjacency.Graph, m model, unusual, near, roots float64) float64 {
	edges := float64(g.NumEdges())
	degree := 2 * edges / float64(g.Len())
	branching := max(degree-1, 1) // a path never turns back
	length := float64(2 * max(m.radius()-1, 2))
	// A regular graph has about this many short cycles, too few for a sample to see.
	cycles := min(math.Pow(branching, length)/length, roots)
	radius := float64(m.messageRadius())
	// A deleted root leaves its neighbours with unusual degrees, and each of those keeps
	// a ball out of the bulk.
	ball := degree * (radius + math.Pow(branching, radius))
	return 2*degree + min(edges*(1-near/roots), (unusual+degree*max(near, cycles))*ball)
}

// Sizes, in bytes. Those of a vertex are over all the arrays of a stage.
const (
	viewVertexBytes       = 5  // in each worker's view
	rootVertexBytes       = 16 // in the lists of roots, and in the forest
	memoVertexBytes       = 2  // in each worker's memo
	memoEntryBytes        = 64 // in a memo that is not yet full, for each vertex
	packedVertexBytes     = 10
	packedEndBytes        = 4
	renumberedVertexBytes = 24
	renumberedEndBytes    = 4
	messageWordBytes      = 12 // with its share of the slots
	bigBytes              = 64 // a big number, without its digits

	// A worker holds about as many full series as the order, and spareSeries more.
	spareSeries = 9
)

// setMemory estimates the peak, given the words that the messages take.
func (p *plan) setMemory(g *adjacency.Graph, t costModel, words float64) {
	n, ends := float64(g.Len()), float64(len(g.Adjacent))
	// A power sum and a count are each about as long as n^order.
	digits := 2 * wordBytes * float64(p.order*bits.Len(uint(g.Len()))) / wordBits
	each := viewVertexBytes*n + wordBytes*t.words(p.order)*float64(p.order+spareSeries)
	shared := p.tableMemory + rootVertexBytes*n + messageWordBytes*words
	shared += t.words(p.order) * (bigBytes + digits)
	if p.memoize {
		each += memoVertexBytes*n + min(memoBytes, memoEntryBytes*n) + 2*codeBytes
	}
	if p.messages {
		shared += packedVertexBytes*n + packedEndBytes*ends
	}
	if p.renumber || len(p.hubs) > 0 {
		shared += renumberedVertexBytes*n + renumberedEndBytes*ends
	}
	p.cost.Memory = shared + each
	p.workerMemory = each
}
