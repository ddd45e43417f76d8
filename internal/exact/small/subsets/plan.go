package subsets

import (
	"math"

	"github.com/sharpbis/bis/internal/exact/small/subsets/moments"
	"github.com/sharpbis/bis/internal/graph/bitset"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/num"
)

// A method is a way to find a profile.
type method int

const (
	byDegrees  method = iota // subsets of at most one vertex
	byBitsets                // pick rows, and hold the free columns as bits
	byCounters               // pick rows, and keep each row's gain up to date
	byOmission               // pick the rows that are left out
	byMoments                // pick nothing
	byOpposite               // pick vertices of the other side
)

const (
	// maxDepth is the most rows that a search picks. It bounds the recursion;
	// a deeper search would not end.
	maxDepth = 1024

	// bitsetSlack is how many words a matrix may take for each edge and vertex,
	// so that memory stays linear.
	bitsetSlack = 4

	// cheapSteps is a price that is not worth trying to beat.
	cheapSteps = 1e4

	// freePlanning is the work that planning moments may take on any graph.
	freePlanning = 2e6

	// Lists of cachedEdges edges and vertices begin to miss the cache, which
	// makes a step up to missFactor times as slow.
	cachedEdges = 1 << 19
	missFactor  = 5
)

// Prices, in steps.
const (
	callSteps      = 2000           // setting up a search
	buildSteps     = 12             // an edge or a vertex, in making tables
	passSteps      = buildSteps / 3 // the same in one of the passes
	blockWordSteps = 3              // a word of each row of a block
	tallySteps     = 0.9            // a row whose gain is tallied
	nodeSteps      = 24             // a call of the recursion
	changeSteps    = 3              // a change to a gain, and its undoing
	entrySteps     = 30             // an entry of a profile
	patternSteps   = 300            // a pattern of class sizes
	digitSteps     = 8              // a word of a long number, in moving from one binomial to the next
	termSteps      = 50             // an operation on short big numbers
)

// Sizes, in bytes.
const (
	wordBytes      = bitset.WordBits / 8
	gainBytes      = 4
	bigBytes       = 64 // a big number, without its digits
	tallyBytes     = 32 // an entry of a worker's tally
	vertexBytes    = 32 // in finding twins
	listBytes      = 8  // an edge or a vertex, in the lists of rows and of columns
	changeBytes    = 24 // a change to a gain, with the room that its list has grown
	enclosureBytes = 32 // an edge or a vertex, in the tables of enclosures
)

// A plan says how to find the profile of the subsets of one size.
type plan struct {
	job.Cost
	scratch float64 // the part of Memory that each further worker takes again

	size    int
	method  method
	merge   bool // whether twins share a row
	entries int  // bounds the length of the profile

	moments *moments.Plan // for byMoments
}

// A summary is what the prices need to know about a side's classes of twins.
type summary struct {
	words     int       // in a bitset that has them as columns
	wedges    float64   // pairs of neighbours, over all classes
	edgesUpTo []float64 // at d, the edges of the classes of degree at most d
}

func (s *side) summarize() *summary {
	if s.summary != nil {
		return s.summary
	}
	rows := s.twins()
	sum := &summary{words: len(wordWeights(rows)), edgesUpTo: make([]float64, s.maxDegree+1)}
	for _, c := range rows.classes {
		d := s.graph.Degree(c.member)
		sum.edgesUpTo[d] += float64(d)
		sum.wedges += float64(d) * float64(d-1) / 2
	}
	for d := range s.maxDegree {
		sum.edgesUpTo[d+1] += sum.edgesUpTo[d]
	}
	s.summary = sum
	return sum
}

// best returns the best plan of all for the subsets of a size up to s.size.
func (s *side) best(size int, goal moments.Goal) plan {
	return s.orByOpposite(s.orByMoments(s.cheapest(size), goal))
}

// cheapest returns the best plan that lists the subsets of a size up to s.size.
func (s *side) cheapest(size int) plan {
	if size <= 1 {
		return s.price(size, byDegrees, false)
	}
	// Bitsets come first because a small graph is then done without pricing the rest.
	best := s.price(size, byBitsets, false)
	if best.Work < cheapSteps {
		return best
	}
	consider := func(m method, merge bool) {
		if p := s.price(size, m, merge); p.Work < best.Work {
			best = p
		}
	}
	consider(byCounters, false)
	consider(byOmission, false)
	// Merged rows are fewer, but bring patterns and smaller sets with them, so they do not
	// always win.
	if len(s.twins().classes) < s.size {
		consider(byBitsets, true)
		consider(byCounters, true)
	}
	return best
}

// leastWork returns a lower bound on the price of listing the subsets of a size, from
// the degrees alone. A class of twins is no larger than the degree of its neighbours.
func (s *side) leastWork(size int) float64 {
	missed := s.active/max(s.other.maxDegree, 1) - s.other.minDegree
	if size > missed/2 {
		return 0
	}
	return nodeSteps * num.RoughBinomial(missed, size-1)
}

// orByMoments returns the better of p and a plan that counts the same subsets by
// their moments.
func (s *side) orByMoments(p plan, goal moments.Goal) plan {
	if p.size < moments.MinSize || p.size > moments.MaxSize || p.Work < cheapSteps || s.isThin(p.size) {
		return p
	}
	// A listing that does not fit the memory is no rival, however quick.
	rival := p.Work
	if p.Memory > float64(s.job.MemoryLimit) {
		rival = math.Inf(1)
	}
	m := s.momentPlanner().Plan(p.size, goal, rival)
	if !s.job.Prefers(m.Cost, p.Cost) {
		return p
	}
	return plan{Cost: m.Cost, size: p.size, method: byMoments, entries: p.entries, moments: m}
}

// isThin reports whether the graph is large, and has so few paths through a number
// of this side's vertices that the series would end about as soon as moments had
// been planned.
func (s *side) isThin(size int) bool {
	planning := moments.TrieWork(s.graph)
	// A step to the next vertex of this side goes along two edges, and branches at each.
	paths := float64(s.active) * math.Pow(s.branching*s.other.branching, float64(size-1))
	return planning > freePlanning && paths < planning
}

func (s *side) price(size int, m method, merge bool) plan {
	p := plan{size: size, method: m, merge: merge}
	// A set has no more neighbours than its degrees add up to, nor than there are.
	p.entries = int(min(int64(size)*int64(s.maxDegree), int64(s.other.active))) + 1
	entries, linear := float64(p.entries), float64(s.graph.Len())+float64(s.graph.NumEdges())
	p.Work = callSteps + entrySteps*entries
	p.Memory = bigBytes * entries
	if m == byDegrees {
		p.Work += float64(s.size)
		return p
	}
	p.Work += buildSteps * linear * slowdown(linear)
	p.scratch = tallyBytes * entries
	switch m {
	case byBitsets:
		s.priceBitsets(&p, linear)
	case byCounters:
		s.priceCounters(&p, linear)
	case byOmission:
		s.priceOmission(&p, linear)
	}
	p.Memory += vertexBytes*float64(s.graph.Len()) + p.scratch
	return p
}

func slowdown(edges float64) float64 { return min(1+edges/cachedEdges, missFactor) }

func (s *side) priceBitsets(p *plan, linear float64) {
	rows, words := float64(s.rowCount(p)), float64(s.other.summarize().words)
	// On so sparse a graph nearly every word is empty, and counters serve.
	if rows*words > bitsetSlack*linear {
		p.Work = math.Inf(1)
		return
	}
	// One row more than any column misses covers everything, and the search stops there.
	depth := float64(min(p.size, s.mostMissed(p)+1))
	p.Memory += wordBytes * (rows + blockRows) * words
	p.scratch += depth * (gainBytes*rows + wordBytes*words)
	block := float64(blockSteps(int(words)))
	s.priceEnumeration(p, nodeSteps+words+block, tallySteps+block/blockRows, false)
}

func (s *side) priceCounters(p *plan, linear float64) {
	rows, columns := float64(s.rowCount(p)), s.other.summarize()
	// Twin rows inflate the degrees, but no column has more pairs than the rows have.
	wedges := min(columns.wedges, float64(len(s.other.twins().classes))*rows*rows/2)
	// A pick visits its own edges, and the later rows of its columns: over all the rows, each
	// wedge once.
	push := 2 * changeSteps * slowdown(linear) * (columns.edgesUpTo[s.other.maxDegree] + wedges) / max(rows, 1)
	// Rows with g different gains have about g²/2 edges at least.
	distinct := min(float64(s.maxDegree+1), rows, math.Sqrt(2*linear))
	p.Memory += listBytes * linear
	p.scratch += gainBytes*float64(s.graph.Len()) + changeBytes*float64(s.graph.NumEdges())
	s.priceEnumeration(p, nodeSteps+push+distinct, 1, true)
}

func (s *side) rowCount(p *plan) int {
	if p.merge {
		return len(s.twins().classes)
	}
	return s.size
}

// mostMissed bounds the rows that are not next to any one column.
func (s *side) mostMissed(p *plan) int {
	return max(0, min(s.rowCount(p), s.size-s.other.minDegree))
}

// priceEnumeration adds the price of picking rows, given the steps for a node of the
// search and for each row that a node scans. It counts the nodes level by
// level. A node survives only if it misses a column, and so only if its rows
// are among those that one column misses.
func (s *side) priceEnumeration(p *plan, node, scan float64, inPairs bool) {
	rows := s.rowCount(p)
	depth := min(p.size, rows)
	if depth > maxDepth {
		p.Work = math.Inf(1)
		return
	}
	repeats := 1.0 // a node recurs for each group that the next row may be in
	if p.merge {
		repeats = float64(len(s.twins().groups))
		s.pricePatterns(p, depth)
	}
	missed := s.mostMissed(p)
	// Both bound the nodes of level t: all the sets of t rows, and for each column those that
	// it misses.
	all, missing := 1.0, float64(s.other.active)
	for t := 0; t < depth && missing > 0 && !math.IsInf(p.Work, 1); t++ {
		alive := min(all, missing)
		if p.merge {
			all *= float64(rows-t) / float64(t+1)
		} else { // only the nodes that leave room for the later rows
			all *= float64(rows-depth+t+1) / float64(t+1)
		}
		p.Work += min(alive*repeats, alive+all) * node
		// Counting in pairs never scans the last level.
		if !inPairs || t < depth-1 || depth < p.size {
			p.Work += min(all, alive*float64(rows)) * scan
		}
		if t >= missed {
			break
		}
		missing *= float64(missed-t) / float64(t+1)
	}
}

// pricePatterns adds the price of turning counts of classes into counts of
// vertex sets.
func (s *side) pricePatterns(p *plan, depth int) {
	groups := s.twins().groups
	patterns := 1.0
	for _, g := range groups {
		patterns *= float64(min(g.len(), depth) + 1)
	}
	// A pattern takes some rows of each group, and is also a multiset of at most depth groups.
	patterns = min(patterns, num.RoughBinomial(len(groups)+depth, depth))
	// Inclusion and exclusion has a term for each smaller pattern.
	terms := min(patterns, math.Exp2(float64(depth)))
	words := num.Log2Binomial(s.size, min(p.size, s.size/2)) / bitset.WordBits
	entries := float64(p.entries)
	distinct := min(entries, math.Exp2(float64(len(s.twins().classes))))
	binomials := min(patterns, float64(s.size))
	p.Work += patterns*(patternSteps+entries+(terms+distinct)*(termSteps+words)) + binomials*binomialSteps(s.size, p.size)
	p.Memory += (binomials + distinct) * (bigBytes + wordBytes*words)
}

func (s *side) priceOmission(p *plan, linear float64) {
	omitted := s.size - p.size
	// Only a column of degree at most omitted can be lost, and only its neighbours are rows.
	edges := s.other.summarize().edgesUpTo[min(omitted, s.other.maxDegree)]
	rows := min(edges, float64(s.size))
	depth := min(omitted, int(rows))
	if depth > maxDepth {
		p.Work = math.Inf(1)
		return
	}
	node := nodeSteps + 2*changeSteps*slowdown(edges)*edges/max(rows, 1)
	nodes := 1.0
	for t := range depth {
		p.Work += nodes * node
		nodes *= (rows - float64(t)) / float64(t+1)
	}
	p.Work += float64(depth+1) * binomialSteps(s.size, omitted)
	p.Memory += enclosureBytes * linear
	p.scratch += enclosureBytes * edges
}

// extended adds the price of choosing b of the n columns, for each entry.
func (p plan) extended(n, b int) plan {
	// One binomial is found afresh, and the others from their neighbours.
	words := num.Log2Binomial(n, min(b, n/2)) / bitset.WordBits
	p.Work += binomialSteps(n, b) + float64(p.entries)*(termSteps+digitSteps*words)
	p.Memory += wordBytes * float64(min(b, n-b)) * math.Log2(float64(n+1))
	return p
}

// binomialSteps prices C(n, k), which is a few products of k log n bits.
func binomialSteps(n, k int) float64 {
	const productSteps, karatsuba = 10, 1.6 // the price of long products, and its exponent
	factors := float64(min(k, n-k))
	words := factors * math.Log2(float64(n+1)) / bitset.WordBits
	return termSteps*factors + productSteps*math.Pow(words, karatsuba)
}
