package enumerate

import (
	"errors"
	"maps"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/pattern/canon"
	"github.com/sharpbis/bis/internal/pattern/colored"
)

// ErrFull says that the sets had too many shapes for the limit on memory, or were too
// many to count in a word.
var ErrFull = errors.New("enumerate: the trie is full")

const (
	// maxLabelBits bounds a label, and so a node of the trie.
	maxLabelBits = 16

	// unlisted is the number of vertices at the end of a set that are counted by their labels.
	unlisted = 2

	lookWork = 3 // the work of looking at one vertex
	setSteps = 8 // the steps of taking a vertex, beyond its row
)

// A Census counts the connected sets of up to a given size in one host.
type Census struct {
	g               *colored.Graph // by rising degree
	size, maxDegree int
	colors          []int // ascending; a label holds an index of it
	colorBits       int
}

// NewCensus prepares a census of the host. It returns nil if the host is empty, or the size
// is below 2 or too large for the labels.
func NewCensus(host *colored.Host, size int) *Census {
	c := &Census{g: host.Graph, size: size, maxDegree: host.MaxDegree(), colors: slices.Sorted(maps.Keys(host.ColorCounts()))}
	c.colorBits = bits.Len(uint(len(c.colors) - 1))
	if size < unlisted || host.Len() == 0 || c.colorBits+size-1 > maxLabelBits {
		return nil
	}
	return c
}

// extenderBytes leaves out the trie, which has a limit of its own.
func (c *Census) extenderBytes() float64 {
	const labelAndListBytes = 8
	return labelAndListBytes * float64(c.g.Len())
}

// Estimate returns the cost of Count, from random branches of its search.
func (c *Census) Estimate(j *job.Job) (job.Cost, error) {
	e := c.newExtender(j)
	steps, err := colored.EstimateRoots(j, c.g.Len(), func(root int32, rng *rand.Rand) (float64, int) {
		e.steps = 0
		e.root = root
		e.list[0] = root
		estimate := e.follow(0, 0, 1, rng)
		return estimate, e.steps
	})
	return job.Cost{Work: lookWork * steps, Memory: c.extenderBytes()}, err
}

// Count returns the number of sets that induce each pattern, by canonical key.
func (c *Census) Count(j *job.Job) (map[canon.Key]uint64, error) {
	newExtender := func() *extender { return c.newExtender(j) }
	extenders, err := colored.EachRoot(j, c.g.Len(), c.extenderBytes(), newExtender, func(e *extender, from, to int32) error {
		for e.root = from; e.root < to && e.err == nil; e.root++ {
			e.list[0] = e.root
			e.grow(0, 0, 0, 1)
		}
		return e.err
	})
	if err != nil {
		return nil, err
	}
	counts := map[canon.Key]uint64{}
	labeler := canon.NewLabeler(j)
	for _, e := range extenders {
		if err := e.collect(counts, labeler, new(canon.Pattern), 0); err != nil {
			return nil, err
		}
	}
	return counts, nil
}
