package dense

import (
	"math"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/exact/problem"
	"github.com/sharpbis/bis/internal/num"
)

// FirstEntries returns the entries of the tables of the vertices that come before all
// their neighbours in an order. Under exclusions alone they need none, and so an
// ordering.Draft does not count them.
func FirstEntries(g *problem.Shape, order []int32) (entries float64) {
	if g.Links == nil {
		return 0
	}
	reached := make([]bool, g.Len())
	for _, v := range order {
		if !reached[v] && hasImplication(g, v) {
			entries += math.Ldexp(1, min(g.Degree(v), maxClass)) // a wider order is of no use
		}
		// A bucket gets a factor exactly if its vertex has an earlier neighbour.
		for _, w := range g.Neighbors(v) {
			reached[w] = true
		}
	}
	return entries
}

// EntryBytes estimates an entry of a table for a core of the given mass, on a
// processor with the widest cells.
func EntryBytes(a *algebra.Semiring, m algebra.Mass) float64 {
	if primes, points := residues(a, m); primes*points <= wideLanes {
		return narrowLanes * laneBytes
	}
	return wideCellBytes
}

// maxResidues bounds the primes times the points, and so the memory beside the tables.
const maxResidues = 1 << 20

// Serves reports whether Sum can do a core of the given mass.
func Serves(a *algebra.Semiring, m algebra.Mass) bool {
	if !a.IsUnivariate() {
		return false
	}
	primes, points := residues(a, m)
	return primes*points <= maxResidues
}

// residues estimates how many primes and points a core of the given mass takes.
func residues(a *algebra.Semiring, m algebra.Mass) (primes, points float64) {
	// The spanning tree's bounds come to about this share of those for no edges.
	const kept, of = 4, 5
	bits := int64(m.Len()) * kept / of
	if m.Bits > 0 {
		bits = m.Bits
	}
	crt := num.CRT{Limit: primeLimit}
	return float64(crt.Moduli(bits)), float64(1 + int64(a.Degree(m))*kept/of)
}

// Runs estimates how often the program runs for a core of the given mass. Prices are
// the same on every processor, so where cells may be wide it takes a mean.
func Runs(a *algebra.Semiring, m algebra.Mass) float64 {
	const alwaysNarrow, meanShare = wideLanes / narrowLanes, 0.6
	primes, points := residues(a, m)
	runs := float64((int64(primes*points) + narrowLanes - 1) / narrowLanes)
	return min(runs, alwaysNarrow) + float64(meanShare*max(0, runs-alwaysNarrow))
}

// LiftWork estimates the steps to evaluate the weights of such a core, and to put
// its sum together.
func LiftWork(a *algebra.Semiring, m algebra.Mass) float64 {
	const stepsPerResidue, stepsPerPrime, stepsPerPoint = 1000, 10, 4
	primes, points := residues(a, m)
	// Remaindering is quadratic in the primes, and interpolation in the points.
	each := stepsPerResidue + float64(stepsPerPrime*primes) + float64(stepsPerPoint*points)
	return float64(float64(primes*points) * each)
}
