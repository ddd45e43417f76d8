package num

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"math/bits"

	"github.com/sharpbis/bis/internal/fault"
	"github.com/sharpbis/bis/internal/job"
)

const (
	wordBits = 64

	// defaultLimit is the largest modulus that a Field or a Modulus has room for.
	defaultLimit = 1 << 63

	// What a prime adds to the product is counted in units of 2^-fractionBits of a bit.
	// Whole bits would waste nearly one for each prime.
	fractionBits = 6
)

// ErrUnlucky is what a pass returns if its prime will not do, as when it would have to
// divide by zero. The pass is then run again with another.
var ErrUnlucky = errors.New("unlucky prime")

// A CRT computes long integers in word arithmetic: it runs a pass modulo one number after
// another, and joins the residues by the Chinese remainder theorem. The number of passes
// follows from a bound that the caller has proven, and never from the residues.
//
// The zero value uses the largest primes below 2⁶³. A CRT keeps the primes that it has found,
// which take some microseconds each, so a caller with many small sums keeps the CRT. It is
// for one goroutine, and Limit and Wraps must not change after its first use.
type CRT struct {
	Limit  uint64 // if not 0, the primes are the largest below this: 2¹⁶ to 2⁶³
	Wraps  bool   // the first modulus is 2⁶⁴, which needs no reduction; not for Polynomial
	Signed bool   // the results may be negative

	// Flush, if not nil, is called after the last pass. Until then a pass may put off
	// writing its results, so that one run of a vector kernel can serve several primes.
	Flush func()

	primes []*prime // in use, falling
	least  uint64   // the last number that was tested
}

// A prime is a modulus, with what Garner's algorithm needs to add its residues to those of
// the moduli before it.
type prime struct {
	Field
	inverse Residue // of their product; 0 until it is first needed
}

// floor returns the number that every prime must reach. It is within 1% of the limit.
func (c *CRT) floor() uint64 {
	limit := cmp.Or(c.Limit, defaultLimit)
	return limit - limit>>(fractionBits+1)
}

// Moduli returns the number of moduli that determine an integer of magnitude below 2^size.
// It does not look for them, so it serves for prices.
func (c *CRT) Moduli(size int64) int {
	// The range from -2^size to 2^size is twice as long.
	if c.Signed {
		size++
	}
	free := 0
	if c.Wraps {
		free = 1
		size = max(size-wordBits, 0)
	}
	// The bits after the leading one bound the logarithm's fraction from below, since
	// log₂(1+x) ≥ x between 0 and 1.
	whole := bits.Len64(c.floor()) - 1
	fraction := c.floor() >> (whole - fractionBits) % (1 << fractionBits)
	each := int64(whole)<<fractionBits + int64(fraction)
	// Even a size of 0 takes a pass, which tells how many integers there are.
	return max(1, free+int((size<<fractionBits+each-1)/each))
}

// Integers returns some integers of magnitude below 2^size. Each pass returns all their
// residues, reduced, in a slice that it does not use again. Its job is its share of j.
func (c *CRT) Integers(
	j *job.Job, size int64, pass func(j *job.Job, m Modulus) ([]uint64, error),
) ([]big.Int, error) {
	residues := make([][]uint64, c.Moduli(size))
	err := c.run(j, len(residues), func(j *job.Job, i int, f *Field) (err error) {
		var m Modulus
		if f != nil {
			m = Modulus(f.modulus)
		}
		residues[i], err = pass(j, m)
		return err
	})
	if err != nil {
		return nil, err
	}
	return c.join(j, residues)
}

// Polynomial returns the terms, lowest first, of a polynomial that has no more than the
// given number of them, each of magnitude below 2^size.
//
// For each prime it calls at with k = 0, 1, ..., terms-1, and a share of j. That sets the
// sample to a point of its choice, other than the prime's earlier ones, and to the value
// there. Evenly spaced points are the quickest to interpolate.
func (c *CRT) Polynomial(
	j *job.Job, size int64, terms int, at func(j *job.Job, f *Field, k int, s *Sample) error,
) ([]big.Int, error) {
	samples := make([][]Sample, c.Moduli(size))
	err := c.run(j, len(samples), func(j *job.Job, i int, f *Field) error {
		// A second try gets new samples, since the first may still have writes pending.
		samples[i] = make([]Sample, terms)
		for k := range samples[i] {
			if err := j.Err(); err != nil {
				return err
			}
			if err := at(share(j, k, terms), f, k, &samples[i][k]); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	// Only now are all the values there, if there is a Flush.
	residues := make([][]uint64, len(samples))
	for i := range samples {
		residues[i], err = c.primes[i].interpolate(j, samples[i])
		if err != nil {
			return nil, err
		}
		samples[i] = nil
	}
	return c.join(j, residues)
}

// share returns the part of j that stands for the i-th of n equal stretches.
func share(j *job.Job, i, n int) *job.Job {
	return j.Part(float64(i)/float64(n), float64(i+1)/float64(n))
}

// run has a pass succeed for each of the first n moduli. The field of 2⁶⁴ is nil.
func (c *CRT) run(j *job.Job, n int, pass func(j *job.Job, i int, f *Field) error) error {
	done := 0
	if c.Wraps {
		// 2⁶⁴ has no stand-in, so this pass cannot be unlucky.
		if err := pass(share(j, 0, n), 0, nil); err != nil {
			return err
		}
		done++
	}
	for used := 0; done < n; {
		if err := j.Err(); err != nil {
			return err
		}
		if used == len(c.primes) && !c.findPrime() {
			return fmt.Errorf("%w: a number is too long for the primes", fault.ErrTooLarge)
		}
		switch err := pass(share(j, done, n), done, &c.primes[used].Field); {
		case errors.Is(err, ErrUnlucky):
			c.primes = c.primes[:used] // the later ones' inverses depend on this one
		case err != nil:
			return err
		default:
			used++
			done++
		}
	}
	if c.Flush != nil {
		c.Flush()
	}
	return nil
}

// findPrime adds the next prime, or reports that none is left above the floor.
func (c *CRT) findPrime() bool {
	// The search goes on below the last candidate, so an unlucky prime never comes back.
	c.least = cmp.Or(c.least, cmp.Or(c.Limit, defaultLimit)|1)
	for c.least-2 >= c.floor() {
		c.least -= 2
		if f := NewField(c.least); f.IsPrime() {
			c.primes = append(c.primes, &prime{Field: f})
			return true
		}
	}
	return false
}

// join returns the integers that have the given residues, a row for each modulus, by
// Garner's algorithm.
func (c *CRT) join(j *job.Job, residues [][]uint64) ([]big.Int, error) {
	numbers := make([]big.Int, len(residues[0]))
	// Under the first modulus alone, the least integer with a residue is the residue.
	for k, r := range residues[0] {
		numbers[k].SetUint64(r)
	}
	var product, word, term big.Int // product is that of the moduli so far
	later := c.primes
	if c.Wraps {
		product.SetBit(&product, wordBits, 1)
	} else {
		product.SetUint64(later[0].modulus)
		later = later[1:]
	}
	poller := j.Poller()
	for i, row := range residues[1:] {
		p := later[i]
		// It is the same in every later call, since the earlier moduli are.
		if p.inverse == 0 {
			p.inverse = p.Inverse(p.FromInt(&product))
		}
		for k, r := range row {
			const stepsPerWord = 8
			if poller.Stopped(stepsPerWord * (i + 1)) {
				return nil, poller.Err()
			}
			// A multiple of the product leaves the earlier residues as they are, and
			// one such multiple puts this residue right.
			n := &numbers[k]
			word.SetUint64(p.Word(p.Mul(p.Sub(p.FromWord(r), p.FromInt(n)), p.inverse)))
			n.Add(n, term.Mul(&product, &word))
		}
		product.Set(term.Mul(&product, word.SetUint64(p.modulus)))
	}
	if c.Signed {
		// Moduli has left room for the sign, so the upper half stands for the negatives.
		half := term.Rsh(&product, 1)
		for k := range numbers {
			if n := &numbers[k]; n.Cmp(half) > 0 {
				n.Sub(n, &product)
			}
		}
	}
	return numbers, nil
}
