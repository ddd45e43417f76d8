package algebra

// Estimates steer the split into shards, which must be the same on every
// machine. So they assume 64-bit words, use no transcendental function, and
// round every product by a conversion, which forbids a fused multiply-add.

// A Mass describes a subgraph. What follows from it is a price or a plan for memory,
// and no count rests on it: the kernels go by the extents of their tables.
type Mass struct {
	// The vertices on each side. In a graph without sides, all are on the right.
	Left, Right int32

	// Pairs is the size of some matching of exclusions in the subgraph. An implication
	// must not count, since both of its ends can be In.
	Pairs int32

	// In a Weighted semiring, the sum of ⌈log₂(Out + |In|)⌉ over the vertices.
	Bits int64
}

// Plus returns the mass of a disjoint union.
func (m Mass) Plus(n Mass) Mass {
	return Mass{m.Left + n.Left, m.Right + n.Right, m.Pairs + n.Pairs, m.Bits + n.Bits}
}

// Times returns the mass of n disjoint copies.
func (m Mass) Times(n int) Mass {
	return Mass{m.Left * int32(n), m.Right * int32(n), m.Pairs * int32(n), m.Bits * int64(n)}
}

// Share returns the mass of a typical subgraph with part/whole of the vertices.
func (m Mass) Share(part, whole int) Mass {
	scaled := func(n int64) int64 { return n * int64(part) / int64(whole) }
	left := int32(scaled(int64(m.Left)))
	// The right side takes the rest, so that the vertices are rounded down only once.
	return Mass{Left: left, Right: int32(scaled(int64(m.Len()))) - left, Bits: scaled(m.Bits)}
}

// Len returns the number of vertices.
func (m Mass) Len() int { return int(m.Left) + int(m.Right) }

const wordBits, wordBytes = 64, 8

// A shape estimates an element: its terms in x and in y, the 64-bit words of each, and
// the further words that its head is as dear as.
type shape struct{ rows, cols, limbs, head float64 }

func (s shape) words() float64 { return float64(float64(s.rows*s.cols) * s.limbs) }

func shapeOf(e Extent) shape {
	return shape{rows: float64(e.Rows), cols: float64(e.Cols), limbs: float64(e.limbs())}
}

// Bytes bounds the size of a cell for the sum over a subgraph of mass m, whatever its
// edges are.
func (a *Semiring) Bytes(m Mass) float64 { return a.numbers.bytes(m) }

// Words estimates the 64-bit words that such a cell really takes.
func (a *Semiring) Words(m Mass) float64 {
	s := a.numbers.shape(m)
	return s.head + s.words()
}

// The steps of an operation on Values, beyond its arithmetic. The calibrate
// command sets them against the clock.
const (
	wordWork       = 3   // where the result fits one word
	allocationWork = 220 // to make a cell for any other result
	freshWordWork  = 3   // to clear, measure and collect each word of that cell
)

// SumWork estimates the steps of an Add whose result is a sum over mass m.
func (a *Semiring) SumWork(m Mass) float64 {
	words := a.Words(m)
	if words == 1 && a.IsScalar() {
		return wordWork
	}
	return allocationWork + float64(freshWordWork*words) + float64(2*AddWork(words))
}

// ProductWork estimates the steps of a Mul of the sums over masses m and n.
func (a *Semiring) ProductWork(m, n Mass) float64 {
	words := a.Words(m.Plus(n))
	if words == 1 && a.IsScalar() {
		return wordWork
	}
	return allocationWork + float64(freshWordWork*words) + a.MulCost(m, n).Work
}

// HeldBytes estimates the memory that a Value for a sum over mass m points to.
func (a *Semiring) HeldBytes(m Mass) float64 {
	const headerBytes = 112 // a Table, on a 64-bit machine
	if a.Words(m) == 1 && a.IsScalar() {
		return 0
	}
	return headerBytes + float64(wordBytes*a.Words(m))
}
