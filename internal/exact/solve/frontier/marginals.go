package frontier

import (
	"math"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/job"
)

// checkpointStride is how far apart Marginals keeps the completions. It remakes
// those between two checkpoints when it gets there.
func (s *Solver) checkpointStride() int { return 1 + int(math.Sqrt(float64(len(s.layers)))) }

// Marginals implements problem.Solver, by the forward-backward algorithm.
func (s *Solver) Marginals(j *job.Job, weights []algebra.Weight) (algebra.Value, []algebra.Value, error) {
	r, stride := s.newRun(j, weights, problem.Assignment{}), s.checkpointStride()
	completions := r.completions(stride)
	marginals, prefixes := make([]algebra.Value, s.core.Len()), []algebra.Value{algebra.Word(1)}
	for i := 0; i < len(s.layers) && j.Err() == nil; i++ {
		if completions[i+1] == nil { // so i is a checkpoint: work back from the next one
			for k := min(i+stride, len(s.layers)) - 1; k > i; k-- {
				completions[k] = r.before(&s.layers[k], completions[k+1])
			}
		}
		prefixes = r.forward(&s.layers[i], prefixes, completions[i+1], marginals)
		completions[i+1] = nil // so that only one stretch is held beside the checkpoints
		j.Report(float64(i) / float64(len(s.layers)))
	}
	if err := j.Err(); err != nil {
		return algebra.Value{}, nil, err
	}
	return completions[0][0], marginals, nil
}

// forward takes the sums over the layers before each state of l, and returns those
// for the next layer. It sets the marginals of l's vertex and the leaving ones.
func (r *run) forward(l *layer, prefixes, after, marginals []algebra.Value) []algebra.Value {
	a, inFactor, outFactors := r.semiring, r.inFactor(l), r.outFactors(l)
	next := make([]algebra.Value, l.width)
	// The arcs on which the vertex is In come first, while next holds nothing else, so
	// that each state they lead to costs one product.
	for s, arcs := range l.arcs {
		if t := arcs.next[algebra.In]; t != dead {
			next[t] = a.Add(next[t], prefixes[s])
		}
	}
	for t := 0; t < len(next) && r.job.Err() == nil; t++ {
		next[t] = a.Mul(next[t], inFactor)
		marginals[l.vertex] = a.Add(marginals[l.vertex], a.Mul(next[t], after[t]))
	}
	// A leaving vertex can be In only if the layer's vertex is Out and the ending leaves
	// it free, so the sums are gathered by ending, and not by vertex.
	byEnding := make([]algebra.Value, l.endings.len)
	for s := 0; s < len(l.arcs) && r.job.Err() == nil; s++ {
		ending, t := l.arcs[s].ending, l.arcs[s].next[algebra.Out]
		if t == dead {
			continue
		}
		prefix := a.Mul(prefixes[s], outFactors[ending])
		next[t] = a.Add(next[t], prefix)
		if l.frees(ending) {
			byEnding[ending] = a.Add(byEnding[ending], a.Mul(prefix, after[t]))
		}
	}
	r.each(l, len(l.leaving), func(i int) {
		var free algebra.Value // the sets in which no neighbour is In
		for ending, sum := range byEnding {
			if !l.endings.set(int32(ending)).Has(int32(i)) {
				free = a.Add(free, sum)
			}
		}
		// Every one of those has the factor Out + In, so the division is exact.
		weight := r.weight(l.leaving[i])
		marginals[l.leaving[i]] = a.Mul(a.Quo(free, a.Sum(weight)), weight[algebra.In])
	})
	return next
}

// frees reports whether an ending leaves some leaving vertex free.
func (l *layer) frees(ending int32) bool { return l.endings.set(ending).Count() < len(l.leaving) }
