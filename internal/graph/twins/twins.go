// Package twins finds the vertices of a graph that have the same neighbours.
//
// It hashes each list of neighbours and looks the hash up in a table. A hash only
// proposes a pair; the lists decide. Most vertices have no twin, so a filter of a
// few bits for each vertex comes first: it stays in the cache, where a table of
// all the vertices would not, and lets only the repeated hashes through.
package twins

import (
	"math/bits"
	"slices"

	"github.com/sharpbis/bis/internal/graph/csr"
	"github.com/sharpbis/bis/internal/job"
)

const (
	golden          = 0x9e3779b97f4a7c15 // 2^64 over the golden ratio, a multiplier that mixes well
	verticesPerCell = 8                  // of the filter, at most
)

// A Graph is what a search looks at.
type Graph struct {
	Rows *csr.Rows

	// Present may be nil. If not, a vertex with a negative entry is deleted, and
	// does not count as a neighbour. Degrees with -1 for "gone" will do.
	Present []int32

	// Color may be nil. If not, twins must also be of one colour.
	Color []int
}

// A Finder keeps its space from one search to the next, so that a search of no
// more vertices than before allocates little or nothing. Its zero value is ready.
// It serves one goroutine, and each search overwrites the results of the last.
type Finder struct {
	hashes  []uint64
	filter  []cell
	table   []int32 // 1 + a position among the vertices; 0 in an empty slot
	first   []int32
	sizes   []int32
	members []int32
	classes [][]int32
}

// A cell says which of 64 hashes have been seen once, and which more often.
type cell struct{ once, twice uint64 }

// First returns, for each of the given distinct vertices, the position in that
// list of the first with the same neighbours: its own, if none comes before it.
// Vertices with no neighbour are twins of one another. It takes time linear in
// the vertices and their lists.
func (f *Finder) First(j *job.Job, g Graph, vertices []int32) ([]int32, error) {
	repeats, err := f.hashAll(j, &g, vertices)
	if err != nil {
		return nil, err
	}
	width := bits.Len(uint(repeats)) + 2 // the hashes that pass are at most twice the repeats
	f.table = zeroed(f.table, 1<<width)
	f.first = zeroed(f.first, len(vertices))
	for i, hash := range f.hashes {
		f.first[i] = int32(i)
		if j.StoppedAt(i) {
			return nil, j.Err()
		}
		if c, bit := f.cell(hash); c.twice&bit == 0 {
			continue
		}
		slot := int(hash * golden >> (64 - width))
		for ; f.table[slot] != 0; slot = (slot + 1) & (len(f.table) - 1) {
			if k := f.table[slot] - 1; f.hashes[k] == hash && g.areTwins(vertices[k], vertices[i]) {
				f.first[i] = k
				break
			}
		}
		f.table[slot] = f.first[i] + 1
	}
	return f.first, nil
}

// Classes returns the classes of two or more twins among the given distinct
// vertices. The classes, and the vertices of each, keep the order of that list.
// The caller may reorder them.
func (f *Finder) Classes(j *job.Job, g Graph, vertices []int32) ([][]int32, error) {
	first, err := f.First(j, g, vertices)
	if err != nil {
		return nil, err
	}
	f.sizes = zeroed(f.sizes, len(vertices))
	for _, k := range first {
		f.sizes[k]++
	}
	f.members = zeroed(f.members, len(vertices))
	f.classes = f.classes[:0]
	free := f.members
	for i, k := range first {
		if int(k) < i {
			class := &f.classes[f.sizes[k]]
			*class = append(*class, vertices[i])
		} else if size := f.sizes[i]; size > 1 {
			f.sizes[i] = int32(len(f.classes)) // from here on, the number of the class
			f.classes = append(f.classes, append(free[:0:size], vertices[i]))
			free = free[size:]
		}
	}
	return f.classes, nil
}

// hashAll fills in the hashes and the filter, and returns how many vertices
// found their bit of the filter taken.
func (f *Finder) hashAll(j *job.Job, g *Graph, vertices []int32) (repeats int, err error) {
	f.hashes = zeroed(f.hashes, len(vertices))
	f.filter = zeroed(f.filter, 1<<bits.Len(uint(len(vertices)/verticesPerCell)))
	for i, v := range vertices {
		if j.StoppedAt(i) {
			return 0, j.Err()
		}
		f.hashes[i] = g.hash(v)
		c, bit := f.cell(f.hashes[i])
		repeats += bits.OnesCount64(c.once & bit)
		c.twice |= c.once & bit
		c.once |= bit
	}
	return repeats, nil
}

func (f *Finder) cell(hash uint64) (c *cell, bit uint64) {
	return &f.filter[int(hash>>32)&(len(f.filter)-1)], 1 << (hash % 64)
}

func (g *Graph) hash(v int32) (hash uint64) {
	if g.Color != nil {
		hash = mix(0, uint64(g.Color[v]))
	}
	for _, w := range g.Rows.Row(int(v)) {
		if g.Present == nil || g.Present[w] >= 0 {
			hash = mix(hash, uint64(w))
		}
	}
	return hash
}

func mix(hash, x uint64) uint64 {
	hash = (hash + x + 1) * golden
	return hash ^ hash>>32
}

func (g *Graph) areTwins(v, w int32) bool {
	if g.Color != nil && g.Color[v] != g.Color[w] {
		return false
	}
	a, b := g.Rows.Row(int(v)), g.Rows.Row(int(w))
	if g.Present == nil {
		return slices.Equal(a, b)
	}
	for {
		a, b = g.skipDeleted(a), g.skipDeleted(b)
		if len(a) == 0 || len(b) == 0 {
			return len(a) == len(b)
		}
		if a[0] != b[0] {
			return false
		}
		a, b = a[1:], b[1:]
	}
}

func (g *Graph) skipDeleted(list []int32) []int32 {
	for len(list) > 0 && g.Present[list[0]] < 0 {
		list = list[1:]
	}
	return list
}

// zeroed returns n zeros, in the space of s if they fit.
func zeroed[T any](s []T, n int) []T {
	if n > cap(s) {
		return make([]T, n)
	}
	clear(s[:n])
	return s[:n]
}
