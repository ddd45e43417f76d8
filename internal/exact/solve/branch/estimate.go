package branch

import (
	"math"
	"math/rand/v2"
	"slices"
	"unsafe"

	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/solve/strata"
	"github.com/sharpbis/bis/internal/job"
)

// Like the planner's, these estimates must be the same on every machine, so
// every product is rounded by a conversion.

const (
	minSamples, maxSamples = 2, 4096 // for each size of component

	// A closer estimate gets this share of the work at stake, within a bound, and has
	// so many times the samples of the last.
	estimateShare, maxEstimate = 0.02, 3e8
	minGrowth, maxGrowth       = 2, 64

	// maxProbe bounds even the first estimate.
	maxProbe = 8e9

	// A probe's samples take one of so many parts of MemoryLimit. Their lists grow by
	// doubling, and the collector lets the heap double again.
	probeParts = 8

	// A sample takes about this many times the node that it stands for, since it is priced too.
	sampleFactor = 4

	// A first estimate may be this many times too high, since a few samples do not
	// show what the cache saves.
	closeRace = 100

	// With this many samples, an estimate this many times the stake has lost.
	fairSamples, clearLead = 64, 1.3
)

// Floor is about what it takes to build a solver for the core and estimate it
// roughly, many times over: a sweep that is cheaper needs no rival.
func Floor(core *problem.Graph) float64 {
	const stepsPerPair, verticesPerStep = 100, 256
	return stepsPerPair * float64(core.Len()) * float64(core.Len()) * float64(1+core.Len()/verticesPerStep)
}

// Suits reports whether the mean vertex has at least as many neighbours as its row
// has words. In a sparser core, a node costs far more than it rules out.
func Suits(core *problem.Graph) bool { return len(core.Adjacent) >= rowWords(core)*core.Len() }

func (g *graph[R]) Estimate(j *job.Job, purpose problem.Purpose, stake float64, lastHope bool) {
	p := g.newPricer(purpose)
	found := p.survey(j, stake, lastHope)
	g.cost = job.Cost{Work: found.work, Memory: math.Inf(1)}
	if math.IsInf(found.work, 1) {
		return
	}
	g.taskCount = p.countTasks(j, found.work)
	// The workers share the cache and, where sums round, a result for each task.
	shared := min(found.cached, float64(cacheBytes(j)))
	if g.semiring.Rounds() {
		shared += float64(float64(g.taskCount) * p.resultBytes(&g.whole))
	}
	each := float64(heapGrowth * p.workerBytes(j))
	g.cost.Memory = each + float64(heapGrowth*shared)
	if g.taskCount > 1 {
		g.cost.PerWorker = each
	}
}

// survey probes with more and more samples, while that is cheap and the race is close.
func (p *pricer[R]) survey(j *job.Job, stake float64, lastHope bool) finding {
	found := p.probe(j, p.whole, minSamples, stake)
	// Each probe starts afresh, with at least minGrowth times the samples of the last,
	// so together they cost no more than twice the last.
	samples := minSamples
	for samples < maxSamples && !found.exact && (found.work < closeRace*stake || lastHope) {
		// A probe's steps and its space both grow in proportion to its samples.
		growth := min(maxEstimate, float64(estimateShare*min(found.work, stake))) / max(1, found.spent)
		growth = min(growth, float64(j.MemoryLimit/probeParts)/max(1, found.held))
		if growth < minGrowth || samples >= fairSamples && found.work > clearLead*stake && !lastHope {
			break
		}
		samples = int(min(maxSamples, float64(samples)*min(growth, maxGrowth)))
		found = p.probe(j, p.whole, samples, stake)
	}
	return found
}

func (g *graph[R]) Cost() job.Cost { return g.cost }

func (g *graph[R]) Pivot(j *job.Job, assignment problem.Assignment) (int32, float64) {
	const samples = 16
	s := g.free(assignment)
	if s.size() == 0 {
		return -1, 0
	}
	found := g.newPricer(problem.Summing).probe(j, s, samples, math.Inf(1))
	return g.number(g.pivot(&s, g.pricedBound())), found.work
}

// A piece is a component that a probe has met.
type piece[R row] struct {
	set set[R]
	few int // the size of its smaller side
}

// A sample is a piece that stands for some number of them.
type sample[R row] = strata.Sample[piece[R]]

// A finding is what a probe estimates of the whole search.
type finding struct {
	work   float64
	cached float64 // bytes, if the cache forgot nothing
	spent  float64 // the probe's own steps
	held   float64 // the peak bytes of its samples
	exact  bool    // it passed over no sample
}

// probe estimates the search by Knuth's method in Chen's stratified form. It takes
// the components by falling size, and expands a few of each size in place of all.
// While there are no more than a few it is exact, and sees what the cache saves.
// It gives up, with +Inf, far past the stake, or once it has itself cost as much, or
// passed the job's memory.
func (p *pricer[R]) probe(j *job.Job, s set[R], samples int, stake float64) (found finding) {
	const largest = math.MaxFloat64 / 1e20 // leaves room to multiply
	// The seed is fixed, so that every shard finds the same price.
	random := rand.NewPCG(1, 2)
	bySize := make([][]sample[R], s.size()+1)
	waiting := 0 // samples in all the strata
	visit := func(s set[R], weight float64) {
		work := p.visitWork(s, func(part set[R]) {
			_, few, many := part.smaller()
			bySize[few+many] = append(bySize[few+many], sample[R]{Node: piece[R]{part, few}, Weight: weight})
			waiting++
		})
		found.work += float64(weight * work)
	}
	visit(s, 1)
	found.exact = true
	// A branch leaves only smaller components, so a stratum is complete once the larger
	// ones have been expanded.
	for n := len(bySize) - 1; n > 0; n-- {
		stratum := bySize[n]
		bySize[n] = nil
		found.held = max(found.held, float64(waiting)*float64(unsafe.Sizeof(sample[R]{})))
		waiting -= len(stratum)
		if found.held > float64(j.MemoryLimit) {
			return finding{work: math.Inf(1), spent: found.spent}
		}
		if n >= p.tuning.cachedSize {
			stratum = distinct(stratum)
		}
		found.exact = found.exact && len(stratum) <= samples
		for _, at := range drawn(stratum, samples, random) {
			if j.Err() != nil || found.spent > min(stake, maxProbe) || found.work > min(closeRace*stake, largest) {
				return finding{work: math.Inf(1), spent: found.spent}
			}
			v := p.pivot(&at.Node.set, p.bound)
			out, in, shut := p.split(&at.Node.set, v)
			found.spent += float64(sampleFactor * p.searchWork(&at.Node.set))
			found.work += float64(at.Weight * p.nodeWork(&at.Node.set, v, &in, &shut))
			if n >= p.tuning.cachedSize {
				found.cached += float64(at.Weight * p.entryBytes(&at.Node.set))
			}
			visit(out, at.Weight)
			visit(in, at.Weight)
		}
	}
	return found
}

// distinct keeps one of each component, as the cache would.
func distinct[R row](stratum []sample[R]) []sample[R] {
	if len(stratum) < 2 {
		return stratum
	}
	place := make(map[set[R]]int, len(stratum))
	kept := stratum[:0]
	for _, s := range stratum {
		if at, ok := place[s.Node.set]; ok {
			// It is summed once, however often it is met, so the weights do not add.
			kept[at].Weight = max(kept[at].Weight, s.Weight)
		} else {
			place[s.Node.set] = len(kept)
			kept = append(kept, s)
		}
	}
	return kept
}

// drawn keeps about n samples, by their guessed work. Among
// components of one size, that grows with the smaller side; a light sample with a
// larger one would otherwise be missed, though it holds most of the work.
func drawn[R row](stratum []sample[R], n int, random *rand.PCG) []sample[R] {
	if len(stratum) <= n {
		return stratum
	}
	slices.SortStableFunc(stratum, func(s, t sample[R]) int { return t.Node.few - s.Node.few })
	const verticesPerDoubling, mostDoublings = 2, 60
	most := stratum[0].Node.few
	return strata.Thin(stratum, n, random.Uint64(), func(p piece[R]) float64 {
		return math.Ldexp(1, -min(mostDoublings, (most-p.few)/verticesPerDoubling))
	})
}
