package listing

import (
	"errors"
	"fmt"
	"math"
	"math/big"

	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/internal/fault"
	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/graph/bitset"
	"github.com/sharpbis/bis/internal/job"
)

// A LeftMaxTask is what a count has found out about the left sets of one size.
type LeftMaxTask struct {
	Size      int      // of a left set; the class has that many vertices
	Neighbors int      // the fewest that such a set has
	Sets      *big.Int // how many have so few

	// Least finds the Neighbors of another graph, or returns ErrTooLarge if that
	// takes more than the given steps.
	Least func(g *bipartite.Graph, size int, steps float64) (int, error)
}

const (
	// firstPatience is the steps of fruitless search before Least is first asked:
	// about what the smallest count takes to plan.
	firstPatience = 1 << 21

	// patienceGrowth multiplies the patience each time that Least needs more.
	patienceGrowth = 4

	// stepsPerUpdate is the cost of changing one gain, and of changing it back.
	stepsPerUpdate = 4
)

// LeftMax visits the largest independent sets among those with t.Size left vertices.
//
// The problem is NP-hard, and a bound on the neighbours can leave the search
// exponentially many dead ends even on a graph that is easy to count. So when it has
// found nothing for a while, it gives t.Least as many steps to tell where it went
// astray. That only cuts branches without a set, so the order stays the same.
func LeftMax(j *job.Job, g *adjacency.Graph, t LeftMaxTask, visit Visitor) error {
	return newBoundSearch(j, g, t, visit).run(min(firstPatience, j.WorkLimit))
}

// A boundSearch picks left vertices by ascending position. The candidates are
// those from position next on.
type boundSearch struct {
	emitter
	*partial
	LeftMaxTask
	graph           *adjacency.Graph
	order, position []int32
	rightDegree     int // the highest

	path      []pick
	next      int
	gain      []int32 // at the position of a candidate: its free neighbours
	histogram []int   // the candidates of each gain
	steps     float64 // since the last set, or the last use of Least
}

type pick struct{ position, mark int }

func newBoundSearch(j *job.Job, g *adjacency.Graph, t LeftMaxTask, visit Visitor) *boundSearch {
	s := &boundSearch{emitter: emitter{job: j, visit: visit}, partial: newPartial(g), LeftMaxTask: t, graph: g}
	// High degrees first use up the slack early, where a cut saves most.
	s.order, s.position = byFallingDegree(g, t.Neighbors)
	// A vertex of higher degree than Neighbors is in no set, and is not in the order.
	s.histogram = make([]int, t.Neighbors+1)
	for _, u := range s.order {
		s.gain = append(s.gain, int32(g.Degree(u)))
		s.histogram[g.Degree(u)]++
	}
	for v := g.Left; v < g.Len(); v++ {
		s.rightDegree = max(s.rightDegree, g.Degree(int32(v)))
	}
	return s
}

func (s *boundSearch) run(patience float64) error {
	total := math.Inf(1) // too many to reach
	if s.Sets.IsUint64() {
		total = float64(s.Sets.Uint64())
	}
	// The count is known, so the search ends at the last set, and need not prove that the rest
	// is barren.
	for listed := 0.0; listed < total; {
		if err := s.job.Err(); err != nil {
			return err
		}
		depth := len(s.path) // of the pick that has no more sets to offer
		switch {
		case depth == s.Size:
			if err := s.emitBits(s.chosen, s.free); err != nil {
				return err
			}
			listed++
			s.job.Report(listed / total)
			s.steps = 0
		case s.steps > patience:
			var err error
			depth, err = s.firstBarrenDepth(patience)
			// The search and the counter take turns with growing allowances, since either may
			// be the quicker.
			if errors.Is(err, fault.ErrTooLarge) && patience < s.job.WorkLimit {
				patience = min(patience*patienceGrowth, s.job.WorkLimit)
			} else if err != nil {
				return fmt.Errorf("finding the next set: %w", err)
			}
			s.steps = 0
		case s.promising():
			s.pickNext()
			continue
		}
		if depth == 0 {
			break
		}
		// With no barren depth found, depth is past the path and nothing is taken back.
		for len(s.path) >= depth {
			s.unpick()
		}
	}
	return nil
}

// slack is the number of neighbours that the set may still gain.
func (s *boundSearch) slack() int { return s.Neighbors - (s.graph.Right - s.numFree) }

// promising reports whether the candidates of least gain might complete the set:
// each must fit the slack, and a new neighbour serves at most rightDegree of them.
func (s *boundSearch) promising() bool {
	missing, slack := s.Size-len(s.path), s.slack()
	if missing > len(s.order)-s.next {
		return false
	}
	// The edges to new neighbours: the picks' gains must add up to no more.
	room := int64(slack) * int64(s.rightDegree)
	// The least gains are the best case, and the histogram gives them without sorting.
	for gain := 0; missing > 0 && gain <= slack; gain++ {
		taken := min(missing, s.histogram[gain])
		missing -= taken
		room -= int64(taken) * int64(gain)
		s.steps++
	}
	return missing == 0 && room >= 0
}

// pickNext adds the first candidate that fits the slack. There must be one.
func (s *boundSearch) pickNext() {
	first, slack := s.next, int32(s.slack())
	// Those passed over leave the histogram too: below this pick they are no candidates.
	for fits := false; !fits; s.next++ {
		s.histogram[s.gain[s.next]]--
		fits = s.gain[s.next] <= slack
	}
	s.steps += float64(stepsPerUpdate * (s.next - first))
	mark := s.choose(s.order[s.next-1])
	s.path = append(s.path, pick{s.next - 1, mark})
	s.changeGains(mark, -1)
}

// unpick takes back the last pick, and leaves the vertices after it as candidates.
func (s *boundSearch) unpick() {
	last := s.path[len(s.path)-1]
	s.path = s.path[:len(s.path)-1]
	// They return with the gains that they left with, before the pick itself is undone for
	// them.
	for _, gain := range s.gain[last.position+1 : s.next] {
		s.histogram[gain]++
	}
	s.next = last.position + 1
	s.changeGains(last.mark, +1)
	s.undo(s.order[last.position], last.mark)
}

// changeGains serves the candidates next to the vertices covered since the mark.
func (s *boundSearch) changeGains(mark int, change int32) {
	for w := range s.coveredSince(mark) {
		neighbors := s.graph.Neighbors(int32(s.graph.Left) + w)
		for _, u := range neighbors {
			if p := s.position[u]; int(p) >= s.next {
				s.histogram[s.gain[p]]--
				s.gain[p] += change
				s.histogram[s.gain[p]]++
			}
		}
		s.steps += float64(stepsPerUpdate * len(neighbors))
	}
}

// firstBarrenDepth returns the least depth at which no set is left, or one more
// than the path is deep. What is left at a depth includes what is left below it, so
// it searches by halves. With an error the depth is true, if not the least.
func (s *boundSearch) firstBarrenDepth(steps float64) (int, error) {
	low, high := 1, len(s.path)+1 // some set is left, or the listing would have ended
	for low < high {
		middle := (low + high) / 2
		barren, err := s.isBarren(middle, steps)
		switch {
		case err != nil:
			return high, err
		case barren:
			high = middle
		default:
			low = middle + 1
		}
	}
	return high, nil
}

// isBarren reports whether no set has the first picks, up to the given depth, and
// the rest of its vertices from where the search stands at that depth.
func (s *boundSearch) isBarren(depth int, steps float64) (bool, error) {
	first := s.next
	// The pick that is in progress at that depth may still have sets, so it is a candidate.
	if depth < len(s.path) {
		first = s.path[depth].position
	}
	candidates, missing := s.order[first:], s.Size-depth
	if len(candidates) < missing {
		return true, nil
	}
	g := s.graph
	covered := bitset.New(g.Len())
	for _, p := range s.path[:depth] {
		for _, v := range g.Neighbors(s.order[p.position]) {
			covered.Add(v)
		}
	}
	// What is left is a smaller problem of the same kind: the candidates, and the neighbours
	// that are not yet paid for.
	var edges []bipartite.Edge
	for i, u := range candidates {
		for _, v := range g.Neighbors(u) {
			if !covered.Has(v) {
				edges = append(edges, bipartite.Edge{U: i, V: int(v) - g.Left})
			}
		}
	}
	rest, err := bipartite.New(len(candidates), g.Right, edges)
	if err != nil {
		return false, err
	}
	least, err := s.Least(rest, missing, steps)
	return covered.Count()+least > s.Neighbors, err
}
