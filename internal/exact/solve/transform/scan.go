package transform

import (
	"math"
	"sync/atomic"
	"unsafe"

	"github.com/sharpbis/bis/internal/exact/solve/histogram"
	"github.com/sharpbis/bis/internal/exact/solve/zeta"
	"github.com/sharpbis/bis/internal/job"
)

const (
	// A task is a run of at least 2^minTaskBlockBits blocks, and there are at most
	// 2^maxTaskBits tasks: enough to keep many workers busy, and to report progress.
	minTaskBlockBits, maxTaskBits = 4, 10
)

// A scanner makes the keys of the sets T, in the order of their masks, a block at
// a time. It is for one goroutine.
type scanner struct {
	*instance
	job   *job.Job
	lists [][]term // scratch space, by the bits still open
	block []uint32
}

func (p *instance) newScanner(j *job.Job) *scanner {
	return &scanner{
		instance: p, job: j,
		lists: make([][]term, len(p.vertices)+1),
		block: make([]uint32, 1<<(p.blockBits-p.packBits)),
	}
}

// scan yields the blocks of the sets that differ from first in the lowest bits
// alone, until yield returns false or the job ends.
func (s *scanner) scan(first uint64, bits int, yield func(block []uint32) bool) {
	// The fixed vertices that T lacks are In.
	in := ^first >> bits << bits
	s.descend(s.without(s.terms, in, bits), bits, yield)
}

// descend fixes the highest open vertex In, and then Out.
func (s *scanner) descend(terms []term, open int, yield func(block []uint32) bool) bool {
	if open > s.blockBits {
		open--
		// A vertex that is Out drops no term, so that half shares the list.
		return s.descend(s.without(terms, 1<<open, open), open, yield) && s.descend(terms, open, yield)
	}
	// The mask on the shift spares the compiler a test of its size.
	block, shift := s.block, uint(s.packBits)&1
	clear(block)
	for _, t := range terms {
		// The terms that are left have all their leading vertices Out, so only the low bits
		// of a mask matter.
		block[t.mask>>shift&uint64(len(block)-1)] += t.step
	}
	zeta.Transform(block, 0)
	return yield(block) && s.job.Err() == nil
}

// without returns the terms that survive some vertices being In.
func (s *scanner) without(terms []term, in uint64, open int) []term {
	if len(s.lists[open]) < len(terms) {
		s.lists[open] = make([]term, len(terms))
	}
	kept, n := s.lists[open], 0
	for _, t := range terms {
		// Every term is written, and only the count depends on the test, which could not be
		// predicted.
		kept[n] = t
		if t.mask&in == 0 {
			n++
		}
	}
	return kept[:n]
}

// key returns the key of a block's set i.
func (p *instance) key(block []uint32, i int) uint64 {
	if p.packBits == 0 {
		return uint64(block[i])
	}
	return uint64(uint16(block[i/2] >> (i % 2 * halfBits)))
}

// taskBits returns how many leading vertices a task fixes.
func (p *instance) taskBits() int {
	return max(0, min(maxTaskBits, len(p.vertices)-p.blockBits-minTaskBlockBits))
}

// countAll scans all the sets on all workers, in a task for each way to fix taskBits leading
// vertices, and calls after at the end of each. It returns the counters, nil for an idle worker.
func (p *instance) countAll(j *job.Job, taskBits int, after func(c *counter, task int)) ([]*counter, error) {
	tasks, bits := 1<<taskBits, len(p.vertices)-taskBits
	counters := make([]*counter, j.Workers)
	var done atomic.Int64
	err := j.Each(tasks, func(worker, task int) error {
		if counters[worker] == nil {
			counters[worker] = p.newCounter(j)
		}
		c := counters[worker]
		c.scan(uint64(task)<<bits, bits, c.add)
		after(c, task)
		j.Report(float64(done.Add(1)) / float64(tasks))
		return j.Err()
	})
	return counters, err
}

// histogram counts the keys of all the sets.
func (p *instance) histogram(j *job.Job) ([]histogram.Bin, error) {
	counters, err := p.countAll(j, p.taskBits(), func(*counter, int) {})
	if err != nil {
		return nil, err
	}
	// The counts are exact, so floats do not see which worker had which task.
	var bins []histogram.Bin
	for _, c := range counters {
		if c != nil {
			bins = histogram.Merged(bins, c.take())
		}
	}
	return bins, nil
}

// A counter builds a histogram. It counts in 32 bits, which take less of the
// cache, and moves the counts into bins before any can overflow.
type counter struct {
	*scanner
	counts []uint32 // by key
	room   uint32   // how many more keys they are sure to hold
	bins   []histogram.Bin
}

func (p *instance) newCounter(j *job.Job) *counter {
	return &counter{scanner: p.newScanner(j), counts: make([]uint32, int(p.layout.Keys())), room: math.MaxUint32}
}

func (c *counter) add(block []uint32) bool {
	keys := uint32(len(block)) << c.packBits
	// At worst all the keys of a block are one.
	if c.room < keys {
		c.flush()
	}
	c.room -= keys
	if c.packBits == 0 {
		tally(c.counts, block)
	} else { // the order of the halves in memory is no matter to a count
		tally(c.counts, unsafe.Slice((*uint16)(unsafe.Pointer(&block[0])), keys))
	}
	return true
}

func (c *counter) flush() {
	var bins []histogram.Bin
	for key, count := range c.counts {
		if count > 0 {
			bins = append(bins, histogram.Bin{Key: uint64(key), Count: uint64(count)})
			c.counts[key] = 0
		}
	}
	c.bins = histogram.Merged(c.bins, bins)
	c.room = math.MaxUint32
}

// take returns the histogram, and starts another.
func (c *counter) take() []histogram.Bin {
	c.flush()
	bins := c.bins
	c.bins = nil
	return bins
}

// tally adds one to the count of each key.
func tally[K uint16 | uint32](counts []uint32, keys []K) {
	// Neighbouring keys are often equal, and an increment waits for the last one of
	// the same count. So the four of each round are taken from far apart, which
	// speeds a whole scan by up to 1.3 times.
	n := len(keys) / 4
	first := keys[:n]
	second, third, fourth := keys[n:][:len(first)], keys[2*n:][:len(first)], keys[3*n:][:len(first)]
	for i, key := range first {
		counts[key]++
		counts[second[i]]++
		counts[third[i]]++
		counts[fourth[i]]++
	}
	for _, key := range keys[4*n:] {
		counts[key]++
	}
}
