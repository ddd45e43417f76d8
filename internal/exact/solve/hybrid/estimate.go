package hybrid

import (
	"math"

	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/job"
)

// A sample is a part that stands for some number of them.
type sample struct {
	*part
	weight float64
}

// A census is what the tree is estimated to hold.
type census struct {
	work      float64
	parts     float64
	bytes     float64 // of all their nodes
	leafBytes float64 // of the largest leaf seen
	leafWork  float64 // of the dearest
	depth     int
	spent     float64 // the work of the parts seen
}

// survey estimates the tree by Knuth's method in Chen's stratified form: level by
// level, a few parts stand for all, and are drawn in proportion to their guesses.
// The splits stay in the tree, so the run does not repeat them. Once the work
// passes the ceiling and the grace is spent, it guesses the rest.
func (s *Solver) survey(j *job.Job, samples int, ceiling, grace float64) (c census) {
	seen := memo[struct{}]{}
	for level := []sample{{s.root, 1}}; len(level) > 0; c.depth++ {
		var inner []sample
		for _, at := range level {
			if _, shared := seen.get(at.graph); shared {
				continue
			}
			if at.graph.Len() >= s.tuning.sharedSize {
				seen.put(at.graph, struct{}{})
			}
			s.count(j, &c, at)
			if !at.isLeaf {
				inner = append(inner, at)
			}
		}
		inner = thinned(inner, samples, c.depth)
		if c.work > ceiling && c.spent > grace {
			for _, at := range inner {
				c.work += float64(at.weight * s.guess(at.part))
			}
			return c
		}
		if s.grow(j, inner) != nil {
			c.work = math.Inf(1)
			return c
		}
		level = level[:0]
		for _, at := range inner {
			for _, side := range at.sides {
				for _, p := range side.parts {
					level = append(level, sample{p, at.weight})
				}
			}
		}
	}
	return c
}

func (s *Solver) count(j *job.Job, c *census, at sample) {
	rates := s.ratesFor(at.graph)
	work := rates.part
	c.spent += work
	if at.isLeaf {
		leaf := job.Cost{Work: rates.work(at.entries), Memory: rates.bytes(at.width)}
		if !rates.dense { // its tables' lengths and ranks are beyond the rates
			leaf = s.sweep(j, at.part, s.leafPurpose()).Cost()
			leaf.Work += rates.leaf
			c.spent += rates.leaf
		}
		work += leaf.Work
		c.leafWork = max(c.leafWork, leaf.Work)
		c.leafBytes = max(c.leafBytes, leaf.Memory)
	}
	c.work += float64(at.weight * work)
	c.parts += at.weight
	c.bytes += float64(at.weight * s.nodeBytes(at.graph))
}

func (s *Solver) leafPurpose() problem.Purpose {
	if s.purpose == problem.Sampling {
		return problem.Summing
	}
	return s.purpose
}

// grow splits the parts, on all workers, and keeps their sides.
func (s *Solver) grow(j *job.Job, parts []sample) error {
	var fresh []*part
	for _, at := range parts {
		if at.sides == nil {
			fresh = append(fresh, at.part)
		}
	}
	sides := make([][2]side, len(fresh))
	err := j.Each(2*len(fresh), func(_, i int) (err error) {
		p, state := fresh[i/2], i%2
		sides[i/2][state], err = s.sideOf(j, p, p.assignments()[state])
		return err
	})
	if err != nil {
		return err
	}
	for i, p := range fresh {
		p.sides = &sides[i]
	}
	return nil
}

// thinned keeps about n samples, at even steps of their guessed work.
func thinned(level []sample, n, seed int) []sample {
	if len(level) <= n {
		return level
	}
	var total float64
	for _, at := range level {
		total += float64(at.weight * at.work)
	}
	const fractionBits = 53
	ahead := float64(problem.Scramble(uint64(seed))>>(64-fractionBits)) / (1 << fractionBits)
	kept := level[:0]
	for _, at := range level {
		chance := min(1, float64(float64(n)*float64(at.weight*at.work))/total)
		ahead += chance
		if ahead >= 1 {
			ahead--
			kept = append(kept, sample{at.part, at.weight / chance})
		}
	}
	return kept
}
