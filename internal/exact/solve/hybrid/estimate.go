package hybrid

import (
	"math"

	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/solve/strata"
	"github.com/sharpbis/bis/internal/job"
)

// A sample is a part that stands for some number of them.
type sample = strata.Sample[*part]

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
	for level := []sample{{Node: s.root, Weight: 1}}; len(level) > 0; c.depth++ {
		var inner []sample
		for _, at := range level {
			if _, shared := seen.get(at.Node.graph); shared {
				continue
			}
			if at.Node.graph.Len() >= s.tuning.sharedSize {
				seen.put(at.Node.graph, struct{}{})
			}
			s.count(j, &c, at)
			if !at.Node.isLeaf {
				inner = append(inner, at)
			}
		}
		inner = strata.Thin(inner, samples, problem.Scramble(uint64(c.depth)), func(p *part) float64 { return p.work })
		if c.work > ceiling && c.spent > grace {
			for _, at := range inner {
				c.work += float64(at.Weight * s.guess(at.Node))
			}
			return c
		}
		if s.grow(j, inner) != nil {
			c.work = math.Inf(1)
			return c
		}
		level = level[:0]
		for _, at := range inner {
			for _, side := range at.Node.sides {
				for _, p := range side.parts {
					level = append(level, sample{Node: p, Weight: at.Weight})
				}
			}
		}
	}
	return c
}

func (s *Solver) count(j *job.Job, c *census, at sample) {
	rates := s.ratesFor(at.Node.graph)
	work := rates.part
	c.spent += work
	if at.Node.isLeaf {
		leaf := job.Cost{Work: rates.work(at.Node.entries), Memory: rates.bytes(at.Node)}
		if !rates.dense { // its tables' lengths and ranks are beyond the rates
			leaf = s.sweep(j, at.Node, s.leafPurpose()).Cost()
			leaf.Work += rates.leaf
			c.spent += rates.leaf
		}
		work += leaf.Work
		c.leafWork = max(c.leafWork, leaf.Work)
		c.leafBytes = max(c.leafBytes, leaf.Memory)
	}
	c.work += float64(at.Weight * work)
	c.parts += at.Weight
	c.bytes += float64(at.Weight * s.nodeBytes(at.Node.graph))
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
		if at.Node.sides == nil {
			fresh = append(fresh, at.Node)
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
