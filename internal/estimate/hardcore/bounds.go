package hardcore

import (
	"math"
	"slices"

	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/num"
)

const (
	// Belief propagation stops after maxIterations, or once the squares of the changes
	// in the marginals add up to less than settled. The Bethe value is stationary at a
	// fixed point, so its error is of that order.
	maxIterations = 40
	settled       = 1e-4

	// maxWeight keeps the messages within a float64. No bound rests on them.
	maxWeight = 1e100

	// grid is what the marginals are multiples of, so that 1 - p - q is exact.
	grid = 0x1p-52

	// boundSteps is the price of Bounds, for each vertex and edge.
	boundSteps = 200
)

// BoundsWork returns about the steps that Bounds takes.
func (m Model) BoundsWork() float64 {
	return float64(boundSteps * (float64(m.Len()) + float64(m.NumEdges())))
}

// Bounds encloses the partition function with certainty, in linear time.
func (m Model) Bounds(j *job.Job) (num.Interval, error) {
	classes := [2]num.Interval{m.ClassSum(0), m.ClassSum(1)}
	heavy := 0
	if classes[0].Lo.Less(classes[1].Lo) {
		heavy = 1
	}
	marginals, err := m.propagate(j, heavy)
	if err != nil {
		return num.Interval{}, err
	}
	bethe, err := m.bethe(j, marginals)
	if err != nil {
		return num.Interval{}, err
	}
	hi, err := m.ceiling(j, heavy)
	return num.Interval{Lo: num.Max(bethe, classes[heavy].Lo), Hi: hi}, err
}

// ClassSum encloses the weight of all the subsets of one class.
func (m Model) ClassSum(side int) num.Interval {
	const roundings = 2 // for each vertex
	from, to := m.Class(side)
	product := num.NewFloat(1)
	for _, w := range m.Weights[from:to] {
		product = product.Mul(onePlus(w))
	}
	return num.Point(product).Widened(2 * roundings * num.Roundoff * float64(to-from))
}

// propagate runs belief propagation from the state in which the heavy class is full,
// and returns its marginals. The message from v to u is the chance that v is out, were
// u deleted. One slot of each edge holds it, for whichever way it went last.
func (m Model) propagate(j *job.Job, heavy int) ([]float64, error) {
	messages := slices.Repeat([]float64{1}, m.NumEdges())
	// An edge's slot is its place in the left rows. Those are read in ascending order,
	// which is also the order of each right row.
	slots, next := make([]int32, len(m.Adjacent)), slices.Clone(m.Start)
	for slot, v := range m.Adjacent[:m.NumEdges()] {
		if j.StoppedAt(slot) {
			return nil, j.Err()
		}
		slots[slot] = int32(slot)
		slots[next[v]] = int32(slot)
		next[v]++
	}
	marginals := make([]float64, m.Len())
	for range maxIterations {
		change := 0.0
		for _, side := range []int{heavy, 1 - heavy} {
			for v, end := m.Class(side); v < end; v++ {
				if j.StoppedAt(int(v)) {
					return nil, j.Err()
				}
				edges, odds := slots[m.Start[v]:m.Start[v+1]], min(m.Weights[v].Float64(), maxWeight)
				for _, slot := range edges {
					odds = float64(odds * messages[slot])
				}
				// Without its own message, an edge sees the odds over that message.
				for _, slot := range edges {
					messages[slot] /= messages[slot] + odds
				}
				step := odds/(1+odds) - marginals[v]
				marginals[v] += step
				change += float64(step * step)
			}
		}
		if change < settled {
			break
		}
	}
	return marginals, nil
}

// bethe bounds the partition function from below by the Bethe free energy of any
// marginals, which it first makes consistent: the ends of an edge add up to 1 at most.
// That is Ruozzi's theorem for log-supermodular models.
func (m Model) bethe(j *job.Job, marginals []float64) (num.Float, error) {
	var sum, magnitude float64
	add := func(coefficient, logarithm float64) {
		if coefficient != 0 { // 0·ln 0 counts as 0
			term := float64(coefficient * logarithm)
			sum += term
			magnitude += math.Abs(term)
		}
	}
	for v := range int32(m.Len()) {
		if j.StoppedAt(int(v)) {
			return num.Float{}, j.Err()
		}
		p := float64(math.Floor(min(max(marginals[v], 0), 1)/grid) * grid)
		if !m.IsLeft(v) { // its neighbours came first, so theirs are final
			for _, u := range m.Neighbors(v) {
				p = min(p, 1-marginals[u])
			}
			for _, u := range m.Neighbors(v) {
				neither := 1 - p - marginals[u]
				add(-neither, num.Log(neither))
			}
		}
		marginals[v] = p
		add(p, m.Weights[v].Log())
		add(-p, num.Log(p))
		add(float64(m.Degree(v)-1)*(1-p), num.Log(1-p))
	}
	// The terms cancel, so the error goes by their magnitudes and not by their sum.
	const termsPerVertex = 3
	terms := float64(m.NumEdges()) + float64(termsPerVertex*float64(m.Len()))
	sum -= float64(2 * magnitude * (num.ElementaryError + float64(terms*num.Roundoff)))
	return num.ExpInterval(sum, sum).Lo, nil
}

// ceiling bounds the partition function from above. It starts from the heavy class and
// adds the other vertices one by one, each with a walk tree that is two levels deep.
func (m Model) ceiling(j *job.Job, heavy int) (num.Float, error) {
	const roundingsPerVertex = 4
	odds := slices.Clone(m.Weights) // of a heavy vertex being in, at least
	product, roundings := m.ClassSum(heavy).Hi, 0.0
	for u, end := m.Class(1 - heavy); u < end; u++ {
		if j.StoppedAt(int(u)) {
			return num.Float{}, j.Err()
		}
		gain, blocking := m.Weights[u], onePlus(m.Weights[u])
		for _, v := range m.Neighbors(u) {
			gain = gain.Quo(onePlus(odds[v]))
			odds[v] = odds[v].Quo(blocking)
			roundings += float64(2 * (m.Degree(v) + 1))
		}
		product = product.Mul(onePlus(gain))
		roundings += roundingsPerVertex
	}
	return num.Point(product).Mul(num.ExpInterval(0, 2*roundings*num.Roundoff)).Hi, nil
}
