package job

import (
	"fmt"
	"math"
	"runtime/metrics"
	"sync"
	"sync/atomic"
	"time"
)

const (
	// overrun is how many times its limit an admitted call may take. Prices are
	// meant to be right within a factor of 3, and never out by 10.
	overrun = 10

	// leastLimit is what a lower limit counts as, in steps, since prices leave out
	// small fixed costs. It lets any call have about a second.
	leastLimit = 1e8

	// tick is the time between two readings of the clocks.
	tick = 50 * time.Millisecond

	// freePolls is the number of polls before the first reading, which spares a
	// tiny call the cost of a timer.
	freePolls = 16
)

// A watchdog stops admitted work that runs many times past the call's WorkLimit.
//
// It cannot count steps, since a wrong price is mostly a wrong idea of what a step
// costs. Nor can it use the wall clock, which runs on while the process is paused
// or waits for a core. So it meters processor time, with two corrections. The
// system knows only the whole process's time, so the call is charged its workers'
// share among the goroutines that want to run. And before it stops a call, it times
// a fixed loop, and stretches the allowance by as much as that runs slow: on an old
// processor, in an emulator or under the race detector.
//
// It has no goroutine. A timer raises a flag, and the next call of Job.Err takes
// the reading and sets the timer again.
type watchdog struct {
	due        atomic.Bool  // Err must call check
	helpers    atomic.Int32 // goroutines at work besides the caller's
	inCallback atomic.Bool  // the user's Progress is running
	excused    atomic.Bool  // it was running when the timer fired

	mu    sync.Mutex
	state watchState
	polls int
	limit float64 // the call's WorkLimit, or the most that was admitted if that is more
	timer *time.Timer
	meter *meter
}

type watchState uint8

const (
	planning watchState = iota // nothing has been admitted
	watching
	dismissed
)

// watch starts the watch, if it has not started, for work that has been admitted.
func (w *watchdog) watch(admitted float64) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.limit = max(w.limit, admitted)
	if w.state == planning && !math.IsInf(w.limit, 1) {
		w.state = watching
		w.due.Store(true)
	}
}

// Unwatch lets the rest of the call take any time. It is for a call that runs the
// user's code between its polls, as an iterator does.
func (j *Job) Unwatch() {
	w := &j.call.watchdog
	w.mu.Lock()
	defer w.mu.Unlock()
	w.state = dismissed
	if w.timer != nil {
		w.timer.Stop()
	}
}

// check answers the flag, and returns an error if the call has overrun.
func (w *watchdog) check() error {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.state == watching && w.polls < freePolls {
		w.polls++
		return nil
	}
	if !w.due.Swap(false) || w.state != watching {
		return nil
	}
	now := read(1 + int(w.helpers.Load()))
	if w.meter == nil {
		w.meter = &meter{last: now, slowness: slowness}
		w.timer = time.AfterFunc(tick, w.ring)
		return nil
	}
	w.meter.advance(now, w.excused.Load())
	if w.meter.exceeds(overrun * max(w.limit, leastLimit)) {
		w.state = dismissed
		const format = "stopped after %s, far past its estimate, and WorkLimit is %s; raise it to let the call run on"
		return Overrun(Cost{Work: w.meter.spent}, fmt.Sprintf(format, CoreTime(w.meter.spent), describeWork(w.limit)))
	}
	w.timer.Reset(tick)
	return nil
}

func (w *watchdog) ring() {
	w.excused.Store(w.inCallback.Load())
	w.due.Store(true)
}

// A reading is the state of the process at one moment.
type reading struct {
	wall    time.Time
	cpu     time.Duration // of the whole process, so far
	workers int           // the call's goroutines
	busy    int           // the process's goroutines that are running or want to
}

func read(workers int) reading {
	r := reading{wall: time.Now(), cpu: ProcessTime(), workers: workers}
	counts := []metrics.Sample{{Name: "/sched/goroutines/running:goroutines"}, {Name: "/sched/goroutines/runnable:goroutines"}}
	metrics.Read(counts)
	for _, count := range counts {
		if count.Value.Kind() == metrics.KindUint64 {
			r.busy += int(count.Value.Uint64())
		}
	}
	return r
}

// A meter adds up the processor time of one call.
type meter struct {
	last     reading
	spent    float64 // nanoseconds
	slowness func() float64
	stretch  float64 // the highest slowness seen
}

// advance charges the call for the time since the last reading, unless it is excused.
func (m *meter) advance(now reading, excused bool) {
	if !excused {
		share := float64(now.cpu-m.last.cpu) / float64(max(now.busy, now.workers))
		// Threads outside Go add to the process's time, and are not among the busy.
		m.spent += float64(now.workers) * min(share, float64(now.wall.Sub(m.last.wall)))
	}
	m.last = now
}

// exceeds reports whether the call has had more time than the steps take on this machine.
func (m *meter) exceeds(steps float64) bool {
	if m.spent <= steps*max(1, m.stretch) {
		return false
	}
	m.stretch = max(m.stretch, m.slowness())
	return m.spent > steps*m.stretch
}

// slowness returns the nanoseconds that this process takes for a step: two loads,
// a multiplication and a store, in the first cache. The race detector slows those
// about as much as it slows any engine.
func slowness() float64 {
	const tableWords, steps, trials = 1 << 10, 1 << 17, 3
	table := make([]uint32, tableWords)
	least := time.Duration(math.MaxInt64)
	for range trials {
		start := time.Now()
		stir(table, steps)
		least = min(least, time.Since(start))
	}
	return float64(least) / steps
}

// stir is a function of its own because the race detector leaves out the accesses
// that it can see to be on the stack.
//
//go:noinline
func stir(table []uint32, steps uint32) {
	const multiplier = 0x9e3779b9
	mask := uint32(len(table) - 1)
	for i := range steps {
		table[i&mask] += table[i*multiplier&mask]*multiplier + i
	}
}
