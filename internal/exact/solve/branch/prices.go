package branch

import (
	"math"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/job"
)

// The steps of the search beside its arithmetic, with the vector kernels.
// BenchmarkLeafSide sets them against the clock.
const (
	nodeOverhead, setWordWork = 150, 50 // for a node, and for each word of a row
	rowWork, rowWordWork      = 3, 1.5  // to scan a vertex's row, and for each word of it
	cacheWork                 = 250     // to look for a component, and to store it

	leafOverhead, maskWork      = 80, 4
	totalSubsetWork, subsetWork = 0.13, 1.8 // for each subset of a leaf, in a total and otherwise
	combinedWork                = 40        // for each term of a weighted leaf, beside its words
)

const (
	valueBytes = 16
	frameSets  = 12 // on the stack, for each level of the recursion

	// workingCopies is how many values as long as the result a worker has in hand.
	workingCopies = 4

	// heapGrowth is how far the collector lets the heap pass what is live.
	heapGrowth = 2
)

// A pricer follows each operation of a worker, on masses in place of values.
type pricer[R row] struct {
	*graph[R]
	purpose  problem.Purpose
	bound    leafBound
	outIsOne set[R] // the vertices that cost nothing to shut out
}

func (g *graph[R]) newPricer(purpose problem.Purpose) *pricer[R] {
	p := &pricer[R]{graph: g, purpose: purpose, bound: g.pricedBound()}
	for v := range g.whole.all {
		if g.core.OutIsOne(g.semiring, g.number(v)) {
			p.outIsOne.flip(v)
		}
	}
	return p
}

// masses returns the mass of the usual vertices of s on each side, and that and the
// number of the unusual ones.
func (g *graph[R]) masses(s *set[R]) (usual [2]algebra.Mass, others algebra.Mass, count int) {
	unusual := s.within(&g.unusual)
	for side, kind := range g.usual {
		if kind != noKind {
			usual[side] = g.core.Recipes[kind].Mass.Times(size(&s[side]) - size(&unusual[side]))
		}
	}
	for v := range unusual.all {
		others = others.Plus(g.core.Mass(g.number(v)))
		count++
	}
	return usual, others, count
}

func (g *graph[R]) mass(s *set[R]) algebra.Mass {
	usual, others, _ := g.masses(s)
	return usual[0].Plus(usual[1]).Plus(others)
}

// productWork is nothing where a factor is 1.
func (g *graph[R]) productWork(m, n algebra.Mass) float64 {
	if m.Len() == 0 || n.Len() == 0 {
		return 0
	}
	return g.semiring.ProductWork(m, n)
}

// bulkWork estimates worker.bulk.
func (g *graph[R]) bulkWork(s *set[R]) (work float64) {
	usual, others, count := g.masses(s)
	for side, mass := range usual {
		// A smaller power is read from the table, and a larger is a product of two entries.
		if n := size(&s[side]); n >= powerRadix {
			work += g.productWork(mass.Share(n%powerRadix, n), mass.Share(n-n%powerRadix, n))
		}
	}
	// The unusual weights are multiplied in pairs, a level at a time.
	for n := count; n > 1; n = (n + 1) / 2 {
		factor := others.Share(1, n)
		work += float64(float64(n/2) * g.productWork(factor, factor))
	}
	return work + g.productWork(usual[0], usual[1]) + g.productWork(usual[0].Plus(usual[1]), others)
}

// visitWork estimates worker.sum, but for the components that need a branch, which
// it yields.
func (p *pricer[R]) visitWork(s set[R], yield func(part set[R])) (work float64) {
	if p.isLeaf(&s, p.bound) {
		return p.leafWork(&s)
	}
	var product algebra.Mass
	lone := p.eachComponent(s, func(part set[R]) {
		if p.isLeaf(&part, p.bound) {
			work += p.leafWork(&part)
		} else {
			yield(part)
		}
		mass := p.mass(&part)
		work += p.productWork(product, mass)
		product = product.Plus(mass)
	})
	return work + p.bulkWork(&lone) + p.productWork(product, p.mass(&lone))
}

// scanWork is what it takes to find the pivot and the components among n vertices.
func (g *graph[R]) scanWork(n int) float64 {
	words := len(g.whole[0])
	return float64(nodeOverhead+setWordWork*words) + float64(float64(n)*(rowWork+float64(rowWordWork*float64(words))))
}

// searchWork estimates a node without its arithmetic.
func (g *graph[R]) searchWork(s *set[R]) float64 {
	_, few, many := s.smaller()
	work := g.scanWork(few + min(many, lopsided*few))
	if few+many >= g.tuning.cachedSize {
		work += cacheWork
	}
	return work
}

// nodeWork estimates worker.sumConnected, but for the sums of its two branches.
func (p *pricer[R]) nodeWork(s *set[R], v vertex, in, shut *set[R]) float64 {
	weighed := *shut
	weighed.remove(&p.outIsOne)
	whole, own, factor := p.mass(s), p.core.Mass(p.number(v)), p.mass(&weighed)
	work := p.semiring.SumWork(whole)
	// Otherwise the branch with v In is multiplied by 1, which is free.
	if !p.unit || p.unusual.has(v) || factor.Len() > 0 {
		work += p.productWork(own.Plus(factor), p.mass(in))
	}
	if !p.outIsOne.has(v) {
		work += p.productWork(own, whole)
	}
	if p.purpose == problem.Marginalizing { // every vertex of s has a value to carry up
		work = float64(work * float64(2*s.size()))
	}
	return work + p.searchWork(s) + p.bulkWork(&weighed) + p.productWork(own, factor)
}

func (p *pricer[R]) leafWork(s *set[R]) float64 {
	_, few, many := s.smaller()
	return p.listingWork(few, many, p.mass(s))
}

// listingWork estimates a leaf with sides of the given sizes.
func (p *pricer[R]) listingWork(few, many int, mass algebra.Mass) float64 {
	masks := float64(leafOverhead + setWordWork*len(p.whole[0])/2 + maskWork*many)
	a := p.semiring
	switch {
	case p.unit && p.purpose == problem.Marginalizing:
		// With a vertex In, the subsets left are half, or about a quarter.
		subsets := math.Ldexp(float64(totalSubsetWork*float64(4+2*few+many))/4, few)
		return float64(float64(1+few+many)*(masks+a.SumWork(mass))) + subsets
	case p.unit || many == 0:
		return masks + math.Ldexp(totalSubsetWork, few) + a.SumWork(mass)
	}
	// For each size of subset, about half the counts occur.
	small, other := mass.Share(few, 2*(few+many)), mass.Share(many, few+many)
	terms := min(math.Ldexp(1, few), float64((few+1)*(many+2)/2))
	bySize := a.SumWork(other) + p.productWork(small, other) + a.SumWork(mass)
	return masks + math.Ldexp(subsetWork, few) + float64(float64(few+1)*bySize) + float64(terms*(combinedWork+a.Words(other)))
}

// resultBytes estimates what the search returns for s.
func (p *pricer[R]) resultBytes(s *set[R]) float64 { return p.valuesBytes(p.mass(s), s.size()) }

// valuesBytes is resultBytes for n vertices of the given mass.
func (p *pricer[R]) valuesBytes(mass algebra.Mass, n int) float64 {
	bytes := valueBytes + p.semiring.HeldBytes(mass)
	if p.purpose == problem.Marginalizing {
		return float64(bytes * float64(n+1))
	}
	return bytes
}

func (g *graph[R]) setBytes() float64 { return float64(2 * len(g.whole[0]) * wordBits / byteBits) }

// entryBytes estimates the cache's entry for s.
func (p *pricer[R]) entryBytes(s *set[R]) float64 {
	return float64(mapOverhead*(p.setBytes()+valueBytes)) + p.resultBytes(s)
}

// workerBytes estimates the peak of one worker, without the cache.
func (p *pricer[R]) workerBytes(j *job.Job) float64 {
	// A frame holds a result only while it takes the branch with its vertex In.
	held := float64(workingCopies * p.resultBytes(&p.whole))
	for s := p.whole; s.size() > 0 && !p.isLeaf(&s, p.bound) && j.Err() == nil; {
		held += p.resultBytes(&s)
		_, in, _ := p.split(&s, p.pivot(&s, p.bound))
		s = set[R]{}
		p.eachComponent(in, func(part set[R]) {
			if part.size() > s.size() {
				s = part
			}
		})
	}
	// The recursion is about as deep as the smaller side is large.
	depth := float64(min(p.core.Left, p.core.Right))
	if p.purpose == problem.Marginalizing {
		held += float64(depth * float64(valueBytes*p.core.Len()))
	}
	// The most scratch space goes to a product of two halves.
	half := p.core.TotalMass().Share(1, 2)
	held += p.tableBytes() + p.semiring.MulCost(half, half).Memory
	return held + float64(depth*float64(frameSets*p.setBytes()))
}

// tableBytes estimates a worker's powers and mixes.
func (p *pricer[R]) tableBytes() (bytes float64) {
	for side, kind := range p.usual {
		n := size(&p.whole[side])
		for k := 1; k <= n; k++ {
			entry := p.semiring.HeldBytes(p.core.Recipes[kind].Mass.Times(k))
			if k <= powerRadix || k%powerRadix == 0 {
				bytes += entry
			}
			if !p.unit && k <= p.bound.many { // a mix has k+1 values, of half the length
				bytes += float64(float64(k+1)*entry) / 2
			}
		}
	}
	return bytes
}
