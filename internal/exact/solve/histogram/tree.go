package histogram

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/job"
)

// A Tree is a Sum with its partial sums, from which to draw. What was counted is
// not kept, so it comes in chunks with a histogram each: whatever is drawn can be
// found by counting one chunk again. A Tree is safe for concurrent use.
type Tree struct {
	Sum    algebra.Value
	root   *node
	chunks [][]Bin
}

// A node is a bin, or the sum of two terms whose Y is a child's value.
type node struct {
	bin      Bin
	terms    [2]algebra.Term
	children [2]*node
}

// NewTree evaluates the histograms of the chunks together.
func (l Layout) NewTree(j *job.Job, a *algebra.Semiring, weigh Weigh, chunks [][]Bin) (Tree, error) {
	e := l.newEvaluator(j, a, weigh)
	e.keepNodes = true
	sum, root := e.digit(mergedAll(j, chunks), 0, 0)
	return Tree{sum, root, chunks}, j.Err()
}

func mergedAll(j *job.Job, chunks [][]Bin) []Bin {
	switch {
	case len(chunks) == 0 || j.Err() != nil:
		return nil
	case len(chunks) == 1:
		return chunks[0]
	}
	// Merging by halves copies each bin log₂(chunks) times.
	half := len(chunks) / 2
	return Merged(mergedAll(j, chunks[:half]), mergedAll(j, chunks[half:]))
}

// Draw picks one of the things counted, in proportion to its part in the coefficient
// of y^degree, which must not be 0. It returns its chunk, its key, and how many of
// that key come before it in the chunk. Where the chunks are cut changes no draw.
func (t Tree) Draw(rng *rand.Rand, degree int) (chunk int, key, rank uint64) {
	at := t.root
	for at.children != [2]*node{} {
		// The factor of a half takes its share of the degree, and the rest goes down.
		var half int
		half, _, degree = algebra.Choose(rng, degree, at.terms[:]...)
		at = at.children[half]
	}
	// All that have one key weigh the same. The rank is among all the chunks, in their
	// order, which is why the cuts between them do not matter.
	key, rank = at.bin.Key, rng.Uint64N(at.bin.Count)
	for ; ; chunk++ {
		bins := t.chunks[chunk]
		i, ok := slices.BinarySearchFunc(bins, key, func(b Bin, key uint64) int { return cmp.Compare(b.Key, key) })
		if !ok {
			continue
		}
		if rank < bins[i].Count {
			return chunk, key, rank
		}
		rank -= bins[i].Count
	}
}
