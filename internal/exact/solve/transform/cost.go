package transform

import (
	"math"
	"math/bits"
	"unsafe"

	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/solve/histogram"
	"github.com/sharpbis/bis/internal/job"
)

// These prices steer shards, so they are the same on every machine: they assume
// the vector kernel, and round every product by a conversion.
const (
	setWork   = 0.6 // to count the key of one set
	wordWork  = 0.5 // to transform a word of a block
	termWork  = 3.5 // to carry a term into one block
	keyWork   = 1   // to clear and read one counter
	setUpWork = 10  // for each vertex and edge of the core
)

// Floor returns, at once, a lower bound on the work of a solver for the core. It
// is +Inf if neither class is small.
func Floor(core *problem.Graph) float64 {
	few := min(core.Left, core.Right)
	if few > MaxSide {
		return math.Inf(1)
	}
	return math.Ldexp(setWork, few)
}

// scanWork estimates the histogram.
func (p *instance) scanWork() float64 {
	leading := len(p.vertices) - p.blockBits
	// Every set is counted, every word is transformed, and every task filters all the
	// terms.
	work := math.Ldexp(setWork, len(p.vertices)) + math.Ldexp(wordWork, len(p.vertices)-p.packBits)
	work += math.Ldexp(float64(len(p.terms)), p.taskBits())
	for _, t := range p.terms {
		// A term reaches the blocks in which its leading vertices are Out.
		work += math.Ldexp(termWork, leading-bits.OnesCount64(t.mask>>p.blockBits))
	}
	return work
}

// bins bounds the length of the histogram.
func (p *instance) bins() float64 { return min(p.layout.Keys(), math.Ldexp(1, len(p.vertices))) }

func (s *Solver) estimate(j *job.Job, purpose problem.Purpose) job.Cost {
	p := s.restricted(problem.Assignment{})
	keys, sets := p.layout.Keys(), math.Ldexp(1, len(p.vertices))
	evaluation, treeBytes := p.layout.Cost(s.semiring, p.bins())
	overhead := float64(keyWork*keys) + float64(setUpWork*float64(s.core.Len()+s.core.NumEdges()))
	scan := p.scanWork()
	cost := job.Cost{Work: scan + overhead + evaluation.Work, PerWorker: p.workerBytes()}
	cost.Memory = cost.PerWorker + evaluation.Memory
	switch purpose {
	case problem.Marginalizing:
		cost.PerWorker = cost.Memory // each worker has a sum of its own
		cost.Memory += float64(float64(s.core.Len()) * s.semiring.Bytes(s.core.TotalMass()))
		for v := range int32(s.core.Len()) {
			// With v In, it is fixed itself or its neighbours are, and each halves the
			// scan.
			fixed := 1
			if !s.isSmall(v) {
				fixed = s.core.Degree(v)
			}
			rest, _ := p.layout.Cost(s.semiring, min(keys, math.Ldexp(sets, -fixed)))
			cost.Work += math.Ldexp(scan, -fixed) + overhead + rest.Work
		}
	case problem.Sampling:
		chunks := p.chunkBits(j)
		// The counters are read and cleared after each chunk.
		cost.Work += math.Ldexp(keyWork*keys, chunks)
		cost.Memory += treeBytes + p.chunkBytes(chunks)
	}
	return cost
}

// workerBytes estimates a worker's counters, its bins, and its shrinking lists of terms.
func (p *instance) workerBytes() float64 {
	const counterBytes, listsOfTerms = 4, 4
	lists := listsOfTerms * len(p.terms) * int(unsafe.Sizeof(term{}))
	return float64(counterBytes*p.layout.Keys()) + p.chunkBytes(0) + float64(lists)
}

// staffed returns j with as many workers as fit.
func (s *Solver) staffed(j *job.Job) *job.Job { return j.Within(s.cost.Memory, s.cost.PerWorker) }

// chunkBytes bounds the histograms of the 2^n equal chunks of the sets.
func (p *instance) chunkBytes(n int) float64 {
	bins := min(math.Ldexp(p.layout.Keys(), n), math.Ldexp(1, len(p.vertices)))
	return float64(bins * float64(unsafe.Sizeof(histogram.Bin{})))
}
