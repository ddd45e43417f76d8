package subsets

import (
	"math/big"

	"github.com/sharpbis/bis/internal/num"
)

// A subset has the same neighbours as the classes that it meets, and the number
// of subsets that meet just those classes depends only on their sizes. So the
// search counts sets of rows in machine words, and patterns supplies a big
// factor for each pattern: so many rows from each group.
type patterns struct {
	rows  *rowSet
	size  int // of the subsets
	meter *meter

	parts     []part // of the current pattern
	slots     []span
	binomials map[int]*big.Int // C(n, size) by n
}

// A part is the rows that a pattern takes from one group.
type part struct{ picks, classSize int }

// appendSlots appends the range of each of so many ascending picks from rows.
func appendSlots(slots []span, rows span, picks int) []span {
	for i := range picks {
		// Each pick leaves room for those before it and those after.
		slots = append(slots, span{rows.from + i, rows.to - (picks - 1 - i)})
	}
	return slots
}

// fewestPicks returns the fewest rows that hold so many vertices.
func (r *rowSet) fewestPicks(vertices int) int {
	picks := 0
	// The classes are sorted, so the first are the largest.
	for ; vertices > 0; picks++ {
		vertices -= int(r.classes[picks].size)
	}
	return picks
}

// each calls visit for every pattern that some subset has, with the range of
// each pick and the number of subsets that one choice of rows stands for.
func (p *patterns) each(visit func(slots []span, ways *big.Int) error) error {
	return p.extend(p.rows.groups, 0, visit)
}

// extend visits the current pattern, whose classes hold so many vertices, and
// those that add rows from the groups.
func (p *patterns) extend(groups []span, held int, visit func([]span, *big.Int) error) error {
	// Classes that hold fewer vertices have no subset of this size.
	if held >= p.size {
		ways, err := p.ways()
		if err != nil {
			return err
		}
		if err := visit(p.slots, ways); err != nil {
			return err
		}
	}
	slots, parts := p.slots, p.parts
	// A subset meets no more classes than it has vertices.
	room := p.size - len(slots)
	for i, g := range groups {
		classSize := p.rows.classSize(g)
		for picks := min(room, g.len()); picks > 0; picks-- {
			nowHeld := held + picks*classSize
			// No later group can make up the lack, and fewer picks only widen it.
			if i == len(groups)-1 && nowHeld < p.size {
				break
			}
			p.slots = appendSlots(slots, g, picks)
			p.parts = append(parts, part{picks, classSize})
			if err := p.extend(groups[i+1:], nowHeld, visit); err != nil {
				return err
			}
		}
	}
	return p.meter.spend(nodeSteps + len(groups))
}

// ways returns the number of subsets that meet every class of a choice of rows
// of the current pattern, and no other class.
func (p *patterns) ways() (*big.Int, error) {
	if len(p.slots) < p.size {
		return p.inclusionExclusion(p.parts, 0)
	}
	ways, factor := big.NewInt(1), new(big.Int) // one vertex from each class
	for _, part := range p.parts {
		for range part.picks {
			ways.Mul(ways, factor.SetInt64(int64(part.classSize)))
		}
	}
	return ways, nil
}

// inclusionExclusion counts, by inclusion and exclusion, the subsets that meet every class
// of the parts and are otherwise drawn from so many free vertices. The caller
// must not change the result.
func (p *patterns) inclusionExclusion(parts []part, free int) (*big.Int, error) {
	if len(parts) == 0 {
		// Patterns differ little, so the same few binomials come up again and again.
		if p.binomials == nil {
			p.binomials = make(map[int]*big.Int)
		}
		if p.binomials[free] == nil {
			p.binomials[free] = num.Binomial(free, p.size)
			// A fresh binomial can take milliseconds, so the job is looked at after each.
			return p.binomials[free], p.meter.flush()
		}
		return p.binomials[free], p.meter.spend(termSteps + len(p.binomials[free].Bits()))
	}
	sum, first := new(big.Int), parts[0]
	// The classes of a part are of one size, so only the number that are avoided matters.
	for avoided, choices := range num.BinomialRow(first.picks, first.picks) {
		subsets, err := p.inclusionExclusion(parts[1:], free+(first.picks-avoided)*first.classSize)
		if err != nil {
			return nil, err
		}
		if avoided%2 == 1 {
			choices.Neg(choices)
		}
		sum.Add(sum, choices.Mul(choices, subsets))
	}
	return sum, nil
}
