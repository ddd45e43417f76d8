package listing

import (
	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/graph/matching"
	"github.com/sharpbis/bis/internal/job"
)

// Size visits the independent sets of k ≥ 0 vertices.
//
// It decides the left vertices in turn. Any subset of an independent set is one, so
// a branch holds a set just if the undecided and the free vertices have a large
// enough independent set: a witness. The search goes down the branches that agree
// with its witness, which needs no test, and tests the others on its way back.
func Size(j *job.Job, g *adjacency.Graph, k int, visit Visitor) error {
	if k >= max(g.Left, g.Right) { // a class is a set, so less is below the maximum
		largest, err := matching.MaxSize(j, g)
		if err != nil || k > largest {
			return err
		}
		// Max needs no test between sets, which on a long path is hundreds of times as quick.
		if k == largest {
			return Max(j, g, visit)
		}
	}
	p := newPartial(g)
	s := sizeSearch{emitter: emitter{job: j, visit: visit}, partial: p, left: g.Left, k: k, witness: witness{job: j, graph: g, partial: p}}
	found, err := s.witness.find(0, k)
	for found && err == nil {
		s.descend()
		if err := s.emitCompletions(); err != nil {
			return err
		}
		found, err = s.backtrack()
	}
	return err
}

type sizeSearch struct {
	emitter
	*partial
	left, k int
	witness witness

	path    []decision // for each left vertex so far
	members []int      // the chosen ones
	picks   []int      // positions among the free vertices
}

type decision struct {
	in     bool
	second bool // the other branch is done
	mark   int
}

func (s *sizeSearch) push(d decision) {
	if u := len(s.path); d.in {
		d.mark = s.choose(int32(u))
		s.members = append(s.members, u)
	}
	s.path = append(s.path, d)
}

func (s *sizeSearch) pop() decision {
	u := len(s.path) - 1
	d := s.path[u]
	s.path = s.path[:u]
	if d.in {
		s.undo(int32(u), d.mark)
		s.members = s.members[:len(s.members)-1]
	}
	return d
}

// descend follows the witness until the left part is settled.
func (s *sizeSearch) descend() {
	// With k left vertices chosen, the undecided ones can only be out.
	for len(s.path) < s.left && len(s.members) < s.k {
		s.push(decision{in: s.witness.has(len(s.path))})
	}
}

// backtrack moves to the next branch that has a witness, if there is one.
func (s *sizeSearch) backtrack() (found bool, err error) {
	for len(s.path) > 0 && !found && err == nil {
		// The witness vouched for the first branch only. If the second has none, the next turn
		// pops it.
		d := s.pop()
		if !d.second {
			s.push(decision{in: !d.in, second: true})
			found, err = s.witness.find(len(s.path), s.k-len(s.members))
		}
	}
	return found, err
}

// emitCompletions visits the ways to make up k with free vertices.
func (s *sizeSearch) emitCompletions() error {
	left := len(s.members)
	// This spares a list of the free vertices, which takes longer than a small set does.
	if left == s.k {
		return s.emitList(s.members, left)
	}
	// The left part is settled, and any of the free vertices go with it.
	candidates := s.freeList()
	s.picks = s.picks[:0]
	// The witness has shown that there are enough candidates.
	for i := range s.k - left {
		s.picks = append(s.picks, i)
	}
	for {
		fresh := s.carve(s.k)
		copy(fresh, s.members)
		for i, pick := range s.picks {
			fresh[left+i] = candidates[pick]
		}
		if err := s.hand(fresh, left); err != nil {
			return err
		}
		if !nextCombination(s.picks, len(candidates)) {
			return nil
		}
	}
}

// nextCombination steps through the ascending lists of numbers below n, in
// lexicographic order, and reports false after the last.
func nextCombination(picks []int, n int) bool {
	for i := len(picks) - 1; i >= 0; i-- {
		// This is the last pick that can rise and still leave room for those after it.
		if picks[i] < n-len(picks)+i {
			picks[i]++
			for later := i + 1; later < len(picks); later++ {
				picks[later] = picks[later-1] + 1
			}
			return true
		}
	}
	return false
}
