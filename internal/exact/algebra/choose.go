package algebra

import (
	"math/big"
	"math/bits"
	"math/rand/v2"
)

// A Term is the product y^Shift·X·Y. The zero Term is 0.
type Term struct {
	X, Y  Value
	Shift int
}

// Choose draws one of the sets that the coefficient of y^degree in the sum of
// the terms counts, exactly uniformly, and tells which term it came from and
// the degrees that X and Y gave it. The coefficient must not be 0.
func Choose(rng *rand.Rand, degree int, terms ...Term) (term, degreeX, degreeY int) {
	if degree == 0 && len(terms) == 1 { // there is nothing to choose, and so no draw
		return 0, 0, 0
	}
	type outcome struct {
		term, degreeX, degreeY int
		below                  *big.Int // the weight of this outcome and all before it
	}
	var x, y big.Int
	var space [4]outcome // spares an allocation where the outcomes are few
	outcomes := space[:0]
	sum := new(big.Int)
	for i, t := range terms {
		rest := degree - t.Shift
		// Outside these degrees of X, it or Y has no term.
		for d := max(0, rest-t.Y.extent().Cols+1); d <= min(rest, t.X.extent().Cols-1); d++ {
			weight := new(big.Int)
			weight.Mul(t.X.viewCoefficient(&x, 0, d), t.Y.viewCoefficient(&y, 0, rest-d))
			if weight.Sign() > 0 {
				sum = weight.Add(weight, sum)
				outcomes = append(outcomes, outcome{i, d, rest - d, sum})
			}
		}
	}
	if len(outcomes) > 1 {
		for draw := below(rng, sum); draw.Cmp(outcomes[0].below) >= 0; {
			outcomes = outcomes[1:]
		}
	}
	return outcomes[0].term, outcomes[0].degreeX, outcomes[0].degreeY
}

// below draws from [0, n) by rejection, using the generator alike at any word size.
func below(rng *rand.Rand, n *big.Int) *big.Int {
	if n.IsUint64() {
		return new(big.Int).SetUint64(rng.Uint64N(n.Uint64()))
	}
	const wordsPerDraw = 64 / bits.UintSize
	draws := (n.BitLen() + 63) / 64
	for {
		words := make([]big.Word, 0, draws*wordsPerDraw)
		for range draws {
			random := rng.Uint64()
			for i := range wordsPerDraw {
				words = append(words, big.Word(random>>(i*bits.UintSize)))
			}
		}
		draw := new(big.Int).SetBits(words)
		draw.Rsh(draw, uint(64*draws-n.BitLen())) // to the length of n, so at least half pass
		if draw.Cmp(n) < 0 {
			return draw
		}
	}
}

// ChooseState draws the state of a vertex that is free to be Out or In, given
// the degree that it contributes.
func ChooseState(rng *rand.Rand, degree int, w Weight) int {
	state, _, _ := Choose(rng, degree, Term{X: w[Out], Y: Word(1)}, Term{X: w[In], Y: Word(1)})
	return state
}
