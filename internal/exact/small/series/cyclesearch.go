package series

import (
	"math"
	"math/bits"
	"slices"

	"golang.org/x/sys/cpu"

	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/job"
)

const (
	// batchSize is how many paths are extended together. Their cache misses then
	// overlap, and on a shuffled graph those are most of the cost.
	batchSize = 512

	// maxPaths is how many paths of one length are held before they are extended.
	maxPaths = 8 * batchSize

	// lookGrowth is how much a huge level grows between two looks for a cycle.
	lookGrowth = 4

	// shortRow is how much of a row is worth fetching ahead.
	shortRow = 16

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
	graph     *adjacency.Graph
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
		n := min(batchSize, len(paths))
		for n < len(paths) && paths[n].root == paths[n-1].root {
			n++
		}
		group, rows := paths[:n], s.fetch(paths[:n])
		paths = paths[n:]
		for len(group) > 0 && len(longer) < maxPaths {
			mark := len(longer)
			longer, n = s.branch(longer, group, rows)
			root := group[0].root
			group = group[n:]
			rows = rows[n:]
			switch met := s.meet(longer[mark:]); {
			case met && length < s.radius:
				s.found[root] = shortCycle
				longer = longer[:mark]
			case met:
				s.found[root] = tightCycle
				longer = longer[:mark]
			case length == s.radius:
				longer = longer[:mark]
			}
		}
		// Roots that found no room go back to the front.
		paths = group[:len(group)+len(paths)]
		if len(longer) >= batchSize || len(paths) == 0 && len(longer) > 0 {
			s.extend(longer, length+1)
			longer = longer[:0]
		}
	}
	s.levels[length] = longer
}

// fetch returns the bounds of the neighbours at the end of each path, and
// brings them into the cache. No load in a loop waits for another.
func (s *cycleSearch) fetch(paths []path) [][2]int32 {
	s.rows = slices.Grow(s.rows[:0], len(paths))
	rows, start, adjacent := s.rows[:len(paths)], s.graph.Start, s.graph.Adjacent
	for i := range paths {
		v := paths[i].end
		rows[i] = [2]int32{start[v], start[v+1]}
	}
	var touched int32
	for _, row := range rows {
		touched += adjacent[row[0]] + adjacent[row[1]-1]
	}
	if rank := s.rank; rank != nil {
		for _, row := range rows {
			for _, u := range adjacent[row[0] : row[0]+min(row[1]-row[0], shortRow)] {
				touched += rank[u]
			}
		}
	}
	s.touched += touched
	return rows
}

// branch appends the extensions of the first root's paths, and returns how many
// paths that root had.
func (s *cycleSearch) branch(longer, paths []path, rows [][2]int32) ([]path, int) {
	root, count := paths[0].root, 1
	for count < len(paths) && paths[count].root == root {
		count++
	}
	mark, edges, look := len(longer), 0, batchSize
	floor := s.roots[root]
	if s.rank != nil {
		floor = s.rank[floor]
	}
	for from := 0; from < count; {
		// At a hub a level can be huge, and show a cycle long before its end.
		if len(longer)-mark > look && s.tally == nil {
			look = lookGrowth * (len(longer) - mark)
			if s.meet(longer[mark:]) {
				break
			}
		}
		to, more := from, 0
		for ; to < count && more <= batchSize; to++ {
			more += int(rows[to][1] - rows[to][0])
		}
		longer = s.appendLonger(slices.Grow(longer, more), paths[from:to], rows[from:to], floor)
		edges += more
		from = to
	}
	s.edges += edges
	s.Stopped(edges)
	return longer, count
}

// appendLonger appends the extensions of some paths to vertices of rank above the
// floor. The list has room for them. Most of a search's time goes here.
func (s *cycleSearch) appendLonger(longer, paths []path, rows [][2]int32, floor int32) []path {
	n, room, rank := len(longer), longer[:cap(longer)], s.rank
	for i := range paths {
		root, end, before, weight := paths[i].root, paths[i].end, paths[i].before, paths[i].weight
		if s.tally != nil && before != end {
			weight += s.tally.weight(end)
		}
		for _, u := range s.graph.Adjacent[rows[i][0]:rows[i][1]] {
			place := u
			if rank != nil {
				place = rank[u]
			}
			// Every extension is written, and one that is not kept is overwritten.
			room[n] = path{root, u, end, weight}
			n += isAbove(place, floor) & isAbove(u^before, 0)
		}
	}
	return room[:n]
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
	const bucketsPerPath = 4
	size := max(fewestBuckets, bucketsPerPath<<bits.Len(uint(len(paths)-1)))
	if size > len(s.buckets) {
		s.buckets = make([]int64, size)
	}
	buckets, shift := s.buckets[:size], uint(bits.LeadingZeros32(uint32(size-1)))
	first := s.serial + 1
	s.serial += int64(len(paths))
	for i := range paths {
		const scatter = 0x9e3779b1 // 2^32 over the golden ratio
		p := &paths[i]
		at := int(uint32(p.end) * scatter >> (shift & 31))
		for ; buckets[at] >= first; at = (at + 1) & (size - 1) {
			if q := &paths[buckets[at]-first]; q.end == p.end {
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
