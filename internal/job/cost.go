package job

import (
	"fmt"
	"math"
	"strings"

	"github.com/sharpbis/bis/internal/fault"
)

// Past these, a higher limit is no use.
const (
	// FeasibleWork is about 30 core-years: a week and a half on a thousand cores.
	FeasibleWork = 1e18

	// feasibleMemory is 16 TiB, or what a 32-bit process can address.
	feasibleMemory = min(1<<44, math.MaxInt)
)

// A Cost is the estimated price of a piece of work. Either part may be +Inf.
type Cost struct {
	Work   float64 // steps over all workers, of about a nanosecond each
	Memory float64 // bytes held at the peak, on one worker

	// PerWorker is the bytes that each further worker adds. It is kept apart so
	// that no choice of plan depends on the workers: a run takes as many as fit.
	PerWorker float64
}

// Feasible reports whether a large machine or a cluster could pay the cost, so that
// it is worth advising a higher limit, or shards.
func (c Cost) Feasible() bool { return c.Work <= FeasibleWork && c.Memory <= feasibleMemory }

// Fits reports whether work of this cost is within the job's limits.
func (j *Job) Fits(c Cost) bool { return j.fitsWork(c) && j.fitsMemory(c) }

func (j *Job) fitsWork(c Cost) bool { return c.Work <= j.WorkLimit && !math.IsInf(c.Work, 1) }

func (j *Job) fitsMemory(c Cost) bool { return c.Memory <= float64(j.MemoryLimit) }

// Prefers reports whether work of cost c is a better bet than work of cost d:
// it fits the limits where d does not, or else it is less work.
func (j *Job) Prefers(c, d Cost) bool {
	if fits := j.Fits(c); fits != j.Fits(d) {
		return fits
	}
	return c.Work < d.Work
}

// Admit returns nil if the cost fits, and from then on Err stops work that runs
// far past WorkLimit. Otherwise it returns an ErrTooLarge that says what was
// needed, which field raises the limit if that can help, and to try the
// alternative, if that is not empty. If the job has ended, the estimate may have
// been cut short, and it returns Err.
func (j *Job) Admit(c Cost, alternative string) error {
	if err := j.Err(); err != nil {
		return err
	}
	if !j.Fits(c) {
		return &Refusal{Cost: c, text: j.shortfall(c) + advice(c, !j.fitsWork(c) && !j.fitsMemory(c), alternative)}
	}
	j.call.watchdog.watch(c.Work)
	return nil
}

// Overrun returns the error of work that was begun, and stopped at a limit. The cost
// is the best guess at what it needs.
func Overrun(c Cost, text string) error { return &Refusal{Cost: c, text: text} }

// A Refusal is the ErrTooLarge of work that is past a limit of the job.
type Refusal struct {
	Cost Cost // what was refused
	text string
}

func (r *Refusal) Error() string { return fmt.Sprintf("%v: %s", fault.ErrTooLarge, r.text) }

// Unwrap returns ErrTooLarge.
func (r *Refusal) Unwrap() error { return fault.ErrTooLarge }

// shortfall sets what is needed beside each limit that it passes.
func (j *Job) shortfall(c Cost) string {
	var parts []string
	if !j.fitsWork(c) {
		part := "needs " + describeNeed(c.Work)
		if !math.IsInf(j.WorkLimit, 1) {
			part += ", and WorkLimit is " + describeWork(j.WorkLimit)
		}
		parts = append(parts, part)
	}
	// The memory of work that cannot be done is beside the point.
	if !j.fitsMemory(c) && (j.fitsWork(c) || c.Work <= FeasibleWork) {
		need := "more memory than a process can have"
		if c.Memory <= feasibleMemory {
			need = "about " + Bytes(c.Memory)
		}
		parts = append(parts, fmt.Sprintf("needs %s, and MemoryLimit is %s", need, Bytes(float64(j.MemoryLimit))))
	}
	return strings.Join(parts, "; it ")
}

func describeNeed(steps float64) string {
	switch {
	case steps <= FeasibleWork:
		return "about " + describeWork(steps)
	case steps <= longestTime:
		return "about " + CoreTime(steps)
	case steps < math.Inf(1):
		return CoreTime(steps)
	}
	return "more work than can be estimated"
}

// advice ends a refusal. bothLimits says that the cost passes the two of them.
func advice(c Cost, bothLimits bool, alternative string) string {
	remedy, joint := "; raise it", ", or try "
	switch {
	case !c.Feasible():
		remedy, joint = "; no higher limit would help", ", so try "
	case bothLimits:
		remedy = "; raise both"
	}
	if alternative == "" {
		return remedy
	}
	return remedy + joint + alternative
}
