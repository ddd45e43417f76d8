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

// Estimate sets the cost from a few paths of the search, and from more of them for
// a long run. A cost past the ceiling is rough, and the more so if the ceiling is
// that of a rival, when nobody will read it.
func (s *Solver) Estimate(j *job.Job, ceiling float64, rival bool) {
	const fewest, most, growth = 8, 128, 4 // samples
	const share, mostSpent = 0.2, 1e9      // the run takes over what was planned
	const refusalShare, refusalWork = 0.1, 3e8
	s.draft = nil // no order is offered from here on, and its rows are large
	if s.root.order == nil {
		s.cost = job.Cost{Work: math.Inf(1), Memory: math.Inf(1)}
		return
	}
	// With no rival, a cost past the ceiling is a refusal, whose figure the user reads.
	// That is worth some more levels, and a second look if it is close.
	grace := min(float64(refusalShare*ceiling), refusalWork)
	beaten := float64(growth * ceiling)
	if rival {
		grace = 0
		beaten = ceiling
	}
	// Each worker has a draft, and half of the limit is left for the parts.
	draft := draftBytes(s.root.graph)
	j = j.Within(float64(j.MemoryLimit)/2+draft, draft)
	planners := make([]planner, j.Workers)
	for samples := fewest; ; samples *= growth {
		s.census = s.survey(j, planners, samples, ceiling, grace)
		// The next survey would cost about growth times this one. Its widest level holds
		// two sides for each sample, none larger than the root.
		tooDear := growth*s.census.spent > min(share*s.census.work, share*ceiling, mostSpent)
		tooWide := float64(2*growth*samples)*partBytes(s.root.graph) > s.tuning.keptBytes
		if samples == most || s.census.work > beaten || tooDear || tooWide {
			break
		}
	}
	each := s.workerBytes()
	s.cost = job.Cost{Work: s.census.work, Memory: s.topBytes() + each, PerWorker: each}
}

// DrawWork estimates a draw, which may remake a leaf with every table.
func (s *Solver) DrawWork() float64 {
	const leavesPerDraw = 4
	return float64(leavesPerDraw * s.census.leafWork)
}

// survey estimates the tree by Knuth's method in Chen's stratified form: level by
// level, a few parts stand for all, and are drawn in proportion to their guesses.
// Once the work passes the ceiling and the grace is spent, it guesses the rest.
func (s *Solver) survey(
	j *job.Job, planners []planner, samples int, ceiling, grace float64,
) (c census) {
	seen := memo{}
	for level := []sample{{Node: s.root, Weight: 1}}; len(level) > 0; c.depth++ {
		var inner []sample
		for _, at := range level {
			// A run solves equal parts once, but only down to its tasks.
			inTop := c.parts < float64(s.tuning.tasks)
			if inTop && seen.share(&node{part: at.Node}).part != at.Node {
				continue
			}
			s.count(j, &c, at)
			if !at.Node.isLeaf {
				inner = append(inner, at)
			}
		}
		// The depth is the seed, so a price is the same in every call.
		random := problem.Scramble(uint64(c.depth))
		inner = strata.Thin(inner, samples, random, func(p *part) float64 { return p.work })
		if c.work > ceiling && c.spent > grace {
			for _, at := range inner {
				c.work += float64(at.Weight * s.guess(at.Node))
			}
			return c
		}
		var err error
		level, err = s.below(j, planners, inner)
		if err != nil {
			return census{work: math.Inf(1)} // the job has ended
		}
	}
	return c
}

func (s *Solver) count(j *job.Job, c *census, at sample) {
	rates := s.ratesFor(at.Node.graph)
	work := rates.part
	c.spent += work // the survey has planned this part once, whatever it stands for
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
	if s.purpose == problem.Sampling { // only a draw makes a leaf's tables
		return problem.Summing
	}
	return s.purpose
}

// below splits the parts, on all workers, and returns the next level. While there is
// room the splits stay in the tree, so that no later survey or run repeats them.
func (s *Solver) below(j *job.Job, planners []planner, inner []sample) (level []sample, err error) {
	sides := make([][2]side, len(inner))
	// A task is a side and not a part, so that even the root has work for two.
	err = j.Each(2*len(inner), func(worker, i int) (err error) {
		p, state := inner[i/2].Node, i%2
		if p.sides != nil {
			sides[i/2][state] = p.sides[state]
			return nil
		}
		sides[i/2][state], err = s.sideOf(j, &planners[worker], p, p.with(state))
		return err
	})
	if err != nil {
		return nil, err
	}
	for i, at := range inner {
		var bytes float64
		for _, side := range sides[i] {
			for _, p := range side.parts {
				level = append(level, sample{Node: p, Weight: at.Weight})
				bytes += partBytes(p.graph)
			}
		}
		if at.Node.sides == nil && s.keptBytes < s.tuning.keptBytes {
			at.Node.sides = new(sides[i]) // a copy, or it would hold on to the whole level
			s.keptBytes += bytes
		}
	}
	return level, nil
}
