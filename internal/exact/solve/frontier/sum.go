package frontier

import (
	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/job"
)

// A run is a diagram with weights. What it computes is nonsense once its job has
// ended.
type run struct {
	*Solver
	job        *job.Job
	semiring   *algebra.Semiring
	weights    []algebra.Weight // by kind
	assignment problem.Assignment
}

func (s *Solver) newRun(j *job.Job, weights []algebra.Weight, assignment problem.Assignment) *run {
	return &run{Solver: s, job: j, semiring: s.semiring.For(j), weights: weights, assignment: assignment}
}

// Sum implements problem.Solver.
func (s *Solver) Sum(j *job.Job, weights []algebra.Weight, assignment problem.Assignment) (algebra.Value, error) {
	if assignment.IsVoid() { // its states alone would stand for the empty set
		return algebra.Value{}, j.Err()
	}
	kept := s.newRun(j, weights, assignment).completions(len(s.layers))
	if err := j.Err(); err != nil {
		return algebra.Value{}, err
	}
	return kept[0][0], nil
}

// weight gives no weight to a state that the assignment forbids.
func (r *run) weight(v int32) algebra.Weight {
	weight := r.weights[r.core.Kind[v]]
	switch {
	case r.assignment.Holds(v):
		weight[algebra.Out] = algebra.Value{}
	case !r.assignment.Free(v):
		weight[algebra.In] = algebra.Value{}
	}
	return weight
}

// inFactor is the weight of a layer's vertex In, and so of the leaving ones Out.
func (r *run) inFactor(l *layer) algebra.Value {
	factors := make([]algebra.Value, 0, len(l.leaving)+1)
	for _, w := range l.leaving {
		factors = append(factors, r.weight(w)[algebra.Out])
	}
	return r.semiring.MulAll(append(factors, r.weight(l.vertex)[algebra.In]))
}

// outFactor is the weight of a layer's vertex Out, and of the leaving ones in an ending.
func (r *run) outFactor(l *layer, ending int32) algebra.Value {
	shut := l.endings.set(ending)
	factors := make([]algebra.Value, 0, len(l.leaving)+1)
	var last algebra.Weight
	var either algebra.Value
	for i, w := range l.leaving { // the free ones first: MulAll is quick on runs of equal factors
		if shut.Has(int32(i)) {
			continue
		}
		// The leaving vertices come by kind, so equal weights are added once.
		if weight := r.weight(w); weight != last {
			last, either = weight, r.semiring.Sum(weight)
		}
		factors = append(factors, either)
	}
	for i := range shut.All() {
		factors = append(factors, r.weight(l.leaving[i])[algebra.Out])
	}
	return r.semiring.MulAll(append(factors, r.weight(l.vertex)[algebra.Out]))
}

func (r *run) outFactors(l *layer) []algebra.Value {
	factors := make([]algebra.Value, l.endings.len)
	r.each(l, len(factors), func(ending int) { factors[ending] = r.outFactor(l, int32(ending)) })
	return factors
}

// completions sums from the last layer to the first. The completions of a state
// are the sum over the layers that follow it. They are returned by layer, for the
// end and for every layer whose number is a multiple of the stride.
func (r *run) completions(stride int) [][]algebra.Value {
	kept := make([][]algebra.Value, len(r.layers)+1)
	sums := []algebra.Value{algebra.Word(1)}
	kept[len(r.layers)] = sums
	var done float64
	for i := len(r.layers) - 1; i >= 0 && r.job.Err() == nil; i-- {
		sums = r.before(&r.layers[i], sums)
		if i%stride == 0 { // the others are garbage after the next turn
			kept[i] = sums
		}
		done += r.layers[i].work
		r.job.Report(done / r.cost.Work)
	}
	return kept
}

// before returns the completions of a layer's states, from those of the next.
func (r *run) before(l *layer, after []algebra.Value) []algebra.Value {
	a, inFactor, outFactors := r.semiring, r.inFactor(l), r.outFactors(l)
	// Many states share the one that follows when the vertex is In.
	wanted, with := l.inTargets(), make([]algebra.Value, l.width)
	r.each(l, l.width, func(next int) {
		if wanted[next] {
			with[next] = a.Mul(inFactor, after[next])
		}
	})
	sums := make([]algebra.Value, len(l.arcs))
	r.each(l, len(sums), func(s int) {
		arcs := l.arcs[s]
		without := a.Mul(outFactors[arcs.ending], arcs.follow(algebra.Out, after))
		sums[s] = a.Add(without, arcs.follow(algebra.In, with))
	})
	return sums
}

// follow returns the value of the state that an arc leads to, or 0 if it is dead.
func (a arcs) follow(state int, values []algebra.Value) algebra.Value {
	if a.next[state] == dead {
		return algebra.Value{}
	}
	return values[a.next[state]]
}

// inTargets tells which of the next states can follow when the vertex is In.
func (l *layer) inTargets() []bool {
	reached := make([]bool, l.width)
	for _, arcs := range l.arcs {
		if t := arcs.next[algebra.In]; t != dead {
			reached[t] = true
		}
	}
	return reached
}

// each calls f for the numbers below n, on all workers if the layer is worth it.
func (r *run) each(l *layer, n int, f func(i int)) {
	// Each call writes its own entry, so no result depends on the workers.
	tasks := int(max(1, min(float64(n), l.work/r.taskWork)))
	_ = r.job.Each(tasks, func(_, task int) error { // it fails only by the job's end, which the callers check
		for i := task; i < n; i += tasks {
			f(i)
		}
		return nil
	})
}
