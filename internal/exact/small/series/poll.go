package series

import "github.com/sharpbis/bis/internal/job"

// pollSteps is the work between two looks at the job.
const pollSteps = 1 << 16

// A poller lets one worker's inner loops notice the end of the job.
type poller struct {
	job      *job.Job
	patience int // steps until the next look
	err      error
}

// stopped accounts for some work, and reports whether the job has ended.
func (p *poller) stopped(steps int) bool {
	p.patience -= steps
	return p.patience < 0 && p.poll()
}

// poll reports whether the job has ended.
func (p *poller) poll() bool {
	p.patience = pollSteps
	p.err = p.job.Err()
	if p.err != nil {
		p.patience = -1
	}
	return p.err != nil
}
