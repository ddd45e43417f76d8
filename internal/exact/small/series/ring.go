package series

import "github.com/sharpbis/bis/internal/num"

// A ring does arithmetic on power series in x, cut at a given order, whose
// coefficients are polynomials in y over the integers modulo one number.
//
// A series is a flat slice: the coefficient of x^j takes j*slope+1 words.
type ring struct {
	num.Modulus     // 0 for 2^64
	slope       int // the largest left degree, or 0 where there is no y
}

// size returns the number of words in a series cut after x^order.
func (r ring) size(order int) int { return order + 1 + r.slope*(order*(order+1)/2) }

// at returns the coefficient of x^j.
func (r ring) at(a []uint64, j int) []uint64 { return a[r.size(j-1):r.size(j)] }

// reduce turns words that hold signed integers into residues.
func (r ring) reduce(a []uint64) {
	if m := int64(r.Modulus); m != 0 {
		for i, c := range a {
			rest := int64(c) % m
			a[i] = uint64(rest + m&(rest>>63)) // a remainder has the sign of its dividend
		}
	}
}

// one sets a to 1.
func (r ring) one(a []uint64, order int) {
	clear(a[:r.size(order)])
	a[0] = 1
}

// addScaled adds c times b to a, word by word.
func (r ring) addScaled(a, b []uint64, c uint64) {
	a = a[:len(b)] // one check of bounds, and none in the loops
	if r.Modulus == 0 {
		for i, word := range b {
			a[i] += c * word
		}
		return
	}
	for i, word := range b {
		a[i] = r.MulAdd(c, word, a[i])
	}
}

// multiply sets a to a*b. The constant term of b is 1, and b may be cut short.
func (r ring) multiply(a, b []uint64, order int) {
	// From the top down, each term is carried on before anything is added to it.
	for i := order - 1; i >= 0; i-- {
		r.carry(a, b, i, order, false)
	}
}

// divide sets a to a/b. The constant term of b is 1, and b may be cut short.
func (r ring) divide(a, b []uint64, order int) {
	// From the bottom up, each term is already that of the quotient when its turn comes.
	if r == (ring{}) { // the walks for sizes take a third less time without carry's calls
		a = a[:order+1]
		b = b[1:]
		for i := range order {
			c, tail := a[i], a[i+1:]
			for j := range min(len(tail), len(b)) {
				tail[j] -= c * b[j]
			}
		}
		return
	}
	for i := range order {
		r.carry(a, b, i, order, true)
	}
}

// carry adds to a, or subtracts from it, its own term in x^i times b-1.
func (r ring) carry(a, b []uint64, i, order int, subtract bool) {
	for shift, c := range r.at(a, i) {
		if c == 0 { // most powers of y are absent where degrees vary
			continue
		}
		if subtract {
			c = uint64(r.Modulus) - c
		}
		if r.slope == 0 { // without y, all the terms of b are one run
			r.addScaled(a[i+1:], b[1:min(len(b), order-i+1)], c)
			return
		}
		// The coefficient of x^(i+j) is longer than that of x^j by i·slope words.
		from, to, width := 1, r.size(i)+shift, r.slope+1
		for j := 1; i+j <= order && from < len(b); j++ {
			r.addScaled(a[to:], b[from:from+width], c)
			from += width
			to += width + i*r.slope
			width += r.slope
		}
	}
}

// logDerivative sets d to x a'/a. The constant term of a is 1, and a may be
// cut short.
func (r ring) logDerivative(d, a []uint64, order int) {
	clear(d[:r.size(order)]) // a may be cut short, and the quotient is not
	for j, from := 1, 1; j <= order && from < len(a); j++ {
		for end := from + j*r.slope + 1; from < end; from++ {
			d[from] = r.MulAdd(uint64(j), a[from], 0)
		}
	}
	r.divide(d, a, order)
}

// finish turns a into the ratio at a vertex, from 1/Π, where Π is the product of the
// ratios at its neighbours. That is 1 + x y^degree/Π if the vertex carries x, and then 1/Π
// is one order short. Otherwise it is y + (1-y)/Π.
func (r ring) finish(a []uint64, counted bool, degree, order int) {
	switch {
	case r.slope == 0:
		copy(a[1:order+1], a)
	case counted:
		// From the top down, each term has moved on before its place is needed.
		for j := order; j > 0; j-- {
			clear(r.at(a, j))
			copy(r.at(a, j)[degree:], r.at(a, j-1))
		}
	default:
		// The neighbours' ratios lack this vertex, which leaves room for one more power of y.
		for j := 1; j <= order; j++ {
			var below uint64
			p := r.at(a, j)
			for i, c := range p {
				p[i] = r.Sub(c, below)
				below = c
			}
		}
	}
}

// addTimesY adds y(b-1) to a. As in finish, b has room for the extra power.
func (r ring) addTimesY(a, b []uint64) {
	// The top word of each coefficient is zero, so one shift serves them all.
	for i := 2; i < len(b); i++ {
		a[i] = r.Add(a[i], b[i-1])
	}
}
