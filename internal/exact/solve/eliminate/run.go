package eliminate

import (
	"math"
	"math/bits"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/memory"
)

// tuning holds the cut-offs, so that tests can force them both ways.
type tuning struct {
	blockWords   int     // of the output in one batch: what stays in the nearest caches
	blockEntries int     // of the output in one batch: what keeps the lists of ranks short
	fuseEntries  float64 // a smaller table is not worth fusing away
	fuseRatio    float64 // what a fused step may cost, over the two apart; it has more lists to make
	listBytes    float64 // the most that a worker spends on lists of ranks
	slimBytes    int64   // larger tables are conditioned away where that is nearly free
	shareWork    float64 // steps that are worth waking another worker for
}

func defaultTuning() tuning {
	return tuning{
		blockWords: 8192, blockEntries: 4096, fuseEntries: 1 << 10, fuseRatio: 0.8,
		listBytes: 4 << 20, slimBytes: 256 << 20, shareWork: 10_000,
	}
}

const (
	// maxFused bounds the vertices that one step eliminates, and so its terms.
	maxFused = 8

	// sharesPerWorker evens out shares of unequal size.
	sharesPerWorker = 8

	// roundingShares stands in for that where the shares must not depend on the workers.
	roundingShares = 128
)

// A runner makes the tables of a schedule.
type runner struct {
	*schedule
	job      *job.Job
	semiring *algebra.Semiring // bound to the job, as the schedule's is not
	tuning   tuning
	weights  []algebra.Weight // by kind
	pool     *memory.Pool     // nil for tables that are to outlive the runner
	tables   []*algebra.Table // by step
	one      *algebra.Table
	workers  []*worker
	done     float64 // work
	due      float64
}

func (s *Sweep) newRunner(j *job.Job, sched *schedule, weights []algebra.Weight, pool *memory.Pool) *runner {
	a := s.semiring.For(j)
	return &runner{
		schedule: sched, job: j, semiring: a, tuning: s.tuning, weights: weights, pool: pool,
		tables: make([]*algebra.Table, len(sched.steps)), one: a.TableOf(algebra.Word(1)),
		workers: make([]*worker, j.Workers), due: sched.work,
	}
}

// forward runs the steps from first up to end. It drops each table once it has
// been used, if drop says so.
func (r *runner) forward(first, end int, drop func(input int32) bool) error {
	for i := first; i < end; i++ {
		s := &r.steps[i]
		if err := r.make(i); err != nil {
			return err
		}
		for _, input := range s.inputs {
			if input != none && drop(input) {
				r.drop(input)
			}
		}
	}
	return nil
}

func (r *runner) make(i int) error {
	s := &r.steps[i]
	if s.weightOf != none {
		r.tables[i] = r.semiring.TableOf(r.weights[r.core.Kind[s.weightOf]][:]...)
		return nil
	}
	// A step with no input sums over a weight alone, and its kernel still needs a factor.
	p := pass{step: s, tables: [3]*algebra.Table{firstInput: r.one}}
	for k, input := range s.inputs {
		if input != none {
			p.tables[firstInput+k] = r.tables[input]
		}
	}
	// The cells are sized by what the inputs were measured to hold. The bound from the mass,
	// which the plan uses, can be much longer.
	table, err := r.newTable(r.bound(s, p.tables[firstInput], p.tables[secondInput], s.eliminated), s.entries)
	if err != nil {
		return err
	}
	r.tables[i] = table
	p.tables[output] = table
	if err := r.run(p); err != nil {
		return err
	}
	// Under exclusions, choosing vertices of the separator only rules sets out. So
	// entry 0 is the largest, unless the table is a product that may hold a weight.
	table.Measure(s.eliminated > 0 && r.core.Links == nil)
	return nil
}

// bound holds a sum of 2^logTerms terms of a step, each with an entry of x and of y.
func (r *runner) bound(s *step, x, y *algebra.Table, logTerms int) algebra.Extent {
	e := r.semiring.Bound(x, y, logTerms)
	for v := range s.eliminated {
		if s.implicit>>v&1 != 0 {
			e = r.semiring.BoundWeighted(e, r.weightAt(s.bag[v]))
		}
	}
	return e
}

// weightAt returns the weight of the vertex at a place.
func (r *runner) weightAt(place int32) algebra.Weight {
	return r.weights[r.core.Kind[r.order[place]]]
}

func (r *runner) newTable(e algebra.Extent, entries float64) (*algebra.Table, error) {
	n := int(entries) * r.semiring.CellWords(e)
	if r.pool == nil {
		return r.semiring.NewTable(e, make([]uint, n)), nil
	}
	words, err := r.pool.Get(n)
	return r.semiring.NewTable(e, words), err
}

func (r *runner) drop(i int32) {
	if r.steps[i].weightOf == none { // a weight's table is not from the pool
		r.pool.Put(r.tables[i].Words())
	}
	r.tables[i] = nil
}

// run shares a pass among the workers. Each share fixes the first few vertices
// of the target's separator, so no two write the same entry.
func (r *runner) run(p pass) error {
	s := p.step
	cellWords := len(p.tables[p.target].Words()) / p.tables[p.target].Len()
	// Making the lists costs in proportion to the block, and finding them in
	// proportion to the number of blocks.
	balanced := 64 + int(2*math.Sqrt(s.entries))
	p.block = uint64(max(1, min(balanced, r.tuning.blockEntries, r.tuning.blockWords/cellWords)))
	if s.inputs[1] != none { // two long factors must not hold up a batch
		p.block = max(1, min(p.block, uint64(batchWork*s.terms/s.work)))
	}
	// The leading vertices are pinned first, so that a share is one stretch of the output.
	candidates, pinned := s.output(), mask(0)
	if p.target != output {
		// Pinning a late vertex would cut the blocks short.
		candidates &= s.separators[p.target-firstInput] & firstBits(max(0, len(s.bag)-bits.Len64(p.block)))
	}
	most := sharesPerWorker * r.job.Workers
	switch {
	case p.target != output && r.semiring.Rounds():
		// An input's entry gathers terms from many blocks, in an order that pins can
		// change. So floats are shared out alike on any number of workers.
		most = roundingShares
	case r.job.Workers == 1:
		most = 1
	}
	most = int(min(float64(most), s.work/r.tuning.shareWork))
	for shares := 2; candidates != 0 && shares <= most; shares *= 2 {
		pinned |= candidates & -candidates
		candidates &= candidates - 1
	}
	var err error
	if pinned == 0 {
		err = r.worker(0).run(p, 0, 0)
	} else {
		err = r.job.Each(1<<bits.OnesCount64(pinned), func(worker, share int) error {
			return r.worker(worker).run(p, pinned, deposit(share, pinned))
		})
	}
	r.done += s.work
	r.job.Report(r.done / r.due)
	return err
}

// batchWork bounds the steps between two looks at the context.
const batchWork = 1e6

// deposit spreads the low bits of n over the places of m.
func deposit(n int, m mask) (spread mask) {
	for ; m != 0; m, n = m&(m-1), n>>1 {
		spread |= m & -m * mask(n&1)
	}
	return spread
}

func (r *runner) worker(number int) *worker {
	if r.workers[number] == nil {
		// A rank takes two bytes, and the arena keeps room to grow.
		r.workers[number] = &worker{
			job: r.job, kernel: r.semiring.NewKernel(),
			listWords: int(min(r.tuning.listBytes, scratchBytes(r.job)/float64(r.job.Workers))) / 4,
		}
	}
	r.workers[number].runner = r
	return r.workers[number]
}

// scratchBytes is the share of the memory limit that tables may not use.
func scratchBytes(j *job.Job) float64 { return float64(j.MemoryLimit) / 16 }

// rootValues returns the factors of the sum, once the roots have been made.
func (r *runner) rootValues() []algebra.Value {
	values := make([]algebra.Value, len(r.roots))
	for i, root := range r.roots {
		values[i] = r.tables[root].Value(0)
	}
	return values
}
