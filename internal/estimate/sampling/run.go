package sampling

import (
	"math/rand/v2"

	"github.com/sharpbis/bis/internal/estimate/confidence"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/num"
)

// A batch is cut into chunks, each with a random stream of its own, and their
// sums are added in order. The cuts do not depend on the number of workers, and
// so neither does the result.
const (
	maxChunks       = 1 << 10
	maxChunkSamples = confidence.MaxAdditions / 2
	minChunkSteps   = 50_000 // worth waking a worker for
)

// A Run is one estimate in progress.
type Run struct {
	sampler *Sampler
	unit    num.Float // the rule sees the count as a share of this
	rule    *confidence.Rule
	key     job.Key
	streams uint64 // how many are used up
	spent   float64

	newDrawer func() drawer
	workers   []*worker
}

type worker struct {
	drawer
	source rand.ChaCha8
	rng    *rand.Rand
}

type chunk struct{ sum, deviation, steps float64 }

// Start begins an estimate within 1 ± eps, with a chance of at most delta to miss.
func (s *Sampler) Start(eps, delta float64, key job.Key) *Run {
	unit := s.known.Add(s.span)
	return &Run{sampler: s, unit: unit, key: key, rule: confidence.New(confidence.Goal{
		Eps:   eps,
		Delta: delta,
		Known: s.known.Quo(unit).Float64(),
		Span:  s.span.Quo(unit).Float64(),
		Floor: s.floor.Quo(unit).Float64(),
		Noise: s.noise(),
	})}
}

// Done reports whether the estimate has its guarantee.
func (r *Run) Done() bool { return r.rule.Done() }

// Samples returns the number of samples drawn.
func (r *Run) Samples() int64 { return r.rule.Samples() }

// Spent returns the steps taken so far.
func (r *Run) Spent() float64 { return r.spent }

// Forecast returns the steps that the run is likely still to need.
func (r *Run) Forecast() float64 { return r.rule.Remaining() * r.sampleSteps() }

// MostWork bounds the steps of the whole run.
func (r *Run) MostWork() float64 { return r.rule.Cap() * r.sampler.mostSteps }

// SpareDelta gives up a share of the run's delta, and returns that share. It must be
// called before the first batch, or not at all.
func (r *Run) SpareDelta() float64 { return r.rule.SpareDelta() }

// Result returns the estimate and its interval.
func (r *Run) Result() (num.Float, num.Interval) {
	value, lo, hi := r.rule.Result()
	return r.unit.Times(value), num.Interval{Lo: r.unit.Times(lo), Hi: r.unit.Times(hi)}
}

// sampleSteps returns the mean price of a sample, as far as it is known.
func (r *Run) sampleSteps() float64 {
	if r.Samples() == 0 {
		return r.sampler.mostSteps
	}
	return r.spent / float64(r.Samples())
}

// Refine draws one batch, of about allowance steps at most. It returns false if
// there is no batch that helps.
func (r *Run) Refine(j *job.Job, allowance float64) (bool, error) {
	price := r.sampleSteps()
	if !r.rule.Feasible() || allowance < price {
		return false, nil
	}
	if r.newDrawer == nil {
		newDrawer, err := r.sampler.prepare(j)
		if err != nil {
			return false, err
		}
		r.newDrawer = newDrawer
		r.workers = make([]*worker, j.Workers)
	}
	n, center := r.rule.Plan(int64(min(allowance/price, maxChunks*maxChunkSamples)))
	size := max((n-1)/maxChunks+1, int64(minChunkSteps/price))
	chunks := make([]chunk, (n-1)/size+1)
	err := j.Each(len(chunks), func(w, i int) (err error) {
		samples := min(size, n-int64(i)*size)
		chunks[i], err = r.worker(w).drawChunk(j, r.key.Stream(r.streams+uint64(i), 0), samples, center)
		return err
	})
	if err != nil {
		return false, err
	}
	batch := confidence.Batch{N: n}
	for _, c := range chunks {
		batch.Sum += c.sum
		batch.Deviation += c.deviation
		r.spent += c.steps
	}
	r.streams += uint64(len(chunks))
	r.rule.Add(batch)
	return true, nil
}

func (r *Run) worker(i int) *worker {
	if r.workers[i] == nil {
		w := &worker{drawer: r.newDrawer()}
		w.rng = rand.New(&w.source)
		r.workers[i] = w
	}
	return r.workers[i]
}

func (w *worker) drawChunk(j *job.Job, stream job.Key, samples int64, center float64) (chunk, error) {
	w.source.Seed(stream)
	var c chunk
	poller := j.Poller()
	for range samples {
		x, steps := w.draw(w.rng)
		c.sum += x
		c.deviation += float64((x - center) * (x - center))
		c.steps += float64(steps)
		if poller.Stopped(steps) {
			break
		}
	}
	return c, j.Err()
}
