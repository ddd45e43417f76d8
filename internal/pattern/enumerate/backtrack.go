package enumerate

import (
	"math"
	"math/big"
	"math/rand/v2"

	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/pattern/colored"
)

const (
	// maxDepth is the largest pattern that is searched: planning is quadratic in it.
	maxDepth = 1 << 11

	candidateWork = 8       // the work of trying one candidate
	trialSteps    = 1 << 16 // how long a trial from one root may run

	// mostCharged bounds the steps that one trial is charged, so that their sum fits an int.
	mostCharged = math.MaxInt32 / 64

	markBytes   = 12 // for each host vertex: its two counts, and its place in the ball
	vertexBytes = 4
)

// A search maps the pattern's vertices, one level each, to the host.
type search struct {
	levels []level
	host   *colored.Graph // by rising degree
	onto   bool           // cover the host, where otherwise the image is an induced copy
}

// A matcher runs a search on one goroutine.
type matcher struct {
	*search
	poller     job.Poller
	image      []int32
	candidates [][]int32 // by level
	used       []int16   // how many levels are at each host vertex
	touching   []int16   // how many levels are next to it, for induced copies
	covered    int
	ball       *colored.Ball
	total      uint64

	steps, maxSteps int64
	stopped         bool // by the context or maxSteps; counts then mean nothing
}

func (s *search) newMatcher(j *job.Job) *matcher {
	n, k := s.host.Len(), len(s.levels)
	return &matcher{
		search: s, poller: j.Poller(), maxSteps: math.MaxInt64,
		image: make([]int32, k), candidates: make([][]int32, k),
		used: make([]int16, n), touching: make([]int16, n), ball: colored.NewBall(s.host),
	}
}

// move places level i at v if by is 1, and takes it off again if by is -1.
func (m *matcher) move(i int, v int32, by int16) {
	m.image[i] = v
	if m.used[v] == 0 || m.used[v]+by == 0 {
		m.covered += int(by)
	}
	m.used[v] += by
	if !m.onto {
		for _, u := range m.host.Neighbors(v) {
			m.touching[u] += by
		}
		m.steps += int64(m.host.Degree(v) / candidateWork)
	}
}

// suits makes every test of v for level i, but for adjacency.
func (m *matcher) suits(i int, v int32) bool {
	l := &m.levels[i]
	if m.host.Color[v] != l.color {
		return false
	}
	if m.onto {
		return m.used[v] == 0 || len(m.levels)-i > m.host.Len()-m.covered
	}
	return m.used[v] == 0 && int(m.touching[v]) == len(l.back) && m.host.Degree(v) >= l.degree
}

// list returns the images that level i can take, ascending.
func (m *matcher) list(i int) []int32 {
	l := &m.levels[i]
	list := m.candidates[i][:0]
	least := int32(0)
	if l.above != noLevel {
		least = m.image[l.above] + 1
	}
	if len(l.back) == 0 {
		for v := least; int(v) < m.host.Len(); v++ {
			if m.suits(i, v) {
				list = append(list, v)
			}
		}
		m.steps += 1 + int64(m.host.Len()-int(least))
	} else {
		row, owner := m.host.Narrowest(m.image, l.back)
		if l.radius > 0 {
			m.steps += m.ball.Grow(m.image[l.center], l.radius, math.MaxInt32)
		}
		for _, v := range row {
			if v >= least && (l.radius == 0 || m.ball.Within(v, l.radius)) && m.suits(i, v) && m.host.JoinsAll(v, m.image, l.back, owner) {
				list = append(list, v)
			}
		}
		m.steps += 1 + int64(len(row))
	}
	m.candidates[i] = list
	return list[:max(len(list)-l.followers, 0)]
}

// count returns the number of ways to finish with level i at v. Each is listed,
// so the number cannot outgrow a word.
func (m *matcher) count(i int, v int32) (sum uint64) {
	if i+1 == len(m.levels) {
		return 1
	}
	before := m.steps
	m.move(i, v, 1)
	list := m.list(i + 1)
	m.stopped = before > m.maxSteps || m.poller.Stopped(int(m.steps-before))
	if i+2 == len(m.levels) {
		sum = uint64(len(list))
	} else {
		for k := 0; k < len(list) && !m.stopped; k++ {
			sum += m.count(i+1, list[k])
		}
	}
	m.move(i, v, -1)
	return sum
}

// follow estimates the steps of count from one random branch.
func (m *matcher) follow(i int, v int32, rng *rand.Rand) float64 {
	if i+1 == len(m.levels) {
		return 0
	}
	before := m.steps
	m.move(i, v, 1)
	list := m.list(i + 1)
	steps := float64(m.steps - before)
	if len(list) > 0 && !m.poller.Stopped(int(steps)) {
		// Early candidates leave most room for their followers, so draw the
		// least of that many, and divide by the chance of doing so.
		draws := m.levels[i+1].followers + 1
		chosen := len(list)
		for range draws {
			chosen = min(chosen, rng.IntN(len(list)))
		}
		atLeast := func(index int) float64 { return math.Pow(1-float64(index)/float64(len(list)), float64(draws)) }
		steps += m.follow(i+1, list[chosen], rng) / (atLeast(chosen) - atLeast(chosen+1))
	}
	m.move(i, v, -1)
	return steps
}

// estimate tries the search from a few roots, and where a trial takes too long
// follows one random branch instead.
func (s *search) estimate(j *job.Job) (job.Cost, error) {
	if cost := (job.Cost{Memory: s.matcherBytes()}); !j.Fits(cost) {
		return cost, nil
	}
	m := s.newMatcher(j)
	m.maxSteps = trialSteps
	steps, err := colored.EstimateRoots(j, s.host.Len(), func(root int32, rng *rand.Rand) (float64, int) {
		m.steps = 1
		m.stopped = false
		if m.suits(0, root) {
			m.count(0, root)
		}
		estimate := float64(m.steps)
		if m.stopped {
			estimate = max(estimate, m.follow(0, root, rng))
		}
		return estimate, int(min(m.steps, mostCharged))
	})
	return job.Cost{Work: candidateWork * steps, Memory: s.matcherBytes()}, err
}

// matcherBytes allows for the marks, the ball and a row of candidates at each level.
func (s *search) matcherBytes() float64 {
	n, widest := s.host.Len(), s.host.Degree(int32(s.host.Len()-1))
	bytes := markBytes * float64(n)
	for _, l := range s.levels[1:] {
		if len(l.back) == 0 {
			bytes += vertexBytes * float64(n)
		} else {
			bytes += vertexBytes * float64(widest)
		}
	}
	return bytes
}

// run counts all the maps.
func (s *search) run(j *job.Job) (*big.Int, error) {
	newMatcher := func() *matcher { return s.newMatcher(j) }
	matchers, err := colored.EachRoot(j, s.host.Len(), s.matcherBytes(), newMatcher, func(m *matcher, from, to int32) error {
		for root := from; root < to && !m.stopped; root++ {
			if m.suits(0, root) {
				m.total += m.count(0, root)
			}
		}
		return nil
	})
	var total uint64
	for _, m := range matchers {
		total += m.total
	}
	return new(big.Int).SetUint64(total), err
}
