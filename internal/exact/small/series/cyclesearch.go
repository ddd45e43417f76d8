package series

import (
	"math"
	"math/bits"
	"slices"

	"golang.org/x/sys/cpu"

	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/memory"
)

const (
	// batchSize is how many paths are extended together. Their cache misses then
	// overlap, and on a shuffled graph those are most of the cost.
	batchSize = 512

	// maxPaths is how many paths of one length are held before they are extended.
	maxPaths = 8 * batchSize

	// lookGrowth is how much a huge level grows between two looks for a cycle.
	lookGrowth = 4

	// fewestBuckets keeps chance collisions in the table of ends rare.
	fewestBuckets = 1 << 9
)

// A finding is what the search from a root met.
type finding uint8

const (
	noCycle    finding = iota
	tightCycle         // two paths meet at the full radius, and none before
	shortCycle         // two paths meet before it
)

// A path leads away from a root, and never turns back.
type path struct {
	root        int32 // an index into the search's roots
	end, before int32 // both the root, in the path of no edges
	weight      int32 // in a tally, of the vertices between the root and the end
}

// A cycleSearch goes breadth first from each root, in the graph without the roots
// before it. A cycle through the root shows as two paths of equal length with
// one end.
type cycleSearch struct {
	job.Poller
	graph     *adjacency.Graph // or else
	packed    []int32          // see pack; a vertex is then the place of its row
	radius    int
	roots     []int32
	rank      []int32 // see ranks
	found     []finding
	mostEdges int // if not 0, the search gives up after following this many

	tally *cycleTally // if not nil, the search counts cycles and finds nothing

	levels  [][]path // by length
	rows    [][2]int32
	buckets []int64 // the table of ends: serial numbers of paths, stale below serial
	serial  int64
	edges   int   // followed so far
	touched int32 // keeps the loads that warm the cache

	_ cpu.CacheLinePad // keeps workers apart
}

// ranks returns the place of each vertex among the roots, counting other
// vertices as last and the omitted ones as first. It returns nil if the
// numbers of the vertices will do.
func ranks(g *adjacency.Graph, roots []int32, heavy int, omit []int32) []int32 {
	// Then the roots are the left vertices in order, and every right one is above them.
	if heavy+len(omit) == 0 {
		return nil
	}
	rank := make([]int32, g.Len())
	for v := range rank {
		rank[v] = math.MaxInt32
	}
	for i, v := range roots {
		rank[v] = int32(i)
	}
	for _, v := range omit {
		rank[v] = -1
	}
	return rank
}

// pack returns the rows of g in one list, each after its length, with the roots
// first and in order. A neighbour is the place of its own row, so a step of a search
// misses the cache once, and needs neither the row's start nor a rank. It also
// returns the places of the roots.
func pack(
	j *job.Job, scope *memory.Scope, g *adjacency.Graph, roots []int32,
) (packed, places []int32, err error) {
	place, free := memory.Scratch[int32](scope, g.Len()), int32(1) // 0 until it has one
	settle := func(v int32) {
		place[v] = free
		free += 1 + int32(g.Degree(v))
	}
	places = memory.Scratch[int32](scope, len(roots))
	for i, v := range roots {
		places[i] = free
		settle(v)
	}
	// The other vertices come after every root, so no search leaves them out.
	for v := range int32(g.Len()) {
		if place[v] == 0 {
			settle(v)
		}
	}
	packed = memory.Scratch[int32](scope, int(free))
	return packed, places, inBatches(j, g.Len(), func(_, from, to int) error {
		for v := int32(from); v < int32(to); v++ {
			neighbors, row := g.Neighbors(v), packed[place[v]:]
			row[0] = int32(len(neighbors))
			for i, u := range neighbors {
				row[1+i] = place[u]
			}
		}
		return nil
	})
}

// search searches from roots[from:to].
func (s *cycleSearch) search(from, to int) {
	if s.levels == nil {
		s.levels = make([][]path, s.radius+1)
	}
	paths := s.levels[0][:0]
	for i := from; i < to; i++ {
		paths = append(paths, path{root: int32(i), end: s.roots[i], before: s.roots[i]})
	}
	s.levels[0] = paths
	s.extend(paths, 1)
}

// extend lengthens the paths, among which those of one root are consecutive,
// and carries on to the full radius.
func (s *cycleSearch) extend(paths []path, length int) {
	longer := s.levels[length][:0]
	for len(paths) > 0 && s.Err() == nil && (s.mostEdges == 0 || s.edges < s.mostEdges) {
		// A group ends with a root's last path, since any two of them may meet.
		n := min(batchSize, len(paths))
		for n < len(paths) && paths[n].root == paths[n-1].root {
			n++
		}
		group, rows := paths[:n], s.fetch(paths[:n])
		paths = paths[n:]
		for len(group) > 0 && len(longer) < maxPaths {
			mark, root := len(longer), group[0].root
			longer, n = s.branch(longer, group, rows)
			group = group[n:]
			rows = rows[n:]
			// A root's search ends at its first cycle. Single edges never meet.
			switch met := length > 1 && s.meet(longer[mark:]); {
			case met && length < s.radius:
				s.found[root] = shortCycle
			case met:
				s.found[root] = tightCycle
			case length < s.radius:
				continue
			}
			longer = longer[:mark]
		}
		// Roots that found no room go back to the front.
		paths = group[:len(group)+len(paths)]
		// Going deeper as soon as there is a batch keeps every level short.
		if len(longer) >= batchSize || len(paths) == 0 && len(longer) > 0 {
			s.extend(longer, length+1)
			longer = longer[:0]
		}
	}
	s.levels[length] = longer
}

func (s *cycleSearch) adjacent() []int32 {
	if s.packed != nil {
		return s.packed
	}
	return s.graph.Adjacent
}

// fetch returns the bounds of the row at the end of each path, and brings the rows into
// the cache.
func (s *cycleSearch) fetch(paths []path) [][2]int32 {
	s.rows = slices.Grow(s.rows[:0], len(paths))
	rows, adjacent := s.rows[:len(paths)], s.adjacent()
	// No load in these loops waits for an earlier turn, so their misses overlap. The shorter
	// a turn, the more of them do: hence bounds, and not slices.
	if s.packed != nil {
		for i := range paths {
			v := paths[i].end
			rows[i] = [2]int32{v + 1, v + 1 + adjacent[v]}
		}
	} else {
		start := s.graph.Start
		for i := range paths {
			v := paths[i].end
			rows[i] = [2]int32{start[v], start[v+1]}
		}
	}
	var touched int32
	for _, row := range rows {
		touched += adjacent[row[0]] + adjacent[row[1]-1] // no root, and so no end, is isolated
	}
	s.touched += touched
	return rows
}

// branch appends the extensions of the first root's paths, and returns how many
// paths that root had.
func (s *cycleSearch) branch(longer, paths []path, rows [][2]int32) ([]path, int) {
	root, mark, look := paths[0].root, len(longer), batchSize
	floor, adjacent := s.roots[root], s.adjacent()
	if s.rank != nil {
		floor = s.rank[floor]
	}
	count, edges, met := 0, 0, false
	for ; count < len(paths) && paths[count].root == root; count++ {
		// In a dense graph a level can be huge, and show a cycle long before its end.
		if len(longer)-mark > look && s.tally == nil {
			look = lookGrowth * (len(longer) - mark)
			met = s.meet(longer[mark:])
		}
		if met {
			continue
		}
		p, row := &paths[count], adjacent[rows[count][0]:rows[count][1]]
		end, before, weight := p.end, p.before, p.weight
		if s.tally != nil && before != end { // count adds the root's own weight
			weight += s.tally.weight(end)
		}
		n := len(longer)
		longer = slices.Grow(longer, len(row))[:n+len(row)]
		for _, u := range row {
			place := u
			if s.rank != nil {
				place = s.rank[u]
			}
			// Every extension is written, and one that is not kept is overwritten.
			longer[n] = path{root, u, end, weight}
			n += isAbove(place, floor) & isAbove(u^before, 0) // the second: u != before
		}
		longer = longer[:n]
		edges += len(row)
	}
	s.edges += edges
	s.Stopped(edges)
	return longer, count
}

// isAbove returns 1 if a > b, and otherwise 0. Which paths go on cannot be foreseen,
// so a branch would often be mispredicted.
func isAbove(a, b int32) int { return int(uint64(int64(b)-int64(a)) >> (wordBits - 1)) }

// meet reports whether two of one root's paths have the same end. In a tally
// it counts all such pairs instead.
func (s *cycleSearch) meet(paths []path) bool {
	if len(paths) < 2 {
		return false
	}
	const bucketsPerPath = 4 // at least, so that most probes end at once
	size := max(fewestBuckets, bucketsPerPath<<bits.Len(uint(len(paths)-1)))
	if size > len(s.buckets) {
		s.buckets = make([]int64, size)
	}
	buckets, shift := s.buckets[:size], uint(bits.LeadingZeros32(uint32(size-1)))
	// Serial numbers only rise, so the table is emptied without being touched.
	first := s.serial + 1
	s.serial += int64(len(paths))
	for i := range paths {
		const scatter = 0x9e3779b1 // 2^32 over the golden ratio
		p := &paths[i]
		at := int(uint32(p.end) * scatter >> (shift & 31))
		for ; buckets[at] >= first; at = (at + 1) & (size - 1) {
			if q := &paths[buckets[at]-first]; q.end == p.end {
				// A tally goes on probing: each earlier path to this end closes another cycle.
				if s.tally == nil || s.Stopped(1) {
					return s.tally == nil
				}
				s.tally.count(s.roots[p.root], p, q)
			}
		}
		buckets[at] = first + int64(i)
	}
	return false
}
