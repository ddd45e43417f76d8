package transform

import (
	"math/rand/v2"
	"slices"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/solve/histogram"
	"github.com/sharpbis/bis/internal/job"
)

// The histograms of a sampler's chunks take at most this many bytes, and this
// share of the limit.
const maxChunkBytes, chunkShare = 128 << 20, 0.25

// A sampler draws a key by its weight, and then a rank among the sets T with that
// key, which all weigh the same. It keeps a histogram for each chunk of the sets,
// so that finding the set of that rank scans one chunk. The draw does not depend
// on the number of chunks.
type sampler struct {
	solver   *Solver
	instance *instance
	weights  []algebra.Weight
	tree     histogram.Tree
	bits     int // in which the sets of a chunk differ
}

// chunkBits returns how many leading vertices a chunk fixes.
func (p *instance) chunkBits(j *job.Job) int {
	// More chunks make a draw quicker, and each keeps a histogram. The least is a block.
	n := len(p.vertices) - p.blockBits
	for n > 0 && p.chunkBytes(n) > min(maxChunkBytes, chunkShare*float64(j.MemoryLimit)) {
		n--
	}
	return min(n, maxTaskBits)
}

// NewSampler implements problem.Solver.
func (s *Solver) NewSampler(j *job.Job, weights []algebra.Weight) (problem.Sampler, error) {
	p := s.restricted(problem.Assignment{})
	chunkBits := p.chunkBits(j)
	d := &sampler{solver: s, instance: p, weights: weights, bits: len(p.vertices) - chunkBits}
	chunks := make([][]histogram.Bin, 1<<chunkBits)
	_, err := p.countAll(s.staffed(j), chunkBits, func(c *counter, chunk int) { chunks[chunk] = c.take() })
	if err != nil {
		return nil, err
	}
	a := s.semiring.For(j)
	d.tree, err = p.layout.NewTree(j, a, s.weigh(a, weights), chunks)
	return d, err
}

func (d *sampler) Sum() algebra.Value { return d.tree.Sum }

func (d *sampler) Draw(j *job.Job, rng *rand.Rand, degree int, choices []problem.Choice) error {
	chunk, key, rank := d.tree.Draw(rng, degree)
	out := d.find(j, chunk, key, rank)
	core := d.solver.core
	// The large class stays free, but for the neighbours of the vertices that are In.
	states := slices.Repeat([]int{problem.Either}, core.Len())
	for i, v := range d.instance.vertices {
		state := algebra.Out
		if out>>i&1 == 0 {
			state = algebra.In
		}
		core.Decide(states, v, state)
	}
	return core.Complete(j, d.solver.semiring, rng, d.weights, states, degree, choices)
}

// find returns the set of the given rank among those of a chunk with a key.
func (d *sampler) find(j *job.Job, chunk int, key, rank uint64) (set uint64) {
	set = uint64(chunk) << d.bits
	// A scan goes by rising masks, so the set is found by counting.
	d.instance.newScanner(j).scan(set, d.bits, func(block []uint32) bool {
		for i := range 1 << d.instance.blockBits {
			if d.instance.key(block, i) == key {
				if rank == 0 {
					return false
				}
				rank--
			}
			set++
		}
		return true
	})
	return set
}
