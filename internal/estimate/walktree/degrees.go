package walktree

import (
	"math"

	"github.com/sharpbis/bis/internal/graph/adjacency"
	"github.com/sharpbis/bis/internal/job"
	"github.com/sharpbis/bis/internal/num"
)

// byDegrees brackets the count in one pass. It matters on dense graphs, where
// the walk tree says next to nothing.
//
// Below, every subset of one class is independent. Above, each edge with end
// degrees p and q gives a factor (2^p + 2^q - 1)^(1/pq), by Sah, Sawhney, Stoner
// and Zhao, "The number of independent sets in an irregular graph". An isolated
// vertex doubles both.
func byDegrees(j *job.Job, a *adjacency.Graph) (num.Interval, error) {
	var (
		isolated [2]int64
		exponent float64
		p, q     int
		term     float64 // the logarithm of the factor for p and q
	)
	for u := range int32(a.Len()) {
		if j.StoppedAt(int(u)) {
			return num.Interval{}, j.Err()
		}
		if !a.IsLeft(u) {
			if a.Degree(u) == 0 {
				isolated[1]++
			}
			continue
		}
		if a.Degree(u) == 0 {
			isolated[0]++
		}
		for _, v := range a.Neighbors(u) {
			if p != a.Degree(u) || q != a.Degree(v) {
				p, q = a.Degree(u), a.Degree(v)
				high, low := max(p, q), min(p, q)
				term = float64(high) + num.Log1p(math.Ldexp(1, low-high)-math.Ldexp(1, -high))/math.Ln2
				term /= float64(p) * float64(q)
			}
			exponent += term
		}
	}
	// One rounding an edge, and ample room for the errors of Log1p and Exp.
	const library = 0x1p-40
	whole, part := math.Modf(float64(exponent * (1 + library + float64(2*num.Roundoff*float64(a.NumEdges())))))
	hi := num.Pow2(int64(whole)).Times(num.Exp(part*math.Ln2) * (1 + library))

	left, right := int64(a.Left)-isolated[0], int64(a.Right)-isolated[1]
	high, low := max(left, right), min(left, right)
	share := 1 + num.Pow2(low-high).Float64() - num.Pow2(-high).Float64()
	lo := num.Pow2(high).Times(share * down)

	doubling := num.Pow2(isolated[0] + isolated[1])
	return num.Interval{Lo: lo.Mul(doubling), Hi: hi.Mul(doubling)}, nil
}
