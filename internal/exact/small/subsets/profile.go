package subsets

import (
	"math"
	"math/big"

	"github.com/sharpbis/bis/internal/exact/small/profile"
	"github.com/sharpbis/bis/internal/num"
)

// profile runs the search, and returns at index r the number of subsets with r
// neighbours, with no trailing zeros. Only the entries up to the search's
// limit are meaningful.
func (s *side) profile(q *search) ([]*big.Int, error) {
	switch {
	// No method applies, and Admit words the refusal.
	case math.IsInf(q.plan.Work, 1):
		return nil, q.job.Admit(q.plan.Cost, "a smaller size")
	case q.plan.method == byDegrees:
		return s.profileByDegrees(q.plan), q.job.Err()
	case q.plan.method == byOmission:
		return s.profileByOmission(q)
	case q.plan.method == byOpposite:
		return s.profileByOpposite(q)
	case q.plan.method == byMoments:
		n, err := q.plan.moments.Run(q.job)
		return profile.Trimmed(n), err
	}
	return s.profileByRows(q)
}

func (s *side) profileByDegrees(p plan) []*big.Int {
	if p.size == 0 {
		return []*big.Int{big.NewInt(1)}
	}
	tally := make([]int64, p.entries)
	for v := range s.size {
		tally[s.graph.Degree(int32(s.first+v))]++
	}
	n := make([]big.Int, len(tally))
	for r, sets := range tally {
		n[r].SetInt64(sets)
	}
	return profile.Trimmed(n)
}

// profileByRows lists the sets of rows that a subset can meet, one pattern of
// class sizes at a time. It skips those that cover every column, and finds
// their number by subtraction.
func (s *side) profileByRows(q *search) ([]*big.Int, error) {
	p, everything := q.plan, s.other.active
	var rows *rowSet
	if p.merge {
		rows = s.twins()
	} else {
		rows = s.singles()
	}
	if err := s.setKernel(q, rows); err != nil {
		return nil, err
	}
	// On a dense graph most sets cover everything, and so do all their supersets. A limit of
	// one less cuts those branches where they begin.
	wantsEverything := q.limit >= everything && p.entries > everything
	q.limit = min(q.limit, everything-1)
	q.expect(len(rows.classes), rows.fewestPicks(p.size), min(p.size, len(rows.classes)))

	n := make([]big.Int, p.entries)
	patterns := patterns{rows: rows, size: p.size, meter: &q.meter}
	err := patterns.each(func(slots []span, ways *big.Int) error {
		return q.run(slots, ways, func(r int) *big.Int { return &n[r] })
	})
	if err != nil {
		return nil, err
	}
	if wantsEverything {
		rest := num.Binomial(s.size, p.size)
		for r := range everything {
			rest.Sub(rest, &n[r])
		}
		n[everything].Set(rest)
	}
	return profile.Trimmed(n), nil
}

// setKernel gives the search its kernel, from tables that the rows keep.
func (s *side) setKernel(q *search, rows *rowSet) (err error) {
	// Counting in pairs passes through sums that count a column twice.
	q.tallyLen = q.plan.entries + s.maxDegree
	// Size and the opposite method run many searches over the same rows, so the tables are
	// kept.
	if q.plan.method == byBitsets {
		if rows.matrix == nil {
			rows.matrix, err = newMatrix(&q.meter, s, rows)
		}
		q.newKernel = rows.matrix.newKernel
		return err
	}
	if rows.lists == nil {
		rows.lists, err = newLists(&q.meter, s, rows)
	}
	q.newKernel = rows.lists.newKernel
	return err
}

// profileByOmission lists the vertices that a subset leaves out. It loses the
// columns that they enclose. Vertices that help to enclose none are counted by
// a binomial.
func (s *side) profileByOmission(q *search) ([]*big.Int, error) {
	omitted, everything := s.size-q.plan.size, s.other.active
	e, err := newEnclosures(&q.meter, s, omitted)
	if err != nil {
		return nil, err
	}
	rows := len(e.gain)
	idle := s.size - rows
	// What the idle vertices cannot make up must come from the rows.
	fewest, most := max(0, omitted-idle), min(omitted, rows)
	q.newKernel = e.newKernel
	q.tallyLen = e.weight + 1
	// The sum is now of the columns lost, and no loss is too large to be wanted.
	q.limit = e.weight
	q.expect(rows, fewest, most)

	n := make([]big.Int, q.plan.entries)
	for picks := fewest; picks <= most; picks++ {
		slots, ways := appendSlots(nil, span{0, rows}, picks), num.Binomial(idle, omitted-picks)
		if err := q.run(slots, ways, func(lost int) *big.Int { return &n[everything-lost] }); err != nil {
			return nil, err
		}
	}
	return profile.Trimmed(n), nil
}
