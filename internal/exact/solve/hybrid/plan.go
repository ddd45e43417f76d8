package hybrid

import (
	"math"

	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/solve/dense"
	"github.com/sharpbis/bis/internal/exact/solve/ordering"
	"github.com/sharpbis/bis/internal/job"
)

// Like all that steers shards, these decisions are the same on every machine: they
// round each product by a conversion, and a square root is exactly rounded.

// tuning holds the cut-offs, so that tests can force them both ways.
// BenchmarkCutOffs and BenchmarkLeastLoad measure them.
type tuning struct {
	leafRatio  float64 // a leaf's arithmetic may cost this many times the overhead of a part
	leastLoad  float64 // below which fixing a vertex repeats more work than it saves
	fillRatio  float64 // a part that costs this many leaves gets a fresh greedy order
	leafBytes  float64 // the most that a leaf's tables may take
	tasks      int     // into which the top of the tree is cut
	taskWork   float64 // the least that is worth a task of its own
	keptBytes  float64 // the most that the splits of the survey may take
	onlyRanked bool    // no leaf goes to package dense
}

func defaultTuning() tuning {
	return tuning{
		leafRatio: 7, leastLoad: 0.6, fillRatio: 0.25,
		leafBytes: 32 << 20, tasks: 256, taskWork: 5e5, keptBytes: math.Inf(1),
	}
}

// maxWidth is the width from which no graph is worth a plan.
const maxWidth = 128

// plan decides what to do with a connected graph, given its parent's order if it
// has one. Annealing the order does not pay here: on real networks it costs more
// than it saves, at every level.
func (s *Solver) plan(
	j *job.Job, draft *ordering.Draft, g *problem.Graph, inherited []int32,
) *part {
	draft.Reset(&g.Rows)
	rates := s.ratesFor(g)
	leafEntries := rates.leafEntries(s.tuning.leafRatio)
	draft.Offer(inherited)
	// A greedy order takes several times as long as pricing one, and can save only
	// a share of the entries.
	if draft.Entries > s.tuning.fillRatio*leafEntries {
		draft.OfferLeastFill(j, maxWidth)
	}
	return s.decide(g, draft, rates)
}

// decide makes a part of a graph with an order.
func (s *Solver) decide(g *problem.Graph, draft *ordering.Draft, rates rates) *part {
	loads := draft.Loads()
	p := &part{graph: g, order: draft.Order, entries: draft.Entries, width: draft.Width}
	p.hub = bestHub(g, loads)
	if rates.dense { // the survey prices a ranked leaf by its sweep
		p.firstEntries = dense.FirstEntries(&g.Shape, p.order)
		p.entries += p.firstEntries
	}
	p.leaves = p.entries / rates.leafEntries(s.tuning.leafRatio)
	p.work = rates.work(p.entries)
	for _, w := range decidedBy(g, p.hub) {
		p.reach += 1 + loads[w]
	}
	// In a long, narrow graph no vertex is in most of the tables, and each side of a
	// split would do the others again.
	worthSplitting := p.leaves > 1 && loads[p.hub] >= s.tuning.leastLoad
	p.isLeaf = !worthSplitting && rates.fits(p, s.tuning.leafBytes)
	if !p.isLeaf && p.leaves > 1 {
		// Each split saves a share, and with hubs the work grows as about this root.
		p.work /= math.Sqrt(p.leaves)
	}
	return p
}

// bestHub returns the vertex that the large tables share and that decides the most.
func bestHub(g *problem.Graph, loads []float64) (hub int32) {
	// A propagation takes a pass over the graph. The loads add up to the width at most,
	// so few are this high, and a hub with a lower one is seldom worth a split.
	const propagatedLoad = 1.0 / 16
	var highest float64
	for v := range int32(g.Len()) {
		decided := g.Degree(v)
		if loads[v] >= propagatedLoad {
			decided = len(decidedBy(g, v))
		}
		if score := float64(loads[v] * float64(decided)); score > highest {
			hub, highest = v, score
		}
	}
	return hub
}

// decidedBy returns the other vertices that each state of v decides, in one list. A state
// that no set allows decides them all. On orders, a hub that is chosen by its degree
// instead takes up to four times the work.
func decidedBy(g *problem.Graph, v int32) (others []int32) {
	if g.Links == nil { // only In binds, and an Out decides nothing further
		return g.Neighbors(v)
	}
	out, in := g.Split(problem.Assignment{}, v)
	for _, fixed := range [...]problem.Assignment{out, in} {
		for w := range fixed.Fixed {
			if w != v {
				others = append(others, w)
			}
		}
	}
	return others
}
