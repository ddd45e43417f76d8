package sampling

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/num"
)

// ticketBits is the size of the lottery in which strata hold tickets. Whole
// tickets make the chance of each stratum exact.
const ticketBits = 52

// A stratum is the independent sets with a given number of vertices in each
// class. A subset of the drawn size with r neighbours lies in
// C(opposite size - r, counted) of them.
type stratum struct {
	side           int // 0 if the left class is drawn from, 1 if the right
	drawn, counted int
	ceiling        num.Float // bounds the number of sets from above
	scale          num.Float // turns a subset's number of sets into a sample
}

// strata is the sampler's plan, which its drawers share.
type strata struct {
	classes    [2]*class
	factorials num.Factorials
	open       []stratum // those that are not known exactly
	tickets    []uint64  // stratum i holds those from tickets[i-1] up to tickets[i]
	mostDrawn  [2]int
}

// Strata returns the sampler that splits k between the classes, draws the
// smaller part and counts the larger. There must be an independent set of size k.
func Strata(j *job.Job, a *adjacency.Graph, k int) (*Sampler, error) {
	left, right := classes(a)
	if err := j.Err(); err != nil {
		return nil, err
	}
	p := &strata{classes: [2]*class{left, right}, factorials: num.NewFactorials(max(a.Left, a.Right))}
	s := &Sampler{vertices: a.Len(), prepare: p.prepare}
	for side, c := range p.classes {
		// An even split is drawn on the left.
		most := min(c.size, (k+2-side)/2-1)
		if most < 0 {
			continue
		}
		for drawn, fewest := range c.fewestNeighbors(most) {
			if j.StoppedAt(drawn) {
				return nil, j.Err()
			}
			p.add(s, stratum{side: side, drawn: drawn, counted: k - drawn}, fewest)
		}
		s.mostSteps = max(s.mostSteps, c.mostSteps(p.mostDrawn[side]))
	}
	s.floor = num.Max(s.floor, num.NewFloat(1))
	s.span = p.issueTickets()
	return s, nil
}

// add counts a stratum where the degrees alone tell its size, and otherwise
// leaves it open for sampling.
func (p *strata) add(s *Sampler, t stratum, fewest int) {
	c := p.classes[t.side]
	sets := func(neighbors int) num.Float { return p.factorials.Binomial(c.opposite.size-neighbors, t.counted) }
	subsets, mean := p.factorials.Binomial(c.size, t.drawn), c.meanNeighbors(t.drawn)
	t.ceiling = subsets.Mul(sets(fewest))

	var known num.Float
	switch {
	case t.ceiling.IsZero():
	case mean == fewest:
		known = t.ceiling
	case t.drawn == 1:
		for rest := c.degrees; len(rest) > 0; {
			equal, _ := slices.BinarySearch(rest, rest[0]+1)
			known = known.Add(sets(int(rest[0])).Times(float64(equal)))
			rest = rest[equal:]
		}
	default:
		// Jensen's inequality: the binomial is convex in the number of neighbours.
		s.floor = s.floor.Add(subsets.Mul(sets(mean)))
		p.open = append(p.open, t)
		p.mostDrawn[t.side] = t.drawn
	}
	s.known = s.known.Add(known)
	s.floor = s.floor.Add(known)
}

// issueTickets gives each open stratum tickets worth at least its ceiling, and
// returns the worth of them all.
func (p *strata) issueTickets() num.Float {
	var sum num.Float
	for _, t := range p.open {
		sum = sum.Add(t.ceiling)
	}
	worth := num.Pow2(sum.Exp() - ticketBits)
	issued := 0.0
	for i := range p.open {
		t := &p.open[i]
		tickets := max(1, math.Ceil(t.ceiling.Quo(worth).Float64()))
		t.scale = p.factorials.Binomial(p.classes[t.side].size, t.drawn).Quo(worth.Times(tickets))
		issued += tickets
		p.tickets = append(p.tickets, uint64(issued))
	}
	return worth.Times(issued)
}

func (p *strata) prepare(j *job.Job) (func() drawer, error) {
	for _, c := range p.classes {
		if err := c.fillRows(j); err != nil {
			return nil, err
		}
	}
	return func() drawer {
		d := &strataDrawer{strata: p}
		for side, c := range p.classes {
			d.coverers[side] = c.newCoverer(p.mostDrawn[side])
		}
		return d
	}, nil
}

type strataDrawer struct {
	*strata
	coverers [2]*coverer
}

func (d *strataDrawer) draw(rng *rand.Rand) (float64, int) {
	i, _ := slices.BinarySearch(d.tickets, 1+rng.Uint64N(d.tickets[len(d.tickets)-1]))
	t := &d.open[i]
	c := d.coverers[t.side]
	neighbors, steps := c.cover(rng, t.drawn, c.opposite.size-t.counted)
	sets := d.factorials.Binomial(c.opposite.size-neighbors, t.counted)
	return min(1, sets.Mul(t.scale).Float64()), steps + sampleSteps
}
