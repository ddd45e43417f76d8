package biclique

import (
	"cmp"
	"maps"
	"math"
	"math/bits"
	"slices"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/exact/solve/histogram"
	"github.com/sharpbis/bis/internal/graph/bitset"
	"github.com/sharpbis/bis/internal/job"
)

const wordBits = 64

// A searcher finds leaves, for one goroutine. It counts its own steps too, and gives
// up when they pass its limit or the job ends.
type searcher struct {
	*instance
	job    *job.Job
	poller job.Poller
	leaves map[uint64]uint64     // counted by key
	visit  func(key uint64) bool // if not nil, it is shown each leaf instead, while it returns true

	work, limit int64
	stopped     bool

	// The path to the present node: what was decided on lists, and then on words.
	trail []mark
	bits  [2]struct{ held, free uint64 }

	// The members of a search on words, by side and bit.
	partnersOf [2][wordBits]uint64
	stepsOf    [2][wordBits]steps
	loaded     [2][]int32

	lists [2][]int32 // scratch space
}

// A mark is a member, by its number, that is In or is free to be Either.
type mark struct {
	member int32
	state  int
}

func (p *instance) newSearcher(j *job.Job) *searcher {
	return &searcher{
		instance: p, job: j, poller: j.Poller(),
		leaves: make(map[uint64]uint64), limit: math.MaxInt64,
	}
}

func (s *searcher) spend(work int64) {
	s.work += work
	if s.work > s.limit || s.poller.Stopped(int(min(work, math.MaxInt32))) {
		s.stopped = true
	}
}

// take returns the histogram of the leaves so far, and starts another.
func (s *searcher) take() []histogram.Bin {
	bins := make([]histogram.Bin, 0, len(s.leaves))
	for _, key := range slices.Sorted(maps.Keys(s.leaves)) {
		bins = append(bins, histogram.Bin{Key: key, Count: s.leaves[key]})
	}
	clear(s.leaves)
	return bins
}

// search finds the leaves of a task: of each pair that holds that member of the
// larger class. They come in the same order every time.
func (s *searcher) search(task int, visit func(key uint64) bool) {
	s.visit, s.stopped = visit, false
	side := s.largerSide()
	var pair [2]int32
	pair[side] = int32(task)
	for _, partner := range s.partners[side][task] {
		if s.isFree(1-side, partner) && !s.stopped {
			pair[1-side] = partner
			s.pair(pair[0], pair[1])
		}
	}
}

// pair searches the sets whose first left member is u, and whose first right one is v.
func (s *searcher) pair(u, v int32) {
	// Earlier members are Out, so each set is found from its own first pair alone.
	for side, later := range s.laterPartners(u, v) {
		s.lists[side] = s.lists[side][:0]
		for _, m := range later {
			if s.isFree(side, m) {
				s.lists[side] = append(s.lists[side], m)
			}
		}
	}
	s.spend(pairWork)
	s.trail = s.trail[:0]
	s.onLists(s.lists, s.hold(0, u)+s.hold(1, v))
}

// hold adds a member that is In to the trail, and returns its part of the key.
func (s *searcher) hold(side int, m int32) uint64 {
	s.trail = append(s.trail, mark{s.number(side, m), algebra.In})
	return s.memberSteps(side, m).held
}

// laterPartners returns, by side, the members that may follow u and v.
func (c *complement) laterPartners(u, v int32) [2][]int32 {
	after := func(list []int32, m int32) []int32 {
		at, _ := slices.BinarySearch(list, m)
		return list[at+1:]
	}
	return [2][]int32{after(c.partners[1][v], u), after(c.partners[0][u], v)}
}

// A candidate is a member, with the number of others that it rules out.
type candidate struct {
	member  int32
	against int
}

// onLists searches the sets within the lists, which it overwrites, until they fit
// a word. The key is of the members that are already held or free.
func (s *searcher) onLists(lists [2][]int32, key uint64) {
	for max(len(lists[0]), len(lists[1])) > s.tuning.narrow && !s.stopped {
		ranked := s.rank(lists)
		most, side := 0, 0
		for k, candidates := range ranked {
			lists[k] = lists[k][:0]
			for _, c := range candidates {
				if c.against > 0 {
					lists[k] = append(lists[k], c.member)
					continue
				}
				// It rules out nobody, so it is free in every set below, and needs no
				// branch.
				key += s.memberSteps(k, c.member).free
				s.trail = append(s.trail, mark{s.number(k, c.member), problem.Either})
			}
			if len(candidates) > 0 && candidates[0].against > most {
				most, side = candidates[0].against, k
			}
		}
		// Ranking is quadratic, so each serves all who rule out nearly the most.
		const nearly = 0.75
		for _, c := range ranked[side] {
			if most == 0 || float64(c.against) < nearly*float64(most) || s.stopped {
				break
			}
			// The list is in the order of the ranking, so this drops c, which is Out
			// from here on.
			lists[side] = lists[side][1:]
			depth := len(s.trail)
			s.onLists(s.given(lists, side, c.member), key+s.hold(side, c.member))
			s.trail = s.trail[:depth]
		}
	}
	if !s.stopped {
		s.load(lists)
		s.onWords(1<<len(lists[0])-1, 1<<len(lists[1])-1, key)
	}
}

// rank sorts each side by how many of the other each member rules out, the most first.
func (s *searcher) rank(lists [2][]int32) (ranked [2][]candidate) {
	for side, list := range lists {
		ranked[side] = make([]candidate, len(list))
		for i, m := range list {
			ranked[side][i] = candidate{m, len(lists[1-side])}
		}
	}
	for i, u := range lists[0] {
		row, partners := s.compatible.Row(u), 0
		for k, v := range lists[1] {
			// Adding the bit, where a test would branch, serves both sides in one pass.
			bit := row.Bit(v)
			partners += bit
			ranked[1][k].against -= bit
		}
		ranked[0][i].against -= partners
	}
	for _, candidates := range ranked {
		// Ties go by number, so that the leaves do not depend on how Go sorts.
		slices.SortFunc(candidates, func(c, d candidate) int {
			return cmp.Or(d.against-c.against, int(c.member-d.member))
		})
	}
	s.spend(testWork*int64(len(lists[0]))*int64(len(lists[1])) + sortWork*int64(len(lists[0])+len(lists[1])))
	return ranked
}

// given returns a copy of the lists without those whom a member rules out.
func (s *searcher) given(lists [2][]int32, side int, m int32) (rest [2][]int32) {
	for _, other := range lists[1-side] {
		// The matrix has rows for the left class only.
		u, v := m, other
		if side == 1 {
			u, v = other, m
		}
		if s.compatible.Row(u).Has(v) {
			rest[1-side] = append(rest[1-side], other)
		}
	}
	rest[side] = slices.Clone(lists[side])
	s.spend(pairWork + 2*testWork*int64(len(lists[1-side])))
	return rest
}

// load gives each listed member a bit.
func (s *searcher) load(lists [2][]int32) {
	s.loaded = lists
	clear(s.bits[:])
	columns := s.partnersOf[1][:len(lists[1])]
	clear(columns)
	for i, u := range lists[0] {
		row, partners := s.compatible.Row(u), uint64(0)
		for k, v := range lists[1] {
			bit := uint64(row.Bit(v))
			// The remainder changes nothing, but spares the compiler a test of the shift.
			partners |= bit << (k % wordBits)
			columns[k] |= bit << (i % wordBits)
		}
		s.partnersOf[0][i] = partners
	}
	for side, list := range lists {
		for i, m := range list {
			s.stepsOf[side][i] = s.memberSteps(side, m)
		}
	}
	s.spend(testWork * int64((len(lists[0])+1)*(len(lists[1])+1)))
}

// onWords is onLists for the loaded members. Each turn of its loop searches the sets
// with one member In, and goes on with that member Out.
func (s *searcher) onWords(left, right, key uint64) {
	// The calls below overwrite s.bits, so each turn restores it from this copy.
	path := s.bits
	for !s.stopped {
		s.spend(nodeWork + memberWork*int64(bits.OnesCount64(left)+bits.OnesCount64(right)))
		freeLeft, leftKey, bestLeft := s.survey(0, left, right)
		freeRight, rightKey, bestRight := s.survey(1, right, left)
		key += leftKey + rightKey
		left &^= freeLeft
		right &^= freeRight
		path[0].free |= freeLeft
		path[1].free |= freeRight
		s.bits = path
		switch {
		case left == 0: // and so nothing on the right is ruled out either
			s.leaf(key)
			return
		// The member that rules out the most leaves the least to search when it is In.
		case bestLeft > bestRight:
			u := bestLeft % wordBits
			left &^= 1 << u
			s.bits[0].held |= 1 << u
			s.onWords(left, right&s.partnersOf[0][u], key+s.stepsOf[0][u].held)
		default:
			v := bestRight % wordBits
			right &^= 1 << v
			s.bits[1].held |= 1 << v
			s.onWords(left&s.partnersOf[1][v], right, key+s.stepsOf[1][v].held)
		}
	}
}

func (s *searcher) leaf(key uint64) {
	switch {
	case s.visit == nil:
		s.leaves[key]++
	case !s.visit(key) || s.job.Err() != nil: // the poller does not see a visit's arithmetic
		s.stopped = true
	}
}

// leafMembers yields the members of the leaf that is being visited, by number, each
// with its state: In or Either. All others are Out.
func (s *searcher) leafMembers(yield func(member int32, state int) bool) {
	for _, m := range s.trail {
		if !yield(m.member, m.state) {
			return
		}
	}
	for side, path := range s.bits {
		for i := range bitset.Ones(path.held | path.free) {
			state := problem.Either
			if path.held>>i&1 != 0 {
				state = algebra.In
			}
			if !yield(s.number(side, s.loaded[side][i]), state) {
				return
			}
		}
	}
}

// survey returns the members of own that rule out none of the others, and their
// key as free members. It also returns the one that rules out the most, as that
// number times wordBits plus its bit.
func (s *searcher) survey(side int, own, others uint64) (free, key uint64, best uint) {
	partners, steps := &s.partnersOf[side], &s.stepsOf[side]
	for rest := own; rest != 0; rest &= rest - 1 {
		m := uint(bits.TrailingZeros64(rest)) % wordBits
		against := uint(bits.OnesCount64(others &^ partners[m]))
		best = max(best, against*wordBits+m)
		var isFree uint64 // as a mask, since a branch here could not be predicted
		if against == 0 {
			isFree = math.MaxUint64
		}
		free |= rest & -rest & isFree
		key += steps[m].free & isFree
	}
	return free, key, best
}
