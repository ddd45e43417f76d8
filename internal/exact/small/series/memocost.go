package series

import (
	"hash/fnv"
	"math/rand/v2"

	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/memory"
	"github.com/sharpbis/bis/internal/num"
)

const (
	// memoRoots is the fewest roots among which balls are likely to repeat.
	memoRoots = 256

	// describeSteps is the price of one byte of a ball's description.
	describeSteps = 1.5

	// sampleShare is the part of the walks' work that may go to a sample of the
	// balls, and sampleSteps the most for each vertex and edge.
	sampleShare, sampleSteps = 1.0 / 1000, 20

	// A sample of ampleSampleSteps serves most graphs, and grows only at a lower share.
	ampleSampleSteps, ampleShare = 3e6, sampleShare / 8

	// freeSampleSteps may go to that sample however small the graph is.
	freeSampleSteps = 1e6

	// Renumbering is considered if the walks cost worthRenumbering times as much.
	// It makes those on a graph past the cache renumberedGain times as fast.
	worthRenumbering, renumberedGain = 1.5, farFactor / 2

	// leastWalkShare is the share of all work below which walks get no memo.
	leastWalkShare = 1.0 / 8

	// memoRepeats is about how often a ball is walked, since each worker has its own memo,
	// and a sample misses the rare balls near a boundary.
	memoRepeats = 4

	// mostUnique is the share of sampled balls, seen once only, past which the
	// memo is taken to be useless.
	mostUnique = 0.9
)

// considerMemo turns on the renumbering and the memo where the walks dominate,
// and corrects the work by what a sample says that the memo saves.
func (p *plan) considerMemo(j *job.Job, g *adjacency.Graph, hubs []int32, roots int) {
	renumbering := renumberSteps * float64(len(g.Adjacent))
	walks := p.work.light
	// Past the cache, renumbering pays even if no ball repeats.
	if g.Len() >= farVertices && walks+p.work.heavy > worthRenumbering*renumbering {
		p.renumber = true
		p.work.heavy /= renumberedGain
		walks /= renumberedGain
	}
	if roots >= memoRoots && p.work.light > worthRenumbering*renumbering &&
		walks > p.work.total()*leastWalkShare && walks < hopelessWork {
		budget := max(min(walks*sampleShare, ampleSampleSteps), walks*ampleShare)
		// However long the walks, planning stays linear in the graph.
		budget = min(budget, sampleSteps*float64(g.Len()+g.NumEdges())+freeSampleSteps)
		fresh, bytes := p.sampleBalls(j, g, hubs, roots, budget)
		describing := describeSteps * bytes * float64(roots)
		if fresh < 1 && describing < p.work.light {
			p.useMemo()
			walks = walks*fresh + describing
		}
	}
	p.work.light = walks
	if p.renumber && len(hubs) == 0 { // with hubs it is in the price already
		p.work.setup += renumbering
	}
}

// useMemo turns on the memo, and all that makes balls repeat.
func (p *plan) useMemo() {
	p.renumber = true
	p.sortSiblings = true
	p.memoize = true
	p.slide = true
}

// sampleBalls describes a sample of the balls in the first part of the renumbered
// graph. It returns the estimated share of the roots whose ball is new, and the
// mean length of a description.
func (p *plan) sampleBalls(
	j *job.Job, g *adjacency.Graph, hubs []int32, roots int, budget float64,
) (fresh, bytes float64) {
	const fewestVertices, mostVertices, fewestBalls = 1 << 12, 1 << 18, 64
	const vertexSteps = 8 * renumberSteps
	limit := int(min(max(budget/vertexSteps, fewestVertices), mostVertices, float64(g.Len())))
	var scope memory.Scope
	defer scope.Close()
	n := newNumbering(j, &scope, g, hubs, limit, true)
	if n.Err() != nil {
		return 1, 0
	}
	part := n.draft()
	finishRows(part, 0, part.Len())

	// Only a root far enough from the last level has its whole ball in the part.
	rim, whole := p.rim(true), part.Left
	if part.Len()+len(hubs) < g.Len() {
		whole = int(n.levels[max(len(n.levels)-2-rim, 0)])
	}
	w := newWalkTree(part)
	w.Poller = j.Poller()
	order, heavy := rootOrder(part, w.degree, p.lightDegree)
	c := &telescope{deleted: order, trees: []*walkTree{w}}
	end := heavy
	for end < len(order) && int(order[end]) < whole {
		end++
	}
	if end-heavy < fewestBalls { // too few to tell whether balls repeat
		return 1, 0
	}

	// A hash is good enough here: it only feeds an estimate.
	times, hash, random := make(map[uint64]int), fnv.New64(), rand.New(rand.NewPCG(1, 1))
	balls, gap := 0.0, 1.0
	for at := heavy; at < end; at += 1 + random.IntN(int(2*gap-1)) {
		code := c.view(0, at).describe(order[at], rim)
		if code == nil { // the memo would not keep such a ball either
			return 1, 0
		}
		hash.Reset()
		hash.Write(code)
		times[hash.Sum64()]++
		balls++
		bytes += float64(len(code))
		// The gaps widen to fit the budget, but slowly, since the first balls lie in a
		// corner and say little of the size of the others.
		gap = max(float64(end-heavy)/max(budget/(2*bytes/balls), fewestBalls), 1)
		gap = min(gap, 1+balls)
	}
	var once float64
	for _, n := range times {
		if n == 1 {
			once++
		}
	}
	// Each ball seen once stands for more that were missed: for all the roots
	// that it represents if none repeats, and for their square root if most do.
	unseen := once * (num.Pow(max(float64(roots)/balls, 1), (1+once/balls)/2) - 1)
	if once > mostUnique*balls {
		return 1, bytes / balls
	}
	share := (float64(len(times)) + unseen) / float64(roots)
	return min(memoRepeats*share, (1+share)/2), bytes / balls
}
