package branch

import (
	"slices"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
)

const (
	either = problem.Either
	states = 3

	noKind = -1

	// powerRadix splits an exponent into two digits, with a table for each. One
	// table of every power of a polynomial would take memory cubic in the side.
	powerRadix = 64
)

// usualKind returns the kind of more than half of the vertices, or else that of a
// single vertex, or else any.
func usualKind(core *problem.Graph, kinds []int32) int32 {
	// Boyer and Moore's majority vote: unlike votes cancel, and a majority survives.
	leader, lead := int32(noKind), 0
	for _, kind := range kinds {
		if lead == 0 {
			leader = kind
		}
		if kind == leader {
			lead++
		} else {
			lead--
		}
	}
	votes := 0
	for _, kind := range kinds {
		if kind == leader {
			votes++
		}
	}
	// With no majority, single vertices are the best bet: only they make a leaf of a total.
	single := slices.IndexFunc(kinds, func(kind int32) bool { return isSingle(core, kind) })
	if 2*votes <= len(kinds) && single >= 0 {
		return kinds[single]
	}
	return leader
}

// isSingle also holds for the kind of a side with no vertices.
func isSingle(core *problem.Graph, kind int32) bool {
	return kind == noKind || core.Recipes[kind].How == problem.Single
}

// A powerTable holds the first powers of a value, and of its power powerRadix.
type powerTable struct{ low, high []algebra.Value }

// A mix is n usual vertices of a side, of which some are in a state and the
// rest are Out.
type mix struct{ side, state, n int }

func (w *worker[R]) kindWeight(kind int32, state int) algebra.Value {
	if state == either {
		return w.semiring.Sum(w.weights[kind])
	}
	return w.weights[kind][state]
}

func (w *worker[R]) weight(v vertex, state int) algebra.Value {
	return w.kindWeight(w.core.Kind[w.number(v)], state)
}

// power returns the weight of n usual vertices of a side, all in one state.
func (w *worker[R]) power(side, state, n int) algebra.Value {
	switch {
	// In a total, a vertex weighs 1 in either state, and 2 if it is free.
	case n == 0 || w.unit && state != either:
		return algebra.Word(1)
	case w.unit && n < wordBits:
		return algebra.Word(1 << n)
	}
	table := &w.powers[side][state]
	if table.low == nil {
		table.low = []algebra.Value{algebra.Word(1), w.kindWeight(w.usual[side], state)}
	}
	low := w.tabled(&table.low, n%powerRadix)
	if n < powerRadix {
		return low
	}
	if table.high == nil {
		table.high = []algebra.Value{algebra.Word(1), w.tabled(&table.low, powerRadix)}
	}
	return w.semiring.Mul(low, w.tabled(&table.high, n/powerRadix))
}

// tabled returns entry n of a list of powers, which it extends as needed.
func (w *worker[R]) tabled(powers *[]algebra.Value, n int) algebra.Value {
	for len(*powers) <= n {
		*powers = append(*powers, w.semiring.Mul((*powers)[len(*powers)-1], (*powers)[1]))
	}
	return (*powers)[n]
}

// mixed returns the weight of a mix for each number of vertices in the state.
func (w *worker[R]) mixed(m mix) []algebra.Value {
	values, ok := w.mixes[m]
	if ok {
		return values
	}
	// Leaves come in few sizes, so these products are made once for many leaves.
	for k := range m.n + 1 {
		values = append(values, w.semiring.Mul(w.power(m.side, m.state, k), w.power(m.side, algebra.Out, m.n-k)))
	}
	if w.mixes == nil {
		w.mixes = make(map[mix][]algebra.Value)
	}
	w.mixes[m] = values
	return values
}

// bulk returns the weight of the vertices of s, all in one state.
func (w *worker[R]) bulk(s *set[R], state int) algebra.Value {
	unusual := s.within(&w.unusual)
	product := w.semiring.Mul(
		w.power(0, state, size(&s[0])-size(&unusual[0])),
		w.power(1, state, size(&s[1])-size(&unusual[1])))
	if unusual == (set[R]{}) {
		return product
	}
	factors := append(w.factors[:0], product)
	for v := range unusual.all {
		factors = append(factors, w.weight(v, state))
	}
	for n := len(factors); n > 1; n = (n + 1) / 2 { // a balanced product, in place
		for i := range n / 2 {
			factors[i] = w.semiring.Mul(factors[i], factors[n-1-i])
		}
	}
	product = factors[0]
	clear(factors) // or the scratch space would keep long values alive
	w.factors = factors
	return product
}

// inFactor returns the weight of v In and of the vertices that it shuts out.
func (w *worker[R]) inFactor(v vertex, shut *set[R]) algebra.Value {
	return w.semiring.Mul(w.weight(v, algebra.In), w.bulk(shut, algebra.Out))
}
