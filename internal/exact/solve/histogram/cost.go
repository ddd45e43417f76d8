package histogram

import (
	"unsafe"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/job"
)

const (
	// stretchWork is what it takes to cut a stretch in two.
	stretchWork = 40

	// resultCopies covers the factors of the last product, its transforms, and
	// the garbage before it.
	resultCopies = 12
)

// Cost estimates Sum for a histogram of the given number of bins, and tells the
// further bytes that a Tree would keep. It is the same on every machine.
func (l Layout) Cost(a *algebra.Semiring, bins float64) (cost job.Cost, treeBytes float64) {
	var inner algebra.Mass // of the digits after d
	for d := len(l) - 1; d >= 0; d-- {
		digit, groups := l[d], l[:d].Keys()
		for half := 1; half <= digit.Size; half *= 2 {
			// Stretches with no bin are skipped, so a level has no more of them than bins.
			stretches := min(bins, float64(groups*float64(digit.Size+1))/float64(2*half))
			factor := digit.Recipe.Mass.Times(half)
			child := inner.Plus(digit.Recipe.Mass.Times(min(half-1, digit.Size-half)))
			// An open vertex weighs nothing yet: its mass is counted with the next digit.
			if digit.Counted == Open {
				factor, child = algebra.Mass{}, inner
			}
			sum, power := child.Plus(factor), digit.Recipe.Mass.Times(half/2)
			cost.Work += float64(stretches * (stretchWork + a.ProductWork(child, factor) + a.SumWork(sum)))
			cost.Work += a.ProductWork(power, power) // the factor is a square, made once for the level
			treeBytes += float64(stretches * (float64(unsafe.Sizeof(node{})) + a.HeldBytes(sum)))
		}
		if digit.Counted != Open {
			inner = inner.Plus(digit.Recipe.Mass.Times(digit.Size))
		}
	}
	cost.Memory = float64(bins*float64(unsafe.Sizeof(Bin{}))) + float64(resultCopies*a.Bytes(inner))
	return cost, treeBytes + float64(bins*float64(unsafe.Sizeof(node{})))
}
