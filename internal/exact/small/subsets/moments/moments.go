// Package moments counts the sets of two, three or four left vertices by their
// neighbours, without listing them. It suits graphs whose left degrees are mostly
// small, however large and however entangled the right ones are: the membership
// networks in which a few groups hold much of the population.
//
// # The method
//
// Keep each right vertex with probability y, and call a left vertex whole if all
// its neighbours are kept. A left set X is whole with probability y^|Γ(X)|. So if W
// vertices are whole, the mean of C(W, l) is Σ N(l, r) y^r, where N(l, r) is the
// number of l-sets with r neighbours. What is needed is the first l moments of W.
//
// W is a polynomial in independent coins, with one short monomial for each left
// vertex. In the biased Fourier basis of those coins it has a coefficient for each
// subset of a neighbourhood, an itemset, and by Parseval's identity its second
// moment is the sum of their squares. Fixing a coin changes only the coefficients
// of the itemsets that hold it. The third moment is a sum of such conditional
// second moments, one for each monomial. The fourth needs one for each pair of
// monomials that share a coin, and not for all pairs, when the coins are revealed
// one at a time as in a Doob martingale.
//
// Nothing is sampled. The identities are polynomial, and are evaluated modulo
// primes: at y = 1/2 alone for the number of independent sets, and at enough points
// to interpolate for N(l, ·).
//
// # Reading order
//
// docs/subsets.md has the formulas. trie.go merges the left vertices into a prefix
// tree, and itemsets.go lists their subsets. spectrum.go keeps the Fourier
// coefficients as coins are fixed, queries.go shares that work among many
// conditions, and evaluate.go puts the moments together. interpolate.go returns to
// the integers. condition.go takes out the few left vertices that have too many
// subsets, and cost.go chooses them and prices the whole.
package moments

import (
	"math"
	"math/big"

	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/job"
)

// MinSize and MaxSize bound the sizes of the sets that can be counted.
const MinSize, MaxSize = 2, 4

// A Goal says how much of N(l, ·) is wanted.
type Goal int

const (
	// Profile is all of N(l, ·).
	Profile Goal = iota

	// AtOneHalf is any list n with the same Σ n[r]/2^r, which is all that the number
	// of independent sets depends on. It takes far less work.
	AtOneHalf
)

// A Plan is a priced count.
type Plan struct {
	Cost job.Cost // with one worker; infinite where the method cannot be used

	graph        *adjacency.Graph
	size         int
	goal         Goal
	long         []int32              // the left vertices to condition on
	work         [MaxSize + 1]float64 // of one count without them, by size
	workerMemory float64
	taskPairs    int
}

// A Planner plans counts on one graph, and shares its surveys among them.
type Planner struct {
	job    *job.Job
	graph  *adjacency.Graph
	depth  []int32        // the columns of each left vertex
	order  []int32        // the left vertices, by falling depth
	shapes map[int]*shape // by the number of long vertices; nil where there is none
}

// NewPlanner does no work until a plan is asked for.
func NewPlanner(j *job.Job, g *adjacency.Graph) *Planner {
	return &Planner{job: j, graph: g, shapes: make(map[int]*shape)}
}

// Plan plans the count of the left sets of a size from MinSize to MaxSize. It takes
// time nearly linear in the graph. If it is soon plain that the work would pass the
// rival's, or if the job ends, the cost is infinite.
func (r *Planner) Plan(size int, goal Goal, rival float64) *Plan {
	p := &Plan{Cost: job.Cost{Work: math.Inf(1)}, graph: r.graph, size: size, goal: goal, taskPairs: taskPairs}
	// The trie is built once to plan and again to run, and each power sum is a pass over it.
	if float64(size)*TrieWork(r.graph) > rival {
		return p
	}
	long, least := r.chooseLong(size)
	// The degrees alone have shown that a survey would be wasted.
	if least >= rival {
		return p
	}
	// Different sizes mostly condition on the same vertices, and then share a survey.
	s, known := r.shapes[long]
	if !known {
		s = r.survey(r.order[:long])
		r.shapes[long] = s
	}
	if s != nil {
		p.long = r.order[:long]
		p.price(s)
	}
	return p
}

// Run returns N(l, ·), or what the goal allows in its place. The list may end in
// zeros. The caller admits the cost first.
func (p *Plan) Run(j *job.Job) ([]big.Int, error) {
	c := conditioner{Plan: p, job: j.Within(p.Cost.Memory, p.workerMemory), sub: whole(p.graph)}
	// The long vertices are never in a trie. Picking one only deletes its neighbours.
	for _, u := range p.long {
		c.sub.remove(u)
	}
	if err := c.descend(p.long, p.size, 0); err != nil {
		return nil, err
	}
	return c.profile, nil
}
