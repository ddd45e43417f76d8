package eliminate

import (
	"math"
	"slices"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/memory"
)

// A Sweep is a core and an order, made to fit the memory limit.
type Sweep struct {
	core     *problem.Graph
	semiring *algebra.Semiring
	purpose  problem.Purpose
	tuning   tuning
	order    []int32
	cut      []int32   // the vertices to condition on
	whole    *schedule // for the order less the cut
	residues *Sweep    // if not nil, it does the sum, once for each prime and point
	cost     job.Cost
}

// New prepares a sweep along an order from the planner. If its tables would not
// fit the memory limit, it turns to residues, or looks for vertices to condition on.
func New(j *job.Job, core *problem.Graph, a *algebra.Semiring, order []int32, purpose problem.Purpose) *Sweep {
	return newTuned(j, core, a, order, purpose, defaultTuning())
}

// Unconditioned is New for an order whose tables are known to fit.
func Unconditioned(
	j *job.Job, core *problem.Graph, a *algebra.Semiring, order []int32, purpose problem.Purpose,
) *Sweep {
	s := &Sweep{core: core, semiring: a, purpose: purpose, tuning: defaultTuning(), order: order}
	s.measure(j)
	return s
}

func newTuned(j *job.Job, core *problem.Graph, a *algebra.Semiring, order []int32, purpose problem.Purpose, t tuning) *Sweep {
	s := &Sweep{core: core, semiring: a, purpose: purpose, tuning: t, order: order}
	s.measure(j)
	// A sampler keeps every table, and so has nothing to gain by making them in turns.
	// No way to save memory makes a sweep that is too long much shorter.
	if purpose == problem.Sampling || s.cost.Work > j.WorkLimit {
		return s
	}
	s = s.slimmed(j)
	if !s.fits(j) {
		s = s.conditioned(j)
	}
	return s
}

// Cost estimates the whole sweep.
func (s *Sweep) Cost() job.Cost { return s.cost }

func (s *Sweep) fits(j *job.Job) bool { return s.cost.Memory <= float64(j.MemoryLimit) }

// scheduleFor compiles the order for the vertices that are free.
func (s *Sweep) scheduleFor(j *job.Job, free func(v int32) bool) *schedule {
	order := slices.DeleteFunc(slices.Clone(s.order), func(v int32) bool { return !free(v) })
	return compile(j, s.core, s.semiring, order, s.purpose, s.tuning)
}

// measure prices the sweep as if every assignment to the cut were the dearest.
func (s *Sweep) measure(j *job.Job) {
	s.whole = s.scheduleFor(j, s.dearest().Free)
	if s.whole == nil {
		s.cost = job.Cost{Work: math.Inf(1), Memory: math.Inf(1)}
		return
	}
	work, tables := s.whole.work, s.tableBytes(s.whole)
	if s.purpose == problem.Marginalizing {
		work *= MarginalPasses
	}
	const firstTouch = 0.6 // steps a byte
	work = float64(work) + float64(firstTouch*tables)
	s.cost.Work = work * s.assignmentCount()
	// The workers divide one scratch space, so a further one adds nothing.
	s.cost.Memory = tables + min(tables, scratchBytes(j))
}

// tableBytes bounds the tables that the purpose holds at once.
func (s *Sweep) tableBytes(sched *schedule) float64 {
	switch {
	case sched == nil:
		return math.Inf(1)
	case s.purpose == problem.Marginalizing:
		_, peak := sched.segments()
		return peak
	case s.purpose == problem.Sampling:
		return sched.allBytes()
	}
	return sched.peakBytes()
}

// Sum returns the sum of the weights of the sets in an assignment.
func (s *Sweep) Sum(j *job.Job, weights []algebra.Weight, assignment problem.Assignment) (algebra.Value, error) {
	if s.residues != nil {
		return s.sumModular(j, weights, assignment)
	}
	var sum algebra.Value
	err := s.eachRun(j, weights, assignment, func(r *runner, _ problem.Assignment, factor algebra.Value) error {
		if err := r.forward(0, len(r.steps), func(int32) bool { return true }); err != nil {
			return err
		}
		sum = r.semiring.Add(sum, r.semiring.MulAll(append(r.rootValues(), factor)))
		for _, root := range r.roots { // the pool goes on to the next assignment
			r.drop(root)
		}
		return nil
	})
	return sum, err
}

// Marginals returns the total, and for each vertex the part of it in which the
// vertex is In. The sweep must be planned for Marginalizing.
func (s *Sweep) Marginals(j *job.Job, weights []algebra.Weight) (algebra.Value, []algebra.Value, error) {
	var sum algebra.Value
	counts := make([]algebra.Value, s.core.Len())
	err := s.eachRun(j, weights, problem.Assignment{}, func(r *runner, assignment problem.Assignment, factor algebra.Value) error {
		part, err := r.marginals(factor, counts)
		part = r.semiring.Mul(part, factor)
		sum = s.semiring.Add(sum, part)
		// Not the cut alone: it holds whatever its vertices imply.
		for v, state := range assignment.Fixed {
			if state == algebra.In {
				counts[v] = s.semiring.Add(counts[v], part)
			}
		}
		return err
	})
	return sum, counts, err
}

// eachRun divides an assignment by the cut until it fits, and calls run for each part
// with a runner and the weight of the vertices that the part fixes.
func (s *Sweep) eachRun(j *job.Job, weights []algebra.Weight, assignment problem.Assignment,
	run func(*runner, problem.Assignment, algebra.Value) error) error {
	pool := memory.NewPool(max(0, j.MemoryLimit-int64(s.cost.Memory)), int64(s.cost.Memory))
	defer pool.Close()
	workers := make([]*worker, j.Workers) // their scratch space serves every part
	var visit func(j *job.Job, assignment problem.Assignment) error
	visit = func(j *job.Job, assignment problem.Assignment) error {
		if err := j.Err(); err != nil || assignment.IsVoid() {
			return err
		}
		sched := s.whole
		if !assignment.IsEmpty() || len(s.cut) > 0 {
			sched = s.scheduleFor(j, assignment.Free)
		}
		if v := s.nextToFix(sched, assignment); v != none {
			const outShare = 0.6 // of the progress: a vertex that is In tends to fix more
			out, in := s.core.Split(assignment, v)
			if err := visit(j.Part(0, outShare), out); err != nil {
				return err
			}
			return visit(j.Part(outShare, 1), in)
		}
		if sched == nil { // no wider than the one measured, so j has ended
			return j.Err()
		}
		r := s.newRunner(j, sched, weights, pool)
		r.workers = workers
		return run(r, assignment, s.core.Factor(r.semiring, weights, assignment))
	}
	if err := visit(j, assignment); err != nil {
		return err
	}
	return j.Err() // a product that was stopped is nonsense
}

// nextToFix returns the vertex on which to split an assignment with the given
// schedule, or none if it can run as it is.
func (s *Sweep) nextToFix(sched *schedule, assignment problem.Assignment) int32 {
	if sched == s.whole {
		return none
	}
	// A vertex that is In often frees so much that the rest of the cut can stay open.
	bytes := s.tableBytes(sched)
	if bytes <= s.tableBytes(s.whole) {
		return none
	}
	if next := slices.IndexFunc(s.cut, assignment.Free); next >= 0 {
		return s.cut[next]
	}
	// Under implications the dearest assignment is only a guess. To fix vertices can even
	// make a table larger, whose separator loses the middle of a chain.
	if sched != nil && bytes > s.cost.Memory {
		return sched.bulkiest()
	}
	return none
}
