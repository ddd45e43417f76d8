package exact

import (
	"math/big"

	"github.com/sharpbis/bis/internal/exact/algebra"
	"github.com/sharpbis/bis/internal/job"
)

// A power is a factor of a denominator.
type power struct {
	base     *big.Int
	exponent int
}

const (
	// batchBits is the length of the bases that are cancelled together. A greatest
	// common divisor takes quadratic time and cannot be stopped; at this length it
	// takes about a millisecond.
	batchBits = 1 << 15

	// The steps of a greatest common divisor: for the call, each word, and each pair
	// of words. A division has only the last.
	gcdCall, gcdWord, gcdPair = 300, 700, 6
	divisionPair              = 0.5
)

// batches cuts some powers into runs whose bases have about batchBits together.
func batches(powers []power) (runs [][]power) {
	var start, length int
	for i, p := range powers {
		length += p.base.BitLen() - 1
		if length >= batchBits || i == len(powers)-1 {
			runs = append(runs, powers[start:i+1])
			start = i + 1
			length = 0
		}
	}
	return runs
}

// fraction returns n over a product of powers in lowest terms, and overwrites n.
// Only the primes of the bases can cancel, so it needs no greatest common divisor of
// two long numbers.
func fraction(j *job.Job, n *big.Int, powers []power) (*big.Rat, error) {
	a := algebra.Total().For(j)
	var reduced []algebra.Value
	for _, batch := range batches(powers) {
		var bases, raised []algebra.Value
		for _, p := range batch {
			// A base of 1 has no prime.
			if p.base.BitLen() > 1 {
				bases = append(bases, algebra.FromInt(p.base))
				raised = append(raised, a.Pow(algebra.FromInt(p.base), p.exponent))
			}
		}
		d := a.MulAll(raised).Int()
		if err := cancel(j, n, d, a.MulAll(bases).Int()); err != nil {
			return nil, err
		}
		reduced = append(reduced, algebra.FromInt(d))
	}
	z := new(big.Rat).SetInt(n)
	if n.Sign() != 0 {
		z.Denom().Set(a.MulAll(reduced).Int()) // a reference to z's own
	}
	return z, j.Err()
}

// cancel divides n and d by their greatest common divisor, given a number that every
// prime of d divides. It squares what it has cancelled, to find high powers quickly.
func cancel(j *job.Job, n, d, common *big.Int) error {
	for j.Err() == nil && n.Sign() != 0 {
		// One operand is always short, so neither call is quadratic in n.
		common.GCD(nil, nil, common, n)
		common.GCD(nil, nil, common, d)
		if common.BitLen() == 1 {
			break
		}
		n.Quo(n, common)
		d.Quo(d, common)
		if common.BitLen() < batchBits {
			common.Mul(common, common)
		}
	}
	return j.Err()
}

// fractionCost estimates fraction, for a numerator about as long as the denominator.
func fractionCost(powers []power) job.Cost {
	const divisions, copies = 2, 4
	var bases, whole float64 // in words
	for _, p := range powers {
		words := float64(p.base.BitLen()-1) / wordBits
		bases += words
		whole += words * float64(p.exponent)
	}
	work := divisions*divisionPair*bases*whole + gcdPair*bases*min(bases, batchBits/wordBits) + algebra.MulWork(whole/2, whole/2)
	return job.Cost{Work: work, Memory: copies * whole * wordBytes}
}
