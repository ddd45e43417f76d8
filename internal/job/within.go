package job

// Within returns j with no more workers than fit into its MemoryLimit, given the
// bytes that the work takes with one worker, and with each further one.
func (j *Job) Within(memory, perWorker float64) *Job {
	fewer := *j
	if spare := max(float64(j.MemoryLimit)-memory, 0); spare < perWorker*float64(j.Workers-1) {
		fewer.Workers = 1 + int(spare/perWorker)
	}
	return &fewer
}

// Peak returns the bytes that work of this cost holds on all the workers that fit.
func (j *Job) Peak(c Cost) float64 {
	return c.Memory + c.PerWorker*float64(j.Within(c.Memory, c.PerWorker).Workers-1)
}
