package hybrid

import (
	"cmp"
	"math"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/solve/ordering"
	"github.com/sharpbis/bis/internal/job"
)

// A Solver is a core with the top of its search planned. Nothing changes it after
// Estimate, so it may then run many times at once.
type Solver struct {
	semiring  *algebra.Semiring
	purpose   problem.Purpose
	tuning    tuning
	root      *part
	draft     *ordering.Draft // of the root, until Estimate
	keptBytes float64         // of the splits that hang below the root
	census    census
	cost      job.Cost
}

var _ problem.Solver = (*Solver)(nil)

// Floor is some times what New takes: less work than this needs no rival.
func Floor(core *problem.Graph) float64 {
	const plans = 8
	return float64(plans * planWork(core))
}

// New plans the root of the search. The solver has no cost until Estimate.
func New(j *job.Job, core *problem.Graph, a *algebra.Semiring, purpose problem.Purpose) *Solver {
	// These shares of the memory limit, with the draft's, leave room for a few workers.
	const leavesPerLimit, topsPerLimit, keptPerLimit = 16, 4, 8
	t := defaultTuning()
	t.leafBytes = min(t.leafBytes, float64(j.MemoryLimit)/leavesPerLimit)
	t.keptBytes = float64(j.MemoryLimit) / keptPerLimit
	s := newTuned(j, core, a, purpose, t)
	// Every task keeps its result until the top is closed, so long numbers allow fewer.
	room := float64(j.MemoryLimit) / topsPerLimit / (nodesPerTask * s.nodeBytes(core))
	s.tuning.tasks = int(max(1, min(room, float64(t.tasks))))
	return s
}

func newTuned(
	j *job.Job, core *problem.Graph, a *algebra.Semiring, purpose problem.Purpose, t tuning,
) *Solver {
	unplanned := &part{graph: core, work: math.Inf(1), hub: none}
	s := &Solver{semiring: a, purpose: purpose, tuning: t, root: unplanned}
	const draftsPerLimit = 4
	// Every part is smaller than the root, so its draft fits if the root's does.
	room := float64(j.MemoryLimit) / draftsPerLimit
	if core.Len() <= ordering.MaxDrafted && draftBytes(core) <= room {
		s.draft = new(ordering.Draft)
		s.draft.Reset(&core.Rows)
		s.draft.OfferLeastFill(j, maxWidth)
		s.Offer(nil)
	}
	return s
}

// Offer starts the search from another order, if that is better.
func (s *Solver) Offer(order []int32) {
	if s.draft == nil {
		return
	}
	s.draft.Offer(order)
	if s.draft.Order != nil { // the greedy order gives up on a wide graph
		s.root = s.decide(s.root.graph, s.draft, s.ratesFor(s.root.graph))
	}
}

// The reaches from which a vertex counts as a hub, and as a great one.
const plainHub, greatHub = 11, 16

// IsFavored reports whether the core has a hub, or else needs no branching.
func (s *Solver) IsFavored() bool { return s.root.isLeaf || s.root.reach >= plainHub }

// Guess returns the work that the search might take, from its root alone. It may be
// off by tens of times. The more the hub decides, the more of the work each split saves.
func (s *Solver) Guess() float64 {
	p := s.root
	if p.reach < greatHub || p.isLeaf || p.leaves <= 1 {
		return s.guess(p)
	}
	// A part's own guess takes the work to grow as the power 1/2 of its leaves. Surveys
	// of graphs with heavy tails show 0.18 to 0.34, and this is 1/4.
	fourth := math.Sqrt(math.Sqrt(p.leaves))
	if p.graph.Links == nil {
		return p.work / fourth
	}
	// With implications both sides shrink, and they show up to 0.17. This is 1/8.
	return p.work / fourth / math.Sqrt(fourth)
}

// guess corrects a part's own, for a core that has no hub.
func (s *Solver) guess(p *part) float64 {
	if p.isLeaf || p.leaves <= 1 || s.root.reach >= plainHub {
		return p.work
	}
	// Regular graphs show powers from 0.46 to 0.76, and lattices up to 1.1. This is 3/4.
	return float64(p.work * math.Sqrt(math.Sqrt(p.leaves)))
}

// Cost estimates the whole search.
func (s *Solver) Cost() job.Cost { return s.cost }

// Sum returns the sum of the weights of the sets that agree with an assignment.
func (s *Solver) Sum(
	j *job.Job, weights []algebra.Weight, fixed problem.Assignment,
) (algebra.Value, error) {
	t, root := s.newTeam(j), &node{part: s.root, weights: weights}
	if fixed.IsEmpty() { // the root has its plan, and often its sides
		err := t.solve([]*node{root})
		return root.sum, err
	}
	rest, err := s.sideOf(j, new(planner), s.root, fixed)
	if err != nil {
		return algebra.Value{}, err
	}
	b, err := t.worker(0).weigh(root, rest)
	if err != nil {
		return algebra.Value{}, err
	}
	if err := t.solve(b.nodes); err != nil {
		return algebra.Value{}, err
	}
	r, err := t.worker(0).sumBranch(&b)
	return r.sum, cmp.Or(err, j.Err())
}

// Marginals returns the total, and for each vertex the part of it in which the
// vertex is In. The search must be planned for Marginalizing.
func (s *Solver) Marginals(
	j *job.Job, weights []algebra.Weight,
) (algebra.Value, []algebra.Value, error) {
	root := &node{part: s.root, weights: weights}
	err := s.newTeam(j).solve([]*node{root})
	return root.sum, root.marginals, err
}

// Pivot estimates the work under an assignment, and returns the hub that the search
// would take next, so that the shards are subtrees of it.
func (s *Solver) Pivot(j *job.Job, fixed problem.Assignment) (v int32, work float64) {
	rest, err := s.sideOf(j, new(planner), s.root, fixed)
	if err != nil {
		return none, math.Inf(1)
	}
	v = none
	var dearest float64
	for _, p := range rest.parts {
		work += s.guess(p)
		if p.work > dearest { // both shards repeat the other cores, so those must be the cheap ones
			v, dearest = p.graph.Vertex[p.hub], p.work
		}
	}
	return v, work
}
