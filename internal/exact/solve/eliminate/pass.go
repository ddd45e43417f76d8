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

// A pass runs over the allowed subsets of a step's bag, and at each adds the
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
	partial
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
	runner      *runner
	job         *job.Job
	kernel      *algebra.Kernel
	loaded      *step
	terms       []term // a stack
	multipliers []algebra.Multiplier
	pins        mask // of the vertices that are pinned for this share, those that are In
	listWords   int  // the most ranks to remember
}

// run does the part of p in which the pinned vertices are as in pins.
func (w *worker) run(p pass, pinned, pins mask) error {
	w.pass = p
	w.pins = pins
	s, a := p.step, w.runner.semiring
	w.on(s)
	w.terms = append(w.terms[:0], term{
		partial: partial{open: firstBits(len(s.bag))},
		inputs:  [2]cursor{{open: s.separators[0]}, {open: s.separators[1]}},
	})
	w.multipliers = append(w.multipliers[:0], algebra.Multiplier{})
	for v := range s.eliminated {
		var weight [2]algebra.Multiplier
		if s.implicit>>v&1 != 0 {
			weight = a.Multipliers(w.runner.weightAt(s.bag[v]))
		}
		// A term that implications rule out leaves a gap, which the others close.
		outEnd, inStart := w.forkTerms(0, v)
		w.terms = append(w.terms[:outEnd], w.terms[inStart:]...)
		for i := range w.terms {
			t := &w.terms[i]
			w.multipliers = append(w.multipliers, a.Times(w.multipliers[t.weight], weight[t.held>>v&1]))
			t.weight = len(w.multipliers) - 1
		}
	}
	return w.descend(partial{open: s.output()}, 0, pinned, 0)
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

// forkTerms decides v in the terms on the stack from the given one up. Those with v Out
// take their place, up to outEnd, and those with v In are pushed, from inStart on. So
// under exclusions the first term chooses nothing, and reaches every entry.
func (w *worker) forkTerms(first, v int) (outEnd, inStart int) {
	outEnd, inStart = first, len(w.terms)
	for i := first; i < inStart; i++ {
		t := &w.terms[i]
		out, in := w.fork(t.partial, v)
		firstOut, firstIn := w.divide(t.inputs[0], v)
		secondOut, secondIn := w.divide(t.inputs[1], v)
		if in.isPossible() {
			w.terms = append(w.terms, term{in, [2]cursor{firstIn, secondIn}, t.weight})
		}
		if out.isPossible() {
			w.terms[outEnd] = term{out, [2]cursor{firstOut, secondOut}, t.weight}
			outEnd++
		}
	}
	return outEnd, inStart
}

// descend handles the output's entries that complete a choice, which start at base, for
// the terms on the stack from the given one up. The pinned vertices are yet to be decided.
func (w *worker) descend(choice partial, base int, pinned mask, first int) error {
	if !choice.isPossible() {
		return nil
	}
	at := cursor{choice.open, base}
	if pinned == 0 && w.count(at.open) <= w.block && w.ranksFit(w.terms[first:]) {
		return w.batch(at, w.terms[first:])
	}
	// An input that does not range over a chosen vertex still has that vertex's
	// neighbours open, and its cursor must pass them in order too.
	undecided := at.open | pinned
	for i := first; i < len(w.terms); i++ {
		undecided |= w.terms[i].inputs[0].open | w.terms[i].inputs[1].open
	}
	v := bits.TrailingZeros64(undecided)
	out, in := w.fork(choice, v)
	outAt, inAt := w.divide(at, v)
	outEnd, inStart := w.forkTerms(first, v)
	// The terms with v In are on top of the stack, so they go first.
	if (pinned&^w.pins)>>v&1 == 0 {
		if err := w.descend(in, inAt.base, pinned&^(1<<v), inStart); err != nil {
			return err
		}
	}
	if w.pins>>v&1 != 0 {
		return nil
	}
	w.terms = w.terms[:outEnd]
	return w.descend(out, outAt.base, pinned&^(1<<v), first)
}

// ranksFit reports whether the terms' ranks within the inputs fit 16 bits.
func (w *worker) ranksFit(terms []term) bool {
	const rankBits = 16
	for i := range terms {
		for _, c := range &terms[i].inputs {
			// Few vertices have few subsets, which spares most of the counting.
			if bits.OnesCount64(c.open) > rankBits && w.count(c.open) > 1<<rankBits {
				return false
			}
		}
	}
	return true
}

// batch adds the terms to the entries under the cursor.
func (w *worker) batch(at cursor, terms []term) error {
	// A fresh table holds anything. A term that reaches every entry overwrites that in
	// passing, but implications may leave no such term, or none at all.
	overwrite := w.target == output && len(terms) > 0 && terms[0].open == at.open
	if w.target == output && !overwrite {
		w.tables[output].Clear(at.base, int(w.count(at.open)))
	}
	for n := range terms {
		t := &terms[n]
		// Only between terms, since a term's three lists must all be good at once.
		if len(w.arena)+memoWords*w.lists.used > w.listWords {
			w.forgetLists()
		}
		var operands [3]algebra.Operand
		for i, c := range [3]cursor{at, t.inputs[0], t.inputs[1]} {
			if w.tables[i] != nil {
				operands[i].Table = w.tables[i]
				operands[i].Index, operands[i].Base = w.ranks(t.partial, c)
			}
		}
		// A term is a product of the three, so the way back only swaps their roles.
		operands[output], operands[w.target] = operands[w.target], operands[output]
		if n == 0 && overwrite {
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
const memoWords = 80
