package subsets

import "math/big"

const (
	// maxBulk is the number of sets after which a tally spills, and spillBits
	// is how many bits of each entry stay behind.
	maxBulk   = 1 << 63
	spillBits = 32
)

// A kernel follows a set of rows as it grows and shrinks, in ascending order.
// A row's gain is what picking it next would add to the sum being tallied.
type kernel interface {
	// gains returns the gains of rows that come after every picked row. They
	// are valid whenever just the rows picked now are picked.
	gains(rows span) []int32
	push(row int)
	pop(row int)
}

// A sparseKernel is one whose push changes few gains.
type sparseKernel interface {
	kernel
	// latest returns the changes that the last push made.
	latest() []change
}

// An enumerator is one worker's depth-first search.
type enumerator struct {
	meter  meter
	kernel kernel
	sparse sparseKernel // the same, or nil
	limit  int

	// The number of sets with a sum is tally[sum] + spilled[sum]·2^spillBits.
	// Sets tallied one at a time cannot fill a word. Those tallied in bulk could
	// in days, so pairs keeps their number, and spills in time.
	tally, spilled []uint64
	bulk, maxBulk  uint64

	rowsByGain []uint64 // scratch for pairs
	distinct   []int32  // the gains at which rowsByGain is not 0
}

func newEnumerator(q *search) *enumerator {
	w := &enumerator{meter: meter{budget: &q.budget}, tally: make([]uint64, q.tallyLen), maxBulk: q.maxBulk}
	w.kernel = q.newKernel(&w.meter)
	if sparse, ok := w.kernel.(sparseKernel); ok && !q.unpaired {
		w.sparse = sparse
		w.rowsByGain = make([]uint64, q.tallyLen)
	}
	return w
}

// enumerate tallies the sets of a task.
func (w *enumerator) enumerate(t task, slots []span, limit int) error {
	w.limit = limit
	sum := 0
	// The prefix is pushed even past the limit, so that one loop pops it.
	for _, row := range t.prefix {
		sum += int(w.kernel.gains(span{row, row + 1})[0])
		w.kernel.push(row)
	}
	if sum <= limit {
		if err := w.descend(t.rows, slots[len(t.prefix)+1:], sum); err != nil {
			return err
		}
	}
	// The kernel serves the next task. After an error there is none.
	for i := len(t.prefix) - 1; i >= 0; i-- {
		w.kernel.pop(t.prefix[i])
	}
	return w.meter.flush()
}

// descend tallies the sets that add one of the rows, and then one from each
// later slot, to the picked rows, whose gains have the given sum.
func (w *enumerator) descend(rows span, later []span, sum int) error {
	if len(later) == 1 && w.sparse != nil {
		return w.pairs(rows, later[0], sum)
	}
	gains := w.kernel.gains(rows)
	if len(later) == 0 {
		// Nearly all the sets end here, so there is no test of the limit: the tally has room
		// for any sum.
		tally := w.tally[sum:]
		for _, gain := range gains {
			tally[gain]++
		}
		return w.meter.spend(nodeSteps + len(gains))
	}
	for i, gain := range gains {
		// No gain is negative, so the sum can only grow.
		if sum+int(gain) > w.limit {
			continue
		}
		row := rows.from + i
		w.kernel.push(row)
		if err := w.descend(later[0].after(row), later[1:], sum+int(gain)); err != nil {
			return err
		}
		w.kernel.pop(row)
	}
	return w.meter.spend(nodeSteps + len(gains))
}

// pairs tallies the last two picks without listing the second. It tallies the
// second rows in bulk, as though the first changed no gain, and then corrects
// for the few gains that it does change.
func (w *enumerator) pairs(first, second span, sum int) error {
	if w.bulk > w.maxBulk {
		w.spill()
	}
	w.bulk += uint64(first.len()) * uint64(second.len()) // below 2^62
	gains := w.sparse.gains(span{0, second.to})
	next := second.to // rowsByGain counts the rows from here on
	// Going backwards, the second rows only grow in number, so each enters rowsByGain once.
	for row := first.to - 1; row >= first.from; row-- {
		for from := second.after(row).from; next > from; {
			next--
			w.rowsByGain[gains[next]]++
			if w.rowsByGain[gains[next]] == 1 {
				w.distinct = append(w.distinct, gains[next])
			}
		}
		if sum+int(gains[row]) > w.limit {
			continue
		}
		tally := w.tally[sum+int(gains[row]):]
		for _, gain := range w.distinct {
			tally[gain] += w.rowsByGain[gain]
		}
		w.sparse.push(row)
		// A row may change several times, and each change moves it on from where the last left
		// it.
		for _, c := range w.sparse.latest() {
			if next <= int(c.row) && int(c.row) < second.to {
				tally[c.from]--
				tally[c.to]++
			}
		}
		w.sparse.pop(row)
		if err := w.meter.spend(nodeSteps + len(w.distinct)); err != nil {
			return err
		}
	}
	// Clearing all of rowsByGain would cost more than a short call does.
	for _, gain := range w.distinct {
		w.rowsByGain[gain] = 0
	}
	w.distinct = w.distinct[:0]
	return w.meter.spend(first.len() + second.to - next)
}

func (w *enumerator) spill() {
	if w.spilled == nil {
		w.spilled = make([]uint64, len(w.tally))
	}
	// What stays is below 2^32. With at most 2^63 + 2^62 more before the next spill, it cannot
	// wrap.
	for sum, sets := range w.tally {
		w.spilled[sum] += sets >> spillBits
		w.tally[sum] = sets & (1<<spillBits - 1)
	}
	w.bulk = 0
}

// sets stores in z the number of sets with the sum, and reports whether there
// are any.
func (w *enumerator) sets(z *big.Int, sum int) bool {
	z.SetUint64(w.tally[sum])
	if w.spilled != nil {
		high := new(big.Int).SetUint64(w.spilled[sum])
		z.Add(z, high.Lsh(high, spillBits))
	}
	return z.Sign() > 0
}

func (w *enumerator) reset() {
	clear(w.tally)
	w.spilled = nil
	w.bulk = 0
}
