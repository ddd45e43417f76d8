package num

import "math"

// Package math's Exp and Log differ in the last bit from one processor to another,
// and promise no accuracy. Those here use only the operations that IEEE 754 fixes.
// Each product is converted, which forbids the compiler to fuse it with a sum.

// ElementaryError bounds the relative error of Exp, Log and Log1p. They lose at
// most eight roundings, a quarter of it.
const ElementaryError = 0x1p-48

const (
	// ln 2 in two parts. The first has 32 bits, so its multiples up to 2^21 are exact.
	ln2High = 0x1.62e42feep-1
	ln2Low  = math.Ln2 - ln2High

	// Past maxArgument either way, e^x is out of the range of a float64.
	maxArgument = 750
)

// Taylor coefficients, the highest first: of e^r for |r| ≤ (ln 2)/2, and of
// atanh(z)/z in z² for |z| ≤ 0.18. The terms left out are below 2^-57.
var (
	expSeries = [...]float64{1.0 / 6227020800, 1.0 / 479001600, 1.0 / 39916800, 1.0 / 3628800, 1.0 / 362880,
		1.0 / 40320, 1.0 / 5040, 1.0 / 720, 1.0 / 120, 1.0 / 24, 1.0 / 6, 1.0 / 2, 1, 1}
	atanhSeries = [...]float64{1.0 / 21, 1.0 / 19, 1.0 / 17, 1.0 / 15, 1.0 / 13, 1.0 / 11, 1.0 / 9, 1.0 / 7, 1.0 / 5, 1.0 / 3, 1}
)

func horner(series []float64, x float64) float64 {
	sum := series[0]
	for _, c := range series[1:] {
		sum = float64(sum*x) + c
	}
	return sum
}

// expParts returns f and k with e^x = f · 2^k.
func expParts(x float64) (f, k float64) {
	// The nearest k leaves at most (ln 2)/2, the range of the series.
	k = math.Floor(float64(x*math.Log2E) + 0.5)
	return horner(expSeries[:], x-float64(k*ln2High)-float64(k*ln2Low)), k
}

// Exp returns e^x. A result below 2^-1022 is only good to 2^-1074.
func Exp(x float64) float64 {
	f, k := expParts(min(max(x, -maxArgument), maxArgument))
	return math.Ldexp(f, int(k))
}

// WideExp returns e^x for a finite x, within a factor of 1 ± ExpError(x).
func WideExp(x float64) Float {
	f, k := expParts(x)
	return normal(f, int64(k))
}

// ExpError bounds the relative error of WideExp(x).
func ExpError(x float64) float64 { return ElementaryError + float64(math.Abs(x)*(2*Roundoff)) }

// Log returns the natural logarithm of x, which must not be negative.
func Log(x float64) float64 {
	if math.IsInf(x, 1) {
		return x
	}
	return NewFloat(x).Log()
}

// Log returns the natural logarithm of x.
func (x Float) Log() float64 {
	if x.IsZero() {
		return math.Inf(-1)
	}
	f, k := x.frac, float64(x.exp)
	// With f between 1/√2 and √2, z is within 0.172. An x near 1 also gets k = 0, so nothing
	// cancels.
	if f < math.Sqrt2/2 {
		f += f
		k--
	}
	return float64(k*math.Ln2) + logRatio((f-1)/(f+1))
}

// Log1p returns ln(1 + x) for x ≥ -1, as accurately for a tiny x as for any.
func Log1p(x float64) float64 {
	const seriesRange = 0.3
	// The series never forms 1 + x, which would round away the low bits of x.
	if math.Abs(x) < seriesRange {
		return logRatio(x / (2 + x))
	}
	return Log(1 + x)
}

// Log1p returns ln(1 + x). A result below 2^-1021 is only good to 2^-1072.
func (x Float) Log1p() float64 {
	// From 1 up, adding 1 loses nothing that matters, and x may be past any float64.
	if x.exp > 0 {
		return x.Add(NewFloat(1)).Log()
	}
	return Log1p(x.Float64())
}

// logRatio returns ln((1 + z)/(1 - z)) for |z| ≤ 0.18.
func logRatio(z float64) float64 { return float64((z + z) * horner(atanhSeries[:], z*z)) }

// Pow returns about x^y for x > 0, for forecasts that must not depend on the processor.
func Pow(x, y float64) float64 {
	// An infinite logarithm times 0 would be NaN.
	if y == 0 {
		return 1
	}
	return Exp(float64(y * Log(x)))
}
