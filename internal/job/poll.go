package job

// pollSteps is the work between two looks at the context: some tens of microseconds,
// against the few nanoseconds of a look.
const pollSteps = 1 << 14

// StoppedAt is for a loop whose turns take about as long as a visit to a vertex. It
// reports whether the job has ended, and looks only now and then.
func (j *Job) StoppedAt(turn int) bool {
	const stepsPerTurn = 16
	return turn%(pollSteps/stepsPerTurn) == 0 && j.Err() != nil
}

// A Poller lets one goroutine notice the end of a job in work whose pieces differ in
// size, or that no one loop counts.
type Poller struct {
	job      *Job
	patience int // steps until the next look
	err      error
}

// Poller returns a Poller that looks at its first call.
func (j *Job) Poller() Poller { return Poller{job: j, patience: -1} }

// Stopped accounts for some steps of work, and reports whether the job has ended.
// Once it has said so, it always does.
func (p *Poller) Stopped(steps int) bool {
	p.patience -= steps
	return p.patience < 0 && p.look()
}

func (p *Poller) look() bool {
	p.patience = pollSteps
	p.err = p.job.Err()
	if p.err != nil {
		p.patience = -1
	}
	return p.err != nil
}

// Err returns the job's error if Stopped has seen it, and otherwise nil.
func (p *Poller) Err() error { return p.err }
