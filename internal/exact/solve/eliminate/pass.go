package eliminate

import (
	"math/bits"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/job"
)

// The three tables of a step, as indices.
const (
	output = iota
	firstInput
	secondInput
)

// A pass runs over the independent sets of a step's bag, and at each adds the
// product of two of the step's tables to the third.
type pass struct {
	step   *step
	tables [3]*algebra.Table // the second input may be nil
	target int
	block  uint64 // the most entries to handle in one batch
}

// A term is one way to choose the eliminated vertices, followed through the
// choices for the rest of the bag.
type term struct {
	open   mask // the undecided vertices that it does not shut out
	inputs [2]cursor
	weight int // of its eliminated vertices, in the worker's multipliers
}

// A worker does one share of a pass at a time. It decides the output's vertices
// one by one until the entries that agree with its choices fit the cache. Within
// such a block every table is reached by a list of ranks, and the same few lists
// serve block after block.
type worker struct {
	pass
	indexer
	runner       *runner
	job          *job.Job
	kernel       *algebra.Kernel
	loaded       *step
	terms        []term // a stack
	multipliers  []algebra.Multiplier
	pinned, pins mask // the choices that are fixed for this share
	listWords    int  // the most ranks to remember
}

// run does the part of p in which the pinned vertices are as in pins.
func (w *worker) run(p pass, pinned, pins mask) error {
	w.pass = p
	w.pinned = pinned
	w.pins = pins
	s := p.step
	w.on(s)
	w.terms = append(w.terms[:0], term{open: firstBits(len(s.bag)), inputs: [2]cursor{{open: s.separators[0]}, {open: s.separators[1]}}})
	a := w.runner.semiring
	w.multipliers = append(w.multipliers[:0], algebra.Multiplier{})
	for v := range s.eliminated {
		var weight [2]algebra.Multiplier
		if s.implicit>>v&1 != 0 {
			weight = a.Multipliers(w.runner.weightAt(s.bag[v]))
		}
		for i, t := range w.terms {
			if t.open>>v&1 != 0 {
				with := w.taking(t, v)
				with.weight = len(w.multipliers)
				w.terms = append(w.terms, with)
				w.multipliers = append(w.multipliers, a.Times(w.multipliers[i], weight[algebra.In]))
			}
			w.terms[i] = t.skipping(v)
			w.multipliers[i] = a.Times(w.multipliers[i], weight[algebra.Out])
		}
	}
	return w.descend(cursor{open: s.output()}, 0)
}

// on readies the worker's indexer for a step.
func (w *worker) on(s *step) *indexer {
	if w.loaded != s {
		w.loaded = s
		w.load(w.runner.schedule, s.bag)
	}
	return &w.indexer
}

// shifts returns the weight of the single vertex at a place.
func (s *schedule) shifts(place int32) [2]algebra.Shift {
	shifts, _ := s.semiring.Shifts(s.core.Recipe(s.order[place]).Base)
	return shifts
}

func (t term) skipping(v int) term {
	return term{t.open &^ (1 << v), [2]cursor{t.inputs[0].skip(v), t.inputs[1].skip(v)}, t.weight}
}

func (w *worker) taking(t term, v int) term {
	return term{t.open &^ (1 << v) &^ w.adjacent[v], [2]cursor{w.take(t.inputs[0], v), w.take(t.inputs[1], v)}, t.weight}
}

// descend handles the output's entries under the cursor, for the terms on the
// stack from the given one up.
func (w *worker) descend(at cursor, first int) error {
	top := len(w.terms)
	for {
		// An input that does not range over a chosen vertex still has that
		// vertex's neighbours open, so its part may be the longer.
		undecided := at.open | w.terms[first].inputs[0].open | w.terms[first].inputs[1].open
		if undecided&w.pinned == 0 && w.count(at.open) <= w.block && w.ranksFit(w.terms[first]) {
			return w.batch(at, w.terms[first:])
		}
		v := bits.TrailingZeros64(undecided)
		canTake := at.open>>v&1 != 0 && (w.pinned&^w.pins)>>v&1 == 0 && w.adjacent[v]&w.pins == 0
		if canTake {
			for _, t := range w.terms[first:top] {
				if t.open>>v&1 != 0 {
					w.terms = append(w.terms, w.taking(t, v))
				}
			}
			if err := w.descend(w.take(at, v), top); err != nil {
				return err
			}
			w.terms = w.terms[:top]
		}
		if w.pins>>v&1 != 0 {
			return nil
		}
		at = at.skip(v)
		for i := first; i < top; i++ {
			w.terms[i] = w.terms[i].skipping(v)
		}
	}
}

// ranksFit reports whether ranks within the inputs fit 16 bits. The term that
// chooses nothing has the most vertices open, so it speaks for all.
func (w *worker) ranksFit(t term) bool {
	const rankBits = 16
	for _, c := range t.inputs {
		if bits.OnesCount64(c.open) > rankBits && w.count(c.open) > 1<<rankBits {
			return false
		}
	}
	return true
}

func (w *worker) batch(at cursor, terms []term) error {
	for n, t := range terms {
		if len(w.arena)+memoWords*w.lists.used > w.listWords {
			w.forgetLists()
		}
		var operands [3]algebra.Operand
		for i, c := range [3]cursor{at, t.inputs[0], t.inputs[1]} {
			if w.tables[i] != nil {
				operands[i] = algebra.Operand{Table: w.tables[i], Base: c.base, Index: w.ranks(t.open, c.open)}
			}
		}
		operands[output].Distinct = true // the output ranges over all that the term leaves open
		operands[output], operands[w.target] = operands[w.target], operands[output]
		if n == 0 && w.target == output { // the term that chooses nothing reaches every entry
			w.kernel.Assign(operands[0], operands[1], operands[2], w.multipliers[t.weight])
		} else {
			w.kernel.Accumulate(operands[0], operands[1], operands[2], w.multipliers[t.weight])
		}
		if err := w.job.Err(); err != nil {
			return err
		}
	}
	return nil
}

// memoWords is what a memo's entry takes, with its empty slots, counted in ranks.
const memoWords = 64
