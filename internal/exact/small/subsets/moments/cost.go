package moments

import (
	"math"
	"slices"

	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/num"
)

const (
	// maxDepth is the most columns that a row may have, and maxLong the most left
	// vertices that are conditioned on.
	maxDepth, maxLong = 20, 256

	// maxSubsets keeps the numbers of the itemsets, and their links, within an int32.
	maxSubsets = math.MaxInt32 / maxDepth

	// ownShare is what a link that is only read costs beside one whose coin is fixed.
	ownShare = 0.4

	// smallerShare is roughly what a count costs beside one of the next size.
	smallerShare = 1.0 / 12
)

// Prices, in steps. BenchmarkCost compares their sums with the real thing.
const (
	passSteps    = 3e4 // to find a prime, and to set up a point
	entrySteps   = 25  // a vertex or an edge, in building the trie
	scanSteps    = 2   // a left vertex, in a pass over the degrees
	rowSteps     = 4   // a row or a node, in one power sum
	subsetSteps  = 4   // a subset of a path, in building or in one transform
	newLinkSteps = 45  // a link, in building
	linkSteps    = 7   // a link, in fixing a coin
	querySteps   = 200 // a column of a query
	solveSteps   = 12  // a pair of points, in interpolating

	// From cachedEntries vertices and edges on, building the trie misses the cache,
	// which makes it up to missFactor times as slow.
	cachedEntries, missFactor = 1 << 19, 4
)

// Sizes, in bytes.
const (
	vertexBytes = 24
	nodeBytes   = 120
	subsetBytes = 4
	setBytes    = 40
	linkBytes   = 16
	ownSetBytes = 20 // in each worker
	queryBytes  = 100
)

// TrieWork prices one pass that builds the trie of g, which is about what a plan takes.
func TrieWork(g *adjacency.Graph) float64 {
	entries := float64(g.Len() + g.NumEdges())
	return entrySteps * entries * min(1+entries/cachedEntries, missFactor)
}

// chooseLong returns how many of the left vertices with most columns to condition on,
// so that what that saves in links outweighs the further counts, and a rough lower
// bound on the work then.
func (r *Planner) chooseLong(size int) (best int, least float64) {
	g := r.graph
	if r.depth == nil {
		r.depth = make([]int32, g.Left)
		for u := range r.depth {
			for _, v := range g.Neighbors(int32(u)) {
				// A private neighbour is no column, and adds no itemset.
				if g.Degree(v) > 1 {
					r.depth[u]++
				}
			}
		}
		r.order = adjacency.ByFallingDegree(r.depth, 0)
	}
	rest := TrieWork(g)
	least = math.Inf(1)
	// From all the vertices long to none: each step gives the next deepest back to the trie.
	for long := len(r.order); long >= 0; long-- {
		if long < len(r.order) {
			d := r.depth[r.order[long]]
			if d > maxDepth {
				break
			}
			// A row of d columns has 2^d subsets, and about d links for each.
			rest += subsetSteps * float64(d<<d)
		}
		if long > maxLong {
			continue
		}
		counts := 0.0
		// Each set of long vertices is a count of its own, of fewer short ones.
		for picks := range size {
			counts += num.RoughBinomial(long, picks) * math.Pow(smallerShare, float64(picks))
		}
		if counts*rest < least {
			least = counts * rest
			best = long
		}
	}
	return best, least
}

// survey returns the shape of the graph without the long vertices, or nil if its
// itemsets would be too many or the job has ended.
func (r *Planner) survey(long []int32) *shape {
	sub, ends := whole(r.graph), 0
	for _, u := range long {
		sub.remove(u)
		for _, v := range sub.Neighbors(u) {
			ends += sub.Degree(v)
		}
	}
	t, err := newTrie(r.job, sub)
	if err != nil {
		return nil
	}
	s, ok := measure(r.job, t)
	if !ok {
		return nil
	}
	s.longEdges = float64(ends) / float64(len(long)+1)
	s.byDegree = sub.leftDegrees()
	s.right = sub.activeRight()
	return &s
}

// price fills in the costs. It takes each count to be as dear as if no long vertex
// had been picked.
func (p *Plan) price(s *shape) {
	g := p.graph
	p.Cost.Work = 0
	// There is a count of each size for each way to pick the rest among the long vertices.
	for size := range p.size + 1 {
		p.work[size] = 2 * scanSteps * s.longEdges
		if size > 0 {
			p.work[size] += scanSteps * float64(g.Left)
		}
		if size >= MinSize {
			p.work[size] += TrieWork(g) + s.work(size, p.goal, newBounds(s.byDegree, s.right, size))
		}
		p.Cost.Work += num.RoughBinomial(len(p.long), p.size-size) * p.work[size]
	}
	// Only the half of a path's subsets that hold its last column can be new.
	sets := s.subsets / 2
	p.Cost.Memory = vertexBytes*float64(g.Len()) + nodeBytes*s.nodes + subsetBytes*s.subsets + setBytes*sets
	// Pairs need only inner products, and so no links and no workers.
	if p.size > MinSize {
		p.workerMemory = ownSetBytes*sets + queryBytes*min(s.pairs, taskPairs)
		p.Cost.Memory += linkBytes*s.links + p.workerMemory
	}
}

// A shape is what the prices need to know of a trie. Itemsets that several paths
// share are counted for each, since to tell would be to build them.
type shape struct {
	byDegree  []int   // see leftDegrees
	right     int     // vertices that have a neighbour
	longEdges float64 // that picking a long vertex touches, on average

	rows, nodes, subsets, links float64

	rowColumns, rowLinks          float64 // that the queries of rows take
	pairs, pairColumns, pairLinks float64 // and those of pairs
}

// measure reports false if the itemsets would be too many, or the job has ended.
func measure(j *job.Job, t *trie) (s shape, ok bool) {
	s.rows = float64(len(t.rows))
	s.nodes = float64(len(t.depth))
	links := make([]float64, t.columns())  // of each column, within the columns so far
	prefixes := make([]int32, t.columns()) // that end in each column, and lead to the latest
	seen := make([]int32, len(t.depth))    // the latest column that a node leads to
	var met []int32
	for v := range t.columns() {
		if j.Err() != nil {
			return s, false
		}
		var depths float64
		for node := t.first[v]; node < t.first[v+1]; node++ {
			half := float64(int(1) << (t.depth[node] - 1))
			s.subsets += 2 * half
			links[v] += half
			depths += float64(t.depth[node])
			for above := t.parent[node]; above != root; above = t.parent[above] {
				x := t.last[above]
				// Half of the subsets that end in v hold x as well.
				links[x] += half / 2
				if seen[above] == v {
					continue
				}
				seen[above] = v
				if prefixes[x] == 0 {
					met = append(met, x)
				}
				prefixes[x]++
			}
		}
		// A query fixes x afresh for each prefix that ends in x, beside each that ends before.
		paths, earlier := float64(t.first[v+1]-t.first[v]), 1.0
		slices.Sort(met)
		for i, x := range met {
			n := float64(prefixes[x])
			s.pairLinks += min(n*min(earlier+n/2, paths), subsetsOf(i)) * links[x]
			earlier += n
			prefixes[x] = 0
		}
		pairs := paths * (paths + 1) / 2
		s.pairs += pairs
		s.pairColumns += depths * (paths + 1)
		// Each query also sums the products at the links of v itself.
		s.pairLinks += ownShare * min(pairs, subsetsOf(len(met))) * links[v]
		met = met[:0]
	}
	for v, n := range links {
		s.links += n
		// The rows are taken in preorder, so a column is fixed once for each node that ends in
		// it.
		s.rowLinks += n * float64(t.first[v+1]-t.first[v])
	}
	for _, depth := range t.depth {
		s.rowColumns += float64(depth)
	}
	return s, s.subsets <= maxSubsets
}

// subsetsOf returns 2^n, or some number past any count of pairs.
func subsetsOf(n int) float64 { return float64(uint64(1) << min(n, 63)) }

// work prices one count, given its trie.
func (s shape) work(size int, goal Goal, b bounds) float64 {
	var links, columns, build float64
	if size > MinSize {
		build = newLinkSteps * s.links
		links = s.rowLinks
		columns = s.rowColumns
	}
	if size == MaxSize {
		links += s.pairLinks
		columns += s.pairColumns
	}
	pass := passSteps + float64(size)*(rowSteps*(s.rows+s.nodes+float64(b.most))+subsetSteps*s.subsets/2) + linkSteps*links + querySteps*columns
	bits, points := b.polynomial(goal)
	primes := new(num.CRT).Moduli(bits)
	return build + subsetSteps*s.subsets + float64(primes)*float64(points)*(pass+solveSteps*float64(points))
}
