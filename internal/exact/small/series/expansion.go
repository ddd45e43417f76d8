package series

import (
	"math/big"

	"github.com/sharpbis/bis/internal/job"
)

// A polynomial in y has exact coefficients, the lowest power first.
type polynomial []big.Int

// An expansion is an exact power series in x, cut at its length.
type expansion []polynomial

func constant(c int64) polynomial {
	p := make(polynomial, 1)
	p[0].SetInt64(c)
	return p
}

func (p *polynomial) grow(length int) {
	if length > len(*p) {
		*p = append(*p, make(polynomial, length-len(*p))...)
	}
}

// add adds y^shift q to p.
func (p *polynomial) add(q polynomial, shift int) {
	p.grow(shift + len(q))
	for i := range q {
		sum := &(*p)[shift+i]
		sum.Add(sum, &q[i])
	}
}

// subtract takes q from p.
func (p *polynomial) subtract(q polynomial) {
	p.grow(len(q))
	for i := range q {
		(*p)[i].Sub(&(*p)[i], &q[i])
	}
}

// addProduct adds y^shift a b to p.
func (p *polynomial) addProduct(j *job.Job, a, b polynomial, shift int) error {
	p.grow(shift + len(a) + len(b) - 1)
	var term big.Int
	for i := range a {
		// A set has at least its least degree in neighbours, so the low terms are often 0.
		if a[i].Sign() == 0 {
			continue
		}
		if err := j.Err(); err != nil {
			return err
		}
		for k := range b {
			if b[k].Sign() != 0 {
				sum := &(*p)[shift+i+k]
				sum.Add(sum, term.Mul(&a[i], &b[k]))
			}
		}
	}
	return nil
}

// add adds f to e, which is at least as long.
func (e expansion) add(f expansion) {
	for i, p := range f {
		e[i].add(p, 0)
	}
}

// exponential returns the series Z with constant term 1 for which x Z'/Z is
// sums, by Newton's identities.
func exponential(j *job.Job, sums expansion) (expansion, error) {
	z := make(expansion, len(sums))
	z[0] = constant(1)
	var divisor big.Int
	for n := 1; n < len(z); n++ {
		for i := 1; i <= n; i++ {
			if err := z[n].addProduct(j, sums[i], z[n-i], 0); err != nil {
				return nil, err
			}
		}
		// The division is exact, as the result counts sets.
		divisor.SetInt64(int64(n))
		for i := range z[n] {
			z[n][i].Quo(&z[n][i], &divisor)
		}
	}
	return z, nil
}
