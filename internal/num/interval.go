package num

// An Interval encloses a positive number. Its operations round outwards.
type Interval struct{ Lo, Hi Float }

// outwards is a relative widening that covers its own rounding and two more.
const outwards = 4 * Roundoff

// Point returns the interval that holds x alone.
func Point(x Float) Interval { return Interval{x, x} }

// ExpInterval returns an interval that holds e^x for every x in [lo, hi].
func ExpInterval(lo, hi float64) Interval {
	return Interval{Point(WideExp(lo)).Widened(2 * ExpError(lo)).Lo, Point(WideExp(hi)).Widened(2 * ExpError(hi)).Hi}
}

// Widened returns a with its ends moved out by the factors 1 ± share, for a share
// below 1.
func (a Interval) Widened(share float64) Interval {
	return Interval{a.Lo.Times(1 - (float64(share) + outwards)), a.Hi.Times(1 + (float64(share) + outwards))}
}

// Mul encloses the product.
func (a Interval) Mul(b Interval) Interval {
	return Interval{a.Lo.Mul(b.Lo), a.Hi.Mul(b.Hi)}.Widened(0)
}

// Cut returns the part of a that lies within bounds, or the nearer end of bounds
// if there is none.
func (a Interval) Cut(bounds Interval) Interval {
	return Interval{bounds.Clamp(a.Lo), bounds.Clamp(a.Hi)}
}

// Clamp returns the point of a that is nearest to x.
func (a Interval) Clamp(x Float) Float { return Min(Max(x, a.Lo), a.Hi) }

// Width returns about ln(Hi/Lo).
func (a Interval) Width() float64 { return a.Hi.Quo(a.Lo).Log() }

// Middle returns about the geometric mean of the ends.
func (a Interval) Middle() Float { return a.Clamp(a.Lo.Mul(a.Hi).Sqrt()) }

// Logs encloses the natural logarithm.
func (a Interval) Logs() (lo, hi float64) {
	lo, hi = a.Lo.Log(), a.Hi.Log()
	// The error of Log is relative, so each end moves out by its magnitude, whatever its sign.
	return lo - float64(2*ElementaryError*max(lo, -lo)), hi + float64(2*ElementaryError*max(hi, -hi))
}
