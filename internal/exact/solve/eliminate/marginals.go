package eliminate

import (
	"math"
	"math/bits"

	"github.com/sharpbis/bis/internal/exact/algebra"
)

// MarginalPasses is what counting for each vertex costs, in forward sweeps: one,
// one more to remake the tables, and the way back.
const MarginalPasses = 6

// segments cuts the steps into stretches whose tables are remade together on the
// way back, so that memory goes with the square root of their number. It returns
// where they start, with the end last, and the bytes held at the peak.
func (s *schedule) segments() (starts []int, peak float64) {
	// Stretches of b bytes need all/b checkpoints of up to a peak each. This balances them.
	budget := math.Sqrt(s.allBytes() * s.peakBytes())
	starts = []int{0}
	var stretch, longest, kept float64
	for i := range s.steps {
		if stretch > budget {
			starts = append(starts, i)
			stretch = 0
		}
		stretch += s.bytes(int32(i))
		longest = max(longest, stretch)
		for _, input := range s.steps[i].inputs {
			// A table from an earlier stretch is kept, for this one to be remade from.
			if input != none && int(input) < starts[len(starts)-1] {
				kept += s.bytes(input)
			}
		}
	}
	return append(starts, len(s.steps)), kept + longest + s.outsideBytes()
}

// outsideBytes bounds the tables of the way back that are held at once.
func (s *schedule) outsideBytes() float64 {
	var held, peak float64
	for i := len(s.steps) - 1; i >= 0; i-- {
		for _, input := range s.steps[i].inputs {
			if input != none {
				held += s.steps[input].entries
			}
		}
		peak = max(peak, held)
		held = max(0, held-s.steps[i].entries)
	}
	// What lies outside a subtree may be nearly all the core.
	return peak * s.semiring.Bytes(s.core.TotalMass())
}

// marginals returns the total, and adds to each vertex's count the sets in which it
// is In, times scale.
//
// It differentiates the sweep. Beside each table, which counts the ways to fill
// a subtree, it makes one that counts the ways to fill everything outside, from
// the roots down. Their product counts the sets that agree with an entry.
func (r *runner) marginals(scale algebra.Value, counts []algebra.Value) (algebra.Value, error) {
	r.due *= MarginalPasses - 2
	starts, _ := r.segments()
	last := len(starts) - 2
	for k := range last + 1 {
		// The way back begins with the last stretch, which so is kept whole.
		remade := func(input int32) bool { return k < last && int(input) >= starts[k] }
		if err := r.forward(starts[k], starts[k+1], remade); err != nil {
			return algebra.Value{}, err
		}
	}
	roots := r.rootValues()
	total := r.semiring.MulAll(roots)
	if err := r.job.Err(); err != nil {
		return algebra.Value{}, err
	}
	outside := make([]*algebra.Table, len(r.steps))
	for i, root := range r.roots {
		// Outside a root are the other roots.
		start := r.semiring.TableOf(r.semiring.Quo(total, roots[i]))
		words, err := r.pool.Get(len(start.Words()))
		if err != nil {
			return algebra.Value{}, err
		}
		outside[root] = start.MovedTo(words)
	}
	for k := last; k >= 0; k-- {
		for i := starts[k]; i < starts[k+1] && k < last; i++ {
			// A table whose outside is known has been used, and is not needed again.
			if r.tables[i] == nil && outside[i] == nil {
				if err := r.make(i); err != nil {
					return algebra.Value{}, err
				}
			}
		}
		for i := starts[k+1] - 1; i >= starts[k]; i-- {
			if err := r.stepBack(int32(i), outside, scale, counts); err != nil {
				return algebra.Value{}, err
			}
		}
	}
	return total, nil
}

// stepBack passes the outside of a step's table on to its inputs.
func (r *runner) stepBack(i int32, outside []*algebra.Table, scale algebra.Value, counts []algebra.Value) error {
	s := &r.steps[i]
	tables := [3]*algebra.Table{output: outside[i]}
	for k, input := range s.inputs {
		if input != none {
			tables[firstInput+k] = r.tables[input]
		}
	}
	for k, input := range s.inputs {
		if input == none {
			continue
		}
		// An entry of the input meets at most one term for each allowed choice of the
		// vertices that it does not range over. All their subsets would be so many more
		// that a float's count of roundings would prove nothing.
		choices := r.worker(0).on(s).size(firstBits(len(s.bag)) &^ s.separators[k])
		bound := r.bound(s, outside[i], tables[secondInput-k], bits.Len64(choices-1))
		table, err := r.newTable(bound, r.steps[input].entries)
		if err != nil {
			return err
		}
		p := pass{step: s, tables: tables, target: firstInput + k}
		p.tables[p.target] = table
		outside[input] = table
		// No term reaches every entry of an input, so none can overwrite them.
		if err := r.inChunks(table.Len(), func(_, from, n int) { table.Clear(from, n) }); err != nil {
			return err
		}
		if err := r.run(p); err != nil {
			return err
		}
		// Floats must be measured. Otherwise it is worth a pass only once the cells grow.
		grown := r.semiring.CellWords(bound) > r.semiring.CellWords(outside[i].Extent())
		if r.semiring.Rounds() || grown {
			table.Measure(false)
		}
	}
	if s.eliminated > 0 {
		if err := r.credit(s, outside[s.inputs[0]], scale, counts); err != nil {
			return err
		}
	}
	for _, input := range s.inputs {
		if input != none {
			r.drop(input)
		}
	}
	r.pool.Put(outside[i].Words())
	return nil
}

// credit counts the sets that hold each vertex that a step eliminates. Each way
// to choose those vertices is a stretch of the first input.
func (r *runner) credit(s *step, outside *algebra.Table, scale algebra.Value, counts []algebra.Value) error {
	inside, x := r.tables[s.inputs[0]], r.worker(0).on(s)
	var visit func(choice partial, base int) error
	visit = func(choice partial, base int) error {
		if !choice.isPossible() {
			return nil
		}
		at := cursor{choice.open, base}
		if v := bits.TrailingZeros64(at.open); v < s.eliminated {
			out, in := x.fork(choice, v)
			outAt, inAt := x.divide(at, v)
			if err := visit(out, outAt.base); err != nil {
				return err
			}
			return visit(in, inAt.base)
		}
		taken := choice.held & firstBits(s.eliminated)
		if taken == 0 {
			return nil
		}
		// Summed by chunk and not by worker, so that floats round alike on any number.
		entries := int(x.count(at.open))
		sums := make([]algebra.Value, (entries+r.chunk()-1)/r.chunk())
		err := r.inChunks(entries, func(worker, from, n int) {
			sums[from/r.chunk()] = r.worker(worker).kernel.Dot(inside, outside, at.base+from, n)
		})
		var sets algebra.Value
		for _, sum := range sums {
			sets = r.semiring.Add(sets, sum)
		}
		// The tables know nothing of the fixed vertices, whose weight is the scale.
		sets = r.semiring.Mul(sets, scale)
		for ; taken != 0; taken &= taken - 1 {
			v := r.order[s.bag[bits.TrailingZeros64(taken)]]
			counts[v] = r.semiring.Add(counts[v], sets)
		}
		return err
	}
	return visit(partial{open: s.separators[0]}, 0)
}

func (r *runner) chunk() int { return 2 * r.tuning.blockEntries }

func (r *runner) inChunks(n int, f func(worker, from, n int)) error {
	chunk := r.chunk()
	return r.job.Each((n+chunk-1)/chunk, func(worker, i int) error {
		f(worker, i*chunk, min(chunk, n-i*chunk))
		return nil
	})
}
