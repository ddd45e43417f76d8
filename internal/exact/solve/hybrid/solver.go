package hybrid

import (
	"math"
	"sync"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/solve/ordering"
	"github.com/sharpbis/bis/internal/job"
)

// A Solver is a core with the top of its search planned.
type Solver struct {
	semiring *algebra.Semiring
	purpose  problem.Purpose
	tuning   tuning
	root     *part
	draft    *ordering.Draft // of the root, until Estimate
	planners sync.Pool       // of *planner
	census   census
	cost     job.Cost
}

var _ problem.Solver = (*Solver)(nil)

// Floor is some times what New takes: less work than this needs no rival.
func Floor(core *problem.Graph) float64 {
	const plans = 8
	return float64(plans * planWork(core))
}

// New plans the root of the search. The solver has no cost until Estimate.
func New(j *job.Job, core *problem.Graph, a *algebra.Semiring, purpose problem.Purpose) *Solver {
	const leavesPerLimit, topsPerLimit = 16, 4
	t := defaultTuning()
	t.leafBytes = min(t.leafBytes, float64(j.MemoryLimit)/leavesPerLimit)
	s := newTuned(j, core, a, purpose, t)
	room := float64(j.MemoryLimit) / topsPerLimit / (nodesPerTask * s.nodeBytes(core))
	s.tuning.tasks = int(max(1, min(room, float64(t.tasks))))
	return s
}

func newTuned(j *job.Job, core *problem.Graph, a *algebra.Semiring, purpose problem.Purpose, t tuning) *Solver {
	s := &Solver{semiring: a, purpose: purpose, tuning: t, root: &part{graph: core}}
	s.planners.New = func() any { return new(planner) }
	if core.Len() <= ordering.MaxDrafted {
		s.draft = new(ordering.Draft)
		s.draft.Reset(&core.Rows)
		s.draft.OfferLeastFill(j, maxWidth)
		s.Offer(nil)
	}
	return s
}

// Offer starts the search from another order, if that is better.
func (s *Solver) Offer(order []int32) {
	if s.draft != nil {
		s.draft.Offer(order)
		s.root = s.decide(s.root.graph, s.draft, s.ratesFor(s.root.graph))
	}
}

// The reaches from which a vertex counts as a hub of some order.
const leastHub, smallHub, plainHub, greatHub = 6.5, 8, 11, 16

// IsFavored reports whether the core has a hub, or else needs no branching.
func (s *Solver) IsFavored() bool { return s.root.isLeaf || s.root.reach >= plainHub }

// Guess returns the work that the search might take, from its root alone. It tends
// to be low. The higher the hub's degree, the more of the work each split saves.
func (s *Solver) Guess() float64 {
	p := s.root
	if p.order == nil {
		return math.Inf(1)
	}
	if p.reach >= greatHub && !p.isLeaf && p.leaves > 1 {
		return p.work / math.Sqrt(math.Sqrt(p.leaves))
	}
	return s.guess(p)
}

// guess corrects a part's own, which takes the work to grow as the square root of
// the entries, for a core whose hubs are too small for that.
func (s *Solver) guess(p *part) float64 {
	if p.isLeaf || p.leaves <= 1 {
		return p.work
	}
	root := math.Sqrt(p.leaves)
	fourth := math.Sqrt(root)
	switch reach := s.root.reach; {
	case reach >= plainHub:
		return p.work
	case reach >= smallHub: // the power 3/4
		return float64(p.work * fourth)
	case reach >= leastHub: // 7/8
		return float64(float64(p.work*fourth) * math.Sqrt(fourth))
	}
	return float64(p.work * root)
}

// Cost estimates the whole search.
func (s *Solver) Cost() job.Cost { return s.cost }

// Estimate sets the cost from a few paths of the search, and from more of them for
// a long run. A cost past the ceiling is rough, and the more so if the ceiling is
// that of a rival, when nobody will read it.
func (s *Solver) Estimate(j *job.Job, ceiling float64, rival bool) {
	const fewest, most, growth = 8, 128, 4 // samples
	const share, mostSpent = 0.2, 1e9      // the run takes over what was planned
	const refusalShare, refusalWork = 0.1, 3e8
	s.draft = nil
	if s.root.order == nil {
		s.cost = job.Cost{Work: math.Inf(1), Memory: math.Inf(1)}
		return
	}
	grace := min(float64(refusalShare*ceiling), refusalWork)
	beaten := float64(growth * ceiling)
	if rival {
		grace = 0
		beaten = ceiling
	}
	for samples := fewest; ; samples *= growth {
		s.census = s.survey(j, samples, ceiling, grace)
		if samples == most || s.census.work > beaten || growth*s.census.spent > min(share*s.census.work, share*ceiling, mostSpent) {
			break
		}
	}
	s.cost = job.Cost{Work: s.census.work, Memory: s.topBytes() + float64(float64(s.staffed(j).Workers)*s.workerBytes())}
}

// DrawWork estimates a draw, which may remake a leaf with every table.
func (s *Solver) DrawWork() float64 {
	const leavesPerDraw = 4
	return float64(leavesPerDraw * s.census.leafWork)
}

// nodeBytes estimates the node of a graph.
func (s *Solver) nodeBytes(g *problem.Graph) float64 {
	sums := 2.0 // its result, and as much again in its weights
	if s.purpose == problem.Marginalizing {
		sums += float64(g.Len())
	}
	return partBytes(g) + float64(sums*s.semiring.Bytes(g.TotalMass()))
}

// someNodes estimates up to n nodes of the usual size.
func (c *census) someNodes(n int) float64 {
	return float64(c.bytes * min(1, float64(n)/max(1, c.parts)))
}

// nodesPerTask counts the task and an opened node above it.
const nodesPerTask = 2

// topBytes estimates the nodes that are held throughout.
func (s *Solver) topBytes() float64 {
	c := &s.census
	if s.purpose == problem.Sampling {
		return c.bytes + min(s.tuning.leafBytes, float64(c.parts*c.leafBytes))
	}
	return s.nodeBytes(s.root.graph) + c.someNodes(nodesPerTask*s.tuning.tasks)
}

// workerBytes estimates a worker's leaf, path and memo.
func (s *Solver) workerBytes() float64 {
	c := &s.census
	return c.leafBytes + c.someNodes(2*c.depth) + min(s.tuning.leafBytes/memoShare, c.bytes/float64(s.tuning.tasks))
}

// staffed returns j with no more workers than the memory limit has room for.
func (s *Solver) staffed(j *job.Job) *job.Job {
	each := max(1, s.workerBytes())
	return j.Within(s.topBytes()+each, each)
}

// Sum returns the sum of the weights of the sets that agree with an assignment.
func (s *Solver) Sum(j *job.Job, weights []algebra.Weight, fixed problem.Assignment) (algebra.Value, error) {
	t, root := s.newTeam(j), &node{part: s.root, weights: weights}
	if fixed.IsEmpty() {
		err := t.solve([]*node{root})
		return root.sum, err
	}
	rest, err := s.sideOf(j, s.root, fixed)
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
	r, _ := t.worker(0).sumBranch(&b)
	return r.sum, j.Err()
}

// Marginals returns the total, and for each vertex the part of it in which the
// vertex is In. The search must be planned for Marginalizing.
func (s *Solver) Marginals(j *job.Job, weights []algebra.Weight) (algebra.Value, []algebra.Value, error) {
	root := &node{part: s.root, weights: weights}
	err := s.newTeam(j).solve([]*node{root})
	return root.sum, root.marginals, err
}

// Pivot estimates the work under an assignment, and returns the hub that the search
// would take next, so that the shards are subtrees of it.
func (s *Solver) Pivot(j *job.Job, fixed problem.Assignment) (v int32, work float64) {
	rest, err := s.sideOf(j, s.root, fixed)
	if err != nil {
		return none, math.Inf(1)
	}
	v = none
	var dearest float64
	for _, p := range rest.parts {
		work += s.guess(p)
		if p.work > dearest {
			v, dearest = p.graph.Vertex[p.hub], p.work
		}
	}
	return v, work
}
