package eliminate

import (
	"math"
	"slices"

	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/solve/ordering"
	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/job"
)

// slimmed returns a sweep with modest tables, if there is one for about the same
// estimated work. It is then the faster, and the more so on many cores, since a
// page that is used again costs much less than a fresh one.
func (s *Sweep) slimmed(j *job.Job) *Sweep {
	const sameWork = 1.3 // the estimate takes every assignment to be the dearest
	modest := *j
	modest.MemoryLimit = min(j.MemoryLimit, s.tuning.slimBytes)
	// The limit on work is what stops the cut from growing.
	modest.WorkLimit = min(j.WorkLimit, sameWork*s.cost.Work)
	if slim := s.extendCut(&modest); modest.Fits(slim.cost) {
		return slim
	}
	return s
}

// conditioned returns the cheapest of four ways to fit the memory limit, or s if
// none does. Where a few tables tower over the rest, fixing vertices that
// they share costs next to nothing. Where all are alike, as on a lattice, it is
// better to sweep from both ends, to sweep modulo primes, or to cut the core in two
// and plan the halves.
func (s *Sweep) conditioned(j *job.Job) *Sweep {
	best := s
	consider := func(other *Sweep) {
		// The sweep that does not fit is the cheapest, so the first that fits replaces it.
		if other != nil && other.fits(j) && (best == s || other.cost.Work < best.cost.Work) {
			best = other
		}
	}
	consider(s.extendCut(j))
	// Each of these takes several schedules to price, so they stop once one is good.
	for _, other := range [...]func(Sweep, *job.Job) *Sweep{Sweep.centered, Sweep.modular, Sweep.halved} {
		const acceptableOverhead = 2
		if best == s || best.cost.Work > acceptableOverhead*s.cost.Work {
			consider(other(*s, j))
		}
	}
	return best
}

// extendCut returns a copy of s that also conditions on the vertices which the
// largest tables share, until it fits or has passed the limit on work.
func (s Sweep) extendCut(j *job.Job) *Sweep {
	for !s.fits(j) && s.cost.Work <= j.WorkLimit && len(s.cut) < ordering.MaxSeparator && s.whole != nil {
		v := s.whole.bulkiest()
		if v == none {
			break
		}
		s.cut = append(slices.Clip(s.cut), v)
		s.measure(j)
	}
	return &s
}

// centered sweeps from both ends, so that the largest tables have numbers half as long.
func (s Sweep) centered(j *job.Job) *Sweep {
	s.order = ordering.Centered(j, s.core, s.order)
	if s.order == nil {
		return nil
	}
	s.measure(j)
	return s.extendCut(j)
}

// halved conditions on a whole separator, and plans each part that this leaves afresh.
func (s Sweep) halved(j *job.Job) *Sweep {
	s.cut = ordering.Middle(j, s.core, s.order)
	isUncut := func(v int32) bool { return !slices.Contains(s.cut, v) }
	parts, err := s.core.Components(j, isUncut, problem.BreadthFirst)
	if err != nil {
		return nil
	}
	s.order = nil
	for _, part := range parts {
		// Half a lattice is narrower the other way, which the old order cannot use.
		order := ordering.Start(j, part, s.semiring).Finish(j.WorkLimit)
		if order == nil {
			return nil
		}
		for _, v := range order {
			s.order = append(s.order, part.Vertex[v])
		}
	}
	s.order = append(s.order, s.cut...) // for the assignments that fit with some of the cut still free
	s.measure(j)
	// A part may still be too wide.
	return s.extendCut(j)
}

// dearest returns the assignment to the cut that gives each vertex in turn the state
// that fixes fewer others. Under exclusions that is Out.
func (s *Sweep) dearest() (dearest problem.Assignment) {
	fixed := func(a problem.Assignment) (n int) {
		for range a.Fixed {
			n++
		}
		return n
	}
	for _, v := range s.cut {
		if dearest.Free(v) {
			out, in := s.core.Split(dearest, v)
			dearest = out
			if fixed(in) < fixed(out) { // never a void one, which fixes every vertex
				dearest = in
			}
		}
	}
	return dearest
}

// assignmentCount returns the number of ways to choose the cut's vertices.
func (s *Sweep) assignmentCount() float64 {
	if len(s.cut) == 0 {
		return 1
	}
	var x indexer // the cut is no longer than a separator, and so fits a mask
	places := adjacency.Vertices(0, len(s.cut))
	x.load(newSchedule(s.core, s.semiring, s.cut), places)
	return float64(x.size(firstBits(len(places))))
}

// bulkiest returns the vertex that the largest tables share, or none if there are none.
func (s *schedule) bulkiest() int32 {
	// Squared, since only the peak counts, and many small tables must not outvote it.
	return s.mostShared(func(i int32) float64 { return s.bytes(i) * s.bytes(i) })
}

// mostShared returns the vertex whose steps weigh the most, or none if there are none.
func (s *schedule) mostShared(weight func(step int32) float64) int32 {
	shares := make([]float64, len(s.order))
	for i := range s.steps {
		w := weight(int32(i))
		for _, place := range s.steps[i].bag {
			shares[place] += w
		}
	}
	if len(shares) == 0 {
		return none
	}
	return s.order[slices.Index(shares, slices.Max(shares))]
}

// Pivot estimates the work of an assignment, and returns the vertex on which to split
// it with the least work done twice, or a negative number if none is free.
func (s *Sweep) Pivot(j *job.Job, assignment problem.Assignment) (v int32, work float64) {
	sched := s.scheduleFor(j, assignment.Free)
	if sched == nil {
		return none, math.Inf(1)
	}
	return sched.mostShared(func(i int32) float64 { return sched.steps[i].work }), sched.work
}
