package hom

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/num"
	"github.com/sharpbis/bis/internal/pattern/colored"
)

const (
	// maxCore is the largest core that is planned: planning is quadratic in it.
	maxCore = 1 << 11

	// foldChunk is how many host vertices a worker takes at a time in a fold.
	foldChunk = 1 << 12

	// serialWork is the work below which a second worker costs more than it saves.
	serialWork = 1e5

	edgeWork   = 3   // steps to add one neighbour's weight
	weightWork = 100 // steps to set up the weights of one pattern vertex

	weightBytes = 8

	// removed is the degree of a vertex that has been folded away.
	removed = -1
)

// A component is a connected pattern, planned for one host.
type component struct {
	host    *Host
	pattern *colored.Graph
	folds   []fold
	core    []int32 // the pattern vertices that no fold removes
	search  *search // nil if the core is one vertex
	bits    int64   // the count is below 2 to this power
	cost    job.Cost
}

// A fold removes a leaf, and moves its weight to its neighbour.
type fold struct{ leaf, into int32 }

func newComponent(j *job.Job, h *Host, pattern *colored.Graph) (*component, error) {
	c := &component{host: h, pattern: pattern}
	weights := c.peel()

	// The first vertex has at most n images and each later one at most Δ.
	later := int64(len(pattern.Color) - 1)
	c.bits = int64(bits.Len(uint(h.len))) + later*int64(bits.Len(uint(max(h.maxDegree-1, 0))))

	n := float64(h.g.Len())
	c.cost = job.Cost{
		Work:   float64(pattern.Len())*(weightWork+n) + float64(len(c.folds))*edgeWork*(n+float64(len(h.g.Adjacent))),
		Memory: weightBytes * n * float64(weights),
	}
	switch {
	case len(c.core) > maxCore:
		c.cost.Work = math.Inf(1)
	case len(c.core) > 1:
		core, err := pattern.Induced(j, c.core)
		if err != nil {
			return nil, err
		}
		c.search = newSearch(h, core, topSets(j, pattern, c.core))
		cost, err := c.search.estimate(j)
		if err != nil {
			return nil, err
		}
		c.cost.Work += cost.Work
		c.cost.Memory += cost.Memory
	}
	c.cost.Work *= float64(newCRT().Moduli(c.bits))
	return c, j.Err()
}

// peel lists the folds and the core. It returns the most vectors of weights that
// are held at once.
func (c *component) peel() (peak int) {
	n := int32(c.pattern.Len())
	degree := make([]int, n) // among the vertices that remain
	for v := range n {
		degree[v] = c.pattern.Degree(v)
	}
	live := 0
	for start := range n {
		for leaf := start; degree[leaf] == 1; {
			f := fold{leaf: leaf}
			for _, w := range c.pattern.Neighbors(leaf) {
				if degree[w] > 0 {
					f.into = w
				}
			}
			for _, v := range [2]int32{f.leaf, f.into} {
				if degree[v] == c.pattern.Degree(v) {
					live++ // its first fold
				}
			}
			peak = max(peak, live)
			live--
			c.folds = append(c.folds, f)
			degree[leaf] = removed
			degree[f.into]--
			leaf = f.into
		}
	}
	for v := range n {
		if degree[v] != removed {
			c.core = append(c.core, v)
		}
	}
	return peak + len(c.core)
}

// count returns the number of homomorphisms, where each host vertex stands for
// the given number of twins.
func (c *component) count(j *job.Job, size []int32) (*big.Int, error) {
	counts, err := newCRT().Integers(j, c.bits, func(part *job.Job, m num.Modulus) ([]uint64, error) {
		if c.cost.Work < serialWork {
			part.Workers = 1
		}
		defer part.Report(1)
		residue, err := c.residue(part, m, size)
		return []uint64{residue}, err
	})
	if err != nil {
		return nil, err
	}
	return &counts[0], nil
}

// newCRT begins with 2⁶⁴, which holds most counts and needs no reduction.
func newCRT() *num.CRT { return &num.CRT{Wraps: true} }

func (c *component) residue(j *job.Job, m num.Modulus, size []int32) (uint64, error) {
	// weight[v][w] counts the ways to map v to w, with all that is folded into v.
	weight := make([][]uint64, c.pattern.Len())
	var spare []uint64
	weightOf := func(v int32) []uint64 {
		if weight[v] == nil {
			weight[v] = c.host.weights(spare, c.pattern.Color[v], size)
			spare = nil
		}
		return weight[v]
	}
	for _, f := range c.folds {
		if err := c.host.fold(j, m, weightOf(f.leaf), weightOf(f.into)); err != nil {
			return 0, err
		}
		spare = weight[f.leaf]
		weight[f.leaf] = nil
	}
	core := make([][]uint64, len(c.core))
	for i, v := range c.core {
		core[i] = weightOf(v)
	}
	if c.search != nil {
		return c.search.run(j, m, core)
	}
	var sum uint64
	for _, w := range core[0] {
		sum = m.Add(sum, w)
	}
	return sum, j.Err()
}

// weights returns the sizes of the vertices of one colour, and 0 for the others.
// It uses the buffer unless that is nil.
func (h *Host) weights(buffer []uint64, color int, size []int32) []uint64 {
	if buffer == nil {
		buffer = make([]uint64, len(size))
	}
	for w, s := range size {
		buffer[w] = 0
		if h.g.Color[w] == color {
			buffer[w] = uint64(s)
		}
	}
	return buffer
}

// fold multiplies each vertex's weight by the leaf's weight on its neighbours.
func (h *Host) fold(j *job.Job, m num.Modulus, leaf, into []uint64) error {
	return j.Each((len(into)+foldChunk-1)/foldChunk, func(_, chunk int) error {
		for v := chunk * foldChunk; v < min((chunk+1)*foldChunk, len(into)); v++ {
			if into[v] == 0 {
				continue
			}
			var sum uint64
			for _, w := range h.g.Row(v) {
				sum = m.Add(sum, leaf[w])
			}
			into[v] = m.Mul(into[v], sum)
		}
		return nil
	})
}
