package subsets

import (
	"math"
	"math/big"

	"github.com/sharpbis/bis/internal/num"
)

// rootTasks keeps the tasks of a search on a huge graph from being tiny.
const rootTasks = 1 << 14

// countEnclosing returns the sum of C(e, wanted) over the sets of so many
// vertices of s, where e is the number of columns that a set encloses. No
// smaller set may enclose as many as are wanted. On an incidence graph with
// C(picks, 2) wanted, its bound makes it the usual listing of cliques.
func countEnclosing(b *budget, s *side, picks, wanted int) (*big.Int, error) {
	// Every set encloses the isolated columns, so the search leaves them out.
	isolated := s.other.size - s.other.active
	if picks == 0 {
		return num.Binomial(isolated, wanted), nil
	}
	setUp := meter{budget: b}
	e, err := newEnclosures(&setUp, s, picks)
	if err == nil {
		err = setUp.flush()
	}
	if err != nil {
		return nil, err
	}
	shared := densestSearch{wanted: wanted - isolated, joint: jointBounds(s.other, picks)}
	mostAlone := 0
	for row, gain := range e.gain {
		if gain > 0 {
			shared.alone = append(shared.alone, int32(row))
			mostAlone = max(mostAlone, int(gain))
		}
	}
	count, rows := new(big.Int), len(e.gain)
	// Either there are too few columns of low degree, or the bound fails before any pick.
	if e.weight < shared.wanted || int64(shared.joint[picks])+int64(picks)*int64(mostAlone) < int64(shared.wanted) {
		return count, nil
	}

	searches := make([]*densestSearch, b.job.Workers)
	stride := 1 + rows/rootTasks
	err = b.job.Each((rows+stride-1)/stride, func(worker, i int) error {
		if searches[worker] == nil {
			p := shared
			p.meter.budget = b
			p.tally = make([]uint64, e.weight-p.wanted+1)
			p.kernel = e.newEnclosureKernel(&p.meter)
			searches[worker] = &p
		}
		p := searches[worker]
		for row := i * stride; row < min(rows, (i+1)*stride); row++ {
			if err := p.pick(row, picks, p.wanted); err != nil {
				return err
			}
		}
		return p.meter.flush()
	})
	if err != nil {
		return nil, err
	}
	for _, p := range searches {
		if p == nil {
			continue
		}
		// The sets are tallied in words, so each surplus takes one binomial.
		for surplus, sets := range p.tally {
			if sets == 0 {
				continue
			}
			ways := num.Binomial(wanted+surplus, wanted)
			count.Add(count, ways.Mul(ways, new(big.Int).SetUint64(sets)))
			if err := b.job.Err(); err != nil {
				return nil, err
			}
		}
	}
	return count, nil
}

// jointBounds returns, at index t, a bound on the vertices of s that a set of
// so many picks encloses with the help of two or more of its last t. For each
// degree, there are only so many sets of neighbours, and so many twins on each.
func jointBounds(s *side, picks int) []int {
	vertices, mostTwins := make([]int, picks+1), make([]int, picks+1)
	for _, c := range s.twins().classes {
		if d := s.graph.Degree(c.member); d <= picks {
			vertices[d] += int(c.size)
			mostTwins[d] = max(mostTwins[d], int(c.size))
		}
	}
	// choose[n][k] is C(n, k), capped where it exceeds any number of vertices.
	var choose [maxNeighbors + 1][maxNeighbors + 1]int64
	for n := range picks + 1 {
		choose[n][0] = 1
		for k := 1; k <= n; k++ {
			choose[n][k] = min(choose[n-1][k-1]+choose[n-1][k], math.MaxInt32)
		}
	}
	bounds := make([]int, picks+1)
	for t := range bounds {
		for d := 2; d <= picks; d++ {
			var sets int64
			// A set of d neighbours has some among the last t picks, and the rest among the
			// earlier.
			for late := 2; late <= d; late++ {
				sets = min(sets+choose[t][late]*choose[picks-t][d-late], math.MaxInt32)
			}
			bounds[t] += int(min(sets*int64(mostTwins[d]), int64(vertices[d])))
		}
	}
	return bounds
}

// A densestSearch is one worker's search for sets of rows that enclose many columns.
type densestSearch struct {
	wanted int     // columns to enclose, other than the isolated ones
	joint  []int   // from jointBounds
	alone  []int32 // the rows with a gain before any pick

	meter      meter
	kernel     *enclosureKernel
	candidates []int32  // a stack of lists, one for each level
	tally      []uint64 // sets by the columns that they enclose past those wanted
}

// pick tallies the sets that take the row as the first of so many further
// picks, which must enclose the missing number of columns.
func (p *densestSearch) pick(row, picks, missing int) error {
	k := p.kernel
	missing -= int(k.gain[row])
	picks--
	if picks == 0 {
		if missing <= 0 {
			p.tally[-missing]++
		}
		return nil
	}
	// The last pick, above, is only looked at: nothing comes after it.
	k.push(row)
	base := len(p.candidates)
	mostGain := p.gather(row)
	// The next pick must bring what the others cannot, however well they do.
	least := int64(missing) - int64(p.joint[picks]) - int64(picks-1)*int64(mostGain)
	// Then a row with no gain may do too, and the candidates lack those.
	if least <= 0 {
		p.candidates = p.candidates[:base]
		for next := row + 1; next <= len(k.gain)-picks; next++ {
			if err := p.pick(next, picks, missing); err != nil {
				return err
			}
		}
	} else if p.keep(base, int32(least)) >= picks { // the same holds for each later pick
		for _, next := range p.candidates[base:] {
			if err := p.pick(int(next), picks, missing); err != nil {
				return err
			}
		}
	}
	p.candidates = p.candidates[:base]
	k.pop(row)
	return p.meter.spend(nodeSteps)
}

// gather stacks the rows after the given one that have a gain, and returns the
// greatest gain.
func (p *densestSearch) gather(row int) (mostGain int32) {
	gain, changes := p.kernel.gain, p.kernel.changes
	p.meter.steps += 2 * int64(len(p.alone)+len(changes))
	// Gains only rise here. So a row has one if it began with one or has changed from 0, and
	// no scan of all the rows is needed.
	for _, next := range p.alone {
		if int(next) > row {
			p.candidates = append(p.candidates, next)
			mostGain = max(mostGain, gain[next])
		}
	}
	for _, c := range changes {
		if c.from == 0 && int(c.row) > row {
			p.candidates = append(p.candidates, c.row)
			mostGain = max(mostGain, gain[c.row])
		}
	}
	return mostGain
}

// keep drops the candidates from base on that have less than the least gain,
// and returns how many are left.
func (p *densestSearch) keep(base int, least int32) int {
	kept := p.candidates[:base]
	for _, row := range p.candidates[base:] {
		if p.kernel.gain[row] >= least {
			kept = append(kept, row)
		}
	}
	p.candidates = kept
	return len(kept) - base
}
