package count

import (
	"errors"
	"math"

	"github.com/sharpbis/bis/internal/job"
)

// A LimitError is the refusal of a call that is past a limit. It wraps [ErrTooLarge],
// and says which settings are forecast to admit the call: each field is a value for a
// limit that must be raised, and otherwise 0. If both are 0, none is forecast to help.
//
// The forecast is rough, since planning stops soon after it has passed a limit. Under
// the new limits, [Counter.CostOf] tells more.
type LimitError struct {
	WorkLimit   float64 // a value for [Counter.WorkLimit]
	MemoryLimit int64   // a value for [Counter.MemoryLimit]

	text string
}

// Error says what was needed, and what to try.
func (e *LimitError) Error() string {
	if e.text == "" {
		return ErrTooLarge.Error()
	}
	return e.text
}

// Unwrap returns [ErrTooLarge].
func (e *LimitError) Unwrap() error { return ErrTooLarge }

// explained turns an error that a limit caused into a LimitError, and passes any other on.
func (c Counter) explained(err error) error {
	const margin = 2 // since the plan under another limit is another plan
	if err == nil {
		return nil
	}
	refusal, ok := errors.AsType[*job.Refusal](err)
	if !ok {
		return err
	}
	e, need := &LimitError{text: err.Error()}, refusal.Cost
	if !need.Feasible() {
		return e
	}
	work, memory := c.Limits()
	if need.Work > work {
		e.WorkLimit = margin * need.Work
	}
	if need.Memory > float64(memory) {
		e.MemoryLimit = int64(min(margin*need.Memory, math.MaxInt))
	}
	return e
}
