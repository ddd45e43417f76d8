package ordering

import (
	"math"
	"slices"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/graph/csr"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/num"
)

// A logSize is log₂ of a number of states, in units of 1/logUnit.
type logSize = int32

const logUnit = 256

// A bitsByDegree estimates what a vertex adds to log₂ of the allowed subsets of a
// separator, from its degree within the separator.
type bitsByDegree [MaxSeparator + 2]logSize

// bitsFor returns the estimates for a core.
func bitsFor(core *problem.Graph) (table bitsByDegree) {
	// The first values are those of a point, an edge, a long path and the honeycomb and
	// square lattices. The limit is 1/2, since one side is always free.
	known := [...]logSize{256, 204, 178, 162, 151, 144, 139, 135, 133, 131, 130}
	for degree := range table {
		table[degree] = known[min(degree, len(known)-1)]
	}
	// Under implications, the vertices that are no links of a chain form two sides too.
	if core.HasSides() || core.Links != nil {
		return table
	}
	// With no free side the values keep falling. They lie between that of a regular tree,
	// which a random graph comes near and the root fits, and that of a clique.
	closed := clustering(&core.Rows)
	for degree := 2; degree < len(table); degree++ {
		d := float64(degree)
		tree := min(float64(table[degree]), logUnit/math.Sqrt((2+d)/2))
		clique := logUnit * num.Log(d+2) / float64(math.Ln2*(d+1))
		table[degree] = logSize(tree - float64(closed*(tree-clique)))
	}
	return table
}

// clustering estimates the chance that two neighbours of a vertex are adjacent. It asks
// only about the first neighbour and each other, and so takes about linear time.
func clustering(g *csr.Rows) float64 {
	pairs, closed := 1, 0
	for v := range int32(g.Len()) {
		neighbors := g.Neighbors(v)
		for _, w := range neighbors[min(1, len(neighbors)):] {
			pairs++
			if _, adjacent := slices.BinarySearch(g.Neighbors(neighbors[0]), w); adjacent {
				closed++
			}
		}
	}
	return float64(closed) / float64(pairs)
}

// linkBits is what a vertex adds if it binds neighbours in the separator both when it is
// In and when it is Out, as a link of a chain does. In a chain of six that is 0.3 bits,
// and in the product of two such chains 0.25.
const linkBits = 72

// states returns about 2^(size/logUnit).
func states(size logSize) float64 {
	fraction := float64(size%logUnit) / logUnit
	// The whole part goes into the exponent, and a parabola through 1 and 2 does the rest.
	whole := math.Float64frombits(uint64(1023+min(size/logUnit, 900)) << 52)
	return float64(whole * (1 + float64(fraction*(0.66+float64(0.34*fraction)))))
}

// StepWork is what a step costs before its first entry.
const StepWork = 900

// A model prices the steps of a sweep over one core.
type model struct {
	core  *problem.Graph
	bits  bitsByDegree
	mass  []int32   // original vertices in each vertex
	words []float64 // of an entry, by the mass of its subtree >> shift
	shift uint
}

func newModel(core *problem.Graph, a *algebra.Semiring) *model {
	m := &model{core: core, bits: bitsFor(core), mass: make([]int32, core.Len())}
	for v := range int32(core.Len()) {
		m.mass[v] = int32(core.Mass(v).Len())
	}
	total := core.TotalMass()
	// Where much is folded, masses are rounded, so that the table stays short.
	for total.Len()>>m.shift > 4*core.Len() || total.Len()>>m.shift > 1<<14 {
		m.shift++
	}
	m.words = make([]float64, total.Len()>>m.shift+1)
	for i := range m.words {
		m.words[i] = a.Words(total.Share(i<<m.shift, total.Len()))
	}
	return m
}

// vertexBits estimates what a vertex adds to the size of a separator, from the neighbours
// there that it binds when it is Out, and when it is In.
func (m *model) vertexBits(ifOut, ifIn int) logSize {
	if ifOut > 0 && ifIn > 0 {
		return linkBits
	}
	return m.bits[min(ifOut+ifIn, MaxSeparator)]
}

// inputs sums up the tables that the elimination of a vertex multiplies.
type inputs struct{ count, mass, heaviest int32 }

func (in *inputs) add(mass int32) {
	in.count++
	in.mass += mass
	in.heaviest = max(in.heaviest, mass)
}

// own returns the inputs of v before any child's: a folded vertex's weight is a table.
func (m *model) own(v int32) inputs {
	if m.mass[v] == 1 {
		return inputs{mass: 1}
	}
	return inputs{count: 1, mass: m.mass[v], heaviest: m.mass[v]}
}

// price estimates the steps to make a table of the given size from the inputs.
func (m *model) price(size logSize, in inputs) float64 {
	const termsPerEntry = 1.6 // the vertex is out, and mostly can be in
	const storesPerTerm = 0.3 // of a word, given that steps fuse
	words := m.words[in.mass>>m.shift]
	each := algebra.AddWork(words) + float64(storesPerTerm*words)
	if in.count > 1 {
		// The lighter inputs are joined first, on smaller tables, so one product counts.
		each += algebra.MulWork(m.words[in.heaviest>>m.shift], m.words[(in.mass-in.heaviest)>>m.shift])
		each += float64(in.count - 2)
	}
	return float64(states(size) * float64(termsPerEntry*each))
}

// work estimates the steps of the whole sweep, or +Inf if j ends.
func (m *model) work(j *job.Job, f *Forest) float64 {
	n := len(f.Order)
	in, sum := make([]inputs, n), StepWork*float64(n)
	for i, v := range f.Order {
		in[i] = m.own(v)
	}
	inSeparatorOf := slices.Repeat([]int32{None}, m.core.Len())
	for i := range int32(n) {
		if j.StoppedAt(int(i)) {
			return math.Inf(1)
		}
		separator := f.Separator(i)
		for _, place := range separator {
			inSeparatorOf[f.Order[place]] = i
		}
		var size logSize
		for _, place := range separator {
			v := f.Order[place]
			var binds [2]int // the neighbours in the separator, by the state of v that binds them
			if neighbors := m.core.Neighbors(v); len(neighbors) <= 8*len(separator) {
				for at, w := range neighbors {
					if inSeparatorOf[w] == i {
						binds[m.core.Link(v, at).Active()]++
					}
				}
			} else { // a hub's row is too long to read for each separator
				for _, other := range separator {
					if at, adjacent := slices.BinarySearch(neighbors, f.Order[other]); adjacent {
						binds[m.core.Link(v, at).Active()]++
					}
				}
			}
			size += m.vertexBits(binds[algebra.Out], binds[algebra.In])
		}
		sum += m.price(size, in[i])
		if parent := f.Parent[i]; parent != None {
			// A parent comes later, so all its inputs are in before it is priced.
			in[parent].add(in[i].mass)
		}
	}
	return sum
}

// roughWork estimates a sweep along a line, from the size of its front alone.
func (m *model) roughWork(order []int32) float64 {
	const typicalDegree, mostVertices = 2, 1200
	seen := make([]bool, len(order))
	var front int32
	var sum float64
	for _, v := range order {
		if seen[v] {
			front--
		}
		seen[v] = true
		for _, w := range m.core.Neighbors(v) {
			if !seen[w] {
				seen[w] = true
				// The front is the vertices that are still to come and touch one that has gone.
				front++
			}
		}
		if front > mostVertices {
			return math.Inf(1)
		}
		sum += states(front * m.bits[typicalDegree])
	}
	return sum
}
