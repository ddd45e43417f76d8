package series

import (
	"math/big"
	"math/bits"

	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/num"
)

const wordBits, wordBytes = 64, 8

// A bound holds for the power sums, up to some order, of a live graph and of all its
// induced subgraphs, and for the difference of any two of them.
type bound struct {
	slope int   // see ring
	bits  int64 // every coefficient is below 2^bits in magnitude
}

// newCRT returns the driver of the passes. Most calls need only the first, modulo 2^64.
func newCRT() *num.CRT { return &num.CRT{Wraps: true, Signed: true} }

// passes returns the number of moduli that b asks for.
func (b bound) passes() int { return newCRT().Moduli(b.bits) }

// lift runs pass in as many rings as b asks for, and returns the series that has
// those residues.
func (b bound) lift(
	j *job.Job, crt *num.CRT, order int, pass func(*job.Job, ring) ([]uint64, error),
) (expansion, error) {
	values, err := crt.Integers(j, b.bits, func(j *job.Job, m num.Modulus) ([]uint64, error) {
		return pass(j, ring{m, b.slope})
	})
	if err != nil {
		return nil, err
	}
	e, layout := make(expansion, order+1), ring{slope: b.slope}
	for n := range e {
		// The layout has room for the largest degree at every pick, which few sets reach.
		from, to := layout.size(n-1), layout.size(n)
		for to > from && values[to-1].Sign() == 0 {
			to--
		}
		e[n] = values[from:to:to] // capped, so that growing it spares the next one
	}
	return e, nil
}

// boundOf returns the bound for g without the vertices of negative degree.
func boundOf(g *adjacency.Graph, degree []int32, m model) bound {
	b := roughBound(g, degree, m)
	// The sharper bound takes a pass over the edges, and cannot save the only modulus.
	if b.passes() > 1 {
		b.bits = int64(sumBound(g, degree, m).BitLen()) + 1 // one more for a difference
	}
	return b
}

// roughBound is boundOf from the largest degrees alone.
func roughBound(g *adjacency.Graph, degree []int32, m model) (b bound) {
	const e = 3 // rounded up: the k^(k-1)/k! of sumBound is below e^(k-1)
	left, right := largest(degree[:g.Left]), largest(degree[g.Left:])
	growth := e * (uint64(max(left, right)) + 1)
	if m.leftOnly {
		b.slope = max(int(left), 1) // a ring of slope 0 has no y at all
		growth = 2 * e * (uint64(left)*uint64(right) + 1)
	}
	b.bits = int64(bits.Len(uint(g.Len())) + (m.order-1)*bits.Len64(growth) + 1)
	return b
}

func largest(degree []int32) (most int32) {
	for _, d := range degree {
		most = max(most, d)
	}
	return most
}

// sumBound bounds every coefficient of the power sums up to order k, by
// k^(k-1)/k! times the sum over vertices of reach^(k-1). See docs/series.md.
func sumBound(g *adjacency.Graph, degree []int32, m model) *big.Int {
	// The vertices are tallied by reach, so that each long power is taken only once.
	const smallReach = 256
	var common [smallReach]int64 // where a map would be slow
	vertices := make(map[int64]int64)
	for v := range int32(g.Len()) {
		if degree[v] < 0 || !m.counted(g.IsLeft(v)) {
			continue
		}
		reach := 1 + int64(degree[v])
		if m.leftOnly {
			// Each path of two edges joins v to a left vertex, by two kinds of edge.
			reach = 2
			for _, u := range g.Neighbors(v) {
				reach += 2 * int64(max(degree[u]-1, 0))
			}
		}
		if reach < smallReach {
			common[reach]++
		} else {
			vertices[reach]++
		}
	}
	for reach, count := range common {
		if count > 0 {
			vertices[int64(reach)] = count
		}
	}
	k := int64(m.order)
	var sum, term big.Int
	for reach, count := range vertices {
		term.Exp(big.NewInt(reach*k), big.NewInt(k-1), nil)
		sum.Add(&sum, term.Mul(&term, big.NewInt(count)))
	}
	// The coefficients are integers, so the quotient may be rounded down.
	return sum.Quo(&sum, term.MulRange(1, k))
}
