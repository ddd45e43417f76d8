package subsets

import (
	"errors"
	"sync/atomic"

	"github.com/sharpbis/bis/internal/job"
)

// chargeSteps is how many steps a worker saves up before it charges them, since all the
// workers contend for the budget's one word. It learns of the job's end at the same time.
const chargeSteps = 1 << 17

var errSpent = errors.New("subsets: the budget is spent")

// A budget is the steps that the workers of one search may take between them.
// The steps of a task never depend on the schedule, so neither does errSpent.
type budget struct {
	job   *job.Job
	limit float64
	spent atomic.Int64
}

// A meter counts the steps of one worker.
type meter struct {
	budget *budget
	steps  int64 // not yet charged to the budget
}

// spend counts steps, and now and then flushes them.
func (c *meter) spend(steps int) error {
	c.steps += int64(steps)
	if c.steps < chargeSteps {
		return nil
	}
	return c.flush()
}

// flush charges the budget, and returns an error if the work must stop.
func (c *meter) flush() error {
	spent := c.budget.spent.Add(c.steps)
	c.steps = 0
	// The job's error goes first: after errSpent the caller tries another method.
	if err := c.budget.job.Err(); err != nil {
		return err
	}
	if float64(spent) > c.budget.limit {
		return errSpent
	}
	return nil
}
