package algebra

// The steps of an operation on Values, beyond its arithmetic. The calibrate
// command sets them against the clock.
const (
	wordWork       = 3   // where the result fits one word
	allocationWork = 220 // to make a cell for any other result
	freshWordWork  = 3   // to clear, measure and collect each word of that cell
)

// Times returns the mass of n disjoint copies.
func (m Mass) Times(n int) Mass {
	return Mass{Left: m.Left * int32(n), Right: m.Right * int32(n), Pairs: m.Pairs * int32(n), Bits: m.Bits * int64(n)}
}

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
	const headerBytes = 112
	if a.Words(m) == 1 && a.IsScalar() {
		return 0
	}
	return headerBytes + float64(wordBytes*a.Words(m))
}
