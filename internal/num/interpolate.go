package num

import "github.com/sharpbis/bis/internal/job"

// A Sample is a point X, and the value Y of a polynomial there.
type Sample struct{ X, Y Residue }

// interpolate returns the terms, as words, of the polynomial of least degree through the
// samples, which it overwrites. It goes by way of Newton's form,
//
//	c₀ + (x - x₀)(c₁ + (x - x₁)(c₂ + ...)).
//
// No turn of an inner loop waits for the one before, so the processor overlaps their
// products.
func (f *Field) interpolate(j *job.Job, samples []Sample) ([]uint64, error) {
	poller := j.Poller()
	if f.evenlySpaced(samples) {
		f.forwardDifferences(&poller, samples)
	} else {
		f.dividedDifferences(&poller, samples)
	}
	// The brackets are multiplied out from the innermost, whose terms are in samples[k+1:].
	for k := len(samples) - 2; k >= 0 && !poller.Stopped(len(samples)); k-- {
		f.multiplyOut(samples[k:])
	}
	terms := make([]uint64, len(samples))
	for k, s := range samples {
		terms[k] = f.Word(s.Y)
	}
	return terms, poller.Err()
}

// multiplyOut turns c and the terms of p into the terms of c + (x - X)·p, for the first X.
func (f *Field) multiplyOut(s []Sample) {
	x, last := s[0].X, s[0].Y
	// The factor x moves each term up one place, which is where it already lies.
	for i := 1; i < len(s); i++ {
		next := s[i].Y
		s[i-1].Y = f.Sub(last, f.Mul(x, next))
		last = next
	}
}

func (f *Field) evenlySpaced(s []Sample) bool {
	for i := 2; i < len(s); i++ {
		if f.Sub(s[i].X, s[i-1].X) != f.Sub(s[1].X, s[0].X) {
			return false
		}
	}
	return true
}

// forwardDifferences replaces the values by the c of Newton's form, for points a step h
// apart. Then c_k is the k-th difference over k!·h^k, which takes no products but those.
func (f *Field) forwardDifferences(poller *job.Poller, s []Sample) {
	if len(s) < 2 {
		return
	}
	step := f.Sub(s[1].X, s[0].X)
	divisor := f.one
	for k := 1; k < len(s) && !poller.Stopped(len(s)); k++ {
		// The entries before k are finished, and the others hold differences of order k-1.
		last := s[k-1].Y
		for i := k; i < len(s); i++ {
			next := s[i].Y
			s[i].Y = f.Sub(next, last)
			last = next
		}
		divisor = f.Mul(divisor, f.Mul(f.FromWord(uint64(k)), step))
	}
	// Each divisor is a multiple of the one before, so one inversion serves them all.
	scale := f.Inverse(divisor)
	for k := len(s) - 1; k > 0; k-- {
		s[k].Y = f.Mul(s[k].Y, scale)
		scale = f.Mul(scale, f.Sub(s[k].X, s[0].X))
	}
}

// dividedDifferences does the same for any distinct points.
func (f *Field) dividedDifferences(poller *job.Poller, s []Sample) {
	// At each later point, Y is what the first k terms of the form leave unexplained,
	// and basis is the product of its distances to the first k points.
	basis := make([]Residue, len(s))
	for i := range basis {
		basis[i] = f.one
	}
	for k := 0; k < len(s) && !poller.Stopped(len(s)); k++ {
		// The points are distinct, so the basis is not 0 at its own.
		x, c := s[k].X, f.Mul(s[k].Y, f.Inverse(basis[k]))
		s[k].Y = c
		for i := k + 1; i < len(s); i++ {
			s[i].Y = f.Sub(s[i].Y, f.Mul(c, basis[i]))
			basis[i] = f.Mul(basis[i], f.Sub(s[i].X, x))
		}
	}
}
