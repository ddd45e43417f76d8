package histogram

import (
	"math/bits"
	"sort"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/job"
)

// A Weigh function returns the weight of a recipe.
type Weigh func(*problem.Recipe) algebra.Weight

// Sum returns the sum, over the bins, of the count times the weight of the key.
// It is nonsense if the job has ended.
func (l Layout) Sum(j *job.Job, a *algebra.Semiring, weigh Weigh, bins []Bin) algebra.Value {
	sum, _ := l.newEvaluator(j, a, weigh).digit(bins, 0, 0)
	return sum
}

// An evaluator returns nonsense, at once, when its job has ended.
type evaluator struct {
	layout          Layout
	steps           []uint64
	job             *job.Job
	semiring        *algebra.Semiring
	counted, others []powers // by digit
	keepNodes       bool
}

func (l Layout) newEvaluator(j *job.Job, a *algebra.Semiring, weigh Weigh) *evaluator {
	e := &evaluator{layout: l, steps: l.Steps(), job: j, semiring: a.For(j)}
	for _, d := range l {
		weight := weigh(d.Recipe)
		byState := [...]algebra.Value{Out: weight[Out], In: weight[In], Either: e.semiring.Sum(weight), Open: algebra.Word(1)}
		e.counted = append(e.counted, powers{base: byState[d.Counted]})
		e.others = append(e.others, powers{base: byState[d.Others]})
	}
	return e
}

// digit sums over bins that agree in the digits before d, and leaves out the
// weight of those digits. The one just before d has the given value.
func (e *evaluator) digit(bins []Bin, d, previous int) (algebra.Value, *node) {
	switch {
	case len(bins) == 0:
		return algebra.Value{}, nil
	// Bins that agree in every digit are one bin.
	case d == len(e.layout) && e.keepNodes:
		return algebra.Word(bins[0].Count), &node{bin: bins[0]}
	case d == len(e.layout):
		return algebra.Word(bins[0].Count), nil
	// This digit is about the open vertices alone, so it is at most their number.
	case d > 0 && e.layout[d-1].Counted == Open:
		return e.stretch(bins, d, 0, previous+1)
	}
	return e.stretch(bins, d, 0, e.layout[d].Size+1)
}

// stretch is digit for bins in which digit d is at least from and below to. It
// leaves out the weight that all such values share: a value k weighs
// counted^(k-from)·others^(to-1-k).
func (e *evaluator) stretch(bins []Bin, d, from, to int) (algebra.Value, *node) {
	switch {
	case to-from == 1:
		return e.digit(bins, d+1, from)
	case e.job.Err() != nil:
		return algebra.Value{}, nil
	}
	middle := from + lowerHalf(to-from)
	radix := uint64(e.layout[d].Size + 1)
	// The bins agree in the digits before d, so they are in the order of this one.
	cut := sort.Search(len(bins), func(i int) bool { return bins[i].Key/e.steps[d]%radix >= uint64(middle) })
	// In the low half the last to-middle vertices are all among the others, and in the high
	// half the first middle-from are all counted. An empty half stays 0, and takes no
	// power.
	var n node
	low, high := &n.terms[0], &n.terms[1]
	if cut > 0 {
		low.X = e.others[d].raised(e.semiring, to-middle)
		low.Y, n.children[0] = e.stretch(bins[:cut], d, from, middle)
	}
	if cut < len(bins) {
		high.X = e.counted[d].raised(e.semiring, middle-from)
		high.Y, n.children[1] = e.stretch(bins[cut:], d, middle, to)
	}
	sum := e.semiring.Add(e.semiring.Mul(low.X, low.Y), e.semiring.Mul(high.X, high.Y))
	if !e.keepNodes {
		return sum, nil
	}
	kept := n // so that n stays on the stack
	return sum, &kept
}

// lowerHalf returns the largest power of two below n ≥ 2. Cutting there leaves
// few different exponents.
func lowerHalf(n int) int { return 1 << (bits.Len(uint(n-1)) - 1) }

// powers remembers the powers of one value.
type powers struct {
	base  algebra.Value
	known map[int]algebra.Value
}

// raised returns base^n, for n ≥ 1.
func (p *powers) raised(a *algebra.Semiring, n int) algebra.Value {
	if n == 1 || p.base == algebra.Word(1) {
		return p.base
	}
	power, ok := p.known[n]
	if !ok {
		power = a.Mul(p.raised(a, lowerHalf(n)), p.raised(a, n-lowerHalf(n)))
		if p.known == nil {
			p.known = make(map[int]algebra.Value)
		}
		p.known[n] = power
	}
	return power
}
