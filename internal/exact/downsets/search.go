package downsets

import (
	"encoding/binary"
	"errors"
	"math/big"
	"math/bits"

	"github.com/sharpbis/bis/internal/graph/bitset"
	"github.com/sharpbis/bis/internal/job"
)

// The cost model of a search, which BenchmarkSearch checks.
const (
	stepsPerLookup  = 400 // in the cache, with the insertion after a miss
	stepsPerElement = 10  // of a subproblem, each time that it is scanned
	stepsPerWord    = 6   // and for each word of the element's rows

	// entryBytes is what a cached count takes besides its key, in a map half full.
	entryBytes = 80
)

// errSpent ends a search that has used up its steps.
var errSpent = errors.New("downsets: out of steps")

// A search counts the downsets of the suborders of one part.
type search struct {
	*part
	job          *job.Job
	steps, limit float64
	err          error

	cache    map[string]number // of connected suborders
	capacity int               // the entries that fit the memory
	key      []byte
	spare    []bitset.Set
}

// countFirst counts the downsets of the first elements, in at most about the given
// steps, and reports how many it took.
func (p *part) countFirst(j *job.Job, elements int, limit float64) (count *big.Int, steps float64, err error) {
	s := search{part: p, job: j, limit: limit, cache: map[string]number{}, capacity: int(float64(j.MemoryLimit) / p.bytesPerEntry())}
	set := s.newSet()
	set.Fill(elements)
	n := s.count(set)
	if s.err != nil {
		return nil, s.steps, s.err
	}
	return n.big(), s.steps, nil
}

// bytesPerEntry allows for the key, and for a count that is as long.
func (p *part) bytesPerEntry() float64 {
	return float64(entryBytes + 2*p.above.Width*bitset.WordBits/8)
}

func (s *search) newSet() bitset.Set {
	last := len(s.spare) - 1
	if last < 0 {
		return bitset.New(s.size)
	}
	set := s.spare[last]
	s.spare = s.spare[:last]
	return set
}

func (s *search) scanned(elements int) {
	s.steps += float64(elements * (stepsPerElement + stepsPerWord*s.above.Width))
}

// count returns the product over the components of a set, which it empties.
func (s *search) count(rest bitset.Set) number {
	product := number{small: 1}
	component, pending := s.newSet(), s.newSet()
	for root := rest.First(); root >= 0 && s.err == nil; root = rest.First() {
		s.detach(root, rest, component, pending)
		product = product.mul(s.countConnected(component))
	}
	s.spare = append(s.spare, component, pending)
	return product
}

// detach moves the component of root out of rest.
func (s *search) detach(root int32, rest, component, pending bitset.Set) {
	clear(component)
	clear(pending)
	component.Add(root)
	rest.Remove(root)
	for v := root; v >= 0; v = pending.First() {
		pending.Remove(v)
		above, below := s.above.Row(v), s.below.Row(v)
		var remaining uint64
		for w := range rest {
			found := rest[w] & (above[w] | below[w])
			rest[w] &^= found
			component[w] |= found
			pending[w] |= found
			remaining |= rest[w]
		}
		s.scanned(1)
		// The rest is all in this component, so its other members need no scan.
		if remaining == 0 {
			return
		}
	}
}

func (s *search) countConnected(set bitset.Set) number {
	size := set.Count()
	if size <= 2 { // a chain
		return number{small: uint64(size + 1)}
	}
	s.steps += stepsPerLookup
	if known, ok := s.cache[string(s.keyOf(set))]; ok {
		return known
	}
	s.scanned(size)
	s.err = s.job.Err()
	if s.err == nil && s.steps > s.limit {
		s.err = errSpent
	}
	pivot := s.pivot(set)
	var sum number
	rest := s.newSet()
	// A downset without the pivot lacks all above it, and one with it holds all below.
	for _, settled := range [...]bitset.Set{s.above.Row(pivot), s.below.Row(pivot)} {
		copy(rest, set)
		rest.AndNot(settled)
		sum = sum.add(s.count(rest))
	}
	s.spare = append(s.spare, rest)
	// Forgetting everything is crude, but costs no bookkeeping at each look-up.
	if len(s.cache) >= s.capacity {
		clear(s.cache)
	}
	s.cache[string(s.keyOf(set))] = sum
	return sum
}

// keyOf is valid until its next call.
func (s *search) keyOf(set bitset.Set) []byte {
	s.key = s.key[:0]
	for _, word := range set {
		s.key = binary.LittleEndian.AppendUint64(s.key, word)
	}
	return s.key
}

// pivot returns the element with the greatest product of what its two branches
// settle, which favours a split that is both large and even.
func (s *search) pivot(set bitset.Set) (pivot int32) {
	best := 0
	for v := range set.All() {
		if settled := set.Common(s.above.Row(v)) * set.Common(s.below.Row(v)); settled > best {
			best = settled
			pivot = v
		}
	}
	return pivot
}

// A number is a count that stays in a word for as long as it fits. It is immutable.
type number struct {
	small uint64
	large *big.Int // if not nil, the value
}

func (x number) big() *big.Int {
	if x.large != nil {
		return x.large
	}
	return new(big.Int).SetUint64(x.small)
}

func (x number) add(y number) number {
	if sum, carry := bits.Add64(x.small, y.small, 0); carry == 0 && x.large == nil && y.large == nil {
		return number{small: sum}
	}
	return number{large: new(big.Int).Add(x.big(), y.big())}
}

func (x number) mul(y number) number {
	if high, low := bits.Mul64(x.small, y.small); high == 0 && x.large == nil && y.large == nil {
		return number{small: low}
	}
	return number{large: new(big.Int).Mul(x.big(), y.big())}
}
