package moments

import (
	"github.com/sharpbis/bis/internal/graph/bitset"
	"github.com/sharpbis/bis/internal/job"
)

// itemsets number the sets of columns that lie within some row, in the order of
// their last columns. So those of the first v columns come first.
type itemsets struct {
	first []int32 // those that end in column v are first[v] to first[v+1]-1
	size  []uint8

	// The subsets of a node's path are subsets[start[node]:start[node+1]]. The
	// second half of them hold its last column.
	start   []int
	subsets []int32

	links [][]link // by column, in the order of with
}

// A link joins an itemset that holds a column to the one that lacks only that.
type link struct{ without, with int32 }

func (s *itemsets) of(node int32) []int32 { return s.subsets[s.start[node]:s.start[node+1]] }

// newItemsets leaves out the links unless asked.
func newItemsets(j *job.Job, t *trie, linked bool) (*itemsets, error) {
	s := &itemsets{first: []int32{root + 1}, size: []uint8{0}, start: make([]int, 1, len(t.depth)+1)}
	for node, depth := range t.depth {
		s.start = append(s.start, s.start[node]+1<<depth)
	}
	s.subsets = make([]int32, s.start[len(t.depth)])
	if linked {
		s.links = make([][]link, t.columns())
	}
	extended := []int32{root} // each itemset with the latest column that it was given
	var path []int32
	for v := range t.columns() {
		for node := t.first[v]; node < t.first[v+1]; node++ {
			if err := j.Err(); err != nil {
				return nil, err
			}
			path = t.appendPath(path[:0], node)
			subsets := s.of(node)
			// A subset's place is its mask, so those without the last column are the parent's.
			half := copy(subsets, s.of(t.parent[node]))
			for mask, set := range subsets[:half] {
				// Itemsets are made column by column, so a number from before v means that
				// this one has not been extended by v. That spares a hash table.
				isNew := extended[set] < s.first[v]
				if isNew {
					extended[set] = int32(len(extended))
					extended = append(extended, root)
					s.size = append(s.size, s.size[set]+1)
				}
				subsets[half+mask] = extended[set]
				// Links are made with their larger itemset, which keeps each column's list
				// sorted.
				if isNew && linked {
					s.link(path, subsets, half+mask)
				}
			}
		}
		s.first = append(s.first, int32(len(extended)))
	}
	return s, nil
}

// link adds the links of the subset of a path that the mask picks.
func (s *itemsets) link(path, subsets []int32, mask int) {
	for i := range bitset.Ones(uint64(mask)) {
		s.links[path[i]] = append(s.links[path[i]], link{subsets[mask^1<<i], subsets[mask]})
	}
}
