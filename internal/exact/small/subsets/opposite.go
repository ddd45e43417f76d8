package subsets

import (
	"math/big"

	"github.com/sharpbis/bis/internal/exact/small/profile"
	"github.com/sharpbis/bis/internal/job"
)

// orByOpposite returns the better of p and a plan that lists the other side's subsets
// of every size. That one bounds the price wherever a class is small.
func (s *side) orByOpposite(p plan) plan {
	n := s.other.size
	// A larger class has more subsets than this one has in all.
	if p.Work < cheapSteps || n > min(s.size, maxDepth) {
		return p
	}
	q := plan{size: p.size, method: byOpposite, entries: p.entries}
	// Pricing stops as soon as the rival is ahead, which on a large class is at once.
	for b := 0; b <= n && q.Work < p.Work; b++ {
		part := s.other.cheapest(b).extended(s.size, p.size)
		q.Work += part.Work + float64(n)*termSteps
		q.Memory = max(q.Memory, part.Memory)
	}
	if q.Work >= p.Work || !s.job.Prefers(q.Cost, p.Cost) {
		return p
	}
	return q
}

// profileByOpposite finds the profile from the numbers IS(b) of independent sets that
// add b of the n columns to a subset. It is Σ IS(b) y^(n-b) (1-y)^b, by Horner's rule.
func (s *side) profileByOpposite(q *search) ([]*big.Int, error) {
	n, done := s.other.size, 0.0
	sum := make([]big.Int, n+1)
	for b := n; b >= 0; b-- {
		p := s.other.cheapest(b).extended(s.size, q.plan.size)
		sets, err := s.other.extensions(q.job.Part(done/q.plan.Work, (done+p.Work)/q.plan.Work), p, q.plan.size)
		if err != nil {
			return nil, err
		}
		done += p.Work
		// This multiplies by 1 - y in place, from the top so that each term is read before it
		// changes.
		for r := n - b; r > 0; r-- {
			sum[r].Sub(&sum[r], &sum[r-1])
		}
		sum[n-b].Add(&sum[n-b], sets)
	}
	return profile.Trimmed(sum), nil
}

// extensions returns the number of independent sets made of a subset that p lists
// and so many vertices of the other side.
func (s *side) extensions(j *job.Job, p plan, others int) (*big.Int, error) {
	// A subset with more neighbours leaves no room for the others.
	n, err := s.profile(newSearch(j, p, s.other.size-others))
	if err != nil {
		return nil, err
	}
	return profile.WithRight(j.Err, n, s.other.size, others)
}
