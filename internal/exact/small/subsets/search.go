package subsets

import (
	"math"
	"math/big"
	"slices"
	"sort"
	"sync/atomic"

	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/num"
)

const (
	// taskSteps is the least work that is worth a task of its own.
	taskSteps = 1 << 18

	// taskRows is the number of rows past which a task needs more, in proportion.
	taskRows = 1 << 13

	// maxTasks is about the most tasks that a search is cut into.
	maxTasks = 2048
)

// A search shares the listing of sets of rows among the workers.
type search struct {
	job    *job.Job
	budget budget
	meter  meter // for the work between tasks
	plan   plan

	grain    float64 // taskSteps, except in tests
	maxBulk  uint64  // likewise
	unpaired bool    // list the last pick too; for benchmarks

	limit int // sets whose gains add up to more are not wanted

	newKernel   func(*meter) kernel
	tallyLen    int
	enumerators []*enumerator

	logSets float64 // log₂ of the number of sets in all runs
	tasks   float64 // the number to aim for, in all runs
	done    float64 // the share of the sets in the runs so far
}

// A task is the sets that begin with the prefix and go on with one of the rows.
type task struct {
	prefix []int
	rows   span
}

func newSearch(j *job.Job, p plan, limit int) *search {
	q := &search{job: j, plan: p, limit: limit, grain: taskSteps, maxBulk: maxBulk}
	q.budget.job = j
	q.budget.limit = math.Inf(1)
	q.meter.budget = &q.budget
	return q
}

// expect prepares for runs that between them list the sets of fewest to most
// of so many rows.
func (q *search) expect(rows, fewest, most int) {
	// The binomials may overflow, so they are added as shares of the largest.
	q.logSets = num.Log2Binomial(rows, min(max(rows/2, fewest), most))
	sum := 0.0
	for picks := fewest; picks <= most; picks++ {
		sum += math.Exp2(num.Log2Binomial(rows, picks) - q.logSets)
	}
	q.logSets += math.Log2(sum)
	// A task may begin with a pass over the rows.
	q.tasks = min(q.plan.Work/max(q.grain, q.grain*float64(rows)/taskRows), maxTasks)
	q.job = q.job.Within(q.plan.Memory, q.plan.scratch)
	q.enumerators = make([]*enumerator, q.job.Workers)
}

// run lists the ascending sets with one row from each slot. For each whose
// gains have a sum within the limit, it adds ways to entry(sum).
func (q *search) run(slots []span, ways *big.Int, entry func(sum int) *big.Int) error {
	// The empty set has no first row to make a task of.
	if len(slots) == 0 {
		if q.limit >= 0 {
			entry(0).Add(entry(0), ways)
		}
		return q.meter.flush()
	}
	share := math.Exp2(logSets(slots, slots[0]) - q.logSets)
	// A run gets its share of the tasks. Most patterns are small, and stay whole.
	tasks := []task{{rows: slots[0]}}
	if n := share * q.tasks; n >= 2 {
		tasks = split(nil, slots, nil, slots[0], logSets(slots, slots[0])-math.Log2(n))
	}
	var finished atomic.Int64
	err := q.job.Each(len(tasks), func(worker, i int) error {
		// A kernel takes a pass over the rows to make, so a worker keeps its own for all the
		// runs.
		if q.enumerators[worker] == nil {
			q.enumerators[worker] = newEnumerator(q)
		}
		if err := q.enumerators[worker].enumerate(tasks[i], slots, q.limit); err != nil {
			return err
		}
		q.job.Report(q.done + share*float64(finished.Add(1))/float64(len(tasks)))
		return nil
	})
	if err != nil {
		return err
	}
	q.done += share
	return q.collect(ways, entry)
}

// collect empties the workers' tallies into the entries.
func (q *search) collect(ways *big.Int, entry func(sum int) *big.Int) error {
	var sets, term big.Int
	// The last pick is tallied whatever its gain, so entries past the limit hold a part of
	// their sets, and are ignored.
	wanted := min(q.limit+1, q.tallyLen)
	for _, w := range q.enumerators {
		if w == nil {
			continue
		}
		for sum := range wanted {
			if !w.sets(&sets, sum) {
				continue
			}
			entry(sum).Add(entry(sum), term.Mul(&sets, ways))
		}
		w.reset()
	}
	q.meter.steps += int64(patternSteps + q.tallyLen)
	return q.meter.flush()
}

// logSets returns log₂ of the number of ascending sets with one row from each
// slot, the first from the given tail of its slot.
func logSets(slots []span, first span) float64 {
	sum := 0.0
	for len(slots) > 0 {
		picks := 1 // the slots of one group are shifts of one another
		for picks < len(slots) && slots[picks] == (span{slots[0].from + picks, slots[0].to + picks}) {
			picks++
		}
		// Together they choose that many rows from the range that their slots span.
		sum += num.Log2Binomial(first.len()+picks-1, picks)
		slots = slots[picks:]
		if len(slots) > 0 {
			first = slots[0]
		}
	}
	return sum
}

// split appends tasks, of about 2^logGrain sets each, for the sets that begin
// with the prefix. The slots are those still to fill, and rows is what the
// prefix leaves of the first.
func split(tasks []task, slots []span, prefix []int, rows span, logGrain float64) []task {
	// remaining returns the number of grains whose next row is row or later.
	remaining := func(row int) float64 { return math.Exp2(logSets(slots, span{row, rows.to}) - logGrain) }
	for rows.len() > 0 {
		row, all := rows.from, remaining(rows.from)
		// One row alone is more than a task, so it joins the prefix. The last two picks stay
		// together, to be counted in pairs.
		if len(slots) > 2 && all-remaining(row+1) > 2 {
			tasks = split(tasks, slots[1:], append(slices.Clip(prefix), row), slots[1].after(row), logGrain)
			rows.from++
			continue
		}
		// Later rows begin fewer sets, so a grain takes more and more of them.
		rows.from += 1 + sort.Search(rows.len()-1, func(i int) bool { return all-remaining(row+1+i) >= 1 })
		tasks = append(tasks, task{prefix, span{row, rows.from}})
	}
	return tasks
}
