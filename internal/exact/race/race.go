// Package race chooses the cheapest of several ways to one result, when finding out
// what a way costs is itself work.
//
// Each entrant prices its way in turns, and asks for the next: so many steps, which
// are well spent if they are at most a share of the stake, the least work in sight.
// The race grants the smallest such request, again and again. Cheap turns thus lower
// the stake before dear ones are considered, and planning stays a fraction of the
// run that follows, whoever wins. It is the rent-or-buy rule, with iterative
// deepening for the entrants whose turns grow.
//
// The outcome depends on the bids and the limits alone, and not on the clock or the
// workers. Shards rely on that.
package race

import (
	"github.com/sharpbis/bis/internal/job"
)

// An Ask is an entrant's request for a turn. The zero Ask requests none.
type Ask struct {
	Steps float64 // about what the turn takes
	Share float64 // of the stake, that it is worth; 0 if only as a last hope
}

// Terms are what an entrant is told at its turn.
type Terms struct {
	Budget float64 // the steps that the turn is worth
	Bar    float64 // the work to beat: the best other price, or else the ceiling

	// Rivalled says that the Bar is another way's price. If it is only the limit, a
	// refusal will quote the best bid, so a price past the Bar is still worth having.
	Rivalled bool

	// Useless is the work past which a bid would neither win nor be quoted.
	Useless float64

	// Final asks an entrant with a Rough bid to make it Firm, or else to withdraw it.
	Final bool
}

// A Standing says how far a bid can be trusted.
type Standing int

// The standings.
const (
	Unpriced Standing = iota // there is no price yet, or the entrant has withdrawn
	Rough                    // there is an estimate, but no way to run
	Firm                     // the way can be run, if its cost fits the limits
)

// A Bid is the outcome of a turn. It replaces the entrant's last. The zero Bid withdraws.
type Bid[W any] struct {
	Standing Standing
	Way      W
	Cost     job.Cost
	Next     Ask
}

// An Entrant prices one way. The zero Entrant takes no part.
type Entrant[W any] struct {
	First Ask
	Turn  func(Terms) (Bid[W], error)
}

// None is the winner of a race in which no bid was firm.
const None = -1

// A contest is a race in progress.
type contest[W any] struct {
	job      *job.Job
	ceiling  float64
	lanes    []lane[W]
	lastHope bool // every turn that was worth its share has been taken, and nothing fits
}

// A lane holds an entrant's latest bid.
type lane[W any] struct {
	Bid[W]
	started bool
}

// Run returns the index and the bid of the winner: the cheapest that fits the job's
// limits, or else the cheapest. Work above the ceiling is of no use to the caller. Of
// equal requests and equal bids, the earlier entrant's comes first.
func Run[W any](j *job.Job, ceiling float64, entrants []Entrant[W]) (int, Bid[W], error) {
	c := contest[W]{job: j, ceiling: min(ceiling, j.WorkLimit), lanes: make([]lane[W], len(entrants))}
	for i, e := range entrants {
		c.lanes[i].Next = e.First
	}
	for {
		next, terms := c.next()
		if next == None {
			break
		}
		bid, err := entrants[next].Turn(terms)
		if err == nil {
			err = j.Err() // a turn that was cut short may have bid nonsense
		}
		if err != nil {
			return None, Bid[W]{}, err
		}
		c.lanes[next] = lane[W]{Bid: bid, started: true}
	}
	winner := c.best(func(i int) bool { return c.lanes[i].Standing == Firm })
	if winner == None {
		return None, Bid[W]{}, nil
	}
	return winner, c.lanes[winner].Bid, nil
}

// next returns whose turn it is, or None if the race is over.
func (c *contest[W]) next() (int, Terms) {
	if i, budget := c.smallestAsk(); i != None {
		return i, c.terms(i, budget)
	}
	if _, rivalled := c.bar(None); !rivalled && !c.lastHope {
		c.lastHope = true // the call is about to be refused, so long shots are worth a try
		return c.next()
	}
	// No estimate is worth improving. The lowest is made firm first, since the
	// others may then withdraw for nothing. If it rises, so does the stake.
	i := c.best(func(i int) bool { return c.lanes[i].Standing == Rough })
	terms := c.terms(i, 0)
	terms.Final = true
	return i, terms
}

// smallestAsk returns the entrant that asks least, of those whose turn is worth it.
func (c *contest[W]) smallestAsk() (chosen int, budget float64) {
	chosen = None
	for i := range c.lanes {
		steps := c.lanes[i].Next.Steps
		if steps == 0 || chosen != None && steps >= c.lanes[chosen].Next.Steps {
			continue
		}
		if worth := c.worth(&c.lanes[i]); steps <= worth {
			chosen, budget = i, worth
		}
	}
	return chosen, budget
}

// worth returns the steps that a lane's next turn may take.
func (c *contest[W]) worth(l *lane[W]) float64 {
	const lastHopeShare = 0.25
	stake, rivalled := c.bar(None)
	lastHope := c.lastHope && !rivalled
	share := float64(l.Next.Share * c.odds(l, stake))
	switch {
	case lastHope && !l.started: // even past the limit, so that a refusal has a fair price
		return max(stake, l.Next.Steps)
	case lastHope:
		share = max(share, lastHopeShare)
	case share == 0: // and 0·∞ is no number
		return 0
	}
	return float64(share * stake)
}

// odds returns about the chance that a better estimate would put a lane ahead.
func (c *contest[W]) odds(l *lane[W], stake float64) float64 {
	// An estimate always keeps some chance, since one good idea can be worth many
	// powers of ten. But estimates tend to flatter, so a firm bid is hard to pass.
	const leastOdds, againstFirm = 1.0 / 128, 1.0 / 8
	if l.Standing != Rough || l.Cost.Work <= stake {
		return 1
	}
	odds := stake / l.Cost.Work
	if leader := c.best(func(i int) bool { return c.lanes[i].Standing != Unpriced }); c.lanes[leader].Standing == Firm {
		odds = float64(odds * againstFirm)
	}
	return max(odds, leastOdds)
}

func (c *contest[W]) terms(i int, budget float64) Terms {
	bar, rivalled := c.bar(i)
	terms := Terms{Budget: budget, Bar: bar, Rivalled: rivalled, Useless: bar}
	if rivalled {
		return terms
	}
	terms.Useless = max(bar, job.FeasibleWork)
	if other := c.best(func(k int) bool { return k != i && c.lanes[k].Standing != Unpriced }); other != None {
		terms.Useless = max(bar, min(c.lanes[other].Cost.Work, job.FeasibleWork))
	}
	return terms
}

// bar returns the least work that fits the limits among the bids of all but one
// entrant, or the ceiling, and whether some other way is known to take that work.
func (c *contest[W]) bar(except int) (work float64, rivalled bool) {
	work, rivalled = c.ceiling, c.ceiling < c.job.WorkLimit
	for i := range c.lanes {
		if l := &c.lanes[i]; i != except && l.Standing != Unpriced && c.job.Fits(l.Cost) {
			work, rivalled = min(work, l.Cost.Work), true
		}
	}
	return work, rivalled
}

// best returns the lane with the best bid among those that are eligible, or None.
func (c *contest[W]) best(eligible func(i int) bool) int {
	best := None
	for i := range c.lanes {
		if eligible(i) && (best == None || c.job.Prefers(c.lanes[i].Cost, c.lanes[best].Cost)) {
			best = i
		}
	}
	return best
}
