package hom

import (
	"math"
	"math/rand/v2"

	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/pattern/colored"
)

const (
	// stepWork is the work of one step of an evaluator.
	stepWork = 8

	// plainSteps is the size of search up to which a crude bound is good enough.
	plainSteps = 1 << 16

	// trialSteps is how long a trial from one host vertex may run.
	trialSteps = 1 << 17

	entryBytes = 16 // of a cache
	ballBytes  = 8  // for each host vertex
)

func (s *search) evaluatorBytes() float64 {
	bytes := ballBytes * float64(s.host.g.Len())
	for _, entries := range s.caches {
		bytes += entryBytes * float64(entries)
	}
	return bytes
}

// estimate returns the cost of one run. It tries the search from a few vertices, and
// where a trial takes too long it follows one random branch instead.
func (s *search) estimate(j *job.Job) (job.Cost, error) {
	cost := job.Cost{Memory: s.evaluatorBytes()}
	n, k := s.host.g.Len(), s.core.Len()
	widest := float64(s.host.g.Degree(int32(n - 1)))
	steps := float64(n) * float64(k) * math.Pow(widest, float64(k-1))
	if steps <= plainSteps || !j.Fits(cost) {
		cost.Work = stepWork * min(steps, plainSteps)
		return cost, nil
	}

	weight := make([][]uint64, k)
	byColor := map[int][]uint64{}
	for v, color := range s.core.Color {
		if byColor[color] == nil {
			byColor[color] = s.host.weights(nil, color, s.host.size)
		}
		weight[v] = byColor[color]
	}
	e := s.newEvaluator(j, 0, weight)
	e.maxSteps = trialSteps
	visits := make([]float64, k)
	steps, err := colored.EstimateRoots(j, n, func(v int32, rng *rand.Rand) (float64, int) {
		e.steps = int64(k)
		e.stopped = false
		e.countAt(v)
		if !e.stopped {
			return float64(e.steps), int(e.steps)
		}
		var sum float64
		for _, t := range s.trees {
			visits[t.start[0]] = 1
			if e.begin(&t, v) != 0 {
				sum += e.follow(t.children, 1, visits, rng)
			}
		}
		return max(sum, trialSteps), trialSteps
	})
	cost.Work = stepWork * steps
	return cost, err
}

// follow estimates, from one random branch, the steps below some siblings whose parent
// is placed so many times. It notes in visits how often each core vertex is placed.
func (e *evaluator) follow(siblings []*step, times float64, visits []float64, rng *rand.Rand) (steps float64) {
	for _, t := range siblings {
		calls := times
		row, owner := e.candidates(t)
		if len(t.key) > 0 {
			images := min(e.g.Len(), int(e.ceiling))
			calls = min(calls, visits[t.scope]*math.Pow(float64(images), float64(len(t.key))))
		}
		steps += calls * float64(stepsFor(t, row))
		choices, chosen := 0, int32(0)
		for _, v := range row {
			if v < e.ceiling && e.weight[t.vertex][v] != 0 && (t.radius == 0 || e.ball.Within(v, t.radius)) &&
				e.g.JoinsAll(v, e.image, t.back, owner) {
				choices++
				if rng.IntN(choices) == 0 { // reservoir sampling
					chosen = v
				}
			}
		}
		if choices > 0 {
			e.image[t.vertex] = chosen
			visits[t.vertex] = calls * float64(choices)
			steps += e.follow(t.children, visits[t.vertex], visits, rng)
		}
	}
	return steps
}
